package core

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/ieee"
)

var surpriseFormulas = flag.Uint64("formulas", 16, "how many random formulas are tried for surprises")

// cancelling writes a random formula of the shapes whose rewrites have holes.
func cancelling(r *rand.Rand) string {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	leaf := func() string { return pick("x", "y", "z", "x", "y", "z", "1", "2", "4") }
	var term func(depth int) string
	term = func(depth int) string {
		if depth == 0 {
			return pick(leaf(), "(* "+leaf()+" "+leaf()+")")
		}
		a, b, f := term(depth-1), term(r.IntN(depth)), pick("sqrt", "exp", "log", "cos", "tanh", "atan", "cbrt")
		return fmt.Sprintf(pick(
			"(- %[1]s (sqrt (+ (* %[1]s %[1]s) %[2]s)))", "(- (%[3]s %[1]s) (%[3]s %[2]s))", "(- (%[3]s (+ %[1]s %[2]s)) (%[3]s %[1]s))",
			"(- (* %[1]s x) (* %[2]s y))", "(/ %[1]s (+ %[1]s %[2]s))", "(+ %[1]s (/ %[2]s z))",
		), a, b, f)
	}
	return "(FPCore (x y z) " + term(1+r.IntN(2)) + ")"
}

// typed makes points as a person would type them, and not as the hunt does.
func typed(r *rand.Rand, points int) [][]float64 {
	cols := make([][]float64, 3)
	for p := range points {
		for v := range cols {
			x := []float64{0, float64(r.IntN(7)), float64(r.IntN(12)) / 4, float64(r.IntN(1000)) / 100, math.Pow(10, float64(r.IntN(7)-3))}[r.IntN(5)]
			if v > 0 && r.IntN(3) == 0 {
				x = cols[r.IntN(v)][p] * []float64{1, 1, 1.000001}[r.IntN(3)]
			}
			cols[v] = append(cols[v], x*float64(1-2*r.IntN(2))+0)
		}
	}
	return cols
}

func TestNoSurprisesAtOrdinaryPoints(t *testing.T) {
	// Over wrong bits is a failure, up to right bits is none, and a claim has some leeway.
	const points, right, wrong, leeway = 300, 2, 20, 8
	targets := []*Target{open(t, TargetOptions{}), open(t, TargetOptions{Without: []string{"binary80"}})}
	failures := 0
	for seed := range *surpriseFormulas {
		random, target := rand.New(rand.NewPCG(seed, 11)), targets[seed%2]
		text := cancelling(random)
		sampler, err := sample.New(t.Context(), toSample(parse(target, text).core))
		if err != nil {
			continue // It is defined nowhere.
		}
		at, err := sampler.Check(t.Context(), points, typed(random, points))
		require.NoError(t, err)
		r := compile(t, target, text)
		best := r.Frontier[r.Best]
		ours, given := callOn(t, target, best, at.Len(), at.Cols), callOn(t, target, *r.Input, at.Len(), at.Cols)
		for p, want := range at.Truth {
			bits, inputBits := ieee.Binary64.ErrorBits(ours[p], want), ieee.Binary64.ErrorBits(given[p], want)
			if inputBits > wrong {
				failures++
			}
			if bits > wrong {
				require.Greater(t, inputBits, float64(right), "%s gives %v at %v, where the input is right: %s", text, ours[p], at.Row(p), best.FPCore)
				require.Less(t, bits, best.WorstErrorBits+leeway, "%s gives %v at %v, not %v", text, ours[p], at.Row(p), want)
			}
		}
	}
	assert.Greater(t, failures, int(*surpriseFormulas), "the formulas and the points should be hard")
}

