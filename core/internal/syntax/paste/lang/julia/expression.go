package julia

import (
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang/descent"
	"github.com/chassis-fp/chassis/internal/diag"
)

// The signs of each level, from the loosest. That of comparisons is nil.
var (
	levels      = [][]string{{"||"}, {"&&"}, nil, {"|>"}, {":"}, {"+", "-", "|", "⊻"}, {"*", "/", "%", "&", "\\", "÷", "×", "⋅"}, {"//"}, {"<<", ">>", ">>>"}}
	comparisons = []string{"<", "<=", ">", ">=", "==", "!=", "===", "!==", "≤", "≥", "≠", "≈", "∈", "in", "isa", "<:", ">:", "=>"}
	assignments = []string{"=", "+=", "-=", "*=", "/=", "^=", "%=", "÷=", "\\=", "&=", "|="}
)

// assignment parses the loosest kind of expression. With lists set, commas make a tuple.
func (p *parser) assignment(lists bool) *ast.Node {
	defer p.Deeper()()
	start := p.Peek().Span
	left := p.conditional()
	if lists && p.Peek().Is(",") {
		left = ast.New(ast.Tuple, start, "", left)
		for p.Accept(",") && !p.Peek().Is("=") {
			p.Skip("\n")
			left.Kids = append(left.Kids, p.conditional())
		}
		left.Span = p.Since(start)
	}
	generics := p.where()
	if !p.Peek().Is(assignments...) {
		return left
	}
	sign := strings.TrimSuffix(p.Next().Text, "=")
	p.Skip("\n")
	value := p.assignment(lists)
	switch f := p.head(left, generics); {
	case f != nil && f.Name != "" && sign == "":
		f.Body = ast.Yielding(value)
		return ast.Definition(f)
	case left.Kind == ast.Convert: // As in y::Float32 = x.
		declared := ast.New(ast.Declare, p.Since(start), "", left.Kids[0], value).Typed(left.Type)
		declared.Storage = ast.Hoisted
		return declared
	}
	return ast.Update(p.Since(start), sign, left, value)
}

func (p *parser) conditional() *ast.Node {
	start := p.Peek().Span
	test := p.binary(0)
	switch {
	case p.Accept("->"):
		p.Skip("\n")
		return ast.Definition(&ast.Function{Params: params(operandsOf(test)), Body: ast.Yielding(p.assignment(false)), Span: test.Span})
	case p.Accept("?"):
		p.Skip("\n")
		within := p.context
		p.context.choosing = true
		yes := p.assignment(false)
		p.context = within
		p.Skip("\n")
		p.Expect(":")
		p.Skip("\n")
		no := p.assignment(false)
		return ast.Choice(p.Since(start), test, yes, no)
	}
	return test
}

func (p *parser) binary(level int) *ast.Node {
	if level == len(levels) {
		return p.juxtaposed()
	}
	operand := func() *ast.Node {
		p.Skip("\n")
		return p.binary(level + 1)
	}
	if levels[level] != nil {
		return p.Chain(operand, func() bool { return p.continues(levels[level]) }, join)
	}
	defer p.Deeper()()
	operands, signs := []*ast.Node{operand()}, []string(nil)
	for p.continues(comparisons) {
		p.Deeper()
		signs, operands = append(signs, p.Next().Text), append(operands, operand())
	}
	if len(signs) == 0 {
		return operands[0]
	}
	return ast.Chain(operands, signs)
}

// continues reports whether one of these signs comes next, and joins what is before it to what follows.
func (p *parser) continues(signs []string) bool {
	if p.context.bracketed {
		p.Skip("\n")
	}
	t := p.Peek()
	startsElement := p.context.spaced && t.Is("+", "-") && t.Spaced && !p.Ahead(1).Spaced // As in [a -b].
	return t.Is(signs...) && !startsElement && (!t.Is(":") || !p.context.choosing)
}

func join(at diag.Span, sign string, a, b *ast.Node) *ast.Node {
	switch sign {
	case "&&":
		return ast.New(ast.And, at, "", a, b)
	case "||":
		return ast.New(ast.Or, at, "", a, b)
	case "|>":
		return ast.New(ast.Call, at, "", b, a)
	}
	return ast.New(ast.Operator, at, sign, a, b)
}

// juxtaposed reads 2x, 2(x + 1) and (x + 1)y as products.
func (p *parser) juxtaposed() *ast.Node {
	start := p.Peek().Span
	left := p.unary()
	before, t := p.Ahead(-1), p.Peek()
	factor := t.Kind == descent.Name && !keywords[t.Text] || t.Is("√", "∛") || t.Is("(") && before.Kind == descent.Number
	if t.Spaced || !factor || before.Kind != descent.Number && !before.Is(")") {
		return left
	}
	defer p.Deeper()()
	right := p.juxtaposed()
	return ast.New(ast.Operator, p.Since(start), "*", left, right)
}

func (p *parser) unary() *ast.Node {
	start := p.Peek()
	if p.Accept("-", "+", "!", "√", "∛", "~") {
		defer p.Deeper()()
		operand := p.unary()
		return ast.New(ast.Operator, p.Since(start.Span), start.Text, operand)
	}
	base := p.postfix()
	if !p.continues([]string{"^"}) {
		return base
	}
	defer p.Deeper()()
	p.Next()
	p.Skip("\n")
	exponent := p.juxtaposed()
	return ast.New(ast.Operator, p.Since(start.Span), "^", base, exponent)
}

