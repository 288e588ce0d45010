package scan

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/execute"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/expr"
)

// A replacement is measured as a formula, but pasted as text. What follows keeps the two the same.

// isStale reports whether an operand's name may not mean it in the place of a part. The user is an operation that takes the operand.
func (t *study) isStale(name string, operand, user, part *expr.Expr) bool {
	inside := part.Span.Contains(user.Span)
	switch said := t.isOwn(user) && execute.Mentions(user.Span.Text(), name); {
	case inside && said:
		return false
	case name != operand.Label && t.acts(operand): // It has had its effect.
		return !inside
	case said:
		return t.Changes(name, user.Span, part.Span, true)
	}
	return t.Changes(name, operand.Span, part.Span, false)
}

// acts reports whether the text of an operand may have an effect.
func (t *study) acts(operand *expr.Expr) bool {
	return slices.ContainsFunc(expr.Variables(operand), func(v int) bool { return t.Inputs[v].Acts })
}

// actsOnce reports whether a variant has each effect of its fragment once.
func (f *fragment) actsOnce(variant *expr.Expr) bool {
	var uses func(e *expr.Expr, v int) int
	uses = func(e *expr.Expr, v int) (count int) {
		if e.Op == expr.Var && e.Index == v {
			return 1
		}
		for _, a := range e.Args {
			count += uses(a, v)
		}
		return count
	}
	return !slices.ContainsFunc(f.acting, func(v int) bool { return uses(variant, v) != 1 })
}

// class says whether an operand has a real type in the source, or an integer one, as far as its formula shows.
func (t *study) class(operand *expr.Expr) lang.Class {
	classes := map[*expr.Expr]lang.Class{}
	for _, e := range expr.Postorder(operand) {
		has := func(c lang.Class) bool {
			return slices.ContainsFunc(e.Args, func(a *expr.Expr) bool { return classes[a] == c })
		}
		switch {
		case e.Op == expr.Var:
			classes[e] = t.Inputs[e.Index].Class
		case e.Op == expr.Num && e.Value.IsInt(), e.Op.Boolean():
			classes[e] = lang.Integer
		case e.Op == expr.Trunc:
			classes[e] = lang.Unknown
		case has(lang.Real) || !slices.Contains(ofIntegers, e.Op):
			classes[e] = lang.Real
		case !has(lang.Unknown):
			classes[e] = lang.Integer
		}
	}
	return classes[operand]
}

// ofIntegers are the operators that may give an integer for integers. A quotient of those is truncated.
var ofIntegers = []expr.Op{expr.Add, expr.Sub, expr.Mul, expr.Neg, expr.Fabs, expr.Fmin, expr.Fmax, expr.Fmod, expr.If}
