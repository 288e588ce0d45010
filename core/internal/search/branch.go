package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/dag"
	"github.com/chassis-fp/chassis/core/internal/frontier"
	"github.com/chassis-fp/chassis/core/internal/measure"
	"github.com/chassis-fp/chassis/core/internal/regimes"
	"github.com/chassis-fp/chassis/core/internal/sample"
)

const joined = "branch between the programs"

// Branch joins candidates with conditionals, for each objective.
func (s *Search) Branch(ctx context.Context) error { return s.branch(ctx, objectives, false) }

// If nest is set, the results of earlier calls may be arms.
func (s *Search) branch(ctx context.Context, aims []measure.Objective, nest bool) error {
	arms := slices.DeleteFunc(slices.Clone(s.candidates), func(c *Candidate) bool { return c.Action == joined && !nest })
	var covers [][]*Candidate
	var watched []dag.ID
	for _, o := range aims {
		covers = append(covers, s.coverOf(arms, o))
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
	features, err := regimes.Measure(ctx, s.meter, s.pool, regimes.Candidates(s.Graph, watched, 28))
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

// leaders lists the n best candidates for an objective.
func (s *Search) leaders(o measure.Objective, n int) []*Candidate {
	scores := map[*Candidate]float64{}
	for _, c := range s.candidates {
		scores[c] = o.Score(s.pool, &c.Scored, s.meter.Overhead())
	}
	sorted := slices.SortedStableFunc(slices.Values(s.candidates), func(a, b *Candidate) int { return cmp.Compare(scores[a], scores[b]) })
	return sorted[:min(n, len(sorted))]
}

// Harden attacks the program that would be recommended, adds the points where it
// fails to the pool, and repairs it, until the attacks find nothing more.
func (s *Search) Harden(ctx context.Context) error {
	for attempt := range uint64(3) {
		leaders := s.leaders(objectives[0], 1)
		if len(leaders) == 0 {
			return nil
		}
		found, err := frontier.Hunt(ctx, s.meter, s.Sampler, s.pool.Points, idsOf(leaders), s.Seed+attempt, 256)
		if err != nil {
			return err
		}
		known := s.pool.Len()
		if err := s.extend(ctx, found); err != nil {
			return err
		}
		losses := leaders[0].Loss
		if !slices.Contains(losses, measure.Harm) && !slices.ContainsFunc(losses[known:], func(l measure.Loss) bool { return l >= 4*measure.Bit }) {
			return nil
		}
		if err := s.mend(ctx); err != nil {
			return err
		}
	}
	return nil
}

// Repair learns of more points where the program that would be recommended fails.
func (s *Search) Repair(ctx context.Context, points sample.Points) error {
	if err := s.extend(ctx, points); err != nil {
		return err
	}
	return s.mend(ctx)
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
func (s *Search) mend(ctx context.Context) error {
	err := s.branch(ctx, objectives[:1], false)
	for range 2 {
		if err == nil && slices.Contains(s.leaders(objectives[0], 1)[0].Loss, measure.Harm) {
			err = s.branch(ctx, objectives[:1], true)
		}
	}
	return err
}

// Finalists lists the programs worth a final test, and gives the candidate that each came from.
func (s *Search) Finalists() (ids []dag.ID, origins map[dag.ID]*Candidate) {
	origins = map[dag.ID]*Candidate{}
	add := func(id dag.ID, c *Candidate) {
		if id != dag.None && origins[id] == nil {
			ids, origins[id] = append(ids, id), c
		}
	}
	if s.input != nil {
		add(s.Input, s.input)
	}
	for _, c := range s.leaders(objectives[0], 4) {
		add(c.ID, c)
	}
	harmless := func(c *Candidate) bool { return !slices.Contains(c.Loss, measure.Harm) }
	all := s.leaders(objectives[0], len(s.candidates))
	if i := slices.IndexFunc(all, harmless); i >= 0 {
		add(all[i].ID, all[i])
	}
	for _, i := range frontier.Thin(s.places(s.pool, scoredOf(s.candidates)), s.meter.Overhead(), frontier.MaxPrograms) {
		add(s.candidates[i].ID, s.candidates[i])
	}
	return ids, origins
}
