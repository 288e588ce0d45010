// Package ieee describes binary floating-point formats as data: two widths.
//
// Every format up to binary64 is a subset of binary64, so its values travel as
// float64 and only rounding and counting depend on the format.
package ieee

import (
	"fmt"
	"math"
	"math/big"
)

// Format is an IEEE 754 binary format. The zero Format means "not rounded":
// a real number or a truth value.
type Format struct {
	Exp int // Bits of exponent.
	Sig int // Bits of significand, the hidden one included.
}

// The formats that have names.
var (
	Binary16 = Format{5, 11}
	BFloat16 = Format{8, 8}
	Binary32 = Format{8, 24}
	Binary64 = Format{11, 53}
	Binary80 = Format{15, 64}
)

var names = map[Format]string{
	Binary16: "binary16", BFloat16: "bfloat16", Binary32: "binary32",
	Binary64: "binary64", Binary80: "binary80", {}: "real",
}

// Named returns the format with a name such as "binary32".
func Named(name string) (Format, bool) {
	for f, n := range names {
		if n == name && f != (Format{}) {
			return f, true
		}
	}
	return Format{}, false
}

// Sized returns FPCore's (float exp width), which must fit in binary64.
func Sized(exp, width int) (Format, error) {
	f := Format{exp, width - exp}
	if f.Exp < 2 || f.Sig < 2 || f.Wide() {
		return Format{}, fmt.Errorf("(float %d %d) needs 2 to 11 bits of exponent and 2 to 53 of significand", exp, width)
	}
	return f, nil
}

// String spells the format as FPCore does.
func (f Format) String() string {
	if name, ok := names[f]; ok {
		return name
	}
	return fmt.Sprintf("(float %d %d)", f.Exp, f.Width())
}

// Width is the number of bits in a value, and the error that a NaN scores.
func (f Format) Width() int { return f.Exp + f.Sig }

// Wide reports whether f has values that binary64 lacks. A wide format holds
// intermediate results only, and its values never leave the plugin. The methods
// that take or return a float64 do not apply to it.
func (f Format) Wide() bool { return !Binary64.Contains(f) }

// Contains reports whether every value of g is a value of f.
func (f Format) Contains(g Format) bool { return f.Exp >= g.Exp && f.Sig >= g.Sig }

// MaxExp is the exponent of the largest values.
func (f Format) MaxExp() int { return 1<<(f.Exp-1) - 1 }

// MinExp is the exponent of the smallest normal value.
func (f Format) MinExp() int { return 1 - f.MaxExp() }

// Max is the largest finite value.
func (f Format) Max() float64 { return math.Ldexp(2-math.Ldexp(1, 1-f.Sig), f.MaxExp()) }

// MinNormal is the smallest positive normal value.
func (f Format) MinNormal() float64 { return math.Ldexp(1, f.MinExp()) }

// Round returns the value of f nearest to x, with ties to even.
func (f Format) Round(x float64) float64 {
	switch {
	case f == Binary64 || x != x:
		return x
	case f == Binary32:
		return float64(float32(x))
	case x == 0 || math.IsInf(x, 0):
		return x
	}
	_, e := math.Frexp(x)
	unit := f.unit(e)
	return f.clamp(math.Ldexp(math.RoundToEven(math.Ldexp(x, -unit)), unit))
}

// RoundRat rounds r once, straight to f.
func (f Format) RoundRat(r *big.Rat) float64 {
	x, exact := r.Float64()
	if exact || f == Binary64 || math.IsInf(x, 0) {
		return f.Round(x)
	}
	// x can be a tie in f where r is not, and then r's side of it decides.
	_, e := math.Frexp(x)
	unit := f.unit(e)
	scaled := math.Ldexp(x, -unit)
	if below := math.Floor(scaled); scaled-below == 0.5 {
		if r.Cmp(new(big.Rat).SetFloat64(x)) > 0 {
			below++
		}
		return f.clamp(math.Copysign(math.Ldexp(below, unit), x))
	}
	return f.Round(x)
}

// unit is the exponent of one ulp among the values that math.Frexp gives exponent e.
func (f Format) unit(e int) int { return max(e-1, f.MinExp()) - f.Sig + 1 }

func (f Format) clamp(x float64) float64 {
	if math.Abs(x) > f.Max() {
		return math.Copysign(math.Inf(1), x)
	}
	return x
}
