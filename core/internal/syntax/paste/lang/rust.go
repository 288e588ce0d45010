package lang

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang/grammar"
	"github.com/chassis-fp/chassis/internal/diag"
)

// Rust has the methods of f32 and f64, num-traits' Float and the crate libm.
var Rust = &Language{
	Name: "Rust", ID: "rust", Extensions: []string{".rs"}, Parse: parseRust, Methods: true, Saturates: true, Selves: []string{"self", "Self"},
	Declares: regexp.MustCompile(`\bfn\s+\w+\s*[(<]|\blet +mut\b|\b(?:let|const) +\w+ *: *[fiu](?:32|64)\b`),
	Suggests: regexp.MustCompile(`\.(?:ln|powi|powf|ln_1p|exp_m1|mul_add|recip|to_radians|signum)\(|\bf(?:32|64)\b|\blet\b`),
	Types: types(map[string]Scalar{
		"f64": Double, "f32": Single, "f16": half, "f128": wide, "bool": Bool, "Complex Complex32 Complex64": complexNumber,
		"i8": signed(8), "i16": signed(16), "i32": signed(32), "i64 i128 isize": Long,
		"u8": unsigned(8), "u16": unsigned(16), "u32": unsigned(32), "u64 u128 usize": unsigned(64),
	}),
	Operators: merged(arithmetic, truncating, map[string]string{"!/1": "(bitnot a)"}),
	Libraries: merged(map[string]string{"f64 f32 f64.consts f32.consts libm Float num_traits.Float num.Float": ""}),
	Constants: merged(map[string]string{
		"TAU": "(* 2 (PI))", "FRAC_PI_2": "(PI_2)", "FRAC_PI_3": "(/ (PI) 3)", "FRAC_PI_4": "(PI_4)", "FRAC_PI_6": "(/ (PI) 6)", "FRAC_PI_8": "(/ (PI) 8)",
		"FRAC_1_PI": "(M_1_PI)", "FRAC_2_PI": "(M_2_PI)", "FRAC_2_SQRT_PI": "(M_2_SQRTPI)", "SQRT_2": "(SQRT2)", "FRAC_1_SQRT_2": "(SQRT1_2)",
		"LN_2": "(LN2)", "LN_10": "(LN10)", "LOG2_E": "(LOG2E)", "LOG10_E": "(LOG10E)", "NEG_INFINITY": "(- (INFINITY))",
		"type.EPSILON": "(epsilon a)", "type.MAX": "(huge a)", "type.MIN": "(- (huge a))", "type.MIN_POSITIVE": "(tiny a)",
	}),
	Functions: merged(map[string]string{
		"ln_1p": "(log1p a)", "exp_m1": "(expm1 a)", "powi powf": "(pow a b)", "pow/2": "(power a b)", "log/2": "(/ (log a) (log b))", "recip": "(/ 1 a)",
		"mul_add": "(fma a b c)", "to_radians": "(radians a)", "to_degrees": "(degrees a)", "signum": "(signum a)", "fract": "(- a (trunc a))",
		"round_ties_even": "(nearbyint a)", "rem_euclid": "(modulo a (fabs b))", "sin_cos": sincos, "abs_sub": "(fdim a b)",
		"is_nan": "(isnan a)", "is_infinite": "(isinf a)", "is_finite": "(isfinite a)", "is_normal": "(isnormal a)",
		"is_sign_negative": "(signbit a)", "is_sign_positive": "(not (signbit a))",
		"method.unwrap method.clone Some Ok": "a", "method.into": "(double a)", "len": "(length a)",
		"type.from type.from_f64 type.from_f32 type.from_i32 type.from_usize": "(convert b a)", "type.one": "(convert 1 a)", "type.zero": "(convert 0 a)",
		"type.epsilon": "(epsilon a)", "type.max_value": "(huge a)", "type.infinity": "(INFINITY)", "type.nan": "(NAN)", "type.PI": "(PI)",
	}),
	Spelling: Spelling{Method: true, RealPoint: ".0", Convert: "($a as f64)", Names: merged(map[string]string{
		"log": "$a.ln()", "log1p": "$a.ln_1p()", "expm1": "$a.exp_m1()", "pow": "$a.powf($b)", "fabs": "$a.abs()", "fma": "$a.mul_add($b, $c)",
		"fmin": "$a.min($b)", "fmax": "$a.max($b)", "PI": "PI", "E": "E",
		"erf erfc tgamma lgamma fdim nearbyint fmod remainder": "",
	})},
}

