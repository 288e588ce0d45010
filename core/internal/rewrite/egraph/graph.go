// Package egraph stores many equal real formulas at once.
//
// Nodes have at most two operands and no pointers, and graphs are small, so
// congruence is repaired by rehashing everything. Besides its members, a class
// has a range, which guards rules, and its value at a few probe points, which
// shows where sums cancel and refuses a merge of things that differ.
//
// The method is that of Willsey et al., "egg: Fast and Extensible Equality
// Saturation", POPL 2021.
package egraph

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Class is a set of equal formulas. Node i starts class i.
type Class int32

const none Class = -1

// The a of a Var is its index, and that of a Num is its place in Graph.numbers.
type node struct {
	op   expr.Op
	a, b Class
}

// Leaf is what is known of a variable.
type Leaf struct {
	Range  interval.Interval
	Values []probe.Number // At each probe point.
}

// Graph must be Reset before use, and can be again to reuse its memory.
type Graph struct {
	nodes  []node
	parent []Class // A union-find forest.
	dead   []bool  // Of a node that an older one has come to equal.
	table  []int32 // Open addressing; one more than a node's index.
	dirty  bool    // Whether classes have merged since the last Rebuild.

	special bool // Whether a formula that was put in calls a special function.

	facts   []facts
	values  []probe.Number // points for each class.
	points  int
	leaves  []Leaf
	numbers []*big.Rat
	places  map[expr.NumberKey]Class

	// What Rebuild found, for matching: class c has members[first[c]:first[c+1]].
	members []node
	first   []int32
	ops     []uint64 // The bit of each operator among a class's members.

	weights []float64 // Room for Conditions.
}

// Reset empties the graph.
func (g *Graph) Reset(leaves []Leaf, points int) {
	*g = Graph{
		nodes: g.nodes[:0], parent: g.parent[:0], dead: g.dead[:0], table: resized(g.table, 1<<10),
		facts: g.facts[:0], values: g.values[:0], points: points, leaves: leaves,
		places: map[expr.NumberKey]Class{}, members: g.members, first: g.first, ops: g.ops, weights: g.weights,
	}
}

