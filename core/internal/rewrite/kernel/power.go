package kernel

import (
	"math"
	"math/big"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/internal/expr"
)

func (b *builder) pow() []Kernel {
	if b.exponent != nil {
		return b.constantPower()
	}
	kernels := []Kernel{b.anyPower()}
	if b.varied && b.span.Lo > 0 {
		kernels = append(kernels, within(b.span, b.shortPower(x, b.span, y, nil, b.second)...)...)
	}
	return kernels
}

// anyPower carries the logarithm and its product with y in two parts, since the
// exponential magnifies their error by its argument.
func (b *builder) anyPower() Kernel {
	size, zero := b.abs(x), b.num(0)
	r := b.reduceLog(size, b.magnitudes())
	rest := scale(ln2(), 0)
	octaves := mul(r.k, b.num(takePiece(rest, b.format.Sig-b.format.Exp-1)))
	upper := add(octaves, r.f)
	lower := add(sub(r.f, sub(upper, octaves)), b.fma(r.k, b.rat(rest), b.correction(r)))
	hi := add(upper, lower)
	lo := sub(lower, sub(hi, upper))

	// A larger y overflows unless x is 1, and would do so in an exact product.
	exponent := b.clamp(y, b.second, symmetric(math.Ldexp(1, b.format.Sig+b.format.Exp)))
	span := interval.Apply(expr.Mul, b.second, interval.Apply(expr.Log, b.magnitudes()))
	p := power{a: mul(exponent, hi), unit: one, span: span}
	p.tail = b.fma(exponent, lo, b.productError(exponent, hi, p.a))
	if limits := symmetric(b.extreme()); !inside(span, limits) {
		p.a, p.tail, p.span = b.clamp(p.a, span, limits), b.clamp(p.tail, interval.All(), symmetric(0x1p-10)), limits
	}
	result := b.total(b.grow(p), one)
	if b.span.Lo < 0 { // A negative x comes with a whole y, and half of an odd one is a tie.
		half := mul(b.abs(y), b.num(0.5))
		odd := greater(b.abs(sub(half, b.nearestSize(half))), b.num(0.25))
		result = pick(odd, b.signed(result, x), result)
	}
	if b.span.Contains(0) {
		result = pick(greater(size, zero), result, pick(greater(y, zero), zero, b.num(1)))
	}
	return Kernel{Expr: result, Valid: b.from(-b.format.Max())}
}

// shortPower is a^(p + low) for a small p. With a = 2^k·m, only p·k needs more digits
// than the format has, and a fused product gives those. It is nil if the result may leave the range.
func (b *builder) shortPower(a value, span interval.Interval, p, low value, of interval.Interval) []value {
	exponent := interval.Apply(expr.Mul, of, interval.Apply(expr.Log, span))
	if !b.has[expr.Fma] || !inside(exponent, symmetric(b.extreme()+1)) {
		return nil
	}
	r := b.reduceLog(a, span)
	log := b.plusLog(b.num(0), r, quotient(one, ln2()))
	g, period := b.steps(ln2(), exponent)
	g.counted = b.nearestExponent(mul(p, b.rat(new(big.Rat).Inv(period))), add(r.k, log))
	g.r = b.fma(p, r.k, b.neg(mul(g.k, b.rat(period))))
	if low != nil {
		g.r = b.fma(low, r.k, g.r)
	}
	g.r = b.fma(p, log, g.r)
	return []value{b.total(g, one)}
}

// constantPower serves a positive x, and 0 with a positive exponent.
func (b *builder) constantPower() []Kernel {
	ways := b.estimated()
	p, a, span := float(b.exponent), x, b.positive()
	if b.span.Lo < 0 || span.Empty() || new(big.Rat).Add(b.exponent, b.exponent).IsInt() { // Products and a root are faster.
		return within(b.span, ways...)
	}
	finish := func(e value) value { return e }
	if vanishes := math.Exp(-b.extreme() / p); p > 0 && vanishes > max(b.span.Lo, b.format.MinNormal()) {
		a, span.Lo = b.larger(b.num(vanishes), x), vanishes
	} else if b.span.Lo == 0 && p > 0 {
		finish = func(e value) value { return pick(greater(x, b.num(0)), e, x) }
	}
	rest := new(big.Rat).Set(b.exponent)
	high, low := b.num(takePiece(rest, b.format.Sig)), value(nil)
	if math.Abs(float(rest))*max(-log2(span.Lo), log2(span.Hi)) > math.Ldexp(1, -b.bits) {
		low = b.rat(rest)
	}
	ways = append(ways, each(b.shortPower(a, span, high, low, interval.Point(p)), finish)...)
	return within(b.span, append(ways, each(b.tabledPower(a, span), finish)...)...)
}

