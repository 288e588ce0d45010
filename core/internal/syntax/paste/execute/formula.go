package execute

import (
	"cmp"
	"maps"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/diag"
)

// Formula is what a function or a loose expression computes, as FPCore.
type Formula struct {
	sexp.Form
	Name, Class string
	Warnings    []*diag.Error
	At          int // Where it starts in the text.
}

// Functions gives a Formula for each function but a constructor. With onePrecision, none states the format of its parts.
func (m *Module) Functions(onePrecision bool) []Formula {
	count := map[string]int{}
	for _, c := range m.functions {
		count[c.name]++
	}
	var all []Formula
	for _, c := range m.functions {
		if c.name == "__init__" || c.name == "__post_init__" {
			continue
		}
		r := m.newRun()
		f := Formula{Name: c.name, Class: c.scope.class, At: c.Span.Start}
		if count[c.name] > 1 && f.Class != "" {
			f.Name = f.Class + "." + c.name
		}
		result, params := r.top(c)
		all = append(all, r.finish(f, c.Span, result, params, onePrecision))
	}
	return all
}

// top runs a function on its own parameters. Its results are what it returns, and then what it assigns through them.
func (r *run) top(c *closure) (result *value, params []*place) {
	var given []*value
	result, after := r.enter(c, activation{}, func(_ int, p ast.Param) *value {
		v, own := r.parameter(p)
		params, given = append(params, own...), append(given, v)
		return v
	})
	results := tupleOf()
	if result.kind != nothing {
		results.items = append(results.items, result)
	}
	for i, v := range after {
		if v == nil || v == given[i] || given[i].place == nil {
			continue
		}
		if given[i].place.written = true; result.place != v.place || v.place == nil { // It may be returned too.
			results.items = append(results.items, v)
		}
	}
	if len(results.items) == 0 {
		return result, params
	}
	return results, params
}

// parameter makes the places for one. An option, whose default is no number, keeps that default.
func (r *run) parameter(p ast.Param) (*value, []*place) {
	if p.Pattern.Kind == ast.Tuple {
		all, places := tupleOf(), []*place(nil)
		for _, part := range p.Pattern.Kids {
			v, own := r.parameter(ast.Param{Pattern: part, Type: p.Type})
			all.items, places = append(all.items, v), append(places, own...)
		}
		return all, places
	}
	if d := p.Default; d != nil && r.scan == nil && (d.Kind == ast.Nothing || slices.Contains([]string{"True", "False", "true", "false"}, d.Text)) {
		r.warn(diag.Errorf(p.Pattern.Span, "%s is taken at its default, %s", diag.Quote(p.Pattern.Text), d.Span.Text()))
		return r.settled(d.Span, r.evaluate(d)), nil
	} else if d != nil && r.scan == nil {
		r.warn(diag.Errorf(p.Pattern.Span, "the emitted code has no default for %s, so each call must give it", diag.Quote(p.Pattern.Text)))
	}
	own := &place{name: p.Pattern.Text, span: p.Pattern.Span}
	r.describe(own, r.paramType(p))
	if t := r.paramType(p); t != nil && own.typ.Class == lang.Unknown && slices.Contains(t.Names, "Type") { // Julia's ::Type{T}.
		return none, nil
	}
	return &value{kind: outside, place: own}, []*place{own}
}

// finish writes the formula of a run, or its refusal.
func (r *run) finish(f Formula, at diag.Span, result *value, params []*place, onePrecision bool) Formula {
	results := r.flatten(at, result)
	if len(results) == 0 && r.err == nil {
		r.err = diag.Errorf(at, "this function has no result").WithHint("end it with return and an expression")
	}
	if r.err == nil {
		w := writer{run: r, at: at, onePrecision: onePrecision}
		f.Datum = w.core(f.Name, params, results, r.required)
	}
	f.Err, f.Warnings = r.err, r.warnings
	return f
}