// resized returns n zeros, in the memory of s if it has room.
func resized[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// Len is the number of nodes, and a bound on the classes.
func (g *Graph) Len() int { return len(g.nodes) }

// Find returns the current name of a class.
func (g *Graph) Find(c Class) Class {
	for g.parent[c] != c {
		g.parent[c] = g.parent[g.parent[c]]
		c = g.parent[c]
	}
	return c
}

// Accepts reports whether a graph can hold e: it has no truth values or infinities.
func Accepts(e *expr.Expr) bool {
	return !slices.ContainsFunc(expr.Postorder(e), func(e *expr.Expr) bool {
		return e.Op.Boolean() || e.Op == expr.Infinity || e.Op == expr.NaN || e.Op.Opaque() && e.Op.Arity() == 3
	})
}

// Add puts in real formulas, and takes each to be defined. It returns their classes.
func (g *Graph) Add(roots ...*expr.Expr) []Class { return g.insert(g.addDefined, roots...) }

func (g *Graph) insert(apply func(op expr.Op, a, b, c Class) Class, roots ...*expr.Expr) []Class {
	done := map[*expr.Expr]Class{}
	for _, e := range expr.Postorder(roots...) {
		args := [...]Class{none, none, none}
		for i, a := range e.Args {
			args[i] = done[a]
		}
		g.special = g.special || e.Op.SpecialFunction()
		switch e.Op {
		case expr.Var:
			done[e] = g.add(node{expr.Var, Class(e.Index), none})
		case expr.Num:
			done[e] = g.number(e.Value)
		default:
			done[e] = apply(e.Op, args[0], args[1], args[2])
		}
	}
	classes := make([]Class, len(roots))
	for i, e := range roots {
		classes[i] = done[e]
	}
	return classes
}

// Equate puts in a formula that equals a class, unless the probes show that it does not.
// Unlike Add, it learns nothing from the formula's domain, which may be narrower.
func (g *Graph) Equate(c Class, e *expr.Expr) {
	var apply func(op expr.Op, a, b, c Class) Class
	number := func(x float64) Class { return g.number(new(big.Rat).SetFloat64(x)) }
	apply = func(op expr.Op, a, b, c Class) Class {
		if op.Arity() == 3 {
			return expr.Algebra[Class]{Number: number, Apply: apply}.Define(op, a, b, c)
		}
		return g.add(newNode(op, a, b))
	}
	if other := g.insert(apply, e)[0]; !g.differ(g.Find(c), g.Find(other)) {
		g.merge(c, other)
	}
}

func newNode(op expr.Op, a, b Class) node {
	n := node{op, none, none}
	if op.Arity() > 0 {
		n.a = a
	}
	if op.Arity() > 1 {
		n.b = b
	}
	return n
}

// addDefined adds an operator, by its definition if it has three operands.
func (g *Graph) addDefined(op expr.Op, a, b, c Class) Class {
	if op.Arity() == 3 {
		number := func(x float64) Class { return g.number(new(big.Rat).SetFloat64(x)) }
		return expr.Algebra[Class]{Number: number, Apply: g.addDefined}.Define(op, a, b, c)
	}
	n := newNode(op, a, b)
	class := g.add(n)
	g.assumeDefined(n)
	return class
}

func (n node) isLeaf() bool { return n.op == expr.Var || n.op == expr.Num }

// bit stands for an operator in a set. Operators may share one, so a set can only rule out.
func bit(op expr.Op) uint64 { return 1 << (op % 64) }

func (g *Graph) canonical(n node) node {
	if n.isLeaf() || n.a == none {
		return n
	}
	if n.a = g.Find(n.a); n.b != none {
		if n.b = g.Find(n.b); n.b < n.a && n.op.Entry().Commutes {
			n.a, n.b = n.b, n.a
		}
	}
	return n
}

// slot returns where n is in the table, or where it belongs.
func (g *Graph) slot(n node) *int32 {
	h := (uint64(uint32(n.a))<<32 | uint64(uint32(n.b)) + uint64(n.op)<<24) * 0x9e3779b97f4a7c15
	for i := h >> 40; ; i++ {
		slot := &g.table[i&uint64(len(g.table)-1)]
		if *slot == 0 || g.nodes[*slot-1] == n {
			return slot
		}
	}
}

func (g *Graph) add(n node) Class {
	n = g.canonical(n)
	slot := g.slot(n)
	if *slot != 0 {
		return g.Find(Class(*slot - 1))
	}
	c := Class(len(g.nodes))
	g.nodes, g.parent, g.dead = append(g.nodes, n), append(g.parent, c), append(g.dead, false)
	*slot = int32(c) + 1
	g.learn(n)
	if 3*len(g.nodes) > len(g.table) {
		g.table = make([]int32, 4*len(g.table))
		for i, n := range g.nodes {
			if !g.dead[i] {
				*g.slot(n) = int32(i) + 1
			}
		}
	}
	g.fold(c, n)
	return g.Find(c)
}

// merge joins two classes under the older one's name.
func (g *Graph) merge(a, b Class) {
	if a, b = g.Find(a), g.Find(b); a != b {
		a, b = min(a, b), max(a, b)
		g.parent[b], g.dirty = a, true
		g.pool(a, b)
	}
}

// Rebuild merges the classes of nodes that have become equal, and prepares for matching.
func (g *Graph) Rebuild() {
	for g.dirty {
		g.dirty = false
		clear(g.table)
		for i := 0; i < len(g.nodes); i++ {
			if g.dead[i] {
				continue
			}
			g.nodes[i] = g.canonical(g.nodes[i])
			if slot := g.slot(g.nodes[i]); *slot == 0 {
				*slot = int32(i) + 1
			} else if other := Class(*slot - 1); other != Class(i) {
				g.dead[i] = true
				g.merge(other, Class(i))
			}
		}
		for i := range len(g.nodes) {
			if !g.dead[i] {
				g.fold(Class(i), g.nodes[i])
			}
		}
	}
	g.index()
}

// useful reports whether node i is worth matching. A number or a variable needs
// no other spelling, and a node that contains its own class adds nothing.
func (g *Graph) useful(i int) bool {
	n, c := g.nodes[i], g.Find(Class(i))
	if g.dead[i] || n.isLeaf() {
		return false
	}
	return g.facts[c].leaf == none && n.a != c && n.b != c
}

func (g *Graph) index() {
	g.first, g.ops = resized(g.first, len(g.nodes)+2), resized(g.ops, len(g.nodes))
	for i, n := range g.nodes {
		if g.useful(i) {
			c := g.Find(Class(i))
			g.first[c+2]++
			g.ops[c] |= bit(n.op)
		}
	}
	for c := 2; c < len(g.first); c++ {
		g.first[c] += g.first[c-1]
	}
	g.members = resized(g.members, int(g.first[len(g.first)-1]))
	for i, n := range g.nodes {
		if g.useful(i) {
			next := &g.first[g.Find(Class(i))+1]
			g.members[*next] = n
			*next++
		}
	}
}

// Check names the first invariant that a rebuilt graph breaks.
func (g *Graph) Check() error {
	seen := map[node]bool{}
	for i, n := range g.nodes {
		c := g.Find(Class(i))
		switch slot := *g.slot(g.canonical(n)); {
		case slot == 0 || g.Find(Class(slot-1)) != c:
			return fmt.Errorf("e-node %d is not congruent with what the table has", i)
		case g.dead[i]:
			continue
		case n != g.canonical(n) || seen[n]:
			return fmt.Errorf("e-node %d is stale or repeated", i)
		case g.useful(i) != slices.Contains(g.members[g.first[c]:g.first[c+1]], n):
			return fmt.Errorf("e-node %d is wrongly indexed", i)
		}
		seen[n] = true
	}
	return nil
}
