// Package present readies a finished program for its reader: in the user's order of arguments
// and operands, with the user's names, and with a note on each branch. None of that changes a value.
package present

import (
	"cmp"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
)

// Presenter presents the programs for one formula.
type Presenter struct {
	g    *dag.Graph
	core fpcore.Canonical
	args []program.Arg // In the user's order.

	leading  map[pair]dag.ID // The operand that the user wrote first.
	labelled []*expr.Expr    // The parts that the user named.
	at       *estimator
}

// A pair is an operator and two operands in no order.
type pair struct {
	op        expr.Op
	low, high dag.ID
}

func pairOf(op expr.Op, a, b dag.ID) pair {
	if op == expr.Fma {
		op = expr.Mul
	}
	return pair{op, min(a, b), max(a, b)}
}

// namingPoints is how many points a node and a named part must agree at.
const namingPoints = 8

// New takes some plain points, at which it compares values.
func New(g *dag.Graph, core fpcore.Canonical, plain sample.Points) *Presenter {
	p := &Presenter{g: g, core: core, args: make([]program.Arg, len(core.Args)), leading: map[pair]dag.ID{}}
	p.at = newEstimator(plain.Range(0, min(plain.Len(), namingPoints)))
	for v, place := range core.Places {
		p.args[place] = core.Args[v]
	}
	for _, root := range append([]*expr.Expr{core.Body}, core.Alts...) {
		written := g.WrittenParts(root)
		for _, e := range expr.Postorder(root) {
			if e.Label != "" && !e.Op.Boolean() && g.Reals.Varies(e) {
				p.labelled = append(p.labelled, e)
			}
			if len(e.Args) < 2 || e.Op == expr.Array {
				continue
			}
			first, second := written[e.Args[0]], written[e.Args[1]]
			if core.Swapped[e] {
				first, second = second, first
			}
			if _, ok := p.leading[pairOf(e.Op, first, second)]; !ok {
				p.leading[pairOf(e.Op, first, second)] = first
			}
		}
	}
	return p
}

// Program returns the program at root, with the notes on its conditionals.
func (p *Presenter) Program(root dag.ID, notes map[dag.ID]string) *program.Program {
	g := p.g
	out := &program.Program{Args: p.args, Nodes: g.Program(root).Nodes, Names: map[int]string{}, Notes: map[int]string{}}
	order := g.Postorder(root)
	names := p.names(order)
	for i, id := range order {
		switch node := &out.Nodes[i]; {
		case node.Op == expr.Var:
			node.Index = p.core.Places[node.Index]
		case p.backwards(id):
			node.Args[0], node.Args[1] = node.Args[1], node.Args[0]
		}
		out.Names[i], out.Notes[i] = names[id], notes[id]
	}
	return out
}

// backwards reports whether a sum or a product reads better with its operands swapped: as the user
// wrote them, or else with a coefficient first, a constant term last, and arguments by their names.
func (p *Presenter) backwards(id dag.ID) bool {
	g, op := p.g, p.g.Does(id)
	if op != expr.Add && op != expr.Mul && op != expr.Fma || !g.Commutative() {
		return false
	}
	a, b := g.Operands(id)[0], g.Operands(id)[1]
	if first, ok := p.leading[pairOf(op, a, b)]; ok {
		return first != a
	}
	switch x, y := g.Node(a), g.Node(b); {
	case x.Op == expr.Num || y.Op == expr.Num:
		return (y.Op == expr.Num) != (op == expr.Add)
	case x.Op == expr.Var && y.Op == expr.Var:
		return cmp.Less(g.Args[y.Index].Name, g.Args[x.Index].Name)
	}
	return false
}

// names gives each of the user's names to the last node that has the value of the part that it named.
func (p *Presenter) names(order []dag.ID) map[dag.ID]string {
	g, names := p.g, map[dag.ID]string{}
	for _, part := range p.labelled {
		want := p.at.of(g.Reals.Of(part))
		for _, id := range slices.Backward(order[:len(order)-1]) {
			if len(g.Operands(id)) > 0 && g.Width(id) == 1 && !g.Node(id).Op.Boolean() && g.Does(id) != expr.Cast && agree(want, p.at.of(g.Meaning(id))) {
				names[id] = cmp.Or(names[id], part.Label)
				break
			}
		}
	}
	return names
}

// agree reports whether two estimates are equal at some points, and differ at none.
func agree(a, b []probe.Number) bool {
	const apart = 1e-11 // Well above the error of an estimate that is known.
	equal := 0
	for p := range a {
		if !a[p].Known() || !b[p].Known() {
			continue
		}
		if probe.Distance(a[p], b[p]) > apart {
			return false
		}
		equal++
	}
	return 2*equal >= len(a) && equal > 0
}

// An estimator finds the real values of formulas at some points.
type estimator struct {
	points sample.Points
	known  map[*expr.Expr][]probe.Number
}

func newEstimator(points sample.Points) *estimator {
	return &estimator{points, map[*expr.Expr][]probe.Number{}}
}

func (s *estimator) of(e *expr.Expr) []probe.Number {
	return probe.Columns(e, s.points.Len(), func(v int) []probe.Number { return probe.Column(s.points.Cols[v]) }, s.known)
}
