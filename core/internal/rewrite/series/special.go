package series

import (
	"math/big"

	"github.com/chassis-fp/chassis/internal/expr"
)

// bessel expands a Bessel function at 0, and elsewhere by its differential equation. At infinity it
// oscillates with a phase that no truncation would keep.
func (x *expansion) bessel(op expr.Op, s *series) *series {
	if x.hasPole(s) {
		panic(intractable)
	}
	first, order := expr.J0, int64(op-expr.J0)%2
	if op >= expr.Y0 {
		first = expr.Y0
	}
	head, tail := x.split(s)
	if len(head) == 0 {
		return x.besselAtZero(first, order, s)
	}
	// With f of order 0 and g of order 1, f' = -g and g' = f - g/s.
	var fSlope, gSlope *series
	f, g := x.solution(x.apply(first, head), tail, &fSlope), x.solution(x.apply(first+1, head), tail, &gSlope)
	fSlope, gSlope = x.seriesNeg(g), x.align(x.seriesSub(f, x.seriesDiv(g, s)), whole(0), g.grid)
	return []*series{f, g}[order]
}

// besselAtZero has Jₙ = (s/2)ⁿ·Σ cₖ·s²ᵏ with cₖ = (-1/4)ᵏ/(k!·(k+n)!), and
// π·Yₙ = 2·log(s/2)·Jₙ - 2n/s - (s/2)ⁿ·Σ (ψ(k+1) + ψ(k+n+1))·cₖ·s²ᵏ, for n of 0 or 1.
func (x *expansion) besselAtZero(first expr.Op, n int64, s *series) *series {
	halved := x.seriesScale(s, ratio(1, 2))
	sum := func(weight func(k int64) number) *series {
		return x.seriesMul(x.rationalPower(halved, whole(int(n))), x.compose(func(k int) number {
			factorials := new(big.Int).Mul(new(big.Int).MulRange(1, int64(k)), new(big.Int).MulRange(1, int64(k)+n))
			return ratio(-1, 4).pow(k).mul(fromRat(new(big.Rat).SetFrac(big.NewInt(1), factorials))).mul(weight(int64(k)))
		}, x.seriesMul(s, s)))
	}
	regular := sum(func(int64) number { return integer(1) })
	if first == expr.J0 {
		return regular
	}
	x.spend(100)
	atOne := logGammaCoefficient(whole(1), 1)
	digammaAfter := func(k int64) number {
		psi := atOne
		for j := range k {
			psi = psi.add(ratio(1, j+1))
		}
		return psi
	}
	y := x.seriesScale(x.seriesMul(x.logarithm(halved), regular), integer(2))
	y = x.seriesSub(y, sum(func(k int64) number { return digammaAfter(k).add(digammaAfter(k + n)) }))
	if n == 1 {
		y = x.seriesSub(y, x.seriesInverse(halved))
	}
	return x.seriesMul(fixed(x.inverse(x.pi())), y)
}

// digamma expands ψ at +∞, where it is log s - 1/2s - Σ B₂ₖ/(2k·s²ᵏ), and at small rational numbers.
func (x *expansion) digamma(s *series) *series {
	if x.hasPole(s) {
		return x.seriesSub(x.logarithm(s), x.compose(func(k int) number {
			switch {
			case k > 2*stirlingTerms:
				panic(intractable)
			case k < 2:
				return ratio(int64(k), 2)
			}
			return bernoulli()[k].mul(ratio(1, int64(k)))
		}, x.seriesInverse(s)))
	}
	head, tail := x.split(s)
	a, ok := head.exponent()
	if !ok || a.abs().floor() >= stirlingFrom {
		panic(intractable)
	}
	if a.n <= 0 { // ψ(s) = ψ(s+1) - 1/s.
		return x.seriesSub(x.digamma(x.seriesAdd(s, unity)), x.seriesInverse(s))
	}
	coefficient := x.logGammaCoefficients(a)
	return x.seriesAdd(fixed(x.apply(expr.Digamma, head)), x.compose(func(k int) number {
		if k == 0 {
			return integer(0)
		}
		return coefficient(k + 1).mul(integer(int64(k + 1)))
	}, tail))
}

// scaledTail expands erfcx.
func (x *expansion) scaledTail(s *series) *series {
	slope := fixed(x.pow(x.pi(), half.neg()))
	if x.hasPole(s) { // It is (1 - sign s)·exp(s²) + 1/(s√π) · Σ (2k-1)!!/(-2s²)ᵏ.
		square := x.seriesMul(s, s)
		far := x.seriesMul(x.seriesDiv(slope, s), x.compose(tailCoefficient, x.seriesInverse(square)))
		return x.seriesAdd(far, x.seriesMul(fixed(x.sub(one, x.signOf(s))), x.exponential(square)))
	}
	head, tail := x.split(s)
	y := x.solution(x.apply(expr.Erfcx, head), tail, &slope)
	slope = x.align(x.seriesScale(x.seriesSub(x.seriesMul(s, y), slope), integer(2)), whole(0), y.grid)
	return y
}

// inverseErrorFunction solves y' = w·√π/2 together with w' = 2y·w·y', where w is exp(y²).
func (x *expansion) inverseErrorFunction(s *series) *series {
	if x.hasPole(s) {
		panic(intractable)
	}
	head, tail := x.split(s)
	if atOpenEnd(head, expr.Erfinv.Entry().Domain) {
		panic(intractable)
	}
	var ySlope, wSlope *series
	start := x.apply(expr.Erfinv, head)
	y, w := x.solution(start, tail, &ySlope), x.solution(x.exp(x.mul(start, start)), tail, &wSlope)
	ySlope = x.seriesMul(fixed(x.pow(x.pi(), half).scale(ratio(1, 2))), w)
	wSlope = x.seriesScale(x.seriesMul(x.seriesMul(y, w), ySlope), integer(2))
	return y
}
