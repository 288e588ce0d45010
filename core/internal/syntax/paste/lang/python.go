package lang

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang/grammar"
	"github.com/chassis-fp/chassis/internal/diag"
)

func parsePython(file *diag.File) *ast.Node {
	l := lowering{own: lowerPython, literals: ast.Literals{Suffixes: map[string]string{"j": ast.Imaginary}}}
	return l.lower(parse(grammar.Python, file, file.Text, 0))
}

func lowerPython(l *lowering, n *node) *ast.Node {
	switch n.kind {
	case "function_definition", "lambda":
		return ast.Definition(pythonFunction(l, n))
	case "decorated_definition":
		return pythonDecorated(l, n)
	case "class_definition":
		return l.over(ast.Class, cmp.Or(n.field("body"), n), n.field("name").text())
	case "block":
		return l.over(ast.Group, n, "")
	case "if_statement":
		cases := []ast.Case{{Test: l.lower(n.field("condition")), Body: l.lower(n.field("consequence"))}}
		for _, clause := range n.fields("alternative") {
			cases = append(cases, ast.Case{Test: l.optional(clause.field("condition")), Body: l.lower(clause.field("consequence", "body"))})
		}
		return ast.Switch(n.span, cases)
	case "conditional_expression":
		return ast.Choice(n.span, l.lower(n.part(1)), l.lower(n.part(0)), l.lower(n.part(2)))
	case "comparison_operator":
		var signs []string
		for _, sign := range n.fields("operators") {
			signs = append(signs, strings.Join(strings.Fields(sign.text()), "-"))
		}
		if operands := l.all(n.parts()); len(operands) == len(signs)+1 && len(signs) > 0 {
			return ast.Chain(operands, signs)
		}
	case "assignment":
		if n.field("right") == nil {
			return ast.New(ast.Field, n.span, n.field("left").text()).Typed(typeOf(n.field("type").text()))
		}
		return ast.Update(n.span, "", l.lower(n.field("left")), l.lower(n.field("right")))
	case "named_expression":
		return ast.Update(n.span, "", l.lower(n.field("name")), l.lower(n.field("value")))
	case "keyword_argument":
		return ast.New(ast.Keyword, n.span, n.field("name").text(), l.lower(n.field("value")))
	case "call":
		if operands := n.field("arguments"); operands.is("generator_expression") {
			return l.lower(operands)
		}
	case "subscript": // A column, as in x[..., 0] and x[:, 0].
		if indices := n.fields("subscript"); len(indices) == 2 && (indices[0].is("ellipsis") || indices[0].text() == ":") {
			return ast.New(ast.Index, n.span, "", l.lower(n.field("value")), l.lower(indices[1]))
		}
	case "attribute":
		return pythonLimit(l, n)
	case "with_statement":
		if harmlessContext.MatchString(n.kid("with_clause").text()) {
			return l.lower(n.field("body"))
		}
	case "import_statement", "import_from_statement", "future_import_statement":
		return pythonImports(n)
	case "global_statement", "nonlocal_statement":
		return l.over(ast.Unsupported, n, ast.Global)
	case "ellipsis":
		return ast.New(ast.Nothing, n.span, "")
	}
	return nil
}

var (
	// These change no value: they silence warnings, or leave out gradients.
	harmlessContext = regexp.MustCompile(`^[\w.]*(?:errstate|no_grad|catch_warnings|suppress_warnings)\([^()]*\)$`)
	// These make a function faster or say where it belongs. Any other might change its result.
	harmlessDecorator = regexp.MustCompile(`(?i)jit|script|compile|vectorize|cache|method|property|overload|override|wraps|` +
		`custom_[jv][jv]p|no_grad|errstate|inline|cfunc|doc|export|deprecat|final|typecheck|\.function`)
)

func pythonDecorated(l *lowering, n *node) *ast.Node {
	definition := l.lower(n.field("definition"))
	for _, decorator := range n.where(func(kid *node) bool { return kid.is("decorator") }) {
		if f := definition.Function; f != nil && !harmlessDecorator.MatchString(decorator.text()) {
			name := diag.Quote(diag.Headline(decorator.text()))
			f.Body = ast.New(ast.Group, f.Span, "", ast.New(ast.Unsupported, decorator.span, "the decorator "+name), f.Body)
		}
	}
	return definition
}

func pythonFunction(l *lowering, n *node) *ast.Function {
	f := &ast.Function{Name: n.field("name").text(), Span: cmp.Or(n.field("name"), n).span, Body: l.lower(n.field("body"))}
	if n.is("lambda") {
		f.Body = ast.Yielding(f.Body)
	}
	// Python converts nothing to the type of the result, but that tells the precision.
	if result := typeOf(n.field("return_type").text()); result != nil && slices.Contains(result.Names, "float32") {
		f.Result = result
	}
	for _, p := range n.field("parameters").parts() {
		name := p.field("name")
		switch {
		case p.is("identifier"):
			name = p
		case p.is("typed_parameter"):
			name = p.part(0)
		}
		if !name.is("identifier") { // A separator, *args or **kwargs.
			continue
		}
		if text := name.text(); len(f.Params) == 0 && (text == "self" || text == "cls" || text == "ctx") {
			f.Receiver = text
			continue
		}
		f.Params = append(f.Params, ast.Param{Pattern: l.lower(name), Type: typeOf(p.field("type").text()), Default: l.optional(p.field("value"))})
	}
	return f
}

// pythonLimit lowers np.finfo(T).eps and its kin, or gives nil.
func pythonLimit(l *lowering, n *node) *ast.Node {
	inquiry := map[string]string{"eps": "epsilon", "max": "huge", "tiny": "tiny", "smallest_normal": "tiny"}[n.field("attribute").text()]
	object := n.field("object")
	if inquiry == "" || !object.is("call") || lastName(object.field("function").text()) != "finfo" {
		return nil
	}
	of := object.field("arguments").part(0)
	if of.is("attribute") && of.field("attribute").text() == "dtype" {
		of = of.field("object")
	}
	return ast.Apply(n.span, inquiryPrefix+inquiry, l.lower(of))
}

func pythonImports(n *node) *ast.Node {
	imports, module := skip(n), n.field("module_name").text()
	if n.kid("wildcard_import") != nil {
		return importing(n.span, "*", module)
	}
	for _, item := range n.fields("name") {
		path, name := cmp.Or(item.field("name"), item).text(), item.field("alias").text()
		switch {
		case name == "" && module == "": // import a.b binds a.
			path, _, _ = strings.Cut(path, ".")
			name = path
		case name == "":
			name = path
		}
		imports.Kids = append(imports.Kids, importing(item.span, name, strings.TrimLeft(module+"."+path, ".")))
	}
	return imports
}
