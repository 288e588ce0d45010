package fit

import (
	"math"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

const (
	maxPolynomialTerms = 24
	maxRationalTerms   = 20 // Above and below together.
	maxSpread          = 0x1p24
)

// survey is a subject with its values on a grid.
type survey struct {
	*subject
	xs      []float64
	reduced []double // f without its zeros.
	// The points at which a fit is run, and the rounded values of f there.
	trials, wanted []float64
	families       []family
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
	grid, ys = append(grid, beside...), append(ys, s.values(beside...)...)
	for i, x := range grid {
		y := s.format.Round(ys[i].hi)
		if s.parity != 0 && (x > hi || -x >= lo && i%2 == 0) {
			x, y = -x, y*float64(s.parity)
		}
		if single(y).finite() {
			v.trials, v.wanted = append(v.trials, x), append(v.wanted, y)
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

// centers lists the points about which to write the fit. They give the same
// function, but Horner's rule cancels less about some. Zero saves a subtraction.
func (v *survey) centers() []float64 {
	first, last := v.argument(v.xs[0]).hi, v.argument(v.xs[len(v.xs)-1]).hi
	_, exp := math.Frexp(last - first)
	round := func(c float64) float64 { return v.format.Round(math.Ldexp(math.Round(math.Ldexp(c, 5-exp)), exp-5)) }
	smaller := first
	if math.Abs(v.reduced[len(v.xs)-1].hi) < math.Abs(v.reduced[0].hi) {
		smaller = last
	}
	centers := []float64{0}
	for _, c := range []float64{round(first/2 + last/2), round(smaller)} {
		if single(c).finite() && !slices.Contains(centers, c) {
			centers = append(centers, c)
		}
	}
	return centers
}

// anchor returns the value to which the fit is pinned at 0, if the range reaches
// there. Half of all floats are tiny, and a pinned fit is right for all of those.
func (v *survey) anchor() (float64, bool) {
	width := v.hi - v.lo
	if v.lo > width/64 || v.hi < -width/64 {
		return 0, false
	}
	x := math.Copysign(width*0x1p-70, v.lo+v.hi)
	ys := v.values(x, 2*x)
	g := v.reduce(x, ys[0]).hi
	c := v.format.Round(g)
	return c, c != 0 && math.Abs(v.reduce(2*x, ys[1]).hi/g-1) < 0x1p-50
}

// frame is one way to write the fit: zeros·R(z), or zeros·(pin + z·R(z)).
type frame struct {
	*survey
	table       Table
	z, num, den *expr.Expr
	pin         float64 // Zero if there is none.
	remote      bool    // The centre is far outside the range.
}

func (v *survey) frame(center float64) *frame {
	x := expr.Variable(0)
	square := times(x, x)
	f := &frame{survey: v, z: minus(x, center)}
	if v.parity != 0 {
		f.z = minus(square, center)
	}
	f.num, f.den = v.factors(x, square)
	f.remote = center == 0 && max(v.lo, -v.hi) > v.hi-v.lo
	if center == 0 {
		if pin, ok := v.anchor(); ok {
			f.pin = pin
		}
	}
	z, value, weight := make([]double, len(v.xs)), slices.Clone(v.reduced), make([]float64, len(v.xs))
	for i, x := range v.xs {
		z[i], weight[i] = v.argument(x).sub(single(center)), 1/value[i].hi
		if f.pin != 0 {
			value[i], weight[i] = value[i].sub(single(f.pin)).div(z[i]), weight[i]*z[i].hi
			if math.Abs(x) < (v.hi-v.lo)*0x1p-20 { // Here the pin's own rounding would swamp the value.
				weight[i] = 0
			}
		}
	}
	f.table = Table{newProblem(z, value, weight)}
	return f
}

// write puts the zeros and the pin around r, which is nil for the pin alone.
func (f *frame) write(r *expr.Expr) *expr.Expr {
	var e *expr.Expr
	switch {
	case r == nil:
		e = times(expr.Float(f.pin), f.num)
	case f.pin == 0:
		e = times(f.num, r)
	case f.pin == 1: // The leading term is added last, and exactly.
		e = expr.New(expr.Add, f.num, times(times(f.num, f.z), r))
	default:
		e = times(f.num, expr.New(expr.Add, expr.Float(f.pin), times(f.z, r)))
	}
	if isOne(f.den) {
		return e
	}
	return expr.New(expr.Div, e, f.den)
}

func (f *frame) try(r *expr.Expr) Fit {
	e := f.write(r)
	return Fit{e, Worst(f.format, Run(e, f.format, f.trials), f.wanted)}
}

// ladder returns polynomials and rationals of rising degree.
func (f *frame) ladder() []Fit {
	var fits []Fit
	if f.pin != 0 {
		fits = append(fits, f.try(nil))
	}
	for i := range f.families {
		fits = append(fits, f.climb(&f.families[i])...)
	}
	return fits
}

// climb tries more and more terms, until the format's precision is reached,
// rounding errors take over, or progress is too slow to be worth the terms.
// The family moves on past the sizes at which rounding errors did no harm.
func (f *frame) climb(family *family) []Fit {
	const patience = 4
	var fits []Fit
	least, lastGain := math.Inf(1), family.from+1
	noisy := false
	for terms := family.from; terms <= min(family.to, lastGain+patience) && f.ctx.Err() == nil; terms++ {
		num, den := family.split(terms)
		r, ok := f.table.Minimax(num, den, f.format)
		if !ok {
			continue
		}
		if r.Error < least/4 && r.Error < 0.5 {
			least, lastGain = r.Error, terms
		}
		if r.Error > 0.25 {
			continue
		}
		fit, ulps := f.try(r.of(f.z)), math.Ldexp(r.Error, f.format.Sig)
		fits = append(fits, fit)
		noise := fit.ErrorBits - math.Log2(1+ulps)
		if noisy = noisy || noise > 0.5; !noisy {
			family.from = terms + 1
		}
		if ulps < 0.25 || noise > 3 {
			return fits
		}
	}
	// Far from its centre, a short range makes the equations too ill-conditioned to say.
	if !noisy && !f.remote {
		family.to = 0
	}
	return fits
}
