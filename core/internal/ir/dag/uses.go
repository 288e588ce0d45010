package dag

import "github.com/chassis-fp/chassis/internal/expr"

// Device is a set of techniques that make a program harder to read, to port or to trust.
type Device uint8

// The devices.
const (
	Wide        Device = 1 << iota // A format wider than binary64, which not every machine has.
	Inline                         // A function that the target has, written out as arithmetic.
	Compensated                    // Rounding errors, carried along.
	Heedless                       // A comparison of the input, left out. No sample can show that it never matters.
)

// Uses is what matters about a program besides its errors and its cost.
type Uses struct {
	Nodes   int
	Own     uint64 // A bit for each operator of the target's own.
	Devices Device
}

// Has reports whether a program has any of some devices.
func (u Uses) Has(d Device) bool { return u.Devices&d != 0 }

// Uses looks a program over.
func (g *Graph) Uses(id ID) (u Uses) {
	for _, id := range g.Postorder(id) {
		if u.Nodes++; g.nodes[id].Op == expr.Call {
			u.Own |= g.own[g.nodes[id].Index]
		}
		if g.Format(id).Wide() {
			u.Devices |= Wide
		}
		u.Devices |= g.marked(id)
	}
	return u
}

// Mark notes that a node is the result of a device, and returns it.
func (g *Graph) Mark(id ID, d Device) ID {
	if id != None && d != 0 {
		g.marks = append(g.marks, make([]Device, len(g.nodes)-len(g.marks))...)
		g.marks[id] |= d
	}
	return id
}

func (g *Graph) marked(id ID) Device {
	if int(id) < len(g.marks) {
		return g.marks[id]
	}
	return 0
}
