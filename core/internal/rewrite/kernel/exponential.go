package kernel

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
)

// powerOfTwo is 2^k exactly, for a whole k of at most limit in size. 2^limit must
// leave a significand's width of exponent range to spare.
//
// A short polynomial and some squarings give a number between 2^k and 1.5·2^k.
// Adding it to a multiple of itself whose ulp is 2^k rounds off the rest.
func (b *builder) powerOfTwo(k value, limit int) value {
	squarings := max(bits.Len(uint(limit))-1, 0)
	steps := 1 << squarings
	c := curve{arg: "x", value: fmt.Sprintf("(exp2 (+ x (/ 0.29 %d)))", steps), weight: "(exp2 (- x))"}
	c.hi = math.Ceil(4*float64(limit)/float64(steps)) / 4
	c.lo = -c.hi
	var coefficients []float64
	for degree, c := range fitted(c, b.format, squarings+3).Num {
		coefficients = append(coefficients, math.Ldexp(c, -degree*squarings))
	}
	rough := b.horner(coefficients, k)
	for range squarings {
		rough = mul(rough, rough)
	}
	huge := mul(rough, b.twoTo(b.format.Sig-1))
	return sub(add(huge, rough), huge)
}

// growth says that an exponential is (1 + excess)·scale, or times scale twice.
type growth struct {
	excess, scale value
	twice         bool
}

// moderate is the largest k for which powerOfTwo works.
func (b *builder) moderate() int { return b.format.MaxExp() - b.format.Sig - 2 }

// extreme is an argument beyond which exp overflows or rounds to zero.
func (b *builder) extreme() float64 { return float64(b.format.Sig-b.format.MinExp()+2) * math.Ln2 }

// grow reduces base^(a + tail) for |a·log base| up to limit. The base is e or 2.
// The tail is tiny, or nil.
func (b *builder) grow(a, tail value, base2 bool, limit float64) growth {
	doublings, most := 1.0, int(math.Ceil(limit/math.Ln2))
	if most > b.moderate() { // 2^k is out of reach, but its square root is not.
		doublings, most = 2, most/2+1
	}
	perStep := doublings * math.Ln2
	if base2 {
		perStep = doublings
	}
	k := sub(b.fma(a, b.num(1/perStep), b.magic()), b.magic())
	var r value
	if base2 {
		r = mul(b.fma(k, b.num(-doublings), a), b.num(math.Ln2))
	} else {
		kBits := bits.Len(uint(most))
		r = b.minusMultiple(a, k, scale(ln2(), int(doublings)-1), kBits, b.bits+kBits)
	}
	if tail != nil {
		r = add(r, tail)
	}
	reach := doublings * math.Ln2 / 2 * overshoot
	c := b.coefficients(curve{
		arg: "x", value: "(/ (- (expm1 x) x) (* x x))", weight: "(/ (* x x) (fmin (exp x) (* 4 (fabs (expm1 x)))))",
		lo: -reach, hi: reach,
	})
	return growth{b.fma(mul(b.horner(c, r), r), r, r), b.powerOfTwo(k, most), doublings == 2}
}

// total is the exponential times a power of two.
func (b *builder) total(g growth, factor float64) value {
	first := g.scale
	if factor != 1 {
		first = mul(first, b.num(factor))
	}
	e := b.fma(first, g.excess, first)
	if g.twice {
		return mul(e, g.scale)
	}
	return e
}

// lessOne is the exponential minus 1. It is NaN from just below overflow on.
func (b *builder) lessOne(g growth) value {
	if g.twice {
		g.scale = mul(g.scale, g.scale)
	}
	return b.fma(g.scale, g.excess, sub(g.scale, b.num(1)))
}

// saturated is the argument beyond which 1 is nothing beside its exponential.
func (b *builder) saturated() float64 { return float64(b.format.Sig+2) * math.Ln2 }

func (b *builder) clamp(a value, lo, hi float64) value {
	return b.lesser(b.num(hi), b.larger(b.num(lo), a))
}

