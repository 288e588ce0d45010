package fpcore

import (
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// definition is an (FPCore ...) form split into its parts, with its
// expressions not yet checked. A call reads the body anew, since the callee
// inherits the caller's precision.
type definition struct {
	index       int // Its position in the file.
	ident, name string
	params      []param
	properties  properties
	precision   ieee.Format // Zero if not stated.
	body        *sexp.Datum
	span        diag.Span

	err    *diag.Error
	active bool // Its body is being read, so a call to it is recursion.
}

type param struct {
	name   *sexp.Datum
	format ieee.Format // Zero if not stated.
	length int         // Of an array, or else 0.
}

type property struct{ key, value *sexp.Datum }

type properties []property

var knownKeys = []string{":name", ":pre", ":spec", ":precision", ":round", ":alt", ":herbie-target"}

// splitProperties takes the properties from the front of items.
func splitProperties(items []*sexp.Datum) (props properties, rest []*sexp.Datum, err *diag.Error) {
	for ; len(items) > 0 && isKey(items[0]); items = items[2:] {
		key := items[0]
		if len(items) == 1 {
			return props, nil, diag.Errorf(key.Span, "the property %s has no value", diag.Quote(key.Text))
		}
		if lower := strings.ToLower(key.Text); lower != key.Text && slices.Contains(knownKeys, lower) {
			return props, nil, diag.Unknown(key.Span, "property", key.Text, knownKeys)
		}
		props = append(props, property{key, items[1]})
	}
	return props, items, nil
}

func isKey(d *sexp.Datum) bool { return d.Kind == sexp.Atom && d.Text[0] == ':' }

// values lists what the properties with these keys hold, in order.
func (ps properties) values(keys ...string) (values []*sexp.Datum) {
	for _, p := range ps {
		if slices.Contains(keys, p.key.Text) {
			values = append(values, p.value)
		}
	}
	return values
}

// rounding checks the rounding mode, and returns the precision if one is stated.
func (ps properties) rounding(read func(*sexp.Datum) (ieee.Format, *diag.Error)) (stated ieee.Format, err *diag.Error) {
	for _, mode := range ps.values(":round") {
		if !mode.Is("nearestEven") {
			return stated, diag.Errorf(mode.Span, "unsupported rounding mode %s", diag.Quote(mode.Span.Text())).
				WithHint("only nearestEven is supported")
		}
	}
	for i, value := range ps.values(":precision") {
		f, err := read(value)
		if err != nil {
			return stated, err
		}
		if i > 0 && f != stated {
			return stated, diag.Errorf(value.Span, "the precision is already given as %s", stated)
		}
		stated = f
	}
	return stated, nil
}

// split fills in d from the items of its form. It finds the name even of a
// form that is broken further on.
func (d *definition) split(form *sexp.Datum) *diag.Error {
	d.span = form.Span
	if len(form.Items) == 0 {
		return diag.Errorf(form.Span, "expected (FPCore ...)")
	}
	keyword, items := form.Items[0], form.Items[1:]
	var ident *sexp.Datum
	if len(items) > 0 && items[0].Kind == sexp.Atom && !isKey(items[0]) {
		ident, items = items[0], items[1:]
		d.ident, d.name = ident.Text, ident.Text
	}
	if len(items) == 0 || items[0].Kind != sexp.List {
		return diag.Errorf(keyword.Span, "this core has no list of arguments").WithHint("write (FPCore (x y) body)")
	}
	props, rest, err := splitProperties(items[1:])
	d.properties = props
	if names := props.values(":name"); len(names) > 0 {
		if d.name = names[0].Text; names[0].Kind == sexp.Atom && strings.ContainsAny(d.name, "“”„‘’«") {
			return typesetQuote(names[0])
		}
	}
	switch {
	case err != nil:
		return err
	case !keyword.Is(sexp.Keyword):
		return diag.Unknown(keyword.Span, "form", keyword.Text, []string{sexp.Keyword})
	case len(rest) == 0:
		return diag.Errorf(keyword.Span, "this core has no body").WithHint("write (FPCore (x y) body)")
	case len(rest) > 1 && isKey(rest[1]):
		return diag.Errorf(rest[1].Span, "the property %s must come before the body", diag.Quote(rest[1].Text))
	case len(rest) > 1:
		return diag.Errorf(rest[1].Span, "a core has one body, but more follows %s", diag.Quote(rest[0].Span.Text()))
	}
	d.body = rest[0]
	if ident != nil {
		if err := symbol(ident, "a core"); err != nil {
			return err
		}
	}
	if d.precision, err = props.rounding(Precision); err != nil {
		return err
	}
	return d.readParams(items[0])
}

func (d *definition) readParams(list *sexp.Datum) *diag.Error {
	variables := 0
	for _, item := range list.Items {
		p, err := readParam(item)
		if err != nil {
			return err
		}
		if variables += max(p.length, 1); variables > source.MaxVariables {
			return source.PastLimit(item.Span, "variables", source.MaxVariables)
		}
		if slices.ContainsFunc(d.params, func(q param) bool { return q.name.Text == p.name.Text }) {
			return diag.Errorf(p.name.Span, "the argument %s is declared twice", diag.Quote(p.name.Text))
		}
		d.params = append(d.params, p)
	}
	return nil
}

func readParam(d *sexp.Datum) (p param, err *diag.Error) {
	rest := []*sexp.Datum{d}
	if d.Head() == "!" {
		var props properties
		if props, rest, err = splitProperties(d.Items[1:]); err != nil {
			return p, err
		}
		if p.format, err = props.rounding(Precision); err != nil {
			return p, err
		}
	}
	if len(rest) == 1 && len(rest[0].Items) > 1 {
		rest = rest[0].Items
	}
	if len(rest) == 0 {
		return p, diag.Errorf(d.Span, "this argument has no name")
	}
	p.name = rest[0]
	if err = symbol(p.name, "an argument"); err == nil && len(rest) > 1 {
		p.length, err = readLength(rest[1:])
	}
	return p, err
}

// rounds reports whether a call rounds the argument p.
func (d *definition) rounds(p param) bool {
	return p.format != ieee.Format{} || d.precision != ieee.Format{}
}
