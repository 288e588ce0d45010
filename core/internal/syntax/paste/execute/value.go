package execute

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// term is a piece of the formula: an operator of FPCore on terms, a literal, or an input.
type term struct {
	op      string
	args    []*term
	literal string
	input   *place

	format ieee.Format // Zero if it takes that of its use.
	span   diag.Span
	label  string // The variable that first held it.
	size   int    // Its operators, with what is shared counted again, up to hugeSize.
	// It rests on something that is not a binary32 or binary64 number, or may not be.
	doubtful bool
}

const hugeSize = 1 << 30

func newTerm(at diag.Span, op string, format ieee.Format, args ...*term) *term {
	t := &term{op: op, args: args, format: format, span: at, size: min(len(args), 1)}
	for _, a := range args {
		t.size, t.doubtful = min(t.size+a.size, hugeSize), t.doubtful || a.doubtful
	}
	return t
}

// place is something that comes from outside the function: a parameter, a name that nothing defines,
// or a member or element of one. Only its use shows whether it is a number, a record or an array.
type place struct {
	name    string // Such as p.x or v.0.
	shown   string // The variable that holds an unknown.
	span    diag.Span
	typ     lang.Scalar
	origin  origin
	length  int    // Of an array, where that is known.
	doubt   string // The name of its type, if the text does not define that.
	written bool   // It is a parameter that takes a result.

	parent *place
	index  int // In its parent, or -1 for a member.
	parts  map[string]*place
	term   *term // Once it has been used as a number.
	rank   int   // The order of that use.
}

type origin uint8

const (
	parameter origin = iota
	receiver         // The object of a method.
	undefined        // It has a name, but no definition in the text.
	unread           // It stands for an expression that could not be read.
)

// key tells it from any other place of the same name.
func (p *place) key() string { return fmt.Sprintf("%p", p) }

func (p *place) root() *place {
	for p.parent != nil {
		p = p.parent
	}
	return p
}

func (p *place) part(at diag.Span, name string, index int) *place {
	if p.parts[name] == nil {
		if p.parts == nil {
			p.parts = map[string]*place{}
		}
		p.parts[name] = &place{name: p.name + "." + name, span: at, origin: p.origin, parent: p, index: index}
	}
	return p.parts[name]
}

func (p *place) element(at diag.Span, index int) *place {
	e := p.part(at, strconv.Itoa(index), index)
	e.typ, e.doubt = p.typ, p.doubt
	return e
}

type kind uint8

const (
	nothing  kind = iota // Such as None, a string, or what a statement gives.
	number               // Or a truth value.
	outside              // A place.
	tuple                // Its items may be nil. Those are the elements of its place, if it has one.
	function             // Its overloads, with the object of a method.
	library              // A path, which may lead to a function or a constant.
	class
	typeName
	flawed // Its use is an error.
)

// value is what an expression gives.
type value struct {
	kind kind

	*term
	typ   lang.Scalar // Of a number or a typeName.
	exact *big.Rat    // Of a number, if it is a known rational. True is 1.

	place     *place
	items     []*value
	overloads []*closure
	self      *value
	path      string
	text      string // Of a string, after a quotation mark.
	members   *scope
	flaw      *diag.Error
}

var none = &value{}

func (v *value) isBoolean() bool { return v.kind == number && v.typ.Class == lang.Boolean }
func (v *value) isInteger() bool { return v.kind == number && v.typ.Class == lang.Integer }

// scalar is the type of a number or a place.
func (v *value) scalar() lang.Scalar {
	if v.kind == outside {
		return v.place.typ
	}
	return v.typ
}

// typed is the same number with another type.
func (v *value) typed(t lang.Scalar) *value {
	return &value{kind: number, term: v.term, typ: t, exact: v.exact}
}

// small is the value of a constant that can be an index or a count.
func (v *value) small() (n int, ok bool) {
	const bits = 20
	if v.kind != number || v.exact == nil || !v.exact.IsInt() || v.exact.Num().BitLen() > bits {
		return 0, false
	}
	return int(v.exact.Num().Int64()), true
}

// describe names the kind of a value that is not a number.
func (v *value) describe() string {
	return [...]string{
		nothing: "nothing, or text", number: "a number", outside: "a number", tuple: "an array or a tuple", function: "a function",
		library: "a name in a library", class: "a class", typeName: "a type", flawed: "something that cannot be read",
	}[v.kind]
}

func flaw(err *diag.Error) *value { return &value{kind: flawed, flaw: err} }

func tupleOf(items ...*value) *value { return &value{kind: tuple, items: items} }

// Larger rationals are not worth knowing: they decide no index and no test.
const exactBits = 4096

func rational(at diag.Span, r *big.Rat, t lang.Scalar) *value {
	return &value{kind: number, term: &term{literal: r.RatString(), span: at}, typ: t, exact: r}
}

func integer(at diag.Span, n int) *value {
	return rational(at, big.NewRat(int64(n), 1), lang.Scalar{Class: lang.Integer})
}

func boolean(at diag.Span, holds bool) *value {
	if holds {
		return &value{kind: number, term: newTerm(at, "TRUE", ieee.Format{}), typ: lang.Bool, exact: big.NewRat(1, 1)}
	}
	return &value{kind: number, term: newTerm(at, "FALSE", ieee.Format{}), typ: lang.Bool, exact: new(big.Rat)}
}

// is reports whether v is a truth value that is known to be this.
func (v *value) is(holds bool) bool {
	return v.isBoolean() && v.exact != nil && (v.exact.Sign() != 0) == holds
}
