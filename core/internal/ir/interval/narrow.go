package interval

import (
	"math"

	"github.com/chassis-fp/chassis/internal/expr"
)

// Narrow runs an operator of one or two operands backward. It returns what is
// left of a and b, given that op is defined on them and its result is in z.
// It leaves alone the operands of operators that it cannot invert.
func Narrow(op expr.Op, z, a, b Interval) (Interval, Interval) {
	switch op {
	case expr.Add:
		return a.Meet(sub(z, b)), b.Meet(sub(z, a))
	case expr.Sub:
		return a.Meet(add(z, b)), b.Meet(sub(a, z))
	case expr.Mul:
		return factor(a, z, b), factor(b, z, a)
	case expr.Div:
		return a.Meet(mul(z, b)), factor(b, a, z)
	case expr.Pow:
		return base(a, z, b), b
	case expr.Hypot:
		return withSize(a, Interval{0, z.Hi}), withSize(b, Interval{0, z.Hi})
	case expr.Fmin:
		return a.Meet(Interval{z.Lo, inf}), b.Meet(Interval{z.Lo, inf})
	case expr.Fmax:
		return a.Meet(Interval{-inf, z.Hi}), b.Meet(Interval{-inf, z.Hi})
	case expr.Less, expr.LessEq:
		if z == yes {
			return ordered(a, b)
		}
		if z == no {
			b, a = ordered(b, a)
		}
		return a, b
	case expr.Equal:
		if z == yes {
			return a.Meet(b), a.Meet(b)
		}
		return a, b
	}
	if op.Arity() == 1 {
		a = preimage(op, z, a)
	}
	return a, b
}

// preimage narrows the one operand by the operator's entry.
func preimage(op expr.Op, z, a Interval) Interval {
	e, inverse := op.Entry(), op.Formulas().Inverse
	if op.Numeric() && !op.Derived() {
		a = a.Meet(closure(e.Domain))
	}
	switch {
	case e.Class == expr.Rounding:
		return a.Meet(add(z, unit))
	case inverse == nil:
		return a
	case e.Parity == expr.Even:
		return withSize(a, algebra().Eval(inverse, z, z, z))
	}
	return a.Meet(algebra().Eval(inverse, z, z, z))
}

func ordered(small, large Interval) (Interval, Interval) {
	return small.Meet(Interval{-inf, large.Hi}), large.Meet(Interval{small.Lo, inf})
}

// withSize keeps the members of a whose magnitude is in size.
func withSize(a, size Interval) Interval { return a.Meet(size).Join(a.Meet(neg(size))) }

// factor keeps the members of a that give a product in z with a member of b.
func factor(a, z, b Interval) Interval {
	if z.Contains(0) && b.Contains(0) {
		return a
	}
	over := func(half Interval) Interval { return a.Meet(Apply(expr.Div, z, b.Meet(half))) }
	return over(nonnegative).Join(over(nonpositive))
}

// base keeps the members of a that give a power in z with an exponent in b.
func base(a, z, b Interval) Interval {
	if !b.holdsInteger() {
		a = a.Meet(nonnegative)
	}
	if b.Contains(0) {
		return a
	}
	if b == Point(2) {
		return withSize(a, sqrt(z))
	}
	rootOf := func(power Interval) Interval {
		return Apply(expr.Pow, power.Meet(nonnegative), div(Point(1), b))
	}
	if b.isInteger() && math.Mod(b.Lo, 2) != 0 {
		return a.Meet(rootOf(z)).Join(a.Meet(neg(rootOf(neg(z)))))
	}
	return withSize(a, rootOf(abs(z)))
}
