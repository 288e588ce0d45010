package emit

import (
	"flag"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/chassis-fp/chassis/internal/describe"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// shipped resolves one of the shipped targets. core/internal/host/alltargets runs their code.
func shipped(t *testing.T, name string) *target.Target {
	t.Helper()
	var sources []*describe.Source
	for _, pattern := range []string{"../../plugins/*/*.hcl", "../../plugins/libm/builtin/*.hcl"} {
		paths, err := filepath.Glob(pattern)
		require.NoError(t, err)
		for _, path := range paths {
			source, err := describe.ReadFile(path)
			require.NoError(t, err)
			source.Plugin = "plugin"
			sources = append(sources, source)
		}
	}
	bundle, err := describe.Parse(sources...)
	require.NoError(t, err)
	resolved, err := bundle.Resolve(name, func(string) (*describe.Bundle, error) { return bundle, nil })
	require.NoError(t, err)
	return resolved
}

// lower makes a program of x and y in which equal subexpressions are one node.
func lower(tg *target.Target, f ieee.Format, text string, eager bool) *program.Program {
	p := &program.Program{Args: []program.Arg{{Name: "x", Format: f}, {Name: "y", Format: f}}}
	index := map[string]int{}
	for _, e := range expr.Postorder(expr.MustRead(text, "x", "y")) {
		if _, ok := index[e.String()]; ok {
			continue
		}
		node := program.Node{Op: e.Op, Format: f, Index: e.Index, Eager: eager && e.Op == expr.If}
		for _, a := range e.Args {
			node.Args = append(node.Args, index[a.String()])
		}
		if e.Op == expr.Num {
			node.Value = f.RoundRat(e.Value)
		} else if e.Op.Boolean() {
			node.Format = ieee.Format{}
		}
		for i, op := range tg.Operators {
			if standard, ok := op.Standard(); ok && standard == e.Op && op.Result == f {
				node.Op, node.Index = expr.Call, i
			}
		}
		index[e.String()], p.Nodes = len(p.Nodes), append(p.Nodes, node)
	}
	return p
}

func TestGolden(t *testing.T) {
	examples := []struct {
		name, text string
		format     ieee.Format
		eager      bool
	}{
		{"shared", "(/ (+ (sqrt (+ x 1)) (* 0.1 y)) (- (sqrt (+ x 1)) 1e-7))", ieee.Binary64, false},
		{"regimes", "(if (< x -1e10) (/ y x) (if (and (<= x 0) (> y 2)) (* (sqrt y) (+ (sqrt y) x)) 0.5))", ieee.Binary64, false},
		{"inner", "(* 2 (if (< x y) (- y x) (/ (* (- x 1) (- x 1)) y)))", ieee.Binary64, false},
		{"eager", "(if (or (< x 0) (> y 1)) (/ 1 x) y)", ieee.Binary64, true},
		{"constant", "(/ 1 3)", ieee.Binary64, false},
		{"single", "(+ (* x 0.1) 1e30)", ieee.Binary32, false},
	}
	for _, name := range []string{"c", "avx", "python", "numpy", "julia", "go", "rust", "javascript", "fortran"} {
		tg := shipped(t, name)
		var code []string
		for _, e := range examples {
			if _, ok := tg.LiteralCost[e.format]; ok {
				code = append(code, Function(tg, lower(tg, e.format, e.text, e.eager), e.name))
			}
		}
		path, got := filepath.Join("testdata", name+".golden"), strings.Join(code, "\n")
		if *update {
			require.NoError(t, os.WriteFile(path, []byte(got), 0o644))
		}
		want, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, string(want), got)
	}
}

func TestANoteStandsRightBeforeItsConditional(t *testing.T) {
	for name, conditional := range map[string]string{"c": `pick\(`, "avx": "blendv", "numpy": "where"} {
		tg := shipped(t, name)
		p := lower(tg, ieee.Binary64, "(+ (if (< x 0) y 3) (/ (sqrt (+ (* x x) (* y 5))) (+ 1 (sqrt (- (* y y) (* x 7))))))", true)
		p.Notes = map[int]string{slices.IndexFunc(p.Nodes, func(n program.Node) bool { return n.Op == expr.If }): "Why."}
		assert.Regexp(t, `Why\.\n.* t\d+ = [\w.]*`+conditional, Function(tg, p, "f"), name)
	}
}

func TestAnArrayInPlaceGetsTheUsersNameAndKeepsIt(t *testing.T) {
	tg := shipped(t, "numpy")
	p := lower(tg, ieee.Binary64, "(* (+ (- (* x y) 1) x) 3)", false)
	p.Names = map[int]string{len(p.Nodes) - 4: "excess"}
	assert.Contains(t, Function(tg, p, "f"), `
    excess = x * y
    excess -= 1.0
    t2 = excess + x
    t2 *= 3.0
    return t2
`)
}

