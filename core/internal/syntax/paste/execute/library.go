package execute

import (
	"cmp"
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

// splitPath gives the families of a path's library and its last name. A bare name is known, and has those of the imports by *.
func (r *run) splitPath(path string) (families, name string, known bool) {
	dot := strings.LastIndexByte(path, '.')
	if dot >= 0 {
		families, known = r.language.Libraries[path[:dot]]
		return families, path[dot+1:], known
	}
	for s := r.scope; s != nil; s = s.parent {
		for _, star := range slices.Backward(s.stars) {
			families += " " + r.language.Libraries[star]
		}
	}
	return families, path, true
}

// leadsToLibrary reports whether a path is a library's, or the start of one.
func (r *run) leadsToLibrary(path string) bool {
	for known := range r.language.Libraries {
		if rest, ok := strings.CutPrefix(known, path); ok && (rest == "" || rest[0] == '.') {
			return true
		}
	}
	return false
}

// libraryMember is a path, or the type that it names.
func (r *run) libraryMember(n *ast.Node, path string) *value {
	if _, name, known := r.splitPath(path); known && r.language.Types[name].Class != lang.Unknown {
		return &value{kind: typeName, typ: r.scalar(n.Span, ast.Named(name)), path: name}
	}
	return &value{kind: library, path: path}
}

// resolve takes a path for a value: a constant, or else something from outside.
func (r *run) resolve(at diag.Span, v *value) *value {
	families, name, known := r.splitPath(v.path)
	var operands []*value
	if v.self != nil {
		families, known, operands = families+" type", true, []*value{v.self}
	}
	meaning, own := lang.Lookup(r.language.Constants, families, name, "")
	qualified := name != v.path
	if !own && (qualified || name != "E" || r.language.OpenClasses) { // A bare E is Euler's number only after Java's import.
		meaning = names.Constant(name)
	}
	switch {
	case families == "cmath":
		return r.complex(at)
	case known && meaning != "":
		if name == "E" && !qualified {
			r.warn(diag.Errorf(at, `"E" is read as Euler's number`))
		}
		return r.instantiate(at, diag.Quote(name), meaning, operands)
	case known && qualified:
		return r.refusef(at, nil, "unknown constant %s", diag.Quote(v.path))
	}
	if r.language.Implicit != nil && r.frame.function != nil {
		return r.outerCell(at, name, &ast.Type{}).value
	}
	return r.outerCell(at, name, nil).value
}

func (r *run) isFunction(name string) bool {
	families, _, _ := r.splitPath(name)
	_, own := lang.Lookup(r.language.Functions, families, name, "1")
	return own || fpcore.IsOperator(&target.Target{}, name)
}

// operands are those of a call.
type operands struct {
	values   []*value
	nodes    []*ast.Node // Nil for the object of a method.
	keywords []string    // Empty for one that has none.
}

func (o operands) after(first *value) operands {
	return operands{slices.Insert(o.values, 0, first), slices.Insert(o.nodes, 0, nil), slices.Insert(o.keywords, 0, "")}
}

// These say where a result lives or how it is differentiated, and change no value.
var harmlessKeywords = names.Table(map[string]bool{"device requires_grad copy xp": true})

// withoutKeywords puts the keywords that library functions have into their places. It may change the function.
func (r *run) withoutKeywords(at diag.Span, families, name string, o operands) (_ string, plain []*value, dtype, refused *value) {
	bounds := map[string]*value{}
	for i, v := range o.values {
		switch keyword := strings.TrimPrefix(o.keywords[i], "a_"); {
		case harmlessKeywords[keyword]:
		case keyword == "dtype":
			dtype = v
		case (name == "clamp" || name == "clip") && (keyword == "min" || keyword == "max" || keyword == "" && i > 0 && i < 3):
			if keyword == "" {
				keyword = []string{"min", "max"}[i-1]
			}
			if v.kind != nothing {
				bounds[keyword] = v
			}
		case strings.Contains(families, "normal") && (keyword == "loc" || keyword == "scale"):
			bounds[keyword] = v
		case keyword != "":
			return name, nil, nil, r.refusef(at, o.values, "the operand %s of %s is not supported", diag.Quote(o.keywords[i]), diag.Quote(name))
		default:
			plain = append(plain, v)
		}
	}
	if strings.Contains(families, "normal") && len(plain)+len(bounds) > 1 && len(plain) < 3 { // Its location and its scale have defaults.
		if len(plain) == 1 {
			plain = append(plain, cmp.Or(bounds["loc"], integer(at, 0)))
		}
		return name, append(plain, cmp.Or(bounds["scale"], integer(at, 1))), dtype, nil
	}
	if len(bounds) == 1 {
		name = map[bool]string{true: "fmax", false: "fmin"}[bounds["min"] != nil]
	}
	for _, side := range []string{"min", "max"} {
		if bounds[side] != nil {
			plain = append(plain, bounds[side])
		}
	}
	return name, plain, dtype, nil
}

// These functions are overloaded for integers, and keep the format of their operands.
var overloaded = names.Table(map[string]bool{
	"abs min max clamp labs llabs iabs mod modulo sign isign dim merge max0 min0 floorMod floorDiv signum rem_euclid copySign": true,
})

// callLibrary applies a function that the text does not define. The call is written as what.
func (r *run) callLibrary(n *ast.Node, families, name string, o operands) *value {
	at, what := n.Span, diag.Quote(n.Kids[0].Span.Text())
	if n.Kids[0].Kind == ast.Member && strings.Contains(families, "method") {
		what = diag.Quote(name)
	}
	name, args, dtype, refused := r.withoutKeywords(at, families, name, o)
	switch {
	case families == "cmath":
		return r.complex(at)
	case refused != nil:
		return refused
	}
	meaning, format := r.meaning(families, name, len(args))
	switch {
	case meaning == "":
		return r.unknownFunction(n, name, args)
	case len(args) > 2 && slices.Contains([]string{"(fmin a b)", "(fmax a b)", "(hypot a b)"}, meaning) && !strings.Contains(families, "numpy"):
		for len(args) > 2 {
			args[1], args = r.instantiate(at, what, meaning, args[:2]), args[1:]
		}
	case strings.HasPrefix(meaning, "(store ") && len(args) >= 2 && !slices.Contains(o.nodes, nil):
		return r.store(at, r.instantiate(at, what, meaning, args), o)
	case meaning[0] != '?' && len(args) > max(templateOf(meaning).arity, 1) && !strings.Contains(families, "type") && len(meaning) > 1:
		return r.refusef(at, args, "%s", wrongCount(what, templateOf(meaning).arity, len(args)))
	}
	integers := overloaded[name] || strings.HasPrefix(meaning, "(power ") || strings.HasPrefix(meaning, "(convert ") || len(meaning) == 1
	if r.language.Widens && !integers && format.Class == lang.Unknown {
		format = lang.Double
	}
	for i, a := range args {
		if a.kind == library {
			a = r.resolve(at, a)
		}
		switch args[i] = r.convert(at, a, format); {
		case integers || r.language.Dynamic:
		case r.language.Promotes && args[i].scalar().Class == lang.Integer:
			args[i] = r.convert(at, args[i], lang.Double)
		default:
			args[i] = r.floating(args[i])
		}
	}
	v := r.promoted(r.instantiate(at, what, meaning, args))
	if v.isInteger() && !strings.Contains(meaning, "(int ") && !strings.HasPrefix(meaning, "(convert ") && !strings.HasPrefix(meaning, "(length ") &&
		slices.ContainsFunc(args, func(a *value) bool {
			return a.kind != number && a.place != nil && a.place.typ.Class != lang.Integer || a.kind == number && !a.isInteger()
		}) {
		v = r.floating(v) // As the 1 that is the sign of a real number.
	}
	if dtype != nil && dtype.kind == typeName {
		return r.convert(at, v, dtype.typ)
	}
	return v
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

// isConstant reports whether a path names one.
func (r *run) isConstant(path string) bool {
	families, name, known := r.splitPath(path)
	_, own := lang.Lookup(r.language.Constants, families, name, "")
	return known && (own || names.Constant(name) != "")
}
