package search

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/search/counter"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

const (
	// Few programs that three hunts leave failing are cured by a fourth.
	refinements, mendAttempts = 3, 3
	// The budget of a hunt, and the most failures to add from a fresh sample.
	huntPoints, freshFailures = 256, 96
	// No branch is bought for less than curableGain bits of score, which is one loss of about 16 bits.
	curableGain = 0.08
	// Where a program is worse than the input on one mean, that mean must outweigh length
	// and time. Its weight is multiplied by firstEmphasis, and by more at each attempt.
	firstEmphasis, emphasisStep = 4, 12
)

// Refine hunts for counterexamples to the programs that could be recommended, adds
// them to the pool, and branches again, until the hunt finds nothing more.
func (s *Search) Refine(ctx context.Context) error {
	var hunted []*Candidate
	recalled, _ := s.pool.Span(measure.Hard)
	for attempt := range uint64(refinements) {
		aims := s.recommendingAims()
		var leaders []*Candidate
		for _, o := range aims {
			leaders = append(leaders, s.leader(o))
		}
		// A leader that has outlasted one hunt and the branching after it is as good as can be had.
		if !slices.ContainsFunc(leaders, func(c *Candidate) bool { return !slices.Contains(hunted, c) }) {
			return nil
		}
		hunted = append(hunted, leaders...)
		found, err := s.counterexamples(ctx, leaders, s.Seed+attempt+1)
		if err != nil {
			return err
		}
		known := s.pool.Len()
		if err := s.extend(ctx, found); err != nil {
			return err
		}
		for _, o := range aims {
			if err := s.recall(ctx, recalled, o); err != nil {
				return err
			}
		}
		recalled = s.pool.Len()
		var failing []policy.Objective
		for i, c := range leaders {
			if s.ineligible(c, aims[i]) || s.curable(c, aims[i], known) {
				failing = append(failing, aims[i])
			}
		}
		if err := s.mend(ctx, failing); err != nil || failing == nil {
			return err
		}
	}
	return nil
}

// recommendingAims lists the objectives for a recommendation that some candidate serves. Plain is only a step towards Simple.
func (s *Search) recommendingAims() []policy.Objective {
	return slices.DeleteFunc(slices.Clone(policy.Objectives), func(o policy.Objective) bool { return !o.Recommends || o == policy.Plain || s.leader(o) == nil })
}

// curable reports whether the likely arms could save a candidate enough at the points from start on.
func (s *Search) curable(c *Candidate, o policy.Objective, start int) bool {
	worthwhile := func(arms []*Candidate) bool {
		saved := 0
		for p, loss := range c.Losses(o)[start:] {
			least := loss
			for _, arm := range arms {
				least = min(least, arm.Losses(o)[start+p])
			}
			if 2*least < loss {
				saved += int(loss - least)
			}
		}
		return float64(saved)*s.pool.Weights(o.Near(s.pool.Misses(&c.Scored)))[measure.Hard] > curableGain
	}
	return worthwhile(s.candidates) && worthwhile(s.armsFor(s.unjoined(), o))
}

// counterexamples hunts for the points where some candidates fail. One that was
// cut to fit the pool is also tried on a fresh sample.
func (s *Search) counterexamples(ctx context.Context, leaders []*Candidate, seed uint64) (sample.Points, error) {
	leaders = slices.Compact(slices.Clone(leaders))
	ids := idsOf(leaders)
	if s.input != nil && len(s.Graph.Jumps(s.Input)) > 0 {
		ids = slices.Insert(ids, 0, s.Input) // Its boundaries must hold in whatever replaces it.
	}
	found, err := s.counter(seed).Find(ctx, ids, idsOf(leaders), huntPoints)
	if err != nil || !slices.ContainsFunc(leaders, func(c *Candidate) bool { return len(s.Graph.Jumps(c.ID)) > 1 }) {
		return found, err
	}
	fresh, err := s.Sampler.Uniform(ctx, seed, poolSize[measure.Uniform])
	if err != nil {
		return found, err
	}
	var failures []int
	err = s.meter.Each(ctx, idsOf(leaders), fresh.Len(), fresh.Cols, func(_ int, values []float64) {
		for p, got := range values {
			if measure.Fails(s.Format, got, fresh.Want(p)) {
				failures = append(failures, p%fresh.Len())
			}
		}
	})
	return found.Append(fresh.Select(first(failures, freshFailures))), err
}

func (s *Search) counter(seed uint64) counter.Search {
	return counter.Search{Meter: s.meter, Sampler: s.Sampler, From: s.pool.Points, Ordinary: s.ordinary, Input: s.Input, Seed: seed, Rough: true}
}

func (s *Search) extend(ctx context.Context, points sample.Points) error {
	pool := s.pool.With(points)
	if pool.Len() == s.pool.Len() {
		return nil
	}
	if err := s.score(ctx, s.candidates, pool); err != nil {
		return err
	}
	s.pool, s.covers = pool, nil
	return nil
}

// mend branches afresh, and then around whatever keeps a leader from being recommended.
func (s *Search) mend(ctx context.Context, aims []policy.Objective) error {
	emphasised := slices.Clone(aims)
	for attempt := 0; attempt < mendAttempts && len(aims) > 0; attempt++ {
		if err := s.branch(ctx, emphasised, attempt > 0); err != nil {
			return err
		}
		aims, emphasised = slices.DeleteFunc(aims, func(o policy.Objective) bool { return !s.ineligible(s.leader(o), o) }), nil
		for _, o := range aims {
			regression, emphasis := s.regression(&s.leader(o).Scored, o), float64(firstEmphasis+emphasisStep*attempt)
			if regression[measure.Uniform] > 0 {
				o.Uniform *= emphasis
			}
			if regression[measure.Everyday] > 0 {
				o.Everyday *= emphasis
			}
			emphasised = append(emphasised, o)
		}
	}
	return s.Simplify(ctx)
}
