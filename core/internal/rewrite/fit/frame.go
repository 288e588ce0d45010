package fit

import (
	"math"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

// frames lists the ways to write the fit, the cheapest first. All give about the
// same function, but Horner's rule cancels less about some centres than others.
func (v *survey) frames() []frame {
	first, last := v.argument(v.xs[0]).hi, v.argument(v.xs[len(v.xs)-1]).hi
	_, exp := math.Frexp(last - first)
	round := func(c float64) float64 { return v.format.Round(math.Ldexp(math.Round(math.Ldexp(c, 5-exp)), exp-5)) }
	middle, smaller := round(first/2+last/2), round(first)
	if math.Abs(v.reduced[len(v.xs)-1].hi) < math.Abs(v.reduced[0].hi) {
		smaller = round(last)
	}
	var frames []frame
	pin := v.anchor()
	for _, f := range []frame{{pin: pin}, {pin: pin, center: middle}, {center: middle}, {center: smaller}} {
		if f.survey = v; single(f.center).finite() && !slices.Contains(frames, f) {
			frames = append(frames, f)
		}
	}
	return frames
}

// anchor returns the value to which a fit can be pinned at 0, or else 0. Half of
// all floats are tiny, and a pinned fit is right for all of those.
func (v *survey) anchor() float64 {
	if !v.reachesZero() {
		return 0
	}
	x := math.Copysign((v.hi-v.lo)*0x1p-70, v.lo+v.hi)
	ys := v.values(x, 2*x)
	if g := v.reduce(x, ys[0]).hi; math.Abs(v.reduce(2*x, ys[1]).hi/g-1) < 0x1p-50 {
		return v.format.Round(g)
	}
	return 0
}

func (s *subject) reachesZero() bool { return max(s.lo, -s.hi) <= (s.hi-s.lo)/64 }

// frame is one way to write the fit: zeros·R(z - center), or zeros·(pin + z·R(z - center)).
type frame struct {
	*survey
	pin, center float64 // A pin of zero is none.

	table       Table
	z, num, den *expr.Expr
}

func (f *frame) prepare() {
	x := expr.Variable(0)
	square := times(x, x)
	if f.z = x; f.parity != 0 {
		f.z = square
	}
	f.num, f.den = f.factors(x, square)
	z, value, weight := make([]double, len(f.xs)), slices.Clone(f.reduced), make([]float64, len(f.xs))
	for i, x := range f.xs {
		z[i], weight[i] = f.argument(x), 1/value[i].hi
		if f.pin != 0 {
			value[i], weight[i] = value[i].sub(single(f.pin)).div(z[i]), weight[i]*z[i].hi
			if math.Abs(x) < (f.hi-f.lo)*0x1p-20 { // Here the pin's own rounding would swamp the value.
				weight[i] = 0
			}
		}
		z[i] = z[i].sub(single(f.center))
	}
	f.table = Table{newProblem(z, value, weight)}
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

func (f *frame) try(r *expr.Expr) rung {
	e := f.write(r)
	got := Run(e, f.format, f.trials)
	mean := 0.0
	for i, y := range got {
		mean += f.format.ErrorBits(y, f.wanted[i]) * f.shares[i]
	}
	return rung{Fit{e, Worst(f.format, got, f.wanted)}, mean, price(e)}
}

// ladder returns polynomials and rationals of rising degree.
func (f *frame) ladder() []rung {
	f.prepare()
	var fits []rung
	if f.pin != 0 && f.center == 0 {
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
func (f *frame) climb(family *family) []rung {
	const patience = 4
	var fits []rung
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
		fit, ulps := f.try(r.of(minus(f.z, f.center))), math.Ldexp(r.Error, f.format.Sig)
		fits = append(fits, fit)
		noise := fit.ErrorBits - math.Log2(1+ulps)
		if noisy = noisy || noise > 0.5; !noisy {
			family.from = terms + 1
		}
		if ulps < 0.25 || noise > 3 && (f.pin == 0 || noise > 6) {
			return fits
		}
	}
	// Far from its centre, a short range makes the equations too ill-conditioned to say.
	if remote := f.center == 0 && max(f.lo, -f.hi) > f.hi-f.lo; !noisy && !remote {
		family.to = 0
	}
	return fits
}
