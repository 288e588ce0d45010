package search

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/internal/expr"
)

// A part with more nodes than maxRestructured is left to the rules, and so is one whose new form
// has over seedGrowth times its nodes and seedNodes more.
const maxRestructured, seedGrowth, seedNodes = 48, 2, 16

// seed proposes what the onSeed sources make of a window that is wrong somewhere. The e-graph gets
// those forms too, since each is a long way from the formula, and often a short way from the best.
func (s selection) seed(ctx context.Context) {
	if s.w.probes.faulty == 0 || s.w.polish {
		return
	}
	a := s.approximation(s.w)
	for i, at := range slices.Backward(s.w.sites) {
		size := len(expr.Postorder(at.meaning))
		if size > maxRestructured {
			continue
		}
		eachSource(s.Search, func(src *source, run onSeed) {
			for _, e := range run(ctx, a, at) {
				if e != nil && len(expr.Postorder(e)) <= seedGrowth*size+seedNodes {
					s.egraph.Equate(s.sites[i].Class, e)
					s.offerAt(src, s.w, variant{at, a.lower(at, e)})
				}
			}
		})
	}
}

func stableForms(_ context.Context, a approximation, at site) []*expr.Expr {
	return a.series.Stabilize(at.meaning, a)
}

// scaledForms serve the parts that can bring a large value back into range.
func scaledForms(_ context.Context, a approximation, at site) []*expr.Expr {
	if op := at.meaning.Op; at != a.w.top() && op != expr.Div && op != expr.Sqrt && op != expr.Log && op != expr.Log1p && op != expr.Atan2 {
		return nil
	}
	return append(transform.Scale(&a.Graph.Reals, at.meaning), transform.Shift(&a.Graph.Reals, at.meaning))
}

// Error is the mean of a formula's estimated errors at the probes, in bits.
func (a approximation) Error(e *expr.Expr) (sum float64) {
	for _, v := range a.w.estimate(a.Graph.Reals.Of(e)) {
		sum += v.LostBits()
	}
	return sum / float64(a.w.probes.n)
}

// Nonnegative asks the ranges.
func (a approximation) Nonnegative(e *expr.Expr) bool {
	return a.within.Of(a.Graph.Reals.Of(e)).Lo >= 0
}

func (a approximation) lower(at site, e *expr.Expr) dag.ID {
	lowering := dag.Lowering{Graph: a.Graph, Format: at.format, Leaves: a.w.leaves, Fuse: true}
	if a.w.base == dag.None {
		lowering.StandIn = a.kernelFor
	}
	return lowering.Lower(a.Graph.Reals.Of(e))
}
