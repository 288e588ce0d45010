// Package rules holds the identities over the reals that the e-graph applies.
//
// They are data, one per line of the .rules files beside this one:
//
//	name: LEFT => RIGHT
//	name: LEFT <=> RIGHT if GUARD [stage]
//
// The pattern variables are a, b, c and d. Wherever the left side is defined and
// the guard holds, the right side is defined and equal; a test checks this for
// every rule. The e-graph knows that + and * commute, so no rule says so.
package rules

import (
	"embed"
	"fmt"
	"io/fs"
	"strings"
	"sync"

	"github.com/chassis-fp/chassis/internal/expr"
)

// Stage says when a rule is worth applying.
type Stage uint8

// The stages. A rule without a mark is Simplify or Grow, by the sizes of its sides.
const (
	Simplify Stage = iota // Always: the right side is the smaller.
	Grow                  // While the graph has room.
	Cancel                // [cancel]: as Grow, but only on a sum that is seen to cancel.
	Lower                 // [lower]: as Grow, and once more at the end, to expose a target's operators.
	Expose                // Once, on the formula as it was given.
)

// MaxVars is the number of pattern variables.
const MaxVars = 4

// Rule rewrites Left to Right.
type Rule struct {
	Name        string
	Left, Right *expr.Expr
	Guard       *expr.Expr // Comparisons joined by and; nil if there are none.
	Stage       Stage
}

//go:embed *.rules
var files embed.FS

// All returns every rule, in a fixed order. An extension of FPCore also gets the
// rule of its definition, since no formula as written has it.
var All = sync.OnceValue(func() []Rule {
	var all []Rule
	names, _ := fs.Glob(files, "*.rules")
	for _, name := range names {
		text, _ := files.ReadFile(name)
		for line := range strings.Lines(string(text)) {
			if line = strings.TrimSpace(line); line != "" && line[0] != ';' {
				all = append(all, parse(line)...)
			}
		}
	}
	for op := range expr.Ops(func(op expr.Op) bool { return op.Entry().Extension && op.Entry().Definition != "" }) {
		operands := strings.Join([]string{"a", "b", "c"}[:op.Arity()], " ")
		all = append(all, parse(fmt.Sprintf("%s-defined: %s <=> (%[1]s %[3]s)", op, op.Entry().Definition, operands))...)
	}
	return all
})

func parse(line string) []Rule {
	read := func(text string) *expr.Expr { return expr.MustRead(text, "a", "b", "c", "d") }
	name, line, _ := strings.Cut(line, ": ")
	line, mark, _ := strings.Cut(line, " [")
	line, guard, _ := strings.Cut(line, " if ")
	left, right, both := strings.Cut(line, " <=> ")
	if !both {
		left, right, _ = strings.Cut(line, " => ")
	}
	rule := Rule{Name: name, Left: read(left), Right: read(right)}
	if guard != "" {
		rule.Guard = read(guard)
	}
	back := Rule{Name: name + "-back", Left: rule.Right, Right: rule.Left, Guard: rule.Guard}
	rule.Stage, back.Stage = stageBySize(rule), stageBySize(back)
	switch mark {
	case "cancel]":
		rule.Stage = Cancel
	case "lower]":
		rule.Stage = Lower
	case "":
	default:
		panic(fmt.Sprintf("rule %s: unknown stage [%s", name, mark))
	}
	if both {
		return []Rule{rule, back}
	}
	return []Rule{rule}
}

func stageBySize(r Rule) Stage {
	if len(expr.Postorder(r.Right)) < len(expr.Postorder(r.Left)) {
		return Simplify
	}
	return Grow
}
