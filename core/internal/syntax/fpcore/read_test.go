package fpcore

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

// The operators of vendor.
const (
	narrow = iota
	widen
	rcp32
)

var vendor = &target.Target{Operators: []*target.Operator{
	narrow: {Name: "cast", Args: []ieee.Format{ieee.Binary64}, Result: ieee.Binary32, Meaning: expr.Variable(0)},
	widen:  {Name: "cast", Args: []ieee.Format{ieee.Binary32}, Result: ieee.Binary64, Meaning: expr.Variable(0)},
	rcp32:  {Name: "rcp", Args: []ieee.Format{ieee.Binary32}, Result: ieee.Binary32, Meaning: expr.MustRead("(/ 1 x)", "x")},
}}

func read(text string) []Entry {
	return Read(sexp.ReadForms(&diag.File{Name: "f", Text: text}), Options{Target: vendor})
}

// mustRead returns the last core of text.
func mustRead(t *testing.T, text string) *Core {
	t.Helper()
	entries := read(text)
	last := entries[len(entries)-1]
	require.Nil(t, last.Err, text)
	return last.Core
}

func TestMeanings(t *testing.T) {
	for body, want := range map[string]string{
		"(+ x y 1)":                               "(+ (+ x0 x1) 1)",
		"(/ x)":                                   "(/ 1 x0)",
		"(+ (*) (+) (+ x))":                       "(+ (+ 1 0) x0)",
		"(+ .085 -1/6 0X1.8P3 4.4E-1 0.5f1 010)":  "(+ (+ (+ (+ (+ 17/200 -1/6) 12) 11/25) 5) 10)",
		"(digits 3 -1 2)":                         "3/2",
		"-inf.0":                                  "(- INFINITY)",
		"(let ([x y] [y x]) (- x y))":             "(- x1 x0)",
		"(let* ([x y] [y x]) (- x y))":            "(- x1 x1)",
		"(+ (let ([E x]) E) E)":                   "(+ x0 E)",
		"(if (< x y 1) x y)":                      "(if (and (< x0 x1) (< x1 1)) x0 x1)",
		"(if (!= x y 1) x y)":                     "(if (and (and (!= x0 x1) (!= x0 1)) (!= x1 1)) x0 x1)",
		"(* LN2 (rcp x))":                         "(* (log 2) (/ 1 x0))",
		"#| old |# (+ x #;(sin x) y) ; comment\n": "(+ x0 x1)",
	} {
		assert.Equal(t, want, expr.Real(mustRead(t, "(FPCore (x y) "+body+")").Body).String(), body)
	}
}

func TestACallCapturesNothingAndSharesItsArgument(t *testing.T) {
	c := mustRead(t, "(FPCore shift (t) (let ([x 1]) (* t (+ t x)))) (FPCore (x) (shift (sin x)))")
	assert.Equal(t, "(* (sin x0) (+ (sin x0) 1))", c.Body.String())
	assert.Same(t, c.Body.Args[0], c.Body.Args[1].Args[0])
}

func TestFormatsFollowTheContext(t *testing.T) {
	c := mustRead(t, "(FPCore ((! :precision binary32 x)) :pre (< x 0.1) :alt x :spec (sin x) (+ x (! :precision binary80 (* x 2))))")
	assert.Equal(t, ieee.Binary64, c.Body.Format)
	assert.Equal(t, ieee.Binary32, c.Body.Args[0].Format)
	assert.Equal(t, ieee.Binary80, c.Body.Args[1].Format)
	assert.Equal(t, ieee.Binary80, c.Body.Args[1].Args[1].Format)
	assert.Zero(t, c.Pre.Args[1].Format)
	assert.Equal(t, "(sin x0)", c.Spec.String())
	assert.Len(t, c.Alts, 1)
}

func TestMistakesAreNamedAndSpareTheOtherCores(t *testing.T) {
	for text, want := range map[string]string{
		"(FPCore (x) (sqtr x))":                     `f:2:14: unknown operator "sqtr"; did you mean "sqrt"?`,
		"(FPCore (x) (SIN x))":                      `letter case matters, did you mean "sin"?`,
		"(fpcore (x) x)":                            `letter case matters, did you mean "FPCore"?`,
		"(FPCore (x) (abs x))":                      `did you mean "fabs"?`,
		"(FPCore (x) (pow x))":                      `"pow" takes 2 operands, but has 1`,
		"(FPCore (mass) (* 2 mas))":                 `unbound variable "mas"; did you mean "mass"?`,
		"(FPCore (x x) x)":                          `declared twice`,
		"(FPCore (x) (+ x 1)":                       `f:2:1: this "(" is never closed`,
		"(FPCore (x) (+ x 1)))":                     `has no opening bracket`,
		"(FPCore (x) (+ x 1])":                      `this "]" closes a "("`,
		"(FPCore (x) :name \"open (+ x 1))":         `this string is never closed`,
		"(FPCore (x) (+ x 0,5))":                    `decimal comma`,
		"(FPCore (x) (+ x 1/0))":                    `zero denominator`,
		"(FPCore (x) (+ x (< x 1)))":                `expected a number`,
		"(FPCore (x) :pre x x)":                     `expected a truth value`,
		"(FPCore (x) (while (< x 1) ([x 0 x]) x))":  `unsupported construct "while"`,
		"(FPCore ((v 2 2)) v)":                      `unsupported tensor`,
		"(FPCore (x) :round toZero x)":              `unsupported rounding mode "toZero"`,
		"(FPCore (x) :precision binary80 x)":        `unsupported precision binary80`,
		"(FPCore (x) :precision (posit 2 16) x)":    `unsupported precision "(posit 2 16)"`,
		"(FPCore (x) x :pre (> x 0))":               `must come before the body`,
		"(FPCore again (x) (again x))":              `recursion`,
		"Here is the formula (the one from Monday)": `stray text`,
	} {
		entries := read("(FPCore (a) a)\n" + text + "\n(FPCore (b) :name \"last\" b)")
		require.Len(t, entries, 3, text)
		assert.Nil(t, entries[0].Err, text)
		assert.Nil(t, entries[2].Err, text)
		require.NotNil(t, entries[1].Err, text)
		cause, _, _ := strings.Cut(entries[1].Err.Error(), "\n")
		assert.Contains(t, cause, want)
	}
}

func TestWhatIsPassedOverIsAWarning(t *testing.T) {
	c := mustRead(t, "(FPCore (x) :cite (a b) :pree (> x 0) :alt (frob x) x)")
	require.Len(t, c.Warnings, 2)
	assert.Contains(t, c.Warnings[0], "an :alt program is left out")
	assert.Contains(t, c.Warnings[1], `did you mean ":pre"?`)
}
