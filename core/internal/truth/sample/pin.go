package sample

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// tie is an argument that the precondition equates with a formula of others.
// No draw would hit that, so it is computed.
type tie struct {
	variable int
	formula  *exact.Machine
}

// variablesOf lists the arguments that e reads, ascending.
func variablesOf(e *expr.Expr) []int { return slices.Sorted(slices.Values(expr.Variables(e))) }

// pin makes each (== variable value) in pre mean the float nearest to the value, unless it says that the variable is whole.
func (s *Sampler) pin(ctx context.Context, pre *expr.Expr) *expr.Expr {
	return expr.Rewrite(pre, func(e *expr.Expr) *expr.Expr {
		if v, ok := saysWhole(e); e.Op != expr.Equal || ok && s.grids[v].Whole {
			return e
		}
		variable, value := e.Args[0], e.Args[1]
		if variable.Op != expr.Var {
			variable, value = value, variable
		}
		if variable.Op != expr.Var || value.Op == expr.Var {
			return e
		}
		format, pinned := s.problem.Args[variable.Index].Format, *e
		if len(variablesOf(value)) > 0 {
			pinned.Op, pinned.Args = expr.LessEq, []*expr.Expr{
				expr.New(expr.Fabs, expr.New(expr.Sub, variable, value)), roundoff(value, format)}
			return &pinned
		}
		nearest, status, err := exact.New(value, nil, format).Eval(ctx, 1, nil)
		if err == nil && status[0] == exact.Defined && !math.IsInf(nearest[0], 0) {
			pinned.Args = []*expr.Expr{variable, expr.Float(nearest[0])}
		}
		return &pinned
	})
}

// roundoff bounds the error of rounding e to f.
func roundoff(e *expr.Expr, f ieee.Format) *expr.Expr {
	size := expr.New(expr.Fmax, expr.New(expr.Fabs, e), expr.Float(f.MinNormal()))
	return expr.New(expr.Mul, size, expr.Rat(big.NewRat(1, 1<<f.Sig)))
}

// findTies returns ties that can be computed in order.
func (s *Sampler) findTies(pre *expr.Expr) []tie {
	var ties []tie
	var taken []int
	for _, e := range expr.Conjuncts(pre) {
		for side := 0; e.Op == expr.Equal && side < 2; side++ {
			variable, value := e.Args[side], e.Args[1-side]
			reads := variablesOf(value)
			if variable.Op != expr.Var || len(reads) == 0 || slices.Contains(reads, variable.Index) || slices.Contains(taken, variable.Index) {
				continue
			}
			ties = append(ties, tie{variable.Index, exact.New(value, nil, s.problem.Args[variable.Index].Format)})
			taken = append(append(taken, variable.Index), reads...)
		}
	}
	return ties
}
