// Package trim proposes shorter programs that are one step from a finished one,
// conditionals and all. Most steps change its values, so only measurement can accept one.
package trim

import (
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Steps lists the programs that drop one operation, term, bound or branch, or that merge two arms.
// Twins gives the other nodes of the program that have nearly the same values as one.
func Steps(g *dag.Graph, root dag.ID, twins map[dag.ID][]dag.ID) (steps []dag.ID) {
	for _, id := range slices.Backward(g.Postorder(root)) {
		for _, other := range slices.Concat(shorter(g, id), twins[id]) {
			if other != dag.None && other != id {
				steps = append(steps, Substitute(g, root, dag.Edit{Old: id, New: other}))
			}
		}
	}
	return slices.DeleteFunc(steps, func(id dag.ID) bool { return id == dag.None })
}

// Arms lists the parts that a program's outer conditionals may return. One without any has none.
func Arms(g *dag.Graph, root dag.ID) (arms []dag.ID) {
	if g.Node(root).Op != expr.If {
		return nil
	}
	for _, arm := range g.Operands(root)[1:] {
		if inner := Arms(g, arm); inner != nil {
			arms = append(arms, inner...)
		} else {
			arms = append(arms, arm)
		}
	}
	return arms
}

// Substitute is Graph.Replace, but reaches into tests, and folds what becomes constant.
func Substitute(g *dag.Graph, root dag.ID, edits ...dag.Edit) dag.ID {
	return g.Rewrite(root, func(id dag.ID, args []dag.ID) dag.ID {
		if i := slices.IndexFunc(edits, func(e dag.Edit) bool { return e.Old == id }); i >= 0 {
			return g.Convert(edits[i].New, g.Format(id))
		}
		return g.Rebuilt(id, args...)
	})
}

// shorter lists what might stand for one node.
func shorter(g *dag.Graph, id dag.ID) (others []dag.ID) {
	args, f := slices.Clone(g.Operands(id)), g.Format(id)
	switch op := g.Does(id); {
	case op == expr.If:
		return append(merged(g, id), args[1], args[2])
	case op == expr.And || op == expr.Or:
		return append(args, bySize(g, op, args[0], args[1])...)
	case op.Compares():
		return byClass(g, id)
	case op.Boolean() || len(args) == 0 || op == expr.Array:
		return nil
	case op == expr.Exp2 && g.Does(args[0]) == expr.Mul:
		for _, x := range g.Operands(args[0]) {
			others = append(others, g.Do(expr.Exp, f, x), g.Do(expr.Exp, f, g.Do(expr.Neg, f, x)))
		}
	case op == expr.Sub:
		others = []dag.ID{g.Do(expr.Neg, f, args[1])}
	case op == expr.Fma:
		others = []dag.ID{g.Do(expr.Mul, f, args[0], args[1]), g.Do(expr.Add, f, args[0], args[2]), g.Do(expr.Add, f, args[1], args[2])}
	}
	for i, a := range args {
		switch {
		case g.Does(id) != expr.Mul:
		case g.Does(a) == expr.Copysign:
			others = append(others, g.Do(expr.Copysign, f, args[1-i], g.Operands(a)[1]))
		case g.Does(a) == expr.Log2:
			log := g.Do(expr.Log, f, g.Operands(a)[0])
			others = append(others, log, g.Do(expr.Neg, f, log))
		}
		if others = append(others, a); g.Node(a).Op == expr.Call {
			others = append(others, g.Operands(a)...)
		}
	}
	return others
}

// bound reads a comparison as x < at, or else as x > at. Whether it allows equality is left out.
func bound(g *dag.Graph, test dag.ID) (x dag.ID, at float64, below, ok bool) {
	op := g.Node(test).Op
	if op != expr.Less && op != expr.LessEq && op != expr.Greater && op != expr.GreaterEq {
		return dag.None, 0, false, false
	}
	at, ok = g.Value(g.Operands(test)[1])
	return g.Operands(test)[0], at, op == expr.Less || op == expr.LessEq, ok
}

// bySize turns bounds on both sides of zero into one on the size, at either's distance.
func bySize(g *dag.Graph, op expr.Op, left, right dag.ID) (tests []dag.ID) {
	x, a, _, okLeft := bound(g, left)
	y, b, _, okRight := bound(g, right)
	if !okLeft || !okRight || x != y || a*b >= 0 {
		return nil
	}
	compare := expr.Less
	if op == expr.Or {
		compare = expr.Greater
	}
	for _, at := range []float64{a, b} {
		tests = append(tests, g.Test(compare, g.Size(x), g.Number(math.Abs(at), g.Format(x))))
	}
	return tests
}

// byClass turns a bound into the tests that it may stand for: of a sign, or near an end of the format, of a class.
func byClass(g *dag.Graph, test dag.ID) []dag.ID {
	x, at, below, ok := bound(g, test)
	if !ok {
		return nil
	}
	f := g.Format(x)
	bySign := g.Test(g.Node(test).Op, x, g.Number(0, f))
	if g.Does(x) == expr.Fabs {
		x = g.Operands(x)[0]
	}
	switch huge, tiny := at > math.Sqrt(math.Sqrt(f.Max())), at < math.Sqrt(math.Sqrt(f.MinNormal())); {
	case at < 0:
	case huge && below:
		return []dag.ID{g.Test(expr.IsFinite, x), g.Test(expr.IsNormal, x)}
	case tiny && below:
		return []dag.ID{bySign, g.Test(expr.Equal, x, g.Number(0, f))}
	case tiny:
		return []dag.ID{bySign, g.Test(expr.NotEqual, x, g.Number(0, f)), g.Test(expr.IsNormal, x)}
	}
	return []dag.ID{bySign}
}
