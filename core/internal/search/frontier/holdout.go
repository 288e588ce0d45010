// Package frontier measures the finalists of a search on points that it never
// saw, and picks those to report. Package policy decides which is recommended.
package frontier

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

// Holdout is the test points, and the programs that have been measured on them.
type Holdout struct {
	Meter   *measure.Meter
	Sampler *sample.Sampler
	Points  *measure.Set
	Entries []*Entry
	Input   *Entry // One of the Entries, or nil.

	Seed    uint64        // Of the hunts.
	reserve sample.Points // Ordinary points that no search has seen.
	studied []dag.ID      // The programs that have had a hunt of their own.
}

// Enter measures programs in place of any earlier ones. The input may be among them.
func (h *Holdout) Enter(ctx context.Context, ids []dag.ID, input dag.ID) error {
	costs, err := h.Meter.Costs(ctx, ids)
	if err != nil {
		return err
	}
	hiding, err := h.Meter.Hiding(ctx, ids)
	if err != nil {
		return err
	}
	h.Meter.SetInput(input)
	next := *h
	next.Entries, next.Input = nil, nil
	for i, id := range ids {
		blank := policy.Figures{Cost: costs[i], Uses: h.Meter.Uses(id), Worst: -1, Coarse: policy.Coarse(h.Meter.Format)}
		blank.Traits |= hiding[i]
		next.Entries = append(next.Entries, &Entry{ID: id, Figures: blank, Reported: blank})
	}
	if i := slices.Index(ids, input); i >= 0 {
		next.Input = next.Entries[i]
	}
	if err := next.measure(ctx, h.Points, 0); err != nil {
		return err
	}
	for _, e := range next.Entries {
		excused := slices.Clone(e.Bits)
		for _, p := range e.Signals {
			excused[p] = 0
		}
		h.average(&e.Figures, excused)
		h.average(&e.Reported, e.Bits)
	}
	*h = next
	return nil
}

// average fills in the figures that are means of the errors at the test points.
func (h *Holdout) average(figures *policy.Figures, bits []float64) {
	for _, b := range bits {
		figures.Tail += max(b-policy.FewRoundings, 0) / float64(len(bits))
	}
	for k := range figures.Error {
		if start, end := h.Points.Span(measure.Kind(k)); start < end {
			figures.Error[k] = mean(bits[start:end])
		} else {
			figures.Error[k] = figures.Error[measure.Uniform]
		}
	}
}

func mean(xs []float64) (sum float64) {
	for _, x := range xs {
		sum += x
	}
	return sum / float64(len(xs))
}

// IDs lists the entries' programs.
func (h *Holdout) IDs() []dag.ID {
	ids := make([]dag.ID, len(h.Entries))
	for i, e := range h.Entries {
		ids[i] = e.ID
	}
	return ids
}

// measure takes more test points, and extends the entries' errors to those from start on.
func (h *Holdout) measure(ctx context.Context, all *measure.Set, start int) error {
	points := all.Range(start, all.Len())
	results, err := h.Meter.Run(ctx, h.IDs(), points.Len(), points.Cols)
	if err != nil {
		return err
	}
	f, input := h.Meter.Format, slices.Index(h.Entries, h.Input)
	var inputLoss []measure.Loss
	if input >= 0 {
		inputLoss = make([]measure.Loss, len(results[input]))
		measure.Losses(f, results[input], points, nil, inputLoss)
	}
	for i, e := range h.Entries {
		var given []float64
		if input >= 0 && i != input {
			given = results[input]
		}
		e.Bits = slices.Grow(e.Bits, points.Len())
		for p := range points.Len() {
			e.measure(f, points, p, results[i], given)
		}
		// Without the input's losses none is Harm, so its count does not drown the other misses.
		each := make([]measure.Loss, len(results[i]))
		measure.Losses(f, results[i], points, nil, each)
		measure.StillBroken(f, inputLoss, each)
		e.scored.Append(each, points.Len())
		e.scored.Tally(all, f, nil)
		simple := all.SimpleFigures(&e.scored)
		e.Misses, e.Felt = simple.Misses, simple.Felt
		e.Reported.Breakdowns, e.Reported.Harmful = e.Breakdowns, e.Harmful
	}
	h.Points = all
	return nil
}

