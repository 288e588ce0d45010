package search

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/core/internal/rewrite/fit"
	"github.com/chassis-fp/chassis/core/internal/rewrite/series"
	"github.com/chassis-fp/chassis/internal/expr"
)

// The numbers of terms of a series. Coefficients grow fast with the number of variables.
var (
	longSeries  = []int{1, 2, 3, 4, 6, 9, 13}
	shortSeries = []int{1, 2, 4}
)

// maxSeries bounds the series that one candidate is expanded in.
const maxSeries = 96

// approximate proposes normal forms, series and fits for a window's sites. Unless
// it is thorough, it leaves out the series of parts that are plain arithmetic.
func (s *Search) approximate(ctx context.Context, w *window, thorough bool, expansions int) {
	g, ranges := s.Graph, make([]interval.Interval, len(w.facts))
	for i, leaf := range w.facts {
		ranges[i] = leaf.Range
	}
	values, within := w.estimates(), dag.NewRanges(ranges)
	for _, at := range slices.Backward(w.sites) {
		lowering := dag.Lowering{Graph: g, Format: at.format, Leaves: w.leaves, Fuse: true}
		if w.base == dag.None {
			lowering.StandIn = s.kernelFor
		}
		size := len(expr.Postorder(at.meaning))
		each := func(action string, all []*expr.Expr) {
			for _, e := range all {
				if len(expr.Postorder(e)) < 2*size+64 {
					s.offer(w, at, lowering.Lower(e), action)
				}
			}
		}
		top := at == w.top()
		library := at.id != dag.None && g.Library(at.id)
		each("drop a small term", absorbed(at.meaning, values))
		if op := at.meaning.Op; top || op == expr.Add || op == expr.Sub || op == expr.Fma || op == expr.Div {
			each("collect terms", s.series.Simplify(at.meaning))
		}
		vars := variables(at.meaning)
		if top || library || thorough && at.meaning.Op != expr.Mul && at.meaning.Op != expr.Neg {
			lengths := longSeries[:2]
			switch {
			case len(vars) == 1 || top && len(vars) == 2 && size <= 16:
				lengths = longSeries
			case size <= 24:
				lengths = shortSeries
			}
			for _, v := range vars[:min(len(vars), 6)] {
				for _, point := range centres(v, ranges[v]) {
					if expansions--; expansions >= 0 || library && len(vars) == 1 {
						each("expand in a series", s.series.Truncations(at.meaning, point, lengths))
					}
				}
			}
		}
		if thorough && len(vars) == 1 && (top || library) {
			each("fit a polynomial", s.fitted(ctx, at, expr.Variable(vars[0]), within))
		}
		if thorough && library && len(at.meaning.Args) == 1 {
			each("fit a polynomial", s.fitted(ctx, at, at.meaning.Args[0], within))
		}
	}
}

func variables(e *expr.Expr) (vars []int) {
	for _, e := range expr.Postorder(e) {
		if e.Op == expr.Var {
			vars = append(vars, e.Index)
		}
	}
	return vars
}

// centres lists where a series in a variable with some range may be of use.
func centres(v int, in interval.Interval) (points []series.Point) {
	switch {
	case in.Lo < 0 && in.Hi > 0:
		points = append(points, series.Point{Var: v})
	case in.Lo >= 0 && in.Lo < 0.5:
		points = append(points, series.Point{Var: v, Side: 1})
	case in.Hi <= 0 && in.Hi > -0.5:
		points = append(points, series.Point{Var: v, Side: -1})
	}
	if in.Hi > 4 {
		points = append(points, series.Point{Var: v, Inf: true, Side: 1})
	}
	if in.Lo < -4 {
		points = append(points, series.Point{Var: v, Inf: true, Side: -1})
	}
	return points
}

// absorbed lists what e becomes without one of its operands, where that is close to e at some probe.
func absorbed(e *expr.Expr, values map[*expr.Expr][]probe.Number) (found []*expr.Expr) {
	simpler := append([]*expr.Expr{expr.Int(1)}, e.Args...)
	switch e.Op {
	case expr.Sub:
		simpler = append(simpler, expr.New(expr.Neg, e.Args[1]))
	case expr.Fma:
		simpler = append(simpler, expr.New(expr.Mul, e.Args[0], e.Args[1]))
	}
	for _, other := range simpler {
		for p, v := range values[e] {
			var near probe.Number
			if known, ok := values[other]; ok {
				near = known[p]
			} else {
				var args [3]probe.Number
				for i, a := range other.Args {
					args[i] = values[a][p]
				}
				near = probe.Node(other, args)
			}
			if probe.Distance(near, v) < 1e-3 {
				found = append(found, other)
				break
			}
		}
	}
	return found
}

type fitKey struct {
	f  *expr.Expr
	in interval.Interval
}

const (
	maxFits   = 5   // The functions that one search fits.
	maxFitted = 1e6 // The largest argument worth trying to fit up to.
)

// fitted approximates a site as a function of one of its parts, if that part's range is bounded.
func (s *Search) fitted(ctx context.Context, at site, part *expr.Expr, ranges *dag.Ranges) (all []*expr.Expr) {
	part = s.Graph.Reals.Of(part)
	in := ranges.Of(part)
	if math.Max(-in.Lo, in.Hi) > maxFitted || at.format.Wide() || at.id != dag.None && s.Graph.Total(at.id) < s.meter.Overhead() {
		return nil
	}
	f := expr.Rewrite(at.meaning, func(e *expr.Expr) *expr.Expr {
		if e == part {
			return expr.Variable(0)
		}
		return e
	})
	if len(part.Args) > 0 {
		f = expr.New(at.meaning.Op, expr.Variable(0))
	}
	key := fitKey{s.Graph.Reals.Of(f), in}
	if _, ok := s.fits[key]; !ok && len(s.fits) < maxFits {
		s.fits[key] = nil
		for _, found := range fit.Approximate(ctx, key.f, in.Lo, in.Hi, at.format) {
			s.fits[key] = append(s.fits[key], found.Expr)
		}
	}
	for _, e := range s.fits[key] {
		all = append(all, expr.Substitute(e, []*expr.Expr{part}))
	}
	return all
}
