package syntax

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/internal/target"
)

func TestInfixIsTheSameFormulaAsFPCore(t *testing.T) {
	for text, fpcore := range map[string]string{
		"sqrt(x+1) - sqrt(x)":                          "(- (sqrt (+ x 1)) (sqrt x))",
		"a - b - c / d / g":                            "(- (- a b) (/ (/ c d) g))",
		"-x^2 + -2**2 + 2^-x - -3":                     "(- (+ (+ (- (pow x 2)) (- (pow 2 2))) (pow 2 (- x))) -3)",
		"a^b**c":                                       "(pow a (pow b c))",
		"np.log1p(math.exp(std::abs(x)))":              "(log1p (exp (fabs x)))",
		"ln(pi) + M_PI*np.e + M_LN2 + π":               "(+ (+ (+ (log PI) (* PI E)) LN2) PI)",
		"sqrtf(1.0f) * 2.f + 1.5e-3F + 0x1p-2 + 1_000": "(+ (+ (+ (* (sqrt 1) 2) 0.0015) 0.25) 1000)",
		"x*2.0f-1.0f + 2.0f+1 + 1f-3 + 1.5f0 + 1.0L":   "(+ (- (* x 2) 1) 2 1 0.001 1.5 1)",
		"x < 0 ? -1 : x > 0 ? 1 : 0":                   "(if (< x 0) -1 (if (> x 0) 1 0))",
		"0 < x <= 1 && !(y == 2) || x != y ? x : y":    "(if (or (and (and (< 0 x) (<= x 1)) (not (== y 2))) (!= x y)) x y)",
		"a if a != b != c else b":                      "(if (and (!= a b) (!= b c)) a b)",
		"np.where((x > 0) & ~(x > 1), x, 0)":           "(if (and (> x 0) (not (> x 1))) x 0)",
		"√(θ² + φ₁⁻¹) × 2 − 1":                         "(- (* (sqrt (+ (pow θ 2) (pow φ₁ -1))) 2) 1)",
		"2x^2 + 3(y + 1) - 2pi":                        "(- (+ (* 2 (pow x 2)) (* 3 (+ y 1))) (* 2 PI))",
		"sin.(x) .* y.^2":                              "(* (sin x) (pow y 2))",
		"max(a, b, c) + atan(a, b) + np.round(c)":      "(+ (+ (fmax (fmax a b) c) (atan2 a b)) (nearbyint c))",
		"Math.round(x) + round(x)":                     "(+ (if (< (- x (floor x)) 1/2) (floor x) (ceil x)) (round x))",
		"math.log(x, 2) + pow(2,5) + sec(x)":           "(+ (+ (/ (log x) (log 2)) (pow 2 5)) (/ 1 (cos x)))",
		"(double)v[0] / p->x + float(p.x)":             "(+ (/ v.0 p.x) p.x)",
		"1 - e^2 + gamma*lambda":                       "(+ (- 1 (pow e 2)) (* gamma lambda))",
		"return x /* why */ + 1; // done":              "(+ x 1)",
		"a +\n b\n - c\n  -d # why\n * \\\n g":         "(- (- (+ a b) c) (* d g))",
		"t = x*x; t += 1\nlog(t)":                      "(log (+ (* x x) 1))",
		"cast(binary32(x * x)) + 1":                    "(+ (cast (! :precision binary32 (* x x))) 1)",
	} {
		want := outcomes(fpcore, Options{})
		require.NotContains(t, want[0], "f:", fpcore)
		assert.Equal(t, want, outcomes(text, Options{}), text)
	}
}

