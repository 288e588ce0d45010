package execute

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/diag"
)

// callFunction inlines a function of the text. Its operands may be nil.
func (r *run) callFunction(n *ast.Node, f *value, o *operands) *value {
	if o == nil {
		o = &operands{}
	}
	c, err := r.overload(n.Span, f.overloads, *o)
	if err != nil {
		return r.refuse(err, n.Span, o.values...)
	}
	return r.aside(n.Span, func() *value { return r.inline(n.Span, c, f.self, *o) }, o.values...)
}

// overload picks the definition that suits some operands best.
func (r *run) overload(at diag.Span, overloads []*closure, o operands) (*closure, *diag.Error) {
	var best []*closure
	most, name := -1, diag.Quote(overloads[0].name)
	r.charge(at, len(overloads))
	for _, c := range overloads {
		required := len(slices.DeleteFunc(slices.Clone(c.Params), func(p ast.Param) bool { return p.Default != nil }))
		if len(o.values) < required || len(o.values) > len(c.Params) {
			continue
		}
		if fit := r.fit(c, o); fit > most {
			best, most = []*closure{c}, fit
		} else if fit == most {
			best = append(best, c)
		}
	}
	switch {
	case len(best) == 0:
		return nil, diag.Errorf(at, "%s is not defined for %d operands", name, len(o.values))
	case len(best) > 1:
		return nil, diag.Errorf(at, "%s has several definitions, and the operands' types do not pick one", name)
	}
	for caller := r.frame; caller != nil; caller = caller.caller {
		if caller.function == best[0].Function {
			return nil, diag.Errorf(at, "recursion is not supported: %s calls itself", name)
		}
	}
	return best[0], nil
}

// fit scores how well the types of a function's parameters match those of some operands.
func (r *run) fit(c *closure, o operands) (score int) {
	defer r.within(c.scope)()
	warnings := r.warnings
	defer func() { r.warnings = warnings }()
	for i, v := range o.values {
		want, has := r.scalar(c.Span, c.Params[i].Type), v.scalar()
		if has.Class == lang.Unknown || has.Class == lang.Real && has.Format.Sig == 0 {
			has = lang.Double
		}
		switch {
		case want == has:
			score += 3
		case r.language.Dynamic && (want.Format.Sig > 0 || want.Class == lang.Integer && has.Class == lang.Real): // Dispatch converts nothing.
			return 0
		case want.Class == has.Class:
			score += 2
		case want.Class == lang.Unknown:
			score++
		}
	}
	return score
}

// inline runs a function on operands, and assigns back those that it changes.
func (r *run) inline(at diag.Span, c *closure, self *value, o operands) *value {
	given := make([]*value, len(c.Params))
	places := make([]*ast.Node, len(c.Params))
	for i, v := range o.values {
		place := i
		if o.keywords[i] != "" {
			place = slices.IndexFunc(c.Params, func(p ast.Param) bool { return p.Pattern.Text == o.keywords[i] })
		}
		if n := o.nodes[i]; place < 0 || given[place] != nil {
			return r.refusef(n.Span, nil, "%s has no such parameter, or gets it twice", diag.Quote(c.name))
		} else if c.Macro && len(n.Kids) > 1 && n.Kind != ast.Call && n.Kind != ast.Index && !n.Bracketed && usesBare(c.Function, place) {
			return r.refusef(n.Span, nil, "the macro %s does not put this operand in brackets", diag.Quote(c.name))
		}
		given[place], places[place] = r.settled(at, v), o.nodes[i]
	}
	if self == nil && c.scope.class != "" && c.scope == r.ownClass() {
		self = r.frame.self
	}
	shared := make([]*cell, len(places))
	for i, n := range places {
		if n != nil && n.Kind == ast.Name && r.language.Elementwise {
			shared[i] = r.find(n.Text)
		}
	}
	result, after := r.enter(c, activation{self, r.deduce(at, c, given), shared}, func(i int, p ast.Param) *value {
		switch {
		case given[i] == nil && i < len(c.defaults) && c.defaults[i] != nil:
			return c.defaults[i]
		case given[i] != nil && r.language.Dynamic:
			return given[i]
		case given[i] != nil:
			given[i] = r.convertTo(at, given[i], r.paramType(p))
			return given[i]
		case p.Default != nil:
			return r.convertTo(at, r.evaluate(p.Default), p.Type)
		}
		return r.refusef(at, nil, "%s needs the operand %s", diag.Quote(c.name), diag.Quote(p.Pattern.Text))
	})
	for i, v := range after {
		switch to := places[i]; {
		case v == nil || v == given[i] || to == nil, to.Bracketed && r.language.Implicit != nil: // In Fortran, (y) is a copy.
		case slices.ContainsFunc(places, func(other *ast.Node) bool {
			return other != nil && other != to && other.Span.Text() == to.Span.Text() && c.Params[slices.Index(places, other)].Type.IsReference()
		}):
			r.refusef(to.Span, nil, "a variable that a call changes, and gets twice, is not supported")
		case to.Kind == ast.Address && to.Text == ast.Pointer:
			r.assign(to.Kids[0], r.element(at, v, 0))
		case to.Kind == ast.Address:
			r.assign(to.Kids[0], v)
		case r.language.Dynamic && to.Kind == ast.Name && r.find(to.Text) != nil && !r.find(to.Text).global:
			own := r.find(to.Text)
			r.set(own, v)
			own.mutated = true
		default:
			r.assign(to, v)
		}
	}
	return result
}

// deduce gives each type parameter of a function the type of the operands that have it.
func (r *run) deduce(at diag.Span, c *closure, given []*value) map[string]lang.Scalar {
	deduced := map[string]lang.Scalar{}
	for _, generic := range c.Generics {
		var operands []*value
		for i, p := range c.Params {
			if v := given[i]; v != nil && p.Type != nil && slices.Contains(p.Type.Names, generic.Text) && (v.kind == number || v.kind == outside) {
				operands = append(operands, &value{kind: number, typ: v.scalar()})
			}
		}
		if t := r.join(operands...); len(operands) > 0 && r.language.Implicit == nil && r.charge(at, len(c.Params)) && (t.Class == lang.Integer || t.Format.Sig > 0) {
			deduced[generic.Text] = t
		}
	}
	return deduced
}

// usesBare reports whether a macro's parameter is an operand without brackets around it.
func usesBare(f *ast.Function, param int) (bare bool) {
	ast.Walk(f.Body, func(n *ast.Node) {
		for _, kid := range n.Kids {
			bare = bare || n.Kind != ast.Call && kid.Kind == ast.Name && kid.Text == f.Params[param].Pattern.Text && !kid.Bracketed
		}
	})
	return bare
}
