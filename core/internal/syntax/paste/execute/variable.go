package execute

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
)

// Looking through so many scopes takes about as long as one step.
const scopesPerStep = 256

// find gives the variable that a name means here, or nil.
func (r *run) find(name string) *cell {
	r.steps += r.scope.depth / scopesPerStep
	for s := r.scope; s != nil; s = s.parent {
		if c := s.cells[name]; c != nil && (s.class == "" || r.language.OpenClasses || s == r.scope) {
			return c
		}
	}
	return nil
}

func (r *run) name(n *ast.Node) *value {
	c := r.find(n.Text)
	switch {
	case c != nil:
		return r.read(n.Span, c)
	case r.language.OpenClasses && r.fieldOrder[n.Text] > 0 && r.frame.self != nil:
		return r.member(n, r.frame.self)
	case r.frame.self != nil && r.ownClass() != nil && slices.Contains(r.language.Selves, n.Text) && n.Text != "Self":
		return r.frame.self
	case r.outer[n.Text] != nil:
		return r.outer[n.Text].value
	case r.isType(n.Text):
		return &value{kind: typeName, typ: r.scalar(n.Span, ast.Named(n.Text)), path: n.Text}
	case n.Text == "Self" && r.ownClass() != nil:
		return &value{kind: class, members: r.ownClass()}
	case n.Text == "Self" && slices.Contains(r.language.Selves, n.Text): // A method of a number, pasted without its impl.
		return &value{kind: typeName, typ: lang.Scalar{Class: lang.Real}, path: n.Text}
	case r.language.Imports[n.Text] != "":
		return &value{kind: library, path: r.language.Imports[n.Text]}
	case slices.Contains(r.language.Selves, n.Text):
		return r.object(n.Span, n.Text)
	}
	return &value{kind: library, path: n.Text}
}

func (r *run) read(at diag.Span, c *cell) *value {
	c.read = true
	r.warnOfUpdate(c)
	switch {
	case c.global:
		return r.global(at, c)
	case c.value == nil:
		return flaw(diag.Errorf(at, "%s has no value here", diag.Quote(c.name)))
	}
	return c.value
}

// global is the value of a constant. A variable that may change is an input.
func (r *run) global(at diag.Span, c *cell) *value {
	if v := r.globalValues[c]; v != nil {
		return v
	}
	if c.definitions != 1 || r.changed[c.name] && c.storage != ast.Constant {
		return r.outerCell(at, c.name, c.typ).value
	}
	r.globalValues[c] = flaw(diag.Errorf(at, "%s is defined by itself", diag.Quote(c.name)))
	defer r.within(c.within)()
	v := r.aside(at, func() *value { return r.convertTo(c.definition.Span, r.evaluate(c.definition), c.typ) })
	r.globalValues[c] = r.named(c.name, v)
	return r.globalValues[c]
}

// outerCell is a variable or a member that the text does not define.
func (r *run) outerCell(at diag.Span, name string, t *ast.Type) *cell {
	if r.outer[name] == nil {
		p := &place{name: name, span: at, origin: undefined}
		if t == nil && r.language.OpenClasses {
			t = r.fields[name]
		}
		r.describe(p, t)
		r.outer[name] = &cell{name: name, value: &value{kind: outside, place: p}}
	}
	return r.outer[name]
}

// object is the one that a method was called on.
func (r *run) object(at diag.Span, name string) *value {
	v := r.outerCell(at, name, r.selfType()).value
	if v.kind == outside {
		v.place.origin = receiver
	}
	return v
}

func (r *run) selfType() *ast.Type {
	if r.isType("Self") {
		return ast.Named("Self")
	}
	return &ast.Type{}
}

func (r *run) ownClass() *scope {
	for s := r.scope; s != nil; s = s.parent {
		if s.class != "" {
			return s
		}
	}
	return nil
}

