package frontier

import (
	"context"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/truth/hunt"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

const (
	// huntPoints is the budget of the local search for the figures that are reported.
	huntPoints = 512
	// An entry within contention of the leader's score could still be recommended.
	contention = 1
	// The boundaries of up to maxTests comparisons share half of a budget, within these limits each.
	maxTests, leastPerTest, mostPerTest = 48, 4, 24
)

// Hunt looks for the worst case of each entry. What it finds joins the test points.
func (h *Holdout) Hunt(ctx context.Context, seed uint64) error {
	// An entry that has lost nearly every bit somewhere has no worse to show, unless it
	// could be recommended. The input is hunted for the sake of its boundaries.
	var ids []dag.ID
	least := h.choice().Leader().Score()
	for _, e := range h.Entries {
		if e == h.Input || e.Worst < float64(h.Meter.Format.Sig) || e.Score() < least+contention {
			ids = append(ids, e.ID)
		}
	}
	found, err := HardPoints(ctx, h.Meter, h.Sampler, h.Points.Points, ids, seed, huntPoints)
	if err == nil {
		err = h.measure(ctx, found)
	}
	if err == nil {
		h.Points.Points = h.Points.Append(found)
	}
	return err
}

// HardPoints returns points on both sides of the programs' branches, and up to
// budget more from a local search for their worst errors.
func HardPoints(ctx context.Context, m *measure.Meter, s *sample.Sampler, from sample.Points, ids []dag.ID, seed uint64, budget int) (sample.Points, error) {
	if len(ids) == 0 || len(m.Graph.Args) == 0 {
		return from.Select(nil), nil
	}
	found, err := hunt.Climb(ctx, s, from, m.Runner(ctx, ids), seed, budget)
	if err != nil {
		return found, err
	}
	var tests []dag.ID
	for _, id := range m.Graph.Postorder(ids...) {
		if m.Graph.Node(id).Op.Compares() && len(tests) < maxTests {
			tests = append(tests, id)
		}
	}
	if len(tests) > 0 {
		perTest := min(mostPerTest, max(leastPerTest, budget/(2*len(tests))))
		edges, err := hunt.Boundaries(ctx, s, from, m.Runner(ctx, tests), seed, perTest)
		if err != nil {
			return found, err
		}
		found = found.Append(edges)
	}
	return found, nil
}
