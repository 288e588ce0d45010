package frontier

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/dag"
	"github.com/chassis-fp/chassis/core/internal/hunt"
	"github.com/chassis-fp/chassis/core/internal/measure"
	"github.com/chassis-fp/chassis/core/internal/sample"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Entry is a program with its figures.
type Entry struct {
	ID dag.ID
	Place
	Worst      float64   // The most bits of error found,
	WorstInput []float64 // and where.
	Faults     float64   // The mean of what errors exceed a few roundings, over all test points.
	Harms      bool      // It gave NaN, an infinity or the wrong sign where the input was accurate.
	Bits       []float64 // The error at each point of the Trial.
}

// Trial measures programs on points that no search has seen.
type Trial struct {
	Meter   *measure.Meter
	Sampler *sample.Sampler
	Points  *measure.Set
	Entries []*Entry
	Input   *Entry // One of the Entries, or nil.
}

// Enter measures programs, of which input may be one.
func (t *Trial) Enter(ctx context.Context, ids []dag.ID, input dag.ID) error {
	costs, err := t.Meter.Costs(ctx, ids)
	if err != nil {
		return err
	}
	for i, id := range ids {
		t.Entries = append(t.Entries, &Entry{ID: id, Place: Place{Cost: costs[i], Uses: t.Meter.Graph.Uses(id)}, Worst: -1})
		if id == input && t.Input == nil {
			t.Input = t.Entries[i]
		}
	}
	bits, err := t.Check(ctx, t.Points.Points)
	if err != nil {
		return err
	}
	for i, e := range t.Entries {
		e.Bits = bits[i]
		for _, b := range e.Bits {
			e.Faults += max(b-fewRoundings, 0) / float64(len(e.Bits))
		}
		for k := range e.Error {
			if start, end := t.Points.Span(measure.Kind(k)); start < end {
				e.Error[k] = mean(e.Bits[start:end])
			} else {
				e.Error[k] = e.Error[measure.Uniform]
			}
		}
	}
	return nil
}

func mean(xs []float64) (sum float64) {
	for _, x := range xs {
		sum += x
	}
	return sum / float64(len(xs))
}

func (t *Trial) ids() []dag.ID {
	ids := make([]dag.ID, len(t.Entries))
	for i, e := range t.Entries {
		ids[i] = e.ID
	}
	return ids
}

// Check looks for worse errors and for harm at more points, and returns each entry's errors there.
func (t *Trial) Check(ctx context.Context, points sample.Points) ([][]float64, error) {
	results, err := t.Meter.Run(ctx, t.ids(), points.Len(), points.Cols)
	if err != nil {
		return nil, err
	}
	f, trusted := t.Meter.Format, make([]bool, points.Len())
	if i := slices.Index(t.Entries, t.Input); i >= 0 {
		for p, got := range results[i] {
			trusted[p] = measure.Accurate(f, f.ErrorBits(got, points.Truth[p])) && !measure.Wild(got, points.Truth[p])
		}
	}
	for i, e := range t.Entries {
		for p, got := range results[i] {
			bits := f.ErrorBits(got, points.Truth[p])
			e.Harms = e.Harms || trusted[p] && measure.Wild(got, points.Truth[p])
			if bits > e.Worst {
				e.Worst, e.WorstInput = bits, e.WorstInput[:0]
				for _, col := range points.Cols {
					e.WorstInput = append(e.WorstInput, col[p])
				}
			}
			results[i][p] = bits
		}
	}
	return results, nil
}

// Attack hunts for the worst case of each entry.
func (t *Trial) Attack(ctx context.Context, seed uint64) error {
	// An entry that has lost nearly every bit somewhere has no worse to show.
	var ids []dag.ID
	for _, e := range t.Entries {
		if e.Worst < float64(t.Meter.Format.Sig) || !e.Harms {
			ids = append(ids, e.ID)
		}
	}
	found, err := Hunt(ctx, t.Meter, t.Sampler, t.Points.Points, ids, seed, 512)
	if err == nil {
		_, err = t.Check(ctx, found)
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
		if op := m.Graph.Node(id).Op; op >= expr.Less && op <= expr.NotEqual && len(tests) < 48 {
			tests = append(tests, id)
		}
	}
	if len(tests) > 0 {
		perTest := int(math.Min(24, math.Max(4, float64(budget)/float64(2*len(tests)))))
		edges, err := hunt.Boundaries(ctx, s, from, m.Runner(ctx, tests), seed, perTest)
		if err != nil {
			return found, err
		}
		found = found.Append(edges)
	}
	return found, nil
}
