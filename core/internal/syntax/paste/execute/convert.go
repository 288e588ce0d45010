package execute

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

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
	case to.Class == lang.Unknown && v.isInteger() && len(t.Names) > 0 && !r.language.Dynamic && !isInferred(t):
		r.warnOfType(at, t.Names[len(t.Names)-1])
		return v.typed(lang.Scalar{Class: lang.Real})
	}
	return r.convert(at, v, to)
}

// isInferred reports whether a declaration leaves a variable the type of its value.
func isInferred(t *ast.Type) bool {
	return len(t.Names) == 0 || slices.Contains([]string{"auto", "var", "_"}, t.Names[len(t.Names)-1])
}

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
	case to.Class == lang.Integer && r.language.Saturates && to.Bits > 0 && v.exact == nil && (to.Unsigned || to.Bits < lang.Long.Bits):
		low, high := bounds(to)
		v = r.apply(at, "fmax", r.convert(at, v, lang.Long), rational(at, new(big.Rat).SetInt(low), lang.Long))
		if to.Bits < lang.Long.Bits {
			v = r.apply(at, "fmin", v, rational(at, new(big.Rat).SetInt(high), lang.Long))
		}
		return v.typed(to)
	case to.Class == lang.Integer && v.exact != nil:
		return rational(at, new(big.Rat).SetInt(new(big.Int).Quo(v.exact.Num(), v.exact.Denom())), to)
	case to.Class == lang.Integer && isRounded(v.term):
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

// typeOperator converts, or asks about a format. It gives nil for any other operator.
func (r *run) typeOperator(at diag.Span, op string, args []*value) *value {
	typeOf := func(v *value) lang.Scalar {
		if v.kind == typeName {
			return v.typ
		}
		return r.number(at, v).typ
	}
	switch op {
	case "int":
		return r.convert(at, args[0], lang.Long)
	case "single":
		return r.convert(at, args[0], lang.Single)
	case "double":
		return r.convert(at, args[0], lang.Double)
	case "floating":
		return r.floating(r.number(at, args[0]))
	case "convert":
		return r.convert(at, args[0], typeOf(args[1]))
	case "typeof":
		return &value{kind: typeName, typ: typeOf(args[0])}
	case "type":
		if args[0].kind != typeName {
			return r.refusef(at, args, "the spacing of the numbers at a value is not supported")
		}
		return args[0]
	case "epsilon", "huge", "tiny":
		f := (&value{typ: typeOf(args[0])}).formatOrDouble()
		if f.Wide() {
			f = ieee.Binary64
		}
		limit := map[string]float64{"epsilon": 1 / float64(uint64(1)<<(f.Sig-1)), "huge": f.Max(), "tiny": f.MinNormal()}[op]
		v := rational(at, new(big.Rat).SetFloat64(limit), lang.Scalar{Class: lang.Real})
		v.literal = strconv.FormatFloat(limit, 'x', -1, 64)
		return v
	}
	return nil
}

// floating makes an integer a real number.
func (r *run) floating(v *value) *value {
	if v.isInteger() {
		return v.typed(lang.Scalar{Class: lang.Real})
	}
	return v
}
