package infix

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/names"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/target"
)

// arrayLibraries follow NumPy, whose remainder and round are not those of C.
var arrayLibraries = []string{"np.", "numpy.", "jnp.", "torch."}

// libraries are the qualifiers that a function or a constant may have, the longer first.
var libraries = slices.Concat(arrayLibraries, []string{
	"math.", "Math.", "scipy.special.", "special.", "sc.",
	"std::numbers::", "std::", "Base.Math.", "Base.", "MathConstants.", "SpecialFunctions.", "LogExpFunctions.",
})

func unqualified(text string) (library, bare string) {
	for _, library := range libraries {
		if bare, ok := strings.CutPrefix(text, library); ok {
			return library, bare
		}
	}
	return "", text
}

// qualified gives the constants that need a qualifier, since their names are common for variables.
var qualified = map[string]string{
	"e": "(E)", "tau": "(* 2 (PI))", "ln2": "(LN2)", "ln10": "(LN10)", "log2e": "(LOG2E)", "log10e": "(LOG10E)", "sqrt2": "(SQRT2)",
}

// composed gives the shorthands, with those that name a format.
var composed = func() map[string]string {
	all := names.Table(map[string]string{"float double float64 Float64 float32 Float32": "a"})
	for format := range strings.FieldsSeq("binary16 bfloat16 binary32 binary64 binary80 e4m3 e5m2") {
		all[format] = "(! :precision " + format + " a)"
	}
	maps.Copy(all, names.Shorthands)
	return all
}()

// sizedFormat matches float_5_8, which stands for FPCore's (float 5 8) as binary32 does for that format.
var sizedFormat = regexp.MustCompile(`^float_(\d+)_(\d+)$`)

// expand reads one of our own templates as if it stood at a place, and returns
// it with the operands put in, and how many it takes.
func expand(template string, at diag.Span, operands []*sexp.Datum) (d *sexp.Datum, arity int) {
	var fill func(d *sexp.Datum) *sexp.Datum
	fill = func(d *sexp.Datum) *sexp.Datum {
		if i := slices.IndexFunc([]string{"a", "b", "c"}, d.Is); i >= 0 {
			if arity = max(arity, i+1); i < len(operands) {
				return operands[i]
			}
		}
		d.Span = at
		for i, item := range d.Items {
			d.Items[i] = fill(item)
		}
		return d
	}
	d, _ = sexp.ReadOne(&diag.File{Text: template})
	return fill(d), arity
}

func isStandard(function string) bool { return fpcore.IsOperator(&target.Target{}, function) }

// reference reads a name that is not called: an assigned value, a constant or a variable.
func (p *parser) reference(t token) *sexp.Datum {
	if v := p.lookup(t.text); v != nil {
		v.used = true
		p.value.needs = append(p.value.needs, v)
		return sexp.NewAtom(t.span, v.label)
	}
	if p.isDeclared(t.text) {
		return sexp.NewAtom(t.span, t.text)
	}
	library, bare := unqualified(t.text)
	template := names.Constant(bare)
	switch {
	case t.text == "E":
		p.value.doubt = diag.Errorf(t.span, `"E" is read as Euler's number`).WithHint("for a variable, declare it, as in f(E, x) = E*x")
	case template != "":
	case library != "":
		if template = qualified[bare]; template == "" {
			return p.fail(diag.Errorf(t.span, "unknown constant %s", diag.Quote(t.text)))
		}
	case isStandard(bare):
		return p.fail(diag.Errorf(t.span, "%s is a function, and needs brackets", diag.Quote(bare)).WithHint("write %s(x)", bare))
	default:
		d := sexp.NewAtom(t.span, t.text)
		p.value.free = append(p.value.free, d)
		return d
	}
	d, _ := expand(template, t.span, nil)
	return d
}

