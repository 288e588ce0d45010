package fpcore

import (
	"cmp"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// Options apply to every core of a file.
type Options struct {
	Target    *target.Target // Its own operators may be used. Nil for none.
	Precision ieee.Format    // Replaces each core's :precision, unless zero.
	// Each of Pre gives a further precondition for a core with these arguments.
	Pre []func(args []program.Arg) (*sexp.Datum, *diag.Error)
}

// Entry is one core of a file, or else what is wrong with it.
type Entry struct {
	Name string
	Core *Core
	Err  *diag.Error
}

// Read checks the forms of one file. A mistake fails only its own core, and
// those that call it.
func Read(forms []sexp.Form, o Options) []Entry {
	if o.Target == nil {
		o.Target = &target.Target{}
	}
	r := reader{Options: o, named: map[string][]*definition{}}
	definitions := make([]*definition, len(forms))
	for i, form := range forms {
		d := &definition{index: i}
		if form.Datum != nil {
			d.err = d.split(form.Datum)
		}
		if d.err = cmp.Or(form.Err, d.err); d.ident != "" {
			r.named[d.ident] = append(r.named[d.ident], d)
		}
		definitions[i] = d
	}
	entries := make([]Entry, len(forms))
	for i, d := range definitions {
		if d.err == nil {
			entries[i].Core, d.err = r.core(d)
		}
		if d.err == nil {
			r.warnOfDoubts(entries[i].Core, forms[i])
			r.warnOfDomains(entries[i].Core)
		}
		entries[i].Name, entries[i].Err = d.name, d.err
	}
	return entries
}

// reader holds what the cores of one file share.
type reader struct {
	Options
	named map[string][]*definition // By identifier, in the file's order.

	depth     int
	nodes     int // Made for the current expression.
	fileNodes int
}

func (r *reader) core(d *definition) (*Core, *diag.Error) {
	c := &Core{Name: d.name, Ident: d.ident, Span: d.span, Precision: cmp.Or(r.Precision, d.precision, ieee.Binary64)}
	rounded := context{format: c.Precision, within: d, scope: scope{}}
	for _, p := range d.params {
		rounded.scope.bind(p.name.Text, c.declare(p))
	}
	exact := context{within: d, scope: rounded.scope}

	d.active = true
	defer func() { d.active = false }()
	var err *diag.Error
	if c.Body, err = r.results(d.body, rounded, nil); err != nil {
		return nil, err
	}
	c.Spec = c.Body
	for _, spec := range d.properties.values(":spec") {
		if c.Spec, err = r.results(spec, exact, c.Body); err != nil {
			return nil, err
		}
	}
	if c.Pre, err = r.precondition(d, c.Args, exact); err != nil {
		return nil, err
	}
	for _, text := range d.properties.values(":alt", ":herbie-target") {
		if alt, err := r.results(text, rounded, c.Body); err != nil {
			c.warn(diag.Errorf(err.Span, "an :alt program is left out: %s", err.Cause))
		} else {
			c.Alts = append(c.Alts, alt)
		}
	}
	for _, p := range d.properties {
		// Unknown properties are legal, but a mistyped :pre must not pass in silence.
		if key := p.key.Text; !slices.Contains(knownKeys, key) && diag.DidYouMean(key, knownKeys) != "" {
			c.warn(diag.Errorf(p.key.Span, "the property %s is ignored%s", diag.Quote(key), diag.DidYouMean(key, knownKeys)))
		}
	}
	return c, nil
}

// declare adds a parameter to the core's arguments, and returns its value.
func (c *Core) declare(p param) value {
	args := []program.Arg{{Name: p.name.Text, Format: cmp.Or(p.format, c.Precision)}}
	if p.length > 0 {
		args = program.Elements(p.name.Text, p.length, args[0].Format)
	}
	var variables []*expr.Expr
	for _, arg := range args {
		variables = append(variables, &expr.Expr{Op: expr.Var, Index: len(c.Args), Format: arg.Format, Span: p.name.Span})
		c.Args = append(c.Args, arg)
	}
	if p.length == 0 {
		return value{Expr: variables[0]}
	}
	return arrayOf(p.name.Span, variables)
}

func (r *reader) warnOfDoubts(c *Core, form sexp.Form) {
	if form.Doubt != nil {
		c.warn(form.Doubt)
	}
	if at := form.Single; at != nil && c.Precision == ieee.Binary64 && r.Precision != c.Precision {
		c.warn(diag.Errorf(*at, "%s suggests single precision, but the formula is compiled in binary64", diag.Quote(at.Text())).
			WithHint("--precision chooses"))
	}
}

// warnOfDomains points out a part for kernels that is applied to an unbounded
// argument. Whoever writes pow2(x) most likely means something else.
func (r *reader) warnOfDomains(c *Core) {
	if c.Pre != nil {
		return
	}
	for _, e := range expr.Postorder(c.Body) {
		if e.Op != expr.Call || len(e.Args) != 1 || e.Args[0].Op != expr.Var {
			continue
		}
		if slices.ContainsFunc(r.Target.Operators, func(o *target.Operator) bool { return o.Name == e.Name && o.Domain != nil }) {
			c.warn(diag.Errorf(e.Span, "%s is an operator of the target that holds only on its domain, and no :pre keeps to that", e.Name).
				WithHint("chassis targets %s says what it means", r.Target.Name))
		}
	}
}

func (c *Core) warn(e *diag.Error) {
	const most = 10
	if len(c.Warnings) < most {
		c.Warnings = append(c.Warnings, e.Error())
	}
}

// precondition joins every :pre and that of the options.
func (r *reader) precondition(d *definition, args []program.Arg, exact context) (*expr.Expr, *diag.Error) {
	conditions := d.properties.values(":pre")
	for _, read := range r.Pre {
		extra, err := read(args)
		if err != nil {
			return nil, err
		}
		conditions = append(conditions, extra)
	}
	if len(conditions) == 0 {
		return nil, nil
	}
	at := conditions[0].Span
	r.nodes = 0 // Each whole expression gets the full allowance.
	return r.typed(sexp.NewList(at, append([]*sexp.Datum{sexp.NewAtom(at, "and")}, conditions...)...), exact, true)
}

// charge counts work against the limits, in nodes.
func (r *reader) charge(at diag.Span, nodes int) *diag.Error {
	r.nodes += nodes
	r.fileNodes += nodes
	switch {
	case r.nodes > source.MaxNodes:
		return source.PastLimit(at, "nodes in one formula after inlining", source.MaxNodes)
	case r.fileNodes > source.MaxFileNodes:
		return source.PastLimit(at, "nodes in one file after inlining", source.MaxFileNodes).WithHint("split the file")
	}
	return nil
}
