package describe

import (
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

var (
	// reservedFormats can name neither an operator nor an argument. A later name must not join
	// them, since a description may use it already.
	reservedFormats = []string{"binary16", "bfloat16", "binary32", "binary64", "binary80"}
	formatNames     = append([]string{"e4m3", "e5m2"}, reservedFormats...)
)

// format reads a format. The word "format" stands for current, if there is one.
func (b body) format(e hcl.Expression, current ieee.Format) ieee.Format {
	if _, isCall := e.(*hclsyntax.FunctionCallExpr); isCall {
		return b.namedFormat(string(e.Range().SliceBytes([]byte(b.source.Text))), e.Range())
	}
	name := b.word(e)
	if name == "format" && current != (ieee.Format{}) {
		return current
	}
	return b.namedFormat(name, e.Range())
}

func (b body) namedFormat(name string, at hcl.Range) ieee.Format {
	f, ok, err := ieee.Parse(name)
	if err != nil {
		b.fail(at, "%v", err)
	} else if !ok {
		b.hint(at, "the formats are "+strings.Join(formatNames, ", ")+" and float(E, N)", "unknown format %q%s", name, diag.DidYouMean(name, formatNames))
	}
	return f
}

// amounts reads a map from formats to costs.
func (b body) amounts(e hcl.Expression) map[ieee.Format]float64 {
	costs := map[ieee.Format]float64{}
	for _, pair := range b.pairs(e) {
		if pair.Value == nil {
			b.fail(e.Range(), "expected a cost for each format, such as { binary64 = 1 }")
			break
		}
		costs[b.format(pair.Key, ieee.Format{})] = b.amount(pair.Value, "a cost")
	}
	return costs
}

// formatSet reads true, false or a list of formats.
func (b body) formatSet(name string) (s ieee.Set) {
	e := b.get(name)
	if _, isLiteral := e.(*hclsyntax.LiteralValueExpr); isLiteral {
		b.setFlag(&s.All, name)
		return s
	}
	if _, isList := e.(*hclsyntax.TupleConsExpr); !isList && e != nil {
		b.fail(e.Range(), "%s is true, false or a list of formats, such as [binary32]", name)
	}
	for _, item := range b.list(e) {
		f := b.format(item, ieee.Format{})
		if s.Formats = append(s.Formats, f); f.Wide() {
			b.fail(item.Range(), "%s does not apply to %v", name, f)
		}
	}
	return s
}
