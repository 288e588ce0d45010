package locate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/core/internal/rewrite/egraph"
	"github.com/chassis-fp/chassis/core/internal/rewrite/extract"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

// Savings finds the cost opportunity of each subexpression, as the Chassis paper
// defines it: what an equal form saves, beyond what its operands save alone.
func Savings(g *dag.Graph, in *extract.Instructions, ranges []interval.Interval, points *measure.Set, body *expr.Expr) (faults []Fault) {
	const maxParts = 400
	programs := written(g, body)
	var parts, reals []*expr.Expr
	for _, e := range expr.Postorder(body) {
		if meaning := g.Reals.Of(e); len(parts) < maxParts && programs[e] != dag.None && g.Reals.Varies(e) && egraph.Accepts(meaning) {
			parts, reals = append(parts, e), append(reals, meaning)
		}
	}
	n, leaves := min(points.Len(), 16), make([]egraph.Leaf, len(ranges))
	for v := range leaves {
		leaves[v] = egraph.Leaf{Range: ranges[v], Values: probe.Column(points.Cols[v][:n])}
	}
	var eg egraph.Graph
	var x extract.Extractor
	eg.Reset(leaves, n)
	classes := eg.Add(reals...)
	eg.Saturate(in.Rules, 2400)
	x.Reset(in, g, &eg, g.Vars(), n)
	x.Solve(extract.Goal{Allow: func(op *target.Operator) bool { return !op.Approximate() && op.Result.Contains(body.Format) }})

	cheapest := map[*expr.Expr]dag.ID{}
	for i, e := range parts {
		args := make([]dag.ID, len(e.Args))
		for k, a := range e.Args {
			if id, ok := cheapest[a]; ok {
				args[k] = id
			} else {
				args[k] = g.Lower(a, a.Format, g.Vars()...)
			}
		}
		before, after := g.WrittenOn(e, args), x.Best(classes[i], e.Format)
		if cheapest[e] = before; before == dag.None || after == dag.None {
			continue
		}
		if saving := g.Total(before) - g.Total(after); saving > 0 {
			if cheapest[e] = after; saving >= g.Total(before)/20 {
				faults = append(faults, Fault{
					At: e, Cause: "cost", Saving: saving, Compared: []dag.ID{before, after},
					Message: fmt.Sprintf("cost: an equal form costs %.3g less", saving),
				})
			}
		}
	}
	slices.SortStableFunc(faults, func(a, b Fault) int { return cmp.Compare(b.Saving, a.Saving) })
	return faults[:min(len(faults), maxFaults/2)]
}
