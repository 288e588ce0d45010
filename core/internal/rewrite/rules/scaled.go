package rules

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

// Exposing returns the rules that make a target's operators visible where a
// formula does not spell their meanings. For a meaning f(k·x), such as a sine in
// degrees, any f(a) is also f(k·(a/k)), and other rules then simplify a/k.
func Exposing(meanings []*expr.Expr) []Rule {
	var found []Rule
	for _, m := range meanings {
		if len(m.Args) != 1 || m.Args[0].Op == expr.Var || !proportional(m.Args[0]) {
			continue
		}
		a := expr.Variable(0)
		k := expr.Substitute(m.Args[0], []*expr.Expr{expr.Int(1)})
		found = append(found, Rule{
			Name:  "expose " + m.String(),
			Left:  expr.New(m.Op, a),
			Right: expr.Substitute(m, []*expr.Expr{expr.New(expr.Div, a, k)}),
			Stage: Expose,
		})
	}
	return found
}

// proportional reports whether e is a constant times Var 0.
func proportional(e *expr.Expr) bool {
	constant := func(e *expr.Expr) bool {
		return !slices.ContainsFunc(expr.Postorder(e), func(e *expr.Expr) bool { return e.Op == expr.Var })
	}
	switch e.Op {
	case expr.Var:
		return e.Index == 0
	case expr.Mul:
		return proportional(e.Args[0]) && constant(e.Args[1]) || constant(e.Args[0]) && proportional(e.Args[1])
	case expr.Div:
		return proportional(e.Args[0]) && constant(e.Args[1])
	}
	return false
}
