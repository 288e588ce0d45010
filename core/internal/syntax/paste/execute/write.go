package execute

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// writer turns terms into one core.
type writer struct {
	*run
	at           diag.Span
	onePrecision bool

	precision ieee.Format
	inputs    []*place // In the order of the arguments, with the elements of an array one by one.
	datums    map[*place]*sexp.Datum
	taken     map[string]bool
}

func (w *writer) atom(text string) *sexp.Datum { return sexp.NewAtom(w.at, text) }

func (w *writer) list(head string, items ...*sexp.Datum) *sexp.Datum {
	return sexp.NewList(w.at, append([]*sexp.Datum{w.atom(head)}, items...)...)
}

// postorder lists each term under the roots once, operands first, and counts its uses.
func postorder(roots ...*term) (order []*term, uses map[*term]int) {
	uses = map[*term]int{}
	var visit func(t *term)
	visit = func(t *term) {
		if uses[t]++; uses[t] == 1 {
			for _, a := range t.args {
				visit(a)
			}
			order = append(order, t)
		}
	}
	for _, t := range roots {
		visit(t)
	}
	return order, uses
}

func termsOf(values []*value) []*term {
	terms := make([]*term, len(values))
	for i, v := range values {
		terms[i] = v.term
	}
	return terms
}

func (w *writer) core(name string, params []*place, results, required []*value) *sexp.Datum {
	w.datums, w.taken = map[*place]*sexp.Datum{}, map[string]bool{}
	var used []*place
	order, _ := postorder(slices.Concat(termsOf(results), termsOf(required))...)
	for _, t := range order {
		if t.input != nil {
			used = append(used, t.input)
		}
	}
	slices.SortFunc(used, func(a, b *place) int { return a.rank - b.rank })
	w.precision = w.join(results...).Format
	for _, p := range slices.Concat(params, used) {
		w.precision = cmp.Or(w.precision, p.typ.Format)
	}
	w.precision = cmp.Or(w.precision, ieee.Binary64)

	core := w.list(sexp.Keyword)
	// A core with the name of an operator would be called in its place.
	identifies := name != "" && !fpcore.IsCallable(w.target, name) && !fpcore.IsConstant(name) && name != "array" && name != "ref" && plainName.MatchString(name)
	if identifies {
		core.Items = append(core.Items, w.atom(name))
	}
	core.Items = append(core.Items, w.arguments(params, used))
	if !identifies && name != "" {
		core.Items = append(core.Items, w.atom(":name"), &sexp.Datum{Kind: sexp.String, Text: name, Span: w.at})
	}
	core.Items = append(core.Items, w.atom(":precision"), w.atom(w.precision.String()))
	conditions := w.ranges()
	for _, test := range required {
		if !test.is(true) {
			conditions = append(conditions, w.expression(test.term))
		}
	}
	for _, condition := range conditions {
		core.Items = append(core.Items, w.atom(":pre"), condition)
	}
	body := results[0].term
	if len(results) > 1 {
		body = newTerm(w.at, "array", ieee.Format{}, termsOf(results)...)
	}
	core.Items = append(core.Items, w.expression(body))
	return core
}

// The names that FPCore can have too.
var (
	plainName = regexp.MustCompile(`^[\pL_][\pL\pN\pM_]*$`)
	plainPath = regexp.MustCompile(`^[\pL_][\pL\pN\pM_.]*$`)
)

// arguments lists the parameters in order, and then what else is used. A record gives way to the members that are used.
func (w *writer) arguments(params, used []*place) *sexp.Datum {
	all, byRoot := sexp.NewList(w.at), map[*place][]*place{}
	for _, p := range used {
		if byRoot[p.root()] = append(byRoot[p.root()], p); p.origin == receiver && p.parent == nil { // It is a number itself.
			params = slices.Insert(slices.Clone(params), 0, p)
		}
	}
	for _, p := range params {
		parts := byRoot[p]
		isElement := func(part *place) bool { return part.parent == p && part.index >= 0 }
		switch {
		case len(parts) > 1 && slices.Contains(parts, p):
			w.refusef(p.span, nil, "%s is used both as a number and as an array or a record", diag.Quote(p.name))
		case len(parts) == 0 && (p.written || p.doubt != "" || p.typ.Class == lang.Complex || len(p.parts) > 0 && p.length == 0):
		case len(parts) == 0 && p.length == 0:
			all.Items = append(all.Items, w.argument(p))
		case !slices.ContainsFunc(parts, func(part *place) bool { return !isElement(part) }):
			all.Items = append(all.Items, w.array(p, parts))
		default:
			slices.SortStableFunc(parts, w.byDeclaration)
			for _, part := range parts {
				all.Items = append(all.Items, w.argument(part))
			}
		}
	}
	for _, p := range used {
		if w.datums[p] == nil {
			if all.Items = append(all.Items, w.argument(p)); p.origin == undefined && len(params) > 0 {
				w.warn(diag.Errorf(p.span, "%s has no fixed value here, so it is one more argument", diag.Quote(p.name)))
			}
		}
	}
	return all
}

