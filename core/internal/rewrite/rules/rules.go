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
	"errors"
	"fmt"
	"io/fs"
	"slices"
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
	Place       string // For messages: its file and line, or what it is made from.
	Left, Right *expr.Expr
	Guard       *expr.Expr // Comparisons joined by and; nil if there are none.
	Stage       Stage

	// A Foreign rule brings in a special function that the target lacks. It is worth its room only where a formula calls one.
	Foreign bool
}

//go:embed *.rules
var files embed.FS

// All returns every rule, in a fixed order. An extension of FPCore also gets the
// rule of its definition, since no formula as written has it.
var All = sync.OnceValue(func() []Rule {
	var all []Rule
	add := func(place, line string) {
		read, err := parse(place, line)
		if err != nil {
			panic(err) // The text is our own.
		}
		all = append(all, read...)
	}
	names, _ := fs.Glob(files, "*.rules")
	for _, name := range names {
		text, _ := files.ReadFile(name)
		for i, line := range strings.Split(string(text), "\n") {
			if line = strings.TrimSpace(line); line != "" && line[0] != ';' {
				add(fmt.Sprintf("%s:%d", name, i+1), line)
			}
		}
	}
	for op := range expr.Ops(func(op expr.Op) bool { return op.Entry().Extension }) {
		if d := op.Formulas().Definition; d == nil || d.Op == expr.If {
			continue
		}
		operands := strings.Join([]string{"a", "b", "c"}[:op.Arity()], " ")
		add("the operator table", fmt.Sprintf("%s-defined: %s <=> (%[1]s %[3]s)", op, op.Entry().Definition, operands))
	}
	return all
})

// For returns the rules for a target whose operators have some meanings.
func For(meanings []*expr.Expr) []Rule {
	var offered [expr.NumOps]bool
	for _, e := range expr.Postorder(meanings...) {
		offered[e.Op] = true
	}
	all := slices.Clone(All())
	for i, r := range all {
		all[i].Foreign = slices.ContainsFunc(expr.Postorder(r.Right), func(e *expr.Expr) bool { return e.Op.SpecialFunction() && !offered[e.Op] })
	}
	return append(all, Exposing(meanings)...)
}

func parse(place, line string) ([]Rule, error) {
	name, line, _ := strings.Cut(line, ": ")
	line, mark, _ := strings.Cut(line, " [")
	line, guard, _ := strings.Cut(line, " if ")
	left, right, both := strings.Cut(line, " <=> ")
	if !both {
		left, right, _ = strings.Cut(line, " => ")
	}
	if right == "" {
		return nil, fmt.Errorf(`%s: a rule has the form "name: LEFT => RIGHT"`, place)
	}
	var faults []error
	read := func(text string) *expr.Expr {
		e, err := expr.Read(text, "a", "b", "c", "d")
		faults = append(faults, err)
		return e
	}
	rule := Rule{Name: name, Place: place, Left: read(left), Right: read(right)}
	if guard != "" {
		rule.Guard = read(guard)
	}
	stage, marked := map[string]Stage{"cancel]": Cancel, "lower]": Lower}[mark]
	if mark != "" && !marked {
		faults = append(faults, fmt.Errorf("unknown stage [%s", mark))
	}
	if err := errors.Join(faults...); err != nil {
		return nil, fmt.Errorf("%s: rule %s: %w", place, name, err)
	}
	if rule.Stage = stageBySize(rule); marked {
		rule.Stage = stage
	}
	if !both {
		return []Rule{rule}, nil
	}
	back := Rule{Name: name + "-back", Place: place, Left: rule.Right, Right: rule.Left, Guard: rule.Guard}
	back.Stage = stageBySize(back)
	return []Rule{rule, back}, nil
}

func stageBySize(r Rule) Stage {
	if len(expr.Postorder(r.Right)) < len(expr.Postorder(r.Left)) {
		return Simplify
	}
	return Grow
}
