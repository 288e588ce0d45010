package execute

import (
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/diag"
)

// frame is one call.
type frame struct {
	function *ast.Function // Nil for the loose statements.
	caller   *frame
	self     *value // The object of a method, if it was called on one.
	scope    *scope
	span     diag.Span
	params   []*cell // By the function's Params. Nil for one that is taken apart.
}

// activation is what a caller brings besides its operands.
type activation struct {
	self    *value
	deduced map[string]lang.Scalar
	shared  []*cell // By parameter, the caller's variable, if that may be an array.
}

func (r *run) paramType(p ast.Param) *ast.Type {
	if implicit := r.implicitType(p.Pattern.Text); implicit != nil && (p.Type == nil || len(p.Type.Names) == 0 && p.Type.Reference) {
		implicit.Reference = p.Type != nil
		return implicit
	}
	return p.Type
}

// enter runs the body of a function. It gives the result, and the last value of each parameter whose changes the caller sees.
func (r *run) enter(c *closure, a activation, operand func(int, ast.Param) *value) (result *value, after []*value) {
	outer := r.flow
	defer r.within(c.scope.child())()
	r.scope.isFunction, r.scope.deduced, r.exits = true, a.deduced, nil
	r.frame = &frame{function: c.Function, caller: r.frame, self: a.self, scope: r.scope, span: c.Span}
	defer func() { r.frame = r.frame.caller }()
	for _, generic := range c.Generics {
		if generic.Kind == ast.Alias {
			r.scope.enter(generic)
		} else {
			r.outerCell(generic.Span, generic.Text, generic.Type)
		}
	}
	if c.Receiver != "" {
		if a.self == nil {
			a.self = r.object(c.Span, c.Receiver)
		}
		r.scope.cells[c.Receiver] = &cell{name: c.Receiver, value: a.self}
	}
	for i, p := range c.Params {
		r.destructure(p.Pattern, operand(i, p), func(name *ast.Node, v *value) {
			r.scope.cells[name.Text] = &cell{name: name.Text, value: v}
		})
		own := r.scope.cells[p.Pattern.Text]
		if own != nil && !r.language.Dynamic {
			own.typ = r.paramType(p)
		}
		if own != nil && i < len(a.shared) && a.shared[i] != nil && !a.shared[i].global {
			own.sharing = a.shared[i]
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
			if t := r.paramType(f.Params[i]); c != nil && (t.IsReference() && !r.language.Dynamic || r.language.Dynamic && c.mutated && !c.rebound) {
				last = c.value
			}
			all.items = append(all.items, last)
		}
	}
	r.escape(all)
	r.exits, r.over = append(r.exits, exit{boolean(n.Span, true), all}), true
}
