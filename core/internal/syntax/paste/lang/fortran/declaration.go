package fortran

import (
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang/descent"
)

// integer is the value of a literal, or else 0.
func integer(n *ast.Node) int {
	value, _ := strconv.Atoi(n.Text)
	return value
}

func (p *parser) seesType() bool {
	t := p.Peek()
	return t.Is("real", "double", "doubleprecision", "integer", "logical", "complex", "character") || t.Is("type", "class") && p.Ahead(1).Is("(")
}

// typeName parses a type such as real(8), real*8 or double precision.
func (p *parser) typeName() *ast.Type {
	base, kind := p.Next().Text, "binary32"
	if base == "double" {
		base = strings.Replace(p.Next().Text, "precision", "doubleprecision", 1)
	}
	if p.Accept("*") && !p.Peek().Is("(") {
		kind = p.Next().Text
	} else if !p.inImplicit() && p.Accept("(") {
		for _, selector := range p.list(")") {
			kind = kindOf(selector)
		}
	}
	switch base {
	case "real":
		return ast.Named(kind)
	case "type", "class":
		return &ast.Type{}
	}
	return ast.Named(base)
}

// inImplicit reports whether the brackets that come next hold letters, and end an implicit statement.
func (p *parser) inImplicit() bool { return p.Ahead(2).Is("-") }

// declaration parses the variables of one type. Those that are parameters of the procedure only get their type.
func (p *parser) declaration() *ast.Node {
	all, t, storage := ast.New(ast.Group, p.Peek().Span, ""), p.typeName(), ast.Automatic
	var shape []*ast.Node
	t.Reference = true
	for p.Accept(",") {
		attribute, operands := p.Word(), []*ast.Node(nil)
		if p.Accept("(") {
			p.Accept("in") // The first word of "in out", or all of "in".
			operands = p.list(")")
		}
		switch {
		case attribute.Is("parameter"):
			storage = ast.Constant
		case attribute.Is("save"):
			storage = ast.Static
		case attribute.Is("dimension"):
			shape = operands
		case attribute.Is("value"), attribute.Is("intent") && len(operands) == 0:
			t.Reference = false
		}
	}
	p.Accept("::")
	for more := true; more; more = p.Accept(",") {
		all.Kids = append(all.Kids, p.entity(*t, storage, shape))
	}
	return all
}

func (p *parser) entity(t ast.Type, storage ast.Storage, shape []*ast.Node) *ast.Node {
	name := p.Word()
	if p.Accept("(") {
		shape = p.list(")")
	}
	if p.Accept("*") { // The length of a string.
		p.Next()
	}
	var value *ast.Node
	if p.Accept("=", "=>") {
		if value = p.expression(); storage == ast.Automatic {
			storage = ast.Static
		}
	}
	if p.arrays[name.Text] = shape != nil; len(shape) == 1 {
		t.Length = integer(shape[0])
	}
	declared := ast.New(ast.Declare, name.Span, "", ast.New(ast.Name, name.Span, name.Text), value).Typed(&t)
	if declared.Storage = storage; len(shape) > 1 || len(shape) == 1 && shape[0].Kind == ast.Unsupported && shape[0].Kids[0].Kind != ast.Nothing {
		return ast.New(ast.Unsupported, name.Span, "an array of several dimensions, or with its own lower bound,")
	}
	if f := p.procedure; f != nil {
		if i := slices.IndexFunc(f.Params, func(param ast.Param) bool { return param.Pattern.Text == name.Text }); i >= 0 {
			f.Params[i].Type = &t
			return ast.New(ast.Group, name.Span, "")
		}
		if slices.Contains(f.Results, name.Text) {
			f.Result = &t
		}
	}
	if value != nil && slices.Equal(t.Names, []string{"integer"}) { // It may be a kind.
		if value.Kind == ast.Call && strings.HasSuffix(value.Kids[0].Text, "kind") {
			declared = nil
		}
		return ast.New(ast.Group, name.Span, "", ast.New(ast.Alias, name.Span, name.Text).Typed(ast.Named(kindOf(value))), declared)
	}
	return declared
}

// specification parses a statement that says something of names, or gives nil.
func (p *parser) specification() *ast.Node {
	t := p.Peek()
	all := ast.New(ast.Group, t.Span, "")
	switch {
	case p.seesType():
		return p.declaration()
	case p.Accept("implicit"): // Each letter becomes the name of a type.
		for more := p.seesType(); more; more = p.Accept(",") {
			all.Kids = append(all.Kids, p.letters(p.typeName())...)
		}
	case p.Accept("use"):
		for ; !p.atEnd(); p.Next() {
			if local := p.Peek(); p.Ahead(1).Is("=>") {
				all.Kids = append(all.Kids, ast.New(ast.Alias, local.Span, local.Text).Typed(ast.Named(p.Ahead(2).Text)))
			}
		}
	case p.Accept("parameter"):
		p.Expect("(")
		for _, n := range p.list(")") {
			if n.Kind == ast.Keyword {
				all.Kids = append(all.Kids, ast.Update(n.Span, "", ast.New(ast.Name, n.Span, n.Text), n.Kids[0]))
			}
		}
	case p.Accept("data"):
		all.Kids = p.data()
	case p.Accept("dimension"):
		for more := true; more; more = p.Accept(",") {
			p.arrays[p.Peek().Text] = true
			p.designator()
		}
	case t.Is("private", "public", "intrinsic", "external", "import", "continue", "format", "print", "write", "intent", "save"):
	default:
		return nil
	}
	p.skipLine()
	return all
}

// Implicit is the name of the type that an implicit statement gives to the variables that start with a letter.
func Implicit(letter byte) string { return "implicit-" + string(letter) }

func (p *parser) letters(t *ast.Type) (all []*ast.Node) {
	p.Expect("(")
	for more := true; more; more = p.Accept(",") {
		first := p.Word()
		last := first
		if p.Accept("-") {
			last = p.Word()
		}
		for letter := first.Text[0]; letter <= last.Text[0]; letter++ {
			all = append(all, ast.New(ast.Alias, first.Span, Implicit(letter)).Typed(t))
		}
	}
	p.Expect(")")
	return all
}

// data parses lists such as a, b / 1.0, -2.0 /.
func (p *parser) data() (all []*ast.Node) {
	for ; !p.atEnd(); p.Accept(",") {
		start := p.Peek().Span
		targets, values := ast.New(ast.Tuple, start, ""), ast.New(ast.Tuple, start, "")
		for more := true; more; more = p.Accept(",") {
			targets.Kids = append(targets.Kids, p.designator())
		}
		p.Expect("/")
		for more := true; more; more = p.Accept(",") {
			values.Kids = append(values.Kids, p.binary(len(levels)))
		}
		p.Expect("/")
		if first := targets.Kids[0]; len(targets.Kids) == 1 && first.Kind == ast.Name && p.arrays[first.Text] {
			targets = first
		}
		all = append(all, ast.Update(p.Since(start), "", targets, values))
	}
	return all
}

func (p *parser) atEnd() bool { return p.Peek().Kind == descent.End || p.Peek().Is("\n", ";") }

func (p *parser) skipLine() {
	for !p.atEnd() {
		p.Next()
	}
}
