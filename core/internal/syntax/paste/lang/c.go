package lang

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unsafe"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang/grammar"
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

func parseC(file *diag.File) *ast.Node { return parseWith(grammar.PlainC, file) }

func parseCPP(file *diag.File) *ast.Node {
	if !signOfCPP.MatchString(file.Text) {
		if tree := parseC(file); ast.FirstBroken(tree) == nil {
			return tree
		}
	}
	return parseWith(grammar.Cpp, file)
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
		all := ast.New(ast.Group, n.span, "", l.lower(n.field("body")))
		for name := range strings.SplitSeq(n.field("name").text(), "::") {
			if !slices.Contains([]string{"", "std", "boost", "math"}, name) {
				all.Kids = append(all.Kids, importing(n.span, name, ast.Here))
			}
		}
		return all
	case "enum_specifier":
		return cEnumeration(l, n)
	case "preproc_def", "preproc_function_def":
		return c.macro(l, n)
	case "preproc_if", "preproc_ifdef", "preproc_else", "preproc_elif":
		if n.field("condition").text() == "0" {
			return ast.New(ast.Group, n.span, "", l.optional(n.field("alternative")))
		}
		return ast.New(ast.Unsupported, n.span, ast.Conditional, l.all(n.where(func(kid *node) bool { return kid.named && kid.role != "name" && kid.role != "condition" }))...)
	case "using_declaration":
		if path := strings.ReplaceAll(n.part(0).text(), "::", "."); n.kid("namespace") == nil {
			return importing(n.span, lastName(path), path)
		}
		return skip(n)
	case "preproc_include", "preproc_call", "static_assert_declaration", "access_specifier":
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
		if n.field("argument").text() == "this" {
			return l.lower(n.field("argument"))
		}
		return ast.Pointee(n.span, l.lower(n.field("argument")))
	case "subscript_argument_list":
		return single(l.over(ast.Tuple, n, ""))
	case "qualified_identifier", "template_function", "template_type":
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
		if strings.HasSuffix(callee.text(), ">") {
			return cInstance(l, n)
		}
	}
	return nil
}

var oneTypeArgument = regexp.MustCompile(`< *([\pL_][\w ]*)>$`)

// cInstance lowers a call such as max<float>(a, b), whose type is that of its operands.
func cInstance(l *lowering, n *node) *ast.Node {
	m := oneTypeArgument.FindStringSubmatch(n.field("function").text())
	call := l.call(n, l.lower(n.field("function")), n.field("arguments"))
	if m == nil {
		return ast.New(ast.Unsupported, n.field("function").span, "a template argument other than one type", call.Kids[1:]...)
	}
	for i, operand := range call.Kids[1:] {
		call.Kids[i+1] = ast.New(ast.Convert, operand.Span, m[1], operand).Typed(cType(m[1]))
	}
	return call
}

func cEnumeration(l *lowering, n *node) *ast.Node {
	all, next := skip(n), ast.Integer(n.span, "0")
	for _, e := range n.field("body").parts() {
		name := l.lower(e.field("name"))
		all.Kids = append(all.Kids, ast.New(ast.Declare, e.span, "", name, cmp.Or(l.optional(e.field("value")), next)).Typed(ast.Named("int")))
		next = ast.New(ast.Operator, e.span, "+", name, ast.Integer(e.span, "1"))
	}
	return all
}

var templateArguments = regexp.MustCompile(`<[\w\s:,<>]*>`)

// single takes braces off one value, as in T{1}.
func single(n *ast.Node) *ast.Node {
	if n.Kind == ast.Tuple && len(n.Kids) == 1 {
		return n.Kids[0]
	}
	return n
}
