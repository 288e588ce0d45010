package evaluate

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/chassis-fp/chassis/internal/ieee"
)

// wide holds the bits of an x87 long double: the significand with its leading
// bit, and then 16 bits of sign and exponent before the padding.
type wide [2]float64

const (
	wideBias    = 16383
	wideSpecial = 0x7fff // The exponent of infinity and NaN.
	wideSign    = 0x8000
)

// Stride is the number of elements that one value of f takes in a column.
func Stride(f ieee.Format) int {
	if f.Wide() {
		return len(wide{})
	}
	return 1
}

// Widen converts from binary64 each column whose format is wide. It shares the others.
func Widen(formats []ieee.Format, columns [][]float64) [][]float64 {
	widened := slices.Clone(columns)
	for k, f := range formats {
		if !f.Wide() {
			continue
		}
		widened[k] = make([]float64, 0, 2*len(columns[k]))
		for _, x := range columns[k] {
			w := widen(x, 0)
			widened[k] = append(widened[k], w[:]...)
		}
	}
	return widened
}

// widen rounds value + tail to binary80.
func widen(value, tail float64) wide {
	var significand, top uint64
	switch {
	case value != value:
		significand, top = 3<<62, wideSpecial
	case math.IsInf(value, 0):
		significand, top = 1<<63, wideSpecial
	case value != 0:
		sum := new(big.Float).SetPrec(64).Add(big.NewFloat(value), big.NewFloat(tail))
		exponent := sum.MantExp(sum)
		significand, _ = sum.SetMantExp(sum.Abs(sum), 64).Uint64()
		top = uint64(exponent - 1 + wideBias)
	}
	if math.Signbit(value) {
		top |= wideSign
	}
	return wide{math.Float64frombits(significand), math.Float64frombits(top)}
}

func (w wide) fields() (significand, exponent uint64) {
	return math.Float64bits(w[0]), math.Float64bits(w[1]) & wideSpecial
}

// class returns a binary64 with w's sign and class.
func (w wide) class() float64 {
	x := 1.0
	switch significand, exponent := w.fields(); {
	case exponent == wideSpecial && significand<<1 != 0:
		x = math.NaN()
	case exponent == wideSpecial:
		x = math.Inf(1)
	case significand == 0:
		x = 0
	case exponent == 0:
		x = math.SmallestNonzeroFloat64
	}
	return math.Copysign(x, -float64(math.Float64bits(w[1])&wideSign)+1)
}

// order returns a binary64 that compares with 0 as w does with v.
func (w wide) order(v wide) float64 {
	a, b := w.class(), v.class()
	if a != b {
		return a - b
	}
	ws, we := w.fields()
	vs, ve := v.fields()
	return math.Copysign(1, a) * float64(cmp.Or(cmp.Compare(we, ve), cmp.Compare(ws, vs)))
}

// standIns gives the order of each pair of wide values, or each class if y is nil.
func standIns(x, y []float64) []float64 {
	column := make([]float64, len(x)/2)
	for i := range column {
		if y == nil {
			column[i] = wide(x[2*i:]).class()
		} else {
			column[i] = wide(x[2*i:]).order(wide(y[2*i:]))
		}
	}
	return column
}
