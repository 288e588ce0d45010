package frontier

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

// Entry is a program with its figures.
type Entry struct {
	ID dag.ID
	Place
	Worst      float64   // The most bits of error found,
	WorstInput []float64 // and where.
	Faults     float64   // The mean of what errors exceed a few roundings, over all test points.
	Harms      []int     // Points where it gave NaN, an infinity or the wrong sign, and the input was accurate.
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

// Enter measures programs in place of any earlier ones. The input may be among them.
func (t *Trial) Enter(ctx context.Context, ids []dag.ID, input dag.ID) error {
	costs, err := t.Meter.Costs(ctx, ids)
	if err != nil {
		return err
	}
	t.Meter.Heed(input)
	next := Trial{Meter: t.Meter, Sampler: t.Sampler, Points: t.Points}
	for i, id := range ids {
		next.Entries = append(next.Entries, &Entry{ID: id, Place: Place{Cost: costs[i], Uses: t.Meter.Uses(id)}, Worst: -1})
	}
	if i := slices.Index(ids, input); i >= 0 {
		next.Input = next.Entries[i]
	}
	if err := next.check(ctx, t.Points.Points); err != nil {
		return err
	}
	for _, e := range next.Entries {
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
	*t = next
	return nil
}

func mean(xs []float64) (sum float64) {
	for _, x := range xs {
		sum += x
	}
	return sum / float64(len(xs))
}

// IDs lists the entries' programs.
func (t *Trial) IDs() []dag.ID {
	ids := make([]dag.ID, len(t.Entries))
	for i, e := range t.Entries {
		ids[i] = e.ID
	}
	return ids
}

// check measures the entries at the next points of the trial.
func (t *Trial) check(ctx context.Context, points sample.Points) error {
	results, err := t.Meter.Run(ctx, t.IDs(), points.Len(), points.Cols)
	if err != nil {
		return err
	}
	f, input := t.Meter.Format, slices.Index(t.Entries, t.Input)
	for i, e := range t.Entries {
		e.Bits = slices.Grow(e.Bits, points.Len())
		for p, got := range results[i] {
			want := points.Truth[p]
			if input >= 0 && measure.Wild(got, want) {
				if given := results[input][p]; measure.Accurate(f, f.ErrorBits(given, want)) && !measure.Wild(given, want) {
					e.Harms = append(e.Harms, len(e.Bits))
				}
			}
			bits := f.ErrorBits(got, want)
			if e.Bits = append(e.Bits, bits); bits > e.Worst {
				e.Worst, e.WorstInput = bits, points.Row(p)
			}
		}
	}
	return nil
}

// leader is the entry with the least score, of those that pass a test.
func (t *Trial) leader(passes func(*Entry) bool) (leader *Entry) {
	for _, e := range t.Entries {
		if passes(e) && (leader == nil || e.Score() < leader.Score()) {
			leader = e
		}
	}
	return leader
}

// Blocked returns the most accurate entry, if harm is all that keeps so much better
// a program from being recommended. Otherwise it returns nil.
func (t *Trial) Blocked() *Entry {
	e := t.leader(func(e *Entry) bool { return !e.Has(Unfit) || t.safe(e) })
	if len(e.Harms) == 0 || e.Score() > t.leader(t.safe).Score()-4*tolerance {
		return nil
	}
	return e
}

// Disclose returns the points where an entry does harm. A search may then see
// them, so they count in no mean of the entries that are entered next.
func (t *Trial) Disclose(e *Entry) sample.Points {
	var picks [measure.Kinds][]int
	for p := range t.Points.Len() {
		kind := t.Points.Kind(p)
		if start, end := t.Points.Span(kind); slices.Contains(e.Harms, p) && len(e.Harms) < (end-start)/64 {
			kind = measure.Hard
		} else if slices.Contains(e.Harms, p) && kind != measure.Hard {
			return sample.Points{} // So many would bias the means.
		}
		picks[kind] = append(picks[kind], p)
	}
	harms := t.Points.Select(e.Harms)
	t.Points = t.Points.Subset(picks)
	return harms
}