func TestTheBestProgramIsRightWhereUsersFoundItWrong(t *testing.T) {
	targets := map[string]*Target{"c": open(t, TargetOptions{}), "portable": open(t, TargetOptions{Without: []string{"binary80"}})}
	for _, c := range []struct {
		on, core string
		ulps     float64
		rows     [][]float64 // The arguments, then the result.
	}{
		{
			"c", "(a b d) :pre (and (<= -1.5708 a 1.5708) (<= -1.5708 b 1.5708) (<= -3.1416 d 3.1416)) (* 6371 (acos (+ (* (sin a) (sin b)) (* (* (cos a) (cos b)) (cos d)))))",
			16, [][]float64{{0.9, 0.9, 0, 0}, {1, 1, 0, 0}, {1.5, 1.5, 0, 0}, {0.5, -0.25, 1, 7791.863676643281}},
		},
		{"c portable", "(a b c) (/ (+ (- b) (sqrt (- (* b b) (* (* 4 a) c)))) (* 2 a))", 8, [][]float64{{1, 0, 0, 0}, {1, -3, 2, 2}, {1, 2, 1, -1}}},
		{"c", "(a b d) (- (/ (+ a d) 2) (sqrt (+ (pow (/ (- a d) 2) 2) (pow b 2))))", 8, [][]float64{{-2, 1, -2, -3}, {-1, 0, -2, -2}, {2, 1, 2, 1}}},
		{"c portable", "(x) (log (/ (erfc (/ (- x) (sqrt 2))) 2))", 64, [][]float64{{-40, -804.6084420137538}, {-1e5, -5000000012.431864}, {-1e100, -5e199}}},
		{"c", "(x y) (log (+ (exp x) (exp y)))", 8, [][]float64{{1e20, -1e20, 1e20}, {-1e300, -1e300, -1e300}}},
		{"c", "(a b) :pre (<= -25 a b 25) (- (erf b) (erf a))", 1000, [][]float64{{9, 10, 4.1370317256289344e-37}, {-10, -9, 4.1370317256289344e-37}}},
		{"c portable", "(x l) :pre (> x 0) (/ (- (pow x l) 1) l)", 4000, [][]float64{{10, 309, 3.2362459546925567e+306}, {2, 0.5, 0.8284271247461901}}},
		{"c portable", "(x y) (* (exp x) y)", 4000, [][]float64{{720, 1e-10, 4.920700930263816e+302}, {-750, 1e100, 1.9016849634750066e-226}}},
		{"c", "(x y) (+ (tanh x) (tanh y))", 1 << 20, [][]float64{{-800, 12.6, -2.27409734782749e-11}}},
	} {
		for name := range strings.FieldsSeq(c.on) {
			r := compile(t, targets[name], "(FPCore "+c.core+")")
			for _, row := range c.rows {
				got := call(t, targets[name], r.Frontier[r.Best], row[:len(row)-1]...)
				assert.LessOrEqual(t, ieee.Binary64.ErrorBits(got, row[len(row)-1]), math.Log2(1+c.ulps), "%s on %s at %v: %v", c.core, name, row, got)
			}
		}
	}
}

func TestWhereTheFormulaIsUndefinedTheResultSaysSo(t *testing.T) {
	target := open(t, TargetOptions{})
	for core, want := range map[string]string{
		"(x y) (/ (- x y) (- (log x) (log y)))": "undefined at x = 1, y = 1, but tends to 1 there; the program gives NaN",
		"(x) (/ (- 1 (cos x)) (* x x))":         "undefined at x = 0, but tends to 0.5 there; the program gives ",
	} {
		r := compile(t, target, "(FPCore "+core+")")
		assert.Contains(t, strings.Join(r.Frontier[r.Best].Caveats, "\n"), want)
		assert.Subset(t, r.Warnings, r.Frontier[r.Best].Caveats)
	}
	assert.Empty(t, compile(t, target, "(FPCore (x) :pre (> x 0) (/ (sin x) x))").Warnings)

	r := target.Compile(t.Context(), parse(target, "(FPCore (x y) (exp (log (- x y))))"), Options{Prefer: PreferAccuracy})
	require.Equal(t, "ok", r.Status, r.Error)
	assert.Contains(t, strings.Join(r.Frontier[r.Best].Caveats, "\n"), "undefined at x = 0, y = 1, but the program gives -1, where the input gives NaN")
}

func TestTheBestProgramKeepsNaNOutsideTheDomain(t *testing.T) {
	target := open(t, TargetOptions{})
	for core, outside := range map[string][]float64{
		"(x) (* (sqrt x) (sqrt x))": {-4}, "(x y) (- (log x) (log y))": {-1, -2}, "(x) (sin (asin x))": {-2},
		"(x y) (exp (log (- x y)))": {0, 1},
	} {
		r := compile(t, target, "(FPCore "+core+")")
		assert.True(t, math.IsNaN(call(t, target, r.Frontier[r.Best], outside...)), core)
	}
	r := compile(t, target, "(FPCore (x) :pre (>= x 0) (* (sqrt x) (sqrt x)))")
	assert.Contains(t, r.Frontier[r.Best].Code, "return x;", "with a :pre, it needs no test")
}

func TestAnUndecidedRegionIsNamed(t *testing.T) {
	target := open(t, TargetOptions{})
	r := target.Score(t.Context(), parse(target, "(FPCore (x y) (* (cos y) (sin (exp x))))"), Options{})
	assert.Regexp(t, `^x >= [5-7]\d00$`, r.Undecided)
	assert.Contains(t, strings.Join(r.Warnings, "\n"), "found where "+r.Undecided)
	assert.Empty(t, target.Score(t.Context(), parse(target, "(FPCore (x) (log (+ 1 (erf x))))"), Options{}).Undecided)
}
