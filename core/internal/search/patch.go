package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

const (
	// maxPatches is how often a patch may itself be patched.
	maxPatches = 4
	// A patch tries more tests than a branch does, and the input's parts first: the
	// input is often right by a cancellation that is exact, which one of them shows.
	patchFeatures = 3 * maxFeatures
)

// Patch hands back to the input the regions where a candidate does harm, at some
// new points or in the pool. That can do no new harm, as branching afresh might.
// If one that has not been tested does better without a patch, it returns that instead.
func (s *Search) Patch(ctx context.Context, c *Candidate, points sample.Points, tested []dag.ID) (*Candidate, error) {
	if err := s.extend(ctx, points); err != nil {
		return nil, err
	}
	for range maxPatches {
		if !slices.Contains(c.Loss, measure.Harm) {
			break
		}
		// Errors beside the harm must not draw the tests away from it.
		guarded := measure.Scored{ID: c.ID, Cost: c.Cost, Uses: c.Uses, Loss: slices.Clone(c.Loss)}
		for p, loss := range c.Loss {
			if loss != measure.Harm {
				guarded.Loss[p] = min(loss, s.input.Loss[p])
			}
		}
		guarded.Tally(s.pool, s.Format, nil)
		features, err := s.features(ctx, []dag.ID{s.Input, c.ID}, patchFeatures)
		if err != nil {
			return nil, err
		}
		ids := s.join([]*measure.Scored{&guarded, &s.input.Scored}, features, policy.Best)
		if len(ids) == 0 {
			break
		}
		var patches []*Candidate
		for _, id := range ids {
			patches = append(patches, newCandidate(id, Origin{From: c, Action: "fall back on the input where it is better", verbatim: true}))
		}
		if err := s.adopt(ctx, patches); err != nil {
			return nil, err
		}
		c = slices.MinFunc(patches, func(a, b *Candidate) int {
			return cmp.Compare(s.errorOf(policy.Best, a), s.errorOf(policy.Best, b))
		})
	}
	for _, other := range s.ranked(policy.Best) {
		if other == c || !s.ineligible(other, policy.Best) && !slices.Contains(tested, other.ID) {
			return other, nil
		}
	}
	return c, nil
}

// Rethink learns of some points at which the simplest program does harm. It returns the
// simplest that then does none and has not been tested, or nil.
func (s *Search) Rethink(ctx context.Context, points sample.Points, tested []dag.ID) (*Candidate, error) {
	if err := s.extend(ctx, points); err != nil || s.leader(policy.Simple) == nil {
		return nil, err
	}
	if err := s.mend(ctx, []policy.Objective{policy.Simple}); err != nil {
		return nil, err
	}
	for _, c := range s.ranked(policy.Simple) {
		if !s.ineligible(c, policy.Simple) && !slices.Contains(tested, c.ID) {
			return c, nil
		}
	}
	return nil, nil
}
