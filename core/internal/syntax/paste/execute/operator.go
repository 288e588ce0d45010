package execute

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/names"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

func (r *run) operator(n *ast.Node) *value {
	operands := r.evaluateAll(n.Kids)
	for i, v := range operands {
		if v.kind == library { // An error names the operand, not the operation.
			operands[i] = r.resolve(n.Kids[i].Span, v)
		}
	}
	meaning := r.language.Operators[n.Text+"/"+strconv.Itoa(len(operands))]
	if meaning == "" {
		return r.refusef(n.Span, operands, "the operator %s is not supported", diag.Quote(n.Text))
	}
	return r.promoted(r.instantiate(n.Span, "the operator "+diag.Quote(n.Text), meaning, operands))
}

// promoted gives binary64 to a result that has no format from its operands, where the language does.
func (r *run) promoted(v *value) *value {
	if !r.language.Promotes || !r.language.Dynamic || v.kind != number || v.typ != (lang.Scalar{Class: lang.Real}) {
		return v
	}
	if len(v.args) > 0 && v.format == (ieee.Format{}) {
		v.format = ieee.Binary64
	}
	return v.typed(lang.Double)
}

// templates holds each meaning that has been parsed.
var templates sync.Map

var operandNames = []string{"a", "b", "c"}

type template struct {
	*sexp.Datum
	arity    int
	setsType bool // The type of its result is its own affair, and not that of a library's real function.
}

func templateOf(meaning string) template {
	if known, ok := templates.Load(meaning); ok {
		return known.(template)
	}
	d, _ := sexp.ReadOne(&diag.File{Text: meaning})
	t := template{Datum: d, setsType: d.Is("a") || slices.Contains([]string{"int", "convert", "length", "power"}, d.Head())}
	for word := range strings.FieldsFuncSeq(meaning, func(c rune) bool { return strings.ContainsRune("() ", c) }) {
		t.arity = max(t.arity, 1+slices.Index(operandNames, word))
	}
	templates.Store(meaning, t)
	return t
}

// instantiate applies a meaning from a language's tables. Errors call it what.
func (r *run) instantiate(at diag.Span, what, meaning string, operands []*value) *value {
	if why, refused := strings.CutPrefix(meaning, "?"); refused {
		if strings.HasPrefix(why, "complex") && r.scan != nil {
			return r.complex(at)
		}
		return r.refusef(at, operands, "%s cannot be taken: %s", what, why)
	}
	t := templateOf(meaning)
	if len(operands) < t.arity {
		return r.refusef(at, operands, "%s", wrongCount(what, t.arity, len(operands)))
	}
	var fill func(d *sexp.Datum) *value
	fill = func(d *sexp.Datum) *value {
		if i := slices.IndexFunc(operandNames, d.Is); i >= 0 {
			return operands[i]
		}
		if d.Kind == sexp.Atom {
			exact, _ := new(big.Rat).SetString(d.Text)
			v := rational(at, exact, lang.Scalar{Class: lang.Real})
			if v.literal = d.Text; !strings.ContainsAny(d.Text, "./p") {
				v.typ.Class = lang.Integer
			}
			return v
		}
		args := make([]*value, len(d.Items)-1)
		for i, item := range d.Items[1:] {
			args[i] = fill(item)
		}
		return r.apply(at, d.Head(), args...)
	}
	return fill(t.Datum)
}

func wrongCount(what string, want, has int) string {
	return fmt.Sprintf("%s takes %d operand%s here, but has %d", what, want, map[bool]string{false: "s"}[want == 1], has)
}

// keepsIntegers are the operators that take integers to an integer.
var keepsIntegers = names.Table(map[string]bool{"+ - * fabs fmin fmax fmod fdim copysign": true})