func (p *parser) postfix() *ast.Node {
	start := p.Peek().Span
	n := p.primary()
	defer p.Deeper()()
	for {
		switch t := p.Peek(); {
		case p.Accept("::"):
			n = ast.New(ast.Convert, n.Span, "", n).Typed(p.typeName())
		case p.Accept("do"):
			p.skipLine()
			n = ast.New(ast.Unsupported, t.Span, "a do block", n, p.ended())
		case t.Spaced || p.Ahead(-1).Kind == descent.Number:
			return n
		case t.Is(".") && p.Ahead(1).Is("("): // A call of each element.
			p.Next()
		case t.Is(".") && strings.HasPrefix(p.Ahead(1).Text, "@"):
			p.Next()
			n = p.primary()
		case p.Accept("."):
			p.Accept(":")
			member := p.Next().Text
			n = ast.New(ast.Member, p.Since(start), member, n)
		case p.Accept("("):
			operands := p.list(")")
			if n.Kind == ast.Name && (n.Text == "throw" || n.Text == "error") {
				return ast.New(ast.Raise, p.Since(start), "")
			}
			n = ast.New(ast.Call, p.Since(start), "", append([]*ast.Node{n}, operands...)...)
		case p.Accept("["):
			indices := p.list("]")
			n = ast.New(ast.Index, p.Since(start), "", append([]*ast.Node{n}, indices...)...)
		case t.Is("{"):
			p.skipBrackets()
		case p.Accept("'", "..."), t.Kind == descent.String && p.Next().Kind == descent.String:
			n = ast.New(ast.Unsupported, p.Since(start), diag.Quote(p.Since(start).Text()), n)
		default:
			return n
		}
		p.Deeper()
	}
}

var literals = ast.Literals{Real: "binary64", Suffixes: map[string]string{"f": "binary32"}}

func (p *parser) primary() *ast.Node {
	t := p.Peek()
	switch {
	case t.Kind == descent.Number:
		if p.Next(); strings.Contains(t.Text, "f") && !strings.HasPrefix(t.Text, "0x") {
			return literals.ReadText(t.Span, strings.Replace(t.Text, "f", "e", 1)+"f")
		}
		return literals.Read(t.Span)
	case t.Kind == descent.String, t.Is("nothing"):
		return ast.New(ast.Nothing, p.Next().Span, "")
	case t.Is(":", "$"): // A symbol, quoted code, or all of an index.
		if p.Next(); !p.Peek().Is(",", "]") {
			defer p.Deeper()()
			p.primary()
		}
		return ast.New(ast.Nothing, p.Since(t.Span), "")
	case t.Is("::"): // A parameter without a name.
		return ast.New(ast.Name, t.Span, "_")
	case p.Accept("("):
		return p.bracketed(t.Span)
	case p.Accept("["):
		elements := p.list("]")
		return ast.New(ast.Tuple, p.Since(t.Span), "", elements...)
	case t.Kind == descent.Name && strings.HasPrefix(t.Text, "@"):
		return p.macro()
	case t.Kind == descent.Name && (!keywords[t.Text] || t.Is("end", "begin") && p.context.spaced):
		return ast.New(ast.Name, p.Next().Span, t.Text)
	}
	return p.construct()
}

// bracketed parses what follows an opening bracket: one expression, a tuple, or statements.
func (p *parser) bracketed(start diag.Span) *ast.Node {
	defer p.enter(context{bracketed: true})()
	all := ast.New(ast.Group, start, "")
	for p.Skip("\n"); !p.Accept(")"); p.Skip("\n") {
		if p.Accept(";") {
			continue
		}
		all.Kids = append(all.Kids, p.element())
		if p.Skip("\n"); p.Accept(",") {
			all.Kind = ast.Tuple
		} else if !p.Peek().Is(";", ")") {
			p.Unexpected(`")"`)
		}
	}
	if all.Span = p.Since(start); all.Kind == ast.Group && len(all.Kids) == 1 {
		all.Kids[0].Bracketed = true
		return all.Kids[0]
	}
	return all
}

// element parses one of a list, which may be a generator.
func (p *parser) element() *ast.Node {
	e := p.assignment(false)
	for t := p.Peek(); p.Accept("for", "if"); t = p.Peek() {
		p.Deeper()
		p.assignment(true)
		e = ast.New(ast.Unsupported, t.Span, ast.Loop, e)
	}
	return e
}

// list parses operands or elements, up to their closing bracket.
func (p *parser) list(closer string) (all []*ast.Node) {
	defer p.enter(context{bracketed: true, spaced: closer == "]"})()
	for p.Skip("\n", ";"); !p.Accept(closer); p.Skip("\n") {
		e := p.element()
		if e.Kind == ast.Assign && e.Kids[0].Kind == ast.Name {
			e = ast.New(ast.Keyword, e.Span, e.Kids[0].Text, e.Kids[1])
		}
		if p.Skip("\n"); !p.Accept(",", ";") && !p.Peek().Is(closer) {
			if closer != "]" {
				p.Unexpected(diag.Quote(closer))
			}
			e = ast.New(ast.Unsupported, e.Span, "a matrix", e)
		}
		all = append(all, e)
	}
	return all
}
