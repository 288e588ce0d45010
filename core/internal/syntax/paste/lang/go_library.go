package lang

import "regexp"

// Go has package math, and the same functions for float32 in math32.
var Go = &Language{
	Name: "Go", ID: "go", Extensions: []string{".go"}, Parse: parseGo, Untyped: true,
	Declares: regexp.MustCompile(`(?m)^\s*func\s*(?:\([^()]*\)\s*)?\w+\s*[(\[]|^\s*[\w, ]+ := `),
	Suggests: regexp.MustCompile(`\bmath\.[A-Z]|\bfloat(?:32|64)\(|:=`),
	Types: types(map[string]Scalar{
		"float64": Double, "float32": Single, "bool": Bool, "complex complex64 complex128": complexNumber,
		"int int64": Long, "int32 rune": signed(32), "int16": signed(16), "int8": signed(8),
		"uint uint64": unsigned(64), "uint32": unsigned(32), "uint16": unsigned(16), "uint8 byte": unsigned(8),
	}),
	Operators: merged(arithmetic, truncating),
	Libraries: merged(map[string]string{"math math32 github.com.chewxy.math32": "math", "cmplx math.cmplx": "cmath"}),
	Constants: merged(map[string]string{
		"math.Ln2": "(LN2)", "math.Ln10": "(LN10)", "math.Log2E": "(LOG2E)", "math.Log10E": "(LOG10E)", "math.Sqrt2": "(SQRT2)",
		"math.SqrtE": "(sqrt (E))", "math.SqrtPi": "(sqrt (PI))", "math.Phi": "(/ (+ 1 (sqrt 5)) 2)", "math.SqrtPhi": "(sqrt (/ (+ 1 (sqrt 5)) 2))",
		"math.MaxFloat64": "0x1.fffffffffffffp1023", "math.SmallestNonzeroFloat64": "0x1p-1074", "math.MaxFloat32": "0x1.fffffep127",
	}),
	Functions: merged(
		prefixed("math.", "a", "Abs Sqrt Cbrt Exp Exp2 Expm1 Log Log2 Log10 Log1p Sin Cos Tan Asin Acos Atan Sinh Cosh Tanh Asinh Acosh Atanh "+
			"Erf Erfc Erfinv Erfcinv Gamma J0 J1 Y0 Y1 Ceil Floor Trunc Round Signbit"),
		prefixed("math.", "a b", "Pow Hypot Atan2 Min Max Copysign Remainder"),
		map[string]string{
			"math.FMA": "(fma a b c)", "math.Mod": "(fmod a b)", "math.Dim": "(fdim a b)", "math.RoundToEven": "(nearbyint a)",
			"math.Sincos": sincos, "math.Ldexp": ldexp, "math.Pow10": "(pow 10 a)", "math.Modf": "(array (trunc a) (- a (trunc a)))",
			"math.Lgamma": "(array (lgamma a) (int (if (and (< a 0) (!= (fmod (floor a) 2) 0)) -1 1)))",
			"math.NaN":    "(NAN)", "math.Inf": "(if (< a 0) (- (INFINITY)) (INFINITY))", "math.IsNaN": "(isnan a)",
			"math.IsInf": "(and (isinf a) (or (== b 0) (> (* a b) 0)))", "len": "(length a)", "real imag": "?complex numbers are not supported",
		}),
	Spelling: Spelling{Prefix: "math.", Title: true, Convert: "float64($a)", Names: merged(map[string]string{
		"fabs": "math.Abs($a)", "fmin": "math.Min($a, $b)", "fmax": "math.Max($a, $b)", "fma": "math.FMA($a, $b, $c)", "tgamma": "math.Gamma($a)",
		"PI": "math.Pi", "E": "math.E", "lgamma fdim nearbyint fmod": "",
	})},
}
