package ast

import (
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
)

// These build what several languages write each in its own way.

// Choice is an If. Its second arm may be nil.
func Choice(at diag.Span, test, yes, no *Node) *Node {
	if no == nil {
		no = New(Group, at, "")
	}
	return New(If, at, "", test, yes, no)
}

// Assertion raises unless a test holds.
func Assertion(at diag.Span, test *Node) *Node {
	return Choice(at, test, New(Group, at, ""), New(Raise, at, ""))
}

// Update is an assignment such as x += y, where sign is "+". With no sign it is a plain one.
func Update(at diag.Span, sign string, target, value *Node) *Node {
	if sign != "" {
		value = New(Operator, at, sign, target, value)
	}
	return New(Assign, at, "", target, value)
}

// Chain is comparisons such as a < b <= c, which hold between neighbours.
func Chain(operands []*Node, signs []string) (all *Node) {
	for i, sign := range signs {
		a, b := operands[i], operands[i+1]
		if test := New(Operator, a.Span.To(b.Span), sign, a, b); all == nil {
			all = test
		} else {
			all = New(And, all.Span.To(b.Span), "", all, test)
		}
	}
	return all
}

// Apply calls a function by its name.
func Apply(at diag.Span, name string, operands ...*Node) *Node {
	return New(Call, at, "", append([]*Node{New(Name, at, name)}, operands...)...)
}

// Integer is a literal of no type in particular.
func Integer(at diag.Span, digits string) *Node { return New(Number, at, digits).Typed(Named(Whole)) }

// Whole and AnyReal name an integer and a real number of no size in particular, in every language.
const (
	Whole   = "whole-number"
	AnyReal = "real-number"
)

// Definition is a Define, or a Lambda if the function has no name.
func Definition(f *Function) *Node {
	if f.Name == "" {
		return &Node{Kind: Lambda, Function: f, Span: f.Span}
	}
	return &Node{Kind: Define, Function: f, Span: f.Span}
}

// Yielding is the body of a function whose result is its last value.
func Yielding(body *Node) *Node { return New(Return, body.Span, "", body) }

// Case is an arm of a switch. The default one has no Test.
type Case struct {
	Test *Node
	Body *Node
}

// Switch is a chain of Ifs, with the default last wherever it stood.
func Switch(at diag.Span, cases []Case) *Node {
	chain := New(Group, at, "")
	for _, c := range cases {
		if c.Test == nil {
			chain = c.Body
		}
	}
	for i := len(cases) - 1; i >= 0; i-- {
		if c := cases[i]; c.Test != nil {
			chain = Choice(c.Test.Span, c.Test, c.Body, chain)
		}
	}
	return chain
}

// Either is a || b, where a may be nil.
func Either(a, b *Node) *Node {
	if a == nil {
		return b
	}
	return New(Or, b.Span, "", a, b)
}

// Loop is the Text of an Unsupported node that repeats its Kids.
const Loop = "a loop"

// Conditional is the Text of an Unsupported node whose Kids may or may not be compiled.
const Conditional = "conditional compilation"

// Pointer is the Text of an Address that is used as an array of one element.
const Pointer = "pointer"

// Pointee is what a pointer points to: its first element.
func Pointee(at diag.Span, pointer *Node) *Node { return New(Index, at, "", pointer, Integer(at, "0")) }

// Global is the Text of an Unsupported node that lets a function assign to the variables that it names.
const Global = "an assignment to a variable outside the function"

// LoopVariable declares what a loop sets anew in each round. One that counts is an integer.
func LoopVariable(pattern *Node, counts bool) *Node {
	declared := New(Declare, pattern.Span, "", pattern, New(Unsupported, pattern.Span, Loop))
	if counts {
		declared.Type = Named(Whole)
	}
	return declared
}

// PastLimit is the Broken node for text that has more of something than the limit allows.
func PastLimit(at diag.Span, what string, limit int) *Node {
	return New(Broken, at, source.PastLimit(at, what, limit).Cause)
}

// Here is the path of a namespace of the text itself.
const Here = "."
