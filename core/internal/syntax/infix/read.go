package infix

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// value is what one statement computes.
type value struct {
	index    int    // Its position among the statements.
	name     string // What it is assigned to, if anything.
	label    string // Its name in a let, which no other value or variable has.
	function *function
	datum    *sexp.Datum
	err      *diag.Error

	needs []*value      // The assigned values that it refers to.
	free  []*sexp.Datum // Its other variables, in the text's order.
	used  bool          // A later statement needs it, or it is local to a function.

	single *diag.Span
	doubt  *diag.Error
}

// function is the head of a definition.
type function struct {
	name   token // Its text is empty for a lambda.
	params []*sexp.Datum
	single bool // Its result is declared as a float.
	indent int
}

// scope is what a statement can refer to.
type scope struct {
	target    *target.Target
	globals   map[string]*value
	functions map[string]bool
	tuples    bool // Whether the text so far has any.

	// Within a function or a precondition, the variables are declared.
	declared bool
	params   map[string]bool
	arrays   map[string]bool // Those of a precondition's that have elements.
	locals   map[string]*value
}

func (s *scope) isDeclared(variable string) bool { return s.params[variable] }

// isKeyword is false for a word that the function has taken as a parameter.
func (s *scope) isKeyword(t token) bool { return keywords[t.text] && !s.isDeclared(t.text) }

func (s *scope) lookup(variable string) *value {
	if v := s.locals[variable]; v != nil || s.params[variable] {
		return v
	}
	return s.globals[variable]
}

// ReadCondition reads a precondition on these arguments. Commas join several.
func ReadCondition(file *diag.File, t *target.Target, args []program.Arg) (*sexp.Datum, *diag.Error) {
	s := scope{target: t, declared: true, params: map[string]bool{}, arrays: map[string]bool{}}
	in := splitter{lexer: lexer{file: file}}
	for _, arg := range args {
		s.params[arg.Declared()], s.arrays[arg.Declared()] = true, arg.Length > 0
		in.names = append(in.names, arg.Declared())
	}
	whole := diag.Span{File: file, End: len(file.Text)}
	all := sexp.NewList(whole, sexp.NewAtom(whole, "and"))
	for st, ok := in.statement(); ok; st, ok = in.statement() {
		p := parser{scope: &s, tokens: st.tokens, value: &value{}}
		for last := p.expression(); ; {
			all.Items = append(all.Items, last)
			doubt, before := p.decimalComma(), last
			if !p.accept(",") {
				break
			}
			// Between digits, a comma joins two conditions only if each is whole, as in 0<x<1,0<y<1.
			if doubt != nil && p.peek().kind == mistake {
				p.fail(doubt)
			}
			if last = p.expression(); doubt != nil && (!startsWithTest(before) || !startsWithTest(last)) {
				p.fail(doubt)
			}
		}
		if p.finish(); p.value.err != nil {
			return nil, p.value.err
		}
	}
	if len(all.Items) == 1 {
		return nil, diag.Errorf(whole, "the condition is empty")
	}
	return all, nil
}

// startsWithTest reports whether d is a comparison, or joins one to others.
func startsWithTest(d *sexp.Datum) bool {
	for d.Head() == "and" || d.Head() == "or" {
		d = d.Items[1]
	}
	return binary[d.Head()].level == levelComparison
}

// ReadForms gives an (FPCore ...) for each formula of a file: each function,
// each expression, and each assignment that nothing after it uses. A formula
// takes with it the assignments that it needs.
func ReadForms(file *diag.File, t *target.Target) []sexp.Form {
	r := reader{scope: scope{target: t, globals: map[string]*value{}, functions: map[string]bool{}}}
	in := splitter{lexer: lexer{file: file}}
	tokens := 0
	for st, ok := in.statement(); ok; st, ok = in.statement() {
		if tokens += len(st.tokens); tokens > source.MaxFileTokens {
			return []sexp.Form{{Err: source.PastLimit(st.tokens[0].span, "tokens in one file", source.MaxFileTokens)}}
		}
		if r.read(st); len(r.values) > source.MaxFormulas {
			return []sexp.Form{{Err: source.PastLimit(st.tokens[0].span, "statements in one file", source.MaxFormulas)}}
		}
	}
	r.leave()
	var forms []sexp.Form
	for _, v := range r.values {
		if !v.used {
			forms = append(forms, r.form(v))
		}
	}
	return forms
}

type reader struct {
	scope
	values []*value
	within *function
	broken *function // The rest of its body is passed over.
	work   int       // Values and variables gathered into forms.
}

// ignored are the first words of lines that set a program up.
var ignored = []string{"import", "from", "using"}

