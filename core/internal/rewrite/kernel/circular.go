package kernel

import (
	"math"
	"math/big"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/rewrite/fit"
	"github.com/chassis-fp/chassis/internal/expr"
)

// overshoot allows for a quotient that was rounded to the wrong side.
const overshoot = 1.002

var (
	sineCurve = curve{
		arg: "(* x x)", value: "(/ (- (sin x) x) (pow x 3))", weight: "(/ (pow x 3) (sin x))",
		hi: math.Pi / 2 * overshoot,
	}
	tangentCurve = curve{
		arg: "(* x x)", value: "(/ (- (tan x) x) (pow x 3))", weight: "(/ (pow x 3) (tan x))",
		hi: math.Pi / 4 * overshoot, rational: true,
	}
)

// angle says that x is r plus k periods, where counter is k plus the magic number.
type angle struct{ r, counter value }

// grid is where a function's zeros and poles lie: at multiples of π/2^halvings,
// or halfway between those.
type grid struct {
	halvings int
	between  bool
}

// circular returns the kernels that finish a reduction: for moderate arguments,
// and for all.
func (b *builder) circular(g grid, finish func(angle) value) []Kernel {
	kBits := b.format.Sig - 12
	if !b.has[expr.Fma] {
		_, e := math.Frexp(min(b.reach(), b.format.Max()))
		kBits = max(min(e+2, b.format.Sig/2), 3)
	}
	limit := math.Ldexp(0.75, kBits)
	kernels := []Kernel{{Expr: finish(b.reduce(g, kBits)), Valid: symmetric(limit)}}
	if b.reach() > limit && b.has[expr.Fma] && b.has[expr.Nearbyint] && b.full() {
		if !b.library {
			kernels = append(kernels, whole(finish(b.reduceAny(g, true)))...)
		}
		kernels = append(kernels, whole(finish(b.reduceAny(g, false)))...)
	}
	return kernels
}

// count rounds a·scale to the grid. It returns the multiple and its counter.
func (b *builder) count(g grid, a, scale value) (k, counter value) {
	if g.between {
		counter = add(b.fma(a, scale, b.num(-0.5)), b.magic())
		return add(sub(counter, b.magic()), b.num(0.5)), counter
	}
	counter = b.fma(a, scale, b.magic())
	return sub(counter, b.magic()), counter
}

func (b *builder) reduce(g grid, kBits int) angle {
	period := scale(pi(), -g.halvings)
	k, counter := b.count(g, x, b.rat(new(big.Rat).Inv(period)))
	// A float can lie as close to a zero as its own precision and k's allow.
	return angle{b.minusMultiple(x, k, period, kBits, b.format.Sig+b.bits+min(kBits, b.format.Sig/2)), counter}
}

// isOdd is 1 if the counter's k is odd, and otherwise 0. Twice the magic number
// has only even neighbours.
func (b *builder) isOdd(counter value) value {
	return b.abs(sub(sub(add(counter, b.magic()), b.magic()), counter))
}

// sine is sign·sin(a).
func (b *builder) sine(a angle, sign float64) value {
	c := slices.Clone(b.coefficients(sineCurve))
	// Bend the fit to be exactly 1 at π/2, which is the cosine of every tiny number.
	const peak = math.Pi / 2
	for try := range 8 {
		miss := 1 - fit.Run(b.odd(c, x, b.square(x)), b.format, []float64{b.format.Round(peak)})[0]
		if miss == 0 {
			break
		}
		c[0] = b.format.Round(c[0] + miss/(peak*peak*peak)/float64(1+try/2))
	}
	flip := b.fma(b.isOdd(a.counter), b.num(-2*sign), b.num(sign))
	return b.odd(c, mul(a.r, flip), b.square(a.r))
}

func (b *builder) sin() []Kernel {
	return b.circular(grid{}, func(a angle) value { return b.sine(a, 1) })
}

func (b *builder) cos() []Kernel {
	return b.circular(grid{between: true}, func(a angle) value { return b.sine(a, -1) })
}

// tan writes tan r as a quotient, which an odd quadrant turns over.
func (b *builder) tan() []Kernel {
	ratio := fitted(tangentCurve, b.format, b.bits)
	above := slices.Clone(ratio.Num) // 1 + z·P/Q is (1 + z·above)/Q.
	for k, q := range ratio.Den[1:] {
		above[k] += q
	}
	return b.circular(grid{halvings: 1}, func(a angle) value {
		z := b.square(a.r)
		num, den := b.odd(above, a.r, z), b.polynomial(ratio.Den, z)
		odd := b.isOdd(a.counter)
		even := sub(b.num(1), odd)
		return div(b.fma(num, even, mul(den, odd)), b.fma(b.neg(num), odd, mul(den, even)))
	})
}
