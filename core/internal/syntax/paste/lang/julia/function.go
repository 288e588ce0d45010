package julia

import "github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"

func (p *parser) function() *ast.Node {
	defer p.enter(context{})()
	signature := p.postfix()
	f := p.head(signature, p.where())
	body := p.ended()
	if f == nil { // As in: function f end
		return ast.New(ast.Group, signature.Span, "")
	}
	f.Body = ast.Yielding(body)
	return ast.Definition(f)
}

// where parses the type parameters of a method. Each stands for its bound, or else for any real number.
func (p *parser) where() (generics []*ast.Node) {
	for p.Accept("where") {
		braces := p.Accept("{")
		for more := true; more; more = braces && p.Accept(",") && !p.Peek().Is("}") {
			name, bound := p.Word(), ast.Named(ast.AnyReal)
			if p.Accept("<:", ">:") {
				bound = p.typeName()
			}
			generics = append(generics, ast.New(ast.Alias, name.Span, name.Text).Typed(bound))
		}
		if braces {
			p.Expect("}")
		}
	}
	return generics
}

// head reads an expression as the signature of a function, if it has that shape.
func (p *parser) head(signature *ast.Node, generics []*ast.Node) *ast.Function {
	f := &ast.Function{Generics: generics, Span: signature.Span}
	if signature.Kind == ast.Convert {
		f.Result, signature = signature.Type, signature.Kids[0]
	}
	switch {
	case signature.Kind == ast.Call:
		name := signature.Kids[0]
		if f.Name, f.Span, f.Params = name.Text, name.Span, params(signature.Kids[1:]); name.Kind == ast.Member {
			f.Owner = name.Kids[0].Text
		}
	case signature.Kind == ast.Tuple || signature.Bracketed:
		f.Params = params(operandsOf(signature))
	default:
		return nil
	}
	return f
}

func operandsOf(n *ast.Node) []*ast.Node {
	if n.Kind == ast.Tuple || n.Kind == ast.Group {
		return n.Kids
	}
	return []*ast.Node{n}
}

// params reads operands, each with or without a type and a default, as parameters.
func params(operands []*ast.Node) (all []ast.Param) {
	for _, n := range operands {
		param := ast.Param{Pattern: n}
		switch n.Kind {
		case ast.Keyword:
			param = ast.Param{Pattern: ast.New(ast.Name, n.Span, n.Text), Default: n.Kids[0]}
		case ast.Convert:
			param = ast.Param{Pattern: n.Kids[0], Type: n.Type}
		case ast.Declare, ast.Assign:
			param = ast.Param{Pattern: n.Kids[0], Type: n.Type, Default: n.Kids[len(n.Kids)-1]}
		}
		all = append(all, param)
	}
	return all
}