func (h *Holdout) choice() policy.Choice {
	return h.choiceBy(func(e *Entry) *policy.Figures { return &e.Figures })
}

func (h *Holdout) choiceBy(figures func(*Entry) *policy.Figures) policy.Choice {
	c := policy.Choice{Overhead: h.Meter.Overhead(), SIMD: h.Meter.Graph.Target.SIMD()}
	for _, e := range h.Entries {
		if c.Programs = append(c.Programs, figures(e)); e == h.Input {
			c.Input = figures(e)
		}
	}
	return c
}

// entry is the one with these figures, or nil.
func (h *Holdout) entry(figures *policy.Figures) *Entry {
	for _, e := range h.Entries {
		if &e.Figures == figures || &e.Reported == figures {
			return e
		}
	}
	return nil
}

// Burden is the score by which the simplest entry is picked.
func (h *Holdout) Burden(e *Entry) float64 {
	return h.choice().Simple().Burden(&e.Figures, h.Meter.Overhead())
}

// Preferred is the entry to recommend for each preference.
type Preferred [policy.Preferences]*Entry

// Recommend picks them.
func (h *Holdout) Recommend() (preferred Preferred) {
	for prefer := range policy.Preferences {
		preferred[prefer] = h.entry(h.choice().Recommend(prefer))
	}
	return preferred
}

// Frontier returns some entries that must be shown, with others that are worth it, cheapest first.
// Those are picked by their reported figures, so one that gives an infinity in place of an exception is among them.
func (h *Holdout) Frontier(shown ...*Entry) (frontier []*Entry) {
	leader, others := h.choiceBy(func(e *Entry) *policy.Figures { return &e.Reported }).Accurate()
	others = append(others, leader)
	// A detour is as accurate as its program and quicker only on some inputs, so no preference sees its worth.
	for _, e := range h.Entries {
		if e.Has(dag.Detour) && !e.Harmful && !slices.Contains(others, &e.Reported) {
			others = append(others, &e.Reported)
		}
	}
	for _, e := range shown {
		if !slices.ContainsFunc(frontier, func(other *Entry) bool { return other.ID == e.ID }) {
			frontier, others = append(frontier, e), slices.DeleteFunc(others, e.Reported.Dominates)
		}
	}
	for _, i := range Thin(others, h.Meter.Overhead(), policy.MaxPrograms-len(frontier)) {
		frontier = append(frontier, h.entry(others[i]))
	}
	slices.SortStableFunc(frontier, func(a, b *Entry) int { return cmp.Compare(a.Cost.Mean(), b.Cost.Mean()) })
	return frontier
}

// Repairable returns the entry that only harm keeps from being recommended, or nil.
func (h *Holdout) Repairable(prefer policy.Preference) *Entry {
	return h.entry(h.choice().Repairable(prefer))
}

// Taking out more than one in maxReleased points of a kind would bias its mean.
const maxReleased = 64

// Release returns the points where an entry does harm, unless they are many. A
// search may then see them, so they count in no mean of the entries that are entered next.
func (h *Holdout) Release(e *Entry) sample.Points {
	var picks [measure.Kinds][]int
	for p := range h.Points.Len() {
		kind := h.Points.Kind(p)
		if start, end := h.Points.Span(kind); slices.Contains(e.Harms, p) && len(e.Harms) < (end-start)/maxReleased {
			kind = measure.Hard
		} else if slices.Contains(e.Harms, p) && kind != measure.Hard {
			return sample.Points{}
		}
		picks[kind] = append(picks[kind], p)
	}
	harms := h.Points.Select(e.Harms)
	h.Points, h.reserve = h.Points.Subset(picks), sample.Points{}
	return harms
}

// Check names the first invariant that is broken.
func (h *Holdout) Check() error {
	if h.Input != nil && !slices.Contains(h.Entries, h.Input) {
		return fmt.Errorf("the input is not among the %d entries", len(h.Entries))
	}
	for _, e := range h.Entries {
		switch {
		case len(e.Bits) != h.Points.Len():
			return fmt.Errorf("entry %d has errors at %d of %d test points", e.ID, len(e.Bits), h.Points.Len())
		case e.Reported.Worst != slices.Max(e.Bits):
			return fmt.Errorf("entry %d claims a worst error of %g bits, but has %g", e.ID, e.Reported.Worst, slices.Max(e.Bits))
		}
	}
	return nil
}
