package dag

import (
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Meaning is what a program computes over the reals, as a pointer of g.Reals or an Array of such.
func (g *Graph) Meaning(id ID) *expr.Expr {
	e, ok := g.meanings[id]
	switch {
	case ok:
		return e
	case g.Width(id) == 1:
		e = g.MeaningOn(id, g.Meaning)
	default:
		e = expr.New(expr.Array)
		for _, result := range g.Results(id) {
			e.Args = append(e.Args, g.Meaning(result))
		}
	}
	g.meanings[id] = e
	return e
}

// MeaningOn is the meaning of one node, given those of its operands.
func (g *Graph) MeaningOn(id ID, operand func(ID) *expr.Expr) *expr.Expr {
	n := g.nodes[id]
	args := make([]*expr.Expr, n.arity)
	for i, a := range g.Operands(id) {
		args[i] = operand(a)
	}
	switch op := g.Does(id); op {
	case expr.Var:
		return g.Reals.Variable(int(n.Index))
	case expr.Num:
		return g.literals[n.Index].meaning
	case expr.Call:
		return g.Reals.Of(expr.Substitute(g.Meanings[n.Index], args))
	default:
		return g.Reals.New(op, args...)
	}
}

// Ranges encloses the values of real formulas, given those of the variables.
type Ranges struct {
	vars  []interval.Interval
	known map[*expr.Expr]interval.Interval
}

// NewRanges starts from the variables' ranges.
func NewRanges(vars []interval.Interval) *Ranges {
	return &Ranges{vars, map[*expr.Expr]interval.Interval{}}
}

// SetRanges gives those of the arguments. A later Lowering then serves all operands that can occur.
func (g *Graph) SetRanges(args []interval.Interval) { g.ranges = NewRanges(args) }

// Of encloses e wherever it is defined.
func (r *Ranges) Of(e *expr.Expr) interval.Interval {
	in, ok := r.known[e]
	switch {
	case ok:
		return in
	case e.Op == expr.Var:
		return r.vars[e.Index]
	case e.Op == expr.Num:
		in = interval.Of(e.Value)
	case e.Op == expr.Const:
		in = r.Of(e.Meaning)
	case e.Op == expr.Mul && e.Args[0] == e.Args[1]:
		in = interval.Square(r.Of(e.Args[0]))
	default:
		var args [3]interval.Interval
		for i, a := range e.Args {
			args[i] = r.Of(a)
		}
		in = interval.Apply(e.Op, args[:len(e.Args)]...)
	}
	r.known[e] = in
	return in
}