// ofSignificand is m^p for the significand of an octave, as 1 plus a small part.
func (b *builder) ofSignificand(o octave, p *big.Rat) (f, slope value) {
	f = sub(o.m, b.num(1))
	return f, b.approximation(curve{
		arg: "x", value: "(/ (expm1 (* u (log1p x))) x)", weight: "(/ x (pow (+ 1 x) u))", u: text(p), lo: o.least - 1, hi: 2*o.least - 1,
	}, f)
}

// tabledPower looks up the power of 2^k, if a range has few enough octaves.
func (b *builder) tabledPower(a value, span interval.Interval) []value {
	o := b.split(a, span)
	if math.IsInf(span.Hi/o.least, 0) { // The last octave has no number in binary64.
		return nil
	}
	first, last := int(math.Floor(log2(span.Lo/o.least))), int(math.Floor(log2(span.Hi/o.least)))
	size := b.tableSize(last - first + 1)
	if size == 0 || !b.splits() {
		return nil
	}
	entry := b.lookUp(add(o.k, b.num(b.magic()-float64(first))), size, func(j int) value {
		return b.rat(b.fits.constant(expr.New(expr.Exp2, expr.Rat(product(b.exponent, big.NewRat(int64(min(first+j, last)), 1))))))
	})
	f, slope := b.ofSignificand(o, b.exponent)
	return []value{b.fma(mul(entry, f), slope, entry)}
}

// maxEstimatedPower bounds the products of an estimate with itself, each of which adds a rounding.
const maxEstimatedPower = 5

// estimated is a whole or half power by the target's estimate y of 1/x or 1/√x. With e = 1 - x·y or
// 1 - x·y², it is a product of those times a binomial series in e.
func (b *builder) estimated() []value {
	estimate, root := b.own.Reciprocal, 1.0
	if !b.exponent.IsInt() {
		estimate, root = b.own.ReciprocalRoot, 2
	}
	// Estimates take subnormals for zero, and give none.
	sizes := interval.Interval{Lo: 4 * b.format.MinNormal(), Hi: 1 / (4 * b.format.MinNormal())}
	n := -float(b.exponent) * root
	if estimate == nil || n != math.Round(n) || n > maxEstimatedPower || n < 1 && n != 1-root ||
		!inside(b.span, sizes) && (root == 2 || !inside(times(b.span, -1), sizes)) {
		return nil
	}
	guess := call(estimate, x)
	base, e := guess, b.fma(b.neg(x), guess, b.num(1))
	switch square := mul(guess, guess); {
	case n > 1:
		for left := int(n) - 1; left > 0; left -= 2 {
			base = mul(base, []value{square, guess}[min(left, 2)%2])
		}
		if root == 2 {
			e = b.fma(b.neg(x), square, b.num(1))
		}
	case root == 2:
		if e = b.fma(b.neg(mul(x, guess)), guess, b.num(1)); n < 0 {
			base, n = mul(x, guess), 1
		}
	}
	var series []float64
	off := root * math.Ldexp(estimate.TypicalUlps(), 1-b.format.Sig)
	for c := n / root; c*math.Pow(off, float64(len(series)+1)) > math.Ldexp(1, -b.bits) && len(series) < maxTerms; {
		series = append(series, c)
		c *= (n/root + float64(len(series))) / float64(len(series)+1)
	}
	if series == nil {
		return []value{base}
	}
	return []value{b.fma(mul(base, e), b.horner(series, e), base)}
}
