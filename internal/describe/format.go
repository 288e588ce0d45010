package describe

import (
	"fmt"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/chassis-fp/chassis/internal/ieee"
)

var formatNames = []string{"binary16", "bfloat16", "binary32", "binary64", "binary80"}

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
	f, ok, err := parseFormat(name)
	if err != nil {
		b.fail(at, "%v", err)
	} else if !ok {
		b.unknown(at, "format", name, formatNames)
	}
	return f
}

// parseFormat reads a format's name, HCL's float(5, 8) or FPCore's (float 5 8).
func parseFormat(name string) (f ieee.Format, ok bool, err error) {
	if f, ok := ieee.Named(name); ok {
		return f, true, nil
	}
	var exp, width int
	words := strings.Fields(strings.NewReplacer("(", " ", ",", " ", ")", " ").Replace(name))
	if read, _ := fmt.Sscanf(strings.Join(words, " "), "float %d %d", &exp, &width); read != 2 || len(words) != 3 {
		return f, false, nil
	}
	f, err = ieee.Sized(exp, width)
	return f, err == nil, err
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
