package search

import (
	"context"
	"fmt"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
)

func (s *Search) text(id dag.ID) string {
	return fpcore.WriteBody(s.Graph.Args, s.Format, s.Graph.Target, s.Graph.Program(id))
}

func (s *Search) dumpVariant(src *source, id dag.ID) {
	if s.Trace.Dumps(src.name) {
		s.Trace.Printf("%s: %s", src.name, s.text(id))
	}
}

// Dump adds the candidates to the trace, the oldest first.
func (s *Search) Dump(pass string) {
	for _, c := range s.candidates {
		f := s.pool.Figures(&c.Scored)
		s.Trace.Printf("%s: cost %.2f, error %.2f, everyday %.2f, burden %.2f %.0f [%s] %s",
			pass, s.Graph.Target.CallCost+f.Cost.Mean(), f.Error[0], f.Error[1],
			s.scorer(s.pool, policy.Simple)(&c.Scored), s.pool.Misses(&c.Scored), c.Action, s.text(c.ID))
	}
}

// checkEGraph cannot wait for the end of the pass, as the next window reuses the graph.
func (s *Search) checkEGraph() {
	if s.Trace.Check {
		if err := s.egraph.Check(); err != nil {
			panic(err)
		}
	}
}

// Check names the first invariant that is broken. It holds between passes, and is slow.
func (s *Search) Check(ctx context.Context) error {
	switch {
	case len(s.proposals) > 0:
		return fmt.Errorf("%d proposals were never measured", len(s.proposals))
	case s.input != nil && s.candidates[0] != s.input:
		return fmt.Errorf("the input is not the first of %d candidates", len(s.candidates))
	case !slices.Equal(s.training.Truth, s.pool.Subset(s.picks).Truth):
		return fmt.Errorf("the %d training points are not those picked from the pool", s.training.Len())
	}
	again := make([]*Candidate, len(s.candidates))
	for i, c := range s.candidates {
		switch {
		case s.Graph.Format(c.ID) != s.Format:
			return fmt.Errorf("candidate %s has the format %v, not %v", s.text(c.ID), s.Graph.Format(c.ID), s.Format)
		case c.From != nil && !slices.Contains(s.candidates[:i], c.From):
			return fmt.Errorf("candidate %s comes from no earlier one", s.text(c.ID))
		}
		again[i] = newCandidate(c.ID, c.Origin)
	}
	if err := s.score(ctx, again, s.pool); err != nil {
		return err
	}
	for i, c := range s.candidates {
		if !slices.Equal(c.Loss, again[i].Loss) || s.errorOf(policy.Best, c) != s.errorOf(policy.Best, again[i]) {
			return fmt.Errorf("candidate %s does not have the losses that it gets on the pool", s.text(c.ID))
		}
	}
	return nil
}