func TestParentheses(t *testing.T) {
	for name, cases := range map[string]map[string]string{
		"c": {
			"(+ (+ x y) 1)":          "x + y + 1.0",
			"(+ x (+ y 1))":          "x + (y + 1.0)",
			"(/ x (* y 2))":          "x / (y * 2.0)",
			"(- (* x y) (/ y x))":    "x * y - y / x",
			"(- (- x))":              "-(-x)",
			"(- x -14)":              "x - -14.0",
			"(* (- x) (sin y))":      "-x * sin(y)",
			"(- (* x y))":            "-(x * y)",
			"(pow (+ x 1) (- y))":    "pow(x + 1.0, -y)",
			"(+ (if (< x y) x y) 1)": "(x < y ? x : y) + 1.0",
		},
		"go": {
			"(+ x -1)":            "x - 1",
			"(- (* x y) (/ y x))": "float64(x * y) - y / x",
			"(+ y (/ x 4))":       "y + float64(x / 4)",
			"(* (* x y) (+ x 1))": "x * y * (x + 1)",
			"(+ y (- (* x x)))":   "y + -float64(x * x)",
		},
		"rust":       {"(pow -2 x)": "(-2.0_f64).powf(x)", "(sqrt (- x))": "(-x).sqrt()", "(- (sqrt x))": "-x.sqrt()", "(fma (+ x 1) y 2)": "(x + 1.0).mul_add(y, 2.0)"},
		"javascript": {"(* 2 (fmod x y))": "2 * (x % y)"},
		"julia":      {"(pow -2 x)": "(-2.0)^x", "(pow (pow x y) y)": "(x^y)^y", "(- (pow x y))": "-(x^y)"},
	} {
		tg := shipped(t, name)
		for text, want := range cases {
			code := Function(tg, lower(tg, ieee.Binary64, text, false), "f")
			assert.Equal(t, want, regexp.MustCompile(`return ([^;\n]*)`).FindStringSubmatch(code)[1])
		}
	}
}

func TestLiterals(t *testing.T) {
	d := dialectOf(shipped(t, "c"))
	for want, n := range map[string]program.Node{
		"0.1":                    {Value: 0.1, Format: ieee.Binary64},
		"0.1f":                   {Value: float64(float32(0.1)), Format: ieee.Binary32},
		"-0.0":                   {Value: math.Copysign(0, -1), Format: ieee.Binary64},
		"1000.0":                 {Value: 1000, Format: ieee.Binary64},
		"1e22":                   {Value: 1e22, Format: ieee.Binary64},
		"2.5e-7":                 {Value: 2.5e-7, Format: ieee.Binary64},
		"5e-324":                 {Value: 5e-324, Format: ieee.Binary64},
		"-HUGE_VAL":              {Value: math.Inf(-1), Format: ieee.Binary64},
		"0.5L":                   {Value: 0.5, Format: ieee.Binary80},
		"1.0000000000000000001L": {Value: 1, Tail: 0x1p-63, Format: ieee.Binary80},
	} {
		assert.Equal(t, want, d.constant(n).text)
	}
}

func TestLiteralsReadBack(t *testing.T) {
	d := dialectOf(shipped(t, "c"))
	rapid.Check(t, func(t *rapid.T) {
		f := rapid.SampledFrom([]ieee.Format{ieee.Binary32, ieee.Binary64}).Draw(t, "format")
		x := f.FromOrdinal(rapid.Int64Range(-f.Ordinal(f.Max()), f.Ordinal(f.Max())).Draw(t, "ordinal"))
		text := d.constant(program.Node{Value: x, Format: f}).text
		got, err := strconv.ParseFloat(strings.TrimSuffix(text, "f"), f.Width())
		require.NoError(t, err)
		require.Equal(t, x, got)
		require.True(t, strings.ContainsAny(text, ".e"), "%s is an integer", text)

		x = rapid.Float64Range(1e-200, 1e200).Draw(t, "head")
		tail := math.Ldexp(float64(rapid.IntRange(-1023, 1023).Draw(t, "tail")), math.Ilogb(x)-63)
		text = d.constant(program.Node{Value: x, Tail: tail, Format: ieee.Binary80}).text
		exact, _ := new(big.Rat).SetString(strings.TrimSuffix(text, "L"))
		want := new(big.Float).SetPrec(64).Add(big.NewFloat(x), big.NewFloat(tail))
		require.Zero(t, new(big.Float).SetPrec(64).SetRat(exact).Cmp(want), text)
	})
}

