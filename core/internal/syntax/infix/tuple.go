package infix

import (
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/diag"
)

// tuple reads an expression, or several with commas between. A decimal comma ends it.
func (p *parser) tuple() *sexp.Datum {
	start := p.peek()
	elements := []*sexp.Datum{p.expression()}
	comma := p.peek()
	for p.decimalComma() == nil && p.accept(",") && (len(elements) == 1 || !p.sees(")")) {
		elements = append(elements, p.expression())
	}
	if len(elements) == 1 {
		return elements[0]
	}
	p.tuples = true
	return p.apply(start, comma, "array", elements...)
}

// indexed reads a name that has just been passed, with any indices after it. Only an argument that is an
// array has elements: any other v[0] is a variable of its own.
func (p *parser) indexed(base token) *sexp.Datum {
	whole := p.element(base)
	index, isElement := strings.CutPrefix(whole.text, base.text+".")
	switch {
	case !isElement || p.lookup(whole.text) != nil:
	case p.arrays[base.text]:
		return p.apply(base, base, "ref", sexp.NewAtom(base.span, base.text), sexp.NewAtom(whole.span, index))
	case p.tuples && p.lookup(base.text) != nil:
		return p.fail(diag.Errorf(whole.span, "an index into a tuple is ambiguous: Python counts from 0, and Julia from 1").
			WithHint("give each element a name"))
	}
	return p.reference(whole)
}
