package ball

import "github.com/chassis-fp/chassis/internal/expr"

// Apply encloses the result of a tape's operator, other than Var and Num. It
// ignores operands past the operator's arity. A truth value is exactly 0 or 1.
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
	case expr.Fmin:
		return compare(expr.Less, *a, *b).choose(*a, *b)
	case expr.Fmax:
		return compare(expr.Less, *a, *b).choose(*b, *a)
	case expr.Floor:
		return a.floor()
	case expr.Ceil:
		return a.neg().floor().neg()
	case expr.Trunc:
		return a.abs().floor().withSignOf(*a)
	case expr.Round, expr.Nearbyint:
		return a.round()
	case expr.NaN:
		return undefined
	case expr.Infinity:
		return unknown
	}
	return constants().apply(op, *a, *b)
}

func (t *tables) apply(op expr.Op, a, b Ball) Ball {
	switch op {
	case expr.Pi:
		return t.pi
	case expr.Cbrt:
		return t.cbrt(a)
	case expr.Pow:
		return t.pow(a, b)
	case expr.Exp:
		return t.exp(a)
	case expr.Exp2:
		return t.exp(a.mul(t.ln2))
	case expr.Expm1:
		return t.expMinusOne(a)
	case expr.Log:
		return t.log(a)
	case expr.Log2:
		return t.log(a).div(t.ln2)
	case expr.Log10:
		return t.log(a).div(t.ln10)
	case expr.Log1p:
		return t.log1p(a)
	case expr.Sin:
		return t.wave(a, 0)
	case expr.Cos:
		return t.wave(a, grid/2)
	case expr.Tan:
		return t.tan(a)
	case expr.Asin:
		return t.asin(a)
	case expr.Acos:
		return t.acos(a)
	case expr.Atan:
		return t.atan(a)
	case expr.Sinh:
		return t.sinh(a)
	case expr.Cosh:
		return t.cosh(a)
	case expr.Tanh:
		return t.tanh(a)
	case expr.Asinh:
		return t.asinh(a)
	case expr.Acosh:
		return t.acosh(a)
	case expr.Atanh:
		return t.artanh(a)
	}
	return failure(a, a)
}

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
