package lang

import (
	"errors"
	goast "go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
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
	if broken := l.pastLimits(tree); broken != nil {
		return broken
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
	shift    int    // From an offset in the file to a position.
	iota     string // Within a declaration of constants.
	fallible bool   // The function's last result is an error.
}

func (l goLowering) between(start, end token.Pos) diag.Span {
	clip := func(p token.Pos) int { return min(max(int(p)-l.shift, 0), len(l.file.Text)) }
	return diag.Span{File: l.file, Start: clip(start), End: max(clip(start), clip(end))}
}

func (l goLowering) span(n goast.Node) diag.Span { return l.between(n.Pos(), n.End()) }

// pastLimits gives an error for a tree that is too large or too deep, or nil.
func (l goLowering) pastLimits(tree *goast.File) (broken *ast.Node) {
	nodes, depth := 0, 0
	goast.Inspect(tree, func(n goast.Node) bool {
		switch {
		case n == nil:
			depth--
		case broken != nil:
		case depth == source.MaxDepth:
			broken = ast.PastLimit(l.span(n), "levels of nesting", source.MaxDepth)
		case nodes == source.MaxFileTokens:
			broken = ast.PastLimit(l.span(n), "tokens in one file", source.MaxFileTokens)
		default:
			nodes, depth = nodes+1, depth+1
		}
		return broken == nil
	})
	return broken
}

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
		var last *goast.ValueSpec
		for i, spec := range d.Specs {
			if constant, ok := spec.(*goast.ValueSpec); ok && d.Tok == token.CONST {
				if len(constant.Values) == 0 && last != nil { // It repeats the one before.
					constant.Type, constant.Values = last.Type, last.Values
				}
				last, l.iota = constant, strconv.Itoa(i)
			}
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
