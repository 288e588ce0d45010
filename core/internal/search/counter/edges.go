package counter

import (
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/truth/hunt"
	"github.com/chassis-fp/chassis/internal/expr"
)

// maxHoles leaves most of maxTests to the branches.
const maxHoles = 20

// The edge of overflow counts as so many tests. It has several stretches, and along most the true result overflows too.
const overflowEdges = 4

// branches lists the comparisons of some programs. Those of an argument or its size with a number are given as thresholds.
func branches(g *dag.Graph, ids []dag.ID) (thresholds []hunt.Threshold, tests []dag.ID) {
	for _, id := range g.Postorder(ids...) {
		if !g.Node(id).Op.Compares() {
			continue
		}
		v, values := g.Threshold(id)
		for _, x := range values {
			thresholds = append(thresholds, hunt.Threshold{Variable: v, Value: x})
		}
		if values == nil {
			tests = append(tests, id)
		}
	}
	return thresholds, tests
}

// holes lists tests that flip where some programs may break down.
//
// One kind is where the result changes sign, or leaves the range: if it jumps there, a
// part has overflowed or underflowed before the whole. The other is where an operand that the
// input lacks reaches a pole or the edge of a domain, unless its range rules that out.
func holes(g *dag.Graph, ranges *dag.Ranges, input dag.ID, ids []dag.ID) (tests []dag.ID) {
	add := func(test dag.ID) {
		if test != dag.None && len(tests) < maxHoles && !slices.Contains(tests, test) {
			tests = append(tests, test)
		}
	}
	if len(ids) == 0 {
		return nil
	}
	results := g.Width(ids[0])
	ids = g.Results(ids...)
	for _, id := range ids {
		f := g.Format(id)
		if finite := g.Test(expr.LessEq, g.Size(id), g.Number(f.Max(), f)); finite != dag.None {
			tests = append(tests, slices.Repeat([]dag.ID{finite}, max(overflowEdges/results, 1))...)
		}
		add(g.Test(expr.Equal, id, g.Number(0, f)))
		add(g.Test(expr.Less, id, g.Number(0, f)))
	}
	var old []dag.ID
	if input != dag.None {
		old = g.Postorder(input)
	}
	for _, root := range ids {
		reached := reach(g, root)
		for _, id := range slices.Backward(g.Postorder(root)) {
			operand, edges := fragile(g, id)
			if operand == dag.None || slices.Contains(old, id) {
				continue
			}
			for _, edge := range edges {
				if in := ranges.Of(g.Meaning(operand)); in.Lo < in.Hi && in.Contains(edge) {
					add(where(g, reached[id], g.Test(expr.Less, g.Number(edge, g.Format(operand)), operand), root))
				}
			}
		}
	}
	return tests
}

// fragile returns the operand of a node that has a pole or a bounded domain, and the values at which it does.
func fragile(g *dag.Graph, id dag.ID) (operand dag.ID, edges []float64) {
	switch op := g.Does(id); {
	case g.Node(id).Op != expr.Call:
	case op == expr.Div:
		return g.Operands(id)[1], []float64{0}
	case op == expr.Pow || op == expr.Call && len(g.Operands(id)) == 1: // Such as a reciprocal.
		return g.Operands(id)[0], []float64{0}
	case op.Numeric() && op.Entry().Domain.Bounded():
		domain := op.Entry().Domain
		return g.Operands(id)[0], slices.DeleteFunc([]float64{domain.Lo, domain.Hi}, func(x float64) bool { return math.IsInf(x, 0) })
	}
	return dag.None, nil
}

// reach gives each node of a program a condition under which its value is used. That is dag.None for always.
func reach(g *dag.Graph, root dag.ID) map[dag.ID]dag.ID {
	reached := map[dag.ID]dag.ID{root: dag.None}
	for _, id := range slices.Backward(g.Postorder(root)) {
		operands := slices.Clone(g.Operands(id))
		for k, operand := range operands {
			condition := reached[id]
			if g.Node(id).Op == expr.If && k > 0 {
				taken := operands[0]
				if k == 2 {
					taken = g.Test(expr.Not, taken)
				}
				if condition != dag.None {
					taken = g.Test(expr.And, condition, taken)
				}
				condition = taken
			}
			if other, shared := reached[operand]; shared && other != condition {
				condition = g.Test(expr.Or, other, condition) // None if either is.
			}
			reached[operand] = condition
		}
	}
	return reached
}

// where is a test that counts only under a condition, with outcomes in the format of like.
func where(g *dag.Graph, condition, test, like dag.ID) dag.ID {
	if condition == dag.None {
		return test
	}
	f := g.Format(like)
	return g.If(condition, g.If(test, g.Number(1, f), g.Number(0, f), false), g.Number(hunt.NotReached, f), false)
}
