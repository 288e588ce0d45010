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
	Site
	Form   sexp.Form
	Inputs []Input // For each argument.
}

// Input is an argument of an Expression.
type Input struct {
	Text  string     // As the source has it.
	Class lang.Class // A truth value is 0 or 1.
	Acts  bool       // The text may have an effect, so it must be neither moved nor repeated.
}

// scan is the state of a run that passes over what it cannot read.
type scan struct {
	Site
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
	start := func(site Site) *run {
		r := m.newRun()
		r.scan = &scan{Site: site, unknowns: map[string]*value{}, seen: map[*term]bool{}, found: &found}
		return r
	}
	for _, c := range m.functions {
		r := start(Site{strings.TrimPrefix(c.scope.class+"."+c.name, "."), extent(c.Body), c.Body})
		r.top(c)
		limit = cmp.Or(limit, r.err)
	}
	r := start(Site{"", diag.Span{File: m.root.Span.File, End: len(m.root.Span.File.Text)}, m.root})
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
		case r.scan == nil || v == nil || r.spent || !r.charge(r.scan.Within, 1):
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
	e := Expression{Form: sexp.Form{Datum: w.core("", nil, []*value{v}, tests)}, Site: r.scan.Site}
	for _, p := range w.inputs {
		e.Inputs = append(e.Inputs, Input{Text: p.text(), Class: p.typ.Class, Acts: r.acts(p.text())})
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
