// Package fortran parses the part of Fortran in which functions of numbers are written, in free or
// fixed form, and passes over the rest. All names become lower case.
package fortran

import (
	"maps"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang/descent"
	"github.com/chassis-fp/chassis/internal/diag"
)

type parser struct {
	*descent.Stream
	arrays    map[string]bool // Brackets after one of these hold an index.
	procedure *ast.Function
	nesting   int    // Of procedures.
	label     string // Of the last statement.
}

// Parse lowers a file.
func Parse(file *diag.File) *ast.Node {
	stream, broken := descent.Lex(file, joined(file), next)
	if broken != nil {
		return broken
	}
	p, all := &parser{Stream: stream, arrays: map[string]bool{}}, ast.New(ast.Group, diag.Span{File: file}, "")
	for p.Peek().Kind != descent.End {
		all.Kids = append(all.Kids, p.statements("").Kids...)
		p.skipLine() // The end of a module or a program.
	}
	return all
}

// statements parses up to one that ends a block or starts its next arm, or through the one with a label.
func (p *parser) statements(label string) *ast.Node {
	all := ast.New(ast.Group, p.Peek().Span, "")
	for p.Skip("\n", ";"); p.Peek().Kind != descent.End; p.Skip("\n", ";") {
		if p.label = ""; p.Peek().Kind == descent.Number && p.Ahead(1).Kind == descent.Name {
			p.label = p.Next().Text
		}
		if t := p.Peek(); !p.seesAssignment() && (t.Is("else", "elseif", "case", "elsewhere") || t.Kind == descent.Name && strings.HasPrefix(t.Text, "end")) {
			break
		}
		n, ok := p.Attempt(func() *ast.Node {
			n := p.statement()
			if !p.atEnd() {
				p.Unexpected("the end of the statement")
			}
			return n
		})
		if all.Kids = append(all.Kids, n); !ok {
			p.skipLine()
		}
		if label != "" && p.label == label {
			break
		}
	}
	return all
}

// seesAssignment looks for = after a designator, since no word of Fortran is reserved.
func (p *parser) seesAssignment() bool {
	if p.Peek().Kind != descent.Name {
		return false
	}
	for i, depth := 1, 0; ; i++ {
		switch t := p.Ahead(i); {
		case t.Kind == descent.End, t.Is("\n", ";"):
			return false
		case t.Is("(", "(/"):
			depth++
		case t.Is(")", "/)"):
			depth--
		case depth == 0 && !t.Is("%") && !p.Ahead(i-1).Is("%"):
			return t.Is("=")
		}
	}
}

func (p *parser) statement() *ast.Node {
	defer p.Deeper()()
	if p.Peek().Kind == descent.Name && p.Ahead(1).Is(":") { // The name of a construct.
		p.At += 2
	}
	t := p.Peek()
	if p.seesAssignment() {
		return p.assignment()
	}
	if f := p.heading(); f != nil {
		return p.body(f)
	}
	if n := p.specification(); n != nil {
		return n
	}
	n := ast.New(ast.Group, t.Span, "")
	switch {
	case p.Accept("if"):
		return p.choice(t.Span)
	case p.Accept("select", "selectcase"):
		return p.cases(t.Span)
	case p.Accept("do"):
		label := ""
		if p.Peek().Kind == descent.Number {
			label = p.Next().Text
		}
		if variable := p.Peek(); p.Ahead(1).Is("=") {
			n.Kids = append(n.Kids, ast.Update(t.Span, "", ast.New(ast.Name, variable.Span, variable.Text), ast.New(ast.Unsupported, variable.Span, ast.Loop)))
		}
		p.skipLine()
		n.Kids = append(n.Kids, p.statements(label))
		n = ast.New(ast.Unsupported, t.Span, ast.Loop, n)
	case p.Accept("call"):
		return p.designator()
	case p.Accept("return"):
		n.Kind = ast.Return
	case p.Accept("stop", "error"):
		n.Kind = ast.Raise
	case p.Accept("exit", "cycle", "goto", "go"):
		n = ast.New(ast.Jump, t.Span, strings.Replace(t.Text, "goto", "go", 1)+map[bool]string{true: " to"}[t.Text[0] == 'g'])
	case p.Accept("module", "submodule", "program", "contains"):
	case t.Is("interface", "abstract", "type"):
		p.skipLine()
		if members := p.statements(""); t.Is("type") {
			n.Kids = fields(members)
		}
	case t.Is("associate", "block", "where", "forall", "#", "common", "equivalence", "allocate", "deallocate", "read", "open", "close", "entry"):
		p.skipLine()
		n = ast.New(ast.Unsupported, t.Span, diag.Quote(t.Text))
	default:
		return p.expression()
	}
	p.skipLine()
	return n
}

func fields(record *ast.Node) (all []*ast.Node) {
	ast.Walk(record, func(n *ast.Node) {
		if n.Kind == ast.Declare {
			all = append(all, ast.New(ast.Field, n.Span, n.Kids[0].Text).Typed(n.Type))
		}
	})
	return all
}

