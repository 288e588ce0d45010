package core

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAnAltIsTheFormulasOwnProgramInAnyNotation(t *testing.T) {
	target := open(t, TargetOptions{})
	for formula, alts := range map[string][]string{
		"f(a, b) = a/b - 1": {"a/b - 1", "(- (/ a b) 1)", "g(b, a) = a/b - 1", "def q(u, v): return u / v\ndef g(b, a): return q(a, b) - 1"},
		"(FPCore ((u 2)) :precision binary32 (- (ref u 1) (ref u 0)))":     {"u[1] - u[0]", "(FPCore ((u 2)) (- (ref u 1) (ref u 0)))"},
		"(FPCore (x (! :precision binary32 y)) (array (+ x y) (* 0.1 y)))": {"g(y, x) = (x + y, 0.1*y)"},
	} {
		r := target.Score(t.Context(), parse(target, formula), Options{Alts: alts, Curves: true})
		require.Len(t, r.Alts, len(alts), r.Error)
		for i, alt := range r.Alts {
			assert.Equal(t, r.Input.ErrorBits, alt.ErrorBits, alts[i])
			assert.Equal(t, r.Input.Cost, alt.Cost, alts[i])
			assert.Equal(t, r.Input.Curves, alt.Curves, alts[i])
		}
	}
}

func TestAMistakeInAnAltFailsTheFormula(t *testing.T) {
	target := open(t, TargetOptions{Name: "arith"})
	for alt, cause := range map[string]string{
		"x + y":         `--alt:1:5: unknown variable "y"`,
		"x +":           "--alt:1:",
		"# nothing":     "--alt: there is no program",
		"g(x) = (x, x)": "as many results as the formula, 1, but has 2",
		"1 + exp(x)":    "--alt:1:5: the target arith has no exp in binary64, and so cannot run this program as written",
	} {
		r := target.Score(t.Context(), parse(target, "x + 1"), Options{Alts: []string{alt}})
		assert.Contains(t, r.Error, cause)
	}
}

func TestEachProgramHasItsOwnCurvesOnTheProfilesPoints(t *testing.T) {
	target := open(t, TargetOptions{})
	f := parse(target, "(FPCore (y x) :pre (and (< 1 x 1e20) (< 1 y 2)) (* y (- (sqrt (+ x 1)) (sqrt x))))")
	r := target.Compile(t.Context(), f, Options{Curves: true})
	require.Equal(t, []string{"y", "x"}, f.Variables())
	for i, profile := range r.Profiles {
		assert.Equal(t, f.Variables()[i], profile.Arg)
		assert.Equal(t, profile.Input, r.Input.Curves[i].Bits)
		assert.Equal(t, Curve{profile.Best, profile.Branches}, r.Frontier[r.Best].Curves[i])
		assert.Equal(t, profile.At, target.Score(t.Context(), f, Options{}).Profiles[i].At)
	}
	for _, p := range r.Frontier {
		bits, mean := p.Curves[1].Bits, 0.0
		for _, b := range bits {
			mean += b / float64(len(bits))
		}
		uniform, everyday := float64(testSize[0]), float64(testSize[1])
		assert.InDelta(t, (uniform*p.ErrorBits+everyday*p.EverydayErrorBits)/(uniform+everyday), mean, 0.01, p.FPCore)
	}
}