func TestProgramsInInfix(t *testing.T) {
	for text, want := range map[string][]string{
		"b if a > 0 else a": {"(b a) (if (> a 0) b a)"},
		"sin(x)\n-cos(y)\n": {"(x) (sin x)", "(y) (- (cos y))"},
		"f(y, E) = E - y":   {"f(y E) (- E y)"},
		"x->a*x":            {`f:1:4: unbound variable "a"`},
		"x -> x + 1; (y, x) -> x - y; p->a * p->b": {"(x) (+ x 1)", "(y x) (- x y)", "(p.a p.b) (* p.a p.b)"},
		"lambda y, x: x - y":                       {"(y x) (- x y)"},
		"cube(t) = t^3; cube(z)":                   {"cube(t) (pow t 3)", "(z) (pow z 3)"},
		"d = sqrt(q)\nlow = p - d\nhigh = p + d":   {"low(q p) (- p (sqrt q))", "high(q p) (+ p (sqrt q))"},
		"x = 2; k = x; f(x) = k*x":                 {"f(x) (* 2 x)"},
		"#include <math.h>\nstatic double norm(double a,\n  double b)\n{\n  const double s = a*a;\n  return sqrt(s + b);\n}\n":       {"norm(a b) (sqrt (+ (* a a) b))"},
		"import numpy as np\n\ndef soft(x: float) -> float:\n    \"\"\"Smooth.\"\"\"\n    x = np.exp(x)\n    return np.log(1 + x)\n": {"soft(x) (log (+ 1 (exp x)))"},
		"function half(x::Float64)\n    -x / 2\nend\nhalf(w)":                                                                        {"half(x) (/ (- x) 2)", "(w) (/ (- w) 2)"},
		"a + 1\nb +* 2\nc":                     {"(a) (+ a 1)", `f:2:4: expected a number, a name or a bracket, not "*"`, "(c) c"},
		"t = 1 $ 2\nt + x":                     {`f:1:7: unexpected character "$"`},
		"if x < 0\n  y = 0\ng(y) = y":          {`f:1:1: unsupported statement "if": a formula has only assignments and a result`, "g(y) y"},
		"double f(double x) { double y = x; }": {"f:1:8: this function has no result"},
	} {
		assert.Equal(t, want, outcomes(text, Options{}), text)
	}
}

func TestAmbiguousOrBrokenInfixGetsAMessage(t *testing.T) {
	for text, want := range map[string]string{
		"1/2x":                    "a product without * is ambiguous",
		"x^2y":                    "a product without * is ambiguous",
		"x % 3":                   `"%" is ambiguous`,
		"x // 3":                  `"//" is ambiguous`,
		"mod(x, 3)":               "ambiguous",
		"log(x, 2)":               "ambiguous",
		"e^x":                     `"e" is ambiguous`,
		"--x":                     "ambiguous",
		"010 + x":                 "octal",
		"1.5f-3":                  "ambiguous",
		"2f":                      "ambiguous",
		"1d0":                     "ambiguous",
		"x > 0 & y > 0 ? 1 : 2":   "ambiguous",
		"x + 0,5":                 "decimal comma",
		"sqrt(0,5)":               "decimal comma",
		"Sqrt(x)":                 `letter case matters, did you mean "sqrt"?`,
		"np.sqtr(x)":              `did you mean "sqrt"?`,
		"np.foo * 2":              `unknown constant "np.foo"`,
		"x y":                     "an operator is missing",
		"(a + b)(a - b)":          "an operator is missing",
		"x(y + 1)":                `unknown function "x"`,
		"sin x":                   `"sin" is a function`,
		"pow(x)":                  "takes 2 operands",
		"sec(x, y)":               "takes 1 operand",
		"x +":                     "an operand is missing",
		"x > 0 ? 1":               `has no ":"`,
		"x + 1)":                  "no opening bracket",
		"x > 1":                   "expected a number",
		"f(x) = x + y":            `unbound variable "y"`,
		"f(int n) = n":            "floating-point parameter",
		"Please compile this one": "stray text",
	} {
		all := outcomes(text, Options{})
		assert.Contains(t, all[0], want, text)
		assert.True(t, strings.HasPrefix(all[0], "f:1:"), all[0])
	}
}

func TestSinglePrecisionIsDeclaredOrWarnedOf(t *testing.T) {
	read := func(text, precision string) (string, []string) {
		entries, err := Read(&target.Target{}, "f", []byte(text), Options{Precision: precision})
		require.NoError(t, err)
		require.Nil(t, entries[0].Err)
		return entries[0].Core.Precision.String(), entries[0].Core.Warnings
	}
	precision, warnings := read("float f(float x) { return x + 1.0f; }", "")
	assert.Equal(t, "binary32", precision)
	assert.Empty(t, warnings)

	precision, warnings = read("x + 1.0f", "")
	assert.Equal(t, "binary64", precision)
	require.Len(t, warnings, 1)
	assert.Contains(t, warnings[0], `"1.0f" suggests single precision`)

	_, warnings = read("x + 1.0f", "binary64")
	assert.Empty(t, warnings)
}

func TestACommaBetweenDigitsJoinsOnlyWholeConditions(t *testing.T) {
	read := func(pre string) string { return outcomes("x*y", Options{Pre: []string{pre}})[0] }
	assert.Equal(t, read("0 < x < 1, 0 < y < 1"), read("0<x<1,0<y<1"))
	assert.Contains(t, read("0<x<1,0<y<1"), "(< y 1)")
	for _, pre := range []string{"x<0,5", "0,5<x<1", "x<0,05", "x<1,5 and y>0", "x<0,5*y"} {
		assert.Contains(t, read(pre), "decimal comma", pre)
	}
}
