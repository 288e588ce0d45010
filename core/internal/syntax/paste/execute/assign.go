package execute

import (
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
)

// named gives a term the name of the variable that first holds it.
func (r *run) named(name string, v *value) *value {
	if v != nil && v.kind == number && len(v.args) > 0 && v.label == "" && name != "_" {
		v.label = name
	}
	return r.cut(name, v)
}

func (r *run) declare(n *ast.Node) *value {
	var v *value
	if len(n.Kids) > 1 {
		v = r.evaluate(n.Kids[1])
	}
	r.destructure(n.Kids[0], v, func(name *ast.Node, v *value) {
		s := r.scope
		if n.Storage == ast.Hoisted {
			s = r.frame.scope
		}
		if old := s.cells[name.Text]; old != nil && n.Storage == ast.Hoisted {
			if v != nil {
				r.set(old, r.named(name.Text, v))
			}
			return
		} else if old != nil { // A closure keeps the variable that this one hides.
			s = s.child()
			r.scope = s
		}
		c := &cell{name: name.Text, typ: n.Type, storage: n.Storage}
		if s.cells[name.Text] = c; v != nil {
			if v = r.settled(name.Span, v); n.Storage == ast.Static && (v.kind == outside || v.kind == number && len(inputsOf(v.term)) > 0) {
				v = r.refuseState(name, v)
			}
			if t := v.scalar(); !r.language.Dynamic && v.kind != tuple && r.scalar(name.Span, n.Type).Class == lang.Unknown && (n.Type == nil || isInferred(n.Type)) && t != (lang.Scalar{Class: lang.Real}) {
				c.inferred = t
			}
			r.set(c, r.named(name.Text, r.convertTo(name.Span, v, n.Type)))
		}
	})
	if len(n.Kids) > 1 {
		r.noteAlias(n.Kids[0], n.Kids[1])
	}
	return none
}

// settled resolves a name that nothing defines, unless it may be a library's function.
func (r *run) settled(at diag.Span, v *value) *value {
	if v.kind == library && !strings.Contains(v.path, ".") && !r.isFunction(v.path) && !r.leadsToLibrary(v.path) {
		return r.resolve(at, v)
	}
	return v
}

// destructure hands each name of a pattern its part of a value, which may be nil.
func (r *run) destructure(pattern *ast.Node, v *value, bind func(*ast.Node, *value)) {
	if pattern.Kind != ast.Tuple {
		if pattern.Kind == ast.Unsupported || pattern.Kind == ast.Broken {
			r.evaluate(pattern)
		} else {
			bind(pattern, v)
		}
		return
	}
	count := len(pattern.Kids)
	if v != nil && v.kind == library {
		v = r.resolve(pattern.Span, v)
	}
	if v != nil && v.kind == outside && v.place.length == 0 {
		v.place.length = count
	}
	if v != nil && v.kind != flawed && (v.kind != tuple && v.kind != outside || r.lengthOf(v) != count) {
		v = r.refusef(pattern.Span, []*value{v}, "%d names take apart %s that does not have so many elements", count, v.describe())
	}
	for i, part := range pattern.Kids {
		if v == nil || v.kind == flawed {
			r.destructure(part, v, bind)
		} else {
			r.destructure(part, r.element(part.Span, v, i), bind)
		}
	}
}

func (r *run) assign(target *ast.Node, v *value) {
	if r.stopped() {
		return
	}
	r.destructure(target, r.settled(target.Span, v), func(target *ast.Node, v *value) {
		switch target.Kind {
		case ast.Name:
			c := r.assignable(target)
			if c.storage == ast.Static && c.value != nil {
				v = r.refuseState(target, v)
			}
			if v.kind != outside || v.place.typ != c.inferred {
				v = r.convert(target.Span, v, c.inferred)
			}
			r.set(c, r.named(c.name, r.convertTo(target.Span, v, c.typ)))
			c.rebound = true
		case ast.Index:
			r.assignElement(target, v)
		case ast.Member:
			r.assignMember(target, v)
		default:
			r.refusef(target.Span, []*value{v}, "an assignment to %s is not supported", diag.Quote(target.Span.Text()))
		}
	})
}

