package search

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/dag"
	"github.com/chassis-fp/chassis/core/internal/measure"
	"github.com/chassis-fp/chassis/core/internal/regimes"
)

const joined = "branch between the programs"

// Branch joins candidates with conditionals, for each objective.
func (s *Search) Branch(ctx context.Context) error {
	others := slices.DeleteFunc(slices.Clone(objectives), func(o measure.Objective) bool { return o.Careful })
	aims := []measure.Objective{careful}
	if slices.ContainsFunc(s.coverOf(s.candidates, careful), func(c *Candidate) bool { return c.Uses.Wide }) {
		aims = append(aims, portable)
	}
	return s.branch(ctx, append(aims, others...), false)
}

// If nest is set, the results of earlier calls may be arms.
func (s *Search) branch(ctx context.Context, aims []measure.Objective, nest bool) error {
	if len(s.candidates) == 0 {
		return nil
	}
	arms := slices.DeleteFunc(slices.Clone(s.candidates), func(c *Candidate) bool { return c.Action == joined && !nest })
	var covers [][]*Candidate
	var watched []dag.ID
	for _, o := range aims {
		cover := s.coverOf(arms, o)
		// The best program may be no worse than the input, even by a fraction of a rounding.
		if o.Careful && s.input != nil && !slices.Contains(cover, s.input) && (nest || s.excess(cover[0]) > 0) {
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
	features, err := regimes.Measure(ctx, s.meter, s.pool, regimes.Candidates(s.Graph, s.ranges, watched, 28))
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
		for _, id := range regimes.Solve(regimes.Problem{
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
