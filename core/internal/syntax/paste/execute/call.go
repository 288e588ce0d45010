package execute

import (
	"regexp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/diag"
)

// frame is one call.
type frame struct {
	function *ast.Function // Nil for the loose statements.
	caller   *frame
	scope    *scope
	span     diag.Span
	params   []*cell // By the function's Params. Nil for one that is taken apart.
}

// These only write messages.
var prints = regexp.MustCompile(`^(?:(?:fmt|log|logging|logger|console|warnings|System\.(?:out|err))\.\w+|(?:std::)?f?print(?:f|ln)?)$`)

func (r *run) call(n *ast.Node) *value {
	callee := n.Kids[0]
	if prints.MatchString(callee.Span.Text()) {
		return none
	}
	var f, object *value
	if callee.Kind != ast.Member {
		f = r.evaluate(callee)
	} else if object = r.evaluate(callee.Kids[0]); !r.isMethod(callee, object) {
		f, object = r.member(callee, object), nil
	}
	o := r.operands(n.Kids[1:])
	switch {
	case r.stopped():
		return none
	case object != nil && !r.language.Methods:
		return r.unknownFunction(n, callee.Text, append(o.values, object))
	case object != nil:
		return r.callLibrary(n, "method torch numpy", callee.Text, o.after(object))
	case f.kind == function:
		return r.callFunction(n, f, &o)
	case f.kind == typeName && f.typ.Class == lang.Complex:
		return r.complex(n.Span)
	case f.kind == typeName && len(o.values) == 1:
		return r.conversion(n.Span, o.values[0], f.typ)
	case f.kind == library && f.self != nil: // As in T::one() and f64::sqrt(x).
		name := callee.Text
		if _, ofType := r.language.Functions["type."+name]; ofType {
			return r.callLibrary(n, "type", name, o.after(f.self))
		}
		return r.callLibrary(n, "", name, o)
	case f.kind == library:
		if families, name, known := r.splitPath(f.path); known && !r.namesType(f.path, o) {
			return r.callLibrary(n, families, name, o)
		} else if known {
			return r.floating(r.number(n.Span, o.values[0]))
		}
	case f.kind == flawed && r.scan == nil:
		return r.refuse(f.flaw, n.Span)
	}
	return r.unknownFunction(n, callee.Text, append(o.values, f))
}

// conversion is convert, where the text asks for it. In a language with types, what is made a real number mostly was an integer.
func (r *run) conversion(at diag.Span, v *value, to lang.Scalar) *value {
	if v.kind == outside && v.place.origin == unread && v.place.typ.Class == lang.Unknown && v.place.term == nil && r.language.Untyped {
		v.place.typ = lang.Long
	}
	if v.kind == nothing { // As in float("inf").
		switch text := strings.ToLower(v.text); {
		case text == `"nan`:
			return r.apply(at, "NAN")
		case strings.HasPrefix(text, `"-inf`):
			return r.apply(at, "-", r.apply(at, "INFINITY"))
		case strings.HasPrefix(text, `"inf`):
			return r.apply(at, "INFINITY")
		}
		return r.number(at, v)
	}
	return r.convert(at, v, to)
}

// namesType reports whether a call such as Real(1) converts to a type of the function's signature, which the text does not define.
func (r *run) namesType(name string, o operands) bool {
	f := r.frame.function
	has := func(t *ast.Type) bool { return t != nil && slices.Contains(t.Names, name) }
	return f != nil && len(o.values) == 1 && !r.language.Dynamic && (has(f.Result) || slices.ContainsFunc(f.Params, func(p ast.Param) bool { return has(p.Type) }))
}

// isMethod reports whether a member that is called belongs to a value, and not to a library or to the class.
func (r *run) isMethod(callee *ast.Node, object *value) bool {
	switch object.kind {
	case library:
		_, _, inLibrary := r.splitPath(object.path + "." + callee.Text)
		_, name, known := r.splitPath(object.path)
		isConstant := known && name != object.path && !r.leadsToLibrary(object.path) || object.self != nil
		return !inLibrary && (isConstant || !r.leadsToLibrary(object.path) && !r.isImported(callee) || r.isConstant(object.path))
	case outside:
		own := r.ownClass()
		return object.place.origin != receiver || object.place.parent != nil || own == nil || own.cells[callee.Text] == nil
	}
	return object.kind != class && object.kind != typeName
}

