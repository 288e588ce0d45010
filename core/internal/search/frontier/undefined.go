package frontier

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/truth/hunt"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

const (
	undefinedTries = 384
	// A limit is sought at the first limitsSought points, and at those that a program hides,
	// until that has cost as much as limitPoints true values may.
	limitsSought, limitPoints = 16, 1024
)

// Undefined is ordinary points that :pre allows, at which the formula has no value.
type Undefined struct {
	holdout *Holdout
	points  int
	cols    [][]float64
	given   []float64 // By the input, if there is one.
	values  map[dag.ID][]float64
	limits  map[int]hunt.Limit
	budget  int64 // The sampler's work at which no more limits are sought.
}

// A Gap is one of them, and what a program gives there.
type Gap struct {
	At         []float64
	Got, Given float64 // By the program and the input. Given is NaN if there is no input.
	Limit      hunt.Limit
}

// Undefined looks for such points.
func (h *Holdout) Undefined(ctx context.Context) (*Undefined, error) {
	points, cols, err := hunt.Undefined(ctx, h.Sampler, h.Points.Range(h.Points.Span(measure.Uniform)), h.Seed, undefinedTries)
	u := &Undefined{holdout: h, points: points, cols: cols, values: map[dag.ID][]float64{}, limits: map[int]hunt.Limit{}}
	u.budget = h.Sampler.Work() + h.Sampler.Budget(limitPoints)
	if u.given = slices.Repeat([]float64{math.NaN()}, points); err == nil && h.Input != nil {
		u.given, err = u.run(ctx, h.Input.ID)
	}
	return u, err
}

func (u *Undefined) run(ctx context.Context, id dag.ID) ([]float64, error) {
	var err error
	if _, ok := u.values[id]; !ok {
		// The other entries come along, as a call costs more than these few points.
		ids := append(u.holdout.IDs(), id)
		err = u.holdout.Meter.Each(ctx, ids, u.points, u.cols, func(i int, values []float64) { u.values[ids[i]] = slices.Clone(values) })
	}
	return u.values[id], err
}

// gap is that at point p. It is not known if the budget for limits has run out.
func (u *Undefined) gap(ctx context.Context, p int, got []float64) (gap Gap, known bool, err error) {
	gap = Gap{At: sample.Points{Cols: u.cols}.Row(p), Got: got[p], Given: u.given[p]}
	if gap.Limit, known = u.limits[p]; !known && u.holdout.Sampler.Work() < u.budget {
		gap.Limit, err = hunt.LimitAt(ctx, u.holdout.Sampler, gap.At)
		u.limits[p], known = gap.Limit, true
	}
	return gap, known, err
}

// Gaps returns the most telling point at which the formula has a limit, and the plainest
// at which it has none and a program hides that. Either may be nil.
func (u *Undefined) Gaps(ctx context.Context, id dag.ID) (removable, hidden *Gap, err error) {
	got, err := u.run(ctx, id)
	// A gap inside the domain tells more than one at its edge, and any other limit more than 0.
	interest := func(g *Gap) float64 {
		if g.Limit.Value == 0 {
			return g.Limit.Sides
		}
		return g.Limit.Sides + 1.0/limitsSought
	}
	for p := 0; p < u.points && err == nil; p++ {
		if p >= limitsSought && (hidden != nil || !u.hides(p, got)) {
			continue
		}
		var gap Gap
		var known bool
		switch gap, known, err = u.gap(ctx, p, got); {
		case !known:
		case gap.Limit.Sides > 0 && (removable == nil || interest(&gap) > interest(removable)):
			removable = &gap
		case gap.Limit.Sides == 0 && hidden == nil && u.hides(p, got):
			hidden = &gap
		}
	}
	return removable, hidden, err
}

// hides reports whether a program gives a finite number at point p, where the input does not.
func (u *Undefined) hides(p int, got []float64) bool {
	return got[p]-got[p] == 0 && u.given[p]-u.given[p] != 0
}

// MarkLostLimits counts it as harm where the input gives the formula's limit, and an entry does not.
// That is for a formula that calls an operator such as sinc, whose meaning is 0/0 where it has a value.
func (u *Undefined) MarkLostLimits(ctx context.Context) error {
	f := u.holdout.Meter.Format
	// A limit is only estimated, so a quarter of the digits must do.
	near := func(x, y float64) bool { return x == x && f.ErrorBits(x, f.Round(y)) <= policy.LostBits(f)*3/4 }
	for _, e := range u.holdout.Entries {
		got, err := u.run(ctx, e.ID)
		for p := 0; p < u.points && err == nil && !e.Regresses; p++ {
			if given := u.given[p]; given-given == 0 && !near(got[p], given) {
				var gap Gap
				if gap, _, err = u.gap(ctx, p, got); gap.Limit.Sides > 0 && near(given, gap.Limit.Value) {
					e.Harmful, e.Regresses = true, true
				}
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Fenced makes a program give NaN beyond the ends of the formula's domain, where it gives a number.
// The two are the same at every valid point.
func (u *Undefined) Fenced(ctx context.Context, id dag.ID) (dag.ID, error) {
	got, err := u.run(ctx, id)
	if err != nil {
		return id, err
	}
	m, domain := u.holdout.Meter, u.holdout.Sampler.Ranges()
	fences := make([]transform.Fence, len(domain))
	for v, in := range domain {
		fences[v].Domain = in
		for p := range u.points {
			// At the very edge, a number may be the limit.
			if x, f := u.cols[v][p], m.Graph.Args[v].Format; u.hides(p, got) && f.Ulps(x, min(max(x, in.Lo), in.Hi)) > 1 {
				fences[v].Below, fences[v].Above = fences[v].Below || x < in.Lo, fences[v].Above || x > in.Hi
			}
		}
	}
	if fenced := transform.Fenced(m.Graph, id, fences); fenced != dag.None {
		return fenced, nil
	}
	return id, nil
}

// Like returns an entry for a program that gives what e does at every valid point.
func (h *Holdout) Like(ctx context.Context, e *Entry, id dag.ID) (*Entry, error) {
	m, fenced := h.Meter, *e
	fenced.ID = id
	costs, err := m.Costs(ctx, []dag.ID{fenced.ID})
	if err != nil {
		return nil, err
	}
	fenced.Cost, fenced.Uses = costs[0], m.Uses(fenced.ID)
	fenced.Reported.Cost, fenced.Reported.Uses = fenced.Cost, fenced.Uses
	fenced.Bits, fenced.Signals, fenced.Harms = slices.Clone(e.Bits), slices.Clone(e.Signals), slices.Clone(e.Harms)
	fenced.scored = measure.Scored{Loss: slices.Clone(e.scored.Loss), Each: slices.Clone(e.scored.Each)}
	return &fenced, nil
}
