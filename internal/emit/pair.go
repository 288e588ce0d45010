package emit

import (
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// callOn finds the node that calls an operator on the operands of node n, or returns -1.
func callOn(nodes []program.Node, operator, n int) int {
	return slices.IndexFunc(nodes, func(other program.Node) bool {
		return other.Op == expr.Call && other.Index == operator && slices.Equal(other.Args, nodes[n].Args)
	})
}

func (d *dialect) isStatement(node program.Node) bool {
	return node.Op == expr.Call && d.operators[node.Index].Statement()
}

// both writes the statement that computes n and the other result of its operator, which is then known too.
func (w *writer) both(n int, operands []code) code {
	node := w.nodes[n]
	op := w.operators[node.Index]
	mate := callOn(w.nodes, (&target.Target{Operators: w.operators}).Mate(op), n)
	wanted := mate >= 0 && !w.isKnown(mate)
	var names [2]code
	for place := range names {
		switch {
		case place == op.Pair.Place:
			names[place] = w.learn(n, w.temporary(n))
		case wanted:
			names[place] = w.learn(mate, w.temporary(mate))
		default:
			names[place] = code{text: w.names.own("unused", "t"), level: atom}
		}
	}
	statement := w.apply(n, w.shape(w.emits[node.Index]), append(operands, names[:]...))
	for _, name := range names {
		w.declare(node.Format, name.text, w.typeOf(n))
	}
	w.lines = append(w.lines, strings.Split(strings.TrimSpace(statement.text), "\n")...)
	if !wanted {
		w.line("unused", node.Format, names[1-op.Pair.Place].text)
	}
	return names[op.Pair.Place]
}

// mergingFlags returns the flags with which the tool chain makes one call of two that p has. Only
// the cost of a program with several results counts on that.
func mergingFlags(t *target.Target, p *program.Program) (flags []string) {
	if p.Nodes[len(p.Nodes)-1].Results() == 1 {
		return nil
	}
	for _, op := range t.Operators {
		if op.Pair == nil || !op.Pair.Merged || op.Pair.Place > 0 {
			continue
		}
		first, second := t.Alone(op), t.Alone(t.Operators[t.Mate(op)])
		for n, node := range p.Nodes {
			if node.Op == expr.Call && node.Index == first && callOn(p.Nodes, second, n) >= 0 {
				flags = append(flags, op.Pair.Flags...)
			}
		}
	}
	return flags
}
