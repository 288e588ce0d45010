package transform

import (
	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
)

// Swap calls another of the target's operators with the same meaning, in any
// format: at one place, or the cheapest at every place.
func Swap(g *dag.Graph, root dag.ID, ranges *dag.Ranges) (variants []dag.ID) {
	var cheapest []dag.Edit
	for _, site := range first(Calls(g, root)) {
		best, args := site, g.Operands(site)
		var within []interval.Interval
		for _, a := range args {
			within = append(within, ranges.Of(g.Meaning(a)))
		}
		for _, i := range g.Alternatives(g.Does(site)) {
			id := g.Convert(g.Call(i, args...), g.Format(site))
			if id == dag.None || !g.InDomain(i, within) {
				continue
			}
			variants = append(variants, g.Replace(root, dag.Edit{Old: site, New: id}))
			if g.Target.Operators[i].Result == g.Format(site) && g.Total(id) < g.Total(best) {
				best = id
			}
		}
		if best != site {
			cheapest = append(cheapest, dag.Edit{Old: site, New: best})
		}
	}
	return append(variants, g.Replace(root, cheapest...))
}
