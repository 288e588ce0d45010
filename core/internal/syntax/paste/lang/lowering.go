package lang

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/names"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/internal/diag"
)

// lowering turns a tree of tree-sitter's into the common one. The grammars name most
// constructs alike, so a language states only those in which it differs.
type lowering struct {
	own      func(*lowering, *node) *ast.Node // Nil for a construct that is common.
	literals ast.Literals
	at       diag.Span // Of the node that was lowered last.
}

func set(words string) map[string]bool { return names.Table(map[string]bool{words: true}) }

// lower takes nil for a part that the grammar wants but the text lacks.
func (l *lowering) lower(n *node) *ast.Node {
	if n == nil {
		return ast.New(ast.Broken, l.at, "syntax error: something is missing here")
	}
	l.at = n.span
	if n.fault != nil && n.kind != "ERROR" && !definitions[n.kind] {
		return n.fault
	}
	lowered := l.own(l, n)
	if lowered == nil {
		lowered = l.common(n)
	}
	if n.fault != nil && lowered.Function != nil {
		lowered.Function.Body = n.fault
	} else if n.fault != nil && n.kind != "ERROR" && len(lowered.Kids) == 0 {
		return n.fault
	}
	return lowered
}

// definitions are lowered even with a syntax error, so that it is reported under their name.
var definitions = set("function_definition method_declaration function_item function_declaration method_definition " +
	"template_declaration decorated_definition export_statement")

// optional lowers a part that may be absent.
func (l *lowering) optional(n *node) *ast.Node {
	if n == nil {
		return nil
	}
	return l.lower(n)
}

func (l *lowering) all(nodes []*node) (lowered []*ast.Node) {
	for _, n := range nodes {
		lowered = append(lowered, l.lower(n))
	}
	return lowered
}

// over makes a node whose kids are all the parts of n.
func (l *lowering) over(kind ast.Kind, n *node, text string) *ast.Node {
	return ast.New(kind, n.span, text, l.all(n.parts())...)
}

func (l *lowering) call(n *node, callee *ast.Node, operands *node) *ast.Node {
	return ast.New(ast.Call, n.span, "", append([]*ast.Node{callee}, l.all(operands.parts())...)...)
}

func skip(n *node) *ast.Node { return ast.New(ast.Group, n.span, "") }

func (l *lowering) common(n *node) *ast.Node {
	switch n.kind {
	case "ERROR": // Whole functions may lie within.
		return ast.New(ast.Group, n.span, "", append([]*ast.Node{n.fault}, l.all(n.where(func(kid *node) bool { return definitions[kid.kind] }))...)...)
	case "identifier", "field_identifier", "type_identifier", "namespace_identifier", "primitive_type", "this", "self", "true", "false", "boolean_literal":
		return ast.New(ast.Name, n.span, n.text())
	case "number", "integer", "float", "number_literal", "integer_literal", "float_literal", "decimal_integer_literal", "hex_integer_literal",
		"octal_integer_literal", "binary_integer_literal", "decimal_floating_point_literal", "hex_floating_point_literal":
		return l.literals.Read(n.span)
	case "string", "string_literal", "concatenated_string", "template_string", "raw_string_literal", "none", "null", "null_literal", "undefined":
		return ast.New(ast.Nothing, n.span, "")
	case "parenthesized_expression", "condition_clause":
		if len(n.parts()) != 1 {
			return l.over(ast.Group, n, "")
		}
		inner := *l.lower(n.part(0))
		inner.Bracketed = true
		return &inner
	case "binary_expression", "binary_operator", "boolean_operator":
		return binary(n.span, n.field("operator").text(), l.lower(n.field("left")), l.lower(n.field("right")))
	case "unary_expression", "unary_operator", "not_operator":
		return ast.New(ast.Operator, n.span, n.kids[0].text(), l.lower(n.part(-1)))
	case "conditional_expression", "ternary_expression", "if_statement", "if_expression":
		return ast.Choice(n.span, l.lower(n.field("condition")), l.lower(n.field("consequence")), l.optional(n.field("alternative")))
	case "call", "call_expression":
		return l.call(n, l.lower(n.field("function")), n.field("arguments"))
	case "attribute", "field_expression", "field_access", "member_expression":
		return ast.New(ast.Member, n.span, n.field("attribute", "field", "property").text(), l.lower(n.field("object", "argument", "value")))
	case "subscript", "subscript_expression", "array_access", "index_expression":
		return l.over(ast.Index, n, "")
	case "tuple", "list", "expression_list", "pattern_list", "tuple_pattern", "list_pattern", "initializer_list", "array_initializer",
		"tuple_expression", "array", "array_pattern", "slice_pattern", "structured_binding_declarator":
		return l.over(ast.Tuple, n, "")
	case "assignment_expression", "augmented_assignment", "augmented_assignment_expression", "compound_assignment_expr":
		return ast.Update(n.span, strings.TrimSuffix(n.field("operator").text(), "="), l.lower(n.field("left")), l.lower(n.field("right")))
	}
	return l.statement(n)
}

func binary(at diag.Span, sign string, left, right *ast.Node) *ast.Node {
	switch sign {
	case "&&", "and":
		return ast.New(ast.And, at, "", left, right)
	case "||", "or":
		return ast.New(ast.Or, at, "", left, right)
	}
	return ast.New(ast.Operator, at, sign, left, right)
}

