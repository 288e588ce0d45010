package search

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/regimes"
)

// Branch joins candidates with conditionals, for each objective.
func (s *Search) Branch(ctx context.Context) error {
	others := slices.DeleteFunc(slices.Clone(objectives), func(o measure.Objective) bool { return o.Careful })
	aims := []measure.Objective{careful}
	if slices.ContainsFunc(s.coverOf(s.candidates, careful), func(c *Candidate) bool { return !simple.Allows(&c.Scored) }) {
		aims = append(aims, simple)
	}
	return s.branch(ctx, append(aims, others...), false)
}

// branch serves some objectives. If nest is set, the results of earlier calls may be arms.
func (s *Search) branch(ctx context.Context, aims []measure.Objective, nest bool) error {
	if len(s.candidates) == 0 {
		return nil
	}
	if err := s.widenArms(ctx); err != nil {
		return err
	}
	arms := s.arms()
	if nest {
		arms = s.candidates
	}
	var covers [][]*Candidate
	var watched []dag.ID
	for _, o := range aims {
		cover := s.armsFor(arms, o)
		// The best program may be no worse than the input, even by a fraction of a rounding.
		if o.Careful && s.input != nil && !slices.Contains(cover, s.input) && (nest || s.unsafe(cover[0])) {
			cover = append(cover, s.input)
		}
		covers = append(covers, cover)
	}
	// The parts of cheap arms make the best tests, since those are computed anyway.
	for _, cover := range covers {
		if len(cover) > 1 {
			watched = append(watched, cover[0].ID, cover[1].ID)
		}
	}
	if watched == nil {
		return nil
	}
	if s.input != nil {
		watched = slices.Insert(watched, 1, s.input.ID)
	}
	features, err := s.features(ctx, watched)
	if err != nil {
		return err
	}
	var fresh []*Candidate
	for i, o := range aims {
		if err := ctx.Err(); err != nil {
			return err
		}
		leader, depth := covers[i][0], 2
		if o.Careful {
			depth = 3
		}
		for _, id := range s.solve(regimes.Problem{
			Graph: s.Graph, Points: s.pool, Arms: scoredOf(covers[i]), Features: features,
			Objective: o, Price: o.Price(&leader.Scored, s.meter.Overhead()), Depth: depth,
		}) {
			if !s.seen[id] {
				s.seen[id] = true
				fresh = append(fresh, &Candidate{Scored: measure.Scored{ID: id}, From: leader, Action: joined, sealed: true})
			}
		}
	}
	return s.adopt(ctx, fresh)
}

// solve leaves out programs with more conditionals than anyone would read.
func (s *Search) solve(p regimes.Problem) []dag.ID {
	limit := 16
	if s.input != nil {
		limit += 4 * len(s.Graph.Jumps(s.Input))
	}
	return slices.DeleteFunc(regimes.Solve(p), func(id dag.ID) bool { return len(s.Graph.Jumps(id)) > limit })
}

func (s *Search) features(ctx context.Context, watched []dag.ID) ([]*regimes.Feature, error) {
	return regimes.Measure(ctx, s.meter, s.pool, regimes.Candidates(s.Graph, s.ranges, watched, 28))
}

// armsFor is a cover. A careful one has a second added, made without its leader:
// two plain programs that are each right on one side often beat a patched all-rounder.
func (s *Search) armsFor(candidates []*Candidate, o measure.Objective) []*Candidate {
	cover := s.coverOf(candidates, o)
	if !o.Careful || len(cover) == 1 {
		return cover
	}
	near := o.Error(s.pool, &cover[0].Scored) + 1
	others := slices.DeleteFunc(slices.Clone(candidates), func(c *Candidate) bool {
		return !o.Allows(&c.Scored) || o.Error(s.pool, &c.Scored) < 4*near && c.Uses.Nodes >= cover[0].Uses.Nodes
	})
	second := s.coverOf(others, o)
	for _, c := range second[:min(len(second), 3)] {
		if !slices.Contains(cover, c) {
			cover = append(cover, c)
		}
	}
	return cover
}

// widenArms adopts a wholly wide copy of each careful arm. The training set is too
// small to tell that from a cheaper copy which fails at the ends of the range.
func (s *Search) widenArms(ctx context.Context) error {
	var fresh []*Candidate
	for _, c := range slices.Concat(s.coverOf(s.arms(), careful), s.coverOf(s.arms(), simple), s.coverOf(s.arms(), balanced)) {
		if c.Uses.Has(dag.Compensated) || careful.Error(s.pool, &c.Scored) < 0.5 {
			continue
		}
		for _, id := range transform.WidenAll(s.Graph, c.ID) {
			if id != dag.None && !s.has(id) && !slices.Contains(idsOf(fresh), id) {
				fresh = append(fresh, &Candidate{Scored: measure.Scored{ID: id}, From: c, Action: widened, sealed: c.sealed})
			}
		}
	}
	return s.adopt(ctx, fresh)
}

func (s *Search) has(id dag.ID) bool {
	return slices.ContainsFunc(s.candidates, func(c *Candidate) bool { return c.ID == id })
}

// arms lists the candidates that are not themselves joined from others.
func (s *Search) arms() []*Candidate {
	return slices.DeleteFunc(slices.Clone(s.candidates), func(c *Candidate) bool { return c.Action == joined })
}
