package series

import (
	"math/big"
	"sync"

	"github.com/chassis-fp/chassis/internal/expr"
)

const (
	stirlingFrom  = 32 // Where Stirling's series is good to gammaBits,
	stirlingTerms = 12 // with this many terms.
	gammaBits     = 96
)

// gamma expands Γ and log |Γ| at +∞ and at small rational numbers.
func (x *expansion) gamma(op expr.Op, s *series) *series {
	if x.hasPole(s) {
		if op == expr.Tgamma {
			return x.exponential(x.stirling(s))
		}
		return x.stirling(s)
	}
	head, tail := x.split(s)
	a, ok := head.exponent()
	if !ok || a.abs().floor() >= stirlingFrom {
		panic(intractable)
	}
	if a.n <= 0 { // Γ(s) = Γ(s+1)/s.
		next := x.gamma(op, x.seriesAdd(s, unity))
		if op == expr.Tgamma {
			return x.seriesDiv(next, s)
		}
		return x.seriesSub(next, x.logarithm(x.magnitude(s)))
	}
	change := x.compose(x.logGammaCoefficients(a), tail)
	if op == expr.Lgamma {
		return x.seriesAdd(fixed(x.apply(op, head)), change)
	}
	value := x.apply(op, head)
	if a.d == 1 {
		value = constant(fromRat(new(big.Rat).SetInt(new(big.Int).MulRange(1, int64(a.n)-1))))
	}
	return x.seriesMul(fixed(value), x.exponential(change))
}

// logGammaCoefficients gives those of log Γ(a+u) - log Γ(a), and remembers them.
func (x *expansion) logGammaCoefficients(a exponent) func(k int) number {
	known := map[int]number{0: integer(0)}
	return func(k int) number {
		if _, ok := known[k]; !ok {
			x.spend(100)
			known[k] = logGammaCoefficient(a, k)
		}
		return known[k]
	}
}

// stirling is (s-½)·log s - s + ½·log 2π + Σ B₂ₖ/(2k(2k-1)·s²ᵏ⁻¹).
func (x *expansion) stirling(s *series) *series {
	correction := x.compose(func(k int) number {
		if k >= 2*stirlingTerms {
			panic(intractable)
		}
		if k%2 == 0 {
			return integer(0)
		}
		return bernoulli()[k+1].mul(ratio(1, int64(k*(k+1))))
	}, x.seriesInverse(s))
	main := x.seriesSub(x.seriesMul(x.seriesSub(s, fixed(constant(ratio(1, 2)))), x.logarithm(s)), s)
	offset := x.log(x.pi().scale(integer(2))).scale(ratio(1, 2))
	return x.seriesAdd(x.seriesAdd(main, fixed(offset)), correction)
}

var bernoulli = sync.OnceValue(func() (numbers []number) {
	for _, b := range expr.Bernoulli(2 * stirlingTerms) {
		numbers = append(numbers, fromRat(b))
	}
	return numbers
})

// logGammaCoefficient is the coefficient of uᵏ in log Γ(a+u), which is
// (-1)ᵏ·ζ(k, a)/k, where -ψ(a) stands in for ζ(1, a). FPCore has no name for
// these numbers, so they are summed by the Euler-Maclaurin formula and rounded.
func logGammaCoefficient(a exponent, k int) number {
	sum := new(big.Float).SetPrec(gammaBits + 32)
	add := func(c number) { sum.Add(sum, new(big.Float).SetPrec(sum.Prec()).SetRat(c.rat())) }
	z := a.number()
	for range stirlingFrom - a.floor() {
		add(z.pow(-k))
		z = z.add(integer(1))
	}
	add(z.pow(-k).mul(ratio(1, 2)))
	if k > 1 {
		add(z.pow(1 - k).mul(ratio(1, int64(k-1))))
	} else { // log z = 5·log 2 + log(z/32), and log((1+w)/(1-w)) = 2·Σ wʲ/j over odd j.
		w := z.add(integer(-stirlingFrom)).mul(z.add(integer(stirlingFrom)).inverse())
		for j := 1; j < gammaBits*2/3; j += 2 {
			add(ratio(1, 3).pow(j).mul(integer(5)).add(w.pow(j)).mul(ratio(-2, int64(j))))
		}
	}
	rising := ratio(int64(k), 2) // k(k+1)…(k+j-2)/j!
	for j := 2; j <= 2*stirlingTerms; j += 2 {
		add(bernoulli()[j].mul(rising).mul(z.pow(1 - k - j)))
		rising = rising.mul(ratio(int64((k+j-1)*(k+j)), int64((j+1)*(j+2))))
	}
	zeta, _ := sum.SetPrec(gammaBits).Rat(nil)
	return fromRat(zeta).mul(ratio(int64(1-k%2*2), int64(k)))
}
