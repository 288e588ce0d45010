package transform

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
)

// maxLimits is how many parts of an operand are tried for one function.
const maxLimits = 6

// Limits guards each root and logarithm whose operand may overflow, by taking one of that operand's
// parts for its value there. Far out, sqrt(b·b − c) is |b|, and log(1 + exp(x)) is x.
func Limits(g *dag.Graph, root dag.ID) (variants []dag.ID) {
	for _, id := range first(Calls(g, root)) {
		op := g.Does(id)
		if op != expr.Sqrt && op != expr.Log && op != expr.Log1p {
			continue
		}
		operand, limits := g.Operands(id)[0], []dag.ID(nil)
		for _, part := range g.Postorder(operand) {
			switch args := g.Operands(part); {
			case op == expr.Sqrt && (g.Does(part) == expr.Mul || g.Does(part) == expr.Fma) && args[0] == args[1]:
				limits = append(limits, args[0], g.Size(args[0]))
			case op != expr.Sqrt && (g.Does(part) == expr.Exp || g.Does(part) == expr.Expm1):
				limits = append(limits, args[0])
			}
		}
		for _, limit := range slices.Compact(limits[:min(len(limits), maxLimits)]) {
			variants = append(variants, g.Replace(root, dag.Edit{Old: id, New: g.If(g.Test(expr.IsFinite, operand), id, g.Convert(limit, g.Format(id)), false)}))
		}
	}
	return variants
}
