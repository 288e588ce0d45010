// Package names has the names of constants and functions that mean the same in every language.
// The infix reader and the reader of pasted code share them.
package names

import (
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Table gives each of the words in a key its own entry.
func Table[T any](entries map[string]T) map[string]T {
	all := map[string]T{}
	for words, value := range entries {
		for word := range strings.FieldsSeq(words) {
			all[word] = value
		}
	}
	return all
}

var constants = Table(map[string]string{
	"pi Pi π": "(PI)", "ℯ": "(E)",
	"inf Inf Infinity": "(INFINITY)", "nan NaN": "(NAN)", "true True": "(TRUE)", "false False": "(FALSE)",
	"DBL_MAX": "0x1.fffffffffffffp1023", "DBL_MIN": "0x1p-1022", "DBL_EPSILON": "0x1p-52",
	"FLT_MAX": "0x1.fffffep127", "FLT_MIN": "0x1p-126", "FLT_EPSILON": "0x1p-23",
})

// Constant gives the FPCore for a constant's name, or "".
func Constant(name string) string {
	for _, own := range []string{name, strings.TrimPrefix(name, "M_")} {
		if fpcore.IsConstant(own) {
			return "(" + own + ")"
		}
	}
	return constants[name]
}

// Renamed gives FPCore's name for other languages' functions.
var Renamed = expr.Spellings()

// Shorthands gives functions in terms of their operands a, b and c. They are no
// operators: no rule or target can name one.
var Shorthands = Table(map[string]string{
	"square abs2": "(pow a 2)", "inv reciprocal": "(/ 1 a)", "rsqrt": "(/ 1 (sqrt a))",
	"sec": "(/ 1 (cos a))", "csc": "(/ 1 (sin a))", "cot": "(/ 1 (tan a))",
	"sech": "(/ 1 (cosh a))", "csch": "(/ 1 (sinh a))", "coth": "(/ 1 (tanh a))",
	"deg2rad radians": "(* a (/ (PI) 180))", "rad2deg degrees": "(* a (/ 180 (PI)))",
	"sind": "(sin (* a (/ (PI) 180)))", "cosd": "(cos (* a (/ (PI) 180)))", "tand": "(tan (* a (/ (PI) 180)))",
	"sinpi": "(sin (* (PI) a))", "cospi": "(cos (* (PI) a))", "tanpi": "(tan (* (PI) a))",
	"sign": "(if (> a 0) 1 (if (< a 0) -1 0))", "clip clamp": "(fmin (fmax a b) c)",
})

// HalfUp rounds a to an integer, and a tie upward. Unlike floor(a + 1/2), it is exact in floating point.
const HalfUp = "(if (< (- a (floor a)) 1/2) (floor a) (ceil a))"
