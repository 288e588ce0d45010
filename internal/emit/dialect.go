package emit

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

// anyFormat asks for a slot that does not depend on a format.
var anyFormat ieee.Format

// defaults fill the slots that a description leaves out, and that have a usual
// spelling. A digit after $ is a hole.
var defaults = map[string]string{
	"param": "$0", "indent": "    ", "comment": "// $0", "guard": "$1", "assign": "$0 = $1",
	"number": "$0", "infinity": "INFINITY", "nan": "NAN", "constant": "$0", "typed": "$0",
	"call": "$0($1)", "broadcast": "$0", "first_index": "0",
	"true": "true", "false": "false", "not": "!$0", "and": "$0 && $1", "or": "$0 || $1",
	"less": "$0 < $1", "less_equal": "$0 <= $1", "equal": "$0 == $1",
	"greater": "$0 > $1", "greater_equal": "$0 >= $1", "not_equal": "$0 != $1",
	"isfinite": "isfinite($0)", "isinf": "isinf($0)", "isnan": "isnan($0)",
	"isnormal": "isnormal($0)", "signbit": "signbit($0)",
}

// apart has the starts of the slots whose words no variable meets.
var apart = []string{"harness", "unfused", "inline", "array", "init", "results", "element"}

var defaultHoles = strings.NewReplacer("$0", target.Hole(0), "$1", target.Hole(1))

// dialect is a target's language, with what takes time to derive from it.
type dialect struct {
	*target.Language
	operators []*target.Operator
	emits     []target.Template // Of each operator, with the helpers that replace its calls.
	raises    bool
	branches  bool // Whether the language can skip an arm.
	joins     bool // Whether it can also combine comparisons without a jump.

	helperWords []map[string]bool // The words in each helper's code.
	helperNames []string          // The words that call for any helper.

	grammar           grammar
	reserved, globals nameSet
	shapes            sync.Map // From a Template to its *shape.
}

var dialects sync.Map // From a *target.Target to its *dialect.

func dialectOf(t *target.Target) *dialect {
	if cached, ok := dialects.Load(t); ok {
		// Operators can be dropped from a target, which renumbers the others.
		if d := cached.(*dialect); d.Language == t.Language && slices.Equal(d.operators, t.Operators) {
			return d
		}
	}
	d := &dialect{Language: t.Language, raises: t.Raises, operators: slices.Clone(t.Operators)}
	d.branches = t.Conditionals != target.Vector && d.template("if", anyFormat) != ""
	d.reserved, d.globals = newNameSet(d.Reserved, d.IgnoresCase), newNameSet(d.Globals, d.IgnoresCase)
	d.grammar = grammar{d.Parenthesize, map[string]bool{}}
	for f := range t.LiteralCost {
		d.grammar.types[d.fill("type", f)] = true
	}
	reserve := func(t target.Template) {
		for word := range words(string(t)) {
			d.reserved.add(word)
		}
	}
	for _, c := range slices.Concat(slices.Collect(maps.Values(d.Constants))...) {
		reserve(target.Template(c.Name))
	}
	for slot := range target.Slots {
		if slices.ContainsFunc(apart, func(prefix string) bool { return strings.HasPrefix(slot, prefix) }) {
			continue
		}
		reserve(d.template(slot, anyFormat))
		for f := range d.Formats {
			reserve(d.template(slot, f))
		}
	}
	d.joins = !t.Raises && d.template("both", anyFormat) != "" && d.template("either", anyFormat) != ""
	for _, op := range t.Operators {
		reserve(op.Emit)
		d.emits = append(d.emits, d.withHelpers(op.Emit))
	}
	for _, h := range d.Helpers {
		d.helperWords, d.helperNames = append(d.helperWords, words(h.Code)), append(d.helperNames, h.Words()...)
		for _, word := range h.Words() {
			d.reserved.add(word)
		}
	}
	dialects.Store(t, d)
	return d
}

func (d *dialect) withHelpers(t target.Template) target.Template {
	return target.Template(wordPattern.ReplaceAllStringFunc(string(t), func(word string) string {
		if i := slices.IndexFunc(d.Helpers, func(h target.Helper) bool { return h.Replaces == word }); i >= 0 {
			return d.Helpers[i].Name
		}
		return word
	}))
}

func (d *dialect) template(slot string, f ieee.Format) target.Template {
	if t := d.Template(slot, f); t != "" {
		return t
	}
	return target.Template(defaultHoles.Replace(defaults[slot]))
}

func (d *dialect) fill(slot string, f ieee.Format, values ...string) string {
	return d.template(slot, f).Fill(values...)
}

func (d *dialect) shape(t target.Template) *shape {
	s, ok := d.shapes.Load(t)
	if !ok {
		s, _ = d.shapes.LoadOrStore(t, shapeOf(t, d.grammar))
	}
	return s.(*shape)
}

// A word with what qualifies it: a member, or the suffix of a hole, names nothing by itself.
var wordPattern = regexp.MustCompile(`(\.|::|\p{Co}\d+\p{Co})?\w+`)

// words returns the identifiers that code refers to.
func words(code string) map[string]bool {
	set := map[string]bool{}
	for _, word := range wordPattern.FindAllString(code, -1) {
		set[word] = true
	}
	return set
}
