package lang

import (
	"cmp"
	"regexp"
	"strconv"

	"github.com/chassis-fp/chassis/core/internal/syntax/names"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang/grammar"
	"github.com/chassis-fp/chassis/internal/diag"
)

// JavaScript is parsed by the grammar of TypeScript, which takes in both.
var JavaScript = &Language{
	Name: "JavaScript", ID: "javascript", Extensions: []string{".js", ".mjs", ".cjs", ".ts", ".mts"}, Parse: parseJavaScript,
	Declares: regexp.MustCompile(`\bfunction\b[^;()]*\([^;]*?\)(?: *: *[\w\[\], <>]+)?\s*\{|=>|(?s:\bclass\b.*\b(?:this|Math)\.)|\b(?:const|let|var) +[\w{\[][^=;]*= *[^;]*\bMath\b`),
	Suggests: regexp.MustCompile(`\b(?:Math|Number|this)\.|\b(?:const|let|var)\b`),
	Dynamic:  true, ValueLogic: true, Selves: []string{"this"},
	Types: types(map[string]Scalar{"number Number": Double, "boolean": Bool}),
	Operators: merged(arithmetic, map[string]string{
		"**/2": "(pow a b)", "%/2": "(fmod a b)", "===/2": "(== a b)", "!==/2": "(!= a b)",
		"<</2 >>/2 >>>/2": "?its operands wrap around at 32 bits",
	}),
	Libraries: map[string]string{"Math": "", "Number": ""},
	Constants: merged(map[string]string{
		"EPSILON": "0x1p-52", "MAX_VALUE": "0x1.fffffffffffffp1023", "MIN_VALUE": "0x1p-1074", "MAX_SAFE_INTEGER": "9007199254740991",
		"POSITIVE_INFINITY": "(INFINITY)", "NEGATIVE_INFINITY": "(- (INFINITY))",
	}),
	Functions: merged(map[string]string{
		"round": names.HalfUp, "fround": "(double (single a))", "isNaN": "(isnan a)", "isFinite": "(isfinite a)", "isInteger": "(== a (floor a))",
	}),
	Spelling: Spelling{Prefix: "Math.", Names: merged(map[string]string{
		"pow": "$a**$b", "fabs": "Math.abs($a)", "fmin": "Math.min($a, $b)", "fmax": "Math.max($a, $b)", "PI": "Math.PI", "E": "Math.E",
		"fma copysign erf erfc tgamma lgamma exp2 fdim round nearbyint fmod remainder": "",
	})},
}

func parseJavaScript(file *diag.File) *ast.Node {
	l := lowering{own: lowerJavaScript, literals: ast.Literals{Octal: true}}
	return l.lower(parse(grammar.TypeScript, file, file.Text, 0))
}

func lowerJavaScript(l *lowering, n *node) *ast.Node {
	switch n.kind {
	case "function_declaration", "function_expression", "arrow_function", "method_definition":
		if n.field("name").text() == "constructor" {
			return skip(n)
		}
		return ast.Definition(javaScriptFunction(l, n))
	case "class_declaration":
		return ast.New(ast.Class, n.span, n.field("name").text(), l.all(n.field("body").parts())...)
	case "export_statement":
		if exported := n.field("declaration", "value"); exported != nil && !exported.is("identifier") {
			return l.lower(exported)
		}
		return skip(n)
	case "import_statement", "public_field_definition", "type_alias_declaration", "interface_declaration", "hash_bang_line":
		return skip(n)
	case "lexical_declaration", "variable_declaration":
		all := skip(n)
		for _, d := range n.parts() {
			declared := javaScriptVariable(l, d)
			if all.Kids = append(all.Kids, declared); n.is("variable_declaration") {
				declared.Storage = ast.Hoisted
			}
		}
		return all
	case "as_expression", "non_null_expression":
		return l.lower(n.part(0))
	case "object":
		return l.over(ast.Tuple, n, "")
	case "pair":
		return l.lower(n.field("value"))
	case "shorthand_property_identifier", "shorthand_property_identifier_pattern":
		return ast.New(ast.Name, n.span, n.text())
	case "switch_statement":
		subject := l.lower(n.field("value"))
		var cases []ast.Case
		for _, arm := range n.field("body").parts() {
			cases = append(cases, ast.Case{Test: l.equals(subject, arm.field("value")), Body: ast.New(ast.Group, arm.span, "", l.all(arm.fields("body"))...)})
		}
		return fallingSwitch(n, cases)
	}
	return nil
}

func javaScriptVariable(l *lowering, d *node) *ast.Node {
	pattern, value := d.field("name"), l.optional(d.field("value"))
	if !pattern.is("object_pattern") || value == nil {
		return ast.New(ast.Declare, d.span, "", l.lower(pattern), value)
	}
	return javaScriptMembers(l, pattern, value)
}

// javaScriptMembers declares a variable for each member that a pattern such as {exp, log: ln} names.
func javaScriptMembers(l *lowering, pattern *node, value *ast.Node) *ast.Node {
	all := skip(pattern)
	for _, p := range pattern.parts() {
		member := ast.New(ast.Member, p.span, cmp.Or(p.field("key"), p).text(), value)
		all.Kids = append(all.Kids, ast.New(ast.Declare, p.span, "", l.lower(cmp.Or(p.field("value"), p)), member))
	}
	return all
}

func javaScriptFunction(l *lowering, n *node) *ast.Function {
	body := n.field("body")
	f := &ast.Function{Name: n.field("name").text(), Span: cmp.Or(n.field("name"), n).span, Body: l.lower(body)}
	if !body.is("statement_block") {
		f.Body = ast.Yielding(f.Body)
	}
	if n.is("function_expression") { // Its name is not seen outside it.
		f.Name = ""
	}
	for _, p := range append(n.field("parameters").parts(), n.fields("parameter")...) {
		pattern := cmp.Or(p.field("pattern"), p)
		if pattern.is("object_pattern") { // A record, which needs a name.
			record := ast.New(ast.Name, pattern.span, "p"+strconv.Itoa(len(f.Params)+1))
			f.Params, f.Body = append(f.Params, ast.Param{Pattern: record}), ast.New(ast.Group, f.Body.Span, "", javaScriptMembers(l, pattern, record), f.Body)
			continue
		}
		f.Params = append(f.Params, ast.Param{Pattern: l.lower(pattern), Type: typeOf(p.field("type").text()), Default: l.optional(p.field("value"))})
	}
	return f
}
