package describe

import (
	"math"

	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

// leastLineLength leaves room for an indented name of full length.
const leastLineLength = 72

var ruleAttributes = []string{"ignores_case", "camel_case", "parenthesize", "single_exit", "preamble_once", "strict_constants", "line_length", "tidy"}

// rules returns r with a language block's changes.
func (b body) rules(r target.Rules) target.Rules {
	b.setFlag(&r.IgnoresCase, "ignores_case")
	b.setFlag(&r.CamelCase, "camel_case")
	b.setFlag(&r.Parenthesize, "parenthesize")
	b.setFlag(&r.SingleExit, "single_exit")
	b.setFlag(&r.PreambleOnce, "preamble_once")
	b.setFlag(&r.StrictConstants, "strict_constants")
	if e := b.get("line_length"); e != nil {
		length := b.amount(e, "a line's length")
		if length != 0 && length < leastLineLength || length != math.Trunc(length) {
			b.fail(e.Range(), "a line's length is a whole number from %d up, or 0 for no limit", leastLineLength)
		}
		r.LineLength = int(min(length, math.MaxInt32))
	}
	return r
}

func (b body) tidier(inherited *target.Tidier) *target.Tidier {
	if !b.gives("tidy") {
		return inherited
	}
	var tidy bool
	if b.setFlag(&tidy, "tidy"); !tidy {
		return nil
	} else if b.source.Plugin == "" {
		b.hint(b.get("tidy").Range(), "it calls the Tidy of an sdk.Plugin", "tidy needs a plugin in Go")
	}
	return &target.Tidier{Plugin: b.source.Plugin, Part: b.source.Part}
}

// namedConstants reads those of a format block.
func (b body) namedConstants(f ieee.Format) (constants []target.Constant) {
	for _, pair := range b.pairs(b.get("constants")) {
		if pair.Value == nil {
			b.hint(pair.Key.Range(), `write constants = { "M_PI" = 3.141592653589793 }`, "this constant has no value")
			break
		}
		c := target.Constant{Name: b.word(pair.Key), Value: f.Round(b.amount(pair.Value, "a constant"))}
		if constants = append(constants, c); c.Name == "" || f.Wide() {
			b.fail(pair.Key.Range(), "a constant needs a name, and a format that is no wider than binary64")
		}
	}
	return constants
}