func (r *run) member(n *ast.Node, of *value) *value {
	switch of.kind {
	case library:
		if of.path == ast.Here {
			defer r.within(r.globals)()
			return r.name(n)
		}
		if _, _, known := r.splitPath(of.path + "." + n.Text); known || r.leadsToLibrary(of.path+"."+n.Text) || r.isImported(n) {
			return r.libraryMember(n, of.path+"."+n.Text)
		}
		return r.member(n, r.resolve(n.Kids[0].Span, of))
	case class:
		if c := of.members.cells[n.Text]; c != nil {
			return r.read(n.Span, c)
		}
		return r.member(n, r.outerCell(n.Span, of.members.class, &ast.Type{}).value)
	case typeName:
		return &value{kind: library, path: of.path + "." + n.Text, self: of}
	case outside:
		if own := r.ownClass(); of.place.origin == receiver && of.place.parent == nil && own != nil {
			if c := own.cells[n.Text]; c != nil && !c.global {
				return &value{kind: c.value.kind, overloads: c.value.overloads, members: c.value.members, path: c.value.path, self: of, term: &term{span: n.Span}}
			} else if c != nil && !r.language.Dynamic {
				return r.read(n.Span, c)
			}
		}
		if of.place.origin == receiver && of.place.parent == nil && r.language.OpenClasses { // It is the same as the bare name.
			return r.outerCell(n.Span, n.Text, nil).value
		}
		p := of.place.part(n.Span, n.Text, -1)
		if c := r.outer[p.key()]; c != nil {
			return c.value
		}
		if r.describe(p, r.fields[n.Text]); of.place.typ.Class == lang.Complex {
			p.typ = of.place.typ
		}
		return &value{kind: outside, place: p}
	case flawed:
		return of
	}
	return r.refusef(n.Span, []*value{of}, "the member %s of %s is not supported", diag.Quote(n.Text), of.describe())
}

// isImported reports whether a path starts with a name that an import has bound.
func (r *run) isImported(n *ast.Node) bool { return r.find(rootName(n)) != nil }

func (r *run) index(n *ast.Node) *value {
	of, indices := r.evaluate(n.Kids[0]), r.evaluateAll(n.Kids[1:])
	if of.kind == library {
		of = r.resolve(n.Kids[0].Span, of)
	}
	i, ok := r.position(indices)
	switch {
	case of.kind == flawed && r.scan == nil, len(indices) == 1 && r.isMask(indices[0]) && of.kind != tuple:
		return of
	case of.kind != tuple && of.kind != outside:
		return r.refusef(n.Span, append(indices, of), "%s has an index, but is %s", diag.Quote(n.Kids[0].Span.Text()), of.describe())
	case !ok:
		return r.unknownElement(n, of, indices)
	}
	if i < 0 && r.language.Assigns == lang.Locally && r.lengthOf(of) > 0 { // Python counts back from the end.
		i += r.lengthOf(of)
	}
	if i < 0 || i >= source.MaxVariables || r.lengthOf(of) > 0 && i >= r.lengthOf(of) {
		return r.refusef(n.Span, append(indices, of), "this index is outside the array, or needs its length")
	}
	return r.element(n.Span, of, i)
}

func (r *run) unknownElement(n *ast.Node, of *value, indices []*value) *value {
	v := r.refusef(n.Span, append(indices, of), "an index that is not one constant is not supported")
	if v.kind == outside && of.place != nil {
		v.place.typ = of.place.typ
	}
	return v
}

// position is an index counted from 0, if there is just one and it is a constant.
func (r *run) position(indices []*value) (int, bool) {
	if len(indices) != 1 {
		return 0, false
	}
	i, ok := indices[0].small()
	return i - r.language.FirstIndex, ok
}

// lengthOf is 0 if it is not known.
func (r *run) lengthOf(v *value) int {
	if v.place != nil {
		return v.place.length
	}
	return len(v.items)
}

func (r *run) element(at diag.Span, of *value, i int) *value {
	switch {
	case of.item(i) != nil:
		return of.items[i]
	case of.place != nil:
		return &value{kind: outside, place: of.place.element(at, i)}
	}
	return flaw(diag.Errorf(at, "this element has no value here"))
}
