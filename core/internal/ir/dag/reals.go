package dag

import (
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Reals makes equal real formulas one pointer. Its zero value is ready to use.
type Reals struct {
	unique map[realKey]*expr.Expr
	known  map[*expr.Expr]*expr.Expr
	varies map[*expr.Expr]bool
}

type realKey struct {
	op     expr.Op
	index  int
	number expr.NumberKey
	args   [3]*expr.Expr
}

// Of returns the one pointer for the real meaning of e.
func (r *Reals) Of(e *expr.Expr) *expr.Expr {
	if unique, ok := r.known[e]; ok {
		return unique
	}
	if r.known == nil {
		*r = Reals{map[realKey]*expr.Expr{}, map[*expr.Expr]*expr.Expr{}, map[*expr.Expr]bool{}}
	}
	key := realKey{op: e.Op}
	switch e.Op {
	case expr.Const, expr.Call, expr.Cast:
		var meaning *expr.Expr
		if e.Op == expr.Cast {
			meaning = r.Of(e.Args[0])
		} else {
			meaning = r.Of(expr.Substitute(e.Meaning, e.Args))
		}
		r.known[e] = meaning
		return meaning
	case expr.Var:
		key.index = e.Index
	case expr.Num:
		key.number = expr.KeyOf(e.Value)
	}
	varies := e.Op == expr.Var
	for i, a := range e.Args {
		key.args[i] = r.Of(a)
		varies = varies || r.varies[key.args[i]]
	}
	unique, ok := r.unique[key]
	if !ok {
		args := key.args
		unique = &expr.Expr{Op: e.Op, Index: key.index, Value: e.Value, Args: args[:len(e.Args)]}
		r.unique[key], r.known[unique] = unique, unique
		if varies {
			r.varies[unique] = true
		}
	}
	r.known[e] = unique
	return unique
}

// Varies reports whether e has a variable.
func (r *Reals) Varies(e *expr.Expr) bool {
	unique := r.Of(e)
	return r.varies[unique]
}

// Meaning is what a program computes over the reals, as a pointer of g.Reals.
func (g *Graph) Meaning(id ID) *expr.Expr {
	e, ok := g.meanings[id]
	if !ok {
		e = g.MeaningOn(id, g.Meaning)
		g.meanings[id] = e
	}
	return e
}

// MeaningOn is the meaning of one node, given those of its operands.
func (g *Graph) MeaningOn(id ID, operand func(ID) *expr.Expr) *expr.Expr {
	n := g.nodes[id]
	args := make([]*expr.Expr, n.arity)
	for i := range args {
		args[i] = operand(n.args[i])
	}
	switch op := g.Does(id); op {
	case expr.Var:
		return g.Reals.Of(expr.Variable(int(n.Index)))
	case expr.Num:
		return g.literals[n.Index].meaning
	case expr.Call:
		return g.Reals.Of(expr.Substitute(g.Meanings[n.Index], args))
	default:
		return g.Reals.Of(expr.New(op, args...))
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
		in = interval.Apply(expr.Pow, r.Of(e.Args[0]), interval.Point(2))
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
