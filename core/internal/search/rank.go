package search

import (
	"cmp"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/internal/expr"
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
		all = append(append(all, first(s.ranked(o), finalistsPerAim)...), s.eligibleLeader(o))
	}
	all = append(all, s.leader(policy.Plain), s.eligibleLeader(policy.Plain))
	// The test points may show harm in all of those, but hardly in this one.
	if ranked := slices.DeleteFunc(s.ranked(policy.Simple), func(c *Candidate) bool { return !s.guardsInput(c) }); len(ranked) > 0 {
		all = append(all, ranked[0])
	}
	for _, i := range s.thin(s.pool, scoredOf(s.candidates), policy.MaxPrograms) {
		all = append(all, s.candidates[i])
	}
	for _, c := range all {
		if c != nil && !slices.Contains(idsOf(finalists), c.ID) {
			finalists = append(finalists, c)
		}
	}
	return finalists
}

// guardsInput reports whether a candidate gives the input's result wherever that is finite.
func (s *Search) guardsInput(c *Candidate) bool {
	args := s.Graph.Operands(c.ID)
	return s.Graph.Node(c.ID).Op == expr.If && args[1] == s.Input && args[0] == s.Graph.Test(expr.IsFinite, s.Input)
}

func (s *Search) errorOf(o policy.Objective, c *Candidate) float64 { return s.pool.Error(o, &c.Scored) }

// order lists the programs that an objective allows, the best first.
func (s *Search) order(points *measure.Set, programs []*measure.Scored, o policy.Objective) (order []int) {
	scores, score := make([]float64, len(programs)), s.scorer(points, o)
	for i, c := range programs {
		if o.Allows(c.Uses) {
			order, scores[i] = append(order, i), score(c)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(scores[a], scores[b]) })
	return order
}

// scorer gives the score of each program. On the pool, that for a recommendation includes any regression.
func (s *Search) scorer(points *measure.Set, o policy.Objective) func(*measure.Scored) float64 {
	overhead := s.meter.Overhead()
	if !o.Recommends || points != s.pool {
		return func(c *measure.Scored) float64 { return points.Score(o, c, overhead) }
	}
	o = s.beside(o)
	return func(c *measure.Scored) float64 {
		regression := s.regression(c, o)
		return points.Score(o, c, overhead) + policy.RegressionWeight*(regression[0]+regression[1])
	}
}

// beside tells an objective what is cheap.
func (s *Search) beside(o policy.Objective) policy.Objective {
	if s.plainest == nil {
		return o
	}
	return o.Beside(new(s.pool.SimpleFigures(&s.plainest.Scored)))
}

// eligibleLeader is the best candidate that the pool allows to be recommended, or nil.
func (s *Search) eligibleLeader(o policy.Objective) *Candidate {
	ranked := s.ranked(o)
	if i := slices.IndexFunc(ranked, func(c *Candidate) bool { return !s.ineligible(c, o) }); i >= 0 {
		return ranked[i]
	}
	return nil
}

// ranked lists the candidates that an objective allows, the best first.
func (s *Search) ranked(o policy.Objective) (ranked []*Candidate) {
	for _, i := range s.order(s.pool, scoredOf(s.candidates), o) {
		ranked = append(ranked, s.candidates[i])
	}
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
func (s *Search) ineligible(c *Candidate, o policy.Objective) bool {
	return s.regression(&c.Scored, o) != [2]float64{} || c.Regresses || !o.CountsMisses && slices.Contains(c.Loss, measure.Harm)
}

// regression is by how many bits a candidate's mean errors are clearly worse than the input's.
func (s *Search) regression(c *measure.Scored, o policy.Objective) (bits [2]float64) {
	for k, mean := range policy.Means {
		if s.input != nil {
			bits[k] = max(s.pool.Error(mean, c)-s.errorOf(mean, s.input)-o.Allowance(), 0)
		}
	}
	return bits
}

// Leaders lists the best candidate for each objective.
func (s *Search) Leaders() (leaders []*Candidate) {
	for _, o := range policy.Objectives {
		if c := s.leader(o); c != nil {
			leaders = append(leaders, c)
		}
	}
	return leaders
}

// Recommended lists the candidates that the preferences would take, by what the pool shows.
func (s *Search) Recommended() (leaders []*Candidate) {
	for _, o := range s.recommendingAims() {
		if c := s.eligibleLeader(o); c != nil {
			leaders = append(leaders, c)
		}
	}
	return leaders
}
