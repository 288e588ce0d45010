package lang

import (
	"cmp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
)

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
	if captures := n.field("captures").text(); !strings.Contains(captures, "&") {
		f.Copies = captures != ""
	} else if strings.Count(captures, "&") <= strings.Count(captures, ",") || strings.Contains(captures, "=") {
		f.Body = ast.New(ast.Unsupported, n.field("captures").span, "a capture both by value and by reference")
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
	isConstant := has("const") || has("constexpr")
	if has("static") {
		storage = ast.Static
	} else if isConstant {
		storage = ast.Constant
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
		case n.is("field_declaration") && (!isConstant || !has("static")):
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