// flatten lists the numbers of a result in order.
func (r *run) flatten(at diag.Span, v *value) (numbers []*value) {
	switch {
	case r.err != nil || v.kind == nothing || !r.charge(at, 1):
		return nil
	case v.isBoolean():
		r.refusef(v.span, nil, "the result is a truth value, not a number")
		return nil
	case v.kind != tuple:
		return []*value{r.number(at, v)}
	}
	for i := range max(len(v.items), r.lengthOf(v)) {
		item := r.element(at, v, i)
		if item.kind == nothing {
			r.number(at, item)
		}
		if numbers = append(numbers, r.flatten(at, item)...); r.err != nil {
			break
		}
	}
	return numbers
}

// Loose gives a Formula for each expression outside any function, and for each assignment there that nothing uses.
// Beside functions, such statements are mostly a demonstration, so only those count that can be read and have a variable.
func (m *Module) Loose(onePrecision bool) (all []Formula) {
	r := m.newRun()
	r.scope = m.globals.child()
	r.scope.isFunction, r.frame = true, &frame{scope: r.scope}
	add := func(name string, at diag.Span, v *value) {
		f := r.finish(Formula{Name: name, At: at.Start}, at, v, nil, onePrecision)
		if r.err = nil; len(m.functions) == 0 || f.Err == nil && len(f.Datum.Items[slices.IndexFunc(f.Datum.Items, isList)].Items) > 0 {
			all = append(all, f)
		}
	}
	spans := map[int]diag.Span{}
	for _, n := range m.loose {
		start := r.steps
		v := r.evaluate(n)
		for _, c := range r.log {
			if c.cell.stamp > start {
				spans[c.cell.stamp] = n.Span
			}
		}
		switch r.log = nil; {
		case r.spent:
			add("", n.Span, none)
			return all
		case r.err != nil:
			err := r.err
			add("", n.Span, none)
			r.spoil(n, err)
		case v.kind != nothing && v.kind != flawed && n.Kind != ast.Assign && (n.Kind != ast.If || len(r.exits) == 0 && !assigns(n)):
			add("", n.Span, v)
		}
	}
	if e := r.joinExits(m.root.Span); e != nil && r.over {
		add("", m.loose[len(m.loose)-1].Span, e.result)
		return all
	} else if e != nil {
		r.err = diag.Errorf(e.when.span, "these statements return only if this holds")
		add("", e.when.span, none)
	}
	for _, c := range r.unused() {
		add(c.name, spans[c.stamp], c.value)
	}
	return all
}

func isList(d *sexp.Datum) bool { return d.Kind == sexp.List }

func assigns(n *ast.Node) (found bool) {
	ast.Walk(n, func(n *ast.Node) { found = found || n.Kind == ast.Assign })
	return found
}

// spoil makes it an error to use what a refused statement assigns to.
func (r *run) spoil(n *ast.Node, err *diag.Error) {
	r.flow = flow{}
	for _, target := range targets(n) {
		r.scope.cells[target.Text] = &cell{name: target.Text, value: flaw(err), read: true}
	}
}

// unused lists the variables of the loose statements that nothing has read, in the order of their assignment.
func (r *run) unused() (cells []*cell) {
	inFunctions := map[string]bool{}
	for _, f := range r.functions {
		ast.Walk(f.Body, func(n *ast.Node) { inFunctions[n.Text] = true })
	}
	for s := r.scope; s != r.globals; s = s.parent {
		cells = slices.AppendSeq(cells, maps.Values(s.cells))
	}
	cells = slices.DeleteFunc(cells, func(c *cell) bool {
		return c.read || inFunctions[c.name] || c.value == nil || c.value.kind != number && c.value.kind != tuple
	})
	slices.SortFunc(cells, func(a, b *cell) int { return cmp.Or(a.stamp-b.stamp, cmp.Compare(a.name, b.name)) })
	return cells
}
