package execute

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/names"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

// These functions are overloaded for integers, and keep the format of their operands.
var overloaded = names.Table(map[string]bool{
	"abs min max clamp labs llabs iabs mod modulo sign isign dim merge max0 min0 floorMod floorDiv signum rem_euclid copySign": true,
})

// callLibrary applies a function that the text does not define.
func (r *run) callLibrary(n *ast.Node, families, name string, o operands) *value {
	at, what := n.Span, diag.Quote(n.Kids[0].Span.Text())
	if strings.Contains(families, "method") {
		what = diag.Quote(name)
	}
	name, args, dtype, refused := r.withoutKeywords(at, families, name, o)
	meaning, format := r.meaning(families, name, len(args))
	switch {
	case families == "cmath":
		return r.complex(at)
	case refused != nil:
		return refused
	case meaning == "":
		return r.unknownFunction(n, name, args)
	case meaning[0] == '?':
		return r.instantiate(at, what, meaning, args)
	}
	t := templateOf(meaning)
	if t.Head() == "store" && len(args) >= len(t.Items)-1 && !slices.Contains(o.nodes, nil) {
		return r.store(at, r.instantiate(at, what, meaning, args), o)
	}
	r.prepare(at, args, format, overloaded[name] || t.setsType)
	for len(args) > 2 && slices.Contains(variadic, meaning) && !strings.Contains(families, "numpy") {
		args[1], args = r.instantiate(at, what, meaning, args[:2]), args[1:]
	}
	if len(args) > max(t.arity, 1) {
		return r.refusef(at, args, "%s", wrongCount(what, t.arity, len(args)))
	}
	v := r.promoted(r.instantiate(at, what, meaning, args))
	if !t.setsType && slices.ContainsFunc(args, func(a *value) bool { return a.scalar().Class != lang.Integer }) {
		v = r.floating(v) // As the 1 that is the sign of a real number.
	}
	if dtype != nil && dtype.kind == typeName {
		return r.convert(at, v, dtype.typ)
	}
	return v
}

// variadic are the meanings that take any number of operands, except in NumPy.
var variadic = []string{"(fmin a b)", "(fmax a b)", "(hypot a b)"}

// prepare converts the operands of a library's function, to a format if its name gives one.
func (r *run) prepare(at diag.Span, args []*value, format lang.Scalar, keepsTypes bool) {
	if r.language.Widens && !keepsTypes && format.Class == lang.Unknown {
		format = lang.Double
	}
	for i, a := range args {
		if a.kind == library {
			a = r.resolve(at, a)
		}
		switch a = r.convert(at, a, format); {
		case keepsTypes || r.language.Dynamic:
		case r.language.Promotes && a.scalar().Class == lang.Integer:
			a = r.convert(at, a, lang.Double)
		default:
			a = r.floating(a)
		}
		args[i] = a
	}
}

// meaning gives that of a function, or "". A name such as sqrtf gives a format too.
func (r *run) meaning(families, name string, count int) (meaning string, format lang.Scalar) {
	if meaning, ok := lang.Lookup(r.language.Functions, families, name, strconv.Itoa(count)); ok {
		return meaning, format
	}
	op := name
	if !fpcore.IsOperator(r.target, op) && names.Renamed[op] != "" {
		op = names.Renamed[op]
	}
	switch stem := name[:max(len(name)-1, 0)]; {
	case strings.Contains(families, "normal"):
	case fpcore.IsCallable(r.target, op) && op != "cast":
		return "(" + strings.Join(append([]string{op}, operandNames[:r.arity(op, count)]...), " ") + ")", format
	case names.Shorthands[op] != "":
		return names.Shorthands[op], format
	case len(stem) > 1 && !r.language.Dynamic && (name == stem+"f" || name == stem+"l") && r.isFunction(stem):
		if meaning, _ = r.meaning(families, stem, count); name == stem+"f" {
			return meaning, lang.Single
		}
		return meaning, r.scalar(r.frame.span, ast.Named("binary80"))
	}
	return "", format
}

// arity is the number of operands that an operator takes: count, if it can.
func (r *run) arity(op string, count int) int {
	for _, n := range []int{count, 1, 2, 3} {
		_, inTable := expr.Lookup(op, n)
		ofTarget := slices.ContainsFunc(r.target.Operators, func(o *target.Operator) bool { return o.Name == op && len(o.Args) == n })
		if n <= len(operandNames) && (inTable || ofTarget) {
			return n
		}
	}
	return 0
}

func (r *run) unknownFunction(n *ast.Node, name string, args []*value) *value {
	if r.scan != nil {
		return r.unknown(n.Span, args...)
	}
	if iterates[name] {
		return r.refusef(n.Kids[0].Span, nil, "%s goes over an array, and a loop is not supported", diag.Quote(name))
	}
	known := slices.Concat(fpcore.OperatorNames(r.target), slices.Sorted(maps.Keys(names.Renamed)))
	callee := n.Kids[0].Span
	if n.Kids[0].Kind == ast.Member && len(callee.Text()) > len(name)+maxPath {
		callee.Start = callee.End - len(name)
	}
	return r.refuse(diag.Errorf(callee, "unknown function %s%s", diag.Quote(callee.Text()), diag.DidYouMean(name, known)).
		WithHint("paste its definition too, if it has one"), n.Span)
}

var iterates = names.Table(map[string]bool{"iter into_iter map fold reduce forEach stream accumulate inner_product zip": true})

// An error names a method with what comes before it, up to so many bytes.
const maxPath = 24

// store assigns the results of a function such as sincos or swap through its last operands.
func (r *run) store(at diag.Span, results *value, o operands) *value {
	for i, v := range results.items {
		switch to := o.nodes[len(o.nodes)-len(results.items)+i]; {
		case to.Kind == ast.Address:
			r.assign(to.Kids[0], v)
		case len(o.nodes) == len(results.items): // They are references.
			r.assign(to, v)
		default:
			r.assign(ast.Pointee(at, to), v)
		}
	}
	return none
}
