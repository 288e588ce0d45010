package search

import (
	"cmp"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
)

// finalistsPerAim is how many of the best for a recommendation are tested, since the pool's order is noisy.
const finalistsPerAim = 3

// Finalists lists the candidates worth a final test.
func (s *Search) Finalists() (finalists []*Candidate) {
	var all []*Candidate
	if s.input != nil {
		all = append(all, s.input)
	}
	for _, o := range s.recommendingAims() {
		ranked := s.ranked(o)
		all = append(all, first(ranked, finalistsPerAim)...)
		if i := slices.IndexFunc(ranked, func(c *Candidate) bool { return !s.ineligible(c) }); i >= 0 {
			all = append(all, ranked[i])
		}
	}
	for _, i := range s.thin(s.pool, scoredOf(s.candidates), policy.MaxPrograms) {
		all = append(all, s.candidates[i])
	}
	for _, c := range all {
		if !slices.Contains(idsOf(finalists), c.ID) {
			finalists = append(finalists, c)
		}
	}
	return finalists
}

func (s *Search) errorOf(o policy.Objective, c *Candidate) float64 { return s.pool.Error(o, &c.Scored) }

// ranked lists the candidates that an objective allows, the best first.
func (s *Search) ranked(o policy.Objective) (ranked []*Candidate) {
	scores := map[*Candidate]float64{}
	for _, c := range s.candidates {
		if !o.Allows(c.Uses) {
			continue
		}
		if ranked, scores[c] = append(ranked, c), s.pool.Score(o, &c.Scored, s.meter.Overhead()); o.Recommends {
			regression := s.regression(c)
			scores[c] += policy.RegressionWeight * (regression[0] + regression[1])
		}
	}
	slices.SortStableFunc(ranked, func(a, b *Candidate) int { return cmp.Compare(scores[a], scores[b]) })
	return ranked
}

// leader is the best candidate for an objective, or nil.
func (s *Search) leader(o policy.Objective) *Candidate {
	if ranked := s.ranked(o); len(ranked) > 0 {
		return ranked[0]
	}
	return nil
}

func (s *Search) thin(points *measure.Set, programs []*measure.Scored, n int) []int {
	figures := make([]*policy.Figures, len(programs))
	for i, c := range programs {
		figures[i] = points.Figures(c)
	}
	return frontier.Thin(figures, s.meter.Overhead(), n)
}

// ineligible reports whether the pool shows that a candidate would not be recommended.
func (s *Search) ineligible(c *Candidate) bool {
	return s.regression(c) != [2]float64{} || slices.Contains(c.Loss, measure.Harm)
}

// regression is by how many bits a candidate's mean errors are clearly worse than the input's.
func (s *Search) regression(c *Candidate) (bits [2]float64) {
	for k, o := range policy.Means {
		if s.input != nil {
			bits[k] = max(s.errorOf(o, c)-s.errorOf(o, s.input)-policy.SearchAllowance, 0)
		}
	}
	return bits
}