// assignment also reads a statement function, which looks like one to an element of what is no array.
func (p *parser) assignment() *ast.Node {
	target := p.designator()
	p.Expect("=")
	value := p.expression()
	if target.Kind != ast.Call {
		return ast.Update(p.Since(target.Span), "", target, value)
	}
	f := &ast.Function{Name: target.Kids[0].Text, Span: target.Kids[0].Span, Body: ast.Yielding(value)}
	for _, param := range target.Kids[1:] {
		f.Params = append(f.Params, ast.Param{Pattern: param})
	}
	return ast.Definition(f)
}

// heading parses the first statement of a function or a subroutine, or gives nil.
func (p *parser) heading() *ast.Function {
	start, f := p.At, &ast.Function{}
	for p.Accept("pure", "impure", "elemental", "recursive") || p.seesType() {
		if p.seesType() {
			f.Result = p.typeName()
		}
	}
	isFunction := p.Peek().Is("function")
	if !p.Accept("function", "subroutine") || p.Peek().Kind != descent.Name {
		p.At = start
		return nil
	}
	name := p.Next()
	if f.Name, f.Span = name.Text, name.Span; p.Accept("(") {
		for _, param := range p.list(")") {
			f.Params = append(f.Params, ast.Param{Pattern: param, Type: &ast.Type{Reference: true}})
		}
	}
	if isFunction {
		f.Results = []string{f.Name}
	}
	for ; !p.atEnd(); p.Next() {
		if p.Peek().Is("result") {
			f.Results = []string{p.Ahead(2).Text}
		}
	}
	return f
}

func (p *parser) body(f *ast.Function) *ast.Node {
	// A procedure may hold another, and that an interface. More can only come of a missing end.
	const deepest = 4
	if p.nesting++; p.nesting > deepest {
		p.nesting--
		p.Unexpected(`the "end" of the procedure before`)
	}
	outer, arrays := p.procedure, p.arrays
	p.procedure, p.arrays = f, maps.Clone(arrays)
	defer func() { p.procedure, p.arrays, p.nesting = outer, arrays, p.nesting-1 }()
	var prefixed []*ast.Node
	if f.Result != nil && len(f.Results) > 0 {
		prefixed = append(prefixed, ast.New(ast.Declare, f.Span, "", ast.New(ast.Name, f.Span, f.Results[0])).Typed(f.Result))
	}
	f.Body = p.statements("")
	p.skipLine()
	// Kinds hold for the parameters too, and the procedures after "contains" for the statements before it.
	var inner, rest []*ast.Node
	for _, n := range f.Body.Kids {
		if n.Kind == ast.Define && len(n.Function.Results) > 0 || n.Kind == ast.Define && n.Function.Body.Kind == ast.Group {
			inner = append(inner, n)
			continue
		}
		rest = append(rest, n)
		ast.Walk(n, func(n *ast.Node) {
			if n.Kind == ast.Alias {
				f.Generics = append(f.Generics, n)
			}
		})
	}
	f.Body.Kids = slices.Concat(inner, prefixed, rest)
	return ast.Definition(f)
}

// choice parses what follows "if" or "else if".
func (p *parser) choice(at diag.Span) *ast.Node {
	defer p.Deeper()()
	test := p.primary()
	if p.Peek().Kind == descent.Number { // It goes to one of three labels.
		p.skipLine()
		return ast.New(ast.Jump, at, "go to")
	}
	if !p.Accept("then") {
		return ast.Choice(at, test, p.statement(), nil)
	}
	p.skipLine()
	yes := p.statements("")
	var no *ast.Node
	if t := p.Peek(); p.Accept("elseif") || t.Is("else") && p.Ahead(1).Is("if") && p.Accept("else") && p.Accept("if") {
		return ast.Choice(at, test, yes, p.choice(t.Span))
	} else if p.Accept("else") {
		p.skipLine()
		no = p.statements("")
	}
	if !p.Accept("endif") {
		p.Expect("end")
		p.Expect("if")
	}
	p.skipLine()
	return ast.Choice(at, test, yes, no)
}

func (p *parser) cases(at diag.Span) *ast.Node {
	p.Accept("case")
	subject := p.primary()
	compare := func(sign string, value *ast.Node) *ast.Node {
		if value.Kind == ast.Nothing {
			return ast.New(ast.Name, value.Span, "true")
		}
		return ast.New(ast.Operator, value.Span, sign, subject, value)
	}
	var cases []ast.Case
	for p.Skip("\n", ";"); p.Accept("case"); p.Deeper() {
		var c ast.Case
		if p.Accept("(") {
			for _, value := range p.list(")") {
				test := compare("==", value)
				if value.Kind == ast.Unsupported && len(value.Kids) == 2 {
					test = ast.New(ast.And, value.Span, "", compare(">=", value.Kids[0]), compare("<=", value.Kids[1]))
				}
				c.Test = ast.Either(c.Test, test)
			}
		}
		p.skipLine()
		c.Body = p.statements("")
		cases = append(cases, c)
	}
	p.skipLine()
	return ast.Switch(at, cases)
}