// byDeclaration orders the members of a record as the text declares them, or else by their names.
func (w *writer) byDeclaration(a, b *place) int {
	return slices.CompareFunc(strings.Split(a.name, "."), strings.Split(b.name, "."), func(x, y string) int {
		return cmp.Or(w.fieldOrder[x]-w.fieldOrder[y], strings.Compare(x, y))
	})
}

func (w *writer) fresh(p *place) *sexp.Datum {
	name := p.name
	if w.scan != nil || !plainPath.MatchString(name) {
		name = "x"
	}
	for i, base := 2, name; w.taken[name]; i++ {
		name = base + "_" + strconv.Itoa(i)
	}
	w.taken[name] = true
	return sexp.NewAtom(p.span, name)
}

func (w *writer) argument(p *place) *sexp.Datum {
	w.datums[p], w.inputs = w.fresh(p), append(w.inputs, p)
	return w.inFormat(p.typ.Format, w.precision, w.datums[p])
}

func (w *writer) array(p *place, elements []*place) *sexp.Datum {
	name, length := w.fresh(p), min(p.length, source.MaxVariables+1)
	for _, e := range elements {
		w.datums[e], w.inputs = w.list("ref", name, w.atom(strconv.Itoa(e.index))), append(w.inputs, e)
		length = max(length, e.index+1)
	}
	size := w.atom(strconv.Itoa(length))
	if d := w.inFormat(p.typ.Format, w.precision, name); d != name {
		d.Items = append(d.Items, size)
		return d
	}
	return sexp.NewList(p.span, name, size)
}

// inFormat states the format of d, unless it is that of its surroundings.
func (w *writer) inFormat(own, around ieee.Format, d *sexp.Datum) *sexp.Datum {
	if own == around || own == (ieee.Format{}) || w.onePrecision {
		return d
	}
	stated := w.list("!", w.atom(":precision"), w.atom(own.String()), d)
	stated.Span = d.Span
	return stated
}

// ranges says which arguments are integers, and what their types hold.
func (w *writer) ranges() (conditions []*sexp.Datum) {
	for _, p := range w.inputs {
		t := p.typ
		if t.Class == lang.Boolean {
			t = lang.Scalar{Class: lang.Integer, Bits: 1, Unsigned: true}
		}
		if t.Class != lang.Integer {
			continue
		}
		low, high := bounds(t)
		n := w.datums[p]
		conditions = append(conditions, w.list("==", n, w.list("floor", n)), w.list("<=", w.atom(low.String()), n, w.atom(high.String())))
	}
	return conditions
}

// expression writes a term, with a binding for each part that is shared or that the text named.
func (w *writer) expression(root *term) *sexp.Datum {
	order, uses := postorder(root)
	bindings, bound := sexp.NewList(w.at), map[*term]*sexp.Datum{}
	var write func(t *term, around ieee.Format) *sexp.Datum
	write = func(t *term, around ieee.Format) *sexp.Datum {
		switch {
		case bound[t] != nil:
			return bound[t]
		case t.input != nil:
			return w.datums[t.input]
		case t.literal != "":
			return w.inFormat(t.format, around, sexp.NewAtom(t.span, t.literal))
		case t.op == "cast" && (w.onePrecision || t.format == cmp.Or(t.args[0].format, w.precision) && t.args[0].input == nil):
			return write(t.args[0], around)
		}
		d := sexp.NewList(t.span, sexp.NewAtom(t.span, t.op))
		for _, a := range t.args {
			d.Items = append(d.Items, write(a, cmp.Or(t.format, around)))
		}
		return w.inFormat(t.format, around, d)
	}
	for i, t := range order {
		if len(t.args) > 0 && t != root && (uses[t] > 1 || t.label != "") {
			// The reader keeps what comes before the @ as the value's name.
			name := "@" + strconv.Itoa(i)
			if plainName.MatchString(t.label) {
				name = t.label + name
			}
			bindings.Items = append(bindings.Items, sexp.NewList(t.span, sexp.NewAtom(t.span, name), write(t, w.precision)))
			bound[t] = sexp.NewAtom(t.span, name)
		}
	}
	if len(bindings.Items) == 0 {
		return write(root, w.precision)
	}
	return w.list("let*", bindings, write(root, w.precision))
}
