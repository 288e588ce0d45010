// Package fit replaces a function of one variable, on a range, by polynomials
// and rational functions of rising accuracy.
//
// It first takes out what no polynomial could follow to a small relative error:
// zeros, poles and square-root branch points. It works in x² if the function is
// even or odd, and in 1/x on a range that reaches far out. The rest is fitted by
// Remez's exchange algorithm on a Chebyshev grid, in double-double arithmetic.
// Coefficients are then rounded one at a time, the others making up for each.
//
// Errors are measured by running each fit on the grid. They are not proved: a
// feature narrower than a hundredth of the range can go unseen.
package fit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

const (
	accurateBits   = 2.4 // A ladder that gets this low needs no other form to be tried.
	minCorrectBits = 4
	maxRungs       = 10
)

// Fit is an approximation in Var 0, whose numbers are values of the format.
type Fit struct {
	Expr      *expr.Expr
	ErrorBits float64 // The worst found on the range, with no operation fused.
}

// rung is a Fit with what decides whether it is kept.
type rung struct {
	Fit
	mean  float64 // Of the error in bits, up to a factor.
	price int
}

// Approximate returns fits to f, a formula in Var 0, from lo to hi. They run
// from the cheapest to the one with the least worst error, and include the one
// with the least mean error. One end may be infinite if the range stays clear of
// zero. There are none if f cannot be fitted, or ctx ends.
func Approximate(ctx context.Context, f *expr.Expr, lo, hi float64, format ieee.Format) []Fit {
	if format.Wide() || !(lo < hi) {
		return nil
	}
	f = expr.Real(f)
	fits := direct(ctx, f, lo, hi, format)
	if !accurate(fits) && (lo > 0 && hi > 16*lo || hi < 0 && lo < 16*hi) {
		fits = append(fits, inverted(ctx, f, lo, hi, format)...)
	}
	if ctx.Err() != nil {
		return nil
	}
	return choose(fits, format)
}

func accurate(fits []rung) bool {
	return slices.ContainsFunc(fits, func(f rung) bool { return f.ErrorBits <= accurateBits })
}

// direct fits in x² if it can, and in x if that is not enough.
func direct(ctx context.Context, f *expr.Expr, lo, hi float64, format ieee.Format) []rung {
	lo, hi = format.Round(lo), format.Round(hi)
	whole := subject{ctx: ctx, f: f, format: format, lo: lo, hi: hi}
	if !(lo < hi && hi-lo < format.Max()) || !whole.plausible() {
		return nil
	}
	subjects := []subject{whole}
	if near, far := max(lo, -hi, 0), max(-lo, hi); near < far/2 {
		if parity := whole.symmetry(); parity != 0 {
			subjects = []subject{{ctx: ctx, f: f, format: format, lo: near, hi: far, parity: parity}, whole}
		}
	}
	var fits []rung
	for _, s := range subjects {
		v, ok := s.survey(lo, hi)
		if !ok {
			continue
		}
		for _, frame := range v.frames() {
			if fits = append(fits, frame.ladder()...); accurate(fits) {
				return fits
			}
		}
		if lo == -hi && len(fits) > 0 {
			break // The best fit in x would be the one in x² again.
		}
	}
	return fits
}

// inverted fits in 1/x.
func inverted(ctx context.Context, f *expr.Expr, lo, hi float64, format ieee.Format) []rung {
	inverse := []*expr.Expr{expr.New(expr.Div, expr.Int(1), expr.Variable(0))}
	a, b := 1/hi, 1/lo
	if math.Abs(a) < math.Abs(b)*0x1p-30 {
		a = 0
	} else if math.Abs(b) < math.Abs(a)*0x1p-30 {
		b = 0
	}
	fits := direct(ctx, expr.Substitute(f, inverse), a, b, format)
	if len(fits) == 0 {
		return nil
	}
	// The division adds an error of its own, so measure again.
	var trials, wanted []float64
	xs := chebyshev(a, b, gridSteps)
	for i, u := range xs {
		xs[i] = format.Round(1 / math.Copysign(max(math.Abs(u), math.Abs(b-a)*0x1p-30), lo))
	}
	for i, y := range (&subject{ctx: ctx, f: f}).values(xs...) {
		if y.finite() && lo <= xs[i] && xs[i] <= hi {
			trials, wanted = append(trials, xs[i]), append(wanted, format.Round(y.hi))
		}
	}
	for i, fit := range fits {
		e := expr.Substitute(fit.Expr, inverse)
		fits[i] = rung{Fit{e, max(fit.ErrorBits, Worst(format, Run(e, format, trials), wanted))}, fit.mean, price(e)}
	}
	return fits
}

func price(e *expr.Expr) (total int) {
	for _, n := range expr.Postorder(e) {
		total += n.Op.Price()
	}
	return total
}

// choose keeps the fits that are clearly better than all cheaper ones, thins
// those out where they lie closest, and adds the one that is best on average.
func choose(fits []rung, format ieee.Format) []Fit {
	slices.SortStableFunc(fits, func(a, b rung) int {
		return cmp.Or(a.price-b.price, cmp.Compare(a.ErrorBits, b.ErrorBits))
	})
	var kept []rung
	bar := float64(format.Sig - minCorrectBits)
	for _, f := range fits {
		if f.ErrorBits <= bar {
			kept, bar = append(kept, f), f.ErrorBits-0.4
		}
	}
	if len(kept) == 0 {
		return nil
	}
	for len(kept) >= maxRungs {
		gap := func(k int) float64 { return kept[k-1].ErrorBits - kept[k+1].ErrorBits }
		closest := 1
		for k := 2; k < len(kept)-2; k++ {
			if gap(k) < gap(closest) {
				closest = k
			}
		}
		kept = slices.Delete(kept, closest, closest+1)
	}
	last := len(kept) - 1
	typical := kept[last]
	for _, f := range fits {
		if f.mean < typical.mean-0.05 && f.ErrorBits < kept[last].ErrorBits+5 {
			typical = f
		}
	}
	if !slices.Contains(kept, typical) {
		kept = slices.Insert(kept, last, typical)
	}
	chosen := make([]Fit, len(kept))
	for i, f := range kept {
		chosen[i] = f.Fit
	}
	return chosen
}
