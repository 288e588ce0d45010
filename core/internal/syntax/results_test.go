package syntax

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestArraysAndTuplesAreRead(t *testing.T) {
	for text, want := range map[string]string{
		"(FPCore (x) (array (sin x) (cos x)))":                                               "(x) (array (sin x) (cos x))",
		"(array (sin x) y)":                                                                  "(x y) (array (sin x) y)",
		"(FPCore (x) (array (sin x)))":                                                       "(x) (sin x)",
		"(FPCore ((u 2) s) :pre (> (ref u 0) 0) (* s (ref u 1)))":                            "(u[0] u[1] s) (* s (ref u 1)) where (> (ref u 0) 0)",
		"(FPCore ((! :precision binary32 u 2)) u)":                                           "(u[0] u[1]) (array (ref u 0) (ref u 1))",
		"(FPCore ((u 3)) (* (dim u) (ref u (- (size u 0) 1))))":                              "(u[0] u[1] u[2]) (* 1 (ref u 2))",
		"(FPCore (x y) (let ([v (array x y)]) (array (ref v 1) (ref v 0))))":                 "(x y) (array y x)",
		"(FPCore (x) (if (< x 0) (array x 1) (array 2 x)))":                                  "(x) (let* ([t0 (< x 0)]) (array (if t0 x 2) (if t0 1 x)))",
		"(FPCore flip ((v 2)) (array (ref v 1) (ref v 0)))\n(FPCore (x) (flip (array x 1)))": "(x) (array 1 x)",
		"f(a, b) = (a + b, a - b)":                                                           "f(a b) (array (+ a b) (- a b))",
		"f(a) = a, 1":                                                                        "f(a) (array a 1)",
		"def f(a, b):\n  return b, a":                                                        "f(a b) (array b a)",
		"(x,\n y,\n)":                                                                        "(x y) (array x y)",
	} {
		all := outcomes(text, Options{})
		assert.Equal(t, want, all[len(all)-1], text)
	}
	for _, pre := range []string{"u[1] > 0", "(> (ref u 1) 0)"} {
		assert.Equal(t, []string{"(u[0] u[1]) (ref u 0) where (> (ref u 1) 0)"}, outcomes("(FPCore ((u 2)) (ref u 0))", Options{Pre: []string{pre}}))
	}
}

func TestOtherTensorsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"(FPCore ((u n)) (ref u 0))":                          "must be a fixed number",
		"(FPCore ((u 0)) 1)":                                  "must be a fixed number",
		"(FPCore ((u 200) (v 200)) 1)":                        "too many variables",
		"(FPCore ((u 1e9)) 1)":                                "too many variables",
		"(FPCore ((u 2) i) (ref u i))":                        "must be a constant whole number",
		"(FPCore ((u 2)) (ref u 2))":                          "out of range",
		"(FPCore ((u 2)) (ref u 0 1))":                        "one dimension",
		"(FPCore ((u 2)) (array u u))":                        "one dimension",
		"(FPCore ((u 2)) (+ u 1))":                            "expected a number, but this is an array",
		"(FPCore (x) (ref x 0))":                              "expected an array",
		"(FPCore (x) (array))":                                "at least one element",
		"(FPCore (x) (if (< x 0) (array x x) (array x x x)))": "expected an array of length 2",
		"(FPCore (x) :spec x (array x x))":                    "as many results as the body",
		"(FPCore (x) (tensor ([i 3]) x))":                     `unsupported construct "tensor"`,
		"(x" + strings.Repeat(", x", 40) + ")":                "too many results",
		"(x + 0,5)":                                           "decimal comma",
		"2 * (x, y)":                                          "expected a number, but this is an array",
		"t = (x, y); t[1]":                                    "an index into a tuple is ambiguous",
		"x, y":                                                `unexpected ","`,
	} {
		assert.Contains(t, strings.Join(outcomes(text, Options{}), "\n"), want, text)
	}
}
