// Package ball is the fast tier of ground truth: double-double arithmetic with
// an exponent of its own, and a rigorous bound on its error.
//
// Arithmetic adds to the radius only the roundoff that really occurred, so an
// exact result stays exact, and ties and zeros are decided. Where an operation
// cannot give a bound, its result is unknown and the caller turns to MPFR.
package ball

import (
	"math"

	"github.com/chassis-fp/chassis/core/internal/truth/exact/mpfr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Ball encloses a real number, which is within rad * 2^exp of (hi + lo) * 2^exp.
// Its four fields fit in registers, so hi also tells the kinds of Ball apart:
//
//   - Of magnitude in [1, 2): the usual kind. hi is the float64 nearest to
//     hi + lo, and rad is below a quarter of it, so the sign is known.
//   - Zero: lo is zero too, and rad is zero or in [1, 2).
//   - Infinite: a finite number with that sign and a magnitude above 2^exp.
//   - NaN: undefined if exp is 1, and otherwise unknown.
type Ball struct {
	hi, lo, rad float64
	exp         int64
}

const (
	// floor is the least nonzero lo or rad, which keeps the error of a product with hi representable.
	floor    = 0x1p-900
	floorExp = -900
	// inflate covers the roundoff in computing a radius.
	inflate = 1 + 0x1p-46
	// maxExp is the same in both tiers, so that neither decides points that the other cannot.
	maxExp = mpfr.MaxExp
)

var (
	unknown   = Ball{hi: math.NaN()}
	undefined = Ball{hi: math.NaN(), exp: 1}
	one       = Ball{hi: 1}
	two       = Ball{hi: 1, exp: 1}
	half      = Ball{hi: 1, exp: -1}
)

// Exact is the number x. NaN is undefined, and an infinity unknown.
func Exact(x float64) Ball {
	const mask = 0x7ff << 52
	bits := math.Float64bits(x)
	switch field := bits & mask; {
	case x != x:
		return undefined
	case field == mask:
		return unknown
	case x == 0:
		return Ball{}
	case field == 0:
		return Exact(x * 0x1p64).scale(-64)
	default:
		return Ball{hi: math.Float64frombits(bits&^mask | 1023<<52), exp: int64(field>>52) - 1023}
	}
}

// Enclosing converts an interval whose ends agree to 110 bits.
func Enclosing(z *mpfr.Interval) Ball {
	if z.Accuracy() < 110 || z.Lo().IsInf() {
		return unknown
	}
	hi, lo, exp := z.Lo().Split()
	if z.IsPoint() && z.Lo().Bits() <= 106 {
		return normal(hi, lo, 0, exp)
	}
	return normal(hi, lo, 0x1p-104, exp)
}

// power is 2^n, for n from -1022 to 1023.
func power(n int64) float64 { return math.Float64frombits(uint64(n+1023) << 52) }

// normal makes a Ball of parts that are each zero or from 2^-1020 to 2^50 in
// magnitude, where hi is the float64 nearest to hi + lo.
func normal(hi, lo, rad float64, exp int64) Ball {
	size := math.Abs(hi)
	if rad *= inflate; !(4*rad < size) {
		if size+rad == 0 {
			return Ball{}
		}
		size = (size + rad) * inflate
		hi, lo, rad = 0, 0, size
	}
	shift := int64(math.Float64bits(size)>>52) - 1023
	if exp += shift; exp > maxExp || exp < -maxExp || shift > 1000 {
		return unknown
	}
	scale := power(-shift)
	hi, lo, rad = hi*scale, lo*scale, rad*scale
	if lo != 0 && math.Abs(lo) < floor {
		lo, rad = 0, (rad+2*floor)*inflate
	}
	if rad != 0 && rad < floor {
		rad = floor
	}
	return Ball{hi, lo, rad, exp}
}

// around encloses every number of magnitude up to 2^exp.
func around(exp int64) Ball { return Ball{rad: 1, exp: max(exp, -maxExp)} }

// beyond is a number with the sign given and a magnitude above 2^exp.
func beyond(sign float64, exp int64) Ball {
	if exp < 1<<20 {
		return unknown
	}
	return Ball{hi: math.Copysign(math.Inf(1), sign), exp: min(exp, maxExp)}
}

func (a Ball) bounded() bool { return math.Abs(a.hi) <= 2 }

func (a Ball) failed() bool { return a.hi != a.hi }

func (a Ball) isZero() bool { return a.hi == 0 && a.rad == 0 }

// Undefined reports whether the number surely does not exist.
func (a Ball) Undefined() bool { return a.failed() && a.exp == 1 }

// failure is the result of an operation of which an operand has failed, or that cannot be bounded.
func failure(a, b Ball) Ball {
	if a.Undefined() || b.Undefined() {
		return undefined
	}
	return unknown
}

// scale multiplies by 2^n, for a small n.
func (a Ball) scale(n int64) Ball {
	if !a.failed() && !a.isZero() {
		a.exp += n
	}
	return a
}

// approx is about the middle of a bounded ball, or zero or infinity out of range.
func (a Ball) approx() float64 {
	switch {
	case a.exp < -1000 || a.hi == 0:
		return 0
	case a.exp > 1000:
		return a.hi * math.Inf(1)
	}
	return a.hi * power(a.exp)
}

// Parts returns the ball as (hi + lo ± rad) * 2^exp, if it is defined and bounded.
func (a Ball) Parts() (hi, lo, rad float64, exp int64, ok bool) {
	return a.hi, a.lo, a.rad, a.exp, a.bounded()
}

// Round returns the value of f to which all of the ball rounds, if there is one.
// Zero is positive.
func (a Ball) Round(f ieee.Format) (float64, bool) {
	top, bottom := int64(f.MaxExp()), int64(f.MinExp())
	switch {
	case a.failed():
		return 0, false
	case a.isZero() || a.exp < bottom-int64(f.Sig)-2:
		return 0, true
	case a.hi == 0:
		return 0, false
	case a.exp > top+1:
		return math.Copysign(math.Inf(1), a.hi), true
	}
	// From here on the unit is one ulp, and the number is positive.
	unit := max(a.exp, bottom) - int64(f.Sig) + 1
	scale := math.Copysign(power(a.exp-unit), a.hi)
	hi, lo := a.hi*scale, a.lo*scale
	whole := math.RoundToEven(hi)
	rest := hi - whole
	if math.Abs(rest) == 0.5 && rest*lo > 0 {
		whole, rest = whole+2*rest, -rest
	}
	if a.rad != 0 {
		// Below a power of two, floats are twice as dense.
		under := 0.5
		if a.exp > bottom && whole == power(int64(f.Sig)-1) {
			under = 0.25
		}
		rad := a.rad * math.Abs(scale)
		up, down := (0.5-rest)-lo, (under+rest)+lo
		if margin := rad*inflate + 0x1p-51*math.Abs(lo); !(margin < up*(1/inflate) && margin < down*(1/inflate)) {
			return 0, false
		}
	}
	if whole == 0 {
		return 0, true
	}
	size := whole * power(unit/2) * power(unit-unit/2)
	if a.exp >= top && size > f.Max() {
		size = math.Inf(1)
	}
	return math.Copysign(size, a.hi), true
}
