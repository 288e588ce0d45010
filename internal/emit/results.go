package emit

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// CheckSignature says why t's language cannot write a function with some arguments and so many results in a format, if it cannot.
func CheckSignature(t *target.Target, args []program.Arg, results int, f ieee.Format) error {
	var missing []string
	need := func(f ieee.Format, slots ...string) {
		for _, slot := range slots {
			if t.Language.Template(slot, f) == "" && !slices.Contains(missing, slot) {
				missing = append(missing, slot)
			}
		}
	}
	lacks := func(what string) error {
		return fmt.Errorf("the target %s cannot write a function with %s: its language has no template %s", t.Name, what, strings.Join(missing, ", "))
	}
	if results > 1 {
		if need(f, "results_function"); t.Language.Template("results_store", f) != "" {
			need(f, "results_param")
		} else {
			need(f, "results_return")
		}
	}
	if missing != nil {
		return lacks("several results")
	}
	for _, arg := range args {
		if arg.Length > 0 {
			need(arg.Format, "elements_param", "element")
		}
	}
	if missing != nil {
		return lacks("an array argument")
	}
	return nil
}

// index is that of element i, as the language counts.
func (d *dialect) index(i int) string {
	first, _ := strconv.Atoi(d.fill("first_index", anyFormat))
	return strconv.Itoa(first + i)
}

// stores reports whether the function leaves its results in its last parameter.
func (d *draft) stores() bool {
	return d.nodes[d.result].Results() > 1 && d.template("results_store", d.format[d.result]) != ""
}

// nameSignature names the parameters. Each element of an array gets a variable, which is read on
// entry. So the caller may have the results stored over an argument.
func (d *draft) nameSignature() {
	var declared []program.Arg
	for _, arg := range d.args {
		if arg.Element == 0 {
			declared = append(declared, program.Arg{Name: arg.Declared()})
		}
	}
	names := d.names.arguments(declared)
	if d.stores() {
		d.out = d.names.own("out", "out")
	}
	for _, arg := range d.args {
		name := names[0]
		if d.paramNames = append(d.paramNames, name); arg.Length > 0 {
			name = d.names.own(name+d.index(arg.Element), "x")
		}
		if d.argNames = append(d.argNames, name); arg.Element+1 >= arg.Length {
			names = names[1:]
		}
	}
}

// signature lists the parameters of the program's own function. Those of its parts are all numbers.
func (d *draft) signature() (params []variable) {
	for i, param := range d.params() {
		if arg := d.args[i]; arg.Length == 0 {
			params = append(params, param)
		} else if arg.Element == 0 {
			params = append(params, d.param("elements_param", arg.Format, d.paramNames[i], d.fill("type", arg.Format), arg.Length))
		}
	}
	if d.stores() {
		params = append(params, d.param("results_param", d.format[d.result], d.out, d.typeOf(d.result), d.nodes[d.result].Results()))
	}
	return params
}

// unpack writes what element i of the arguments needs on entry.
func (w *writer) unpack(i int) {
	arg, kind := w.args[i], w.fill("type", w.args[i].Format)
	if w.read[i] {
		w.let(arg.Format, w.argNames[i], kind, w.fill("element", arg.Format, w.paramNames[i], w.index(arg.Element), kind))
	} else if arg.Element == 0 && !w.reads(i) {
		w.line("unused", arg.Format, w.paramNames[i], kind)
	}
}

// reads reports whether the body so far reads argument i, or any element of the array that it is in.
func (w *writer) reads(i int) bool {
	return slices.Contains(w.read[i-w.args[i].Element:][:max(w.args[i].Length, 1)], true)
}

// broadcast gives x, the value of n, the shape of the arguments, if it may lack that.
func (w *writer) broadcast(n int, x code, constant bool) code {
	ignores := constant && len(w.args) > 0
	for i := range w.args {
		ignores = ignores || !w.reads(i)
	}
	if w.plan.branches || !ignores || w.Template("broadcast", w.format[n]) == "" {
		return x
	}
	var names []string
	for i, arg := range w.args {
		if arg.Length == 0 || w.read[i] {
			names = append(names, w.argNames[i])
		} else if arg.Element == 0 && !w.reads(i) {
			names = append(names, w.fill("element", arg.Format, w.paramNames[i], w.index(0), w.fill("type", arg.Format)))
		}
	}
	return code{text: w.fill("broadcast", w.format[n], x.text, strings.Join(names, ", ")), level: primary}
}

// finishTuple writes statements that give the results of a tuple.
func (w *writer) finishTuple(n int) {
	if w.recycles(n) && !w.stores() {
		w.give(n, w.recycledResults(n))
		return
	}
	w.prepare(n)
	args := w.nodes[n].Args
	if w.nodes[n].Op == expr.Array && w.stores() {
		w.store(n)
		return
	} else if w.nodes[n].Op == expr.Array {
		w.give(n, w.results(n))
		return
	}
	test := w.value(args[0])
	w.remark(n)
	computed := w.computed
	then := w.block(func() { w.finishTuple(args[1]) })
	w.computed = computed
	if w.stores() {
		w.writeChain([]branch{{test.text, then}, {lines: w.block(func() { w.finishTuple(args[2]) })}})
		return
	}
	w.line("if", anyFormat, test.text)
	w.indented(then)
	w.line("end", anyFormat)
	w.finishTuple(args[2])
}

// store computes the results of an Array into the last parameter.
func (w *writer) store(n int) {
	for i, a := range w.nodes[n].Args {
		value := w.value
		if !w.isKnown(a) && !w.remembered[a] && w.labels[a] == "" { // A note on it can stand before the store.
			value = w.compute
		}
		w.line("results_store", w.format[n], w.out, w.index(i), w.broadcast(a, value(a), !w.varies(a)).text)
	}
}

// results computes those of an Array. If they would not fit in a line, they get names.
func (w *writer) results(n int) (values []code) {
	args := w.nodes[n].Args
	for _, a := range args {
		values = append(values, w.value(a))
	}
	if len(joined(values)) > maxWidth {
		for i, x := range values {
			if !x.free {
				values[i] = w.bind(args[i], x)
			}
		}
	}
	return values
}

func joined(values []code) string {
	texts := make([]string, len(values))
	for i, x := range values {
		texts[i] = x.text
	}
	return strings.Join(texts, ", ")
}

// give returns the values of an Array.
func (w *writer) give(n int, values []code) {
	for i, a := range w.nodes[n].Args {
		values[i] = w.broadcast(a, values[i], !w.varies(a))
	}
	w.line("results_return", w.format[n], joined(values), w.name)
}

// varies reports whether node n depends on an argument.
func (pl *plan) varies(n int) bool {
	for i, count := range pl.uses(n, func(int) bool { return false }) {
		if (count > 0 || i == n) && pl.nodes[i].Op == expr.Var {
			return true
		}
	}
	return false
}
