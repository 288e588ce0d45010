package kernel

import (
	"math"
	"strings"
)

var (
	erfCurve = curve{arg: "(* x x)", value: "(- (/ (erf x) x) 1)", weight: "(/ x (erf x))", hi: 1}
	// tailCurve has (1+2a)·exp(a²)·erfc a, which stays near 1, in x = (a-4)/(a+4).
	tailCurve = curve{
		arg: "x", weight: "1", lo: -1, hi: 0.75,
		value: strings.ReplaceAll("(* (+ 1 (* 2 a)) (* (exp (* a a)) (erfc a)))", " a", " (/ (* 4 (+ 1 x)) (- 1 x))"),
	}
)

// tail is erfc |x|, for |x| up to limit. The square is carried in two parts, since
// the exponential magnifies its error.
func (b *builder) tail(limit float64) value {
	a, four := b.lesser(b.num(limit), b.abs(x)), b.num(4)
	slow := b.polynomial(b.coefficients(tailCurve), div(sub(a, four), add(a, four)))
	opposite := b.neg(a)
	square := mul(opposite, a)
	bell := b.total(b.grow(square, b.productError(opposite, a, square), false, limit*limit), 1)
	return mul(div(slow, b.fma(a, b.num(2), b.num(1))), bell)
}

func (b *builder) erfc() []Kernel { return whole(b.reflect(b.tail(math.Sqrt(b.extreme())), 2, x)) }

func (b *builder) erf() []Kernel {
	size, one := b.abs(x), b.num(1)
	near := b.fma(b.polynomial(b.coefficients(erfCurve), b.square(x)), size, size)
	return whole(b.signed(pick(less(size, one), near, sub(one, b.tail(math.Sqrt(b.saturated())))), x))
}
