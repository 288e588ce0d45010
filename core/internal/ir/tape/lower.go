package tape

import (
	"math/big"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// lower adds op in terms of the primitives. Every form here has exactly the value
// and the domain of the one that it replaces.
func (t *Tape) lower(op expr.Op, a, b, c int) int {
	if r := t.fold(op, a, b); r != nil {
		return t.number(r)
	}
	switch {
	case op.Derived():
		return expr.Algebra[int]{Number: t.float, Apply: t.lower}.Define(op, a, b, c)
	case op == expr.Pow:
		return t.pow(a, b)
	case op == expr.Sub:
		return t.sub(a, b)
	case op == expr.Mul:
		return t.mul(a, b)
	case op == expr.Log:
		return t.log(a)
	}
	return t.apply(op, a, b, c)
}

func (t *Tape) isNormal(a int, format ieee.Format) int {
	if format == (ieee.Format{}) || format.Wide() {
		format = t.format
	}
	size := t.apply(expr.Fabs, a)
	return t.apply(expr.And, t.apply(expr.LessEq, t.float(format.MinNormal()), size), t.apply(expr.LessEq, size, t.float(format.Max())))
}

func (t *Tape) pow(a, b int) int {
	switch base := t.Steps[a]; {
	case t.is(b, 2):
		return t.apply(expr.Mul, a, a)
	case t.is(b, 0.5):
		return t.apply(expr.Sqrt, a)
	case base.Op == expr.Exp && t.is(base.Args[0], 1):
		return t.apply(expr.Exp, b)
	}
	return t.apply(expr.Pow, a, b)
}

// sub removes the commonest cancellations, which would cost thousands of bits
// at tiny arguments.
func (t *Tape) sub(a, b int) int {
	switch left, right := t.Steps[a], t.Steps[b]; {
	case a == b:
		return t.apply(expr.Mul, a, t.float(0))
	case left.Op == expr.Exp && t.is(b, 1):
		return t.apply(expr.Expm1, left.Args[0])
	case left.Op == expr.Cos && t.is(b, 1):
		sine := t.apply(expr.Sin, t.apply(expr.Mul, left.Args[0], t.float(0.5)))
		return t.apply(expr.Mul, t.apply(expr.Mul, sine, sine), t.float(-2))
	case t.is(a, 1) && (right.Op == expr.Exp || right.Op == expr.Cos):
		return t.apply(expr.Neg, t.sub(b, a))
	}
	return t.apply(expr.Sub, a, b)
}

func (t *Tape) log(a int) int {
	switch s := t.Steps[a]; {
	case s.Op == expr.Add && t.is(s.Args[0], 1):
		return t.apply(expr.Log1p, s.Args[1])
	case s.Op == expr.Add && t.is(s.Args[1], 1):
		return t.apply(expr.Log1p, s.Args[0])
	case s.Op == expr.Sub && t.is(s.Args[0], 1):
		return t.apply(expr.Log1p, t.apply(expr.Neg, s.Args[1]))
	}
	return t.apply(expr.Log, a)
}

// fold does arithmetic on numbers, where the result is short and rational. It returns nil otherwise.
func (t *Tape) fold(op expr.Op, a, b int) *big.Rat {
	if op.Class() != expr.Arithmetic {
		return nil
	}
	if op.Arity() == 1 {
		b = a
	}
	if x, y := t.Steps[a].Value, t.Steps[b].Value; x != nil && y != nil {
		return expr.Fold(op, x, y)
	}
	return nil
}

// mul divides last when a factor is a short fraction. For one float in twenty,
// 0.7x lies exactly between two floats, which no enclosure of 0.7 can show.
func (t *Tape) mul(a, b int) int {
	if t.Steps[a].Op == expr.Num {
		a, b = b, a
	}
	if r := t.Steps[b].Value; r != nil {
		if odd := r.Denom().BitLen() - int(r.Denom().TrailingZeroBits()); odd > 1 && odd <= 12 {
			scaled := t.apply(expr.Mul, a, t.number(new(big.Rat).SetInt(r.Num())))
			return t.apply(expr.Div, scaled, t.number(new(big.Rat).SetInt(r.Denom())))
		}
	}
	return t.apply(expr.Mul, a, b)
}
