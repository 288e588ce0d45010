package kernel

import (
	"math"

	"github.com/chassis-fp/chassis/internal/expr"
)

var (
	atanCurve = curve{arg: "(* x x)", value: "(/ (- (atan x) x) (pow x 3))", weight: "(/ (pow x 3) (atan x))", hi: 1}
	asinCurve = curve{arg: "(* x x)", value: "(/ (- (asin x) x) (pow x 3))", weight: "(/ (pow x 3) (asin x))", hi: 0.5}
)

// reflect is about - a where side is negative, and otherwise a, which is not negative.
func (b *builder) reflect(a value, about float64, side value) value {
	if !b.has[expr.Copysign] {
		return pick(less(side, b.num(0)), sub(b.num(about), a), a)
	}
	half := b.num(about / 2)
	return add(b.signed(a, side), sub(half, b.signed(half, side)))
}

// quadrantAngle is atan(rise/run) for a rise and a run that are not negative.
func (b *builder) quadrantAngle(rise, run value) value {
	t := div(b.lesser(run, rise), b.larger(run, rise))
	return b.reflect(b.odd(b.coefficients(atanCurve), t, b.square(t)), math.Pi/2, sub(run, rise))
}

func (b *builder) atan() []Kernel { return whole(b.signed(b.quadrantAngle(b.abs(x), b.num(1)), x)) }

func (b *builder) atan2() []Kernel {
	return whole(b.signed(b.reflect(b.quadrantAngle(b.abs(x), b.abs(y)), math.Pi, y), x))
}

// halfArcsine is asin |x| where gentle is 1, and half of acos |x| where it is 0.
func (b *builder) halfArcsine() (angle, gentle value) {
	size := b.abs(x)
	// Each pair crosses at 1/2, so the lesser is the one that applies.
	folded := b.fma(size, b.num(-0.5), b.num(0.5))
	r, z := b.lesser(size, sqrt(folded)), b.lesser(b.square(x), folded)
	return b.odd(b.coefficients(asinCurve), r, z), b.step(sub(b.num(0.5), size))
}

func (b *builder) asin() []Kernel {
	a, gentle := b.halfArcsine()
	size := b.fma(a, b.fma(gentle, b.num(3), b.num(-2)), b.fma(gentle, b.num(-math.Pi/2), b.num(math.Pi/2)))
	return []Kernel{{Expr: b.signed(size, x), Valid: symmetric(1)}}
}

func (b *builder) acos() []Kernel {
	a, gentle := b.halfArcsine()
	right := b.num(math.Pi / 2)
	base := b.fma(sub(gentle, b.num(1)), b.signed(right, x), right)
	return []Kernel{{Expr: b.fma(b.signed(a, x), b.fma(gentle, b.num(-3), b.num(2)), base), Valid: symmetric(1)}}
}
