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
		z.Set(1, 1)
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
	// Beyond these sizes MPFR would work at the length of the exponent.
	switch {
	case a.Bottom() > maxPrecision: // It lies between log a - 1/a and log a.
		z.Unary(expr.Log, c.prec, a.Lo(), a.Hi())
		z.Widen(-maxPrecision, math.Inf(1))
	case a.Top() < -maxPrecision: // It is within 1 of -1/a.
		c.arithmetic(expr.Div, &c.scratch[2], c.unit, a)
		z.Unary(expr.Neg, c.prec, c.scratch[2].Hi(), c.scratch[2].Lo())
		z.Widen(0, math.Inf(1))
	case a.Top() > 2*maxPrecision || a.Bottom() < -2*maxPrecision:
		return Undecided
	default:
		z.Unary(expr.Digamma, c.prec, a.Lo(), a.Hi())
	}
	return Defined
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