// translate gives the FPCore for a call. If it has too many operands, a comma
// that looked like a decimal one is the likely cause.
func (p *parser) translate(function token, args []*sexp.Datum, comma *diag.Error) *sexp.Datum {
	library, bare := unqualified(function.text)
	apply := func(op string, args ...*sexp.Datum) *sexp.Datum { return p.apply(function, function, op, args...) }
	if library == "" && p.functions[bare] {
		return apply(bare, args...)
	}
	op := p.operator(function, library, bare)
	template := composed[op]
	if sizedFormat.MatchString(op) {
		template = sizedFormat.ReplaceAllString(op, "(! :precision (float $1 $2) a)")
	}
	switch {
	case op == "round" && len(args) == 1 && library == "Math.": // Java and JavaScript take a tie upward.
		d, _ := expand(names.HalfUp, function.span.To(p.at(-1).span), args)
		return d
	case op == "atan" && len(args) == 2 && comma == nil:
		return apply("atan2", args...)
	case op == "log" && len(args) == 2 && library == "math.":
		return apply("/", apply("log", args[0]), apply("log", args[1]))
	case op == "log" && len(args) == 2 && comma == nil:
		return p.fail(diag.Errorf(function.span, "log with two operands is ambiguous: Python puts the base last, and Julia first").
			WithHint("write log(x) / log(base)"))
	case op == "mod" || op == "remainder" && slices.Contains(arrayLibraries, library):
		return p.fail(diag.Errorf(function.span, "%s is ambiguous: languages give it different signs", diag.Quote(function.text)).
			WithHint("write fmod(a, b), or a - b*floor(a/b)"))
	case comma != nil && !fpcore.Takes(p.target, op, len(args)) && template == "":
		return p.fail(comma)
	case (op == "fmin" || op == "fmax" || op == "hypot") && len(args) > 2:
		for len(args) > 2 {
			args[1], args = apply(op, args[0], args[1]), args[1:]
		}
	case fpcore.IsCallable(p.target, op):
	case template != "":
		// In binary16(x), or in binary16(binary32(x*y)), nothing else would round.
		if strings.HasPrefix(template, "(! ") && len(args) == 1 && (args[0].Head() == "!" || args[0].Kind == sexp.Atom && nameLength(args[0].Text) > 0) {
			args[0] = apply("cast", args[0])
		}
		d, arity := expand(template, function.span.To(p.at(-1).span), args)
		if arity != len(args) {
			return p.fail(fpcore.WrongArity(apply(function.text, args...), arity))
		}
		return d
	default:
		return p.unknownFunction(function, bare)
	}
	return apply(op, args...)
}

// operator gives the name that FPCore, the target or the table of composed functions has for a function.
func (p *parser) operator(function token, library, bare string) string {
	stem := bare[:len(bare)-1] // C's sqrtf and sqrtl.
	switch {
	case (bare == "round" || bare == "around") && (slices.Contains(arrayLibraries, library) || library == "Base."):
		return "nearbyint" // These round a tie to even.
	case fpcore.IsOperator(p.target, bare):
	case names.Renamed[bare] != "":
		return names.Renamed[bare]
	case strings.EqualFold(bare, "float32"):
		p.noteSingle(function)
	case isStandard(stem) && bare == stem+"f":
		p.noteSingle(function)
		return stem
	case isStandard(stem) && bare == stem+"l":
		return stem
	}
	return bare
}

func (p *parser) unknownFunction(function token, bare string) *sexp.Datum {
	known := slices.Concat(fpcore.OperatorNames(p.target), slices.Sorted(maps.Keys(names.Renamed)), slices.Sorted(maps.Keys(composed)))
	known = slices.DeleteFunc(known, func(s string) bool { return nameLength(s) != len(s) })
	err := diag.Errorf(function.span, "unknown function %s%s", diag.Quote(function.text), diag.DidYouMean(bare, known))
	if len([]rune(bare)) <= 2 || p.lookup(bare) != nil || p.isDeclared(bare) {
		err.Hint = "for a product, write " + bare + "*(...)"
	}
	return p.fail(err)
}

// noteSingle remembers the first sign that the text was written for single precision.
func (p *parser) noteSingle(t token) {
	if p.value.single == nil {
		p.value.single = &t.span
	}
}
