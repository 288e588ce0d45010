package search

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Forms lists the ways of writing the formula that the search has found useful, over the reals, and
// that have a function, a quotient or a root. None relies on its roundings.
func (s *Search) Forms() (forms []*expr.Expr) {
	reals := &s.Graph.Reals
	all := append([]*expr.Expr{s.Body, s.Spec}, s.idealForms...)
	for _, c := range s.Finalists() {
		if s.input != nil && !c.Uses.Has(dag.Inline|dag.Compensated|dag.Wide|dag.Detour|dag.DropsComparison) {
			all = append(all, s.Graph.Meaning(c.ID))
		}
	}
	for _, e := range all {
		if e = reals.Of(e); !slices.Contains(forms, e) && reals.Dear(e) {
			forms = append(forms, e)
		}
	}
	return forms
}

// Candidates lists them all.
func (s *Search) Candidates() []*Candidate { return s.candidates }

// Pool is the points that the candidates have been measured on, with the counterexamples that were found.
func (s *Search) Pool() sample.Points { return s.pool.Points }
