package infix

import (
	"cmp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
)

// parser reads one statement by recursive descent. After a mistake it sees
// only the end of the statement, so every loop ends and no caller need check.
type parser struct {
	*scope
	tokens []token
	pos    int
	depth  int
	value  *value // Collects what the statement refers to.
}

func (p *parser) peek() token { return p.at(0) }

func (p *parser) at(offset int) token {
	return p.tokens[max(min(p.pos+offset, len(p.tokens)-1), 0)]
}

func (p *parser) advance() token {
	t := p.peek()
	p.pos = min(p.pos+1, len(p.tokens)-1)
	return t
}

func (p *parser) sees(texts ...string) bool { return slices.ContainsFunc(texts, p.peek().is) }

func (p *parser) accept(texts ...string) bool {
	found := p.sees(texts...)
	if found {
		p.advance()
	}
	return found
}

// fail keeps the first mistake, and returns a stand-in for the broken part.
func (p *parser) fail(err *diag.Error) *sexp.Datum {
	if p.value.err == nil {
		p.value.err = err
	}
	p.pos = len(p.tokens) - 1
	return sexp.NewAtom(err.Span, "0")
}

// apply makes (op operands...), which spans from start to the last token read.
func (p *parser) apply(start, op token, text string, operands ...*sexp.Datum) *sexp.Datum {
	return sexp.NewList(start.span.To(p.at(-1).span), append([]*sexp.Datum{sexp.NewAtom(op.span, text)}, operands...)...)
}

// nested calls read one level deeper.
func (p *parser) nested(read func() *sexp.Datum) *sexp.Datum {
	if p.depth >= source.MaxDepth {
		return p.fail(source.PastLimit(p.peek().span, "levels of nesting", source.MaxDepth))
	}
	p.depth++
	d := read()
	p.depth--
	return d
}

// expression reads C's c ? a : b and Python's a if c else b.
func (p *parser) expression() *sexp.Datum {
	start := p.peek()
	first := p.disjunction()
	switch op := p.peek(); {
	case p.accept("?"):
		yes := p.nested(p.expression)
		p.expect(":", op)
		return p.apply(start, op, "if", first, yes, p.nested(p.expression))
	case p.accept("if"):
		test := p.disjunction()
		p.expect("else", op)
		return p.apply(start, op, "if", test, first, p.nested(p.expression))
	}
	return first
}

// chain reads operands joined by operators that group leftwards. An empty name
// for the result keeps the operator's own.
func (p *parser) chain(operand func() *sexp.Datum, result string, operators ...string) *sexp.Datum {
	start := p.peek()
	left := operand()
	for p.sees(operators...) {
		op := p.advance()
		if result != "" {
			op.text = result
		}
		left = p.apply(start, op, op.text, left, operand())
	}
	return left
}

func (p *parser) disjunction() *sexp.Datum { return p.chain(p.conjunction, "or", "||", "or") }
func (p *parser) conjunction() *sexp.Datum { return p.chain(p.negation, "and", "&&", "and") }
func (p *parser) sum() *sexp.Datum         { return p.chain(p.product, "", "+", "-") }
func (p *parser) product() *sexp.Datum     { return p.chain(p.unary, "", "*", "/") }

// NumPy's & and | bind tighter than comparisons.
func (p *parser) union() *sexp.Datum        { return p.chain(p.intersection, "or", "|") }
func (p *parser) intersection() *sexp.Datum { return p.chain(p.sum, "and", "&") }

func (p *parser) negation() *sexp.Datum {
	if op := p.peek(); p.accept("not") {
		return p.apply(op, op, "not", p.nested(p.negation))
	}
	return p.comparison()
}

// comparison reads a chain such as 0 <= x < 1, which compares neighbours.
func (p *parser) comparison() *sexp.Datum {
	start := p.peek()
	left := p.union()
	var all *sexp.Datum
	for p.sees("<", "<=", ">", ">=", "==", "!=") {
		op := p.advance()
		right := p.union()
		for _, side := range []*sexp.Datum{left, right} {
			if len(side.Items) > 0 && (side.Items[0].Span.Text() == "&" || side.Items[0].Span.Text() == "|") {
				return p.fail(diag.Errorf(side.Items[0].Span, "%q next to a comparison is ambiguous: C and Python group it differently", side.Items[0].Span.Text()).
					WithHint("write && or ||, or put each comparison in brackets"))
			}
		}
		test := p.apply(start, op, op.text, left, right)
		if all != nil {
			test = p.apply(start, op, "and", all, test)
		}
		all, left = test, right
	}
	if all == nil {
		return left
	}
	return all
}

