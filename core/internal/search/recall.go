package search

import (
	"context"
	"maps"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
)

// The rejected programs are tried at up to recallPoints, and up to maxRecalled come back.
const recallPoints, maxRecalled = 24, 3

// recall gives the programs that were rejected a second chance, at the points from start
// on where the whole cover for an objective fails. They were judged before those points were known.
func (s *Search) recall(ctx context.Context, start int, o policy.Objective) error {
	accurate := measure.Loss(policy.AccurateBits(s.Format) * measure.Bit)
	cover := s.coverOf(s.unjoined(), o)
	var unserved []int
	for _, p := range s.random.Perm(s.pool.Len() - start) {
		if p += start; !slices.ContainsFunc(cover, func(c *Candidate) bool { return c.Loss[p] <= accurate }) {
			unserved = append(unserved, p)
		}
	}
	at := s.pool.Select(first(unserved, recallPoints))
	if at.Len() < 2 { // One point is not enough: see below.
		return nil
	}
	var served []*trial
	losses := make([]measure.Loss, at.Len())
	err := s.meter.Each(ctx, proposalIDs(s.rejected), at.Len(), at.Cols, func(i int, values []float64) {
		measure.Losses(s.Format, values, at, nil, losses)
		if slices.Min(losses) > accurate {
			return
		}
		if p := s.rejected[i]; o.Allows(s.meter.Uses(p.id)) {
			served = append(served, &trial{Scored: measure.Scored{ID: p.id, Uses: s.meter.Uses(p.id), Loss: slices.Clone(losses)}, proposal: p})
		}
	})
	if err != nil {
		return err
	}

	// A program must serve more than one point, and a true zero does not count: either may be luck.
	open := make([]bool, at.Len())
	for p, truth := range at.Truth {
		open[p] = truth != 0
	}
	var fresh []*Candidate
	for range maxRecalled {
		var best *trial
		most := 1.0
		for _, t := range served {
			gain := -o.ArmLength(t.Uses)
			for p, loss := range t.Loss {
				if open[p] && loss <= accurate {
					gain += 1 - float64(loss)/float64(2*accurate)
				}
			}
			if gain > most {
				best, most = t, gain
			}
		}
		if best == nil {
			break
		}
		for p, loss := range best.Loss {
			if loss <= accurate {
				open[p] = false
			}
		}
		if !slices.Contains(idsOf(s.candidates), best.ID) {
			fresh = append(fresh, newCandidate(best.ID, best.Origin))
		}
	}
	return s.adopt(ctx, fresh)
}

// Proposed lists every program that has been tried, whatever became of it, in the order in which they were made.
func (s *Search) Proposed() []dag.ID { return slices.Sorted(maps.Keys(s.seen)) }
