// Package julia parses the part of Julia in which functions of numbers are written, and passes over the rest.
package julia

import (
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/names"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang/descent"
	"github.com/chassis-fp/chassis/internal/diag"
)

var keywords = names.Table(map[string]bool{
	"function if elseif else end begin let for while try catch finally do return break continue const local global " +
		"module baremodule struct macro quote using import export where in isa": true,
})

type parser struct {
	*descent.Stream
	context context
}

// context is what the surroundings change in the grammar.
type context struct {
	bracketed bool // A line's end ends nothing.
	spaced    bool // A blank may separate elements.
	choosing  bool // A colon ends the first arm of a choice.
}

func (p *parser) enter(c context) (leave func()) {
	outer, shallower := p.context, p.Deeper()
	p.context = c
	return func() { shallower(); p.context = outer }
}

// Parse lowers a file.
func Parse(file *diag.File) *ast.Node {
	stream, broken := descent.Lex(file, file.Text, next)
	if broken != nil {
		return broken
	}
	for i, t := range stream.Tokens {
		if t.Kind == descent.Sign && len(t.Text) > 1 && t.Text != "..." { // A dot applies it to each element.
			stream.Tokens[i].Text = strings.TrimPrefix(t.Text, ".")
		}
	}
	p, all, modules := &parser{Stream: stream}, ast.New(ast.Group, diag.Span{File: file}, ""), 0
	for p.Skip("\n", ";"); p.Peek().Kind != descent.End; p.Skip("\n", ";") {
		switch start := p.At; {
		case p.Accept("module", "baremodule"):
			p.Next()
			modules++
		case modules > 0 && p.Accept("end"):
			modules--
		default:
			n, ok := p.Attempt(p.statement)
			if !ok {
				n = p.resume(start, n)
			}
			all.Kids = append(all.Kids, n)
		}
	}
	return all
}

// resume goes on at the next line that is indented no more than the broken statement, which keeps its name if it is a function.
func (p *parser) resume(start int, broken *ast.Node) *ast.Node {
	indent := func(t descent.Token) int {
		return t.Span.Start - strings.LastIndexByte(t.Span.File.Text[:t.Span.Start], '\n')
	}
	first := p.Tokens[start]
	if first.Is("function") && p.Tokens[start+1].Kind == descent.Name {
		name := p.Tokens[start+1]
		broken = ast.Definition(&ast.Function{Name: name.Text, Span: name.Span, Body: broken})
	}
	most := indent(first)
	for p.At = max(p.At, start+1); p.Peek().Kind != descent.End; p.Next() {
		if t := p.Peek(); p.Ahead(-1).Is("\n") && !t.Is("\n", "end", "else", "elseif", ")", "]") && indent(t) <= most {
			break
		}
	}
	return broken
}

func (p *parser) statement() *ast.Node {
	n := p.assignment(true)
	if t := p.Peek(); t.Kind != descent.End && !t.Is("\n", ";", "end", "else", "elseif", "catch", "finally") && n.Kind != ast.Nothing {
		p.Unexpected("the end of the statement")
	}
	return n
}

// statements parses up to a word that ends a block.
func (p *parser) statements() *ast.Node {
	defer p.enter(context{})()
	all := ast.New(ast.Group, p.Peek().Span, "")
	for p.Skip("\n", ";"); !p.Peek().Is("end", "else", "elseif", "catch", "finally"); p.Skip("\n", ";") {
		if p.Peek().Kind == descent.End {
			p.Unexpected(`"end"`)
		}
		all.Kids = append(all.Kids, p.statement())
	}
	return all
}

// ended is statements and their end.
func (p *parser) ended() *ast.Node {
	all := p.statements()
	p.Expect("end")
	return all
}

// construct parses what starts with a keyword.
func (p *parser) construct() *ast.Node {
	defer p.Deeper()()
	t := p.Peek()
	switch {
	case p.Accept("function"):
		return p.function()
	case p.Accept("if"):
		return p.choice(t.Span)
	case p.Accept("begin"):
		return p.ended()
	case p.Accept("let"):
		block := ast.New(ast.Block, t.Span, "")
		for more := !p.Peek().Is("\n", ";"); more; more = p.Accept(",") {
			block.Kids = append(block.Kids, declaration(p.assignment(false), ast.Automatic))
		}
		block.Kids = append(block.Kids, p.ended())
		return block
	case p.Accept("for"):
		variable := p.binary(slices.IndexFunc(levels, func(signs []string) bool { return signs == nil }) + 1)
		p.Next()
		round := ast.LoopVariable(variable, p.assignment(true).Text == ":")
		return ast.New(ast.Unsupported, t.Span, ast.Loop, ast.New(ast.Block, t.Span, "", round, p.ended()))
	case p.Accept("while"):
		return ast.New(ast.Unsupported, t.Span, ast.Loop, p.ended())
	case p.Accept("try", "quote", "macro"):
		n := ast.New(ast.Unsupported, t.Span, diag.Quote(t.Text), p.statements())
		for p.Accept("catch", "else", "finally") {
			n.Kids = append(n.Kids, p.statements())
		}
		p.Expect("end")
		return n
	case p.Accept("struct"):
		p.skipLine()
		return fields(p.ended())
	case p.Accept("return"):
		if p.Peek().Is("\n", ";", "end", ")") {
			return ast.New(ast.Return, t.Span, "")
		}
		value := p.assignment(!p.context.bracketed)
		return ast.New(ast.Return, p.Since(t.Span), "", value)
	case p.Accept("break", "continue"):
		return ast.New(ast.Jump, t.Span, t.Text)
	case p.Accept("const", "local"):
		return declaration(p.assignment(true), map[string]ast.Storage{"const": ast.Constant, "local": ast.Automatic}[t.Text])
	case p.Accept("global"):
		return ast.New(ast.Unsupported, t.Span, ast.Global, p.assignment(true))
	case p.Accept("using", "import", "export"):
		p.skipLine()
		return ast.New(ast.Group, t.Span, "")
	}
	p.Unexpected("a number, a name or a bracket")
	return nil
}

