package lang

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unsafe"

	cGrammar "github.com/tree-sitter/tree-sitter-c/bindings/go"
	cppGrammar "github.com/tree-sitter/tree-sitter-cpp/bindings/go"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/internal/diag"
)

var (
	// Macros that stand for a keyword or for nothing, and CUDA's qualifiers. No grammar can know them.
	decoration = regexp.MustCompile(`\b(?:__(?:device|host|global|forceinline|noinline)__|(?:[A-Z][A-Z\d]*_)*(?:FORCE|ALWAYS)?INLINE|` +
		`(?:[A-Z][A-Z\d]*_)+(?:API|EXPORT|ENABLED|CONSTEXPR|USING|NOEXCEPT|DEVICE(?:_FUNC)?|FUNCTION))\b`)
	// In C++, x < 0 || y > (1) may be a call of a template, so text with no sign of C++ goes to C's grammar first.
	signOfCPP   = regexp.MustCompile(`::|\b(?:template|class|namespace|auto|static_cast|constexpr|using|this|throw|noexcept)\b|\w *& *\w+ *[,)=]`)
	complexType = regexp.MustCompile(`\b(?:_Complex|(?:double|float) +complex|complex +(?:double|float))\b`)
)

func parseC(file *diag.File) *ast.Node { return parseWith(cGrammar.Language(), file) }

func parseCPP(file *diag.File) *ast.Node {
	if !signOfCPP.MatchString(file.Text) {
		if tree := parseC(file); ast.FirstBroken(tree) == nil {
			return tree
		}
	}
	return parseWith(cppGrammar.Language(), file)
}

func parseWith(grammar unsafe.Pointer, file *diag.File) *ast.Node {
	text := decoration.ReplaceAllStringFunc(file.Text, func(word string) string { return strings.Repeat(" ", len(word)) })
	// As one word, it is a type to both grammars.
	text = complexType.ReplaceAllStringFunc(text, func(words string) string { return strings.ReplaceAll(words, " ", "_") })
	c := cLowering{grammar}
	l := lowering{own: c.lower, literals: ast.Literals{Real: "binary64", Octal: true, Suffixes: merged(map[string]string{
		"f f32": "binary32", "f64": "binary64", "l q f128": "binary80", "u ul lu ll ull llu z uz": ast.Whole, "i j if fi il": ast.Imaginary,
	})}}
	return l.lower(parse(grammar, file, text, 0))
}

// cLowering serves C and C++.
type cLowering struct{ grammar unsafe.Pointer }

func (c cLowering) lower(l *lowering, n *node) *ast.Node {
	switch n.kind {
	case "function_definition", "lambda_expression":
		return ast.Definition(cFunction(l, n))
	case "template_declaration":
		return cTemplate(l, n)
	case "declaration", "field_declaration", "type_definition":
		return cDeclaration(l, n)
	case "alias_declaration":
		return ast.New(ast.Alias, n.span, n.field("name").text()).Typed(cType(n.field("type").text()))
	case "class_specifier", "struct_specifier":
		return ast.New(ast.Class, n.span, n.field("name").text(), l.all(n.field("body").parts())...)
	case "namespace_definition", "linkage_specification":
		return l.lower(n.field("body"))
	case "preproc_def", "preproc_function_def":
		return c.macro(l, n)
	case "preproc_if", "preproc_ifdef", "preproc_else", "preproc_elif":
		return ast.New(ast.Unsupported, n.span, ast.Conditional, l.all(n.where(func(kid *node) bool { return kid.named && kid.role != "name" && kid.role != "condition" }))...)
	case "using_declaration":
		if path := strings.ReplaceAll(n.part(0).text(), "::", "."); n.kid("namespace") == nil {
			return importing(n.span, lastName(path), path)
		}
		return skip(n)
	case "preproc_include", "preproc_call", "static_assert_declaration", "access_specifier", "enum_specifier":
		return skip(n)
	case "switch_statement":
		subject := l.lower(n.field("condition"))
		var cases []ast.Case
		for _, arm := range n.field("body").parts() {
			body := ast.New(ast.Group, arm.span, "", l.all(arm.where(func(kid *node) bool { return kid.named && kid.role == "" }))...)
			if cases = append(cases, ast.Case{Test: l.equals(subject, arm.field("value")), Body: body}); !arm.is("case_statement") {
				return nil
			}
		}
		return fallingSwitch(n, cases)
	}
	return cExpression(l, n)
}

var numericLimit = regexp.MustCompile(`^(?:std::)?numeric_limits *<(.*)> *::(\w+)$`)

