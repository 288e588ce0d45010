package search

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/recognize"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/internal/expr"
)

const (
	// The guesses for the formula, which few use up, and for each later window. As many for those would add a fifth to the time of a search.
	formulaGuesses, windowGuesses = 20_000, 2_000
	// A later window with more nodes is mostly a series or a fit.
	maxRecognized = 24
)

// recognizedInFormula needs no program, so it also serves a target that has a function only inside a compound operator.
func recognizedInFormula(ctx context.Context, s *Search) []dag.ID {
	lowering := dag.Lowering{Graph: s.Graph, Format: s.Format, Leaves: s.Graph.Vars(), Fuse: true, Calls: true}
	if s.Input == dag.None {
		lowering.StandIn = s.kernelFor
	}
	written := map[*expr.Expr]dag.ID{}
	parts := s.Graph.WrittenParts(s.Body)
	for _, e := range expr.Postorder(s.Body) {
		if e.Op == expr.Call && parts[e] != dag.None {
			written[s.Graph.Reals.Of(e)] = parts[e]
		}
	}
	return s.recognized(ctx, recognize.Formula{Real: s.Graph.Reals.Of(s.Body), Ranges: s.ranges, Guesses: formulaGuesses}, lowering, written)
}

// recognizedInWindow serves the forms that other sources have found.
func recognizedInWindow(ctx context.Context, s selection) (all []variant) {
	if s.w.base == dag.None || s.w.from == s.input || len(expr.Postorder(s.w.top().meaning)) > maxRecognized {
		return nil
	}
	top, programs := s.w.top(), map[*expr.Expr]dag.ID{}
	for _, at := range s.w.sites {
		programs[at.meaning] = at.id
	}
	lowering := dag.Lowering{Graph: s.Graph, Format: top.format, Leaves: s.w.leaves, Fuse: true, Calls: true}
	in := recognize.Formula{Real: top.meaning, Ranges: s.approximation(s.w).within, Guesses: windowGuesses}
	for _, id := range s.recognized(ctx, in, lowering, programs) {
		all = append(all, variant{top, id})
	}
	return all
}

// recognized lowers the forms of a formula that call the target's compound operators. A part that has a program keeps it.
func (s *Search) recognized(ctx context.Context, in recognize.Formula, lowering dag.Lowering, programs map[*expr.Expr]dag.ID) (ids []dag.ID) {
	lowering.Part = func(e *expr.Expr) (dag.ID, bool) {
		if id, ok := programs[e]; ok {
			return s.Graph.Convert(id, lowering.Format), true
		}
		return dag.None, false
	}
	in.Vars = len(lowering.Leaves)
	in.Agree = func(a, b *expr.Expr) bool { return s.agree(ctx, lowering.Lower(a), lowering.Lower(b)) }
	if s.recognizer == nil {
		s.recognizer = recognize.New(s.Graph, s.Format)
	}
	for _, form := range s.recognizer.Forms(in) {
		ids = append(ids, lowering.Lower(form))
	}
	return ids
}

// agree reports whether two programs share half of their digits at most everyday points.
func (s *Search) agree(ctx context.Context, ids ...dag.ID) bool {
	if slices.Contains(ids, dag.None) {
		return false
	}
	at := s.training.Range(s.training.Span(measure.Everyday))
	values, err := s.meter.Run(ctx, ids, at.Len(), at.Cols)
	if err != nil {
		return false
	}
	alike := 0
	for p, want := range values[1] {
		if math.Abs(values[0][p]-want) <= math.Ldexp(math.Abs(want), -s.Format.Sig/2) {
			alike++
		}
	}
	return 2*alike > at.Len()
}