func (p *parser) choice(at diag.Span) *ast.Node {
	leave := p.enter(context{})
	defer leave()
	test, yes := p.assignment(false), p.statements()
	switch t := p.Peek(); {
	case p.Accept("elseif"):
		return ast.Choice(at, test, yes, p.choice(t.Span))
	case p.Accept("else"):
		return ast.Choice(at, test, yes, p.ended())
	}
	p.Expect("end")
	return ast.Choice(at, test, yes, nil)
}

func declaration(n *ast.Node, storage ast.Storage) *ast.Node {
	switch n.Kind {
	case ast.Assign:
		n.Kind = ast.Declare
	case ast.Name, ast.Tuple:
		n = ast.New(ast.Declare, n.Span, "", n)
	case ast.Convert:
		n.Kind = ast.Declare
	}
	n.Storage = storage
	return n
}

func fields(record *ast.Node) *ast.Node {
	all := ast.New(ast.Group, record.Span, "")
	for _, n := range record.Kids {
		if n.Kind == ast.Convert {
			all.Kids = append(all.Kids, ast.New(ast.Field, n.Span, n.Kids[0].Text).Typed(n.Type))
		}
	}
	return all
}

// These macros change how code is compiled, but not what it means.
var transparent = names.Table(map[string]bool{
	"@inline @noinline @fastmath @inbounds @propagate_inbounds @. @pure @muladd @views @simd @kwdef @assume_effects @constprop": true,
})

func (p *parser) macro() *ast.Node {
	defer p.Deeper()()
	t := p.Next()
	var operands []*ast.Node
	if !p.Peek().Spaced && p.Accept("(") {
		operands = p.list(")")
	} else {
		outer := p.context
		p.context.spaced = !transparent[t.Text] && t.Text != "@assert"
		for p.Peek().Kind != descent.End && !p.Peek().Is("\n", ";", ")", "]", ",", "end") {
			operands = append(operands, p.assignment(!p.context.bracketed))
		}
		p.context = outer
	}
	switch at := p.Since(t.Span); {
	case len(operands) == 0:
	case transparent[t.Text]:
		return operands[len(operands)-1]
	case t.Text == "@assert":
		return ast.Assertion(at, operands[0])
	case t.Text == "@evalpoly" || t.Text == "@horner":
		return ast.Apply(at, "evalpoly", operands[0], ast.New(ast.Tuple, at, "", operands[1:]...))
	}
	return ast.New(ast.Unsupported, t.Span, "the macro "+diag.Quote(t.Text), operands...)
}

func (p *parser) skipLine() {
	for p.Peek().Kind != descent.End && (!p.Peek().Is("\n", ";") || p.Ahead(-1).Is(",", ":")) {
		p.Next()
	}
}

// skipBrackets passes over braces and what they hold.
func (p *parser) skipBrackets() {
	for depth := 0; p.Peek().Kind != descent.End; {
		if t := p.Next(); t.Is("{") {
			depth++
		} else if t.Is("}") {
			depth--
		}
		if depth == 0 {
			return
		}
	}
}

// typeName parses a type such as NTuple{3, Float64}.
func (p *parser) typeName() *ast.Type {
	start := p.At
	if p.Peek().Is("(") {
		p.primary()
	} else {
		for p.Word(); p.Accept("."); {
			p.Word()
		}
	}
	if p.Peek().Is("{") {
		p.skipBrackets()
	} else if !p.Peek().Spaced && p.Accept("(") {
		p.list(")")
	}
	t := &ast.Type{}
	for _, word := range p.Tokens[start:p.At] {
		if word.Kind == descent.Name {
			t.Names = append(t.Names, word.Text)
		} else if word.Kind == descent.Number && slices.ContainsFunc(t.Names, func(s string) bool { return s == "NTuple" || s == "SVector" }) {
			t.Length, _ = strconv.Atoi(word.Text)
		}
	}
	return t
}