func cExpression(l *lowering, n *node) *ast.Node {
	switch n.kind {
	case "cast_expression":
		return ast.New(ast.Convert, n.span, "", l.lower(n.field("value"))).Typed(cType(n.field("type").text()))
	case "compound_literal_expression":
		return ast.New(ast.Convert, n.span, "", single(l.lower(n.field("value")))).Typed(cType(n.field("type").text()))
	case "pointer_expression":
		if n.field("operator").text() == "&" {
			return ast.New(ast.Address, n.span, ast.Pointer, l.lower(n.field("argument")))
		}
		return ast.Pointee(n.span, l.lower(n.field("argument")))
	case "subscript_argument_list":
		return single(l.over(ast.Tuple, n, ""))
	case "qualified_identifier", "template_function", "template_type":
		// The arguments of a template choose a precision, which those of the call show too.
		path := strings.Split(strings.Trim(templateArguments.ReplaceAllString(n.text(), ""), ": "), "::")
		lowered := ast.New(ast.Name, n.span, strings.TrimSpace(path[0]))
		for _, name := range path[1:] {
			lowered = ast.New(ast.Member, n.span, strings.TrimSpace(name), lowered)
		}
		return lowered
	case "call_expression":
		callee := n.field("function")
		if m := numericLimit.FindStringSubmatch(callee.text()); m != nil {
			inquiry := map[string]string{"epsilon": "epsilon", "max": "huge", "min": "tiny", "infinity": "infinity", "quiet_NaN": "nan"}[m[2]]
			if inquiry != "" {
				return ast.Apply(n.span, inquiryPrefix+inquiry, ast.New(ast.Convert, n.span, "", ast.Integer(n.span, "0")).Typed(cType(m[1])))
			}
		}
		switch cmp.Or(callee.field("name"), callee).text() {
		case "static_cast":
			return ast.New(ast.Convert, n.span, "", l.lower(n.field("arguments").part(0))).Typed(cType(callee.field("arguments").text()))
		case "assert":
			return ast.Assertion(n.span, l.lower(n.field("arguments").part(0)))
		case "abort", "exit":
			return ast.New(ast.Raise, n.span, "")
		}
	}
	return nil
}

var templateArguments = regexp.MustCompile(`<[\w\s:,<>]*>`)

// single takes braces off one value, as in T{1}.
func single(n *ast.Node) *ast.Node {
	if n.Kind == ast.Tuple && len(n.Kids) == 1 {
		return n.Kids[0]
	}
	return n
}

// cType joins the words of a basic type, such as unsigned long.
func cType(text string) *ast.Type {
	t := typeOf(text)
	if t == nil {
		return nil
	}
	has := func(word string) bool { return slices.Contains(t.Names, word) }
	switch {
	case complexType.MatchString(text):
		t.Names = []string{"complex"}
	case has("long") && has("double"):
		t.Names = []string{"binary80"}
	case has("unsigned") && has("long"):
		t.Names = []string{"size_t"}
	case has("unsigned"):
		t.Names = []string{"unsigned"}
	case has("long"):
		t.Names = []string{"long"}
	}
	return t
}

// declarator unwraps one such as *out or u[3], and adds what it says to the type of its declaration.
func declarator(declaration, d *node) (name *node, t *ast.Type) {
	t = cType(declaration.field("type").text())
	if t == nil {
		t = &ast.Type{}
	}
	writable := !slices.ContainsFunc(declaration.kids, func(kid *node) bool { return kid.text() == "const" })
	for ; d != nil; d = cmp.Or(d.field("declarator"), d.part(0)) {
		switch d.kind {
		case "array_declarator":
			t.Length, t.Reference = typeOf("["+d.field("size").text()+"]").Length, writable
		case "pointer_declarator", "reference_declarator":
			t.Reference = writable
		case "init_declarator", "parenthesized_declarator":
		default:
			return d, t
		}
	}
	return nil, t
}

func cFunction(l *lowering, n *node) *ast.Function {
	head, result := declarator(n, n.field("declarator"))
	name := head.field("declarator")
	f := &ast.Function{Result: result, Span: cmp.Or(name, n).span, Body: l.lower(n.field("body"))}
	path := strings.Split(templateArguments.ReplaceAllString(name.text(), ""), "::")
	if f.Name = path[len(path)-1]; len(path) > 1 {
		f.Owner = path[len(path)-2]
	}
	if trailing := head.kid("trailing_return_type"); trailing != nil {
		f.Result = cType(trailing.text())
	}
	oldStyle := map[string]*ast.Type{} // As in f(x) double x; {...}
	for _, declaration := range n.where(func(kid *node) bool { return kid.is("declaration") }) {
		for _, d := range declaration.fields("declarator") {
			name, t := declarator(declaration, d)
			oldStyle[name.text()] = t
		}
	}
	for _, p := range head.field("parameters").parts() {
		name, t := declarator(p, p.field("declarator"))
		switch {
		case p.is("identifier"):
			f.Params = append(f.Params, ast.Param{Pattern: l.lower(p), Type: oldStyle[p.text()]})
		case name.is("identifier"):
			f.Params = append(f.Params, ast.Param{Pattern: l.lower(name), Type: t, Default: l.optional(p.field("default_value"))})
		case p.text() != "void":
			f.Params = append(f.Params, ast.Param{Pattern: ast.New(ast.Name, p.span, "_"), Type: t})
		}
	}
	return f
}

