package sample

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
)

// A formula with several results is sampled as its first, with the others Beside it. The values
// of a program for it are one list: those of the first result at all points, then those of the second.

// Formulas lists Spec and those Beside it.
func (p Problem) Formulas() []*expr.Expr { return append([]*expr.Expr{p.Spec}, p.Beside...) }

// joined is one formula that is defined where all of those are.
func (p Problem) joined() *expr.Expr {
	all := p.Spec
	for _, e := range p.Beside {
		all = expr.New(expr.Fmax, all, e)
	}
	return all
}

// Want is the truth of value number i in such a list.
func (p Points) Want(i int) float64 {
	if n := len(p.Truth); i >= n {
		return p.Beside[i/n-1][i%n]
	}
	return p.Truth[i]
}

// Of returns the points with the truth of one result alone.
func (p Points) Of(result int) Points {
	if result > 0 && p.Len() > 0 {
		p.Truth = p.Beside[result-1]
	}
	p.Beside = nil
	return p
}

func (p Points) mapBeside(f func([]float64) []float64) (cols [][]float64) {
	for _, col := range p.Beside {
		cols = append(cols, f(col))
	}
	return cols
}

// appendBeside keeps what is known at all the points.
func appendBeside(p, q Points) (cols [][]float64) {
	switch {
	case p.Len() == 0:
		return q.mapBeside(slices.Clone)
	case q.Len() == 0:
		return p.mapBeside(slices.Clone)
	}
	for i := range min(len(p.Beside), len(q.Beside)) {
		cols = append(cols, slices.Concat(p.Beside[i], q.Beside[i]))
	}
	return cols
}

// evaluate gives the values of each of the Formulas. A point is defined if all of them are.
func (s *Sampler) evaluate(ctx context.Context, far bool, count int, cols [][]float64) (values [][]float64, status []exact.Status, err error) {
	for _, machine := range s.machines {
		eval := machine.EvalNear
		if far {
			eval = machine.Eval
		}
		own, outcomes, err := eval(ctx, count, cols)
		if err != nil {
			return nil, nil, err
		}
		if values = append(values, own); status == nil {
			status = outcomes
		}
		for i, outcome := range outcomes {
			if status[i] == exact.Defined || status[i] == exact.Undecided && outcome != exact.Defined {
				status[i] = outcome
			}
		}
	}
	return values, status, nil
}
