package kernel

import (
	"math"
	"math/big"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// value is a floating-point number that a kernel computes.
type value = *expr.Expr

var x, y = expr.Variable(0), expr.Variable(1)

func add(a, b value) value     { return expr.New(expr.Add, a, b) }
func sub(a, b value) value     { return expr.New(expr.Sub, a, b) }
func mul(a, b value) value     { return expr.New(expr.Mul, a, b) }
func div(a, b value) value     { return expr.New(expr.Div, a, b) }
func sqrt(a value) value       { return expr.New(expr.Sqrt, a) }
func less(a, b value) value    { return expr.New(expr.Less, a, b) }
func greater(a, b value) value { return expr.New(expr.Greater, a, b) }

func pick(test, then, otherwise value) value { return expr.New(expr.If, test, then, otherwise) }

func symmetric(limit float64) interval.Interval { return interval.Interval{Lo: -limit, Hi: limit} }

func whole(e value) []Kernel { return []Kernel{{Expr: e, Valid: interval.All()}} }

// machine is what a kernel is built for.
type machine struct {
	format  ieee.Format
	has     [expr.NumOps]bool
	span    interval.Interval // Of Var 0.
	library bool              // It has the function already, so only speed can recommend a kernel.
}

// builder writes kernels of one accuracy.
type builder struct {
	machine
	bits int // Polynomials are to be right to this many.
}

// full reports whether the kernel is to be as accurate as the format.
func (b *builder) full() bool { return b.bits >= b.format.Sig }

// reach is the largest magnitude of Var 0.
func (b *builder) reach() float64 { return max(-b.span.Lo, b.span.Hi) }

func (b *builder) num(c float64) value { return expr.Float(b.format.Round(c)) }

func (b *builder) rat(r *big.Rat) value { return expr.Float(b.format.RoundRat(r)) }

func (b *builder) twoTo(e int) value { return b.num(math.Ldexp(1, e)) }

// fma is p·q + r, fused if it can be.
func (b *builder) fma(p, q, r value) value {
	if b.has[expr.Fma] {
		return expr.New(expr.Fma, p, q, r)
	}
	return add(mul(p, q), r)
}

func (b *builder) neg(a value) value {
	if b.has[expr.Neg] {
		return expr.New(expr.Neg, a)
	}
	return mul(a, b.num(-1))
}

func (b *builder) abs(a value) value {
	if b.has[expr.Fabs] {
		return expr.New(expr.Fabs, a)
	}
	return b.larger(b.neg(a), a)
}

// signed gives size, which is not negative, the sign of a.
func (b *builder) signed(size, a value) value {
	if b.has[expr.Copysign] {
		return expr.New(expr.Copysign, size, a)
	}
	return pick(less(a, b.num(0)), b.neg(size), size)
}

func (b *builder) lesser(p, q value) value {
	if b.has[expr.Fmin] {
		return expr.New(expr.Fmin, q, p)
	}
	return pick(less(p, q), p, q)
}

func (b *builder) larger(p, q value) value {
	if b.has[expr.Fmax] {
		return expr.New(expr.Fmax, q, p)
	}
	return pick(greater(p, q), p, q)
}

// step is 0 where a is negative, and otherwise 1. In scalar code, arithmetic on
// signs is faster than a select.
func (b *builder) step(a value) value {
	if b.has[expr.Copysign] {
		return add(b.signed(b.num(0.5), a), b.num(0.5))
	}
	return pick(less(a, b.num(0)), b.num(0), b.num(1))
}

// square is r², as the argument of a polynomial. Where it costs nothing, it is
// kept from underflowing, which is slow.
func (b *builder) square(r value) value {
	if b.has[expr.Fma] {
		return b.fma(r, r, b.twoTo(-2*b.format.Sig))
	}
	return mul(r, r)
}

// magic is the number whose neighbours are the integers: adding it rounds to one.
func (b *builder) magic() value { return b.num(math.Ldexp(1.5, b.format.Sig-1)) }

// productError is p·q - rounded exactly, where rounded is their product.
func (b *builder) productError(p, q, rounded value) value {
	if b.has[expr.Fma] {
		return b.fma(p, q, b.neg(rounded))
	}
	// Dekker's product, from halves whose products are exact.
	halves := func(a value) (hi, lo value) {
		c := mul(a, b.num(math.Ldexp(1, (b.format.Sig+1)/2)+1))
		hi = sub(c, sub(c, a))
		return hi, sub(a, hi)
	}
	p1, p2 := halves(p)
	q1, q2 := halves(q)
	return b.fma(p2, q2, b.fma(p2, q1, b.fma(p1, q2, sub(mul(p1, q1), rounded))))
}

// minusMultiple is a - k·c for a whole k of up to kBits bits, with c taken to
// cBits bits. It is Cody and Waite's reduction: c comes in pieces whose products
// with k are exact, or are made so by fusing.
func (b *builder) minusMultiple(a, k value, c *big.Rat, kBits, cBits int) value {
	width := b.format.Sig
	if !b.has[expr.Fma] {
		width -= kBits
	}
	rest := new(big.Rat).Neg(c)
	for ; cBits > b.format.Sig; cBits -= width + 1 {
		a = b.fma(k, b.num(takePiece(rest, width)), a)
	}
	return b.fma(k, b.rat(rest), a)
}

// polynomial evaluates coefficients, constant first. A long one is split into
// its even and odd terms, which shortens the chain of operations that wait on each other.
func (b *builder) polynomial(c []float64, z value) value {
	if len(c) < 7 {
		return b.horner(c, z)
	}
	var halves [2][]float64
	for k, c := range c {
		halves[k%2] = append(halves[k%2], c)
	}
	square := mul(z, z)
	return b.fma(b.polynomial(halves[1], square), z, b.polynomial(halves[0], square))
}

func (b *builder) horner(c []float64, z value) value {
	sum := b.num(c[len(c)-1])
	for k := len(c) - 2; k >= 0; k-- {
		sum = b.fma(sum, z, b.num(c[k]))
	}
	return sum
}

// odd is r + r³·P(r²), given z = r².
func (b *builder) odd(c []float64, r, z value) value {
	return b.fma(mul(b.polynomial(c, z), z), r, r)
}
