package search

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/bounds"
	"github.com/chassis-fp/chassis/core/internal/dag"
	"github.com/chassis-fp/chassis/core/internal/egraph"
	"github.com/chassis-fp/chassis/core/internal/fit"
	"github.com/chassis-fp/chassis/core/internal/measure"
	"github.com/chassis-fp/chassis/core/internal/probe"
	"github.com/chassis-fp/chassis/core/internal/series"
	"github.com/chassis-fp/chassis/core/internal/transform"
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
	g, ranges := s.Graph, make([]bounds.Interval, len(w.facts))
	for i, leaf := range w.facts {
		ranges[i] = leaf.Range
	}
	values, within := w.estimates(), dag.NewRanges(ranges)
	for _, at := range slices.Backward(w.sites) {
		lowering := dag.Lowering{Graph: g, Format: at.format, Leaves: w.leaves, Fuse: true}
		size := len(expr.Postorder(at.meaning))
		each := func(action string, all []*expr.Expr) {
			for _, e := range all {
				if len(expr.Postorder(e)) < 2*size+64 {
					s.offer(w, at, lowering.Lower(e), action)
				}
			}
		}
		top := at == w.top()
		library := at.id != dag.None && transform.Library(g, at.id)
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
func centres(v int, in bounds.Interval) (points []series.Point) {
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
	in bounds.Interval
}

// maxFits bounds the functions that one search fits.
const maxFits = 5

// fitted approximates a site as a function of one of its parts, if that part's range is bounded.
func (s *Search) fitted(ctx context.Context, at site, part *expr.Expr, ranges *dag.Ranges) (all []*expr.Expr) {
	part = s.Graph.Reals.Of(part)
	in := ranges.Of(part)
	if math.Max(-in.Lo, in.Hi) > 1e6 || at.format.Wide() || at.id != dag.None && s.Graph.Total(at.id) < s.meter.Overhead() {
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

// lowerBody proposes the formula in the target's own operators. Where the target
// cannot run it as written, this is the only way in, and so tries harder.
func (s *Search) lowerBody(ctx context.Context) {
	g := s.Graph
	body := g.Reals.Of(s.Body)
	s.propose(proposal{id: g.Lower(body, s.Format, g.Vars()...), from: s.input, action: "select instructions"})
	s.propose(proposal{id: g.Lower(s.Spec, s.Format, g.Vars()...), from: s.input, action: "compute the specification"})
	_, n := s.pool.Span(measure.Everyday)
	median := slices.Sorted(slices.Values(s.pool.Truth[:n]))[n/2]
	s.propose(proposal{id: g.Number(median, s.Format), from: s.input, action: "take a constant"})
	if s.Input != dag.None {
		return
	}
	for _, standIn := range []func(*expr.Expr) *expr.Expr{s.kernelFor, func(e *expr.Expr) *expr.Expr { return s.fitFor(ctx, e) }} {
		lowering := dag.Lowering{Graph: g, Format: s.Format, Leaves: g.Vars(), Fuse: true, StandIn: standIn}
		s.propose(proposal{id: lowering.Lower(body), action: "write out what the target lacks", sealed: true})
	}
	if egraph.Accepts(body) && len(expr.Postorder(body)) <= 4*windowSize {
		w := &window{base: dag.None, sites: []site{{dag.None, body, s.Format}}, leaves: g.Vars(), probes: s.probesFor(nil)}
		w.probes.faulty = w.probes.n / 2
		for i, in := range s.Sampler.Ranges() {
			w.facts = append(w.facts, egraph.Leaf{Range: in, Values: probe.Column(w.probes.cols[i])})
		}
		s.rewrite(w, 2400)
		s.approximate(ctx, w, true, maxSeries)
	}
}

// kernelFor is the best kernel for a missing operator, or nil.
func (s *Search) kernelFor(e *expr.Expr) *expr.Expr {
	return transform.StandIn(s.Graph, e.Op, s.Format, s.ranges.Of(e.Args[0]))
}

// fitFor is the most accurate fit for a missing operator, or else its kernel.
func (s *Search) fitFor(ctx context.Context, e *expr.Expr) *expr.Expr {
	if len(e.Args) == 1 && e.Op >= expr.Cbrt {
		if in := s.ranges.Of(e.Args[0]); math.Max(-in.Lo, in.Hi) <= 1e6 {
			fits := fit.Approximate(ctx, expr.New(e.Op, expr.Variable(0)), in.Lo, in.Hi, s.Format)
			if len(fits) > 0 && fits[len(fits)-1].ErrorBits < 3 {
				return fits[len(fits)-1].Expr
			}
		}
	}
	return s.kernelFor(e)
}
