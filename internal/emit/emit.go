// Package emit writes programs as source code that a person would paste.
//
// It knows no language: it fills the templates of the target's description.
// What it does know is where parentheses and temporaries belong, and on which
// paths each node of a program must be computed.
package emit

import (
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// Function returns complete source that defines p under the name symbol, which
// must be a result of Symbol, with or without a suffix. The sources of several
// programs can be concatenated.
func Function(t *target.Target, p *program.Program, symbol string) string {
	d := dialectOf(t)
	functions := write(d, p, symbol)
	var parts []string
	if len(d.Preamble) > 0 {
		parts = append(parts, strings.Join(d.Preamble, "\n"))
	}
	for _, h := range d.helpersOf(functions) {
		if code := strings.TrimSpace(h.Code); code != "" {
			parts = append(parts, d.fill("guard", anyFormat, h.Name, code))
		}
	}
	return strings.Join(append(parts, functions...), "\n\n") + "\n"
}

// OperatorSymbol is the function that the result of Operator defines.
const OperatorSymbol = "chassis_operator"

// Operator returns complete source that defines one of t's operators as a function.
func Operator(t *target.Target, index int) string {
	return Function(t, Lone(t, index), OperatorSymbol)
}

// Lone returns the program that applies one of t's operators to its arguments.
func Lone(t *target.Target, index int) *program.Program {
	op, p := t.Operators[index], &program.Program{}
	call := program.Node{Op: expr.Call, Index: index, Format: op.Result}
	for i, f := range op.Args {
		p.Args = append(p.Args, program.Arg{Name: "x" + strconv.Itoa(i), Format: f})
		p.Nodes = append(p.Nodes, program.Node{Op: expr.Var, Index: i, Format: f})
		call.Args = append(call.Args, i)
	}
	p.Nodes = append(p.Nodes, call)
	return p
}

// Flags returns what the compiler and linker need for the programs. It is never nil.
func Flags(t *target.Target, programs ...*program.Program) []string {
	d := dialectOf(t)
	flags := []string{}
	for _, p := range programs {
		for _, flag := range constantFlags(t, p) {
			if !slices.Contains(flags, flag) {
				flags = append(flags, flag)
			}
		}
	}
	flags = append(flags, d.Flags...)
	if !slices.ContainsFunc(d.Helpers, func(h target.Helper) bool { return len(h.Flags) > 0 }) {
		return flags
	}
	var functions []string
	for _, p := range programs {
		functions = append(functions, write(d, p, Symbol(t, ""))...)
	}
	for _, h := range d.helpersOf(functions) {
		flags = append(flags, h.Flags...)
	}
	return flags
}

// constantFlags returns the flags that keep a compiler from replacing the calls
// in p that have an operand which it can know.
func constantFlags(t *target.Target, p *program.Program) (flags []string) {
	constant := make([]bool, len(p.Nodes))
	isConstant := func(n int) bool { return constant[n] }
	for i, node := range p.Nodes {
		if node.Op == expr.If { // A compiler can move the user of an If into its arms.
			constant[i] = slices.ContainsFunc(node.Args[1:], isConstant)
			continue
		}
		constant[i] = node.Op != expr.Var && !slices.ContainsFunc(node.Args, func(n int) bool { return !constant[n] })
		if node.Op == expr.Call && slices.ContainsFunc(node.Args, isConstant) {
			flags = append(flags, t.Operators[node.Index].ConstantFlags...)
		}
	}
	return flags
}

// helpersOf returns the helpers that the sources mention, each after those that it uses.
func (d *dialect) helpersOf(sources []string) []target.Helper {
	var used []target.Helper
	seen := make([]bool, len(d.Helpers))
	var visit func(code string)
	visit = func(code string) {
		mentioned := words(code)
		for i, h := range d.Helpers {
			if !seen[i] && mentioned[h.Name] {
				seen[i] = true
				visit(h.Code)
				used = append(used, h)
			}
		}
	}
	visit(strings.Join(sources, "\n"))
	return used
}
