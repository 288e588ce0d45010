// Package execute runs pasted code on symbols in place of numbers, and so finds the formula that it computes.
//
// Assignments, early returns and calls of helpers all vanish on the way, and each operator gets the meaning
// that its language and its operands' types give it. What cannot be taken is refused at its place.
// For a scan it becomes one more unknown instead, and the run goes on.
package execute

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/target"
)

// Module is the definitions of one text. Each run starts from them afresh.
type Module struct {
	language *lang.Language
	target   *target.Target
	root     *ast.Node

	globals    *scope
	functions  []*closure
	fields     map[string]*ast.Type // By the member's name, in whatever record. Nil if two records disagree.
	fieldOrder map[string]int       // From 1.
	changed    map[string]bool      // The names that a function may assign to, though they are not its own.
	loose      []*ast.Node          // The statements outside any function.
	work       int
}

// closure is a function with the scope of its definition.
type closure struct {
	*ast.Function
	name     string // Also of a lambda that was assigned.
	scope    *scope
	defaults []*value // By parameter, where the language computes them once.
}

// scope holds the names of a module, a class, a function or a block.
type scope struct {
	parent  *scope
	depth   int
	cells   map[string]*cell
	types   map[string]*ast.Type
	deduced map[string]lang.Scalar // The type parameters of a call.
	stars   []string               // The libraries whose members have been imported all at once.

	class      string // Of a class.
	isFunction bool
}

func (s *scope) child() *scope {
	inner := &scope{parent: s, cells: map[string]*cell{}, types: map[string]*ast.Type{}}
	if s != nil {
		inner.depth = s.depth + 1
	}
	return inner
}

// cell is a variable.
type cell struct {
	name     string
	value    *value
	typ      *ast.Type
	storage  ast.Storage
	inferred lang.Scalar // From its first value, if no type is stated.

	// One of a module or a class has no value, but a definition that each run evaluates when it is needed.
	global      bool
	definition  *ast.Node
	definitions int
	within      *scope

	aliases          []*cell    // The variables that may be the same array.
	sharing          *cell      // The caller's variable that a parameter may be the same array as.
	updated          *diag.Span // Where one of those was changed in place, since this one was assigned.
	mutated, rebound bool       // Whether an element of it has been assigned, and whether all of it has.
	read             bool       // Since it was last assigned.
	stamp            int        // When that was.
}

// Load gathers the definitions of a tree. The target's own operators can be called from it.
func Load(language *lang.Language, t *target.Target, root *ast.Node) *Module {
	m := &Module{language: language, target: t, root: root, globals: (*scope)(nil).child(), fields: map[string]*ast.Type{}, fieldOrder: map[string]int{}, changed: map[string]bool{}}
	m.gather(root, m.globals, true)
	for _, f := range m.functions {
		m.noteChanges(f.Function)
	}
	return m
}

// gather enters a statement's definitions in a scope. It is certain unless a test may pass it over.
func (m *Module) gather(n *ast.Node, s *scope, certain bool) {
	if n.Kind != ast.Group && n.Function == nil && n.Kind != ast.Class && s == m.globals && certain {
		m.loose = append(m.loose, n)
	}
	switch n.Kind {
	case ast.Group:
		for _, kid := range n.Kids {
			m.gather(kid, s, certain)
		}
	case ast.Unsupported, ast.If, ast.Block:
		for _, kid := range n.Kids {
			m.gather(kid, s, false)
			// A constant is most often under #if only for the guard of its header.
			if n.Text == ast.Conditional {
				s.trust(kid)
			}
		}
	case ast.Define, ast.Lambda:
		m.define(n.Function.Name, n.Function, s)
	case ast.Class:
		members := m.class(n.Text, s)
		for _, kid := range n.Kids {
			m.gather(kid, members, certain)
		}
	case ast.Field:
		m.field(n)
	case ast.Alias, ast.Import:
		if old := s.types[n.Text]; n.Kind == ast.Alias && !certain && old != nil && (n.Type == nil || !slices.Equal(old.Names, n.Type.Names)) {
			n = ast.New(ast.Alias, n.Span, n.Text).Typed(&ast.Type{})
		}
		s.enter(n)
	case ast.Declare, ast.Assign:
		m.global(n, n.Kids[0], n.Kids[1:], s, certain)
	}
}

// trust takes back the doubt about the variables that a statement declares.
func (s *scope) trust(n *ast.Node) {
	if n.Kind == ast.Group {
		for _, kid := range n.Kids {
			s.trust(kid)
		}
	} else if n.Kind == ast.Declare && s.cells[n.Kids[0].Text] != nil {
		s.cells[n.Kids[0].Text].definitions--
	}
}

func (m *Module) field(n *ast.Node) {
	if known, seen := m.fields[n.Text]; !seen {
		m.fields[n.Text], m.fieldOrder[n.Text] = n.Type, len(m.fields)+1
	} else if known != nil && (n.Type == nil || !slices.Equal(known.Names, n.Type.Names)) {
		m.fields[n.Text] = nil
	}
}

