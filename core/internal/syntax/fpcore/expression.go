package fpcore

import (
	"cmp"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// value is a checked expression with its type.
type value struct {
	*expr.Expr
	boolean bool
}

// scope has a stack of values for each name; the last one is in force.
type scope map[string][]value

func (s scope) bind(name string, v value) { s[name] = append(s[name], v) }

func (s scope) unbind(name string) {
	if s[name] = s[name][:len(s[name])-1]; len(s[name]) == 0 {
		delete(s, name)
	}
}

// context is what an expression inherits from its surroundings.
type context struct {
	scope  scope
	format ieee.Format // Zero in :pre and :spec, where nothing is rounded.
	within *definition
}

func (in context) exact() bool { return in.format == ieee.Format{} }

// with changes the precision, unless f is zero.
func (in context) with(f ieee.Format) context {
	if !in.exact() {
		in.format = cmp.Or(f, in.format)
	}
	return in
}

// node applies op, rounding as the context says.
func (in context) node(at diag.Span, op expr.Op, args ...*expr.Expr) value {
	e := &expr.Expr{Op: op, Args: args, Span: at}
	if !op.Boolean() {
		e.Format = in.format
	}
	return value{e, op.Boolean()}
}

func (in context) number(at diag.Span, r *big.Rat) value {
	v := in.node(at, expr.Num)
	v.Value = r
	return v
}

func (in context) constant(at diag.Span, c *expr.Expr) value {
	v := in.node(at, c.Op)
	v.Name, v.Meaning = c.Name, c.Meaning
	return v
}

// typed reads an expression that must be a truth value, or must be a number.
func (r *reader) typed(d *sexp.Datum, in context, boolean bool) (*expr.Expr, *diag.Error) {
	v, err := r.expression(d, in)
	switch {
	case err != nil:
		return nil, err
	case !boolean && (v.boolean || v.length() > 0):
		return nil, notANumber(d, v)
	case v.length() > 0:
		return nil, diag.Errorf(d.Span, "expected a truth value, but this is an array")
	case boolean && !v.boolean:
		return nil, diag.Errorf(d.Span, "expected a truth value, but this is a number").WithHint("compare it with something")
	}
	return v.Expr, nil
}

func notANumber(d *sexp.Datum, v value) *diag.Error {
	if v.boolean {
		return diag.Errorf(d.Span, "expected a number, but this is a truth value")
	}
	return diag.Errorf(d.Span, "expected a number, but this is an array or a tuple").WithHint("operators take its elements one at a time")
}

func (r *reader) expression(d *sexp.Datum, in context) (value, *diag.Error) {
	r.depth++
	defer func() { r.depth-- }()
	if err := r.charge(d.Span, 1); err != nil {
		return value{}, err
	}
	switch {
	case r.depth > source.MaxDepth:
		return value{}, source.PastLimit(d.Span, "levels of nesting", source.MaxDepth)
	case d.Kind == sexp.Atom:
		return r.atom(d, in)
	case d.Kind == sexp.String:
		return value{}, diag.Errorf(d.Span, "expected an expression, but this is a string")
	case d.Head() == "":
		return value{}, diag.Errorf(d.Span, "expected an operator after the opening bracket")
	}
	switch d.Head() {
	case "if":
		return r.conditional(d, in)
	case "let", "let*":
		return r.let(d, in)
	case "!":
		return r.annotation(d, in)
	case "digits":
		return r.literal(d, in, digits)
	}
	return r.application(d, in)
}

func (r *reader) atom(d *sexp.Datum, in context) (value, *diag.Error) {
	if values := in.scope[d.Text]; len(values) > 0 {
		return values[len(values)-1], nil
	}
	if c := constants[d.Text]; c != nil {
		return in.constant(d.Span, c), nil
	}
	if numberStart.MatchString(d.Text) {
		return r.literal(d, in, number)
	}
	if special.MatchString(d.Text) {
		switch d.Text[:2] {
		case "+i":
			return in.node(d.Span, expr.Infinity), nil
		case "-i":
			return in.node(d.Span, expr.Neg, in.node(d.Span, expr.Infinity).Expr), nil
		}
		return in.node(d.Span, expr.NaN), nil
	}
	if err := symbol(d, "a variable"); err != nil {
		return value{}, err
	}
	known := append(slices.Sorted(maps.Keys(in.scope)), constantNames...)
	err := diag.Errorf(d.Span, "unbound variable %s%s", diag.Quote(d.Text), diag.DidYouMean(d.Text, known))
	switch {
	case IsOperator(r.Target, d.Text):
		err.Hint = "an operator goes first in its brackets, as in (+ x 1)"
	case d.Text[0] == '-' && plainWord.MatchString(d.Text[1:]):
		err.Cause = "unbound variable " + diag.Quote(d.Text)
		err.Hint = "to negate, write (- " + d.Text[1:] + ")"
	case strings.ContainsAny(d.Text, "+-*/^<>="):
		err.Hint = "in FPCore this is one name; an operator goes first, as in (+ x 1)"
	}
	return value{}, err
}

func (r *reader) literal(d *sexp.Datum, in context, read func(*sexp.Datum) (*big.Rat, *diag.Error)) (value, *diag.Error) {
	n, err := read(d)
	if err != nil {
		return value{}, err
	}
	const bitsPerNode = 512 // A short text can stand for a long number.
	return in.number(d.Span, n), r.charge(d.Span, (n.Num().BitLen()+n.Denom().BitLen())/bitsPerNode)
}

func (r *reader) conditional(d *sexp.Datum, in context) (value, *diag.Error) {
	if len(d.Items) != 4 {
		return value{}, WrongArity(d, 3).WithHint("write (if condition then else)")
	}
	test, err := r.typed(d.Items[1], in, true)
	if err != nil {
		return value{}, err
	}
	yes, err := r.expression(d.Items[2], in)
	if err != nil {
		return value{}, err
	}
	var no value
	if yes.boolean {
		no.Expr, err = r.typed(d.Items[3], in, true)
	} else {
		no, err = r.shaped(d.Items[3], in, yes.length())
	}
	if err != nil {
		return value{}, err
	}
	return r.elementwise(yes, func(i int, then *expr.Expr) *expr.Expr {
		otherwise := expr.Results(no.Expr)[i]
		e := in.node(d.Span, expr.If, test, then, otherwise).Expr
		if !in.exact() {
			e.Format = either(then.Format, otherwise.Format) // Choosing does not round.
		}
		return e
	})
}

// numbered is what the infix reader adds to a name, to tell its assignments apart.
var numbered = regexp.MustCompile(`@\d+$`)

func (r *reader) let(d *sexp.Datum, in context) (value, *diag.Error) {
	if len(d.Items) != 3 || d.Items[1].Kind != sexp.List {
		return value{}, diag.Errorf(d.Items[0].Span, "%s takes a list of bindings and one body", d.Head()).
			WithHint("write (%s ([name value] ...) body)", d.Head())
	}
	var bound []string
	defer func() {
		for _, name := range bound {
			in.scope.unbind(name)
		}
	}()
	bind := func(name string, v value) {
		in.scope.bind(name, v)
		bound = append(bound, name)
	}
	waiting := map[string]value{} // A plain let binds only after it has read every value.
	for _, binding := range d.Items[1].Items {
		if len(binding.Items) != 2 {
			return value{}, diag.Errorf(binding.Span, "a binding is a name and a value in brackets").
				WithHint("write (%s ([name value] ...) body)", d.Head())
		}
		name := binding.Items[0]
		if err := symbol(name, "a variable"); err != nil {
			return value{}, err
		}
		v, err := r.expression(binding.Items[1], in)
		if err == nil && len(v.Args) > 0 && v.length() == 0 && v.Label == "" {
			v.Label = numbered.ReplaceAllString(name.Text, "")
		}
		switch _, twice := waiting[name.Text]; {
		case err != nil:
			return value{}, err
		case twice:
			return value{}, diag.Errorf(name.Span, "%s is bound twice in one let", diag.Quote(name.Text)).WithHint("let* binds in order")
		case d.Head() == "let":
			waiting[name.Text] = v
		default:
			bind(name.Text, v)
		}
	}
	for name, v := range waiting {
		bind(name, v)
	}
	return r.expression(d.Items[2], in)
}

func (r *reader) annotation(d *sexp.Datum, in context) (value, *diag.Error) {
	props, rest, err := splitProperties(d.Items[1:])
	if err != nil {
		return value{}, err
	}
	if len(rest) != 1 {
		return value{}, diag.Errorf(d.Items[0].Span, "! takes properties and then one expression").
			WithHint("write (! :precision binary32 expression)")
	}
	f, err := props.rounding(func(d *sexp.Datum) (ieee.Format, *diag.Error) {
		if in.exact() && d.Is("real") {
			return ieee.Format{}, nil
		}
		return precision(d)
	})
	if err == nil {
		err = r.charge(d.Span, len(props))
	}
	if err != nil {
		return value{}, err
	}
	return r.expression(rest[0], in.with(f))
}
