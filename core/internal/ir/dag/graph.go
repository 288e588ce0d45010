// Package dag holds all the programs of one search in one hash-consed graph.
//
// A program is the ID of its last node. Equal programs have equal IDs, a variant
// costs only the nodes above its change, and a batch of programs computes what
// they share once.
package dag

import (
	"context"
	"fmt"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// ID names a node, and the program that ends in it.
type ID int32

// None is a program that the target cannot express. Whatever is built on None is None.
const None ID = -1

// MaxArgs is the most operands that a node can have, besides the entries of a table.
const MaxArgs = 8

// Node is a program.Node without pointers.
type Node struct {
	Op     expr.Op
	Eager  bool
	arity  uint8
	format uint8 // One more than its place in Catalog.Formats; 0 for a truth value.
	Index  int32 // Of an argument, an operator or a literal. In a tuple, the number of results.

	// If there are more operands than fit, the first says where they start in Graph.lists.
	args [inlineArgs]ID
}

// Graph is not safe for concurrent use.
type Graph struct {
	*Catalog
	Args  []program.Arg
	Reals expr.Reals

	ctx      context.Context // Bounds the evaluation of constants.
	nodes    []Node
	table    []ID // Open addressing; one more than a node's ID.
	literals []literal
	rounded  map[rounding]ID
	ranges   *Ranges       // Nil until SetRanges.
	reasons  map[ID]string // See Reason.
	meanings map[ID]*expr.Expr
	applied  map[application]ID // See Verbatim.
	marks    []Trait
	optional map[Comparison]bool // See Authored.
	foreign  uint64              // A bit for each Node.format that is Foreign.
	obscure  [expr.NumOps]bool

	lists      []ID // The operands of the nodes that have many.
	listStarts map[operandList]ID

	projections map[ID][]ID // See Results. It is nil until there is a tuple.
	settled     bool        // See Settle.

	// A walk marks what it has seen with its own number, so it need not clear.
	seen  []uint32
	walks uint32
	slots []int32 // A walk's value for each node that it has seen.
	order []ID
}

// New makes an empty graph for functions of args.
func New(ctx context.Context, c *Catalog, args []program.Arg) *Graph {
	return &Graph{
		Catalog: c, Args: args, ctx: ctx,
		table: make([]ID, 1<<12), rounded: map[rounding]ID{}, meanings: map[ID]*expr.Expr{}, applied: map[application]ID{},
		listStarts: map[operandList]ID{}, optional: map[Comparison]bool{},
	}
}

// Len is the number of nodes.
func (g *Graph) Len() int { return len(g.nodes) }

// Node returns a node.
func (g *Graph) Node(id ID) Node { return g.nodes[id] }

// Operands returns a node's operands, which the caller must not change.
func (g *Graph) Operands(id ID) []ID {
	n := &g.nodes[id]
	if n.arity <= inlineArgs {
		return n.args[:n.arity]
	}
	return slices.Clip(g.lists[n.args[0]:][:n.arity])
}

// Format is the format of a node's result; that of a truth value is zero.
func (g *Graph) Format(id ID) ieee.Format {
	if n := g.nodes[id].format; n > 0 {
		return g.Formats[n-1]
	}
	return ieee.Format{}
}

// Operator returns what a node calls, or nil if it is not a Call.
func (g *Graph) Operator(id ID) *target.Operator {
	if n := &g.nodes[id]; n.Op == expr.Call {
		return g.Target.Operators[n.Index]
	}
	return nil
}

// Library reports whether a node calls a function, as opposed to doing arithmetic.
func (g *Graph) Library(id ID) bool {
	return g.nodes[id].Op == expr.Call && g.library[g.nodes[id].Index]
}

// Does says what a node does: for a Call, the one real operator that it stands
// for, or Call if there is none.
func (g *Graph) Does(id ID) expr.Op {
	n := &g.nodes[id]
	if n.Op == expr.Call {
		return g.does[n.Index]
	}
	return n.Op
}

func (g *Graph) add(n Node, f ieee.Format, args ...ID) ID {
	n.format = uint8(slices.Index(g.Formats, f) + 1)
	if n.format == 0 && !n.Op.Boolean() {
		return None
	}
	return g.intern(n, args)
}

func (g *Graph) intern(n Node, args []ID) ID {
	if slices.Contains(args, None) || len(args) >= inlineArgs && g.variableEntry(&n, args) || g.projections != nil && g.misfits(&n, args) {
		return None
	}
	if n.arity = uint8(len(args)); n.arity <= inlineArgs {
		copy(n.args[:], args)
	} else {
		n.args[0] = g.spill(args)
	}
	slot := g.slot(&n)
	if *slot != 0 {
		return *slot - 1
	}
	g.nodes, g.seen, g.slots = append(g.nodes, n), append(g.seen, 0), append(g.slots, 0)
	if *slot = ID(len(g.nodes)); 2*len(g.nodes) > len(g.table) {
		g.table = make([]ID, 4*len(g.table))
		for i := range g.nodes {
			*g.slot(&g.nodes[i]) = ID(i + 1)
		}
	}
	return ID(len(g.nodes) - 1)
}

// slot returns where n is in the table, or where it belongs.
func (g *Graph) slot(n *Node) *ID {
	const mix = 0x9e3779b97f4a7c15
	h := (uint64(n.Index)<<8 | uint64(n.Op)) * mix
	for _, a := range n.args[:min(n.arity, inlineArgs)] {
		h = (h>>32 ^ h + uint64(a)) * mix
	}
	for i := h >> 32; ; i++ {
		if slot := &g.table[i&uint64(len(g.table)-1)]; *slot == 0 || g.nodes[*slot-1] == *n {
			return slot
		}
	}
}

// Var is argument number i.
func (g *Graph) Var(i int) ID { return g.add(Node{Op: expr.Var, Index: int32(i)}, g.Args[i].Format) }

// Vars lists all the arguments.
func (g *Graph) Vars() []ID {
	vars := make([]ID, len(g.Args))
	for i := range vars {
		vars[i] = g.Var(i)
	}
	return vars
}

// Call applies one of the target's operators, converting operands as needed. If
// the tool chain has a shortcut for these operands, the result is that instead. It is
// None if an entry of the operator's table is no literal.
func (g *Graph) Call(operator int, args ...ID) ID {
	op := g.Target.Operators[operator]
	converted := make([]ID, 0, MaxArgs)
	for i, a := range args {
		converted = append(converted, g.Convert(a, op.Args[i]))
	}
	if id := g.shortcut(op, converted); id != None {
		return id
	}
	return g.call(operator, converted...)
}

func (g *Graph) call(operator int, args ...ID) ID {
	return g.add(Node{Op: expr.Call, Index: int32(operator)}, g.Target.Operators[operator].Result, args...)
}

// Test applies an operator with a truth value. Two numbers meet in the wider format.
func (g *Graph) Test(op expr.Op, args ...ID) ID {
	if slices.Contains(args, None) {
		return None
	}
	if op.Compares() {
		f := g.Common(g.Format(args[0]), g.Format(args[1]))
		args = []ID{g.Convert(args[0], f), g.Convert(args[1], f)}
	}
	return g.add(Node{Op: op}, ieee.Format{}, args...)
}

// If chooses between two programs. An eager one computes both, and does not jump.
func (g *Graph) If(test, then, otherwise ID, eager bool) ID {
	switch {
	case then == None || otherwise == None || g.Width(then) != g.Width(otherwise):
		return None
	case then == otherwise:
		return then
	case g.Width(then) > 1:
		return g.Tuple(g.choose(test, then, otherwise, eager)...)
	case g.nodes[then].format == 0:
		return g.Test(expr.Or, g.Test(expr.And, test, then), g.Test(expr.And, g.Test(expr.Not, test), otherwise))
	}
	f := g.Common(g.Format(then), g.Format(otherwise))
	eager = eager && g.Target.Conditionals == target.Predicted && g.Target.Selects()
	return g.add(Node{Op: expr.If, Eager: eager}, f, test, g.Convert(then, f), g.Convert(otherwise, f))
}

// Convert rounds a value to another format.
func (g *Graph) Convert(id ID, to ieee.Format) ID {
	if id == None || g.Format(id) == to {
		return id
	}
	from := g.Format(id)
	if g.nodes[id].Op == expr.Num && (g.isExact(id) || from.Contains(to) && !g.drifted(id)) {
		return g.Constant(g.Meaning(id), to)
	}
	if g.Does(id) == expr.Cast && from.Contains(g.Format(g.nodes[id].args[0])) {
		return g.Convert(g.nodes[id].args[0], to)
	}
	if cast, ok := g.casts[[2]ieee.Format{from, to}]; ok {
		return g.Call(cast, id)
	}
	for _, via := range g.Formats {
		first, there := g.casts[[2]ieee.Format{from, via}]
		second, back := g.casts[[2]ieee.Format{via, to}]
		if there && back && via.Contains(from) {
			return g.Call(second, g.Call(first, id))
		}
	}
	return None
}

// With returns a node like id, on other operands of the same formats.
func (g *Graph) With(id ID, args ...ID) ID { return g.Mark(g.intern(g.nodes[id], args), g.marked(id)) }

// Rebuilt is With, but leaves out a conditional whose arms agree, and does what the tool chain would with constants.
func (g *Graph) Rebuilt(id ID, args ...ID) ID {
	switch n := g.nodes[id]; {
	case slices.Equal(args, g.Operands(id)):
		return id
	case n.Op == expr.If:
		return g.If(args[0], args[1], args[2], n.Eager)
	case n.Op == expr.Array:
		return g.Tuple(args...)
	case n.Op != expr.Call:
		return g.With(id, args...)
	}
	if plain := g.absorbSigns(g.Does(id), g.Format(id), args); plain != None && g.own[g.nodes[id].Index] == 0 {
		return plain
	}
	next := g.fold(g.Call(int(g.nodes[id].Index), args...))
	if next != None && g.nodes[next].Op == expr.Call {
		g.Mark(next, g.marked(id))
	}
	return next
}

// Commutes reports whether a node's first two operands may change places, in its meaning.
func (g *Graph) Commutes(id ID) bool {
	op := g.Does(id)
	return g.nodes[id].Op == expr.Call && (op == expr.Fma || op.Entry().Commutes)
}

// Check names the first invariant that is broken.
func (g *Graph) Check() error {
	for i := range g.nodes {
		id, n := ID(i), &g.nodes[i]
		switch {
		case *g.slot(n) != id+1:
			return fmt.Errorf("node %d is not the one copy of itself", id)
		case slices.ContainsFunc(g.Operands(id), func(a ID) bool { return a < 0 || a >= id }):
			return fmt.Errorf("node %d has the operands %v, which are not all before it", id, g.Operands(id))
		case n.Op.Boolean() != (n.format == 0):
			return fmt.Errorf("node %d is a truth value with a format, or a number without one", id)
		}
	}
	return nil
}
