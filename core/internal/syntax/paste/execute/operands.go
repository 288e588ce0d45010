package execute

import (
	"cmp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/names"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/internal/diag"
)

// operands are those of a call.
type operands struct {
	values   []*value
	nodes    []*ast.Node // Nil for the object of a method.
	keywords []string    // Empty for one that has none.
}

func (o operands) after(first *value) operands {
	return operands{slices.Insert(o.values, 0, first), slices.Insert(o.nodes, 0, nil), slices.Insert(o.keywords, 0, "")}
}

func (r *run) operands(nodes []*ast.Node) (o operands) {
	for _, n := range nodes {
		var keyword string
		var v *value
		switch n.Kind {
		case ast.Keyword:
			keyword, n = n.Text, n.Kids[0]
			v = r.evaluate(n)
		case ast.Address:
			if v = r.evaluate(n.Kids[0]); n.Text == ast.Pointer {
				v = tupleOf(v)
			}
			r.forget(n.Kids[0])
		default:
			v = r.evaluate(n)
		}
		o.values, o.nodes, o.keywords = append(o.values, v), append(o.nodes, n), append(o.keywords, keyword)
	}
	return o
}

// These say where a result lives or how it is differentiated, and change no value.
var harmlessKeywords = names.Table(map[string]bool{"device requires_grad copy xp": true})

// withoutKeywords puts the keywords that library functions have into their places. It may change the function.
func (r *run) withoutKeywords(at diag.Span, families, name string, o operands) (_ string, plain []*value, dtype, refused *value) {
	bounds := map[string]*value{}
	for i, v := range o.values {
		switch keyword := strings.TrimPrefix(o.keywords[i], "a_"); {
		case harmlessKeywords[keyword]:
		case keyword == "dtype":
			dtype = v
		case (name == "clamp" || name == "clip") && (keyword == "min" || keyword == "max" || keyword == "" && i > 0 && i < 3):
			if keyword == "" {
				keyword = []string{"min", "max"}[i-1]
			}
			if v.kind != nothing {
				bounds[keyword] = v
			}
		case strings.Contains(families, "normal") && (keyword == "loc" || keyword == "scale"):
			bounds[keyword] = v
		case keyword != "":
			return name, nil, nil, r.refusef(at, o.values, "the operand %s of %s is not supported", diag.Quote(o.keywords[i]), diag.Quote(name))
		default:
			plain = append(plain, v)
		}
	}
	if strings.Contains(families, "normal") && len(plain)+len(bounds) > 1 && len(plain) < 3 { // Its location and its scale have defaults.
		if len(plain) == 1 {
			plain = append(plain, cmp.Or(bounds["loc"], integer(at, 0)))
		}
		return name, append(plain, cmp.Or(bounds["scale"], integer(at, 1))), dtype, nil
	}
	if len(bounds) == 1 {
		name = map[bool]string{true: "fmax", false: "fmin"}[bounds["min"] != nil]
	}
	for _, side := range []string{"min", "max"} {
		if bounds[side] != nil {
			plain = append(plain, bounds[side])
		}
	}
	return name, plain, dtype, nil
}
