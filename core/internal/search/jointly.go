package search

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/search/measure"
)

// scoreJointly is score for a joint search.
func (s *Search) scoreJointly(ctx context.Context, candidates []*Candidate, pool *measure.Set) error {
	start := len(candidates[0].Loss)
	added := pool.Range(start, pool.Len())
	var input []measure.Loss
	if s.input != nil {
		input = s.byResult(s.input.Each[start*len(s.Results):])
	}
	fresh := make([]measure.Scored, len(candidates)) // An error must leave all as they were.
	err := s.meter.Each(ctx, idsOf(candidates), added.Len(), added.Cols, func(i int, values []float64) {
		if candidates[i].ID != s.Input {
			fresh[i].Score(s.Format, values, added, input)
			return
		}
		fresh[i].Score(s.Format, values, added, nil)
		input = s.byResult(fresh[i].Each)
	})
	if err != nil {
		return err
	}
	for i, c := range candidates {
		c.Loss, c.Each = append(c.Loss, fresh[i].Loss...), append(c.Each, fresh[i].Each...)
		c.Tally(pool, s.Format, nil)
	}
	return nil
}

// eachOnTraining is a candidate's Each at the training points. It is nil but in a joint search.
func (s *Search) eachOnTraining(c *Candidate) (each []measure.Loss) {
	if !s.joint() || c == nil {
		return nil
	}
	for _, p := range slices.Concat(s.picks[:]...) {
		each = append(each, c.Each[p*len(s.Results):][:len(s.Results)]...)
	}
	return each
}

// byResult puts the losses of an Each in the order of a program's values.
func (s *Search) byResult(each []measure.Loss) (losses []measure.Loss) {
	for result := range s.Results {
		for i := result; i < len(each); i += len(s.Results) {
			losses = append(losses, each[i])
		}
	}
	return losses
}
