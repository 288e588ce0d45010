// Package ast is the one syntax tree that every language is lowered to.
//
// Statements are expressions too, as in Rust and Julia. A lowering never fails: what it has
// no Kind for becomes an Unsupported node, which is refused only if it is reached.
package ast

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/diag"
)

// Kind tells what a Node is.
type Kind uint8

// The kinds, each with the fields that it uses.
const (
	Unsupported Kind = iota // Text says what it is, such as "a loop". Kids are the parts that can be read.
	Broken                  // Text says why it could not be parsed.
	Complex                 // An imaginary literal.

	Number   // Text, as FPCore writes it, and Type.
	Name     // Text.
	Nothing  // Such as None, or a string.
	Member   // Kids[0].Text
	Index    // Kids[0][Kids[1]]
	Call     // Kids[0](Kids[1:]...)
	Keyword  // Text=Kids[0], among the operands of a Call.
	Address  // Of Kids[0], among the operands of a Call.
	Operator // Text is the language's own sign for it. It has one or two Kids.
	And      // Of two Kids, the second only if it is needed.
	Or
	Convert // Kids[0] to Type. If Text is set, that must be a type that is known.
	Tuple   // Of Kids. Arrays and records are written so too.
	Lambda  // Function.

	Block   // Kids in a scope of their own. Its value is the last one's.
	Group   // Kids in the scope that is around them.
	If      // Kids[0] ? Kids[1] : Kids[2]
	Declare // Kids[0] is a new variable or a Tuple of them, with Type and the value Kids[1] if those are given.
	Assign  // Kids[0] = Kids[1]
	Return  // Kids[0], or else the function's Results.
	Raise   // An exception or a panic.
	Jump    // Text is break, continue or goto.

	Define // Function.
	Class  // Text has the members Kids.
	Field  // Text is a member of some class or record, of Type.
	Alias  // Text names Type.
	Import // Kids[0] is a Name for the path Text, or "*" for all its members. The path Here is the text's own.
)

// Node is a piece of code.
type Node struct {
	Kind     Kind
	Text     string
	Kids     []*Node
	Type     *Type
	Function *Function
	Span     diag.Span

	Bracketed bool
	Storage   Storage // Of a Declare.
}

// Storage says how long a variable lives.
type Storage uint8

// The kinds of storage.
const (
	Automatic Storage = iota
	Constant
	Static  // It keeps its value from one call to the next.
	Hoisted // Its scope is the whole function.
)

// Type is what a declaration says of a value.
type Type struct {
	// Names are the words of the type, one of which names its numbers: "array" and "double" for
	// std::array<double, 3>. Whether a parameter is an array or a record shows in how it is used.
	Names     []string
	Length    int  // Of an array, if it is stated.
	Reference bool // What is assigned to it reaches the caller.
}

// IsReference takes nil for no type.
func (t *Type) IsReference() bool { return t != nil && t.Reference }

// Named is the Type with one name.
func Named(name string) *Type { return &Type{Names: []string{name}} }

// Function is a function, a method or a lambda.
type Function struct {
	Name     string
	Owner    string // The class of a method that is defined outside it.
	Receiver string // The name by which a method knows its object, if that is not among Params.
	Params   []Param
	Result   *Type
	Results  []string // The variables that hold its result, if it does not return one.
	Generics []*Node  // An Alias for each type parameter.
	Body     *Node
	Copies   bool // It has its own copies of the variables around it.
	Macro    bool // Its parameters are replaced as text.
	Span     diag.Span
}

// Param is a parameter.
type Param struct {
	Pattern *Node // A Name, or a Tuple of them.
	Type    *Type
	Default *Node
}

// New makes a node. A kid that is nil is left out.
func New(kind Kind, at diag.Span, text string, kids ...*Node) *Node {
	return &Node{Kind: kind, Span: at, Text: text, Kids: slices.DeleteFunc(kids, func(n *Node) bool { return n == nil })}
}

// Typed sets the Type, and returns n.
func (n *Node) Typed(t *Type) *Node {
	n.Type = t
	return n
}

// Walk visits each node under n once, and the bodies of functions too.
func Walk(n *Node, visit func(*Node)) {
	seen := map[*Node]bool{}
	for stack := []*Node{n}; len(stack) > 0; {
		n, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if seen[n] {
			continue
		}
		seen[n] = true
		visit(n)
		for _, kid := range slices.Backward(n.Kids) {
			stack = append(stack, kid)
		}
		if n.Function != nil {
			stack = append(stack, n.Function.Body)
		}
	}
}

// FirstBroken is the first syntax error under n, or nil.
func FirstBroken(n *Node) (first *Node) {
	Walk(n, func(n *Node) {
		if n.Kind == Broken && first == nil {
			first = n
		}
	})
	return first
}
