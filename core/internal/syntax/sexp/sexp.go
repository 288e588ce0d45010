// Package sexp reads S-expressions that remember their place in the source.
// They are the one syntax tree: the infix reader makes them too, so both
// languages are checked by the same code and give the same formula.
package sexp

import "github.com/chassis-fp/chassis/internal/diag"

// Kind tells what a Datum is.
type Kind uint8

// The kinds. An Atom is a number or a symbol; whoever uses it decides which.
const (
	Atom Kind = iota
	String
	List
)

// Datum is an S-expression.
type Datum struct {
	Kind  Kind
	Text  string   // Of an Atom, or of a String without its quotes and escapes.
	Items []*Datum // Of a List.
	Span  diag.Span
}

// Form is a Datum at the top of a file. If Err is set, Datum is the part
// before the mistake, or nil.
type Form struct {
	Datum *Datum
	Err   *diag.Error

	Doubt  *diag.Error // Where the text was read in one of two ways.
	Single *diag.Span  // A sign that it was written for single precision, such as 1.0f.
}

// NewAtom makes an Atom.
func NewAtom(at diag.Span, text string) *Datum { return &Datum{Text: text, Span: at} }

// NewList makes a List.
func NewList(at diag.Span, items ...*Datum) *Datum {
	return &Datum{Kind: List, Items: items, Span: at}
}

// Is reports whether d is the Atom text.
func (d *Datum) Is(text string) bool { return d.Kind == Atom && d.Text == text }

// Head is the Atom that a List starts with, or "".
func (d *Datum) Head() string {
	if len(d.Items) == 0 || d.Items[0].Kind != Atom {
		return ""
	}
	return d.Items[0].Text
}
