package egraph

import (
	"math"
	"math/big"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/internal/expr"
)

type facts struct {
	in       interval.Interval
	leaf     Class      // The node of a number or variable in the class, or none.
	constant *expr.Expr // A member without variables, or nil.
}

// Range encloses a class's values.
func (g *Graph) Range(c Class) interval.Interval { return g.facts[g.Find(c)].in }

// Values estimates a class at each probe point.
func (g *Graph) Values(c Class) []probe.Number {
	start := int(g.Find(c)) * g.points
	return g.values[start : start+g.points]
}

// Constant returns a member without variables, or nil.
func (g *Graph) Constant(c Class) *expr.Expr { return g.facts[g.Find(c)].constant }

// Variable returns the index of the variable that a class equals.
func (g *Graph) Variable(c Class) (int, bool) {
	if leaf := g.facts[g.Find(c)].leaf; leaf != none && g.nodes[leaf].op == expr.Var {
		return int(g.nodes[leaf].a), true
	}
	return 0, false
}

// rational returns the number that a class equals, or nil.
func (g *Graph) rational(c Class) *big.Rat {
	if e := g.Constant(c); e != nil {
		return e.Value
	}
	return nil
}

// learn finds the facts of the newest node.
func (g *Graph) learn(n node) {
	c := Class(len(g.facts))
	g.facts = append(g.facts, facts{in: interval.All(), leaf: none})
	g.values = slices.Grow(g.values, g.points)[:len(g.values)+g.points]
	values, fill := g.Values(c), probe.Unknown()
	switch n.op {
	case expr.Var:
		g.facts[c] = facts{in: g.leaves[n.a].Range, leaf: c}
		copy(values, g.leaves[n.a].Values)
		return
	case expr.Num:
		r := g.numbers[n.a]
		g.facts[c], fill = facts{interval.Of(r), c, expr.Rat(r)}, probe.Rat(r)
	}
	for p := range values {
		values[p] = fill
	}
	if n.op != expr.Num {
		g.derive(c, n)
	}
}

// derive improves a class's facts from those of one member's operands.
func (g *Graph) derive(c Class, n node) {
	f := &g.facts[c]
	if in := f.in.Meet(g.enclose(n)); !in.Empty() || f.in == interval.All() {
		f.in = in
	}
	values := g.Values(c)
	a, b := values, values
	if n.a != none {
		a = g.Values(n.a)
	}
	if n.b != none {
		b = g.Values(n.b)
	}
	for p, v := range values {
		if !v.Known() {
			values[p] = probe.Better(v, probe.Apply(n.op, a[p], b[p]))
		}
	}
	if f.constant == nil && (n.a == none || g.Constant(n.a) != nil) && (n.b == none || g.Constant(n.b) != nil) {
		f.constant = expr.New(n.op)
		for _, arg := range []Class{n.a, n.b}[:n.op.Arity()] {
			f.constant.Args = append(f.constant.Args, g.Constant(arg))
		}
	}
}

func (g *Graph) enclose(n node) interval.Interval {
	switch {
	case n.a == none:
		return interval.Apply(n.op)
	case n.b == none:
		return interval.Apply(n.op, g.Range(n.a))
	case n.op == expr.Mul && n.a == n.b:
		return interval.Square(g.Range(n.a))
	}
	return interval.Apply(n.op, g.Range(n.a), g.Range(n.b))
}

// refine passes what merges have taught up to the classes above.
func (g *Graph) refine() {
	for i, n := range g.nodes {
		if g.useful(i) {
			g.derive(g.Find(Class(i)), n)
		}
	}
}

// assumeDefined narrows a node's operand to the operator's domain.
func (g *Graph) assumeDefined(n node) {
	if n.a == none {
		return
	}
	a := g.Range(n.a)
	switch {
	case n.b == none:
		a, _ = interval.Narrow(n.op, interval.All(), a, a)
	case n.op == expr.Pow && (g.rational(n.b) == nil || !g.rational(n.b).IsInt()):
		// A varying exponent is almost never whole.
		if in := g.Range(n.b); g.Constant(n.b) == nil || math.Ceil(in.Lo) > in.Hi {
			a = a.Meet(interval.Interval{Lo: 0, Hi: math.Inf(1)})
		}
	}
	if !a.Empty() {
		g.facts[g.Find(n.a)].in = a
	}
}

// pool gives class a what was known of b.
func (g *Graph) pool(a, b Class) {
	to, from := &g.facts[a], g.facts[b]
	if in := to.in.Meet(from.in); !in.Empty() {
		to.in = in
	}
	if to.leaf == none && from.leaf != none {
		to.leaf, to.constant = from.leaf, from.constant
	} else if to.leaf == none && to.constant == nil {
		to.constant = from.constant
	}
	values := g.Values(a)
	for p, v := range g.values[int(b)*g.points:][:g.points] {
		values[p] = probe.Better(values[p], v)
	}
}

// differ reports whether two classes are seen not to be equal.
func (g *Graph) differ(a, b Class) bool {
	if g.facts[a].in.Meet(g.facts[b].in).Empty() || g.facts[a].leaf != none && g.facts[b].leaf != none {
		return true
	}
	others := g.Values(b)
	for p, v := range g.Values(a) {
		if v.Known() && others[p].Known() && probe.Distance(v, others[p]) > 1e-9 {
			return true
		}
	}
	return false
}

// cancels reports whether a sum loses some bits at a probe point.
func (g *Graph) cancels(c Class, n node) bool {
	operand := g.Values(n.a)
	for p, v := range g.Values(c) {
		if operand[p].Known() && !operand[p].Zero() && v.Exponent() < operand[p].Exponent()-2 {
			return true
		}
	}
	return false
}

func (g *Graph) number(r *big.Rat) Class {
	key := expr.KeyOf(r)
	c, ok := g.places[key]
	if !ok {
		g.numbers = append(g.numbers, r)
		c = g.add(node{expr.Num, Class(len(g.numbers) - 1), none})
		g.places[key] = c
	}
	return g.Find(c)
}

// fold merges a node on numbers with its result.
func (g *Graph) fold(c Class, n node) {
	if n.isLeaf() || n.a == none || g.facts[g.Find(c)].leaf != none {
		return
	}
	a := g.rational(n.a)
	b := a
	if a != nil && n.b != none {
		b = g.rational(n.b)
	}
	if b == nil {
		return
	}
	if r := expr.Fold(n.op, a, b); r != nil {
		g.merge(c, g.number(r))
	}
}
