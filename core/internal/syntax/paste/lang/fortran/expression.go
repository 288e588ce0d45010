package fortran

import (
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang/descent"
	"github.com/chassis-fp/chassis/internal/diag"
)

// The signs of each level, from the loosest.
var levels = [][]string{
	{".eqv.", ".neqv."}, {".or."}, {".and."},
	{"<", "<=", ">", ">=", "==", "/=", ".lt.", ".le.", ".gt.", ".ge.", ".eq.", ".ne."},
	{"+", "-"}, {"*", "/"},
}

// The levels at which an operand may start with .not., and with a sign.
const negated, signed = 3, 5

func (p *parser) expression() *ast.Node { return p.binary(0) }

func (p *parser) binary(level int) *ast.Node {
	t := p.Peek()
	if level == negated && p.Accept(".not.") || level >= signed && p.Accept("-", "+") {
		defer p.Deeper()()
		operand := p.binary(level)
		return ast.New(ast.Operator, p.Since(t.Span), t.Text, operand)
	}
	if level < len(levels) {
		return p.Chain(func() *ast.Node { return p.binary(level + 1) }, func() bool { return p.Peek().Is(levels[level]...) }, join)
	}
	defer p.Deeper()()
	base := p.primary()
	if !p.Accept("**") {
		return base
	}
	exponent := p.binary(level)
	return ast.New(ast.Operator, p.Since(t.Span), "**", base, exponent)
}

func join(at diag.Span, sign string, a, b *ast.Node) *ast.Node {
	if kind, logical := map[string]ast.Kind{".and.": ast.And, ".or.": ast.Or}[sign]; logical {
		return ast.New(kind, at, "", a, b)
	}
	return ast.New(ast.Operator, at, sign, a, b)
}

func (p *parser) primary() *ast.Node {
	t := p.Peek()
	switch {
	case t.Kind == descent.Number:
		return literal(p.Next())
	case t.Kind == descent.String:
		return ast.New(ast.Nothing, p.Next().Span, "")
	case p.Accept(".true.", ".false."):
		return ast.New(ast.Name, t.Span, strings.Trim(t.Text, "."))
	case p.Accept("(/", "["):
		elements := p.list(map[string]string{"(/": "/)", "[": "]"}[t.Text])
		return ast.New(ast.Tuple, p.Since(t.Span), "", elements...)
	case p.Accept("("):
		inner := p.list(")")
		if len(inner) != 1 {
			return ast.New(ast.Complex, p.Since(t.Span), "")
		}
		inner[0].Bracketed = true
		return inner[0]
	case t.Kind != descent.Name:
		p.Unexpected("a number, a name or a bracket")
	}
	return p.designator()
}

// designator parses a variable, an element, a component or a call.
func (p *parser) designator() *ast.Node {
	defer p.Deeper()()
	t := p.Word()
	for n := ast.New(ast.Name, t.Span, t.Text); ; p.Deeper() {
		switch {
		case p.Accept("%"):
			member := p.Word().Text
			n = ast.New(ast.Member, p.Since(t.Span), member, n)
		case p.Accept("("):
			operands := p.list(")")
			n = p.applied(p.Since(t.Span), n, operands)
		default:
			return n
		}
	}
}

// applied tells an element of an array from a conversion and a call.
func (p *parser) applied(at diag.Span, n *ast.Node, operands []*ast.Node) *ast.Node {
	kind := ast.Call
	switch {
	case n.Kind != ast.Name || p.arrays[n.Text]:
		kind = ast.Index
	case n.Text == "real" && len(operands) == 2:
		return ast.New(ast.Convert, at, "", operands[0]).Typed(ast.Named(kindOf(operands[1])))
	}
	return ast.New(kind, at, "", append([]*ast.Node{n}, operands...)...)
}

// list parses operands or elements, up to their closing bracket.
func (p *parser) list(closer string) (all []*ast.Node) {
	for more := !p.Peek().Is(closer); more; more = p.Accept(",") {
		t := p.Peek()
		if t.Kind == descent.Name && p.Ahead(1).Is("=") {
			p.At += 2
			all = append(all, ast.New(ast.Keyword, t.Span, t.Text, p.section()))
		} else {
			all = append(all, p.section())
		}
	}
	p.Expect(closer)
	return all
}

// section parses an expression, or a range such as 1:n. The ends of a range are its Kids, with Nothing for one that is left out.
func (p *parser) section() *ast.Node {
	start := p.Peek().Span
	end := func() *ast.Node {
		if p.Accept("*") || p.Peek().Is(":", ",", ")") {
			return ast.New(ast.Nothing, start, "")
		}
		return p.expression()
	}
	ends := []*ast.Node{end()}
	for p.Accept(":") {
		ends = append(ends, end())
	}
	if len(ends) == 1 {
		return ends[0]
	}
	return ast.New(ast.Unsupported, p.Since(start), "a section of an array", ends...)
}

var exponents = strings.NewReplacer("d", "e", "q", "e")

// literal gives a number with a point single precision, unless its exponent or its kind says more.
func literal(t descent.Token) *ast.Node {
	digits, kind, _ := strings.Cut(t.Text, "_")
	n := ast.Literals{Real: "binary32"}.ReadText(t.Span, exponents.Replace(digits))
	switch {
	case n.Kind != ast.Number || n.Type.Names[0] == ast.Whole:
	case kind != "":
		n.Type = ast.Named(kind)
	case strings.Contains(digits, "d"):
		n.Type = ast.Named("binary64")
	case strings.Contains(digits, "q"):
		n.Type = ast.Named("binary80")
	}
	return n
}

// The decimal digits and the powers of ten that binary32 and binary64 hold.
var singleHolds, doubleHolds = [2]int{6, 37}, [2]int{15, 307}

// kindOf names the type that a kind such as 8, dp or kind(1d0) stands for.
func kindOf(n *ast.Node) string {
	if n.Kind == ast.Keyword {
		n = n.Kids[0]
	}
	switch {
	case n.Kind != ast.Call || len(n.Kids) < 2:
		return n.Text
	case n.Kids[0].Text == "kind" && n.Kids[1].Kind == ast.Number:
		return n.Kids[1].Type.Names[0]
	case n.Kids[0].Text != "selected_real_kind":
		return n.Span.Text()
	}
	var wanted [2]int
	for i, operand := range n.Kids[1:min(len(n.Kids), 3)] {
		if operand.Kind == ast.Keyword {
			i, operand = map[string]int{"r": 1}[operand.Text], operand.Kids[0]
		}
		if wanted[i] = integer(operand); wanted[i] == 0 {
			return n.Span.Text()
		}
	}
	switch {
	case wanted[0] <= singleHolds[0] && wanted[1] <= singleHolds[1]:
		return "binary32"
	case wanted[0] <= doubleHolds[0] && wanted[1] <= doubleHolds[1]:
		return "binary64"
	}
	return "binary80"
}
