package execute

import (
	"regexp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/diag"
)

// These write messages, and compute nothing.
var prints = regexp.MustCompile(`^(?:(?:fmt|log|logging|logger|console|warnings|System\.(?:out|err))\.\w+|(?:std::)?f?print(?:f|ln)?)$`)

func (r *run) call(n *ast.Node) *value {
	callee := n.Kids[0]
	if c := r.find(rootName(callee)); prints.MatchString(callee.Span.Text()) && (c == nil || c.global || c.value != nil && c.value.kind == library) {
		if strings.HasPrefix(callee.Text, "Fatal") || strings.HasPrefix(callee.Text, "Panic") {
			r.raise(n.Span)
		}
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
	case object != nil:
		return r.callMethod(n, object, o)
	}
	return r.callValue(n, f, o)
}

// callMethod calls one of a record of the text, or else of a number.
func (r *run) callMethod(n *ast.Node, object *value, o operands) *value {
	const families = "method torch numpy"
	name := n.Kids[0].Text
	isUnknown := object.kind == library && !strings.Contains(object.path, ".")
	if object.kind == outside && object.place.typ.Class == lang.Unknown && object.place.origin != unread {
		own := slices.DeleteFunc(slices.Clone(r.functions), func(c *closure) bool { return c.name != name || c.scope.class == "" })
		if r.charge(n.Span, len(r.functions)/scopesPerStep); len(own) == 1 && (!r.language.Dynamic || !r.isFunction(name) || object.place.origin == receiver) {
			return r.callFunction(n, &value{kind: function, overloads: own, self: object}, &o)
		}
	}
	// In mp.exp(x), which has all its operands without it, mp is some library.
	if meaning, _ := r.meaning(families, name, len(o.values)); !r.language.Methods ||
		isUnknown && r.language.Dynamic && len(o.values) > 0 && meaning != "" && meaning[0] != '?' && templateOf(meaning).arity == len(o.values) {
		return r.unknownFunction(n, name, append(o.values, object))
	}
	return r.callLibrary(n, families, name, o.after(object))
}

func (r *run) callValue(n *ast.Node, f *value, o operands) *value {
	switch callee := n.Kids[0]; {
	case f.kind == library && f.path == "map" && len(o.values) == 2 && o.values[1].kind == tuple && !slices.Contains(o.values[1].items, nil):
		all, each := tupleOf(), ast.New(ast.Call, n.Span, "", o.nodes[0])
		for _, item := range o.values[1].items {
			all.items = append(all.items, r.callValue(each, o.values[0], operands{[]*value{item}, []*ast.Node{each}, []string{""}}))
		}
		return all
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
	return r.unknownFunction(n, n.Kids[0].Text, append(o.values, f))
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

var usualTypeParameters = []string{"T", "Real", "RealType", "Scalar"}

// namesType reports whether a call such as Real(1) converts to a type that the text does not define.
func (r *run) namesType(name string, o operands) bool {
	f := r.frame.function
	has := func(t *ast.Type) bool { return t != nil && slices.Contains(t.Names, name) }
	switch {
	case len(o.values) != 1 || r.language.Dynamic:
		return false
	case o.values[0].exact != nil && slices.Contains(usualTypeParameters, name):
		return true
	}
	return f != nil && (has(f.Result) || slices.ContainsFunc(f.Params, func(p ast.Param) bool { return has(p.Type) }))
}

// isMethod reports whether a member that is called belongs to a value, and not to a library or to the class.
func (r *run) isMethod(callee *ast.Node, object *value) bool {
	switch object.kind {
	case library:
		if object.path == ast.Here {
			return false
		}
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

func (r *run) lambda(f *ast.Function) *value {
	c := &closure{Function: f, scope: r.scope}
	r.capture(c)
	return &value{kind: function, overloads: []*closure{c}}
}

// capture takes the values that a function keeps from when it is made.
func (r *run) capture(c *closure) {
	if c.Copies {
		c.scope = c.scope.child()
		ast.Walk(c.Body, func(n *ast.Node) {
			if outer := r.find(n.Text); r.charge(c.Span, 1) && n.Kind == ast.Name && outer != nil && !outer.global {
				c.scope.cells[n.Text] = &cell{name: n.Text, value: outer.value, typ: outer.typ, inferred: outer.inferred}
			}
		})
	}
	for _, p := range c.Params {
		if r.language.Assigns != lang.Locally || p.Default == nil {
			c.defaults = append(c.defaults, nil)
		} else {
			c.defaults = append(c.defaults, r.evaluate(p.Default))
		}
	}
	r.inspect(c)
}