func TestSymbols(t *testing.T) {
	c, python := shipped(t, "c"), shipped(t, "python")
	for name, want := range map[string]string{
		"myKernel": "myKernel", "Time to Height": "time_to_height", "": "f", "2sqrt (example 3.1)": "f_2sqrt_example_3_1",
		"sin": "f_sin", "main": "f_main", "size_t": "f_size_t_2", "M_PI": "f_M_PI", "φ": "phi", "f(){exit(1);}": "f_exit_1",
	} {
		assert.Equal(t, want, Symbol(c, name), name)
	}
	assert.Equal(t, "f_lambda", Symbol(python, "lambda"))
	assert.Equal(t, "f_print", Symbol(python, "print"))
}

func TestAnyNamesBecomeDistinctIdentifiers(t *testing.T) {
	d := dialectOf(shipped(t, "c"))
	name := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"a-b", "a_b", "a_b_", "int", "int_", "f", "pow", "x"}))
	rapid.Check(t, func(t *rapid.T) {
		var args []program.Arg
		for _, text := range rapid.SliceOf(name).Draw(t, "names") {
			args = append(args, program.Arg{Name: text})
		}
		seen := map[string]bool{"f": true, "int": true, "pow": true}
		for _, got := range newNamer(d, "f").arguments(args) {
			require.Regexp(t, `^[A-Za-z]\w*$`, got)
			require.False(t, seen[got], got)
			seen[got] = true
		}
	})
}

func TestCommentsStayComments(t *testing.T) {
	assert.Equal(t, "// * / a\n// b\\.\n// ? ? /\n// <U+202E>\n", Comment(shipped(t, "c"), "*/ a\rb\\\n??/\n\u202e"))
	assert.Equal(t, "# coding : rot13\n", Comment(shipped(t, "python"), "coding: rot13"))
	assert.Equal(t, "// a\n// + build ignore\n", Comment(shipped(t, "go"), "a\n+build ignore"))
	assert.Equal(t, "# = # x # =\n", Comment(shipped(t, "julia"), "=# x #="))
}

func TestOnlyACallThatACompilerWouldReplaceHasAFlagAgainstThat(t *testing.T) {
	c := shipped(t, "c")
	for text, want := range map[string]string{
		"(pow x (+ y 1))":          "",
		"(pow x 3)":                "",
		"(pow 3 x)":                "",
		"(hypot x 1)":              "",
		"(pow 8 x)":                "-fno-builtin-pow",
		"(pow 10 x)":               "-fno-builtin-pow",
		"(pow x (+ 1 1))":          "-fno-builtin-pow",
		"(pow x (if (< x y) 2 3))": "-fno-builtin-pow",
		"(exp (if (< x y) 2 3))":   "-fno-builtin-exp",
		"(hypot 1 2)":              "-fno-builtin-hypot",
	} {
		p := lower(c, ieee.Binary64, text, false)
		assert.Equal(t, append(strings.Fields(want), c.Language.Flags...), Flags(c, p, p), text)
	}
}

func TestAProgramHasOnlyTheFlagsThatItNeeds(t *testing.T) {
	c := shipped(t, "c")
	extra := func(text string) []string {
		return Flags(c, lower(c, ieee.Binary64, text, false))[len(c.Language.Flags):]
	}
	assert.Empty(t, extra("(- (* x y) (exp x))"))
	assert.Equal(t, []string{"-fno-math-errno"}, extra("(sqrt x)"))
	assert.Equal(t, []string{"-fno-trapping-math"}, extra("(fmin x (fmax y 0))"))
}

func TestOnlyASumOfAProductIsProtected(t *testing.T) {
	c := shipped(t, "c")
	for text, want := range map[string]bool{
		"(- (* x y) 1)":                  true,
		"(+ y (- (* x x)))":              true,
		"(+ y (fabs (* x x)))":           true,
		"(+ y (/ x 4))":                  true,
		"(+ y (if (< x y) (* x x) x))":   true,
		"(if (< (+ (* x x) y) 1) x y)":   true,
		"(* (+ x y) (- x y))":            false,
		"(+ (/ x y) (sqrt (* x y)))":     false,
		"(fma x (* x y) (* y (+ x 1)))":  false,
		"(/ 1 (+ (sqrt (+ x 1)) (- x)))": false,
	} {
		assert.Equal(t, want, strings.Contains(Function(c, lower(c, ieee.Binary64, text, false), "f"), "FP_CONTRACT OFF"), text)
	}
}
