package execute

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/diag"
)

// Expression is a value that leaves the arithmetic of a function: it is returned, stored, or given to something unknown.
// Its formula has the function's temporaries written out, and the tests on the way to it as its precondition.
type Expression struct {
	Form     sexp.Form
	Function string
	Within   diag.Span // Its helpers lie outside.
	Inputs   []Input   // For each argument.
}

// Input is an argument of an Expression.
type Input struct {
	Text  string // As the source has it.
	Whole bool
	Flag  bool // It is a truth value, as 0 or 1.
}

// scan is the state of a run that passes over what it cannot read.
type scan struct {
	function string
	within   diag.Span
	unknowns map[string]*value
	seen     map[*term]bool
	found    *[]Expression
}

const (
	// A variable whose formula is longer becomes an unknown, so that each Expression is quick to measure.
	maxTemporary = 48
	// A longer test is left out of a precondition.
	maxTest = 32
	// Going over so much text takes about as long as one step.
	bytesPerStep = 64
)

// Expressions lists those of every function, and of the loose statements. An error says where a limit cut that short.
func (m *Module) Expressions() (found []Expression, limit *diag.Error) {
	start := func(name string, within diag.Span) *run {
		r := m.newRun()
		r.scan = &scan{function: name, within: within, unknowns: map[string]*value{}, seen: map[*term]bool{}, found: &found}
		return r
	}
	for _, c := range m.functions {
		r := start(strings.TrimPrefix(c.scope.class+"."+c.name, "."), extent(c.Body))
		r.top(c)
		limit = cmp.Or(limit, r.err)
	}
	r := start("", diag.Span{File: m.root.Span.File, End: len(m.root.Span.File.Text)})
	r.scope = m.globals.child()
	r.scope.isFunction, r.frame = true, &frame{scope: r.scope}
	for _, n := range m.loose {
		if len(n.Kids) < 2 || n.Kids[1].Kind != ast.Lambda { // That one is among the functions.
			r.escape(r.evaluate(n))
			r.flow = flow{}
		}
	}
	return found, cmp.Or(limit, r.err)
}

// extent is the span of all that is under n.
func extent(n *ast.Node) diag.Span {
	all := n.Span
	ast.Walk(n, func(n *ast.Node) {
		if n.Span.End > n.Span.Start {
			all.Start, all.End = min(all.Start, n.Span.Start), max(all.End, n.Span.End)
		}
	})
	return all
}

// escape notes the values as Expressions, if this is a scan.
func (r *run) escape(values ...*value) {
	for _, v := range values {
		switch {
		case r.scan == nil || v == nil || r.spent || !r.charge(r.scan.within, 1):
		case v.kind == tuple:
			r.escape(v.items...)
		case v.kind == number && !v.isBoolean() && !v.isInteger() && v.size > 0 && v.size < hugeSize && !v.doubtful && !r.scan.seen[v.term]:
			r.scan.seen[v.term] = true
			r.note(v)
		}
	}
}

// A name in capitals is a constant of another file, which is no input.
var constantName = regexp.MustCompile(`^_*[A-Z][A-Z\d_]+$`)

func (r *run) note(v *value) {
	own := inputsOf(v.term)
	if len(own) == 0 || slices.ContainsFunc(own, func(p *place) bool { return p.origin == undefined && constantName.MatchString(p.name) }) {
		return
	}
	var tests []*value
	for _, test := range slices.Concat(r.path, r.required) {
		for _, t := range conjuncts(test) {
			if t.size <= maxTest && !t.doubtful && slices.ContainsFunc(inputsOf(t.term), func(p *place) bool { return slices.Contains(own, p) }) {
				tests = append(tests, t)
			}
		}
	}
	r.charge(v.span, (len(r.path)+len(r.required))/4)
	w := writer{run: r, at: v.span}
	e := Expression{Form: sexp.Form{Datum: w.core("", nil, []*value{v}, tests)}, Function: r.scan.function, Within: r.scan.within}
	for _, p := range w.inputs {
		e.Inputs = append(e.Inputs, Input{Text: p.text(), Whole: p.typ.Class == lang.Integer, Flag: p.typ.Class == lang.Boolean})
	}
	*r.scan.found = append(*r.scan.found, e)
}

// text is how the source refers to a place.
func (p *place) text() string {
	if p.shown != "" {
		return p.shown
	}
	return strings.Join(strings.Fields(p.span.Text()), " ")
}

func inputsOf(t *term) (inputs []*place) {
	order, _ := postorder(t)
	for _, t := range order {
		if t.input != nil {
			inputs = append(inputs, t.input)
		}
	}
	return inputs
}

func conjuncts(test *value) (all []*value) {
	if test.op != "and" || test.size > maxOpposed {
		return []*value{test}
	}
	for _, a := range test.args {
		all = append(all, conjuncts(&value{kind: number, term: a, typ: lang.Bool})...)
	}
	return all
}

