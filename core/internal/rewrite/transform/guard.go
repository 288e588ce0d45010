package transform

import (
	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
)

var deferring = expr.MustRead(`
	(if (and (== input input)
	         (or (not (<= (fabs ours) most))
	             (or (and (< ours 0) (> input 0)) (and (> ours 0) (< input 0)))))
	    input ours)`, "ours", "input", "most")

// Guard computes both a program and the input, and gives the input's result where
// the program's is not finite or has the other sign. So it can do no harm.
func Guard(g *dag.Graph, root, input dag.ID) dag.ID {
	f := g.Format(root)
	return g.Lower(deferring, f, root, input, g.Number(f.Max(), f))
}
