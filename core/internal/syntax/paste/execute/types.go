package execute

import (
	"math/big"
	"regexp"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

func (r *run) alias(name string) *ast.Type {
	for s := r.scope; s != nil; s = s.parent {
		if t := s.types[name]; t != nil {
			return t
		}
	}
	return nil
}

func (r *run) isType(name string) bool {
	_, builtIn := r.language.Types[name]
	return builtIn || r.alias(name) != nil
}

// Aliases of aliases are followed only so far, since they may go round in a circle.
const maxAliases = 16

// scalar is the type of the numbers in t. Of several, as in int | float, it is the most general.
func (r *run) scalar(at diag.Span, t *ast.Type) (found lang.Scalar) {
	if t == nil {
		return found
	}
	generality := []lang.Class{lang.Unknown, lang.Void, lang.Boolean, lang.Integer, lang.Real, lang.Complex}
	names := slices.Clone(t.Names)
	for i, followed := 0, 0; i < len(names); i++ {
		if alias := r.alias(names[i]); alias != nil && followed < maxAliases {
			names, followed = append(names, alias.Names...), followed+1
		} else if s := r.language.Types[names[i]]; slices.Index(generality, s.Class) > slices.Index(generality, found.Class) {
			found = s
		}
	}
	if r.charge(at, len(names)/maxAliases); found.Format.Wide() && r.scan == nil {
		r.warn(diag.Errorf(at, "a type wider than binary64 is taken as binary64, so the input's error may be overstated"))
		return lang.Double
	}
	return found
}

func (r *run) implicitType(name string) *ast.Type {
	if r.language.Implicit == nil || name == "" {
		return nil
	}
	return ast.Named(r.language.Implicit(name[0]))
}

// describe gives a place the type of its declaration, which may be nil.
func (r *run) describe(p *place, t *ast.Type) {
	p.typ = r.scalar(p.span, t)
	if t != nil {
		p.length = max(p.length, t.Length)
	}
	if p.typ.Class == lang.Unknown && !r.language.Dynamic && t != nil && len(t.Names) > 0 {
		p.doubt = t.Names[len(t.Names)-1]
	}
}

// An exponent of more digits is left to the reader of FPCore, which knows the limit.
var longExponent = regexp.MustCompile(`[ep][-+]?\d{4}`)

func (r *run) literal(n *ast.Node) *value {
	v := &value{kind: number, term: &term{literal: n.Text, span: n.Span}, typ: r.scalar(n.Span, n.Type)}
	if len(n.Text) < exactBits/4 && !longExponent.MatchString(n.Text) {
		v.exact, _ = new(big.Rat).SetString(n.Text)
	}
	if v.typ.Class == lang.Unknown {
		v.typ.Class = lang.Real
	}
	if v.doubtful = v.typ.Format.Wide(); !v.fits(ieee.Binary32) {
		v.format = v.typ.Format
	}
	return v
}

// fits reports whether v is a constant that a format holds exactly.
func (v *value) fits(f ieee.Format) bool {
	if v.exact == nil {
		return false
	}
	rounded := new(big.Rat).SetFloat64(f.RoundRat(v.exact))
	return rounded != nil && rounded.Cmp(v.exact) == 0
}

// number gives v as a number that is no truth value. It never gives anything else: after a refusal, it gives 0.
func (r *run) number(at diag.Span, v *value) *value {
	switch v.kind {
	case number:
		if !v.isBoolean() {
			return v
		}
		if v.exact != nil {
			return integer(at, v.exact.Sign())
		}
		return r.merge(at, v, integer(at, 1), integer(at, 0))
	case outside:
		return r.input(v.place)
	case library:
		return r.number(at, r.resolve(at, v))
	case function:
		if v.self != nil && len(v.overloads[0].Params) == 0 { // A property.
			return r.number(at, r.callFunction(&ast.Node{Span: v.span}, v, nil))
		}
	}
	err := v.flaw
	if err == nil {
		err = diag.Errorf(at, "this needs a number, but has %s", v.describe())
	}
	if v = r.refuse(err, at, v); v.kind == outside {
		return r.input(v.place)
	}
	return integer(at, 0)
}

// input uses a place as a number.
func (r *run) input(p *place) *value {
	t := p.typ
	switch t.Class {
	case lang.Complex:
		if r.scan == nil {
			r.complex(p.span)
		}
		t = lang.Double
	case lang.Boolean:
		t = lang.Scalar{Class: lang.Integer, Bits: 1, Unsigned: true}
	case lang.Unknown, lang.Void:
		if t = (lang.Scalar{Class: lang.Real}); p.doubt != "" {
			r.warn(diag.Errorf(p.span, "the type %s is not defined here, and is taken as a floating-point number", diag.Quote(p.doubt)))
		}
	}
	if p.term == nil {
		r.uses++
		p.term, p.rank = &term{input: p, span: p.span, doubtful: p.typ.Class == lang.Complex || p.typ.Format.Wide()}, r.uses
	}
	return &value{kind: number, term: p.term, typ: t}
}

// join is the type in which numbers are combined.
func (r *run) join(operands ...*value) lang.Scalar {
	t := lang.Scalar{Class: lang.Integer}
	typedInteger, wholeConstants := false, true
	for _, v := range operands {
		switch {
		case v.isInteger():
			t.Bits, t.Unsigned, typedInteger = max(t.Bits, v.typ.Bits), t.Unsigned || v.typ.Unsigned, typedInteger || v.typ.Bits > 0
		case v.typ.Format != ieee.Format{} && !t.Format.Contains(v.typ.Format) || t.Format == ieee.Format{}:
			t.Format = v.typ.Format
			fallthrough
		default:
			t.Class, wholeConstants = lang.Real, wholeConstants && v.typ.Format == ieee.Format{} && v.exact != nil && v.exact.IsInt()
		}
	}
	if t.Class == lang.Integer || r.language.Untyped && typedInteger && wholeConstants {
		return lang.Scalar{Class: lang.Integer, Bits: t.Bits, Unsigned: t.Unsigned}
	}
	return lang.Scalar{Class: lang.Real, Format: t.Format}
}

// convertTo is convert for a declared type, which may be nil.
func (r *run) convertTo(at diag.Span, v *value, t *ast.Type) *value {
	to := r.scalar(at, t)
	switch {
	case t == nil:
		return v
	case v.kind == outside && (v.place.typ == to || t.Length > 0 || t.Reference && v.place.typ.Class == lang.Unknown):
		return v // It may be an array.
	case v.kind == outside && v.place.origin == unread && v.place.typ.Class == lang.Unknown && v.place.term == nil:
		v.place.typ = to
		return v
	case to.Class == lang.Unknown && v.isInteger() && len(t.Names) > 0 && !r.language.Dynamic && !slices.Contains(inferred, t.Names[len(t.Names)-1]):
		r.warn(diag.Errorf(at, "the type %s is not defined here, and is taken as a floating-point number", diag.Quote(t.Names[len(t.Names)-1])))
		return v.typed(lang.Scalar{Class: lang.Real})
	}
	return r.convert(at, v, to)
}

// inferred are the words that leave a variable the type of its value.
var inferred = []string{"auto", "var", "_"}

func (r *run) convert(at diag.Span, v *value, to lang.Scalar) *value {
	switch {
	case to.Class == lang.Unknown, to.Class == lang.Void, v.kind == flawed, v.kind == nothing, v.kind == function:
		return v
	case to.Class == lang.Complex:
		r.escape(v)
		return r.complex(at)
	case v.kind == tuple:
		all := &value{kind: tuple, place: v.place, items: slices.Clone(v.items)}
		for i, item := range all.items {
			if item != nil && r.charge(at, 1) {
				all.items[i] = r.convert(at, item, to)
			}
		}
		return all
	case to.Class == lang.Boolean:
		return r.truth(at, v)
	}
	switch v = r.number(at, v); {
	case to.Class == lang.Integer && v.isInteger():
		return v.typed(to)
	case to.Class == lang.Integer && v.exact != nil:
		return rational(at, new(big.Rat).SetInt(new(big.Int).Quo(v.exact.Num(), v.exact.Denom())), to)
	case to.Class == lang.Integer && slices.Contains([]string{"floor", "ceil", "trunc", "round", "nearbyint"}, v.op):
		return v.typed(to)
	case to.Class == lang.Integer:
		return r.apply(at, "trunc", v).typed(to)
	case to.Format.Wide():
		wide := &value{kind: number, term: newTerm(at, "cast", ieee.Binary64, v.term), typ: to}
		wide.doubtful = true
		return wide
	case to.Format == ieee.Format{}, to.Format.Contains(v.formatOrDouble()), v.fits(to.Format), v.isInteger():
		return v.typed(to)
	case v.input == nil && v.typ.Format == ieee.Format{} && v.size <= 1: // A constant is rounded once, to the type of its use.
		own := *v.term
		own.format = to.Format
		return &value{kind: number, term: &own, typ: to, exact: v.exact}
	}
	return &value{kind: number, term: newTerm(at, "cast", to.Format, v.term), typ: to}
}

// formatOrDouble is the format of a number, which is binary64 unless something says otherwise.
func (v *value) formatOrDouble() ieee.Format {
	if v.typ.Format == (ieee.Format{}) {
		return ieee.Binary64
	}
	return v.typ.Format
}