// unknown stands for an expression that cannot be read. The same text on the same parts is the same unknown.
func (r *run) unknown(at diag.Span, parts ...*value) *value {
	r.escape(parts...)
	key, isComplex := at.Text(), false
	r.charge(at, len(key)/bytesPerStep)
	for _, v := range parts {
		switch {
		case v == nil:
		case v.kind == outside:
			key, isComplex = key+v.place.key(), isComplex || v.place.typ.Class == lang.Complex
		case v.kind == number:
			for _, p := range inputsOf(v.term) {
				key += p.key()
			}
			r.charge(at, min(v.size, maxTemporary))
			isComplex = isComplex || v.doubtful
		}
	}
	if r.scan.unknowns[key] == nil {
		p := &place{name: "x", span: at, origin: unread}
		if isComplex {
			p.typ.Class = lang.Complex
		}
		r.scan.unknowns[key] = &value{kind: outside, place: p}
	}
	return r.scan.unknowns[key]
}

// fresh is a new unknown for a variable, with the type of its last value.
func (r *run) fresh(name string, last *value, at diag.Span) *value {
	p := &place{name: "x", shown: name, span: at, origin: unread}
	switch {
	case last == nil:
	case last.kind == number && last.doubtful:
		p.typ.Class = lang.Complex
	case last.kind == number && (!last.isInteger() || !r.language.Dynamic):
		p.typ = last.typ
	case last.place != nil:
		p.typ = last.place.typ
	}
	return &value{kind: outside, place: p}
}

// cut gives a variable an unknown in place of a long formula, and its name to an unknown that has none.
func (r *run) cut(name string, v *value) *value {
	switch {
	case r.scan == nil || v == nil:
	case v.kind == number && v.size > maxTemporary:
		r.escape(v)
		return r.fresh(name, v, v.span)
	case v.kind == outside && v.place.origin == unread && v.place.shown == "" && v.place.term == nil && name != "_":
		v.place.shown = name
	case v.kind == flawed:
		return r.fresh(name, nil, r.scan.within)
	}
	return v
}

// forget makes the variable of which n is a part unknown, if this is a scan.
func (r *run) forget(n *ast.Node) {
	name := rootName(n)
	if r.scan == nil || name == "" {
		return
	}
	c := r.find(name)
	if c == nil || c.global || c.value != nil && c.value.place != nil && c.value.place.origin == receiver {
		return
	}
	r.escape(c.value)
	v := r.fresh(name, c.value, n.Span)
	if t := r.scalar(n.Span, c.typ); t.Class != lang.Unknown {
		v.place.typ = t
	}
	r.set(c, v)
}

// targets lists the variables that n assigns to or declares.
func targets(n *ast.Node) (all []*ast.Node) {
	ast.Walk(n, func(n *ast.Node) {
		if n.Kind == ast.Assign || n.Kind == ast.Declare {
			all = append(all, n.Kids[0])
		}
	})
	for i := 0; i < len(all); i++ {
		if all[i].Kind == ast.Tuple {
			all = append(all, all[i].Kids...)
		}
	}
	return all
}

// explore scans the parts of what cannot be read, such as one round of a loop. What they assign to is unknown before and after.
func (r *run) explore(n *ast.Node) *value {
	changed := targets(n)
	r.charge(n.Span, len(changed)*len(n.Kids)+(n.Span.End-n.Span.Start)/bytesPerStep)
	forgetAll := func() {
		for _, target := range changed {
			r.forget(target)
		}
	}
	forgetAll()
	var parts []*value
	for _, kid := range n.Kids {
		if r.spent {
			break
		}
		required := len(r.required)
		a := r.try(n.Span, nil, func() *value {
			v := r.evaluate(kid)
			r.over = false
			forgetAll()
			return v
		})
		parts, r.required = append(parts, a.value), r.required[:required]
	}
	for _, target := range changed { // In a dynamic language, the parts may have made it.
		if c := r.find(target.Text); target.Kind == ast.Name && c != nil && c.value == nil {
			r.forget(target)
		}
	}
	r.escape(parts...)
	return r.fresh("", nil, n.Span)
}

// inspect scans a function that is defined within another, on unknown operands.
func (r *run) inspect(c *closure) {
	if r.scan != nil {
		required := len(r.required)
		r.try(c.Span, nil, func() *value { r.top(c); return none })
		r.required = r.required[:required]
	}
}

// aside evaluates a helper or a constant. A scan takes it only if all of it can be read, and it is short.
func (r *run) aside(at diag.Span, evaluate func() *value, operands ...*value) *value {
	s, required := r.scan, len(r.required)
	if s == nil {
		return evaluate()
	}
	r.scan = nil
	a := r.try(at, nil, evaluate)
	r.scan = s
	if r.err == nil && !a.over && (a.value.kind != number || a.value.size <= maxTemporary) {
		for _, c := range a.changed {
			r.set(c, a.values[c])
		}
		return a.value
	}
	if r.required = r.required[:required]; !r.spent {
		r.err = nil
	}
	return r.unknown(at, operands...)
}
