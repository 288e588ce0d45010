package exact

import (
	"math"

	"github.com/chassis-fp/chassis/core/internal/truth/exact/mpfr"
	"github.com/chassis-fp/chassis/internal/expr"
)

func isBessel(op expr.Op) bool { return op >= expr.J0 && op <= expr.Y1 }

// bessel encloses a Bessel function by its value at one end and a bound on its slope.
func (c *calculator) bessel(op expr.Op, z, a *mpfr.Interval) Status {
	if status := c.domain(op, a); status != Defined {
		return status
	}
	near, far := c.magnitudes(a)
	small := a.Top() <= 0 // Below 1, each is monotone on either side of 0.
	// From 1 on, each function and its slope are below 2/√x.
	envelope := min(2-a.Bottom()/2, 1)
	switch {
	case a.Top() < -mpfr.MaxExp/4 && op == expr.J0 && !isZero(a): // The square of a would underflow within MPFR.
		z.Unary(expr.Cast, c.prec, c.one, c.one)
		z.Widen(-mpfr.MaxExp/2, 1)
	case small && op == expr.J0:
		z.Unary(op, c.prec, far, near)
	case small:
		z.Unary(op, c.prec, a.Lo(), a.Hi())
	case op >= expr.Y0 && a.Bottom() <= 0 && a.Width() > -guard:
		return Undecided // It may reach from beside the pole to beyond a crest.
	case isInfinity(a):
		z.Set(0, 0)
	case a.Width() > 0 || a.Top() > maxPrecision:
		z.Set(0, 0)
		z.Widen(envelope, 1)
	default:
		if z.Unary(op, c.prec, a.Lo(), a.Lo()); !a.IsPoint() {
			z.Widen(a.Width()+envelope, math.Inf(1))
		}
	}
	return Defined
}

// digamma rises between any two poles.
func (c *calculator) digamma(z, a *mpfr.Interval) Status {
	if status := c.poles(a); status != Defined {
		return status
	}
	// At extreme sizes MPFR would work at the length of the exponent.
	switch {
	case isVast(a, c.prec): // It is within 1/a⁴ of log a - (1 + 1/6a)/2a.
		x, y, six := &c.spare[0], &c.spare[1], &c.spare[2]
		six.Set(6, 6)
		c.arithmetic(expr.Mul, x, a, six)
		c.arithmetic(expr.Div, y, c.unit, x)
		c.arithmetic(expr.Add, x, y, c.unit)
		c.arithmetic(expr.Add, six, a, a)
		c.arithmetic(expr.Div, y, x, six)
		c.monotone(expr.Log, x, a)
		c.arithmetic(expr.Sub, z, x, y)
		z.Widen(4-4*min(a.Bottom(), maxPrecision), math.Inf(1))
	case a.Top() < -maxPrecision: // It is within 1 of -1/a.
		c.arithmetic(expr.Div, &c.scratch[2], c.unit, a)
		z.Unary(expr.Neg, c.prec, c.scratch[2].Hi(), c.scratch[2].Lo())
		z.Widen(0, math.Inf(1))
	case a.Lo().Sign() > 0 && a.Hi().IsInf() && a.Bottom() > 1: // It lies between log a - 1 and log a.
		z.Unary(expr.Log, c.prec, a.Lo(), a.Hi())
		z.Widen(0, math.Inf(1))
	case a.Top() > 2*maxPrecision || a.Bottom() < -2*maxPrecision:
		return Undecided
	default:
		z.Unary(expr.Digamma, c.prec, a.Lo(), a.Hi())
	}
	return Defined
}

// isVast reports whether a is positive, and so large that its fourth power is beyond a precision.
func isVast(a *mpfr.Interval, prec int) bool {
	return a.Lo().Sign() > 0 && a.Bottom() > int64(prec/4+guard) && !a.Hi().IsInf()
}

// poles checks a against those of the gamma function.
func (c *calculator) poles(a *mpfr.Interval) Status {
	if a.Lo().Sign() <= 0 {
		if some, only := c.integers(a); only {
			return Undefined
		} else if some {
			return Undecided
		}
	}
	return Defined
}

// lbeta takes the large terms of two logarithms together, where one operand is vast. They would cancel by the length of its exponent.
func (c *calculator) lbeta(z, a, b *mpfr.Interval) Status {
	if a.Hi().Cmp(b.Hi()) > 0 {
		a, b = b, a
	}
	prec, vast := c.prec, int64(c.prec/3+guard)
	defer func() { c.prec = prec }()
	c.prec = max(c.prec, min(max(a.Lo().Bits(), b.Lo().Bits()), maxSpecialPrecision)) + int(min(max(b.Top(), 0), vast))
	sum, first, x, y, rest := &c.spare[0], &c.spare[1], &c.spare[2], &c.spare[3], &c.spare[4]
	status := c.gamma(expr.Lgamma, first, a)
	if status != Defined {
		return status
	}
	if isInfinity(b) {
		return Undefined
	}
	c.arithmetic(expr.Add, sum, a, b)
	if b.Lo().Sign() <= 0 || sum.Lo().Sign() <= 0 || min(b.Bottom(), sum.Bottom()) <= vast {
		for _, part := range [][2]*mpfr.Interval{{x, b}, {y, sum}} {
			if status = c.gamma(expr.Lgamma, part[0], part[1]); status != Defined {
				return status
			}
		}
		c.arithmetic(expr.Sub, rest, x, y)
		return c.arithmetic(expr.Add, z, first, rest)
	}
	// By Stirling, lgamma(b) - lgamma(a+b) is a - (b-½)·log1p(a/b) - a·log(a+b) + (1/b - 1/(a+b))/12, to within the cubes of those reciprocals.
	c.arithmetic(expr.Div, x, a, b)
	if status = c.monotone(expr.Log1p, y, x); status != Defined {
		return Undecided
	}
	x.Binary(expr.Sub, c.prec, b.Lo(), c.half, b.Hi(), c.half)
	c.arithmetic(expr.Mul, rest, x, y)
	c.arithmetic(expr.Sub, x, a, rest)
	c.monotone(expr.Log, y, sum)
	c.arithmetic(expr.Mul, rest, a, y)
	c.arithmetic(expr.Sub, y, x, rest)
	c.arithmetic(expr.Add, rest, y, first)
	c.arithmetic(expr.Div, x, a, sum)
	c.arithmetic(expr.Div, y, x, b)
	first.Set(12, 12)
	c.arithmetic(expr.Div, x, y, first)
	c.arithmetic(expr.Add, z, rest, x)
	z.Widen(-3*min(b.Bottom(), sum.Bottom(), maxPrecision), math.Inf(1))
	return Defined
}
