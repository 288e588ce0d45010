package lang

import (
	goast "go/ast"
	"go/token"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/internal/diag"
)

func (l goLowering) block(at diag.Span, statements []goast.Stmt) *ast.Node {
	block := ast.New(ast.Block, at, "")
	for _, s := range statements {
		block.Kids = append(block.Kids, l.statement(s))
	}
	return block
}

// statement gives nil for none.
func (l goLowering) statement(s goast.Stmt) *ast.Node {
	if s == nil {
		return nil
	}
	at := l.span(s)
	switch s := s.(type) {
	case *goast.BlockStmt:
		return l.block(at, s.List)
	case *goast.DeclStmt:
		return l.declaration(s.Decl)
	case *goast.ExprStmt:
		return l.expression(s.X)
	case *goast.EmptyStmt:
		return ast.New(ast.Group, at, "")
	case *goast.LabeledStmt:
		return l.statement(s.Stmt)
	case *goast.IncDecStmt:
		return ast.Update(at, s.Tok.String()[:1], l.expression(s.X), ast.Integer(at, "1"))
	case *goast.AssignStmt:
		if s.Tok == token.DEFINE {
			return ast.New(ast.Declare, at, "", l.list(at, s.Lhs), l.list(at, s.Rhs))
		}
		return ast.Update(at, strings.TrimSuffix(s.Tok.String(), "="), l.list(at, s.Lhs), l.list(at, s.Rhs))
	case *goast.ReturnStmt:
		results := s.Results
		if l.fallible && len(results) > 1 {
			if results = results[:len(results)-1]; l.span(s.Results[len(results)]).Text() != "nil" {
				return ast.New(ast.Raise, at, "")
			}
		}
		return ast.New(ast.Return, at, "", l.list(at, results))
	case *goast.IfStmt:
		return ast.New(ast.Block, at, "", l.statement(s.Init), ast.Choice(at, l.expression(s.Cond), l.statement(s.Body), l.statement(s.Else)))
	case *goast.SwitchStmt:
		return ast.New(ast.Block, at, "", l.statement(s.Init), l.cases(s))
	case *goast.BranchStmt:
		return ast.New(ast.Jump, at, s.Tok.String())
	case *goast.ForStmt:
		return ast.New(ast.Block, at, "", l.statement(s.Init), ast.New(ast.Unsupported, at, ast.Loop, l.statement(s.Body), l.statement(s.Post)))
	case *goast.RangeStmt:
		round := ast.New(ast.Block, at, "")
		for _, variable := range []goast.Expr{s.Key, s.Value} {
			if variable != nil {
				round.Kids = append(round.Kids, ast.LoopVariable(l.expression(variable), variable == s.Key))
			}
		}
		round.Kids = append(round.Kids, l.statement(s.Body))
		return ast.New(ast.Unsupported, at, ast.Loop, round)
	}
	return ast.New(ast.Unsupported, at, "the statement "+diag.Quote(diag.Headline(at.Text())))
}

func (l goLowering) cases(s *goast.SwitchStmt) *ast.Node {
	var cases []ast.Case
	for _, statement := range s.Body.List {
		clause, ok := statement.(*goast.CaseClause)
		if !ok {
			continue
		}
		c := ast.Case{Body: l.block(l.span(clause), clause.Body)}
		leaves(c.Body)
		for _, value := range clause.List {
			test := l.expression(value)
			if s.Tag != nil {
				test = ast.New(ast.Operator, test.Span, "==", l.expression(s.Tag), test)
			}
			c.Test = ast.Either(c.Test, test)
		}
		cases = append(cases, c)
	}
	return ast.Switch(l.span(s), cases)
}

// list is one expression, a Tuple of several, or nil.
func (l goLowering) list(at diag.Span, list []goast.Expr) *ast.Node {
	if len(list) == 0 {
		return nil
	}
	return single(ast.New(ast.Tuple, at, "", l.expressions(list)...))
}

func (l goLowering) expressions(list []goast.Expr) (all []*ast.Node) {
	for _, e := range list {
		all = append(all, l.expression(e))
	}
	return all
}

func (l goLowering) expression(e goast.Expr) *ast.Node {
	at := l.span(e)
	switch e := e.(type) {
	case *goast.BinaryExpr:
		return binary(at, e.Op.String(), l.expression(e.X), l.expression(e.Y))
	case *goast.ParenExpr:
		return l.expression(e.X)
	case *goast.Ident:
		if e.Name == "iota" && l.iota != "" {
			return ast.Integer(at, l.iota)
		}
		return ast.New(ast.Name, at, e.Name)
	case *goast.BasicLit:
		if e.Kind == token.STRING || e.Kind == token.CHAR {
			return ast.New(ast.Nothing, at, "")
		}
		return goLiterals.Read(at)
	case *goast.UnaryExpr:
		if e.Op == token.AND {
			return ast.New(ast.Address, at, ast.Pointer, l.expression(e.X))
		}
		return ast.New(ast.Operator, at, e.Op.String(), l.expression(e.X))
	case *goast.StarExpr:
		return ast.Pointee(at, l.expression(e.X))
	case *goast.SelectorExpr:
		return ast.New(ast.Member, at, e.Sel.Name, l.expression(e.X))
	case *goast.IndexExpr:
		return ast.New(ast.Index, at, "", l.expression(e.X), l.expression(e.Index))
	case *goast.CallExpr:
		if name, ok := e.Fun.(*goast.Ident); ok && name.Name == "panic" {
			return ast.New(ast.Raise, at, "")
		}
		return ast.New(ast.Call, at, "", append([]*ast.Node{l.expression(e.Fun)}, l.expressions(e.Args)...)...)
	case *goast.CompositeLit:
		return ast.New(ast.Convert, at, "", ast.New(ast.Tuple, at, "", l.expressions(e.Elts)...)).Typed(l.typeOf(e.Type))
	case *goast.KeyValueExpr:
		if _, isField := e.Key.(*goast.Ident); isField {
			return l.expression(e.Value)
		}
	case *goast.FuncLit:
		return ast.Definition(l.function(e.Type, e.Body))
	}
	return ast.New(ast.Unsupported, at, "the expression "+diag.Quote(diag.Headline(at.Text())))
}
