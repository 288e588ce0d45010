package dag

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

// A program with several results ends in a tuple: an Array of their nodes, or an If between two tuples. The Index
// of either is the number of results. No other node takes a tuple, so walks, costs and edits need not know of them.

// maxSharedTests bounds the nesting of conditionals between tuples. Their arms are written out in full.
const maxSharedTests = 6

// Width is the number of a program's results.
func (g *Graph) Width(id ID) int {
	if n := &g.nodes[id]; n.Op == expr.Array || n.Op == expr.If && n.Index > 0 {
		return int(n.Index)
	}
	return 1
}

// Tuple is the program with some results, which have one format. If they all jump on one test, it does so once.
func (g *Graph) Tuple(results ...ID) ID { return g.tuple(results, maxSharedTests) }

func (g *Graph) tuple(results []ID, depth int) ID {
	if len(results) == 1 {
		return results[0]
	}
	if slices.ContainsFunc(results, func(id ID) bool { return id == None || g.Width(id) > 1 || g.Format(id) != g.Format(results[0]) }) {
		return None
	}
	if g.projections == nil {
		g.projections = map[ID][]ID{}
	}
	n, f := Node{Op: expr.Array, Index: int32(len(results))}, g.Format(results[0])
	test := g.sharedTest(results)
	if test == None || depth == 0 {
		return g.add(n, f, results...)
	}
	then, otherwise := slices.Clone(results), slices.Clone(results)
	for i, id := range results {
		if g.jumps(id) {
			then[i], otherwise[i] = g.nodes[id].args[1], g.nodes[id].args[2]
		}
	}
	n.Op = expr.If
	return g.add(n, f, test, g.tuple(then, depth-1), g.tuple(otherwise, depth-1))
}

// sharedTest is the test on which several results jump first, if none starts with another. Otherwise it is None.
func (g *Graph) sharedTest(results []ID) ID {
	if g.Target.Conditionals == target.Vector || g.Target.Language != nil && g.Target.Language.Templates["if"] == "" {
		return None
	}
	test, count := None, 0
	for _, id := range results {
		if !g.jumps(id) {
			continue
		}
		if count > 0 && g.nodes[id].args[0] != test {
			return None
		}
		test, count = g.nodes[id].args[0], count+1
	}
	if count < 2 {
		return None
	}
	return test
}

// Results lists a program for each result of some programs. Those of None are none.
func (g *Graph) Results(ids ...ID) (results []ID) {
	for _, id := range ids {
		if id != None {
			results = append(results, g.project(id)...)
		}
	}
	return results
}

func (g *Graph) project(id ID) []ID {
	n := g.nodes[id]
	switch {
	case g.Width(id) == 1:
		return []ID{id}
	case n.Op == expr.Array:
		return g.Operands(id)
	case g.projections[id] == nil:
		g.projections[id] = g.choose(n.args[0], n.args[1], n.args[2], false)
	}
	return g.projections[id]
}

// choose is If for each result of two tuples.
func (g *Graph) choose(test, then, otherwise ID, eager bool) []ID {
	results, others := g.Results(then), g.Results(otherwise)
	for i, other := range others {
		results[i] = g.If(test, results[i], other, eager)
	}
	return results
}

// EachResult is the program whose results are what f makes of those of another.
func (g *Graph) EachResult(id ID, f func(i int, result ID) ID) ID {
	if id == None {
		return None
	}
	results := g.Results(id)
	for i, result := range results {
		results[i] = f(i, result)
	}
	return g.Tuple(results...)
}

// misfits reports whether n would take a tuple where it cannot, or lack one where it must have it.
func (g *Graph) misfits(n *Node, args []ID) bool {
	for i, a := range args {
		want := 1
		if n.Op == expr.If && i > 0 {
			want = max(int(n.Index), 1)
		}
		if g.Width(a) != want {
			return true
		}
	}
	return false
}
