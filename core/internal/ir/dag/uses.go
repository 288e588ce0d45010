package dag

import "github.com/chassis-fp/chassis/internal/expr"

// Trait is a set of techniques that make a program harder to read, to port or to trust.
type Trait uint8

// The traits.
const (
	Wide            Trait = 1 << iota // A format wider than binary64, which not every machine has.
	Inline                            // A function that the target has, written out as arithmetic.
	Compensated                       // Rounding errors, carried along.
	DropsComparison                   // A comparison of the input, left out. No sample can show that it never matters.
)

// Uses is what matters about a program besides its errors and its cost.
type Uses struct {
	Nodes  int
	Own    uint64 // A bit for each operator of the target's own.
	Traits Trait
}

// Has reports whether a program has any of some traits.
func (u Uses) Has(d Trait) bool { return u.Traits&d != 0 }

// Uses looks a program over.
func (g *Graph) Uses(id ID) (u Uses) {
	for _, id := range g.Postorder(id) {
		if u.Nodes++; g.nodes[id].Op == expr.Call {
			u.Own |= g.own[g.nodes[id].Index]
		}
		if g.Format(id).Wide() {
			u.Traits |= Wide
		}
		u.Traits |= g.marked(id)
	}
	return u
}

// Mark notes that a node has a trait, and returns it.
func (g *Graph) Mark(id ID, d Trait) ID {
	if id != None && d != 0 {
		g.marks = append(g.marks, make([]Trait, len(g.nodes)-len(g.marks))...)
		g.marks[id] |= d
	}
	return id
}

func (g *Graph) marked(id ID) Trait {
	if int(id) < len(g.marks) {
		return g.marks[id]
	}
	return 0
}
