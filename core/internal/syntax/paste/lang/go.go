package lang

import (
	"errors"
	goast "go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/internal/diag"
)

// parseGo supplies what a pasted piece lacks: its package, or a function around its statements.
func parseGo(file *diag.File) *ast.Node {
	before, after := "", ""
	if !goPackage.MatchString(file.Text) {
		if before = "package p;"; !goDeclaration.MatchString(file.Text) {
			before, after = "package p;func _(){", "\n}"
		}
	}
	files := token.NewFileSet()
	tree, err := parser.ParseFile(files, "", before+file.Text+after, parser.SkipObjectResolution)
	l := goLowering{file: file, shift: 1 + len(before)}
	if list := (scanner.ErrorList{}); errors.As(err, &list) && len(list) > 0 {
		at := token.Pos(list[0].Pos.Offset + 1)
		return ast.New(ast.Broken, l.between(at, at+1), "syntax error: "+list[0].Msg)
	}
	all := ast.New(ast.Group, diag.Span{File: file}, "")
	for _, d := range tree.Decls {
		all.Kids = append(all.Kids, l.declaration(d))
	}
	if after != "" && all.Kids[0].Function != nil {
		return ast.New(ast.Group, all.Span, "", all.Kids[0].Function.Body.Kids[0].Kids...)
	}
	return all
}

var (
	goPackage     = regexp.MustCompile(`(?m)^\s*package \w`)
	goDeclaration = regexp.MustCompile(`(?m)^\s*func\b`)
	goLiterals    = ast.Literals{Octal: true, Suffixes: map[string]string{"i": ast.Imaginary}}
)

type goLowering struct {
	file     *diag.File
	shift    int  // From an offset in the file to a position.
	fallible bool // The function's last result is an error.
}

func (l goLowering) between(start, end token.Pos) diag.Span {
	clip := func(p token.Pos) int { return min(max(int(p)-l.shift, 0), len(l.file.Text)) }
	return diag.Span{File: l.file, Start: clip(start), End: max(clip(start), clip(end))}
}

func (l goLowering) span(n goast.Node) diag.Span { return l.between(n.Pos(), n.End()) }

func (l goLowering) typeOf(e goast.Expr) *ast.Type {
	if e == nil {
		return nil
	}
	text := l.span(e).Text()
	t := typeOf(text)
	if t != nil {
		t.Reference = strings.HasPrefix(text, "*") || strings.HasPrefix(text, "[]")
	}
	return t
}

func (l goLowering) declaration(d goast.Decl) *ast.Node {
	all := ast.New(ast.Group, l.span(d), "")
	switch d := d.(type) {
	case *goast.FuncDecl:
		if d.Body == nil {
			return all
		}
		f := l.function(d.Type, d.Body)
		f.Name, f.Span = d.Name.Name, l.span(d.Name)
		for _, receiver := range fieldsOf(d.Recv) {
			if t := l.typeOf(receiver.Type); t != nil && len(t.Names) > 0 {
				f.Owner = t.Names[0]
			}
			for _, name := range receiver.Names {
				f.Receiver = name.Name
			}
		}
		return ast.Definition(f)
	case *goast.GenDecl:
		for _, spec := range d.Specs {
			all.Kids = append(all.Kids, l.specification(spec)...)
		}
	}
	return all
}

