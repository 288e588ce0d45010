package execute

import (
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/diag"
)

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
		return r.fresh(name, nil, r.scan.Within)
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
