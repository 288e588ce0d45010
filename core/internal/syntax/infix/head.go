package infix

import (
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/diag"
)

// head reads the start of a definition, if the statement has one:
//
//	f(x, y) =            def f(x, y):        double f(double x, double y)
//	function f(x, y)     lambda x, y:        (x, y) ->
func (p *parser) head() *function {
	if p.sees("lambda") && p.at(1).kind == name && (p.at(2).is(",") || p.at(2).is(":")) {
		f := &function{name: token{span: p.advance().span}}
		p.readParams(f, false)
		p.expect(":", p.tokens[0])
		return f
	}
	closer := slices.IndexFunc(p.tokens, func(t token) bool { return t.is(")") })
	if p.sees("(") && closer > 0 && p.at(closer+1).is("->") || p.seesArrowFunction() {
		f, bracketed := &function{name: token{span: p.peek().span}}, p.accept("(")
		if p.readParams(f, false); bracketed {
			p.expect(")", p.tokens[0])
		}
		p.accept("->")
		return f
	}
	keyword := p.accept("def", "function")
	typed, single := p.skipTypes()
	if p.peek().kind != name || !p.at(1).is("(") || !keyword && !typed && (closer < 0 || !p.tokens[closer+1].is("=")) {
		p.pos = 0
		return nil
	}
	f := &function{name: p.advance(), single: single}
	open := p.advance()
	if typed && p.sees("void") {
		p.advance()
	}
	if !p.sees(")") {
		p.readParams(f, typed)
	}
	p.expect(")", open)
	if p.accept("->", "::") {
		f.single = isSingle(p.advance().text)
	}
	p.accept("=", ":")
	return f
}

// seesArrowFunction tells Julia's x->a*x from C's p->a*x: a pointer is never an operand.
func (p *parser) seesArrowFunction() bool {
	param := p.peek()
	if param.kind != name || !p.at(1).is("->") {
		return false
	}
	for i := 2; i < len(p.tokens); i++ {
		if p.at(i).is(param.text) && !p.at(i+1).is("->") {
			return true
		}
	}
	return false
}

// readParams reads names, each with or without a type. In C, a parameter has
// its own precision; in Julia, the first Float32 sets that of the function.
func (p *parser) readParams(f *function, typed bool) {
	for more := true; more; more = p.accept(",") {
		declared, single := p.skipTypes()
		t := p.advance()
		if t.kind != name || p.peek().kind == name {
			p.fail(diag.Errorf(t.span, "expected the name of a floating-point parameter, not %s", diag.Quote(t.span.Text())))
			return
		}
		variable, annotation, _ := strings.Cut(t.text, "::")
		if f.name.text != "" && p.accept(":") {
			annotation = p.advance().text
		}
		f.single = f.single || isSingle(annotation)
		param := sexp.NewAtom(t.span, variable)
		if typed && declared && single != f.single {
			format := map[bool]string{false: "binary64", true: "binary32"}[single]
			param, _ = expand("(! :precision "+format+" a)", t.span, []*sexp.Datum{param})
		}
		f.params = append(f.params, param)
	}
}

func isSingle(typeName string) bool { return strings.HasSuffix(strings.ToLower(typeName), "float32") }

func paramName(param *sexp.Datum) string {
	if len(param.Items) > 0 {
		return param.Items[len(param.Items)-1].Text
	}
	return param.Text
}