var prefixes = map[string]string{"-": "-", "+": "+", "!": "not", "√": "sqrt", "∛": "cbrt"}

// unary binds looser than a power, so -x^2 is -(x^2).
func (p *parser) unary() *sexp.Datum {
	op := p.peek()
	if p.skipCast() {
		return p.nested(p.unary)
	}
	if op.kind != symbol || prefixes[op.text] == "" {
		return p.power()
	}
	p.advance()
	if next := p.peek(); (op.is("-") || op.is("+")) && next.is(op.text) && op.touches(next) {
		return p.fail(diag.Errorf(op.span.To(next.span), "%q is ambiguous: in C it changes a variable", op.text+op.text).
			WithHint("put a blank between two signs"))
	}
	first := p.pos
	operand := p.nested(p.unary)
	switch literal := p.tokens[first].kind == number && operand.Kind == sexp.Atom && operand.Text[0] != '-'; {
	case op.is("+"):
		return operand
	case op.is("-") && literal: // As in FPCore, -2 is one literal.
		return sexp.NewAtom(op.span.To(operand.Span), "-"+operand.Text)
	}
	return p.apply(op, op, prefixes[op.text], operand)
}

// power groups rightwards, as in Python and Julia.
func (p *parser) power() *sexp.Datum {
	start, uses := p.peek(), len(p.value.free)
	base := p.primary()
	op := p.peek()
	if !p.accept("^") {
		return base
	}
	freeE := base.Is("e") && len(p.value.free) > uses && !p.declared
	exponent := p.nested(p.unary)
	if freeE && (exponent.Kind != sexp.Atom || !isDigit(exponent.Text, 0)) {
		return p.fail(diag.Errorf(base.Span, `"e" is ambiguous here: it could be a variable or Euler's number`).
			WithHint("write exp(...), or declare the variable, as in f(e, x) = e^x"))
	}
	return p.apply(start, op, "pow", base, exponent)
}

func (p *parser) primary() *sexp.Datum {
	switch t := p.peek(); {
	case t.kind == number:
		return p.literal()
	case t.kind == name && !p.isKeyword(t) && !p.sees("and", "or", "not"):
		if p.advance(); p.sees("(") {
			return p.call(t)
		}
		return p.indexed(t)
	case p.accept("("):
		inner := p.nested(p.tuple)
		p.expect(")", t)
		return inner
	case t.kind == end && p.pos > 0:
		return p.fail(diag.Errorf(p.at(-1).span, "an operand is missing after %s", diag.Quote(p.at(-1).span.Text())))
	case t.is("|"):
		return p.fail(diag.Errorf(t.span, `unexpected "|"`).WithHint("for an absolute value, write abs(x)"))
	case t.kind == mistake:
		return p.unexpected()
	default:
		return p.fail(diag.Errorf(t.span, "expected a number, a name or a bracket, not %s", diag.Quote(t.span.Text())))
	}
}

// literal reads a number, or Julia's product such as 2x or 3(x + 1).
func (p *parser) literal() *sexp.Datum {
	before := p.at(-1)
	if before.is("-") || before.is("+") {
		before = p.at(-2)
	}
	t := p.advance()
	if t.single {
		p.noteSingle(t)
	}
	if t.doubt != "" {
		p.value.doubt = diag.Errorf(t.span, "%s", t.doubt)
	}
	d, next := sexp.NewAtom(t.span, t.text), p.peek()
	if !t.touches(next) || !next.is("(") && (next.kind != name || p.isKeyword(next) || p.sees("and", "or")) {
		return d
	}
	if before.is("/") || before.is("^") || before.is("√") || before.is("∛") {
		return p.fail(diag.Errorf(t.span.To(next.span), "a product without * is ambiguous after %q", before.span.Text()).
			WithHint("write the * and any brackets"))
	}
	return p.apply(t, t, "*", d, p.nested(p.power))
}