// enter takes in an Alias or an Import.
func (s *scope) enter(n *ast.Node) {
	switch {
	case n.Kind == ast.Alias:
		s.types[n.Text] = n.Type
	case n.Kids[0].Text == "*":
		s.stars = append(s.stars, n.Text)
	default:
		s.cells[n.Kids[0].Text] = &cell{name: n.Kids[0].Text, value: &value{kind: library, path: n.Text}}
	}
}

func (m *Module) class(name string, within *scope) *scope {
	if c := m.globals.cells[name]; c != nil && c.value != nil && c.value.kind == class {
		return c.value.members
	}
	members := within.child()
	members.class = name
	if m.globals.cells[name] == nil || m.globals.cells[name].value == nil {
		m.globals.cells[name] = &cell{name: name, value: &value{kind: class, members: members}}
	}
	return members
}

func (m *Module) define(name string, f *ast.Function, s *scope) {
	if f.Owner != "" {
		s = m.class(f.Owner, m.globals)
	}
	if c := s.define(name, f, m.language.Assigns == lang.Locally); !f.Macro {
		m.functions = append(m.functions, c)
	}
}

// define adds an overload to those of a name, unless it replaces them.
func (s *scope) define(name string, f *ast.Function, replaces bool) *closure {
	c := s.cells[name]
	if c == nil || c.value == nil || c.value.kind != function || replaces {
		c = &cell{name: name, value: &value{kind: function}}
		s.cells[name] = c
	}
	made := &closure{Function: f, name: name, scope: s}
	c.value.overloads = append(c.value.overloads, made)
	return made
}

// global enters the variables that a statement outside any function sets.
func (m *Module) global(n, pattern *ast.Node, values []*ast.Node, s *scope, certain bool) {
	if len(values) > 0 && values[0].Kind == ast.Or && values[0].Kids[1].Kind == ast.Lambda { // As in f = f || function(x) {...}
		values = values[0].Kids[1:]
	}
	switch {
	case len(values) > 0 && values[0].Kind == ast.Lambda && (pattern.Kind == ast.Name || pattern.Kind == ast.Member):
		m.define(pattern.Text, values[0].Function, s)
	case pattern.Kind == ast.Tuple:
		for i, part := range pattern.Kids {
			var own []*ast.Node
			if len(values) > 0 && values[0].Kind == ast.Tuple && i < len(values[0].Kids) {
				own = values[0].Kids[i : i+1]
			}
			m.global(n, part, own, s, certain)
		}
	case pattern.Kind == ast.Index:
		m.changed[rootName(pattern)] = true
	case pattern.Kind == ast.Name:
		c := s.cells[pattern.Text]
		if c == nil || !c.global {
			c = &cell{name: pattern.Text, global: true, within: s, typ: n.Type, storage: n.Storage}
			s.cells[pattern.Text] = c
		}
		if len(values) > 0 {
			if c.definition, c.definitions = values[0], c.definitions+1; !certain {
				c.definitions++
			}
		}
	}
}

// noteChanges finds the names that a function assigns to without declaring them.
func (m *Module) noteChanges(f *ast.Function) {
	own, assigned := map[string]bool{}, []string(nil)
	for _, p := range f.Params {
		own[p.Pattern.Text] = true
	}
	ast.Walk(f.Body, func(n *ast.Node) {
		switch {
		case n.Kind == ast.Declare:
			ast.Walk(n.Kids[0], func(name *ast.Node) { own[name.Text] = true })
		case n.Kind == ast.Address, n.Kind == ast.Assign && (n.Kids[0].Kind == ast.Index || m.language.Assigns == lang.Anywhere):
			assigned = append(assigned, rootName(n.Kids[0]))
		case n.Kind == ast.Unsupported && n.Text == ast.Global:
			ast.Walk(n, func(name *ast.Node) { m.changed[name.Text] = true })
		}
	})
	for _, name := range assigned {
		m.changed[name] = m.changed[name] || !own[name]
	}
}

// rootName is the variable of which an expression such as p.v[i] is a part, or "".
func rootName(n *ast.Node) string {
	for n.Kind == ast.Index || n.Kind == ast.Member {
		n = n.Kids[0]
	}
	if n.Kind != ast.Name {
		return ""
	}
	return n.Text
}

// Errors lists the syntax errors outside any function.
func (m *Module) Errors() (all []*diag.Error) {
	for _, n := range m.loose {
		if n.Kind == ast.Broken {
			all = append(all, m.broken(n))
		}
	}
	return all
}

func (m *Module) broken(n *ast.Node) *diag.Error {
	return diag.Errorf(n.Span, "%s", n.Text).WithHint("it is read as %s", m.language.Name)
}
