package extract

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

// A form is a way to use an operator: what it then means, and its operands as formulas in the variables of that.
type form struct {
	meaning  *expr.Expr
	operands []*expr.Expr
	args     []int // The operand that each variable goes into.
}

// derivedForms lists what a compound operator means with one operand fixed at 0 or 1, or with its sign or
// its shift undone. So logaddexp is also log(1 + exp(a)), and one that means exp(-x) also serves exp(a).
// No rule could show that, since a number or a variable has no other spelling in an e-graph.
func derivedForms(meaning *expr.Expr, arity int) (forms []form) {
	parts := expr.Postorder(meaning)
	if !slices.ContainsFunc(parts, func(e *expr.Expr) bool { return e.Op.Library() }) {
		return nil
	}
	for v := range arity {
		for _, value := range []int64{0, 1} {
			if arity > 1 {
				forms = append(forms, pinned(meaning, arity, v, expr.Int(value)))
			}
		}
		users := slices.DeleteFunc(slices.Clone(parts), func(e *expr.Expr) bool {
			return !slices.ContainsFunc(e.Args, func(a *expr.Expr) bool { return a.Op == expr.Var && a.Index == v })
		})
		if len(users) == 1 && users[0] != meaning {
			forms = append(forms, unwrapped(meaning, arity, v, users[0]))
		}
	}
	// What is left of some is a single operator, which a target has more cheaply if at all.
	return slices.DeleteFunc(forms, func(f form) bool {
		return f.meaning == nil || !slices.ContainsFunc(f.meaning.Args, func(a *expr.Expr) bool { return len(a.Args) > 0 })
	})
}

func pinned(meaning *expr.Expr, arity, v int, value *expr.Expr) (f form) {
	for i := range arity {
		if i == v {
			f.operands = append(f.operands, value)
		} else {
			f.operands, f.args = append(f.operands, expr.Variable(len(f.args))), append(f.args, i)
		}
	}
	f.meaning = expr.Rewrite(expr.Substitute(meaning, f.operands), folded)
	return f
}

// folded does an operator on the constants whose results are plain.
func folded(e *expr.Expr) *expr.Expr {
	is := func(i int, x float64) bool {
		return i < len(e.Args) && e.Args[i].Op == expr.Num && x == x && e.Args[i].Value.Cmp(expr.Float(x).Value) == 0
	}
	switch through := e.Op.Entry().Through; {
	case e.Op.Library() && len(e.Args) == 1 && !e.Op.Derived() && is(0, through[0]):
		return expr.Float(through[1])
	case (e.Op == expr.Add || e.Op == expr.Sub) && is(1, 0), (e.Op == expr.Mul || e.Op == expr.Div) && is(1, 1):
		return e.Args[0]
	case e.Op == expr.Add && is(0, 0), e.Op == expr.Mul && is(0, 1):
		return e.Args[1]
	}
	return e
}

// unwrapped takes the one user of variable v for the variable, if it only negates or shifts it.
func unwrapped(meaning *expr.Expr, arity, v int, user *expr.Expr) (f form) {
	a := expr.Variable(v)
	var inverse *expr.Expr
	switch first, last := user.Args[0], user.Args[len(user.Args)-1]; {
	case user.Op == expr.Neg:
		inverse = expr.New(expr.Neg, a)
	case user.Op == expr.Add && last.Op == expr.Num:
		inverse = expr.New(expr.Sub, a, last)
	case user.Op == expr.Add && first.Op == expr.Num:
		inverse = expr.New(expr.Sub, a, first)
	case user.Op == expr.Sub && last.Op == expr.Num:
		inverse = expr.New(expr.Add, a, last)
	case user.Op == expr.Sub && first.Op == expr.Num:
		inverse = expr.New(expr.Sub, first, a)
	default:
		return f
	}
	for i := range arity {
		f.operands, f.args = append(f.operands, expr.Variable(i)), append(f.args, i)
	}
	f.operands[v] = inverse
	f.meaning = expr.Rewrite(meaning, func(e *expr.Expr) *expr.Expr {
		if e == user {
			return a
		}
		return e
	})
	return f
}
