package fit

import (
	"math"
	"slices"
)

const (
	maxPolynomialTerms = 24
	maxRationalTerms   = 20 // Above and below together.
	smallTrials        = 48
	maxSpread          = 0x1p24
)

// survey is a subject with its values on a grid.
type survey struct {
	*subject
	xs      []float64
	reduced []double // f without its zeros.
	// The points at which a fit is run, the rounded values of f there, and their weights in a mean.
	trials, wanted, shares []float64
	families               []family
}

// family is the polynomials or the rationals, by their number of terms.
type family struct {
	rational bool
	from, to int // The sizes that another centre could still improve on.
}

func (f family) split(terms int) (num, den int) {
	if f.rational {
		return terms / 2, terms - terms/2
	}
	return terms, 1
}

// survey factors out the zeros of f and tabulates the rest. lo and hi are the
// range before any folding. It fails if what is left is not fit to be fitted.
func (s *subject) survey(lo, hi float64) (*survey, bool) {
	s.findSingularities()
	if s.parity != 0 && !s.smoothInSquare() {
		return nil, false
	}
	grid := chebyshev(s.lo, s.hi, gridSteps)
	if s.parity != 0 {
		grid = chebyshev(s.lo/s.hi*s.lo/s.hi, 1, gridSteps)
		for i, z := range grid {
			grid[i] = max(s.hi*math.Sqrt(z), s.lo)
		}
	}
	for i, x := range grid {
		grid[i] = s.format.Round(x)
	}
	grid = slices.Compact(grid)
	v := &survey{subject: s, families: []family{{false, 1, maxPolynomialTerms}, {true, 3, maxRationalTerms}}}
	ys := s.values(grid...)
	if !v.reduceAll(grid, ys) || !s.findCrossings(v.xs, v.reduced) || !v.reduceAll(grid, ys) {
		return nil, false
	}
	least, most := math.Inf(1), 0.0
	for _, g := range v.reduced {
		size := g.hi * math.Copysign(1, v.reduced[0].hi)
		least, most = min(least, size), max(most, size)
	}
	if !(most < least*maxSpread) {
		return nil, false
	}

	// A fit can stray between the points of the grid next to a zero, and next to
	// an end with a singularity just beyond it.
	marks := []float64{s.lo, s.hi}
	for _, z := range s.zeros {
		marks = append(marks, z.at.hi)
	}
	var beside []float64
	for _, mark := range marks {
		for _, offset := range []float64{0, 0x1p-11, -0x1p-11, 0x1p-15, -0x1p-15, 0x1p-22, -0x1p-22} {
			if x := s.format.Round(mark + offset*(s.hi-s.lo)); s.lo < x && x < s.hi {
				beside = append(beside, x)
			}
		}
	}
	// Users' arguments spread over magnitudes, so small ones weigh as much as all the rest.
	small := len(grid) + len(beside)
	for k := 1; k <= smallTrials && s.reachesZero(); k++ {
		if x := s.format.Round([2]float64{s.lo, s.hi}[k%2] * math.Exp2(-float64(k)/3)); s.lo < x && x < s.hi {
			beside = append(beside, x)
		}
	}
	grid, ys = append(grid, beside...), append(ys, s.values(beside...)...)
	for i, x := range grid {
		y := s.format.Round(ys[i].hi)
		if s.parity != 0 && (x > hi || -x >= lo && i%2 == 0) {
			x, y = -x, y*float64(s.parity)
		}
		if single(y).finite() {
			share := 1 / float64(small)
			if i >= small {
				share = 1 / float64(len(grid)-small)
			}
			v.trials, v.wanted, v.shares = append(v.trials, x), append(v.wanted, y), append(v.shares, share)
		}
	}
	return v, true
}

// reduceAll tabulates f without its zeros. It allows for a few points at which
// that is undefined, such as those zeros.
func (v *survey) reduceAll(xs []float64, ys []double) bool {
	v.xs, v.reduced = nil, nil
	for i, x := range xs {
		if g := v.reduce(x, ys[i]); g.finite() && (ys[i].hi != 0 || !v.knows(x)) {
			v.xs, v.reduced = append(v.xs, x), append(v.reduced, g)
		}
	}
	return len(v.xs) >= max(len(xs)-maxZeros, 6)
}

// argument is the variable of the fit before centring: x, or x² under a symmetry.
func (v *survey) argument(x float64) double {
	if v.parity != 0 {
		return single(x).mul(single(x))
	}
	return single(x)
}
