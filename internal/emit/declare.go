package emit

import (
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

// variable is a parameter or a temporary.
type variable struct {
	name, kind string
	entry      string // What a signature or a declaration lists for it.
}

func (d *dialect) param(slot string, f ieee.Format, name, kind string, length int) variable {
	return variable{name, kind, d.fill(slot, f, name, kind, strconv.Itoa(length))}
}

// converted reports whether an argument has no type, and is converted on entry.
func (d *draft) converted(arg program.Arg) bool {
	return arg.Format != d.format[d.result] && d.template("convert", arg.Format) != ""
}

func (d *draft) params() (params []variable) {
	for i, arg := range d.args {
		param := d.param("param", arg.Format, d.argNames[i], d.fill("type", arg.Format), 0)
		if d.converted(arg) {
			param.entry = param.name
		}
		params = append(params, param)
	}
	return params
}

func (w *writer) let(f ieee.Format, name, kind, value string) {
	w.locals = append(w.locals, variable{name, kind, name})
	w.line("let", f, name, kind, value)
}

func (w *writer) declare(f ieee.Format, name, kind string) {
	w.locals = append(w.locals, variable{name, kind, name})
	w.line("declare", f, name, kind)
}

// head writes the lines before the statements of a function that computes root.
func (w *writer) head(root int, params []variable, qualifier string) {
	var listed []string
	for _, p := range params {
		if w.template("declare_params", anyFormat) != "" {
			p.entry = p.name
		}
		listed = append(listed, p.entry)
	}
	if len(listed) == 0 {
		listed = []string{w.fill("no_params", anyFormat)}
	}
	if w.unfused {
		w.line("unfused_before", anyFormat)
	}
	w.line(qualifier, anyFormat)
	slot, f, results := "function", w.format[root], w.nodes[root].Results()
	if results > 1 {
		slot = "results_function"
	} else if w.name == w.symbol && slices.ContainsFunc(w.args, func(a program.Arg) bool { return a.Length > 0 }) && w.template("elements_function", f) != "" {
		slot = "elements_function"
	}
	types := strings.Join(slices.Repeat([]string{w.typeOf(root)}, results), ", ")
	w.line(slot, f, w.name, strings.Join(listed, ", "), w.typeOf(root), types, strconv.Itoa(results))
	if w.unfused {
		w.line("unfused_inside", anyFormat)
	}
	w.indented(w.block(func() {
		w.declarations("declare_params", params)
		w.declarations("declare_locals", w.locals)
	}))
}

// declarations gives each run of variables of one type a line, or several if it is long.
func (w *writer) declarations(slot string, variables []variable) {
	if w.template(slot, anyFormat) == "" {
		return
	}
	for len(variables) > 0 {
		kind, list := variables[0].kind, variables[0].entry
		for variables = variables[1:]; len(variables) > 0 && variables[0].kind == kind && len(list+variables[0].entry) < maxWidth-len(kind); variables = variables[1:] {
			list += ", " + variables[0].entry
		}
		w.line(slot, anyFormat, kind, list)
	}
}

// tail writes the line after a function's statements.
func (w *writer) tail() {
	if w.template("end_function", anyFormat) != "" {
		w.line("end_function", anyFormat, w.name)
	} else {
		w.line("end", anyFormat)
	}
}