// byReach builds a kernel for the arguments at which nothing nears overflow, and
// one for the whole line if the range is wider. build gets the limit on |x|·unit,
// and whether it must enforce it.
func (b *builder) byReach(unit float64, build func(limit float64, clamp bool) value) []Kernel {
	safe := math.Floor(float64(b.moderate()) * math.Ln2)
	limit := max(min(b.reach()*unit, safe), 1)
	kernels := []Kernel{{Expr: build(limit, false), Valid: symmetric(limit / unit)}}
	if b.reach()*unit > limit {
		kernels = append(kernels, Kernel{Expr: build(b.extreme(), true), Valid: interval.All()})
	}
	return kernels
}

func (b *builder) exp() []Kernel {
	return b.byReach(1, func(limit float64, clamp bool) value {
		a := x
		if clamp {
			a = b.clamp(x, -limit, limit)
		}
		return b.total(b.grow(a, nil, false, limit), 1)
	})
}

func (b *builder) exp2() []Kernel {
	return b.byReach(math.Ln2, func(limit float64, clamp bool) value {
		a := x
		if clamp {
			a = b.clamp(x, -limit/math.Ln2, limit/math.Ln2)
		}
		return b.total(b.grow(a, nil, true, limit), 1)
	})
}

func (b *builder) expm1() []Kernel {
	return b.byReach(1, func(limit float64, clamp bool) value {
		if !clamp {
			return b.lessOne(b.grow(x, nil, false, limit))
		}
		g := b.grow(b.clamp(x, -b.saturated(), limit), nil, false, limit)
		return pick(greater(x, b.num(b.saturated())), b.total(g, 1), b.lessOne(g))
	})
}

func (b *builder) sinh() []Kernel {
	return b.byReach(1, func(limit float64, clamp bool) value {
		size := b.abs(x)
		if clamp {
			size = b.lesser(b.num(limit), size)
		}
		g := b.grow(size, nil, false, limit)
		u := b.lessOne(g)
		sinh := mul(add(u, div(u, add(u, b.num(1)))), b.num(0.5))
		if clamp {
			sinh = pick(greater(size, b.num(b.saturated())), b.total(g, 0.5), sinh)
		}
		return b.signed(sinh, x)
	})
}

func (b *builder) cosh() []Kernel {
	return b.byReach(1, func(limit float64, clamp bool) value {
		size := b.abs(x)
		if clamp {
			size = b.lesser(b.num(limit), size)
		}
		half := b.total(b.grow(size, nil, false, limit), 0.5)
		return add(half, div(b.num(0.25), half))
	})
}

func (b *builder) tanh() []Kernel {
	size := b.abs(x)
	u := b.lessOne(b.grow(b.lesser(b.num(b.saturated()), add(size, size)), nil, false, b.saturated()))
	return whole(b.signed(div(u, add(u, b.num(2))), x))
}

// pow carries the logarithm and its product with y in two parts, since the
// exponential magnifies their error by its argument.
func (b *builder) pow() []Kernel {
	size, zero := x, b.num(0)
	if b.span.Lo < 0 {
		size = b.abs(x)
	}
	k, f, correction := b.logParts(size, b.magnitudes())
	rest := scale(ln2(), 0)
	octaves := mul(k, b.num(takePiece(rest, b.format.Sig-b.format.Exp-1)))
	upper := add(octaves, f)
	lower := add(sub(f, sub(upper, octaves)), b.fma(k, b.rat(rest), correction))
	hi := add(upper, lower)
	lo := sub(lower, sub(hi, upper))

	// A larger y overflows unless x is 1, and would do so in an exact product.
	power := b.clamp(y, -math.Ldexp(1, b.format.Sig+b.format.Exp), math.Ldexp(1, b.format.Sig+b.format.Exp))
	product := mul(power, hi)
	tail := b.clamp(b.fma(power, lo, b.productError(power, hi, product)), -0x1p-10, 0x1p-10)
	g := b.grow(b.clamp(product, -b.extreme(), b.extreme()), tail, false, b.extreme())
	result := b.total(g, 1)
	if b.span.Lo < 0 { // A negative x comes with a whole y, and half of an odd one is a tie.
		half := mul(b.abs(y), b.num(0.5))
		odd := greater(b.abs(sub(half, b.nearestSize(half))), b.num(0.25))
		result = pick(odd, b.signed(result, x), result)
	}
	if b.span.Contains(0) {
		result = pick(greater(size, zero), result, pick(greater(y, zero), zero, b.num(1)))
	}
	return []Kernel{{Expr: result, Valid: b.from(-b.format.Max())}}
}
