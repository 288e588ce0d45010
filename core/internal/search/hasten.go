package search

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/search/regimes"
	"github.com/chassis-fp/chassis/internal/target"
)

const (
	// A true value is tried as an arm if one in so many bit-uniform points has it.
	commonValue = 16
	// The selects of one round may be arms in the next.
	selectRounds = 2
	// A select must gain so many bits, or it would fit noise.
	leastSelectGain = 0.25
	// So many programs get detours for each trade, since a detour's gain is only estimated.
	detouredPerTrade = 3
)

// Hasten serves the users who would give much accuracy for speed. Their programs take
// little more than the call, so a mispredicted jump or a slow underflow can double that.
func (s *Search) Hasten(ctx context.Context) error {
	if len(s.candidates) == 0 {
		return nil
	}
	if err := s.takeDetours(ctx); err != nil {
		return err
	}
	// A select needs a target that can compute an arm where it is not taken.
	if t := s.Graph.Target; t.Conditionals == target.Scalar || t.Raises || s.Trace.IsOff(BranchPass) {
		return nil
	}
	if err := s.adoptJoined(ctx, s.commonValues(), s.input, "take a constant"); err != nil {
		return err
	}
	for _, mean := range policy.Means {
		if err := s.selectAmongQuick(ctx, mean); err != nil {
			return err
		}
	}
	return s.takeDetours(ctx)
}

// takeDetours avoids slow underflows in the programs that would then be the best for some trade.
func (s *Search) takeDetours(ctx context.Context) error {
	hoped := make([]*measure.Scored, len(s.candidates))
	for i, c := range s.candidates {
		hoped[i] = new(c.Scored)
		hoped[i].Cost[measure.Uniform] = max(c.Cost[measure.Uniform]-transform.DetourGain(s.Graph, c.ID, s.meter.Profile()), 0)
	}
	var fresh []*Candidate
	for _, o := range policy.Hasty(policy.Means[measure.Uniform]) {
		for _, i := range first(s.order(s.pool, hoped, o), detouredPerTrade) {
			c := s.candidates[i]
			for _, id := range transform.Detours(s.Graph, c.ID, s.meter.Profile()) {
				if id != dag.None && !s.seen[id] {
					s.seen[id], fresh = true, append(fresh, newCandidate(id, Origin{From: c, Action: "avoid slow underflows", verbatim: true}))
				}
			}
		}
	}
	return s.adopt(ctx, fresh)
}

// commonValues are the constants that many points have as their true value, such as 0, 1 and infinity.
func (s *Search) commonValues() (ids []dag.ID) {
	_, n := s.pool.Span(measure.Uniform)
	counts := map[float64]int{}
	for _, truth := range s.pool.Truth[:n] {
		counts[truth]++
	}
	maps.DeleteFunc(counts, func(_ float64, count int) bool { return count*commonValue < n })
	for _, value := range slices.Sorted(maps.Keys(counts)) {
		ids = append(ids, s.Graph.Number(value, s.Format))
	}
	return ids
}

// selectAmongQuick adopts the selects that are the best for some trade between time and one mean error.
func (s *Search) selectAmongQuick(ctx context.Context, mean policy.Objective) error {
	g, overhead := s.Graph, s.meter.Overhead()
	for range selectRounds {
		trades, slowest := s.openTrades(mean)
		arms := scoredOf(slices.DeleteFunc(slices.Clone(s.candidates), func(c *Candidate) bool {
			return trades == nil || mean.Time(c.Cost) > slowest || len(g.Jumps(c.ID)) > 0
		}))
		if len(arms) < 2 {
			return nil
		}
		var watched []dag.ID
		for _, t := range slices.Backward(trades) {
			watched = append(watched, arms[s.order(s.pool, arms, t.Objective)[0]].ID)
		}
		if s.input != nil {
			watched = append(watched, s.input.ID)
		}
		features, err := s.features(ctx, slices.Compact(watched), maxFeatures)
		if err != nil {
			return err
		}
		ids := regimes.Selects(regimes.Problem{
			Graph: g, Profile: s.meter.Profile(), Points: s.pool, Grids: s.Sampler.Grids(), Arms: arms, Features: features, Objective: mean,
		}, trades, overhead)
		if err := s.adoptJoined(ctx, ids, s.input, "select between quick programs"); err != nil || len(ids) == 0 {
			return err
		}
	}
	return nil
}

// openTrades lists the trades in which a select could beat the leader, and gives the time of the slowest such leader.
func (s *Search) openTrades(mean policy.Objective) (trades []regimes.Trade, slowest float64) {
	overhead := s.meter.Overhead()
	quickest := overhead + s.Graph.TestCost(s.Graph.Number(0, s.Format))
	for _, o := range policy.Hasty(mean) {
		leader := s.leader(o)
		if score := s.pool.Score(o, &leader.Scored, overhead) - leastSelectGain; score > o.TimeWeight*math.Log(quickest) {
			trades, slowest = append(trades, regimes.Trade{Objective: o, Score: score}), max(slowest, o.Time(leader.Cost))
		}
	}
	return trades, slowest
}
