package kernel

import (
	"github.com/chassis-fp/chassis/internal/expr"
)

var cbrtCurve = curve{arg: "x", value: "(cbrt x)", weight: "(/ 1 (cbrt x))", lo: 0.35, hi: 2.83}

// cbrt refines a guess: exp(log(x)/3) if the machine has those, and otherwise a
// polynomial after scaling by powers of 8.
func (b *builder) cbrt() []Kernel {
	size, one := b.abs(x), b.num(1)
	if b.has[expr.Log] && b.has[expr.Exp] {
		// One step of Newton's method removes the error that exp magnifies.
		guess := expr.New(expr.Exp, mul(expr.New(expr.Log, b.larger(b.num(b.tiniest()), size)), b.num(1.0/3)))
		root := b.fma(sub(div(size, mul(guess, guess)), guess), b.num(1.0/3), guess)
		return []Kernel{{Expr: b.keepZero(b.signed(root, x)), Valid: b.from(-b.format.Max())}}
	}
	factor := b.signed(one, x)
	m := b.normalize(size, b.magnitudes(), 3, func(test value, steps int) {
		factor = pick(test, mul(factor, b.twoTo(steps)), factor)
	})
	guess := b.polynomial(fitted(cbrtCurve, b.format, b.bits/4+1).Num, m)
	// With e = m/guess³ - 1, the root is guess·(1 + e/3 - e²/9 + 5e³/81 - …).
	square := mul(guess, guess)
	e := div(b.fma(b.neg(square), guess, m), mul(square, guess))
	root := b.fma(mul(guess, e), b.horner([]float64{1.0 / 3, -1.0 / 9, 5.0 / 81}, e), guess)
	return []Kernel{{Expr: b.keepZero(mul(root, factor)), Valid: b.from(-b.format.Max())}}
}

// keepZero is a, or 0 where x is.
func (b *builder) keepZero(a value) value {
	if !b.span.Contains(0) {
		return a
	}
	return mul(a, b.step(sub(b.abs(x), b.num(b.tiniest()))))
}

// hypot scales by a power of two when the squares would overflow or underflow.
func (b *builder) hypot() []Kernel {
	if !b.full() {
		return nil
	}
	edge, shift := b.format.MaxExp()/2-b.format.Sig/2, b.format.MaxExp()/2+b.format.Sig
	size := add(b.abs(x), b.abs(y))
	// The factor is 2^shift, 1 or 2^-shift: rounding leaves the largest term of each sum.
	tiny, huge := b.step(sub(b.twoTo(-edge), size)), b.step(sub(size, b.twoTo(edge)))
	factor := func(up, down value) value {
		return add(b.fma(up, b.twoTo(shift), b.twoTo(-shift)), sub(b.num(1), down))
	}
	in := factor(tiny, huge)
	p, q := mul(x, in), mul(y, in)
	return whole(mul(sqrt(b.fma(p, p, mul(q, q))), factor(huge, tiny)))
}
