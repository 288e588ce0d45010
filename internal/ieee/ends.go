package ieee

import (
	"math"
	"slices"
)

// Fit turns a result of Round into a value of f. With saturation an infinity becomes
// the largest value of its sign. Without, it becomes NaN where f has no infinities.
func (f Format) Fit(x float64, saturate bool) float64 {
	switch {
	case !math.IsInf(x, 0):
	case saturate:
		return math.Copysign(f.Max(), x)
	case !f.HasInf():
		return math.NaN()
	}
	return x
}

// Has reports whether x is a value of f.
func (f Format) Has(x float64) bool { return x != x || f.Fit(f.Round(x), false) == x }

// Flush turns a subnormal number into the zero of its sign.
func (f Format) Flush(x float64) float64 {
	if math.Abs(x) < f.MinNormal() {
		return math.Copysign(0, x)
	}
	return x
}

// Set is some formats, or all that are not wide.
type Set struct {
	All     bool
	Formats []Format
}

// Has reports whether f is in the set.
func (s Set) Has(f Format) bool {
	return s.All && f != (Format{}) && !f.Wide() || slices.Contains(s.Formats, f)
}

// Flushes reports whether x is a subnormal number of f, and f is in the set.
func (s Set) Flushes(f Format, x float64) bool { return s.Has(f) && x != 0 && f.Flush(x) == 0 }

// Empty reports whether no format is in the set.
func (s Set) Empty() bool { return !s.All && len(s.Formats) == 0 }
