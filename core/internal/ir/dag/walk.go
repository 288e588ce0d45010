package dag

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
)

// Postorder lists each node of the programs once, operands first.
func (g *Graph) Postorder(roots ...ID) []ID { return slices.Clone(g.walk(roots...)) }

// Count is the number of nodes in a program.
func (g *Graph) Count(root ID) int { return len(g.walk(root)) }

// walk is Postorder in memory that the next walk takes back.
func (g *Graph) walk(roots ...ID) []ID {
	g.walks++
	g.order = g.order[:0]
	for _, id := range roots {
		if g.seen[id] != g.walks {
			g.visit(id)
		}
	}
	return g.order
}

// visit leaves each node's place in order in its slot.
func (g *Graph) visit(id ID) {
	g.seen[id] = g.walks
	for _, a := range g.Operands(id) {
		if g.seen[a] != g.walks {
			g.visit(a)
		}
	}
	g.slots[id] = int32(len(g.order))
	g.order = append(g.order, id)
}

// Rewrite rebuilds a program from the leaves up. It gives f each node and its new
// operands, and f returns the new node.
func (g *Graph) Rewrite(root ID, f func(id ID, args []ID) ID) ID {
	order := g.Postorder(root)
	// f may walk too, so the operands' places are noted first.
	places := make([]ID, 0, 2*len(order))
	for _, id := range order {
		for _, a := range g.Operands(id) {
			places = append(places, ID(g.slots[a]))
		}
	}
	for k, id := range order {
		args := places[:g.nodes[id].arity]
		for i, place := range args {
			args[i] = order[place]
		}
		if order[k], places = f(id, args), places[len(args):]; order[k] == None {
			return None
		}
	}
	return order[len(order)-1]
}

// Edit replaces a node by another of the same format.
type Edit struct{ Old, New ID }

// Replace makes the edits in a program, also inside each other's new parts. It
// leaves the tests of conditionals alone, so that they keep their meaning, and tables too.
func (g *Graph) Replace(root ID, edits ...Edit) ID {
	g.walks++
	return g.replace(root, edits)
}

func (g *Graph) replace(id ID, edits []Edit) ID {
	if g.seen[id] == g.walks {
		return ID(g.slots[id])
	}
	// An edit's new part may hold the old one, which then stays.
	g.seen[id], g.slots[id] = g.walks, int32(id)
	next := id
	if i := slices.IndexFunc(edits, func(e Edit) bool { return e.Old == id }); i >= 0 {
		if next = edits[i].New; next != None && len(edits) > 1 {
			next = g.replace(next, edits)
		}
	} else if n := g.nodes[id]; n.format != 0 {
		args, changed := append(make([]ID, 0, inlineArgs), g.Operands(id)...), false
		for i, a := range args[:len(args)-g.tableOf(&n)] {
			args[i] = g.replace(a, edits)
			changed = changed || args[i] != a
		}
		if n.Op == expr.If && args[1] == args[2] {
			next = args[1]
		} else if changed {
			next = g.With(id, args...)
		}
	}
	g.slots[id] = int32(next)
	return next
}

// Batch asks for the programs' values at some points.
func (g *Graph) Batch(roots []ID, points int, cols [][]float64) program.Batch {
	b := program.Batch{Points: points, Inputs: cols, Nodes: g.export(roots...), Outputs: make([]int, len(roots))}
	for i, id := range roots {
		b.Outputs[i] = int(g.slots[id])
	}
	return b
}

// Program returns one program on its own.
func (g *Graph) Program(root ID) *program.Program {
	return &program.Program{Args: g.Args, Nodes: g.export(root)}
}

func (g *Graph) export(roots ...ID) []program.Node {
	order := g.walk(roots...)
	nodes := make([]program.Node, len(order))
	args := make([]int, 0, 2*len(order))
	for i, id := range order {
		n := &g.nodes[id]
		start := len(args)
		for _, a := range g.Operands(id) {
			args = append(args, int(g.slots[a]))
		}
		nodes[i] = program.Node{Op: n.Op, Format: g.Format(id), Args: slices.Clip(args[start:]), Eager: n.Eager}
		if n.Op == expr.Num {
			nodes[i].Value, nodes[i].Tail = g.literals[n.Index].value, g.literals[n.Index].tail
		} else {
			nodes[i].Index = int(n.Index)
		}
	}
	return nodes
}
