package fpcore

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

// constants holds each named constant, without a format or a place.
var constants = func() map[string]*expr.Expr {
	table := map[string]*expr.Expr{"HUGE_VAL": expr.New(expr.Infinity)}
	for op := range expr.NumOps {
		if op.Arity() == 0 && op.String() != "" && !op.Entry().Extension {
			table[op.String()] = expr.New(op)
		}
	}
	for name, meaning := range map[string]string{
		"LOG2E": "(/ 1 (log 2))", "LOG10E": "(/ 1 (log 10))", "LN2": "(log 2)", "LN10": "(log 10)",
		"PI_2": "(/ PI 2)", "PI_4": "(/ PI 4)", "M_1_PI": "(/ 1 PI)", "M_2_PI": "(/ 2 PI)",
		"M_2_SQRTPI": "(/ 2 (sqrt PI))", "SQRT2": "(sqrt 2)", "SQRT1_2": "(sqrt 1/2)",
		"MAXFLOAT": "0x1.fffffep127",
	} {
		table[name] = &expr.Expr{Op: expr.Const, Name: name, Meaning: expr.MustRead(meaning)}
	}
	return table
}()

// builtins gives the operators that have each of FPCore's names.
var builtins = func() map[string][]expr.Op {
	table := map[string][]expr.Op{}
	for op := range expr.NumOps {
		if op.Arity() > 0 && !op.Entry().Extension && !op.Opaque() {
			table[op.String()] = append(table[op.String()], op)
		}
	}
	return table
}()

// extensions are the operators of the table that FPCore lacks.
var extensions = func() map[string]expr.Op {
	table := map[string]expr.Op{}
	for op := range expr.Ops(func(op expr.Op) bool { return op.Entry().Extension }) {
		table[op.String()] = op
	}
	return table
}()

var (
	constantNames = slices.Sorted(maps.Keys(constants))
	builtinNames  = slices.Sorted(maps.Keys(builtins))
)

// unsupported gives the kind of each construct of FPCore that we refuse.
var unsupported = map[string]string{
	"while": "loops", "while*": "loops", "for": "loops", "for*": "loops",
	"tensor": "tensors that a loop fills", "tensor*": "tensors that a loop fills",
}

// elsewhere gives FPCore's name for other languages' names and signs.
var elsewhere = func() map[string]string {
	names := expr.Spellings()
	maps.Copy(names, map[string]string{
		"^": "pow", "**": "pow", "expt": "pow", "=": "==", "&&": "and", "||": "or", "%": "fmod", "mod": "fmod", "neg": "-",
	})
	return names
}()

// IsConstant reports whether FPCore has a constant with this name.
func IsConstant(name string) bool { return constants[name] != nil }

// IsOperator reports whether FPCore or the target has an operator with this name.
func IsOperator(t *target.Target, name string) bool {
	return builtins[name] != nil || slices.ContainsFunc(t.Operators, func(o *target.Operator) bool { return o.Name == name })
}

// IsCallable is IsOperator, but takes in the extensions. Their names are not reserved.
func IsCallable(t *target.Target, name string) bool {
	_, extension := extensions[name]
	return extension || IsOperator(t, name)
}

// Takes reports whether the table or the target has an operator with this name for count operands.
func Takes(t *target.Target, name string, count int) bool {
	_, ok := builtin(builtins[name], count)
	extension, known := extensions[name]
	return ok || known && extension.Arity() == count || slices.ContainsFunc(t.Operators, func(o *target.Operator) bool { return o.Name == name && len(o.Args) == count })
}

// OperatorNames lists the operators of FPCore, the extensions, and then the target's own.
func OperatorNames(t *target.Target) []string {
	names := slices.Concat(builtinNames, slices.Sorted(maps.Keys(extensions)))
	for _, o := range t.Operators {
		if builtins[o.Name] == nil {
			names = append(names, o.Name)
		}
	}
	return slices.Compact(names)
}

// Racket's spellings of the special values, which Herbie's files use.
var special = regexp.MustCompile(`^[-+](inf|nan)\.[0f]$`)

// symbol checks that d can name something, such as "a variable".
func symbol(d *sexp.Datum, what string) *diag.Error {
	if d.Kind != sexp.Atom || numberStart.MatchString(d.Text) || special.MatchString(d.Text) || d.Text[0] == ':' {
		return diag.Errorf(d.Span, "expected the name of %s, not %s", what, diag.Quote(d.Span.Text()))
	}
	for _, r := range d.Text {
		switch {
		case r == ',':
			return diag.Errorf(d.Span, "unexpected comma in %s", diag.Quote(d.Text)).WithHint("FPCore separates by blanks")
		case unicode.Is(unicode.Quotation_Mark, r) && r != '\'':
			return typesetQuote(d)
		case r == utf8.RuneError, !unicode.IsGraphic(r), strings.ContainsRune("#'`{}|\\", r):
			return diag.Errorf(d.Span, "the character %q cannot be part of a name", r)
		}
	}
	return nil
}

func typesetQuote(d *sexp.Datum) *diag.Error {
	return diag.Errorf(d.Span, "%s has a typeset quotation mark", diag.Quote(d.Text)).WithHint(`put a string in plain quotes, "like this"`)
}
