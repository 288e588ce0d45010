package emit

import (
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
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
	if other := names[1-op.Pair.Place].text; wanted {
		w.spares = append(w.spares, spare{other, w.lines[len(w.lines)-1], node.Format})
	} else {
		w.line("unused", node.Format, other)
	}
	return names[op.Pair.Place]
}

// spare is the second result of a statement. The program uses it, but perhaps only where that statement is out of sight.
type spare struct {
	name, line string // The statement ends in that line.
	format     ieee.Format
}

// markUnread follows each statement whose spare result nothing reads with the line that says so.
func (w *writer) markUnread(body []string) []string {
	for _, s := range w.spares {
		at := slices.IndexFunc(body, func(line string) bool { return strings.TrimSpace(line) == strings.TrimSpace(s.line) })
		if unused := w.fill("unused", s.format, s.name); unused != "" && at >= 0 && !words(strings.Join(body[at+1:], "\n"))[s.name] {
			body = slices.Insert(body, at+1, indentOf(body[at])+unused)
		}
	}
	return body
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
