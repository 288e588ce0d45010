package core

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/internal/expr"
)

// described opens the first target of some HCL.
func described(t *testing.T, hcl string) *Target {
	t.Helper()
	path := filepath.Join(t.TempDir(), "target.hcl")
	require.NoError(t, os.WriteFile(path, []byte(hcl), 0o600))
	return open(t, TargetOptions{Plugin: path})
}

func recommended(t *testing.T, target *Target, text string) string {
	t.Helper()
	r := compile(t, target, text)
	return r.Frontier[r.Best].FPCore
}

// An entry in the table is all that it takes to read an extension, and for a target to have it.
func TestEveryExtensionIsReadAndFound(t *testing.T) {
	plain := open(t, TargetOptions{})
	for op := range expr.Ops(expr.Op.Shorthand) {
		t.Run(op.String(), func(t *testing.T) {
			vendor := described(t, fmt.Sprintf("target \"vendor\" {\n extends = [\"c\"]\n operator %q {\n formats = [binary64]\n cost = 0\n }\n}", op))
			call := op.String() + "(" + strings.Join([]string{"x", "y", "z"}[:op.Arity()], ", ") + ")"
			assert.Contains(t, recommended(t, vendor, call), "("+op.String()+" x")
			r := plain.Score(t.Context(), parse(plain, call), Options{})
			require.Equal(t, "ok", r.Status, r.Error)
			assert.NotContains(t, r.Formula, op.String(), "it is not plain FPCore")
			defined := "(FPCore (" + strings.Join(r.Args, " ") + ") " + r.Formula + ")"
			assert.Contains(t, recommended(t, vendor, defined), "("+op.String()+" x")
		})
	}
}

func TestEveryExtensionIsInTheManual(t *testing.T) {
	page, err := os.ReadFile("../docs/input.md")
	require.NoError(t, err)
	row := regexp.MustCompile(`(?m)^\| Extensions .*`).FindString(string(page))
	for op := range expr.Ops(func(op expr.Op) bool { return op.Entry().Extension }) {
		assert.Contains(t, row, "`"+op.String()+"`", "add it to docs/input.md")
	}
}

func TestExtensionsHaveTheirRules(t *testing.T) {
	vendor := described(t, `target "vendor" {
		extends = ["c"]
		operator "decibels" {
			formats = [binary64]
			approx  = 10 * log10p1(x)
			cost    = 1
		}
	}`)
	assert.Contains(t, recommended(t, vendor, "10 * log10(1 - x)"), "(decibels (- x))")
	assert.Contains(t, recommended(t, vendor, "(exp10 (log10 x))"), "(if (< x 0) NAN x))")
}

func TestAnExtensionTakesNobodysName(t *testing.T) {
	target := described(t, `target "heir" {
		extends = ["vendor"]
		operator "log10p1" {
			formats = [binary64]
			cost    = 2
		}
	}
	target "vendor" {
		extends = ["c"]
		operator "log10p1" {
			formats = [binary64]
			approx  = log10(x) + 1
			cost    = 1
		}
		operator "exp10" {
			formats = [binary64]
			args    = [m, e]
			approx  = m * pow(10, e)
			cost    = 1
		}
	}`)
	assert.InDelta(t, 3, call(t, target, *compile(t, target, "log10p1(x)").Input, 100), 0)
	assert.InDelta(t, 300, call(t, target, *compile(t, target, "exp10(x, y)").Input, 3, 2), 0)

	plain := open(t, TargetOptions{})
	for text, want := range map[string]string{
		"exp10 + 1":                  "(+ exp10 1)",
		"exp10(x) = np.exp10(x)":     "(pow 10 x)",
		"exp10(x) = x + 1\nexp10(y)": "(+ y 1)",
		"(FPCore (y) (log10p1 y)) (FPCore log10p1 (x) (- x))": "(- y)",
	} {
		var formulas []string
		for _, f := range plain.Parse("test", []byte(text), ParseOptions{}) {
			require.NoError(t, f.err, text)
			formulas = append(formulas, plain.newResult(f).Formula)
		}
		assert.Contains(t, formulas, want, text)
	}
	assert.ErrorContains(t, parse(plain, "exp10(x, y)").err, `"exp10" takes 1 operand, but has 2`)
}
