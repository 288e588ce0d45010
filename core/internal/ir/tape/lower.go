package tape

import (
	"math/big"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// lower adds op in terms of the core operators. Every form here has exactly the
// value and the domain of the one that it replaces.
func (t *Tape) lower(op expr.Op, a, b, c int) int {
	if r := t.fold(op, a, b); r != nil {
		return t.number(r)
	}
	switch op {
	case expr.Cast:
		return a
	case expr.E:
		return t.apply(expr.Exp, t.float(1))
	case expr.True:
		return t.float(1)
	case expr.False:
		return t.float(0)
	case expr.Fma:
		return t.apply(expr.Add, t.apply(expr.Mul, a, b), c)
	case expr.Hypot:
		return t.apply(expr.Sqrt, t.apply(expr.Add, t.apply(expr.Mul, a, a), t.apply(expr.Mul, b, b)))
	case expr.Atan2:
		return t.atan2(a, b)
	case expr.Fmod:
		return t.modulo(expr.Trunc, a, b)
	case expr.Remainder:
		return t.modulo(expr.Nearbyint, a, b)
	case expr.Fdim:
		return t.apply(expr.Fmax, t.apply(expr.Sub, a, b), t.float(0))
	case expr.Copysign:
		return t.withSign(t.apply(expr.Fabs, a), b)
	case expr.Greater:
		return t.apply(expr.Less, b, a)
	case expr.GreaterEq:
		return t.apply(expr.LessEq, b, a)
	case expr.NotEqual:
		return t.apply(expr.Not, t.apply(expr.Equal, a, b))
	case expr.Signbit:
		return t.apply(expr.Less, a, t.float(0))
	case expr.IsFinite:
		return t.apply(expr.Less, t.apply(expr.Fabs, a), t.apply(expr.Infinity))
	case expr.IsInf:
		return t.apply(expr.Not, t.lower(expr.IsFinite, a, 0, 0))
	case expr.IsNaN:
		return t.apply(expr.Less, t.apply(expr.Fabs, a), t.float(0))
	case expr.Pow:
		return t.pow(a, b)
	case expr.Sub:
		return t.sub(a, b)
	case expr.Mul:
		return t.mul(a, b)
	case expr.Log:
		return t.log(a)
	}
	return t.apply(op, a, b, c)
}

// withSign negates size where sign is negative. The real zero is not negative.
func (t *Tape) withSign(size, sign int) int {
	return t.apply(expr.If, t.lower(expr.Signbit, sign, 0, 0), t.apply(expr.Neg, size), size)
}

// modulo states the bound |b|, which holds even where the quotient is too large to know.
func (t *Tape) modulo(whole expr.Op, a, b int) int {
	rest := t.apply(expr.Sub, a, t.apply(expr.Mul, b, t.apply(whole, t.apply(expr.Div, a, b))))
	size := t.apply(expr.Fabs, b)
	return t.apply(expr.Fmin, t.apply(expr.Fmax, rest, t.apply(expr.Neg, size)), size)
}

// atan2 divides by the larger operand, so that only the origin is undefined.
func (t *Tape) atan2(y, x int) int {
	halfTurn := t.withSign(t.apply(expr.Pi), y)
	slope := t.apply(expr.Atan, t.apply(expr.Div, y, x))
	flat := t.apply(expr.If, t.lower(expr.Signbit, x, 0, 0), t.apply(expr.Add, slope, halfTurn), slope)
	steep := t.apply(expr.Sub, t.apply(expr.Mul, halfTurn, t.float(0.5)), t.apply(expr.Atan, t.apply(expr.Div, x, y)))
	return t.apply(expr.If, t.apply(expr.Less, t.apply(expr.Fabs, y), t.apply(expr.Fabs, x)), flat, steep)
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

// fold does arithmetic on numbers, while they stay short. It returns nil otherwise.
func (t *Tape) fold(op expr.Op, a, b int) *big.Rat {
	const longest = 4096 // Bits.
	if op < expr.Add || op > expr.Neg {
		return nil
	}
	if op == expr.Neg {
		b = a
	}
	x, y := t.Steps[a].Value, t.Steps[b].Value
	if x == nil || y == nil || x.Num().BitLen()+x.Denom().BitLen()+y.Num().BitLen()+y.Denom().BitLen() > longest {
		return nil
	}
	switch {
	case op == expr.Add:
		return new(big.Rat).Add(x, y)
	case op == expr.Sub:
		return new(big.Rat).Sub(x, y)
	case op == expr.Mul:
		return new(big.Rat).Mul(x, y)
	case op == expr.Neg:
		return new(big.Rat).Neg(x)
	case y.Sign() != 0:
		return new(big.Rat).Quo(x, y)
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
