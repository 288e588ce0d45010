package kernel

import (
	"math"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/internal/expr"
)

// logCurve has log((1+x)/(1-x)) = 2x + x³·P(x²), for a quotient within √2 of 1.
var logCurve = curve{
	arg: "(* x x)", value: "(/ (* 2 (- (atanh x) x)) (pow x 3))", weight: "(/ (pow x 3) (* 2 (atanh x)))",
	hi: (3 - 2*math.Sqrt2) * overshoot,
}

func (b *builder) tiniest() float64 { return b.format.FromOrdinal(1) }

// finite is the part of span that positive floats have.
func (b *builder) finite(span interval.Interval) interval.Interval {
	return span.Meet(interval.Interval{Lo: b.tiniest(), Hi: b.format.Max()})
}

func (b *builder) positive() interval.Interval { return b.finite(b.span) }

// magnitudes is the range of |x|, without zero.
func (b *builder) magnitudes() interval.Interval {
	return b.finite(interval.Interval{Lo: max(b.span.Lo, -b.span.Hi), Hi: b.reach()})
}

// normalize finds the exponent of a positive a by bisection, since arithmetic
// cannot read it. It returns m = a/2^(stride·k), within a factor 2^(stride/2) of 1,
// and calls moved for each step that may add to k.
func (b *builder) normalize(a value, span interval.Interval, stride int, moved func(test value, steps int)) value {
	exponent := func(v float64) float64 {
		m, e := math.Frexp(v)
		return (math.Log2(m) + float64(e)) / float64(stride)
	}
	lo, hi := 0, 0
	if !span.Empty() {
		lo, hi = min(int(math.Round(exponent(span.Lo))), 0), max(int(math.Round(exponent(span.Hi))), 0)
	}
	border := func(k int) value { return b.num(math.Exp2((float64(k) + 0.5) * float64(stride))) }
	for lo < hi {
		steps := min((hi-lo+1)/2, -b.format.MinExp()/stride)
		var test value
		if hi >= -lo {
			hi -= steps
			test = greater(a, border(hi))
		} else {
			lo += steps
			test, steps = less(a, border(lo-1)), -steps
		}
		a = pick(test, mul(a, b.twoTo(-steps*stride)), a)
		moved(test, steps)
	}
	return a
}

// logParts has log a = k·log 2 + f + correction, where k and f are exact.
func (b *builder) logParts(a value, span interval.Interval) (k, f, correction value) {
	k = b.num(0)
	m := b.normalize(a, span, 1, func(test value, steps int) {
		if moved := b.num(float64(steps)); len(k.Args) == 0 {
			k = pick(test, moved, k)
		} else {
			k = pick(test, add(k, moved), k)
		}
	})
	// With s = f/(2+f), log(1+f) = 2s + s³·P(s²), and 2s = f - s·f.
	f = sub(m, b.num(1))
	s := div(f, add(f, b.num(2)))
	z := mul(s, s)
	return k, f, mul(s, b.fma(z, b.polynomial(b.coefficients(logCurve), z), b.neg(f)))
}

// logOf is log(a) + extra, for a small extra or nil.
func (b *builder) logOf(a value, span interval.Interval, extra value) value {
	if log := expr.New(expr.Log, a); b.has[expr.Log] {
		if extra != nil {
			return add(log, extra)
		}
		return log
	}
	k, f, correction := b.logParts(a, span)
	if extra != nil {
		correction = add(correction, extra)
	}
	return b.fma(k, b.num(math.Ln2), add(f, correction))
}

func (b *builder) log() []Kernel {
	return []Kernel{{Expr: b.logOf(x, b.positive(), nil), Valid: b.positive()}}
}

func (b *builder) log2() []Kernel {
	if b.has[expr.Log] {
		return []Kernel{{Expr: mul(expr.New(expr.Log, x), b.num(math.Log2E)), Valid: b.positive()}}
	}
	k, f, correction := b.logParts(x, b.positive())
	return []Kernel{{Expr: b.fma(add(f, correction), b.num(math.Log2E), k), Valid: b.positive()}}
}

func (b *builder) log10() []Kernel {
	return []Kernel{{Expr: mul(b.logOf(x, b.positive(), nil), b.num(math.Log10E)), Valid: b.positive()}}
}

// log1pOf is log(1+a) for a from lo to hi. It puts back what rounding took from the sum.
func (b *builder) log1pOf(a value, lo, hi float64) value {
	one := b.num(1)
	sum := add(a, one)
	span := interval.Interval{Lo: max(1+lo, math.Ldexp(1, -b.format.Sig)), Hi: 1 + hi}
	return b.logOf(sum, b.finite(span), div(sub(a, sub(sum, one)), sum))
}

// from is the part of the range that is finite and at least lo.
func (b *builder) from(lo float64) interval.Interval {
	return b.span.Meet(interval.Interval{Lo: lo, Hi: b.format.Max()})
}

func (b *builder) belowOne() float64 { return 1 - math.Ldexp(1, -b.format.Sig) }

func (b *builder) log1p() []Kernel {
	return []Kernel{{Expr: b.log1pOf(x, b.span.Lo, b.span.Hi), Valid: b.from(-b.belowOne())}}
}

// doubled is log1p(near), where near tends to 2·size but overflows first.
func (b *builder) doubled(size, near value) value {
	far := math.Ldexp(1, b.format.Sig+1)
	if b.reach() <= far {
		return b.log1pOf(near, 0, 2*b.reach())
	}
	test := greater(size, b.num(far))
	log := b.log1pOf(pick(test, size, near), 0, 2*b.reach())
	return pick(test, add(log, b.num(math.Ln2)), log)
}

func (b *builder) asinh() []Kernel {
	size, square, one := b.abs(x), mul(x, x), b.num(1)
	near := add(size, div(square, add(one, sqrt(add(square, one)))))
	return []Kernel{{Expr: b.signed(b.doubled(size, near), x), Valid: b.from(-b.format.Max())}}
}

func (b *builder) acosh() []Kernel {
	t := sub(x, b.num(1))
	return []Kernel{{Expr: b.doubled(x, add(t, sqrt(b.fma(t, t, add(t, t))))), Valid: b.from(1)}}
}

func (b *builder) atanh() []Kernel {
	size, most := b.abs(x), min(b.reach(), b.belowOne())
	log := b.log1pOf(div(add(size, size), sub(b.num(1), size)), 0, 2*most/(1-most))
	return []Kernel{{Expr: b.signed(mul(log, b.num(0.5)), x), Valid: symmetric(most)}}
}
