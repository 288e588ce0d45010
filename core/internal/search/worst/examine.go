package worst

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/truth/exhaust"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Peak is a program's largest error on a Set.
type Peak struct {
	Share float64 // Of the budget.
	Point int
	Mean  float64 // In ulps, whatever the budget.
}

// Peaks measures some programs.
func (s Set) Peaks(ctx context.Context, m *measure.Meter, ids []dag.ID, budget ieee.Distance) ([]Peak, error) {
	peaks := make([]Peak, len(ids))
	return peaks, m.Each(ctx, ids, s.Len(), s.Cols, func(i int, values []float64) { peaks[i] = s.Peak(m.Format, values, budget) })
}

// Peak is that of some results.
func (s Set) Peak(f ieee.Format, values []float64, budget ieee.Distance) (peak Peak) {
	for p, got := range values {
		d := s.Distance(f, got, p)
		if share := d.Share(budget); share > peak.Share {
			peak.Share, peak.Point = share, p
		}
		peak.Mean += d.Ulps
	}
	peak.Mean /= float64(max(len(values), 1))
	return peak
}

const (
	// An examination tries so many fresh points at random, and then in each round so many around its worst few.
	freshPoints, rounds, roundPoints, peaksKept = 12 << 10, 3, 4 << 10, 64
	// Roundings that fall together are rare, so the largest error lies beyond the largest found. It is taken to lie this share
	// of the way farther that the peaks which are kept spread. That is an estimate, and no bound.
	beyond = 0.75
)

// An Examiner hunts for the largest errors of programs.
type Examiner struct {
	Meter   *measure.Meter
	Sampler *sample.Sampler
	Known   Set // Points to start from. Those at which a program fails join them.
	Seed    uint64
	Target  exhaust.Target // On which to run every input, where they are few enough. It may be nil.
	Hurried bool           // Whether to try the Known points alone.

	// Certify, if set, proves a bound. A program then fits only by that.
	Certify func(context.Context, dag.ID, ieee.Distance) (Certificate, error)

	fresh    *Set
	verdicts map[question]Verdict
}

// Exhausts reports whether Verify is to run every input.
func (e *Examiner) Exhausts() bool { return e.Target != nil && exhaust.Applies(e.Sampler) }

// A Finding is what an examination found.
type Finding struct {
	Worst  ieee.Distance // The largest in each measure.
	Share  float64       // The largest of the budget.
	Likely float64       // An estimate of that over all inputs.
	At     Set           // The point of that Share, and then others such as that of the most ulps.
	Points int64         // How many were tried.
}

type ranked struct {
	share float64
	row   []float64
}

// Examine stops once a program is over the budget.
func (e *Examiner) Examine(ctx context.Context, id dag.ID, budget ieee.Distance) (found Finding, err error) {
	var top []ranked
	var at [2]Set
	count := counter(e.Sampler.Grids())
	try := func(s Set) error {
		found.Points += count(s)
		return e.Meter.Each(ctx, []dag.ID{id}, s.Len(), s.Cols, func(_ int, values []float64) {
			for p, got := range values {
				d := s.Distance(e.Meter.Format, got, p)
				share := d.Share(budget)
				if share > found.Share || at[0].Len() == 0 {
					found.Share, at[0] = share, s.Pick([]int{p})
				}
				if d.Ulps > found.Worst.Ulps {
					at[1] = s.Pick([]int{p})
				}
				if found.Worst = found.Worst.Max(d); len(top) < peaksKept || share > top[peaksKept-1].share {
					top = insert(top, ranked{share, s.Row(p)})
				}
			}
		})
	}
	random := rand.New(rand.NewPCG(e.Seed, 2))
	err = try(e.Known)
	for round := 0; round <= rounds && err == nil && found.Share <= 1 && len(e.Known.Cols) > 0 && !e.Hurried; round++ {
		var s Set
		if round == 0 {
			s, err = e.freshPoints(ctx)
		} else {
			s, err = e.around(ctx, top, random)
		}
		if err == nil {
			err = try(s)
		}
	}
	if found.At, found.Likely = at[0].With(at[1]), found.Share; found.Share > 1 {
		e.Known = e.Known.With(at[0])
	} else if len(top) > 0 {
		found.Likely += beyond * min(found.Share-top[len(top)-1].share, top[0].share-top[len(top)/2].share+found.Share/16)
	}
	return found, err
}

// counter makes a function that counts the points of one Set after another. If all
// arguments are whole, it leaves out those that it has seen, as draws then often repeat.
func counter(grids []sample.Grid) func(Set) int64 {
	if len(grids) == 0 || slices.ContainsFunc(grids, func(g sample.Grid) bool { return !g.Whole }) {
		return func(s Set) int64 { return int64(s.Len()) }
	}
	seen := map[string]bool{}
	return func(s Set) int64 {
		before := len(seen)
		for p := range s.Len() {
			seen[fmt.Sprint(s.Row(p))] = true
		}
		return int64(len(seen) - before)
	}
}

func insert(top []ranked, next ranked) []ranked {
	at, tied := slices.BinarySearchFunc(top, next, func(a, b ranked) int { return cmp.Compare(b.share, a.share) })
	if tied && slices.Equal(top[at].row, next.row) {
		return top
	}
	return slices.Insert(top[:min(len(top), peaksKept-1)], at, next)
}

// freshPoints are the same for each program.
func (e *Examiner) freshPoints(ctx context.Context) (Set, error) {
	if e.fresh == nil {
		s, err := Draw(ctx, e.Sampler, rand.New(rand.NewPCG(e.Seed, 1)), freshPoints)
		if err != nil {
			return s, err
		}
		e.fresh = &s
	}
	return *e.fresh, nil
}

// around moves the worst points, by anything from a few ulps to an eighth of their size.
func (e *Examiner) around(ctx context.Context, top []ranked, random *rand.Rand) (Set, error) {
	args, ranges := e.Sampler.Problem().Args, e.Sampler.Ranges()
	cols := make([][]float64, len(args))
	for range roundPoints {
		for v, x := range top[random.IntN(1+random.IntN(len(top)))].row {
			// Roundings differ at any distance, so the middle distances, which stay on a peak, are the most useful.
			bits := 3 + random.Float64()*float64(min(args[v].Format.Sig-4, 8<<random.IntN(4)))
			moved := x * (1 + (2*random.Float64()-1)*math.Exp2(-bits))
			if !ranges[v].Contains(moved) {
				moved = min(max(2*x-moved, ranges[v].Lo), ranges[v].Hi)
			}
			cols[v] = append(cols[v], moved)
		}
	}
	return At(ctx, e.Sampler, cols)
}