func cTemplate(l *lowering, n *node) *ast.Node {
	var generics []*ast.Node
	for _, p := range n.field("parameters").parts() {
		switch name := cmp.Or(p.field("name", "declarator"), p.part(0)); {
		case !p.is("parameter_declaration") || strings.Contains(p.text(), "floating_point") || strings.Contains(p.text(), "integral"):
			generics = append(generics, generic(p.span, name.text(), p.field("type").text()))
		default: // A number, which becomes an argument.
			generics = append(generics, ast.New(ast.Field, p.span, name.text()).Typed(cType(p.field("type").text())))
		}
	}
	definition := l.lower(n.part(-1))
	if definition.Function != nil {
		definition.Function.Generics = generics
	} else if definition.Kind == ast.Class {
		definition.Kids = append(generics, definition.Kids...)
	}
	return definition
}

func cDeclaration(l *lowering, n *node) *ast.Node {
	all := skip(n)
	if record := n.field("type"); record.field("body") != nil {
		all.Kids = append(all.Kids, l.lower(record))
	}
	has := func(word string) bool {
		return slices.ContainsFunc(n.kids, func(kid *node) bool { return kid.text() == word })
	}
	storage := ast.Automatic
	if has("const") || has("constexpr") {
		storage = ast.Constant
	} else if has("static") {
		storage = ast.Static
	}
	for _, d := range n.fields("declarator") {
		name, t := declarator(n, d)
		value := l.optional(cmp.Or(d.field("value"), n.field("default_value")))
		if operands := d.field("value"); operands.is("argument_list") { // As in double b(2).
			value = l.over(ast.Tuple, operands, "")
		}
		isArray := d.is("array_declarator") || d.field("declarator").is("array_declarator")
		switch {
		case name == nil, name.is("function_declarator"):
		case n.is("type_definition"):
			all.Kids = append(all.Kids, ast.New(ast.Alias, d.span, name.text()).Typed(t))
		case n.is("field_declaration") && (storage != ast.Constant || !has("static")):
			all.Kids = append(all.Kids, ast.New(ast.Field, d.span, name.text()).Typed(t))
		case t.Reference && !isArray && value != nil:
			pointer := ast.New(ast.Unsupported, d.span, "a second name for a variable, by pointer or reference,", value)
			all.Kids = append(all.Kids, ast.New(ast.Declare, d.span, "", l.lower(name), pointer))
		default:
			if value != nil && !isArray {
				value = single(value)
			}
			declared := ast.New(ast.Declare, d.span, "", l.lower(name), value).Typed(t)
			declared.Storage, all.Kids = storage, append(all.Kids, declared)
		}
	}
	return all
}

// macro lowers a #define as a constant or a function, which it is only if it holds together wherever it is put.
func (c cLowering) macro(l *lowering, n *node) *ast.Node {
	name, text := n.field("name"), n.field("value")
	if text == nil {
		return skip(n)
	}
	body := ast.New(ast.Unsupported, text.span, "a macro that is not one expression in brackets")
	code, _, _ := strings.Cut(text.text(), "//")
	if cTypes[strings.TrimSpace(code)].Class != Unknown {
		return ast.New(ast.Alias, n.span, name.text()).Typed(cType(code))
	}
	// The end of the line takes the place of the semicolon. An assignment shows that * is no pointer.
	if before := text.span.Start - len("_="); text.span.End < len(text.span.File.Text) && before >= 0 {
		if root := parse(c.grammar, text.span.File, "_="+code+";", before); len(root.parts()) == 1 && root.part(0).fault == nil {
			if e := l.lower(root.part(0).part(0).field("right")); e.Bracketed || len(e.Kids) < 2 || e.Kind == ast.Call {
				body = e
			}
		}
	}
	if n.is("preproc_def") {
		declared := ast.New(ast.Declare, n.span, "", l.lower(name), body)
		declared.Storage = ast.Constant
		return declared
	}
	f := &ast.Function{Name: name.text(), Span: name.span, Body: ast.Yielding(body), Macro: true}
	for _, p := range n.field("parameters").parts() {
		f.Params = append(f.Params, ast.Param{Pattern: l.lower(p)})
	}
	return ast.Definition(f)
}
