package ball

import "github.com/chassis-fp/chassis/internal/expr"

// functions are those that this tier computes from its tables.
var functions = [expr.NumOps]func(*tables, Ball) Ball{
	expr.Pi: func(t *tables, _ Ball) Ball { return t.pi }, expr.Cbrt: (*tables).cbrt,
	expr.Exp: (*tables).exp, expr.Expm1: (*tables).expMinusOne, expr.Log: (*tables).log, expr.Log1p: (*tables).log1p,
	expr.Sin: func(t *tables, a Ball) Ball { return t.wave(a, 0) },
	expr.Cos: func(t *tables, a Ball) Ball { return t.wave(a, grid/2) },
	expr.Tan: (*tables).tan, expr.Asin: (*tables).asin, expr.Acos: (*tables).acos, expr.Atan: (*tables).atan,
	expr.Sinh: (*tables).sinh, expr.Cosh: (*tables).cosh, expr.Tanh: (*tables).tanh,
	expr.Asinh: (*tables).asinh, expr.Acosh: (*tables).acosh, expr.Atanh: (*tables).artanh,
	expr.Erf: (*tables).erf, expr.Erfc: (*tables).erfc, expr.Erfinv: (*tables).erfinv, expr.Erfcinv: (*tables).erfcinv,
}

// Apply encloses the result of a tape's operator, other than Var and Num. It
// ignores operands past the operator's arity. A truth value is exactly 0 or 1.
// An operator with neither a method here nor a definition is left to the next tier.
func Apply(op expr.Op, a, b, c *Ball) Ball {
	switch op {
	case expr.Add:
		return a.add(*b)
	case expr.Sub:
		return a.sub(*b)
	case expr.Mul:
		return a.mul(*b)
	case expr.Div:
		return a.div(*b)
	case expr.Neg:
		return a.neg()
	case expr.Fabs:
		return a.abs()
	case expr.Sqrt:
		return a.sqrt()
	case expr.Pow:
		return constants().pow(*a, *b)
	case expr.If:
		return a.choose(*b, *c)
	case expr.And:
		return a.choose(*b, Ball{})
	case expr.Or:
		return a.choose(one, *b)
	case expr.Not:
		return a.choose(Ball{}, one)
	case expr.Less, expr.LessEq, expr.Equal:
		return compare(op, *a, *b)
	case expr.Floor:
		return a.floor()
	case expr.Round, expr.Nearbyint:
		return a.round()
	case expr.NaN:
		return undefined
	case expr.Infinity:
		return unknown
	}
	switch {
	case op.Opaque():
		return unknown
	case functions[op] != nil:
		return functions[op](constants(), *a)
	case op.Formulas().Definition != nil:
		return expr.Algebra[Ball]{Number: Exact, Apply: applyValues}.Define(op, *a, *b, *c)
	}
	return failure(*a, *a)
}

func applyValues(op expr.Op, a, b, c Ball) Ball { return Apply(op, &a, &b, &c) }

func (a Ball) choose(then, otherwise Ball) Ball {
	switch {
	case a.failed():
		return a
	case a.isZero():
		return otherwise
	}
	return then
}

func compare(op expr.Op, a, b Ball) Ball {
	gap := b.sub(a)
	switch {
	case gap.failed():
		return gap
	case gap.isZero() && op != expr.Less, gap.hi > 0 && op != expr.Equal:
		return one
	case gap.isZero(), gap.hi != 0:
		return Ball{}
	}
	return unknown
}
