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
// must be a result of Symbol, with or without a suffix. Join makes one file of several.
func Function(t *target.Target, p *program.Program, symbol string) string {
	return Write(t, p, symbol).Code
}

// Source is the code of a program, with what is needed to tell its flags.
type Source struct {
	Code    string
	program *program.Program
	helpers []target.Helper
}

// Write is Function, for a caller that wants the flags too.
func Write(t *target.Target, p *program.Program, symbol string) Source {
	d := dialectOf(t)
	return d.source(p, symbol, write(d, p, symbol, "").functions)
}

// source puts before some functions what they need.
func (d *dialect) source(p *program.Program, symbol string, functions []string) Source {
	var needs []string
	helpers := d.helpersOf(functions)
	for _, h := range helpers {
		needs = append(needs, d.helperCode(h))
	}
	for _, symbol := range d.initSymbols(p) {
		needs = append(needs, d.fill("guard", anyFormat, "init_"+symbol, strings.TrimSpace(d.fill("init", anyFormat, symbol))))
	}
	parts := slices.Concat(needs, functions)
	if module := d.template("module", anyFormat); module != "" {
		parts = []string{fillLines(module, symbol, strings.Join(present(needs), "\n"), strings.Join(functions, "\n\n"))}
	}
	parts = append([]string{strings.Join(d.Preamble, "\n")}, parts...)
	return Source{d.wrap(strings.Join(present(parts), "\n\n") + "\n"), p, helpers}
}

// helperCode is empty for a helper that has only flags.
func (d *dialect) helperCode(h target.Helper) string {
	if code := strings.TrimSpace(h.Code); code != "" {
		return d.fill("guard", anyFormat, h.Name, code)
	}
	return ""
}

func present(parts []string) []string {
	return slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" })
}

// Join makes one file of sources, each of which may have comments and blank lines before it.
func Join(t *target.Target, sources ...string) string {
	d := dialectOf(t)
	return d.join(strings.Join(d.Preamble, "\n"), sources)
}

// join moves to the top what may stand only there, and starts the file with head in place of the preamble.
func (d *dialect) join(head string, sources []string) string {
	code := "\n" + strings.Join(sources, "")
	if !d.PreambleOnce {
		return code[1:]
	}
	// No comment has an empty line or an unmarked one, so a user's text never matches.
	extract := func(part string) bool {
		before := len(code)
		code = strings.ReplaceAll(code, "\n"+part+"\n\n", "\n")
		return len(code) < before
	}
	top := []string{head}
	if preamble := strings.Join(d.Preamble, "\n"); preamble != "" {
		extract(preamble)
	}
	for _, h := range d.Helpers {
		if part := d.helperCode(h); part != "" && extract(part) {
			top = append(top, part)
		}
	}
	return strings.Join(present(append(top, code[1:])), "\n\n")
}

// initSymbols lists what must be called once before p runs.
func (d *dialect) initSymbols(p *program.Program) (symbols []string) {
	for _, node := range p.Nodes {
		if node.Op != expr.Call || d.operators[node.Index].Link == nil {
			continue
		}
		for _, symbol := range d.operators[node.Index].Link.Init {
			if !slices.Contains(symbols, symbol) {
				symbols = append(symbols, symbol)
			}
		}
	}
	return symbols
}

// OperatorSymbol is the function that the result of Operator defines.
const OperatorSymbol = "chassis_operator"

// Operator returns complete source that defines one of t's operators as a function.
// The entries of a table are arguments too.
func Operator(t *target.Target, index int) string {
	return Function(t, lone(t, index, len(t.Operators[index].Args)), OperatorSymbol)
}

// Lone returns the program that applies one of t's operators to its arguments, and to a sample table.
func Lone(t *target.Target, index int) *program.Program {
	return lone(t, index, t.Operators[index].Inputs())
}

func lone(t *target.Target, index, inputs int) *program.Program {
	op, p := t.Operators[index], &program.Program{}
	call := program.Node{Op: expr.Call, Index: index, Format: op.Result}
	for i, f := range op.Args {
		call.Args = append(call.Args, i)
		if i >= inputs {
			p.Nodes = append(p.Nodes, program.Node{Op: expr.Num, Format: f, Value: op.SampleEntry(i - inputs)})
			continue
		}
		p.Args = append(p.Args, program.Arg{Name: "x" + strconv.Itoa(i), Format: f})
		p.Nodes = append(p.Nodes, program.Node{Op: expr.Var, Index: i, Format: f})
	}
	p.Nodes = append(p.Nodes, call)
	return p
}

// helperMentions is the words of those lines of code that may mention a helper. Most do not, and words is slow.
func (d *dialect) helperMentions(code string) map[string]bool {
	var suspects strings.Builder
	for line := range strings.Lines(code) {
		if slices.ContainsFunc(d.helperNames, func(name string) bool { return strings.Contains(line, name) }) && !d.isComment(line) {
			suspects.WriteString(line)
		}
	}
	return words(suspects.String())
}

// helpersOf returns the helpers that the sources mention, each after those that it uses.
func (d *dialect) helpersOf(sources []string) []target.Helper {
	var used []target.Helper
	seen := make([]bool, len(d.Helpers))
	var visit func(mentioned map[string]bool)
	visit = func(mentioned map[string]bool) {
		for i, h := range d.Helpers {
			if !seen[i] && slices.ContainsFunc(h.Words(), func(word string) bool { return mentioned[word] }) {
				seen[i] = true
				visit(d.helperWords[i])
				used = append(used, h)
			}
		}
	}
	code := strings.Join(sources, "\n")
	for _, slot := range []string{"unfused_before", "unfused_inside"} { // Their words call for nothing.
		code = strings.ReplaceAll(code, strings.TrimSpace(d.fill(slot, anyFormat)), "")
	}
	visit(d.helperMentions(code))
	return used
}