func parseRust(file *diag.File) *ast.Node {
	suffixes := map[string]string{}
	for name := range strings.FieldsSeq("f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize") {
		suffixes[name] = name
	}
	l := lowering{own: lowerRust, literals: ast.Literals{Suffixes: suffixes}}
	return l.lower(parse(grammar.Rust, file, file.Text+"\n;", 0)) // A loose expression needs the semicolon.
}

func lowerRust(l *lowering, n *node) *ast.Node {
	switch n.kind {
	case "function_item", "closure_expression":
		return ast.Definition(rustFunction(l, n))
	case "mod_item":
		return l.over(ast.Group, cmp.Or(n.field("body"), &node{span: n.span}), "")
	case "impl_item", "trait_item":
		owner := n.field("type", "name")
		members := append(rustGenerics(n), l.all(n.field("body").parts())...)
		if n.is("impl_item") && owner.is("primitive_type") {
			members = append(members, ast.New(ast.Alias, owner.span, "Self").Typed(typeOf(owner.text())))
		}
		return ast.New(ast.Class, n.span, cmp.Or(owner.field("type"), owner).text(), members...)
	case "struct_item":
		fields := skip(n)
		for _, f := range n.field("body").parts() {
			fields.Kids = append(fields.Kids, ast.New(ast.Field, f.span, f.field("name").text()).Typed(typeOf(f.field("type").text())))
		}
		return fields
	case "let_declaration", "const_item", "static_item":
		if n.field("alternative") != nil {
			return nil
		}
		return ast.New(ast.Declare, n.span, "", l.lower(n.field("pattern", "name")), l.optional(n.field("value"))).Typed(typeOf(n.field("type").text()))
	case "type_item":
		return ast.New(ast.Alias, n.span, n.field("name").text()).Typed(typeOf(n.field("type").text()))
	case "use_declaration":
		return rustImports(n.field("argument"), "")
	case "attribute_item", "inner_attribute_item", "function_signature_item", "enum_item", "macro_definition":
		return skip(n)
	case "macro_invocation":
		return rustMacro(l, n)
	case "match_expression":
		return rustMatch(l, n)
	}
	return rustExpression(l, n)
}

func rustExpression(l *lowering, n *node) *ast.Node {
	switch n.kind {
	case "identifier":
		if n.text() == "None" {
			return ast.New(ast.Raise, n.span, "")
		}
	case "call_expression":
		if n.field("function").text() == "Err" {
			return ast.New(ast.Raise, n.span, "")
		}
	case "scoped_identifier":
		if path := n.field("path"); path != nil && path.text() != "std" && path.text() != "core" {
			return ast.New(ast.Member, n.span, n.field("name").text(), l.lower(path))
		}
		return l.lower(n.field("name"))
	case "generic_function":
		return l.lower(n.field("function"))
	case "field_expression":
		if field := n.field("field"); field.is("integer_literal") {
			return ast.New(ast.Index, n.span, "", l.lower(n.field("value")), l.lower(field))
		}
	case "type_cast_expression":
		return ast.New(ast.Convert, n.span, "", l.lower(n.field("value"))).Typed(typeOf(n.field("type").text()))
	case "unary_expression":
		if n.kid("*") != nil {
			return l.lower(n.part(0))
		}
	case "reference_expression":
		if n.kid("mutable_specifier") != nil {
			return ast.New(ast.Address, n.span, "", l.lower(n.field("value")))
		}
		return l.lower(n.field("value"))
	case "mut_pattern", "reference_pattern", "unsafe_block":
		return l.lower(n.part(-1))
	case "_":
		return ast.New(ast.Name, n.span, "_")
	case "negative_literal":
		return ast.New(ast.Operator, n.span, "-", l.lower(n.part(0)))
	case "tuple_pattern": // The grammar counts _ as punctuation.
		return ast.New(ast.Tuple, n.span, "", l.all(n.where(func(kid *node) bool { return kid.named || kid.is("_") || kid.is("..") }))...)
	case "array_expression":
		if n.field("length") != nil {
			return ast.New(ast.Tuple, n.span, "")
		}
		return l.over(ast.Tuple, n, "")
	case "struct_expression":
		return l.over(ast.Tuple, cmp.Or(n.field("body"), n), "")
	case "field_initializer", "shorthand_field_initializer":
		return l.lower(n.part(-1))
	}
	return nil
}

