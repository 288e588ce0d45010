package frontier

import (
	"context"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/truth/hunt"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

// Attack hunts for the worst case of each entry. What it finds joins the trial's points.
func (t *Trial) Attack(ctx context.Context, seed uint64) error {
	// An entry that has lost nearly every bit somewhere has no worse to show, unless it
	// could be recommended. The input is attacked for the sake of its boundaries.
	var ids []dag.ID
	least := t.leader(t.safe).Score()
	for _, e := range t.Entries {
		if e == t.Input || e.Worst < float64(t.Meter.Format.Sig) || e.Score() < least+1 {
			ids = append(ids, e.ID)
		}
	}
	found, err := Hunt(ctx, t.Meter, t.Sampler, t.Points.Points, ids, seed, 512)
	if err == nil {
		err = t.check(ctx, found)
	}
	if err == nil {
		t.Points.Points = t.Points.Append(found)
	}
	return err
}

// Hunt returns points on both sides of the programs' branches, and up to budget
// more from a local search for their worst errors.
func Hunt(ctx context.Context, m *measure.Meter, s *sample.Sampler, from sample.Points, ids []dag.ID, seed uint64, budget int) (sample.Points, error) {
	if len(ids) == 0 || len(m.Graph.Args) == 0 {
		return from.Select(nil), nil
	}
	found, err := hunt.Climb(ctx, s, from, m.Runner(ctx, ids), seed, budget)
	if err != nil {
		return found, err
	}
	var tests []dag.ID
	for _, id := range m.Graph.Postorder(ids...) {
		if m.Graph.Node(id).Op.Compares() && len(tests) < 48 {
			tests = append(tests, id)
		}
	}
	if len(tests) > 0 {
		perTest := min(24, max(4, budget/(2*len(tests))))
		edges, err := hunt.Boundaries(ctx, s, from, m.Runner(ctx, tests), seed, perTest)
		if err != nil {
			return found, err
		}
		found = found.Append(edges)
	}
	return found, nil
}
