package search

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

// Harden attacks the programs that could be recommended, adds the points where
// they fail to the pool, and mends them, until the attacks find nothing more.
func (s *Search) Harden(ctx context.Context) error {
	for attempt := range uint64(3) {
		aims := s.carefulAims()
		var leaders []*Candidate
		for _, o := range aims {
			leaders = append(leaders, s.leaders(o, 1)...)
		}
		found, err := s.counterexamples(ctx, leaders, s.Seed+attempt+1)
		if err != nil {
			return err
		}
		known := s.pool.Len()
		if err := s.extend(ctx, found); err != nil {
			return err
		}
		var failing []measure.Objective
		for i, c := range leaders {
			if s.unsafe(c) || s.curable(c, aims[i], known) {
				failing = append(failing, aims[i])
			}
		}
		if err := s.mend(ctx, failing); err != nil || failing == nil {
			return err
		}
	}
	return nil
}

// carefulAims leaves out the simple objective where the careful one serves it, or it is far behind.
func (s *Search) carefulAims() []measure.Objective {
	switch leaders := s.leaders(careful, 1); {
	case len(leaders) == 0:
		return nil
	case !simple.Allows(&leaders[0].Scored):
		near := balanced.Error(s.pool, &leaders[0].Scored) + 1.5
		if rival := s.leaders(simple, 1); len(rival) > 0 && (balanced.Error(s.pool, &rival[0].Scored) < near || s.unsafe(leaders[0])) {
			return []measure.Objective{careful, simple}
		}
	}
	return []measure.Objective{careful}
}

// curable reports whether a candidate fails at a point from start on, where another does well.
func (s *Search) curable(c *Candidate, o measure.Objective, start int) bool {
	const bad = 3 * measure.Bit
	for p := start; p < len(c.Loss); p++ {
		if c.Loss[p] >= bad && slices.ContainsFunc(s.candidates, func(other *Candidate) bool {
			return other.Loss[p] < c.Loss[p]/2 && o.Allows(&other.Scored)
		}) {
			return true
		}
	}
	return false
}

// counterexamples hunts for the points where some candidates fail. One that was
// cut to fit the pool is also tried on a fresh sample.
func (s *Search) counterexamples(ctx context.Context, leaders []*Candidate, seed uint64) (sample.Points, error) {
	ids := idsOf(leaders)
	if s.input != nil && len(s.Graph.Jumps(s.Input)) > 0 {
		ids = slices.Insert(ids, 0, s.Input) // Its boundaries must hold in whatever replaces it.
	}
	found, err := frontier.Hunt(ctx, s.meter, s.Sampler, s.pool.Points, ids, seed, 256)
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
			if !measure.Accurate(s.Format, s.Format.ErrorBits(got, fresh.Truth[p])) {
				failures = append(failures, p)
			}
		}
	})
	return found.Append(fresh.Select(failures[:min(len(failures), 96)])), err
}

func (s *Search) extend(ctx context.Context, points sample.Points) error {
	pool := *s.pool
	pool.Points = pool.Append(points)
	if err := s.score(ctx, s.candidates, &pool); err != nil {
		return err
	}
	s.pool = &pool
	return nil
}

// mend branches afresh, and then around any harm that is left.
func (s *Search) mend(ctx context.Context, aims []measure.Objective) error {
	insisting := slices.Clone(aims)
	for attempt := 0; attempt < 3 && len(aims) > 0; attempt++ {
		if err := s.branch(ctx, insisting, attempt > 0); err != nil {
			return err
		}
		aims, insisting = slices.DeleteFunc(aims, func(o measure.Objective) bool { return !s.unsafe(s.leaders(o, 1)[0]) }), nil
		for _, o := range aims {
			// Where a program is worse than the input on one mean, that mean must outweigh length and time.
			excess, weight := s.excess(s.leaders(o, 1)[0]), float64(4+12*attempt)
			if excess[measure.Uniform] > 0 {
				o.Uniform *= weight
			}
			if excess[measure.Everyday] > 0 {
				o.Everyday *= weight
			}
			insisting = append(insisting, o)
		}
	}
	return nil
}

// unsafe reports whether a candidate could not be recommended.
func (s *Search) unsafe(c *Candidate) bool {
	return s.excess(c) != [2]float64{} || slices.Contains(c.Loss, measure.Harm)
}

// excess is by how many bits a candidate's mean errors are clearly worse than the input's.
func (s *Search) excess(c *Candidate) (excess [2]float64) {
	const slack = 0.05
	for k, o := range []measure.Objective{{Uniform: 1}, {Everyday: 1}} {
		if s.input != nil {
			excess[k] = max(o.Error(s.pool, &c.Scored)-o.Error(s.pool, &s.input.Scored)-slack, 0)
		}
	}
	return excess
}
