package exact

import (
	"math"

	"github.com/chassis-fp/chassis/core/internal/exact/mpfr"
	"github.com/chassis-fp/chassis/internal/expr"
)

// calculator applies operators to intervals. Each method sets z and returns
// Defined, or returns Undefined if the operator is defined for no members of
// its operands, or Undecided if it may be undefined for some.
type calculator struct {
	prec                int
	zero, one, minusOne *mpfr.Float
	scratch             []mpfr.Interval
}

// calculatorIntervals is how many intervals a calculator needs for itself.
const calculatorIntervals = 8

func newCalculator(own []mpfr.Interval) calculator {
	own[0].Set(0, 0)
	own[1].Set(1, 1)
	own[2].Set(-1, -1)
	return calculator{zero: own[0].Lo(), one: own[1].Lo(), minusOne: own[2].Lo(), scratch: own[3:]}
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
	case expr.Fabs, expr.Cosh:
		near, far := c.magnitudes(a)
		z.Unary(op, c.prec, near, far)
	case expr.Sin, expr.Cos, expr.Tan:
		return c.periodic(op, z, a)
	case expr.Tgamma, expr.Lgamma:
		return c.gamma(op, z, a)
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

func (c *calculator) monotone(op expr.Op, z, a *mpfr.Interval) Status {
	if status := c.domain(op, a); status != Defined {
		return status
	}
	if op == expr.Neg || op == expr.Acos || op == expr.Erfc {
		z.Unary(op, c.prec, a.Hi(), a.Lo())
	} else {
		z.Unary(op, c.prec, a.Lo(), a.Hi())
	}
	return Defined
}

func (c *calculator) domain(op expr.Op, a *mpfr.Interval) Status {
	const closed, open = 0, 1
	switch op {
	case expr.Sqrt:
		return between(a, c.zero, nil, closed)
	case expr.Log, expr.Log2, expr.Log10:
		return between(a, c.zero, nil, open)
	case expr.Log1p:
		return between(a, c.minusOne, nil, open)
	case expr.Asin, expr.Acos:
		return between(a, c.minusOne, c.one, closed)
	case expr.Atanh:
		return between(a, c.minusOne, c.one, open)
	case expr.Acosh:
		return between(a, c.one, nil, closed)
	}
	return Defined
}

// between checks a against a domain whose ends must compare at least as margin.
func between(a *mpfr.Interval, lo, hi *mpfr.Float, margin int) Status {
	switch {
	case a.Hi().Cmp(lo) < margin || hi != nil && hi.Cmp(a.Lo()) < margin:
		return Undefined
	case a.Lo().Cmp(lo) < margin || hi != nil && hi.Cmp(a.Hi()) < margin:
		return Undecided
	}
	return Defined
}

// periodic needs no search for crests: sine and cosine have a slope of at most 1.
func (c *calculator) periodic(op expr.Op, z, a *mpfr.Interval) Status {
	switch {
	case isInfinity(a):
		return Undefined
	case a.Width() > 0 || a.Top() > maxPrecision:
		if op == expr.Tan {
			return Undecided
		}
		z.Set(-1, 1)
	case op == expr.Tan:
		// Over less than 1, the ends are out of order just if a pole is between them.
		if z.Unary(op, c.prec, a.Lo(), a.Hi()); z.Lo().Cmp(z.Hi()) > 0 {
			return Undecided
		}
	case op == expr.Sin && a.Top() <= 0 && a.HasZero():
		z.Unary(op, c.prec, a.Lo(), a.Hi())
	default:
		if z.Unary(op, c.prec, a.Lo(), a.Lo()); !a.IsPoint() {
			z.Widen(a.Width(), 1)
		}
	}
	return Defined
}

// integers reports whether a holds an integer, and whether it holds nothing else.
func (c *calculator) integers(a *mpfr.Interval) (some, only bool) {
	first := &c.scratch[0]
	first.Unary(expr.Ceil, 64+int(min(max(a.Top(), 0), 2*maxPrecision)), a.Lo(), a.Lo())
	some = first.Lo().Cmp(a.Hi()) <= 0
	return some, some && a.IsPoint()
}

func (c *calculator) pow(z, a, b *mpfr.Interval) Status {
	if b.Lo().Sign() < 0 && a.HasZero() {
		if a.IsPoint() && b.Hi().Sign() < 0 {
			return Undefined
		}
		return Undecided
	}
	if a.Lo().Sign() >= 0 {
		c.powPositive(z, a, b)
		return Defined
	}
	switch some, only := c.integers(b); {
	case !some && a.Hi().Sign() < 0:
		return Undefined
	case !only:
		return Undecided
	}
	n := b.Lo()
	least, most := a.Lo(), a.Hi()
	if !n.IsOdd() {
		least, most = c.magnitudes(a)
	}
	if n.Sign() < 0 {
		least, most = most, least
	}
	z.Binary(expr.Pow, c.prec, least, n, most, n)
	return Defined
}

func (c *calculator) powPositive(z, a, b *mpfr.Interval) {
	above, below := a.Lo().Cmp(c.one) >= 0, a.Hi().Cmp(c.one) <= 0
	if straddles(b) || !above && !below {
		c.scratch[1].Binary(expr.Pow, c.prec, a.Lo(), b.Lo(), a.Lo(), b.Lo())
		for _, corner := range [][2]*mpfr.Float{{a.Lo(), b.Hi()}, {a.Hi(), b.Lo()}, {a.Hi(), b.Hi()}} {
			c.scratch[0].Binary(expr.Pow, c.prec, corner[0], corner[1], corner[0], corner[1])
			c.join(z, &c.scratch[0], &c.scratch[1])
			c.scratch[1].Unary(expr.Cast, c.prec, z.Lo(), z.Hi())
		}
		return
	}
	x0, x1, y0, y1 := a.Lo(), a.Hi(), b.Lo(), b.Hi()
	if y0.Sign() < 0 {
		x0, x1 = x1, x0
	}
	if !above {
		y0, y1 = y1, y0
	}
	z.Binary(expr.Pow, c.prec, x0, y0, x1, y1)
}

// gamma encloses tgamma or lgamma. Between two poles, digamma rises, and its
// sign says which way the magnitude of tgamma goes.
func (c *calculator) gamma(op expr.Op, z, a *mpfr.Interval) Status {
	if a.Lo().Sign() <= 0 {
		if some, only := c.integers(a); only {
			return Undefined
		} else if some {
			return Undecided
		}
	}
	if a.IsPoint() {
		z.Unary(op, c.prec, a.Lo(), a.Lo())
		return Defined
	}
	if rising := a.Lo().Sign() > 0 && a.Lo().Exp() > 1; !rising && a.Top() > -8 {
		slope := &c.scratch[0]
		if slope.Digamma(32, a.Lo(), a.Hi()); slope.HasZero() {
			return Undecided
		}
	}
	c.scratch[0].Unary(op, c.prec, a.Lo(), a.Lo())
	c.scratch[1].Unary(op, c.prec, a.Hi(), a.Hi())
	c.join(z, &c.scratch[0], &c.scratch[1])
	return Defined
}
