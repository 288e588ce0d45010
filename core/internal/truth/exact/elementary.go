package exact

import (
	"math"
	"math/bits"

	"github.com/chassis-fp/chassis/core/internal/truth/exact/mpfr"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// monotone encloses a function by its entry.
func (c *calculator) monotone(op expr.Op, z, a *mpfr.Interval) Status {
	if !op.Monotone() {
		panic("the operator " + op.String() + " is not monotone, and has no method for its true value")
	}
	if status := c.domain(op, a); status != Defined {
		return status
	}
	lo, hi := a.Lo(), a.Hi()
	if op.Entry().Parity == expr.Even {
		lo, hi = c.magnitudes(a)
	}
	switch {
	case op == expr.Acos && a.Bottom() >= 0, op == expr.Atan && a.Bottom() > 8:
		c.complement(op, z, a)
	case op.Entry().Shape == expr.Falling:
		z.Unary(op, c.prec, hi, lo)
	case !c.extrapolate(op, z, a):
		z.Unary(op, c.prec, lo, hi)
	}
	return Defined
}

// complement computes acos near ±1, or atan far from 0, from a small angle, for
// which there is a short series.
func (c *calculator) complement(op expr.Op, z, a *mpfr.Interval) {
	x, y, pi := &c.scratch[0], &c.scratch[1], &c.scratch[2]
	negative := a.Lo().Sign() < 0
	near, far := c.magnitudes(a)
	x.Unary(expr.Fabs, max(near.Bits(), far.Bits(), 1), near, far)
	pi.Unary(expr.Pi, c.prec, nil, nil)
	if op == expr.Atan {
		y.Binary(expr.Div, c.prec, c.one, x.Hi(), c.one, x.Lo())
		c.monotone(expr.Atan, x, y)
		y.Binary(expr.Mul, c.prec, pi.Lo(), c.half, pi.Hi(), c.half)
		if negative {
			x, y = y, x
		}
		c.arithmetic(expr.Sub, z, y, x)
		return
	}
	y.Binary(expr.Sub, c.prec, c.one, x.Hi(), c.one, x.Lo())
	x.Binary(expr.Mul, c.prec, y.Lo(), c.half, y.Hi(), c.half)
	c.monotone(expr.Sqrt, y, x)
	c.monotone(expr.Asin, x, y)
	if !negative {
		c.arithmetic(expr.Add, z, x, x)
		return
	}
	c.arithmetic(expr.Add, y, x, x)
	c.arithmetic(expr.Sub, z, pi, y)
}

// extrapolate spares a dear, rising function its second evaluation, where a is
// so narrow that a bound on the slope gives the upper end. It is only a short cut.
func (c *calculator) extrapolate(op expr.Op, z, a *mpfr.Interval) bool {
	const narrow = 32
	if a.IsPoint() || a.Accuracy() < narrow || a.Top() < -narrow || a.Top() > mpfr.MaxExp/4 {
		return false
	}
	var slope int64 // Its exponent; for exp, relative to the result.
	switch {
	case op == expr.Exp && a.Width() < -narrow && a.Top() < narrow:
		slope = 1
	case op == expr.Log || op == expr.Log2 || op == expr.Log10:
		slope = 2 - a.Bottom()
	case op == expr.Log1p && a.Lo().Sign() > 0, op == expr.Asinh:
		slope = min(1-a.Bottom(), 0)
	case op == expr.Atan:
		slope = min(2-2*a.Bottom(), 0)
	case op == expr.Asin && math.Abs(a.Lo().Round(ieee.Binary32)) < 0.96:
		slope = 2
	default:
		return false
	}
	if z.Unary(op, c.prec, a.Lo(), a.Lo()); op == expr.Exp {
		slope += z.Top()
	}
	z.Raise(a.Width() + slope)
	return true
}

// domain checks a against the Domain of op.
func (c *calculator) domain(op expr.Op, a *mpfr.Interval) Status {
	domain := op.Entry().Domain
	if !domain.Bounded() {
		return Defined
	}
	if c.limited != op {
		c.limits.Set(domain.Lo, domain.Hi)
		c.limited = op
	}
	// outside reports whether a finite end of the domain cuts off x, on its side.
	outside := func(x, end *mpfr.Float, side int) bool {
		order := x.Cmp(end)
		return !end.IsInf() && (order == side || order == 0 && domain.Open)
	}
	switch lo, hi := c.limits.Lo(), c.limits.Hi(); {
	case outside(a.Hi(), lo, -1) || outside(a.Lo(), hi, 1):
		return Undefined
	case outside(a.Lo(), lo, -1) || outside(a.Hi(), hi, 1):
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
	case op == expr.Tan && a.Top() > 0:
		sine, cosine := &c.scratch[2], &c.scratch[3]
		c.periodic(expr.Sin, sine, a)
		c.periodic(expr.Cos, cosine, a)
		return c.arithmetic(expr.Div, z, sine, cosine)
	case op == expr.Tan, op == expr.Sin && a.Top() <= 0 && a.HasZero():
		z.Unary(op, c.prec, a.Lo(), a.Hi())
	default:
		if z.Unary(op, c.prec, a.Lo(), a.Lo()); !a.IsPoint() {
			slope := int64(0)
			if op == expr.Cos {
				slope = min(a.Top(), 0)
			}
			z.Widen(a.Width()+slope, 1)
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
	// MPFR's own power is slow, but only it finds exact results and takes zeros and infinities.
	simple := b.IsPoint() && b.Top() <= 10 && b.Top() > -4 && b.Lo().Bits() <= 12 && (a.IsPoint() || int64(b.Lo().Bits()) <= b.Top())
	if !simple && a.Lo().Sign() > 0 && !isInfinity(a) && !isInfinity(b) && (!a.IsPoint() || !b.IsPoint() || a.Lo().Bits() > 1) {
		log, exponent, prec := &c.scratch[2], &c.scratch[3], c.prec
		// The exponent's leading bits say only how large the result is, up to where it overflows.
		c.prec += int(min(max(b.Top()+int64(bits.Len64(uint64(max(a.Top(), -a.Bottom())))), 0), 64))
		c.monotone(expr.Log, log, a)
		c.scale(expr.Mul, exponent, b, log)
		c.prec = prec
		c.monotone(expr.Exp, z, exponent)
		return
	}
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
	if status := c.poles(a); status != Defined {
		return status
	}
	if a.IsPoint() {
		z.Unary(op, c.prec, a.Lo(), a.Lo())
		return Defined
	}
	if rising := a.Lo().Sign() > 0 && a.Lo().Exp() > 1; !rising && a.Top() > -8 {
		slope := &c.scratch[0]
		if slope.Unary(expr.Digamma, 32, a.Lo(), a.Hi()); slope.HasZero() {
			return Undecided
		}
	}
	c.scratch[0].Unary(op, c.prec, a.Lo(), a.Lo())
	c.scratch[1].Unary(op, c.prec, a.Hi(), a.Hi())
	c.join(z, &c.scratch[0], &c.scratch[1])
	return Defined
}
