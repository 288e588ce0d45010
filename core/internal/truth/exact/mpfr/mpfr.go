// Package mpfr is the narrow door to the MPFR library. A crossing into C costs
// as much as a short multiplication, so one crossing computes both ends of an
// interval, and signs and exponents are read in place.
package mpfr

/*
#cgo CFLAGS: -O2
#cgo LDFLAGS: -lmpfr -lgmp
#cgo noescape set_rational
#cgo nocallback enclose
#cgo nocallback set_double
#include <stdlib.h>
#include "interval.h"
*/
import "C"

import (
	"math"
	"math/big"
	"slices"
	"strings"
	"unsafe"

	"github.com/chassis-fp/chassis/internal/expr"
)

// MaxExp bounds the exponent of a Float, and -MaxExp does so from below.
const MaxExp = C.MAX_EXP

// Beyond is the Exp of an infinity, and -Beyond that of zero. The sum of three
// exponents fits in an int64.
const Beyond = C.BEYOND

// Float is an end of an Interval.
type Float C.__mpfr_struct

// Interval is a pair of Floats in C's memory.
type Interval C.interval

// NewIntervals allocates n intervals, which the caller must Free.
func NewIntervals(n int) []Interval {
	return unsafe.Slice((*Interval)(C.new_intervals(C.long(n))), n)
}

// Free releases what NewIntervals returned.
func Free(all []Interval) {
	C.free_intervals((*C.interval)(unsafe.SliceData(all)), C.long(len(all)))
}

// Lo is the lower end.
func (z *Interval) Lo() *Float { return (*Float)(&z.lo[0]) }

// Hi is the upper end. That of a point is the same pointer as Lo.
func (z *Interval) Hi() *Float {
	if z.IsPoint() {
		return z.Lo()
	}
	return (*Float)(&z.hi[0])
}

// Width is the Exp of the distance between the ends.
func (z *Interval) Width() int64 { return int64(z.width) }

// IsPoint reports whether the ends are equal.
func (z *Interval) IsPoint() bool { return z.width == -Beyond }

// functions numbers the MPFR function of each operator that has one. A Cast copies.
var functions = func() (all [expr.NumOps]C.int) {
	names := strings.Fields(C.FUNCTION_NAMES)
	for op := range expr.NumOps {
		all[op] = C.int(max(slices.Index(names, op.Entry().MPFR), C.F_none))
	}
	all[expr.Cast] = C.F_set
	return all
}()

// Binary sets z to run from op(a, b), rounded down, to op(c, d), rounded up.
// Zero times infinity is zero, and any other NaN becomes an infinite end. No
// operand may be an end of z.
func (z *Interval) Binary(op expr.Op, prec int, a, b, c, d *Float) {
	if functions[op] == C.F_none {
		panic("mpfr/interval.h lists no function for the operator " + op.String())
	}
	C.enclose(handle(z), functions[op], C.long(prec), handle(a), handle(b), handle(c), handle(d))
}

// Unary sets z to run from op(a), rounded down, to op(b), rounded up.
func (z *Interval) Unary(op expr.Op, prec int, a, b *Float) { z.Binary(op, prec, a, nil, b, nil) }

// handle spares a call the check for Go pointers, which C's memory cannot hold.
func handle[T Float | Interval](p *T) C.uintptr_t { return C.uintptr_t(uintptr(unsafe.Pointer(p))) }

// Set makes z run from lo to hi.
func (z *Interval) Set(lo, hi float64) { C.set_double(handle(z), C.double(lo), C.double(hi)) }

// SetRat makes z enclose r.
func (z *Interval) SetRat(r *big.Rat, prec int) {
	text := append([]byte(r.Num().Text(16)+"/"+r.Denom().Text(16)), 0)
	C.set_rational(handle(z), (*C.char)(unsafe.Pointer(&text[0])), C.long(prec))
}

// Widen moves both ends outward by 2^exp, but not beyond ±limit.
func (z *Interval) Widen(exp int64, limit float64) {
	C.widen(handle(z), C.long(exp), C.long(exp), C.double(limit))
}

// Raise moves the upper end up by 2^exp.
func (z *Interval) Raise(exp int64) { C.widen(handle(z), -Beyond, C.long(exp), C.double(math.Inf(1))) }

// Exp is the e for which 2^(e-1) <= |x| < 2^e.
func (x *Float) Exp() int64 {
	switch e := int64(x._mpfr_exp); e {
	case C.EXP_ZERO:
		return -Beyond
	case C.EXP_INF:
		return Beyond
	default:
		return e
	}
}

// Words returns the significand, least significant word first, with its top
// bit set. It is valid until x changes. x must be finite and not zero.
func (x *Float) Words() []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(x._mpfr_d)), (x._mpfr_prec+63)/64)
}

// Sign is -1, 0 or 1.
func (x *Float) Sign() int {
	if x._mpfr_exp == C.EXP_ZERO {
		return 0
	}
	return int(x._mpfr_sign)
}