func (r *run) refuseState(name *ast.Node, v *value) *value {
	return r.refusef(name.Span, []*value{v}, "%s keeps its value between calls, which is not supported", diag.Quote(name.Text))
}

// assignable gives the variable that an assignment to a name sets.
func (r *run) assignable(name *ast.Node) *cell {
	reach := r.language.Assigns
	for s := r.scope; s != nil && s != r.globals && s.class == ""; s = s.parent {
		if c := s.cells[name.Text]; c != nil {
			return c
		}
		if s.isFunction && reach == lang.Locally {
			break
		}
	}
	global := r.find(name.Text)
	if reach == lang.Anywhere && r.frame.function != nil && name.Text != "_" && (r.language.Implicit == nil || global != nil && global.global) {
		if self := r.frame.self; self != nil && self.place != nil && self.place.origin != receiver {
			r.refusef(name.Span, nil, "an assignment to a member of another object is not supported")
		}
		r.warnOfEffect(name)
		return r.outerCell(name.Span, name.Text, nil)
	}
	c := &cell{name: name.Text}
	if r.frame.function != nil {
		c.typ = r.implicitType(name.Text)
	}
	r.frame.scope.cells[name.Text] = c
	return c
}

func (r *run) warnOfEffect(target *ast.Node) {
	r.warn(diag.Errorf(target.Span, "the function also sets %s, and the emitted code does not", diag.Quote(target.Span.Text())))
}

func (r *run) assignMember(target *ast.Node, v *value) {
	of := r.evaluate(target.Kids[0])
	if of.kind == library {
		of = r.resolve(target.Span, of)
	}
	if r.escape(v); of.kind != outside {
		r.refusef(target.Span, nil, "an assignment to a member of %s is not supported", of.describe())
		return
	}
	if of.place.origin == receiver && of.place.parent == nil && r.language.OpenClasses {
		r.warnOfEffect(target)
		r.set(r.outerCell(target.Span, target.Text, nil), r.convertTo(target.Span, v, r.fields[target.Text]))
		return
	}
	p := of.place.part(target.Span, target.Text, -1)
	if r.outer[p.key()] == nil {
		r.outer[p.key()] = &cell{name: target.Text, value: r.member(target, of)}
	}
	r.warnOfEffect(target)
	r.set(r.outer[p.key()], r.convertTo(target.Span, v, r.fields[target.Text]))
}

func (r *run) assignElement(target *ast.Node, v *value) {
	i, constant := r.position(r.evaluateAll(target.Kids[1:]))
	c := r.find(target.Kids[0].Text)
	own := target.Kids[0].Kind == ast.Name && c != nil && !c.global && c.storage != ast.Static
	switch {
	case !own || len(c.aliases) > 0:
		r.refusef(target.Span, []*value{v}, "an assignment to an element of an array that others can see is not supported")
	case !constant || i < 0 || i >= source.MaxVariables || c.value != nil && c.value.kind != tuple && c.value.kind != outside:
		r.refusef(target.Span, []*value{v}, "an assignment to an element needs an array, and an index that is one constant")
	default:
		array := &value{kind: tuple}
		if c.value != nil {
			array.place, array.items = c.value.place, c.value.items
		}
		array.items = slices.Concat(array.items, make([]*value, max(0, i+1-len(array.items))))
		array.items[i] = r.convertTo(target.Span, v, c.typ)
		r.charge(target.Span, len(array.items))
		r.escape(v)
		r.set(c, array)
		c.mutated = true
		return
	}
	r.forget(target.Kids[0])
}

// noteAlias remembers that two names may be one array, after one was assigned to the other.
func (r *run) noteAlias(target, from *ast.Node) {
	if a, b := r.find(target.Text), r.find(from.Text); target.Kind == ast.Name && from.Kind == ast.Name && a != nil && b != nil && !b.global {
		a.aliases, b.aliases = append(a.aliases, b), append(b.aliases, a)
	}
}