// apply is an operator of FPCore, of the target or of this package, or a shorthand. Its operands are as many as it takes.
func (r *run) apply(at diag.Span, op string, args ...*value) *value {
	if !r.charge(at, 1) {
		return integer(at, 0)
	}
	if v := r.builtIn(at, op, args); v != nil {
		return v
	}
	if !fpcore.IsCallable(r.target, op) && !fpcore.IsConstant(op) {
		if own := names.Renamed[op]; own != "" {
			return r.apply(at, own, args...)
		}
		return r.instantiate(at, diag.Quote(op), names.Shorthands[op], args)
	}
	operands, terms := make([]*value, len(args)), make([]*term, len(args))
	for i, a := range args {
		operands[i] = r.number(at, a)
		terms[i] = operands[i].term
	}
	t := r.join(operands...)
	if t.Unsigned {
		r.keepUnsigned(at, op, operands)
	}
	if t.Class == lang.Integer && !keepsIntegers[op] || len(args) == 0 {
		t = lang.Scalar{Class: lang.Real}
	}
	exact := fold(op, operands)
	if known, ok := expr.Lookup(op, len(args)); ok && known.Boolean() {
		if exact != nil {
			return boolean(at, exact.Sign() != 0)
		}
		return logical(at, op, operands...)
	}
	if op == "-" && len(args) == 1 && terms[0].literal != "" && terms[0].literal[0] != '-' && exact != nil && exact.Sign() != 0 {
		negated := *terms[0]
		negated.literal, negated.span = "-"+negated.literal, at
		return &value{kind: number, term: &negated, typ: t, exact: exact}
	}
	v := &value{kind: number, term: newTerm(at, op, t.Format, terms...), typ: t, exact: exact}
	if t.Unsigned && op == "-" && exact == nil { // It would wrap around.
		r.require(logical(at, ">=", v, integer(at, 0)))
	}
	return v
}

// fold gives the value of plain arithmetic or a comparison on known rationals, or nil.
func fold(op string, operands []*value) *big.Rat {
	for _, v := range operands {
		if v.exact == nil || v.exact.Num().BitLen()+v.exact.Denom().BitLen() > exactBits {
			return nil
		}
	}
	truth := func(holds bool) *big.Rat { return boolean(diag.Span{}, holds).exact }
	switch {
	case len(operands) == 0 && (op == "TRUE" || op == "FALSE"):
		return truth(op == "TRUE")
	case len(operands) == 1 && op == "-":
		return new(big.Rat).Neg(operands[0].exact)
	case len(operands) != 2:
		return nil
	}
	a, b := operands[0].exact, operands[1].exact
	switch op {
	case "+":
		return new(big.Rat).Add(a, b)
	case "-":
		return new(big.Rat).Sub(a, b)
	case "*":
		return new(big.Rat).Mul(a, b)
	case "<", "<=", "==", "!=", ">=", ">":
		order := a.Cmp(b)
		return truth(op == "!=" && order != 0 || op != "!=" && strings.Contains(op, []string{"<", "=", ">"}[order+1]))
	}
	return nil
}

// builtIn applies one of the operators that FPCore lacks, or that takes more than numbers. It gives nil for any other.
func (r *run) builtIn(at diag.Span, op string, args []*value) *value {
	switch op {
	case "if":
		return r.merge(at, r.truth(at, args[0]), args[1], args[2])
	case "and":
		return r.merge(at, r.truth(at, args[0]), r.truth(at, args[1]), boolean(at, false))
	case "or":
		return r.merge(at, r.truth(at, args[0]), boolean(at, true), r.truth(at, args[1]))
	case "not":
		return negation(at, r.truth(at, args[0]))
	case "array", "store":
		return tupleOf(args...)
	case "same", "==", "!=":
		return r.compareNothing(at, op, args[0], args[1])
	case "length":
		return r.length(at, args[0])
	case "tensor":
		if args[0].isInteger() {
			return r.refusef(at, args, "an integer here names an axis, and a function of a whole array is a loop, which is not supported")
		}
		return args[0]
	case "reversed", "total":
		return r.overElements(at, op, args[0])
	case "horner":
		return r.horner(at, args[0], args[1])
	case "quotient", "modulo", "power", "signum", "shift":
		return r.integerOperator(at, op, args)
	case "bitand", "bitor", "bitxor", "bitnot":
		return r.bitwise(at, op, args)
	}
	return r.typeOperator(at, op, args)
}

// compareNothing decides a test such as x is None. A place is taken to have a value, unless a scan cannot know.
func (r *run) compareNothing(at diag.Span, op string, a, b *value) *value {
	switch {
	case a.kind != nothing && b.kind != nothing && op == "same":
		return r.apply(at, "==", a, b)
	case a.kind != nothing && b.kind != nothing:
		return nil
	case r.scan != nil || a.kind != b.kind && a.text+b.text != "":
		return r.truth(at, r.refusef(at, []*value{a, b}, "a comparison of text is not supported"))
	}
	return boolean(at, (a.kind == b.kind && a.text == b.text) == (op != "!="))
}
