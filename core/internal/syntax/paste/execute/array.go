package execute

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/diag"
)

func (r *run) length(at diag.Span, of *value) *value {
	if n := r.lengthOf(of); n > 0 {
		return integer(at, n)
	}
	v := r.refusef(at, []*value{of}, "the length of this array is not stated")
	if v.kind == outside {
		v.place.typ = lang.Long
	}
	return v
}

// horner evaluates a polynomial from its coefficients, the constant one first.
func (r *run) horner(at diag.Span, x, coefficients *value) *value {
	n := r.lengthOf(coefficients)
	if n == 0 || n > len(coefficients.items) && !r.charge(at, n) {
		return r.refusef(at, []*value{x, coefficients}, "the number of these coefficients is not stated")
	}
	sum := r.element(at, coefficients, n-1)
	for i := n - 2; i >= 0; i-- {
		sum = r.apply(at, "fma", x, sum, r.element(at, coefficients, i))
	}
	return sum
}

// overElements gives the total of a tuple, or the tuple reversed.
func (r *run) overElements(at diag.Span, op string, of *value) *value {
	if of.kind != tuple || of.place != nil || len(of.items) == 0 || slices.Contains(of.items, nil) {
		return r.refusef(at, []*value{of}, "a function of a whole array is a loop, which is not supported")
	}
	if op == "reversed" {
		reversed := tupleOf(slices.Clone(of.items)...)
		slices.Reverse(reversed.items)
		return reversed
	}
	total := of.items[0]
	for _, item := range of.items[1:] {
		total = r.apply(at, "+", total, item)
	}
	return total
}