func (r *reader) read(st statement) {
	first := st.tokens[0]
	closes := len(st.tokens) == 2 && (first.is("}") || first.is("end"))
	if r.broken != nil && (st.indent < 0 || st.indent > r.broken.indent) {
		return
	}
	r.broken = nil
	switch {
	case closes:
		r.leave()
		return
	case slices.ContainsFunc(ignored, first.is) && st.tokens[1].kind == name:
		return
	}

	v := &value{}
	p := parser{scope: &r.scope, tokens: st.tokens, value: v}
	if f := p.head(); f != nil {
		r.enter(f, max(st.indent, 0))
		if p.peek().kind == end && v.err == nil && !p.at(-1).is("=") {
			return
		}
	}
	assigned := p.body()
	v.index, v.function = len(r.values), r.within
	r.values = append(r.values, v)
	v.name, v.label = assigned, assigned+"@"+strconv.Itoa(v.index)
	switch {
	case r.within != nil && assigned != "" && v.err == nil:
		r.locals[assigned], v.used = v, true
	case r.within != nil:
		if v.err != nil {
			r.broken = r.within
		}
		r.functions[r.within.name.text] = true
		r.within = nil
		r.leave()
	case assigned != "":
		r.globals[assigned] = v
	case keywords[first.text] && v.err != nil: // The block of an if or a loop.
		r.broken = &function{indent: st.indent}
	}
}

func (r *reader) enter(f *function, indent int) {
	r.leave()
	f.indent = indent
	r.within, r.declared, r.params, r.locals = f, true, map[string]bool{}, map[string]*value{}
	for _, param := range f.params {
		r.params[paramName(param)] = true
	}
}

// leave ends a function, which must have given its result by then.
func (r *reader) leave() {
	if f := r.within; f != nil {
		err := diag.Errorf(f.name.span, "this function has no result").WithHint("end it with return and an expression")
		r.values = append(r.values, &value{function: f, err: err})
	}
	r.within, r.declared, r.params, r.locals = nil, false, nil, nil
}

// gather lists v and all that it needs, in the text's order.
func (r *reader) gather(v *value) []*value {
	all, seen := []*value{v}, map[*value]bool{v: true}
	for i := 0; i < len(all) && r.work <= source.MaxFileNodes; i++ {
		r.work += 1 + len(all[i].needs) + len(all[i].free)
		for _, need := range all[i].needs {
			if !seen[need] {
				all, seen[need] = append(all, need), true
			}
		}
	}
	slices.SortFunc(all, func(a, b *value) int { return a.index - b.index })
	return all
}

func (r *reader) form(v *value) (form sexp.Form) {
	at := diag.Span{}
	if v.datum != nil {
		at = v.datum.Span
	}
	atom := func(text string) *sexp.Datum { return sexp.NewAtom(at, text) }
	args, bindings, seen := sexp.NewList(at), sexp.NewList(at), map[string]bool{}
	for _, part := range r.gather(v) {
		form.Err, form.Doubt, form.Single = cmp.Or(form.Err, part.err), cmp.Or(form.Doubt, part.doubt), cmp.Or(form.Single, part.single)
		if part != v {
			bindings.Items = append(bindings.Items, sexp.NewList(at, atom(part.label), part.datum))
		}
		for _, variable := range part.free {
			if !seen[variable.Text] {
				args.Items, seen[variable.Text] = append(args.Items, variable), true
			}
		}
	}
	if r.work > source.MaxFileNodes {
		form.Err = source.PastLimit(at, "nodes in one file after inlining", source.MaxFileNodes)
	}

	items := []*sexp.Datum{atom(sexp.Keyword)}
	switch f := v.function; {
	case f != nil:
		if f.name.text != "" {
			items = append(items, sexp.NewAtom(f.name.span, f.name.text))
		}
		if items = append(items, sexp.NewList(at, f.params...)); f.single {
			items = append(items, atom(":precision"), atom("binary32"))
		}
	case v.name != "":
		items = append(items, args, atom(":name"), &sexp.Datum{Kind: sexp.String, Text: v.name, Span: at})
	default:
		items = append(items, args)
	}
	body := cmp.Or(v.datum, atom("0"))
	if len(bindings.Items) > 0 {
		body = sexp.NewList(at, atom("let*"), bindings, body)
	}
	form.Datum = sexp.NewList(at, append(items, body)...)
	return form
}

// types are the words of a declaration in C.
var types = strings.Fields("double float long const static inline extern constexpr auto let var local")

// skipTypes passes over the words of a declaration, and reports whether there
// were any, and whether one was float.
func (p *parser) skipTypes() (found, single bool) {
	for p.sees(types...) && p.at(1).kind == name {
		found, single = true, p.advance().is("float") || single
	}
	return found, single
}

// body reads an assignment, a return or an expression, and returns the name assigned to.
func (p *parser) body() (assigned string) {
	start := p.pos
	_, single := p.skipTypes()
	left := p.element(p.advance())
	op := p.peek()
	switch {
	case left.kind == name && p.accept("="):
		if single {
			p.noteSingle(p.tokens[start])
		}
		assigned, p.value.datum = left.text, p.expression()
	case left.kind == name && p.accept("+=", "-=", "*=", "/="):
		assigned, p.value.datum = left.text, p.apply(left, op, op.text[:1], p.reference(left), p.expression())
	case p.isKeyword(left) && !left.is("return"):
		p.fail(diag.Errorf(left.span, "unsupported statement %q: a formula has only assignments and a result", left.text).
			WithHint("write a choice as c ? a : b"))
	case p.value.err == nil:
		p.pos = start
		// Elsewhere a comma is more likely prose, or ends a lambda.
		if p.accept("return") || start > 0 && p.at(-1).is("=") {
			p.value.datum = p.tuple()
		} else {
			p.value.datum = p.expression()
		}
	}
	p.finish()
	return assigned
}
