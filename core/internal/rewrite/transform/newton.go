package transform

import (
	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
)

// newtonSteps improve an estimate y of a function of x, by the function's meaning.
var newtonSteps = map[string]*expr.Expr{
	"(/ 1 x0)":        expr.MustRead("(fma y (fma (- x) y 1) y)", "x", "y"),
	"(/ 1 (sqrt x0))": expr.MustRead("(fma (* y -1/2) (fma (* x y) y -1) y)", "x", "y"),
	"(sqrt (/ 1 x0))": expr.MustRead("(fma (* y -1/2) (fma (* x y) y -1) y)", "x", "y"),
}

// Newton follows each rough reciprocal or reciprocal root by one step of Newton's method, or two.
func Newton(g *dag.Graph, root dag.ID) []dag.ID {
	var once, twice []dag.Edit
	for _, site := range Calls(g, root) {
		if !g.Operator(site).Approximate() {
			continue
		}
		if step := newtonSteps[g.Meanings[g.Node(site).Index].String()]; step != nil {
			x, f := g.Operands(site)[0], g.Format(site)
			y := g.Verbatim(step, f, x, site)
			once, twice = append(once, dag.Edit{Old: site, New: y}), append(twice, dag.Edit{Old: site, New: g.Verbatim(step, f, x, y)})
		}
	}
	if once == nil {
		return nil
	}
	return []dag.ID{g.Replace(root, once...), g.Replace(root, twice...)}
}
