// Package counter finds counterexamples: the inputs at which some programs fail.
// Package hunt knows where formulas fail, and this one adds what programs show of themselves.
package counter

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/truth/hunt"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/ieee"
)

const (
	// Of the ordinary points, each program gives its worst few, and enough of those
	// where it does harm, or fails as the input does, for a branch to learn their kind.
	worstKept, harmsKept, failuresKept = 2, 24, 24
	// A program that is no suspect is tried at one in glanceShare of them.
	glanceShare = 4
	// Up to maxTests thresholds, and as many tests, share half of a budget, within these limits each.
	maxTests, leastPerTest, mostPerTest = 48, 4, 24
)

// Search is where to look.
type Search struct {
	Meter    *measure.Meter
	Sampler  *sample.Sampler
	From     sample.Points // Points that are known, to start from.
	Ordinary sample.Points // Points to try.
	Input    dag.ID        // May be dag.None.
	Seed     uint64
	Rough    bool // Whether an edge need be found only to half of the digits, which shows a hole for much less.
}

// Find returns the ordinary points at which some programs are worst, points on both sides
// of their branches, and up to budget more from a local search for their worst errors.
// For the suspects among them, it also solves for the edges of their holes.
func (s Search) Find(ctx context.Context, ids, suspects []dag.ID, budget int) (sample.Points, error) {
	if len(ids) == 0 || len(s.Meter.Graph.Args) == 0 {
		return s.From.Select(nil), nil
	}
	found, err := s.Failures(ctx, suspects)
	if err != nil {
		return found, err
	}
	glance := s
	glance.Ordinary = s.Ordinary.Thinned(s.Ordinary.Len() / glanceShare)
	others, err := glance.Failures(ctx, slices.DeleteFunc(slices.Clone(ids), func(id dag.ID) bool { return slices.Contains(suspects, id) }))
	if found = found.Append(others); err != nil {
		return found, err
	}
	edges, err := s.edges(ctx, ids, suspects, budget)
	if err != nil {
		return found, err
	}
	peaks, err := hunt.Climb(ctx, s.Sampler, s.From.Append(found).Append(edges), s.Meter.Runner(ctx, ids), s.Seed, budget)
	solved := edges.Append(peaks)
	if err == nil {
		err = hunt.Solved(ctx, s.Sampler, solved)
	}
	return found.Append(solved), err
}

// edges returns points on both sides of each branch, and at the edges of the suspects' holes.
func (s Search) edges(ctx context.Context, ids, suspects []dag.ID, budget int) (sample.Points, error) {
	g := s.Meter.Graph
	thresholds, tests := branches(g, slices.Concat(suspects, ids))
	tests = slices.Concat(holes(g, dag.NewRanges(s.Sampler.Ranges()), s.Input, suspects), tests)
	thresholds, tests = thresholds[:min(len(thresholds), maxTests)], tests[:min(len(tests), maxTests)]
	perTest := min(mostPerTest, max(leastPerTest, budget/(2*max(len(thresholds)+len(tests), 1))))
	found, err := hunt.Beside(ctx, s.Sampler, s.From, thresholds, s.Seed, perTest)
	if err != nil || len(tests) == 0 {
		return found, err
	}
	apart := uint64(1)
	if s.Rough {
		apart <<= s.Meter.Format.Sig / 2
	}
	bisected, err := hunt.Boundaries(ctx, s.Sampler, s.From, s.Meter.Runner(ctx, tests), s.Seed, perTest, apart)
	return found.Append(bisected), err
}

// Failures picks the ordinary points at which some programs are worst.
func (s Search) Failures(ctx context.Context, ids []dag.ID) (sample.Points, error) {
	f, at := s.Meter.Format, s.Ordinary
	if s.Input != dag.None && len(ids) > 0 {
		ids, at = slices.Insert(slices.Clone(ids), 0, s.Input), at.Append(negativeZeros(at))
	}
	var picks []int
	var input []measure.Loss
	fails := make([]bool, at.Len()) // At a -0, in some result of the input.
	err := s.Meter.Each(ctx, ids, at.Len(), at.Cols, func(i int, values []float64) {
		if i == 0 && s.Input != dag.None {
			input = make([]measure.Loss, len(values))
			measure.Losses(f, values, at, nil, input)
			for p := s.Ordinary.Len(); p < at.Len(); p++ {
				for k := p; k < len(values); k += at.Len() {
					fails[p] = fails[p] || measure.Fails(f, values[k], at.Want(k))
				}
			}
			return
		}
		losses := make([]measure.Loss, at.Len())
		measure.Losses(f, values, at, input, losses)
		// An input may mean to tell the zeros apart, as atan2 does. So only harm counts at the other one.
		for p := s.Ordinary.Len(); p < len(losses); p++ {
			if losses[p] != measure.Harm || fails[p] {
				losses[p] = 0
			}
		}
		picks = append(picks, worst(f, losses)...)
	})
	slices.Sort(picks)
	return at.Select(slices.Compact(picks)), err
}

// negativeZeros copies the points that have a zero, with one such argument made -0.
func negativeZeros(of sample.Points) sample.Points {
	var picks, args []int
	for p := range of.Len() {
		for k := range of.Cols {
			if v := (p + k) % len(of.Cols); of.Cols[v][p] == 0 {
				picks, args = append(picks, p), append(args, v)
				break
			}
		}
	}
	points := of.Select(picks)
	for p, v := range args {
		points.Cols[v][p] = math.Copysign(0, -1)
	}
	return points
}

// Unserved picks some of the ordinary points at which all the programs fail.
func (s Search) Unserved(ctx context.Context, ids []dag.ID) (sample.Points, error) {
	f, at := s.Meter.Format, s.Ordinary
	var failing []int
	for _, id := range ids {
		values, err := s.Meter.Run(ctx, []dag.ID{id}, at.Len(), at.Cols)
		if err != nil {
			return sample.Points{}, err
		}
		failing = failing[:0]
		for p, got := range values[0] {
			if measure.Fails(f, got, at.Truth[p]) {
				failing = append(failing, p)
			}
		}
		at = at.Select(failing)
	}
	return at.Thinned(failuresKept), nil
}

// worst picks the few highest losses, and some from all over those of harm and of failure.
func worst(f ieee.Format, losses []measure.Loss) (picks []int) {
	var harms, failures []int
	for p, loss := range losses {
		if loss == measure.Harm {
			harms = append(harms, p)
			continue
		}
		if float64(loss) > policy.AccurateBits(f)*measure.Bit {
			failures = append(failures, p)
		}
		if loss > 0 && (len(picks) < worstKept || loss > losses[picks[worstKept-1]]) {
			picks = append(picks[:min(len(picks), worstKept-1)], p)
			slices.SortStableFunc(picks, func(a, b int) int { return cmp.Compare(losses[b], losses[a]) })
		}
	}
	return slices.Concat(picks, sample.Spread(harms, harmsKept), sample.Spread(failures, failuresKept))
}
