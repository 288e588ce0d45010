package host

import (
	"math"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// flusher adds to a batch the flushing that its plugins know nothing of: that of comparisons, and of
// links inherited from a target that keeps subnormals. It is made of conditionals, which every plugin has.
type flusher struct {
	target *target.Target
	nodes  []program.Node
	normal map[int]int // From a node to the one that has its value flushed.
}

func (s *Session) flushing(b program.Batch) program.Batch {
	if !s.flushes {
		return b
	}
	fl := flusher{target: s.target, normal: map[int]int{}}
	moved := make([]int, len(b.Nodes))
	for n, node := range b.Nodes {
		node.Args = slices.Clone(node.Args)
		for i, a := range node.Args {
			if node.Args[i] = moved[a]; fl.mustFlush(node, b.Nodes[a].Format) {
				node.Args[i] = fl.flush(moved[a])
			}
		}
		if moved[n] = fl.add(node); node.Op == expr.Call && fl.mustFlush(node, node.Format) {
			moved[n] = fl.flush(moved[n])
		} else if node.Op == expr.Call && s.target.Operators[node.Index].Flush.Has(node.Format) {
			fl.normal[moved[n]] = moved[n]
		}
	}
	b.Nodes, b.Outputs = fl.nodes, slices.Clone(b.Outputs)
	for i, n := range b.Outputs {
		b.Outputs[i] = moved[n]
	}
	return b
}

// mustFlush reports whether a node flushes its values of a format, and its site does not do that.
func (fl *flusher) mustFlush(node program.Node, f ieee.Format) bool {
	if node.Op != expr.Call {
		return node.Op.Class() == expr.Comparison && fl.target.Flush.Has(f)
	}
	op := fl.target.Operators[node.Index]
	return op.Link != nil && op.Flush.Has(f) && !op.Link.Flush.Has(f)
}

func (fl *flusher) add(node program.Node) int {
	fl.nodes = append(fl.nodes, node)
	return len(fl.nodes) - 1
}

func (fl *flusher) flush(x int) int {
	if done, ok := fl.normal[x]; ok {
		return done
	}
	f := fl.nodes[x].Format
	number := func(value float64) int { return fl.add(program.Node{Op: expr.Num, Format: f, Value: value}) }
	test := func(op expr.Op, args ...int) int { return fl.add(program.Node{Op: op, Args: args}) }
	choose := func(args ...int) int { return fl.add(program.Node{Op: expr.If, Format: f, Args: args}) }
	var flushed int
	if fl.nodes[x].Op == expr.Num {
		flushed = number(f.Flush(fl.nodes[x].Value))
	} else {
		small := test(expr.And, test(expr.Less, x, number(f.MinNormal())), test(expr.Greater, x, number(-f.MinNormal())))
		flushed = choose(small, choose(test(expr.Signbit, x), number(math.Copysign(0, -1)), number(0)), x)
	}
	fl.normal[x], fl.normal[flushed] = flushed, flushed
	return flushed
}