func (l goLowering) specification(spec goast.Spec) (all []*ast.Node) {
	at := l.span(spec)
	switch spec := spec.(type) {
	case *goast.ImportSpec:
		path := strings.ReplaceAll(strings.Trim(spec.Path.Value, "\"`"), "/", ".")
		name := lastName(path)
		if spec.Name != nil {
			name = strings.ReplaceAll(spec.Name.Name, ".", "*")
		}
		return []*ast.Node{importing(at, name, path)}
	case *goast.TypeSpec:
		record, isRecord := spec.Type.(*goast.StructType)
		if !isRecord {
			return []*ast.Node{ast.New(ast.Alias, at, spec.Name.Name).Typed(l.typeOf(spec.Type))}
		}
		for _, field := range fieldsOf(record.Fields) {
			for _, name := range field.Names {
				all = append(all, ast.New(ast.Field, l.span(name), name.Name).Typed(l.typeOf(field.Type)))
			}
		}
	case *goast.ValueSpec:
		for i, name := range spec.Names {
			value := l.zero(at, spec.Type)
			if len(spec.Values) == len(spec.Names) {
				value = l.expression(spec.Values[i])
			} else if spec.Type == nil || len(spec.Values) > 0 {
				value = ast.New(ast.Unsupported, at, "a variable without a value of its own")
			}
			all = append(all, ast.New(ast.Declare, at, "", l.expression(name), value).Typed(l.typeOf(spec.Type)))
		}
	}
	return all
}

// zero is what a variable starts as.
func (l goLowering) zero(at diag.Span, t goast.Expr) *ast.Node {
	if _, isName := t.(*goast.Ident); isName {
		return ast.Integer(at, "0")
	}
	return ast.New(ast.Tuple, at, "")
}

func fieldsOf(list *goast.FieldList) []*goast.Field {
	if list == nil {
		return nil
	}
	return list.List
}

func (l goLowering) function(head *goast.FuncType, body *goast.BlockStmt) *ast.Function {
	f := &ast.Function{Span: l.span(head), Body: ast.New(ast.Group, l.span(body), "")}
	for _, field := range fieldsOf(head.TypeParams) {
		for _, name := range field.Names {
			bounds := l.span(field.Type).Text()
			if strings.Contains(strings.ToLower(bounds), "float") {
				bounds = ""
			}
			f.Generics = append(f.Generics, generic(l.span(name), name.Name, bounds))
		}
	}
	for _, field := range fieldsOf(head.Params) {
		for _, name := range field.Names {
			f.Params = append(f.Params, ast.Param{Pattern: l.expression(name), Type: l.typeOf(field.Type)})
		}
	}
	results := fieldsOf(head.Results)
	if l.fallible = len(results) > 1 && l.span(results[len(results)-1].Type).Text() == "error"; l.fallible {
		results = results[:len(results)-1]
	}
	if len(results) > 0 {
		f.Result = typeOf(l.span(head.Results).Text())
	}
	for _, field := range results {
		for _, name := range field.Names {
			f.Results = append(f.Results, name.Name)
			f.Body.Kids = append(f.Body.Kids, ast.New(ast.Declare, l.span(name), "", l.expression(name), l.zero(l.span(name), field.Type)).Typed(l.typeOf(field.Type)))
		}
	}
	f.Body.Kids = append(f.Body.Kids, l.statement(body))
	return f
}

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
				round.Kids = append(round.Kids, ast.New(ast.Declare, at, "", l.expression(variable), ast.New(ast.Unsupported, l.span(variable), ast.Loop)))
			}
		}
		if s.Key != nil {
			round.Kids[0].Type = ast.Named("uint")
		}
		round.Kids = append(round.Kids, l.statement(s.Body))
		return ast.New(ast.Unsupported, at, ast.Loop, round)
	}
	return ast.New(ast.Unsupported, at, "this kind of statement")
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
	switch e := e.(type) {
	case *goast.BinaryExpr: // Its own position takes as long to find as its left side is deep.
		left, right := l.expression(e.X), l.expression(e.Y)
		at := l.between(e.OpPos, e.End())
		if at.Start = left.Span.Start; left.Bracketed {
			at.Start = l.span(e.X).Start
		}
		return binary(at, e.Op.String(), left, right)
	case *goast.ParenExpr:
		inner := l.expression(e.X)
		inner.Bracketed = true
		return inner
	}
	at := l.span(e)
	switch e := e.(type) {
	case *goast.Ident:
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
	return ast.New(ast.Unsupported, at, "this kind of expression")
}
