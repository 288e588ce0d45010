// Package program holds floating-point programs: flat DAGs over one target's
// operators. The search makes them, plugins run them and emitters print them.
//
// This is the core's graph of programs as it crosses to a plugin, which cannot link
// the graph itself without MPFR. Nothing rewrites it. It earns its place by
// BenchmarkRepresentationBatch: flattening takes a small part of an evaluation, and
// one batch is many times as fast as a call for each program.
package program

import (
	"cmp"
	"math"
	"strconv"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Node is one step. Its Op is Var, Num, Call, If or an operator with a truth
// value; all arithmetic, casts included, is a Call. The operands of a Call have
// exactly the operator's formats, and those of a comparison have one format.
//
// If computes only the arm that it takes, and And and Or compute their second
// operand only where they need it.
type Node struct {
	Op     expr.Op
	Format ieee.Format // Zero for a truth value.
	Args   []int       // Earlier nodes.
	Index  int         // The argument of a Var, or the target's operator of a Call.

	// A Num is Value + Tail, exactly. Value may be infinite or NaN. Tail is zero
	// except in a wide format.
	Value, Tail float64

	// Eager marks an If that computes both arms and selects one without a jump.
	Eager bool
}

// Arg is a parameter, with its name as the user wrote it.
type Arg struct {
	Name   string
	Format ieee.Format
	// An array is an Arg for each element, in a row. Name is then as in "u[0]".
	Array           string
	Element, Length int
}

// Elements lists the arguments that make up an array.
func Elements(array string, length int, f ieee.Format) []Arg {
	args := make([]Arg, length)
	for i := range args {
		args[i] = Arg{Name: ElementName(array, i), Format: f, Array: array, Element: i, Length: length}
	}
	return args
}

// ElementName is what figures and messages call an element.
func ElementName(array string, i int) string { return array + "[" + strconv.Itoa(i) + "]" }

// Declared is the name of the parameter that a is, or is an element of.
func (a Arg) Declared() string { return cmp.Or(a.Array, a.Name) }

// Program is a function whose result is its last node. With several results that is a tuple: an Array of
// them, or an If between two tuples. The Index of either is the number of results. No Batch has a tuple.
type Program struct {
	Args  []Arg
	Nodes []Node

	// For its reader, by node: a name for the value, and what a conditional is for. Either may be missing or empty.
	Names, Notes map[int]string
}

// Results is the number of a node's values, which is 1 but for a tuple.
func (n Node) Results() int {
	if n.Op == expr.Array || n.Op == expr.If && n.Index > 0 {
		return n.Index
	}
	return 1
}

// Batch asks for some nodes of a DAG at many points. A column has one float64
// for each point, exact in its node's format; a truth value is 0 or 1. Inputs
// and outputs are never wide.
type Batch struct {
	Points  int
	Inputs  [][]float64 // A Var reads the column at its Index.
	Nodes   []Node
	Outputs []int

	// Packed lets neighbouring points share the vectors of a library's function, as they do in emitted
	// code. A result may then depend on the others. Otherwise each point fills a vector of its own.
	Packed bool

	// Room is memory that the outputs may overwrite, or nil. Fresh memory costs
	// several times as much as the arithmetic that fills it.
	Room []float64
}

const raisedBits = 0x7ff8_0bad_0000_0000

// Raised is the NaN that stands for an exception in the target's language. An
// ordinary NaN can be absorbed, as by fmax or a comparison. This one is the
// result of every node that computes it as an operand, truth values included.
func Raised() float64 { return math.Float64frombits(raisedBits) }

// IsRaised reports whether x is Raised.
func IsRaised(x float64) bool { return math.Float64bits(x) == raisedBits }
