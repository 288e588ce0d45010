package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/internal/target"
)

// maxCover is the most programs in a careful cover; the others have a few less.
const maxCover = 8

// cover picks the best program for an objective, and then those that would add
// most if each point could have its own. Gains only shrink as programs are
// added, so most need not be found again (Minoux's lazy greedy method).
func (s *Search) cover(points *measure.Set, programs []*measure.Scored, o measure.Objective) []int {
	if len(programs) == 0 {
		return nil
	}
	t, overhead := s.Graph.Target, s.meter.Overhead()
	bounds := s.eligible(points, programs, o)
	leader, least := 0, math.Inf(1)
	for i, c := range programs {
		if score := o.Score(points, c, overhead); score < least && bounds[i] > 0 {
			leader, least = i, score
		}
	}
	price, weights := o.Price(programs[leader], overhead), o.Weights(points)
	// toll is a program's time and length as a loss at one point, if each point paid for its own arm.
	toll := func(c *measure.Scored, kind measure.Kind) int32 {
		score := o.Length(c.Uses.Nodes)
		if t.Conditionals == target.Predicted {
			score += price * c.Cost[kind%2]
		}
		return int32(min(score*measure.Bit/(o.Uniform+o.Everyday), 1e6))
	}
	served := make([]int32, points.Len())
	for p := range served {
		served[p] = math.MaxInt32
	}
	slowing := func(cost float64) float64 { return o.Haste * math.Log1p(cost*price/o.Haste) }
	gain := func(c *measure.Scored) float64 {
		sum := -price * t.IfCost
		switch t.Conditionals {
		case target.Vector:
			sum -= slowing(c.Cost.Mean() / 2) // Some of it is likely to be shared.
		case target.Scalar:
			sum -= slowing(max(c.Cost.Mean()-programs[leader].Cost.Mean(), 0))
		case target.Predicted:
		}
		for kind, weight := range weights {
			if start, end := points.Span(measure.Kind(kind)); weight > 0 {
				sum += weight * saving(served[start:end], o.Losses(c)[start:end], toll(c, measure.Kind(kind)))
			}
		}
		return sum
	}

	var picked []int
	for next := leader; next >= 0; {
		if picked, bounds[next] = append(picked, next), 0; len(picked) == maxCover || len(picked) == maxCover-3 && !o.Careful {
			break
		}
		for kind := range measure.Kinds {
			start, end := points.Span(kind)
			own := toll(programs[next], kind)
			for p, loss := range o.Losses(programs[next])[start:end] {
				served[start+p] = min(served[start+p], int32(max(loss, luck))+own)
			}
		}
		const leastGain = 0.03
		most := leastGain
		next = -1
		for i, c := range programs {
			if bounds[i] > most {
				if bounds[i] = gain(c); bounds[i] > most {
					next, most = i, bounds[i]
				}
			}
		}
	}
	return picked
}

// eligible bounds each program's gain: by infinity, or by 0 if the objective rules it out.
func (s *Search) eligible(points *measure.Set, programs []*measure.Scored, o measure.Objective) []float64 {
	limit, overhead := math.Inf(1), s.meter.Overhead()
	if o.Within > 0 {
		accurate := slices.MinFunc(programs, func(a, b *measure.Scored) int {
			return cmp.Compare(balanced.Score(points, a, overhead), balanced.Score(points, b, overhead))
		})
		limit = o.Within*(overhead+o.Time(accurate.Cost)) - overhead
	}
	bounds := make([]float64, len(programs))
	for i, c := range programs {
		if o.Time(c.Cost) <= limit && o.Allows(c) {
			bounds[i] = math.Inf(1)
		}
	}
	return bounds
}

// luck is the loss below which one program beats another at a point only by chance.
const luck = 5 * measure.Bit / 4

func saving(served []int32, losses []measure.Loss, toll int32) float64 {
	var sum int64
	served = served[:len(losses)]
	for p, loss := range losses {
		sum += int64(max(served[p]-int32(max(loss, luck))-toll, 0))
	}
	return float64(sum)
}

func scoredOf(candidates []*Candidate) []*measure.Scored {
	scored := make([]*measure.Scored, len(candidates))
	for i, c := range candidates {
		scored[i] = &c.Scored
	}
	return scored
}

func (s *Search) coverOf(candidates []*Candidate, o measure.Objective) (cover []*Candidate) {
	for _, i := range s.cover(s.pool, scoredOf(candidates), o) {
		cover = append(cover, candidates[i])
	}
	return cover
}

// allCovers returns, for each objective, the candidates that serve it together.
func (s *Search) allCovers() [][]*Candidate {
	for _, o := range objectives[len(s.covers):] {
		s.covers = append(s.covers, s.coverOf(s.candidates, o))
	}
	return s.covers
}

// covering lists the members of all covers, each once.
func (s *Search) covering() (all []*Candidate) {
	for _, c := range slices.Concat(s.allCovers()...) {
		if !slices.Contains(all, c) {
			all = append(all, c)
		}
	}
	return all
}

// leaders lists the n best candidates for an objective.
func (s *Search) leaders(o measure.Objective, n int) (ranked []*Candidate) {
	scores := map[*Candidate]float64{}
	for _, c := range s.candidates {
		if !o.Allows(&c.Scored) {
			continue
		}
		if ranked, scores[c] = append(ranked, c), o.Score(s.pool, &c.Scored, s.meter.Overhead()); o.Careful {
			excess := s.excess(c)
			scores[c] += 10 * (excess[0] + excess[1])
		}
	}
	slices.SortStableFunc(ranked, func(a, b *Candidate) int { return cmp.Compare(scores[a], scores[b]) })
	return ranked[:min(n, len(ranked))]
}

// spread lists up to n candidates from all along the Pareto frontier.
func (s *Search) spread(n int) (picked []*Candidate) {
	for _, i := range frontier.Thin(places(s.pool, scoredOf(s.candidates)), s.meter.Overhead(), n) {
		picked = append(picked, s.candidates[i])
	}
	return picked
}