func (l *lowering) statement(n *node) *ast.Node {
	switch n.kind {
	case "module", "translation_unit", "program", "source_file", "declaration_list", "else_clause", "comma_expression", "sequence_expression":
		return l.over(ast.Group, n, "")
	case "block", "compound_statement", "statement_block":
		return l.over(ast.Block, n, "")
	case "expression_statement":
		switch step := n.part(0); {
		case step.is("update_expression"): // Within an expression, its order would matter.
			sign := map[bool]string{true: "+", false: "-"}[step.kid("++") != nil]
			return ast.Update(n.span, sign, l.lower(step.part(0)), ast.Integer(n.span, "1"))
		case len(n.parts()) == 1:
			return l.lower(step)
		case step != nil:
			return l.over(ast.Tuple, n, "")
		}
		return skip(n)
	case "return_statement", "return_expression":
		return l.over(ast.Return, n, "")
	case "raise_statement", "throw_statement":
		return ast.New(ast.Raise, n.span, "")
	case "assert_statement":
		return ast.Assertion(n.span, l.lower(n.part(0)))
	case "break_statement", "continue_statement", "goto_statement", "break_expression", "continue_expression":
		return ast.New(ast.Jump, n.span, n.kids[0].text())
	case "pass_statement", "empty_statement":
		return skip(n)
	case "for_statement", "for_in_statement", "for_range_loop", "enhanced_for_statement", "for_expression":
		// Its variable is set anew in each round.
		round := ast.New(ast.Block, n.span, "", l.all(n.parts())...)
		if variable := n.field("left", "pattern", "name", "declarator"); variable != nil {
			round.Kids = slices.Insert(round.Kids, 0, ast.LoopVariable(l.lower(variable), counting.MatchString(n.field("right", "value").text())))
		}
		return ast.New(ast.Unsupported, n.span, ast.Loop, round)
	case "while_statement", "do_statement", "while_expression", "loop_expression",
		"list_comprehension", "generator_expression", "set_comprehension", "dictionary_comprehension":
		return l.over(ast.Unsupported, n, ast.Loop)
	case "update_expression":
		return ast.New(ast.Unsupported, n.span, "an increment within an expression", ast.Update(n.span, "+", l.lower(n.part(0)), ast.Integer(n.span, "1")))
	}
	return l.over(ast.Unsupported, n, "the "+strings.ReplaceAll(n.kind, "_", " "))
}

var counting = regexp.MustCompile(`^(?:[\w.]*range\(|\w+ *\.\.)`)

// fallingSwitch lowers the switch of C and its heirs, whose cases go on into the next unless they leave.
// Its cases are those of the text, each with its own statements as a Group.
func fallingSwitch(n *node, cases []ast.Case) *ast.Node {
	var joined []ast.Case
	var waiting *ast.Node
	isDefault := false
	for i, c := range cases {
		if isDefault = isDefault || c.Test == nil; c.Test != nil {
			waiting = ast.Either(waiting, c.Test)
		}
		last := i == len(cases)-1
		if len(c.Body.Kids) == 0 && !last {
			continue
		}
		if !leaves(c.Body) && !last {
			return ast.New(ast.Unsupported, n.span, "a switch whose cases fall through")
		}
		if isDefault {
			waiting = nil
		}
		joined, waiting, isDefault = append(joined, ast.Case{Test: waiting, Body: c.Body}), nil, false
	}
	return ast.Switch(n.span, joined)
}

// leaves reports whether statements end by leaving their switch, and takes away the break that does so.
func leaves(body *ast.Node) bool {
	if len(body.Kids) == 0 {
		return false
	}
	switch last := body.Kids[len(body.Kids)-1]; {
	case last.Kind == ast.Jump && last.Text == "break" && !strings.Contains(last.Span.Text(), " "):
		body.Kids = body.Kids[:len(body.Kids)-1]
		return true
	case last.Kind == ast.Block:
		return leaves(last)
	default:
		return last.Kind == ast.Return || last.Kind == ast.Raise
	}
}

// equals is the test of a case. It is nil for the default, which has no value.
func (l *lowering) equals(subject *ast.Node, value *node) *ast.Node {
	if value == nil {
		return nil
	}
	return ast.New(ast.Operator, value.span, "==", subject, l.lower(value))
}

var (
	typeWord = regexp.MustCompile(`[\pL_][\pL\d_]*`)
	// The length in [3], [f64; 3], array<double, 3> and Vector3d.
	typeLength = regexp.MustCompile(`(?:\[|[;,] *)(\d+) *[\]>]`)
)

// typeOf reads the text of a type. It is nil for none.
func typeOf(text string) *ast.Type {
	if text == "" {
		return nil
	}
	t := &ast.Type{Names: typeWord.FindAllString(text, -1)}
	if m := typeLength.FindStringSubmatch(text); m != nil {
		t.Length, _ = strconv.Atoi(m[1]) // One that is too large for an int becomes the largest.
	}
	return t
}

// generic is a type parameter. It stands for binary64, unless its bounds say that it is an integer.
func generic(at diag.Span, name, bounds string) *ast.Node {
	if integerBound.MatchString(bounds) {
		return ast.New(ast.Alias, at, name).Typed(ast.Named(ast.Whole))
	}
	return ast.New(ast.Alias, at, name).Typed(ast.Named("binary64"))
}

var integerBound = regexp.MustCompile(`\b(?:integral|Integer|PrimInt|Signed|Unsigned|int(?:32|64)?)\b`)

func importing(at diag.Span, name, path string) *ast.Node {
	return ast.New(ast.Import, at, path, ast.New(ast.Name, at, name))
}

// lastName is the end of a path such as scipy.special.
func lastName(path string) string { return path[strings.LastIndexByte(path, '.')+1:] }