func (r *run) operands(nodes []*ast.Node) (o operands) {
	for _, n := range nodes {
		keyword, v := "", (*value)(nil)
		switch n.Kind {
		case ast.Keyword:
			keyword, n = n.Text, n.Kids[0]
			v = r.evaluate(n)
		case ast.Address:
			if v = r.evaluate(n.Kids[0]); n.Text == ast.Pointer {
				v = tupleOf(v)
			}
			r.forget(n.Kids[0])
		default:
			v = r.evaluate(n)
		}
		o.values, o.nodes, o.keywords = append(o.values, v), append(o.nodes, n), append(o.keywords, keyword)
	}
	return o
}

func (r *run) lambda(f *ast.Function) *value {
	c := &closure{Function: f, scope: r.scope}
	r.inspect(c)
	return &value{kind: function, overloads: []*closure{c}}
}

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
		want, has := r.scalar(c.Span, c.Params[i].Type), v.typ
		if v.kind == outside {
			has = v.place.typ
		}
		if has.Class == lang.Unknown || has.Class == lang.Real && has.Format.Sig == 0 {
			has = lang.Double
		}
		switch {
		case want == has:
			score += 3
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
	result, after := r.enter(c, self, func(i int, p ast.Param) *value {
		switch {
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
		case v == nil || v == given[i] || to == nil:
		case to.Kind == ast.Address && to.Text == ast.Pointer:
			r.assign(to.Kids[0], r.element(at, v, 0))
		case to.Kind == ast.Address:
			r.assign(to.Kids[0], v)
		default:
			r.assign(to, v)
		}
	}
	return result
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

func (r *run) paramType(p ast.Param) *ast.Type {
	if implicit := r.implicitType(p.Pattern.Text); implicit != nil && (p.Type == nil || len(p.Type.Names) == 0 && p.Type.Reference) {
		implicit.Reference = p.Type != nil
		return implicit
	}
	return p.Type
}

// enter runs the body of a function. It gives the result, and the last value of each parameter whose changes the caller sees.
func (r *run) enter(c *closure, self *value, operand func(int, ast.Param) *value) (result *value, after []*value) {
	outer := r.flow
	defer r.within(c.scope.child())()
	r.scope.isFunction, r.exits = true, nil
	r.frame = &frame{function: c.Function, caller: r.frame, scope: r.scope, span: c.Span}
	defer func() { r.frame = r.frame.caller }()
	for _, generic := range c.Generics {
		if generic.Kind == ast.Alias {
			r.scope.enter(generic)
		} else {
			r.outerCell(generic.Span, generic.Text, generic.Type)
		}
	}
	if c.Receiver != "" {
		if self == nil {
			self = r.object(c.Span, c.Receiver)
		}
		r.scope.cells[c.Receiver] = &cell{name: c.Receiver, value: self}
	}
	for i, p := range c.Params {
		r.destructure(p.Pattern, operand(i, p), func(name *ast.Node, v *value) {
			r.scope.cells[name.Text] = &cell{name: name.Text, value: v}
		})
		own := r.scope.cells[p.Pattern.Text]
		if own != nil && !r.language.Dynamic {
			own.typ = r.paramType(p)
		}
		r.frame.params = append(r.frame.params, own)
	}
	if r.evaluate(c.Body); !r.stopped() {
		r.leave(&ast.Node{Span: c.Span})
	}
	all := r.joinExits(c.Span)
	if r.flow = outer; all == nil || all.result.kind != tuple {
		r.over = r.over || all == nil
		return none, nil
	}
	return all.result.items[0], all.result.items[1:]
}

// leave returns. The result of its exit is a tuple: what the function gives, and then its parameters.
func (r *run) leave(n *ast.Node) {
	f, result := r.frame.function, none
	if len(n.Kids) > 0 {
		if result = r.evaluate(n.Kids[0]); result.kind == library {
			result = r.resolve(n.Kids[0].Span, result)
		}
	} else if f != nil && len(f.Results) > 0 {
		result = tupleOf()
		for _, name := range f.Results {
			result.items = append(result.items, r.read(n.Span, r.assignable(ast.New(ast.Name, n.Span, name))))
		}
		if len(f.Results) == 1 {
			result = result.items[0]
		}
	}
	if r.stopped() {
		return
	}
	all := tupleOf(result)
	if f != nil {
		all.items[0] = r.convertTo(n.Span, result, f.Result)
		for i, c := range r.frame.params {
			var last *value
			// In a dynamic language, an array is shared whatever its declaration says.
			if t := r.paramType(f.Params[i]); c != nil && (t != nil && t.Reference && !r.language.Dynamic || r.language.Dynamic && c.value != nil && c.value.place != nil && c.value.kind == tuple) {
				last = c.value
			}
			all.items = append(all.items, last)
		}
	}
	r.escape(all)
	r.exits, r.over = append(r.exits, exit{boolean(n.Span, true), all}), true
}
