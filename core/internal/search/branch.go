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

// unsafe reports whether a candidate could not be recommended.
func (s *Search) unsafe(c *Candidate) bool {
	return s.excess(c) > 0 || slices.Contains(c.Loss, measure.Harm)
}

// excess is by how many bits a candidate's mean errors are clearly worse than the input's.
func (s *Search) excess(c *Candidate) (sum float64) {
	const slack = 0.05
	for _, o := range []measure.Objective{{Uniform: 1}, {Everyday: 1}} {
		if s.input != nil {
			sum += max(o.Error(s.pool, &c.Scored)-o.Error(s.pool, &s.input.Scored)-slack, 0)
		}
	}
	return sum
}

// leaders lists the n best candidates for an objective.
func (s *Search) leaders(o measure.Objective, n int) []*Candidate {
	scores := map[*Candidate]float64{}
	for _, c := range s.candidates {
		if scores[c] = o.Score(s.pool, &c.Scored, s.meter.Overhead()); o.Careful {
			scores[c] += 10 * s.excess(c)
		}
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
		if !s.unsafe(leaders[0]) && !slices.ContainsFunc(losses[known:], func(l measure.Loss) bool { return l >= 4*measure.Bit }) {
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
		if err == nil && s.unsafe(s.leaders(objectives[0], 1)[0]) {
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
	all := s.leaders(objectives[0], len(s.candidates))
	if i := slices.IndexFunc(all, func(c *Candidate) bool { return !s.unsafe(c) }); i >= 0 {
		add(all[i].ID, all[i])
	}
	for _, i := range frontier.Thin(s.places(s.pool, scoredOf(s.candidates)), s.meter.Overhead(), frontier.MaxPrograms) {
		add(s.candidates[i].ID, s.candidates[i])
	}
	return ids, origins
}
