package search

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/core/internal/rewrite/egraph"
	"github.com/chassis-fp/chassis/core/internal/rewrite/fit"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/internal/expr"
)

const (
	// Where the target cannot run the formula, all of it is one window, up to this size,
	maxWholeFormula = 4 * windowSize
	// with an e-graph of so many nodes, since there is no second round without a program.
	wholeFormulaNodes = 2400
	// A fit may stand in for a missing operator if it loses fewer bits than this.
	standInBits = 3
)

// Start finds the first candidates. There are none if the target cannot express the formula.
func (s *Search) Start(ctx context.Context) error {
	if s.Input != dag.None {
		if err := s.adoptInput(ctx); err != nil {
			return err
		}
		if err := s.addCounterexamples(ctx); err != nil {
			return err
		}
	}
	eachSource(s, func(src *source, run onFormula) {
		for _, id := range run(ctx, s) {
			s.offer(src, proposal{id: id, Origin: src.origin(s.input)})
		}
	})
	if w := s.wholeFormula(); w != nil {
		s.rewrite(ctx, w, wholeFormulaNodes)
		s.approximate(ctx, w, true, maxSeries)
	}
	return s.admit(ctx)
}

func (s *Search) adoptInput(ctx context.Context) error {
	s.input = newCandidate(s.Input, Origin{})
	s.meter.SetInput(s.Input)
	if err := s.meter.WatchOutside(ctx, s.Sampler, s.pool.Plainest(), s.Input, s.Seed); err != nil {
		return err
	}
	fresh, exact := []*Candidate{s.input}, s.Graph.ExactComparisons(s.Input)
	if s.inexactComparison = exact != s.Input; s.inexactComparison {
		fresh = append(fresh, newCandidate(exact, Origin{From: s.input, Action: "compare with the exact constant"}))
	}
	s.seen[s.Input], s.seen[exact] = true, true
	return s.adopt(ctx, fresh)
}

// wholeFormula is a window on a formula that has no program yet, or one that hides a special function in its fallback. Otherwise it is nil.
func (s *Search) wholeFormula() *window {
	body := s.Graph.Reals.Of(s.Body)
	hidden := slices.ContainsFunc(expr.Postorder(body), func(e *expr.Expr) bool { return e.Op.SpecialFunction() && !s.Graph.Has(e.Op, s.Format) })
	if s.Input != dag.None && !hidden || !egraph.Accepts(body) || len(expr.Postorder(body)) > maxWholeFormula {
		return nil
	}
	w := &window{base: dag.None, sites: []site{{dag.None, body, s.Format}}, leaves: s.Graph.Vars(), probes: s.probesFor(nil)}
	w.probes.faulty = w.probes.n / 2
	for i, in := range s.Sampler.Ranges() {
		w.facts = append(w.facts, egraph.Leaf{Range: in, Values: probe.Column(w.probes.cols[i])})
	}
	return w
}

// specification lowers the formula. One in a coarse format is mostly best computed in a wider one, and rounded once.
func specification(_ context.Context, s *Search) []dag.ID {
	g := s.Graph
	ids := []dag.ID{g.Lower(s.Spec, s.Format, g.Vars()...)}
	for _, f := range g.Formats {
		if policy.Coarse(s.Format) && f != s.Format && f.Contains(s.Format) && !f.Wide() {
			if id := g.Lower(s.Spec, f, g.Vars()...); id != dag.None {
				ids = append(ids, g.Convert(id, s.Format))
			}
		}
	}
	return ids
}

// constants are the median of the true values. Where an overflow raises an exception, they are
// also the infinities among them: a branch to one of those is the plain way to avoid it.
func constants(_ context.Context, s *Search) []dag.ID {
	_, n := s.pool.Span(measure.Everyday)
	truths := slices.Sorted(slices.Values(s.pool.Truth[:n]))
	ids := []dag.ID{s.Graph.Number(truths[n/2], s.Format)}
	for _, end := range []float64{truths[0], truths[n-1]} {
		if s.Graph.Target.Raises && math.IsInf(end, 0) {
			ids = append(ids, s.Graph.Number(end, s.Format))
		}
	}
	return ids
}

// standIns writes the operators that the target lacks as kernels, and as fits.
func standIns(ctx context.Context, s *Search) []dag.ID {
	if s.Input != dag.None {
		return nil
	}
	body := s.Graph.Reals.Of(s.Body)
	return []dag.ID{s.writeOut(body, s.kernelFor), s.writeOut(body, func(e *expr.Expr) *expr.Expr { return s.fitFor(ctx, e) })}
}

func (s *Search) writeOut(e *expr.Expr, standIn func(*expr.Expr) *expr.Expr) dag.ID {
	lowering := dag.Lowering{Graph: s.Graph, Format: s.Format, Leaves: s.Graph.Vars(), Fuse: true, StandIn: standIn}
	return lowering.Lower(e)
}

// kernelFor is the best kernel for a missing operator, or nil.
func (s *Search) kernelFor(e *expr.Expr) *expr.Expr {
	kernel, _ := transform.StandIn(s.Graph, e.Op, s.Format, s.ranges.Of(e.Args[0]))
	return kernel
}

// fitFor is the most accurate fit for a missing operator, or else its kernel.
func (s *Search) fitFor(ctx context.Context, e *expr.Expr) *expr.Expr {
	if len(e.Args) == 1 && e.Op.Library() {
		if in := s.ranges.Of(e.Args[0]); math.Max(-in.Lo, in.Hi) <= maxFitted {
			fits := fit.Approximate(ctx, expr.New(e.Op, expr.Variable(0)), in.Lo, in.Hi, s.Format)
			if len(fits) > 0 && fits[len(fits)-1].ErrorBits < standInBits {
				return fits[len(fits)-1].Expr
			}
		}
	}
	return s.kernelFor(e)
}
