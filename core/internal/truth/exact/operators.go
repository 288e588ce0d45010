package exact

import (
	"math"

	"github.com/chassis-fp/chassis/core/internal/truth/exact/mpfr"
	"github.com/chassis-fp/chassis/internal/expr"
)

// calculator applies operators to intervals. Each method sets z and returns
// Defined, or returns Undefined if the operator is defined for no members of
// its operands, or Undecided if it may be undefined for some.
type calculator struct {
	prec            int
	zero, half, one *mpfr.Float
	unit            *mpfr.Interval // The number 1.
	limits          *mpfr.Interval // Of the domain that was last checked,
	limited         expr.Op        // which is that of this operator.
	scratch         []mpfr.Interval
	spare           []mpfr.Interval // For a method that calls those which use the scratch.
}

// calculatorIntervals is how many intervals a calculator needs for itself.
const calculatorIntervals = 13

func newCalculator(own []mpfr.Interval) calculator {
	own[0].Set(0, 0)
	own[1].Set(1, 1)
	own[3].Set(0.5, 0.5)
	return calculator{half: own[3].Lo(), zero: own[0].Lo(), one: own[1].Lo(), unit: &own[1], limits: &own[2], scratch: own[4:8], spare: own[8:]}
}

func (c *calculator) apply(op expr.Op, z, a, b *mpfr.Interval) Status {
	switch op {
	case expr.NaN:
		return Undefined
	case expr.Infinity:
		z.Set(math.Inf(1), math.Inf(1))
	case expr.Pi:
		z.Unary(op, c.prec, nil, nil)
	case expr.Add, expr.Sub, expr.Mul, expr.Div:
		return c.arithmetic(op, z, a, b)
	case expr.Fmin, expr.Fmax:
		z.Binary(op, c.prec, a.Lo(), b.Lo(), a.Hi(), b.Hi())
	case expr.Pow:
		return c.pow(z, a, b)
	case expr.Sin, expr.Cos, expr.Tan:
		return c.periodic(op, z, a)
	case expr.Tgamma, expr.Lgamma:
		return c.gamma(op, z, a)
	case expr.J0, expr.J1, expr.Y0, expr.Y1:
		return c.bessel(op, z, a)
	case expr.Digamma:
		return c.digamma(z, a)
	case expr.Lbeta:
		return c.lbeta(z, a, b)
	case expr.Less:
		setTruth(z, a.Hi().Cmp(b.Lo()) < 0, a.Lo().Cmp(b.Hi()) >= 0)
	case expr.LessEq:
		setTruth(z, a.Hi().Cmp(b.Lo()) <= 0, a.Lo().Cmp(b.Hi()) > 0)
	case expr.Equal:
		apart := a.Hi().Cmp(b.Lo()) < 0 || a.Lo().Cmp(b.Hi()) > 0
		setTruth(z, a.IsPoint() && b.IsPoint() && !apart, apart)
	case expr.Not:
		setTruth(z, a.Hi().Sign() == 0, a.Lo().Sign() > 0)
	default:
		return c.monotone(op, z, a)
	}
	return Defined
}

func setTruth(z *mpfr.Interval, surely, surelyNot bool) {
	switch {
	case surely:
		z.Set(1, 1)
	case surelyNot:
		z.Set(0, 0)
	default:
		z.Set(0, 1)
	}
}

// magnitudes returns the members of a that are nearest to zero and farthest from it.
func (c *calculator) magnitudes(a *mpfr.Interval) (near, far *mpfr.Float) {
	near, far = a.Lo(), a.Hi()
	if near.CmpAbs(far) > 0 {
		near, far = far, near
	}
	if a.HasZero() {
		near = c.zero
	}
	return near, far
}

// join sets z to the smallest interval that holds a and b.
func (c *calculator) join(z, a, b *mpfr.Interval) {
	lo, hi := a.Lo(), a.Hi()
	if b.Lo().Cmp(lo) < 0 {
		lo = b.Lo()
	}
	if b.Hi().Cmp(hi) > 0 {
		hi = b.Hi()
	}
	z.Unary(expr.Cast, c.prec, lo, hi)
}

func isZero(a *mpfr.Interval) bool { return a.IsPoint() && a.HasZero() }

func isInfinity(a *mpfr.Interval) bool { return a.IsPoint() && a.Lo().IsInf() }

// nonzero is the status of an operation that needs a not to be zero.
func nonzero(a *mpfr.Interval) Status {
	switch {
	case !a.HasZero():
		return Defined
	case a.IsPoint():
		return Undefined
	}
	return Undecided
}

func (c *calculator) arithmetic(op expr.Op, z, a, b *mpfr.Interval) Status {
	status := Defined
	switch {
	case op == expr.Div:
		status = nonzero(b)
	case op == expr.Mul && isInfinity(a):
		status = nonzero(b)
	case op == expr.Mul && isInfinity(b):
		status = nonzero(a)
	}
	if status != Defined {
		return status
	}
	switch op {
	case expr.Add:
		z.Binary(op, c.prec, a.Lo(), b.Lo(), a.Hi(), b.Hi())
	case expr.Sub:
		z.Binary(op, c.prec, a.Lo(), b.Hi(), a.Hi(), b.Lo())
	default:
		c.scale(op, z, a, b)
	}
	if isInfinity(a) && isInfinity(b) && !z.IsPoint() {
		return Undefined
	}
	return Defined
}

func straddles(a *mpfr.Interval) bool { return a.Lo().Sign() < 0 && a.Hi().Sign() > 0 }

// scale multiplies or divides.
func (c *calculator) scale(op expr.Op, z, a, b *mpfr.Interval) {
	switch {
	case op == expr.Mul && a == b:
		near, far := c.magnitudes(a)
		z.Binary(op, c.prec, near, near, far, far)
		return
	case straddles(a) && straddles(b):
		c.scratch[0].Binary(op, c.prec, a.Lo(), b.Hi(), a.Lo(), b.Lo())
		c.scratch[1].Binary(op, c.prec, a.Hi(), b.Lo(), a.Hi(), b.Hi())
		c.join(z, &c.scratch[0], &c.scratch[1])
		return
	case straddles(b):
		a, b = b, a
	}
	least, most, positive := a.Lo(), a.Hi(), b.Lo().Sign() >= 0
	if !positive {
		least, most = most, least
	}
	// ends returns the ends of b that give the least and the most with x.
	ends := func(x *mpfr.Float) (*mpfr.Float, *mpfr.Float) {
		if (x.Sign() >= 0) == (op == expr.Mul) {
			return b.Lo(), b.Hi()
		}
		return b.Hi(), b.Lo()
	}
	forLeast, _ := ends(least)
	_, forMost := ends(most)
	z.Binary(op, c.prec, least, forLeast, most, forMost)
}
