package ieee

import "math"

// Distance is how far a result lies from a real number, in each measure that a budget can name.
type Distance struct {
	Ulps float64 // In units of the real number's last place.
	Rel  float64 // As a share of its size, or of the least normal number if that is larger.
	Abs  float64
}

// Absolute reports whether d, as a budget, limits only the absolute error.
func (d Distance) Absolute() bool { return d.Ulps == 0 && d.Rel == 0 }

// Distance measures got against the real number hi + lo. An infinity is right where that
// rounds to it. Any other infinity, and NaN, is infinitely far. In a format without infinities, NaN stands for them.
func (f Format) Distance(got, hi, lo float64) Distance {
	abs := math.Abs(got - hi - lo)
	if !(abs <= math.MaxFloat64) {
		if nearest := f.Round(hi); got == nearest || got != got && !f.HasInf() && math.IsInf(nearest, 0) {
			return Distance{}
		}
		return Distance{math.Inf(1), math.Inf(1), math.Inf(1)}
	}
	size := max(math.Abs(hi), f.MinNormal())
	binade := math.Float64frombits(math.Float64bits(size) &^ (1<<52 - 1))
	return Distance{Ulps: abs / binade * float64(int64(1)<<(f.Sig-1)), Rel: abs / size, Abs: abs}
}

// Max is the larger of two distances in each measure.
func (d Distance) Max(e Distance) Distance {
	return Distance{max(d.Ulps, e.Ulps), max(d.Rel, e.Rel), max(d.Abs, e.Abs)}
}

// Share is the part of a budget that d takes, so it fits up to 1. A measure that is 0 in the budget has no limit.
func (d Distance) Share(budget Distance) (share float64) {
	if budget.Ulps > 0 {
		share = d.Ulps / budget.Ulps
	}
	if budget.Rel > 0 {
		share = max(share, d.Rel/budget.Rel)
	}
	if budget.Abs > 0 {
		share = max(share, d.Abs/budget.Abs)
	}
	return share
}