func rustGenerics(n *node) (generics []*ast.Node) {
	for _, p := range n.field("type_parameters").parts() {
		generics = append(generics, generic(p.span, cmp.Or(p.field("name"), p).text(), p.field("bounds").text()))
	}
	return generics
}

func rustFunction(l *lowering, n *node) *ast.Function {
	f := &ast.Function{
		Name: n.field("name").text(), Span: cmp.Or(n.field("name"), n).span, Generics: rustGenerics(n),
		Result: typeOf(n.field("return_type").text()), Body: ast.Yielding(l.lower(n.field("body"))),
	}
	if f.Copies = n.kid("move") != nil; f.Result == nil && n.is("function_item") {
		f.Body = f.Body.Kids[0]
	}
	for _, p := range n.field("parameters").parts() {
		if p.is("self_parameter") {
			f.Receiver = "self"
			continue
		}
		t := typeOf(p.field("type").text())
		if t != nil {
			t.Reference = p.field("type").kid("mutable_specifier") != nil
		}
		f.Params = append(f.Params, ast.Param{Pattern: l.lower(cmp.Or(p.field("pattern"), p)), Type: t})
	}
	return f
}

var rustRoot = regexp.MustCompile(`^(?:std|core)\.`)

func rustImports(n *node, prefix string) *ast.Node {
	path := func(of *node) string {
		return rustRoot.ReplaceAllString(prefix+strings.ReplaceAll(of.text(), "::", "."), "")
	}
	switch {
	case n == nil:
		return nil
	case n.is("scoped_use_list"):
		return rustImports(n.field("list"), path(n.field("path"))+".")
	case n.is("use_list"):
		all := skip(n)
		for _, item := range n.parts() {
			all.Kids = append(all.Kids, rustImports(item, prefix))
		}
		return all
	case n.is("use_as_clause"):
		return importing(n.span, n.field("alias").text(), path(n.field("path")))
	case n.is("use_wildcard"):
		return importing(n.span, "*", path(n.part(0)))
	}
	return importing(n.span, lastName(path(n)), path(n))
}

func rustMacro(l *lowering, n *node) *ast.Node {
	switch name := n.field("macro").text(); name {
	case "panic", "unreachable", "unimplemented", "todo":
		return ast.New(ast.Raise, n.span, "")
	case "println", "eprintln":
		return skip(n)
	case "assert", "debug_assert": // The grammar leaves a macro's operands as tokens. With the brackets they are a tuple.
		tokens := n.kid("token_tree")
		if tokens == nil || strings.Contains(tokens.text(), "!(") {
			break
		}
		root := parse(grammar.Rust, n.span.File, tokens.text()+";", tokens.span.Start)
		if statement := root.part(0); statement != nil && statement.fault == nil && statement.span.End-1 == tokens.span.End {
			return ast.Assertion(n.span, l.lower(statement.part(0).part(0)))
		}
	}
	return ast.New(ast.Unsupported, n.span, "the macro "+diag.Quote(n.field("macro").text()+"!"))
}

// rustMatch takes arms of literals, _ and names, with guards.
func rustMatch(l *lowering, n *node) *ast.Node {
	subject, chain := l.lower(n.field("value")), ast.New(ast.Raise, n.span, "")
	arms := n.field("body").parts()
	for i := len(arms) - 1; i >= 0; i-- {
		arm := arms[i].field("pattern")
		if arm == nil || len(arm.kids) == 0 {
			return nil
		}
		pattern, test, body := arm.kids[0], l.optional(arm.field("condition")), l.lower(arms[i].field("value"))
		var binding *ast.Node
		switch name := pattern.text(); {
		case pattern.is("identifier") && name == strings.ToLower(name):
			binding = ast.New(ast.Declare, pattern.span, "", l.lower(pattern), subject)
		case pattern.is("_"):
		case test != nil:
			test = ast.New(ast.And, arm.span, "", l.equals(subject, pattern), test)
		default:
			test = l.equals(subject, pattern)
		}
		bound := func(part *ast.Node) *ast.Node { return ast.New(ast.Block, part.Span, "", binding, part) }
		if test == nil || i == len(arms)-1 { // A match covers every value.
			chain = bound(body)
		} else {
			chain = ast.Choice(arm.span, bound(test), bound(body), chain)
		}
	}
	return chain
}
