package lang

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/names"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang/grammar"
	"github.com/chassis-fp/chassis/internal/diag"
)

// Java has Math, StrictMath and Commons Math's FastMath.
var Java = &Language{
	Name: "Java", ID: "java", Extensions: []string{".java"}, Parse: parseJava, OpenClasses: true, Widens: true, Saturates: true, Selves: []string{"this"},
	Declares: regexp.MustCompile(`(?m)^\s*(?:public|private|protected|final|import +(?:static +)?java)\b[^:]|` +
		`(?s:\b(?:double|float)(?:\[\])? +\w+ *[(=].*\b(?:Strict|Fast)?Math\.)|\b(?:double|float)\[\]|\b(?:Double|Float)\.[A-Zi]|\bcase\b.*->|-> *Math\.`),
	Types: types(map[string]Scalar{
		"double Double": Double, "float Float": Single, "int Integer": signed(32), "long Long": Long, "short": signed(16), "byte": signed(8),
		"boolean": Bool, "Complex": complexNumber, "void": void,
	}),
	Operators: merged(arithmetic, truncating),
	Libraries: merged(map[string]string{"Math StrictMath FastMath": "", "Double": "double", "Float": "float"}),
	Constants: merged(map[string]string{
		"TAU": "(* 2 (PI))", "POSITIVE_INFINITY": "(INFINITY)", "NEGATIVE_INFINITY": "(- (INFINITY))",
		"double.MAX_VALUE": "0x1.fffffffffffffp1023", "double.MIN_NORMAL": "0x1p-1022", "double.MIN_VALUE": "0x1p-1074",
		"float.MAX_VALUE": "0x1.fffffep127", "float.MIN_NORMAL": "0x1p-126", "float.MIN_VALUE": "0x1p-149",
	}),
	Functions: merged(map[string]string{
		"round": "(int " + names.HalfUp + ")", "signum": "(sign a)", "log/2": "(/ (log b) (log a))", "copySign": "(copysign a b)", "IEEEremainder": "(remainder a b)",
		"toRadians": "(radians a)", "toDegrees": "(degrees a)", "floorDiv": "(int (floor (/ a b)))", "floorMod": "(modulo a b)", "scalb": ldexp,
		"isNaN": "(isnan a)", "isInfinite": "(isinf a)", "isFinite": "(isfinite a)",
	}),
	Spelling: Spelling{Prefix: "Math.", RealPoint: ".0", Convert: "(double)$a", Mixes: true, Names: merged(map[string]string{
		"fabs": "Math.abs($a)", "fmin": "Math.min($a, $b)", "fmax": "Math.max($a, $b)", "copysign": "Math.copySign($a, $b)", "PI": "Math.PI", "E": "Math.E",
		"asinh acosh atanh erf erfc tgamma lgamma exp2 log2 fdim trunc round nearbyint fmod remainder": "",
	})},
}

func parseJava(file *diag.File) *ast.Node {
	l := lowering{own: lowerJava, literals: ast.Literals{Real: "binary64", Octal: true, Suffixes: map[string]string{"f": "binary32", "d": "binary64", "l": ast.Whole}}}
	return l.lower(parse(grammar.Java, file, file.Text, 0))
}

var javaLibrary = regexp.MustCompile(`\b(?:Strict|Fast)?Math\b.*`)

func lowerJava(l *lowering, n *node) *ast.Node {
	switch n.kind {
	case "method_declaration", "lambda_expression":
		return javaFunction(l, n)
	case "class_declaration", "interface_declaration", "record_declaration", "enum_declaration":
		class := ast.New(ast.Class, n.span, n.field("name").text(), l.all(n.field("body").parts())...)
		for _, p := range n.field("parameters").parts() {
			class.Kids = append(class.Kids, ast.New(ast.Field, p.span, p.field("name").text()).Typed(typeOf(p.field("type").text())))
		}
		return class
	case "local_variable_declaration", "field_declaration", "constant_declaration":
		all, t := skip(n), typeOf(n.field("type").text())
		for _, d := range n.fields("declarator") {
			declared := ast.New(ast.Declare, d.span, "", l.lower(d.field("name")), l.optional(d.field("value"))).Typed(t)
			if n.is("field_declaration") && (n.kid("modifiers").kid("final") == nil || d.field("value") == nil) {
				declared = ast.New(ast.Field, d.span, d.field("name").text()).Typed(t)
			}
			all.Kids = append(all.Kids, declared)
		}
		return all
	case "import_declaration":
		path := javaLibrary.FindString(n.part(0).text())
		if n.kid("static") != nil && n.kid("asterisk") == nil {
			return importing(n.span, lastName(n.part(0).text()), cmp.Or(path, n.part(0).text()))
		}
		return skip(n)
	case "package_declaration", "constructor_declaration":
		return skip(n)
	case "method_invocation":
		callee := l.lower(n.field("name"))
		if object := n.field("object"); object != nil {
			callee = ast.New(ast.Member, object.span.To(callee.Span), callee.Text, l.lower(object))
		}
		return l.call(n, callee, n.field("arguments"))
	case "yield_statement":
		return l.lower(n.part(0))
	case "cast_expression":
		return ast.New(ast.Convert, n.span, "", l.lower(n.field("value"))).Typed(typeOf(n.field("type").text()))
	case "array_creation_expression":
		if values := n.field("value"); values != nil {
			return ast.New(ast.Convert, n.span, "", l.lower(values)).Typed(typeOf(n.field("type").text()))
		}
		return ast.New(ast.Tuple, n.span, "")
	case "switch_expression":
		subject := l.lower(n.field("condition"))
		var cases []ast.Case
		for _, arm := range n.field("body").parts() {
			label, body := arm.part(0), ast.New(ast.Group, arm.span, "", l.all(arm.where(func(kid *node) bool { return kid.named && !kid.is("switch_label") }))...)
			var test *ast.Node
			for _, value := range label.parts() {
				test = ast.Either(test, l.equals(subject, value))
			}
			if arm.is("switch_rule") && !leaves(body) { // An arrow never falls through.
				body.Kids = append(body.Kids, ast.New(ast.Jump, diag.Span{File: n.span.File}, "break"))
			}
			cases = append(cases, ast.Case{Test: test, Body: body})
		}
		return fallingSwitch(n, cases)
	}
	return nil
}

func javaFunction(l *lowering, n *node) *ast.Node {
	body := n.field("body")
	if body == nil {
		return skip(n)
	}
	f := &ast.Function{Name: n.field("name").text(), Result: typeOf(n.field("type").text()), Span: cmp.Or(n.field("name"), n).span, Body: l.lower(body)}
	if !body.is("block") {
		f.Body = ast.Yielding(f.Body)
	}
	params := n.field("parameters").parts()
	if n.field("parameters").is("identifier") {
		params = n.fields("parameters")
	}
	for _, p := range params {
		t := typeOf(p.field("type").text())
		if t != nil {
			t.Reference = strings.Contains(p.text(), "[")
		}
		f.Params = append(f.Params, ast.Param{Pattern: l.lower(cmp.Or(p.field("name"), p)), Type: t})
	}
	return ast.Definition(f)
}