// element reads an array's element or a pointer's field as one variable: v[0] is v.0.
func (p *parser) element(t token) token {
	for {
		switch index := p.at(1); {
		case p.sees("[") && p.at(2).is("]") && (index.kind == name || index.kind == number && isDigit(index.text, 0)):
			p.pos += 3
			t.text += "." + index.text
		case p.sees("->") && index.kind == name:
			p.pos += 2
			t.text += "." + index.text
		default:
			return t
		}
		if t.span = t.span.To(p.at(-1).span); len(t.text) > source.MaxWord {
			p.fail(source.PastLimit(t.span, "characters in one number or name", source.MaxWord))
		}
	}
}

// skipCast passes over C's (double) or static_cast<double>, which mean nothing over the reals.
func (p *parser) skipCast() bool {
	start := p.pos
	var typeName token
	switch {
	case p.sees("(") && p.at(2).is(")") && !p.isDeclared(p.at(1).text):
		typeName, p.pos = p.at(1), p.pos+3
	case p.sees("static_cast") && p.at(1).is("<") && p.at(3).is(">"):
		typeName, p.pos = p.at(2), p.pos+4
	}
	if !typeName.is("double") && !typeName.is("float") {
		p.pos = start
		return false
	}
	if typeName.is("float") {
		p.noteSingle(typeName)
	}
	return true
}

func (p *parser) call(function token) *sexp.Datum {
	open := p.advance()
	var args []*sexp.Datum
	var comma *diag.Error
	for !p.sees(")") && p.peek().kind != end {
		args = append(args, p.nested(p.expression))
		here := p.decimalComma()
		if here != nil && p.at(1).hasLeadingZero() {
			return p.fail(here)
		}
		comma = cmp.Or(comma, here)
		if !p.accept(",") {
			break
		}
	}
	p.expect(")", open)
	return p.translate(function, args, comma)
}

// decimalComma reports a comma ahead that stands tight between digits.
func (p *parser) decimalComma() *diag.Error {
	before, comma, after := p.at(-1), p.peek(), p.at(1)
	if !comma.is(",") || before.kind != number || after.kind != number && !after.hasLeadingZero() || !before.touches(comma) || !comma.touches(after) {
		return nil
	}
	at := before.span.To(after.span)
	return diag.Errorf(at, "%s has a decimal comma", diag.Quote(at.Text())).
		WithHint("write %s, and no separator between thousands", strings.Replace(at.Text(), ",", ".", 1))
}

// expect reads the token that must close what opener began.
func (p *parser) expect(closer string, opener token) {
	switch {
	case p.accept(closer):
	case p.peek().kind != end:
		p.unexpected()
	case closer == ")":
		p.fail(diag.Errorf(opener.span, `this "(" is never closed`).WithHint(`a ")" is missing`))
	default:
		p.fail(diag.Errorf(opener.span, "this %q has no %q", opener.text, closer))
	}
}

// finish checks that nothing is left of the statement.
func (p *parser) finish() {
	if p.peek().kind != end {
		p.unexpected()
	}
}

// unexpected fails at a token that follows a whole operand.
func (p *parser) unexpected() *sexp.Datum {
	before, t := p.at(-1), p.peek()
	err := diag.Errorf(t.span, "unexpected %s", diag.Quote(t.span.Text()))
	switch {
	case t.kind == mistake:
		err.Cause = t.text
	case p.decimalComma() != nil:
		err = p.decimalComma()
	case t.is("%"):
		err.Cause, err.Hint = `"%" is ambiguous: Python and Julia give it different signs`, "write fmod(a, b), or a - b*floor(a/b)"
	case t.is("//"):
		err.Cause, err.Hint = `"//" is ambiguous: it is a comment in C, and a division in Python and Julia`, "start a comment with #, or write a/b or floor(a/b)"
	case t.is("÷"):
		err.Cause, err.Hint = `"÷" is ambiguous: in Julia it truncates`, "write a/b or trunc(a/b)"
	case t.is("="):
		err.Hint = "to compare, write =="
	case t.is(")"):
		err.Cause = `this ")" has no opening bracket`
	case t.is("["):
		err.Hint = "an index is one number or name; group with round brackets"
	case before.kind == name && t.kind == name && p.at(1).kind == name:
		err.Cause, err.Hint = "stray text: this reads as prose, not as a formula", "a comment starts with #"
	case t.kind == name || t.kind == number || t.is("("):
		err.Cause = "an operator is missing before " + diag.Quote(t.span.Text())
		err.Hint = "write * for a product, and brackets for a call"
	}
	return p.fail(err)
}
