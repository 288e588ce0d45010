package dag

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Trait is a set of techniques that make a program harder to read, to port or to trust.
type Trait uint16

// The traits.
const (
	Wide            Trait = 1 << iota // A format wider than binary64, which not every machine has.
	Inline                            // A function that the target has, written out as arithmetic.
	Compensated                       // Rounding errors, carried along.
	DropsComparison                   // A comparison of the input, left out. No sample can show that it never matters.
	DoubleWord                        // A sum that is carried as two numbers.
	Foreign                           // A format narrower than all of the formula's, or wider than they and binary64.
	Long                              // Several times the input's length.
	Unfenced                          // It gives numbers where an argument is beyond the formula's domain.
	Hides                             // It gives numbers in another region where the formula is undefined.
	Obscure                           // A function that a reader would not expect from the formula, such as log2 for log.
	Detour                            // An operation that is spelled the long way, since that is quicker on some operands.
)

// Uses is what matters about a program besides its errors and its cost.
type Uses struct {
	Nodes      int
	Operations int // The nodes that are no argument or constant.
	Literals   int // One of many digits counts twice.
	// Branches is the conditionals, with a half for each further bound in their tests, and Selects those that do not jump.
	Branches float64
	Selects  int
	Own      uint64 // A bit for each operator of the target's own.
	Traits   Trait
}

// Has reports whether a program has any of some traits.
func (u Uses) Has(d Trait) bool { return u.Traits&d != 0 }

// Uses looks some programs over, as one.
func (g *Graph) Uses(roots ...ID) (u Uses) {
	for _, id := range g.walk(roots...) {
		n := &g.nodes[id]
		switch u.Nodes++; n.Op {
		case expr.Call:
			if u.Own |= g.own[n.Index]; g.obscure[g.does[n.Index]] {
				u.Traits |= Obscure
			}
		case expr.If:
			if u.Branches++; n.Eager {
				u.Selects++
			}
		case expr.And, expr.Or:
			u.Branches += 0.5
		case expr.Num:
			if u.Literals++; g.literals[n.Index].long {
				u.Literals++
			}
		}
		if n.arity > 0 && n.Op != expr.Array {
			u.Operations++
		}
		if g.Format(id).Wide() {
			u.Traits |= Wide
		}
		if g.foreign>>n.format&1 != 0 {
			u.Traits |= Foreign
		}
		u.Traits |= g.marked(id)
	}
	return u
}

// SetNative notes the formula that the programs are for. Formats that it lacks may then be Foreign, and functions Obscure.
func (g *Graph) SetNative(body *expr.Expr, result ieee.Format) {
	formats := []ieee.Format{result}
	for _, op := range obscure {
		g.obscure[op] = true
	}
	for _, e := range expr.Postorder(body) {
		if g.obscure[e.Op] = false; !e.Op.Boolean() {
			formats = append(formats, e.Format)
		}
	}
	for i, f := range g.Formats {
		if !slices.ContainsFunc(formats, f.Contains) || f.Wide() && !slices.Contains(formats, f) {
			g.foreign |= 1 << (i + 1)
		}
	}
}

// obscure functions only ever spell a commoner one in another way.
var obscure = []expr.Op{expr.Exp2, expr.Log2, expr.Fdim}

// Mark notes that a node has a trait, and returns it.
func (g *Graph) Mark(id ID, d Trait) ID {
	if id != None && d != 0 {
		g.marks = append(g.marks, make([]Trait, len(g.nodes)-len(g.marks))...)
		g.marks[id] |= d
	}
	return id
}

// IsResidual reports whether a node finds a rounding error, and so is meant to cancel.
func (g *Graph) IsResidual(id ID) bool { return g.marked(id)&Compensated != 0 }

func (g *Graph) marked(id ID) Trait {
	if int(id) < len(g.marks) {
		return g.marks[id]
	}
	return 0
}
