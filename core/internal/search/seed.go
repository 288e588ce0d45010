package search

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/core/internal/rewrite/egraph"
	"github.com/chassis-fp/chassis/core/internal/rewrite/extract"
	"github.com/chassis-fp/chassis/core/internal/rewrite/fit"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

const writtenOut = "write out what the target lacks"

// seed proposes the formula in the target's own operators. Where the target
// cannot run it as written, this is the only way in, and so tries harder.
func (s *Search) seed(ctx context.Context) {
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
	s.writeOut(body, s.kernelFor)
	s.writeOut(body, func(e *expr.Expr) *expr.Expr { return s.fitFor(ctx, e) })
	if !egraph.Accepts(body) || len(expr.Postorder(body)) > 4*windowSize {
		return
	}
	w := &window{base: dag.None, sites: []site{{dag.None, body, s.Format}}, leaves: g.Vars(), probes: s.probesFor(nil)}
	w.probes.faulty = w.probes.n / 2
	for i, in := range s.Sampler.Ranges() {
		w.facts = append(w.facts, egraph.Leaf{Range: in, Values: probe.Column(w.probes.cols[i])})
	}
	s.rewrite(w, 2400)
	s.rewriteIdeally(ctx, w)
	s.approximate(ctx, w, true, maxSeries)
}

func (s *Search) writeOut(e *expr.Expr, standIn func(*expr.Expr) *expr.Expr) {
	lowering := dag.Lowering{Graph: s.Graph, Format: s.Format, Leaves: s.Graph.Vars(), Fuse: true, StandIn: standIn}
	s.propose(proposal{id: lowering.Lower(e), action: writtenOut, sealed: true})
}

// rewriteIdeally takes from the e-graph of a window the forms that would be most
// accurate on a target with every operator, and writes those out.
func (s *Search) rewriteIdeally(ctx context.Context, w *window) {
	ideal := dag.New(ctx, dag.Ideal(s.Format), s.Graph.Args)
	if slices.Contains(ideal.Vars(), dag.None) {
		return
	}
	x, root := &s.extractor, s.egraph.Add(w.top().meaning)[0]
	x.Reset(extract.NewInstructions(ideal.Catalog), ideal, &s.egraph, ideal.Vars(), w.probes.n)
	for p := range w.probes.n + 1 {
		goal := extract.Goal{Allow: func(*target.Operator) bool { return true }, From: p, To: p + 1, Price: 0.02}
		if p == w.probes.n {
			goal.From, goal.To = 0, p
		}
		if x.Solve(goal); x.Best(root, s.Format) != dag.None {
			s.writeOut(ideal.Meaning(x.Best(root, s.Format)), s.kernelFor)
		}
	}
}

// kernelFor is the best kernel for a missing operator, or nil.
func (s *Search) kernelFor(e *expr.Expr) *expr.Expr {
	kernel, _ := transform.StandIn(s.Graph, e.Op, s.Format, s.ranges.Of(e.Args[0]))
	return kernel
}

// fitFor is the most accurate fit for a missing operator, or else its kernel.
func (s *Search) fitFor(ctx context.Context, e *expr.Expr) *expr.Expr {
	if len(e.Args) == 1 && e.Op >= expr.Cbrt {
		if in := s.ranges.Of(e.Args[0]); math.Max(-in.Lo, in.Hi) <= maxFitted {
			fits := fit.Approximate(ctx, expr.New(e.Op, expr.Variable(0)), in.Lo, in.Hi, s.Format)
			if len(fits) > 0 && fits[len(fits)-1].ErrorBits < 3 {
				return fits[len(fits)-1].Expr
			}
		}
	}
	return s.kernelFor(e)
}
