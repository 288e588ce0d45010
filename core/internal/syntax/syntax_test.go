package syntax

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/target"
)

// outcomes describes each formula of a text, or gives the first line of its error.
func outcomes(text string, o Options) []string {
	entries, err := Read(&target.Target{}, "f", []byte(text), o)
	if err != nil {
		return []string{firstLine(err)}
	}
	var all []string
	for _, e := range entries {
		if e.Err != nil {
			all = append(all, firstLine(e.Err))
		} else {
			all = append(all, describe(e.Core))
		}
	}
	return all
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}

func describe(c *fpcore.Core) string {
	var args []string
	for _, arg := range c.Args {
		args = append(args, arg.Name)
	}
	text := fmt.Sprintf("%s(%s) %s", c.Name, strings.Join(args, " "), fpcore.WriteExpr(c.Args, c.Body))
	if c.Pre != nil {
		text += " where " + fpcore.WriteExpr(c.Args, c.Pre)
	}
	return text
}

func TestTheNotationIsFoundOut(t *testing.T) {
	for text, want := range map[string]string{
		"(FPCore (y x) (- x y))":       "(y x) (- x y)",
		"(- (sqrt (+ x 1)) y)":         "(x y) (- (sqrt (+ x 1)) y)",
		"; why\n(let ([t b]) (* t a))": "(b a) (* b a)",
		"(- x -1)":                     "(x) (- x -1)",
		"(- a*b)":                      "(a b) (* (- a) b)",
		"(- a - b)":                    "(a b) (- (- a) b)",
		"(x -1)":                       "(x) (- x 1)",
		"(a + b)":                      "(a b) (+ a b)",
		"x-y":                          "(x y) (- x y)",
		"(sqtr x)":                     `f:1:2: unknown operator "sqtr"; did you mean "sqrt"?`,
		"(sqrt x+1)":                   `f:1:7: unbound variable "x+1"`,
		"(+ x 1":                       `f:1:1: this "(" is never closed`,
		"(a + b":                       `f:1:1: this "(" is never closed`,
		" ; nothing\n":                 "f: there is no formula: the text is empty, or has only comments",
		"# nothing\n":                  "f: there is no formula: the text is empty, or has only comments",
	} {
		assert.Equal(t, []string{want}, outcomes(text, Options{}), text)
	}
}

func TestPreconditionsInEitherNotation(t *testing.T) {
	for pre, want := range map[string]string{
		"(<= 0 x 1)":                  "(and (<= 0 x) (<= x 1))",
		"0 <= x <= 1":                 "(and (<= 0 x) (<= x 1))",
		"x >= 0, half-w < x":          "(and (>= x 0) (< half-w x))",
		"(< half-w 1)":                "(< half-w 1)",
		"(x > 0) && not abs(x) == pi": "(and (> x 0) (not (== (fabs x) PI)))",
		"y > 0":                       `unbound variable "y"`,
		"x > 0,5":                     "decimal comma",
		"x = 0":                       `unexpected "="`,
		"x":                           "expected a truth value",
		"(< x":                        "never closed",
		" ":                           "the condition is empty",
	} {
		assert.Contains(t, outcomes("(FPCore (x half-w) x)", Options{Pre: []string{pre}})[0], want, pre)
	}
	assert.Equal(t, []string{"(x) x where (and (and (> x 0) (< x 2)) (!= x 1))"},
		outcomes("(FPCore (x) :pre (> x 0) x)", Options{Pre: []string{"x < 2", "x != 1"}}))
}

func TestPrecisionOption(t *testing.T) {
	entries, err := Read(&target.Target{}, "f", []byte("(FPCore (x) :precision binary64 x)"), Options{Precision: "(float 8 32)"})
	require.NoError(t, err)
	assert.Equal(t, "binary32", entries[0].Core.Precision.String())
	assert.ErrorContains(t, Options{Precision: "double"}.Check(), `did you mean "binary64"?`)
}

func repeat(count int, format string) string {
	var b strings.Builder
	for i := range count {
		fmt.Fprintf(&b, format, i, i+1)
	}
	return b.String()
}

func TestInputPastALimitIsRefused(t *testing.T) {
	const deep = source.MaxDepth + 1
	for name, text := range map[string]string{
		"nesting":            "(FPCore (x) " + strings.Repeat("(sin ", deep) + "x" + strings.Repeat(")", deep+1),
		"nesting, bare":      strings.Repeat("(sin ", deep) + "x" + strings.Repeat(")", deep),
		"brackets":           strings.Repeat("(", deep) + "x" + strings.Repeat(")", deep),
		"signs":              strings.Repeat("- ", deep) + "x",
		"powers":             strings.Repeat("x^", deep) + "x",
		"operands":           "(+" + strings.Repeat(" x", source.MaxNodes) + ")",
		"pairs":              "(if (!=" + strings.Repeat(" x", 1000) + ") 1 2)",
		"inlining":           "(FPCore f0 (x) (sin x))" + repeat(40, "(FPCore f%[2]d (x) (f%[1]d (f%[1]d x)))"),
		"inlining, in infix": strings.Repeat("sign(", 60) + "x" + strings.Repeat(")", 60),
		"variables":          "0" + repeat(source.MaxVariables+1, " + x%d_%d"),
		"exponent":           "x + 1e999999999",
		"hex exponent":       "(+ x 0x1p-99999999999999999999)",
		"digits":             "(digits 1 999999999 10)",
		"word":               strings.Repeat("9", source.MaxWord+1),
		"formulas":           strings.Repeat("(FPCore () 1)", source.MaxFormulas+1),
		"statements":         strings.Repeat("x;", source.MaxFormulas+1),
		"tokens":             strings.Repeat("x+", source.MaxTokens) + "x",
	} {
		all := outcomes(text, Options{})
		assert.Contains(t, all[len(all)-1], "limit", name)
	}
}

func TestLargeRealFormulasAreRead(t *testing.T) {
	assert.Contains(t, outcomes("0"+repeat(3000, " + %d*x^%d"), Options{})[0], "(pow x 3000)")
	assert.Contains(t, outcomes("t0 = x;"+repeat(5000, "t%[2]d = t%[1]d*t%[1]d;"), Options{})[0], "t5000(x) ")
}
