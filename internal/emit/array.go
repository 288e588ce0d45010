package emit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// What WriteArray adds to a symbol, for the loop and for the function inside it.
const arraySuffix, kernelSuffix = "_array", "_kernel"

// CheckArray says why t has no loop over arrays for a function with these formats, if it has none.
// With no formats, it asks whether t has one for any.
func CheckArray(t *target.Target, formats ...ieee.Format) error {
	has := func(f ieee.Format) bool { return t.Language.Template("array", f) != "" }
	if TakesArrays(t) {
		return nil
	}
	some := false
	for f := range t.LiteralCost {
		some = some || has(f)
	}
	if !some {
		return fmt.Errorf("the target %s has no template for a loop over arrays", t.Name)
	}
	for _, f := range formats {
		if !has(f) {
			return fmt.Errorf("the target %s has no template for a loop over arrays in %v", t.Name, f)
		} else if f != formats[0] {
			return fmt.Errorf("a loop over arrays needs one format, not %v and %v", formats[0], f)
		}
	}
	return nil
}

// TakesArrays reports whether every function of t works on whole arrays.
func TakesArrays(t *target.Target) bool { return t.Language.Templates["broadcast"] != "" }

// WriteArray is Write, with a function SYMBOL_array that applies p to whole arrays,
// unless p's own function does. CheckArray must allow p's formats.
//
// Both functions call a third that is private. A compiler would not inline a
// public one in a shared library, where another could take its place.
func WriteArray(t *target.Target, p *program.Program, symbol string) Source {
	if TakesArrays(t) {
		return Write(t, p, symbol)
	}
	d, kernel := dialectOf(t), symbol+kernelSuffix
	w := &writer{draft: write(d, p, kernel, "inline"), name: symbol}
	f := w.format[w.result]

	w.head(w.result, w.params(), "")
	w.indented(w.block(func() { w.exit(f, w.fill("call", f, kernel, strings.Join(w.argNames, ", "))) }))
	w.tail()
	lanes := strings.Join(w.lines, "\n")

	w.lines = nil
	w.loop(f, symbol+arraySuffix, kernel)
	return d.source(p, symbol, append(slices.Clip(w.functions), lanes, strings.Join(w.lines, "\n")))
}

// loop writes the function over arrays. Its own variables yield to the arguments' names.
func (w *writer) loop(f ieee.Format, name, kernel string) {
	names := newNamer(w.dialect, kernel)
	for _, arg := range w.argNames {
		names.given.add(arg)
	}
	count, index, out, mask := names.own("n", "n"), names.own("i", "i"), names.own("out", "out"), names.own("mask", "mask")
	var params string
	var whole, tail []string
	for _, arg := range w.argNames {
		params += w.fill("array_param", f, arg) + ", "
		whole, tail = append(whole, w.fill("array_load", f, arg, index)), append(tail, w.fill("array_tail", f, arg, index, mask))
	}
	call := func(args []string) string { return w.fill("call", f, kernel, strings.Join(args, ", ")) }
	if w.unfused { // GCC compiles inlined code by its caller's rules.
		w.line("unfused_before", anyFormat)
	}
	w.line("array", f, name, params, call(whole), call(tail), count, index, out, mask)
}
