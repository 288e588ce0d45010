package execute

import (
	"cmp"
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

// deduced gives the type that a call has bound a type parameter to.
func (r *run) deduced(name string) (t lang.Scalar, ok bool) {
	for s := r.scope; s != nil && !ok; s = s.parent {
		t, ok = s.deduced[name]
	}
	return t, ok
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
		if t, ok := r.deduced(names[i]); ok {
			return t
		} else if alias := r.alias(names[i]); alias != nil && followed < maxAliases {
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

// Types with such names have their own arithmetic.
var compound = regexp.MustCompile(`(?i)mat|quat|vec|tensor|complex|dual|interval`)

func (r *run) warnOfType(at diag.Span, name string) {
	r.warn(diag.Errorf(at, "the type %s has no one definition here, and is taken as a floating-point number", diag.Quote(name)))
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
		if t = (lang.Scalar{Class: lang.Real}); p.parent == nil && compound.MatchString(p.doubt) && r.scan == nil {
			r.refusef(p.span, nil, "arithmetic on a whole %s is not supported", diag.Quote(p.doubt))
		} else if p.doubt != "" {
			r.warnOfType(p.span, p.doubt)
		}
	}
	if t.Class == lang.Real && r.language.Promotes && r.language.Dynamic {
		t.Format = cmp.Or(t.Format, ieee.Binary64)
		p.typ.Format = t.Format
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
			if typedInteger = typedInteger || v.typ.Bits > 0; v.typ.Bits >= t.Bits { // C widens a short unsigned type to a signed one.
				t.Bits, t.Unsigned = v.typ.Bits, v.typ.Unsigned && v.typ.Bits >= 32 || t.Unsigned && v.typ.Bits == t.Bits
			}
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
