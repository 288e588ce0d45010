package dag

import "github.com/chassis-fp/chassis/internal/expr"

// A pairing says what one of two operators costs beside the other, on the same operands.
type pairing struct {
	mate  int     // The other operator.
	share float64 // Of its own cost. It is 0 for an operator that has no mate.
	// If it is an ordinary operator, such as sin, the result of a target.Pair that can stand for it. Otherwise -1.
	result int
	merged bool
}

// findPairs notes which operators are cheaper together, and which only repeat an ordinary one.
func (c *Catalog) findPairs() {
	t := c.Target
	c.pairings, c.shadowed = make([]pairing, len(t.Operators)), make([]bool, len(t.Operators))
	for i, op := range t.Operators {
		mate := t.Mate(op)
		if mate < 0 {
			continue
		}
		c.pairings[i] = pairing{mate: mate, share: 0.5, result: -1}
		own, other := t.Alone(op), t.Alone(t.Operators[mate])
		c.shadowed[i] = own >= 0
		if own < 0 || other < 0 {
			continue
		}
		share := (op.Cost + t.Operators[mate].Cost) / 2 / (t.Operators[own].Cost + t.Operators[other].Cost)
		if old := c.pairings[own]; share < 1 && (old.share == 0 || share < old.share) {
			c.pairings[own] = pairing{mate: other, share: share, result: i, merged: op.Pair.Merged}
		}
	}
}

// Shadowed reports whether an operator is one result of two that an ordinary operator gives alone. Only Paired calls it.
func (c *Catalog) Shadowed(operator int) bool { return c.shadowed[operator] }

// mate is the node of the last walk that a pairing's other operator makes of the operands of id, or None.
func (g *Graph) mate(id ID) ID {
	n := g.nodes[id]
	if n.Op != expr.Call || g.pairings[n.Index].share == 0 {
		return None
	}
	n.Index = int32(g.pairings[n.Index].mate)
	if mate := *g.slot(&n) - 1; mate != None && g.seen[mate] == g.walks {
		return mate
	}
	return None
}

// saving is the share of its cost that a node saves where another of the last walk is computed too. That is None if there is none.
//
// A search for several results counts on two ordinary operators to be paired later, and
// their programs on the tool chain to merge those that it can. With one result, neither is counted.
func (g *Graph) saving(id ID) (share float64, mate ID) {
	if mate = g.mate(id); mate == None {
		return 0, None
	}
	p := &g.pairings[g.nodes[id].Index]
	if p.result >= 0 && (g.projections == nil || !p.merged && g.settled) {
		return 0, None
	}
	return 1 - p.share, mate
}

// due is the share of its cost that a node of the last walk is charged, if all of those are computed.
func (g *Graph) due(id ID) float64 {
	saved, _ := g.saving(id)
	return 1 - saved
}

// Settle ends the search's reliance on Paired. From then on, a program that has not been through that pays for both calls.
func (g *Graph) Settle() { g.settled = true }

// Paired makes one call of each two in a program that an operator with two results can stand for.
func (g *Graph) Paired(root ID) ID {
	results := map[ID]int{}
	for _, id := range g.walk(root) {
		if g.mate(id) == None {
			continue
		}
		if p := g.pairings[g.nodes[id].Index]; p.result >= 0 && !p.merged {
			results[id] = p.result
		}
	}
	if len(results) == 0 {
		return root
	}
	return g.Rewrite(root, func(id ID, args []ID) ID {
		if operator, ok := results[id]; ok {
			return g.call(operator, args...)
		}
		return g.With(id, args...)
	})
}
