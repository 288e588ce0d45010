package search

import (
	"context"
	"errors"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

const (
	// maxArms is the most paths through the input that get a search each.
	maxArms = 8
	// With this much work done, the formula is too large to search so many times again.
	maxWorkBeforeArms = maxWork / maxArms
)

// Pass is a method of Search that improves its candidates.
type Pass func(*Search, context.Context) error

// Arms searches each path through the input's conditionals on its own, with
// points and ranges from that path alone, and joins the results under the
// input's tests. The formula is the one that was sampled.
func (s *Search) Arms(ctx context.Context, formula sample.Problem, passes []Pass) error {
	if n := paths(s.Body, maxArms); n < 2 || n > maxArms || s.work > maxWorkBeforeArms {
		return nil
	}
	ids, err := s.joinArms(ctx, s.Body, formula, passes)
	for _, id := range ids {
		s.propose(proposal{id: id, Origin: Origin{From: s.input, Action: "improve each arm under its condition", verbatim: true}})
	}
	if err != nil {
		return err
	}
	return s.admit(ctx)
}

// split returns the first test that a formula makes, and what is left of the
// formula where that holds and where it does not. The test is nil if there is none.
func split(body *expr.Expr) (test *expr.Expr, arms [2]*expr.Expr) {
	// An arm may be undefined where it is not taken, and so may the tests inside it.
	seen := map[*expr.Expr]bool{}
	var find func(e *expr.Expr)
	find = func(e *expr.Expr) {
		if e.Op == expr.If && test == nil {
			test = e.Args[0]
		}
		for _, a := range e.Args {
			if test == nil && !seen[a] {
				seen[a] = true
				find(a)
			}
		}
	}
	if find(body); test == nil {
		return nil, arms
	}
	for i := range arms {
		arms[i] = expr.Rewrite(body, func(e *expr.Expr) *expr.Expr {
			if e.Op == expr.If && e.Args[0] == test {
				return e.Args[1+i]
			}
			return e
		})
	}
	return test, arms
}

// paths counts the paths through a formula, but stops soon after limit.
func paths(body *expr.Expr, limit int) int {
	test, arms := split(body)
	if test == nil || limit < 1 {
		return 1
	}
	n := paths(arms[0], limit-1)
	return n + paths(arms[1], limit-n)
}

// joinArms returns a program for each objective.
func (s *Search) joinArms(ctx context.Context, body *expr.Expr, formula sample.Problem, passes []Pass) ([]dag.ID, error) {
	test, arms := split(body)
	if test == nil {
		return s.searchArm(ctx, body, formula, passes)
	}
	var sides [2][]dag.ID
	for i, holds := range []*expr.Expr{test, expr.New(expr.Not, test)} {
		narrowed := formula
		if narrowed.Pre = holds; formula.Pre != nil {
			narrowed.Pre = expr.New(expr.And, formula.Pre, holds)
		}
		var err error
		if sides[i], err = s.joinArms(ctx, arms[i], narrowed, passes); err != nil {
			return nil, err
		}
	}
	g := s.Graph
	lowered, _ := g.Written(test, ieee.Format{})
	if lowered == dag.None {
		lowered = g.Lower(test, s.Format, g.Vars()...)
	}
	var ids []dag.ID
	for k := range sides[0] {
		ids = append(ids, g.If(lowered, sides[0][k], sides[1][k], false))
	}
	return ids, nil
}

// searchArm leaves an arm as it is if no input can be found that takes it.
func (s *Search) searchArm(ctx context.Context, body *expr.Expr, formula sample.Problem, passes []Pass) ([]dag.ID, error) {
	p := s.Problem
	if p.Body = body; s.Spec == s.Body {
		p.Spec = body
	}
	p.Input, _ = s.Graph.Written(body, s.Format)
	var arm *Search
	var err error
	if p.Sampler, err = sample.New(ctx, formula); err == nil {
		arm, err = New(ctx, p)
	}
	if err == nil {
		for _, pass := range append([]Pass{(*Search).Start}, passes...) {
			if err := pass(arm, ctx); err != nil {
				return nil, err
			}
		}
	} else if _, empty := errors.AsType[*diag.Error](err); !empty {
		return nil, err
	}
	ids := make([]dag.ID, len(policy.Objectives))
	for k, o := range policy.Objectives {
		if ids[k] = p.Input; err == nil && arm.leader(o) != nil {
			ids[k] = arm.leader(o).ID
		} else if p.Input == dag.None {
			ids[k] = s.Graph.Lower(body, s.Format, s.Graph.Vars()...)
		}
	}
	return ids, nil
}
