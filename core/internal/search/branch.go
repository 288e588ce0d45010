package search

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/search/regimes"
)

// BranchPass names the pass that Branch does. Refine branches too, unless that is switched off.
const BranchPass = "branch"

const (
	// maxFeatures is how many values are tried as tests.
	maxFeatures = 28
	// A second cover may add so many arms. They must be shorter than the leader of the
	// first, or else have over specialistError times its error and a bit.
	secondCoverSize, specialistError = 3, 4
)

// Branch joins candidates with conditionals, for each objective.
func (s *Search) Branch(ctx context.Context) error { return s.branch(ctx, policy.Objectives, false) }

// branch serves some objectives. If nest is set, the results of earlier calls may be arms.
func (s *Search) branch(ctx context.Context, aims []policy.Objective, nest bool) error {
	if len(s.candidates) == 0 || s.Trace.IsOff(BranchPass) {
		return nil
	}
	if err := s.varyArms(ctx); err != nil {
		return err
	}
	arms := s.unjoined()
	if nest {
		arms = s.candidates
	}
	var covers [][]*Candidate
	var watched []dag.ID
	for _, o := range aims {
		cover := s.armsFor(arms, o)
		// The best program may be no worse than the input, even by a fraction of a rounding.
		if o.Recommends && s.input != nil && !slices.Contains(cover, s.input) && (nest || len(cover) == 0 || s.ineligible(cover[0], o)) {
			cover = append(cover, s.input)
		}
		// The parts of cheap arms make the best tests, since those are computed anyway.
		if covers = append(covers, cover); len(cover) > 1 {
			watched = append(watched, cover[0].ID, cover[1].ID)
		}
	}
	for _, o := range aims {
		if o.CountsMisses {
			if err := s.splitNaturally(ctx, o); err != nil {
				return err
			}
		}
	}
	if watched == nil {
		return nil
	}
	if s.input != nil {
		watched = slices.Insert(watched, 1, s.input.ID)
	}
	features, err := s.features(ctx, watched, maxFeatures)
	if err != nil {
		return err
	}
	for i, o := range aims {
		if ctx.Err() != nil || len(covers[i]) < 2 {
			continue
		}
		if err := s.adoptJoined(ctx, s.join(scoredOf(covers[i]), features, o), covers[i][0], "branch between the programs"); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// adoptJoined measures the conditionals that are new.
func (s *Search) adoptJoined(ctx context.Context, ids []dag.ID, from *Candidate, action string) error {
	var fresh []*Candidate
	for _, id := range ids {
		if id != dag.None && !s.seen[id] {
			c := newCandidate(id, Origin{From: from, Action: action, verbatim: true})
			s.seen[id], c.joined, fresh = true, true, append(fresh, c)
		}
	}
	return s.adopt(ctx, fresh)
}

// join returns conditionals between some arms, of which the first is the best on its own.
func (s *Search) join(arms []*measure.Scored, features []*regimes.Feature, o policy.Objective) []dag.ID {
	inInput := 0
	if s.input != nil {
		inInput = len(s.Graph.Jumps(s.Input))
	}
	o = s.beside(o).Near(s.pool.Misses(arms[0]))
	ids := regimes.Solve(regimes.Problem{
		Graph: s.Graph, Profile: s.meter.Profile(), Points: s.pool, Grids: s.Sampler.Grids(), Arms: arms, Features: features,
		Objective: o, Price: o.Price(arms[0].Cost, s.meter.Overhead()),
	})
	return slices.DeleteFunc(ids, func(id dag.ID) bool { return len(s.Graph.Jumps(id)) > policy.MaxConditionals(inInput) })
}

func (s *Search) features(ctx context.Context, watched []dag.ID, n int) ([]*regimes.Feature, error) {
	return s.measured.Measure(ctx, s.meter, s.pool, regimes.Candidates(s.Graph, s.ranges, s.Graph.Results(watched...), n))
}

// armsFor is a cover. One for a recommendation has a second added, made without its leader:
// two plain programs that are each right on one side often beat a patched all-rounder.
func (s *Search) armsFor(candidates []*Candidate, o policy.Objective) []*Candidate {
	cover := s.coverOf(candidates, o)
	if !o.Recommends || len(cover) < 2 {
		return cover
	}
	near := specialistError * (s.errorOf(o, cover[0]) + 1)
	others := slices.DeleteFunc(slices.Clone(candidates), func(c *Candidate) bool {
		return !o.Allows(c.Uses) || s.errorOf(o, c) < near && c.Uses.Nodes >= cover[0].Uses.Nodes
	})
	for _, c := range first(s.coverOf(others, o), secondCoverSize) {
		if !slices.Contains(cover, c) {
			cover = append(cover, c)
		}
	}
	return cover
}

// varyArms adopts what the onArm sources make of the arms for the accurate objectives.
func (s *Search) varyArms(ctx context.Context) error {
	var fresh []*Candidate
	eachSource(s, func(src *source, run onArm) {
		arms, known := s.unjoined(), idsOf(s.candidates)
		for _, c := range slices.Concat(s.coverOf(arms, policy.Best), s.coverOf(arms, policy.Balanced)) {
			if c.Uses.Has(src.skips) {
				continue
			}
			for _, id := range run(s, c) {
				if id != dag.None && !slices.Contains(known, id) && !slices.Contains(idsOf(fresh), id) {
					fresh = append(fresh, newCandidate(id, src.origin(c)))
					s.dumpVariant(src, id)
				}
			}
		}
	})
	return s.adopt(ctx, fresh)
}

func (s *Search) unjoined() []*Candidate {
	return slices.DeleteFunc(slices.Clone(s.candidates), func(c *Candidate) bool { return c.joined })
}
