package core

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/internal/expr"
)

func TestASpecialFunctionStaysInItsFormula(t *testing.T) {
	target := open(t, TargetOptions{})
	for op := range expr.Ops(expr.Op.SpecialFunction) {
		f := parse(target, op.String()+[]string{"(x)", "(x, y)"}[op.Arity()-1])
		require.NoError(t, f.err)
		assert.Equal(t, op, expr.Real(f.core.Body).Op)
	}
	assert.Equal(t, "(+ (expit x) (digamma y0))", target.newResult(parse(target, "sigmoid(x) + psi(y0)")).Formula)
}

// Each row has points, as the arguments and then the true value.
func TestSpecialFunctionsOnATargetThatLacksThem(t *testing.T) {
	t.Parallel()
	target := open(t, TargetOptions{})
	for text, rows := range map[string][][]float64{
		"xlogy(x, y) + log1m(expit(-x))": {{0, 0, -math.Ln2}, {0, -1, -math.Ln2}, {800, 0.125, -1663.5532333438687}},
		"1 - sinc(x)":                    {{0, 0}, {1e-9, 1.6449340668482267e-18}, {3, 1}},
		"ndtri(1 - p)":                   {{1e-300, 37.0470962993612}, {0.975, -1.9599639845400538}},
		"digamma(1 - x) - digamma(x)":    {{0.25, math.Pi}},
		"xlogy(2, y)":                    {{0.5, -2 * math.Ln2}},
	} {
		r := compile(t, target, text)
		best := r.Frontier[r.Best]
		assert.NotContains(t, best.FPCore, "(== 2 0)")
		for _, row := range rows {
			want := row[len(row)-1]
			assert.InDelta(t, want, call(t, target, best, row[:len(row)-1]...), 1e-15*math.Abs(want), "%s at %v", text, row)
		}
	}
}

func TestATargetsSpecialFunctionsAreFound(t *testing.T) {
	t.Parallel()
	vendor := described(t, `target "vendor" {
		extends = ["c"]
		operators {
			names   = ["erfcx", "ndtr"]
			formats = [binary64]
			cost    = 5
		}
	}`)
	assert.Contains(t, recommended(t, vendor, "exp(x^2) * (1 - erf(x))"), "(erfcx x))")
	assert.Contains(t, recommended(t, vendor, "(1 - erf(x/sqrt(2)))/2"), "(ndtr (- x)))")
}

func TestAVendorsBesselFunctionReplacesThatOfC(t *testing.T) {
	vendor := described(t, `target "vendor" {
		extends = ["c"]
		formats = [binary64]
		operator "y0" {
			approx = x + 1
			cost   = 1
		}
		operator "j0" {
			opaque = true
			cost   = 1
			reference {
				library = "libm.so.6"
				link    = "cos"
			}
		}
	}`)
	r := vendor.Score(t.Context(), parse(vendor, "y0(x) + j0(x)"), Options{})
	require.Equal(t, "ok", r.Status, r.Error)
	assert.InDelta(t, 3+math.Cos(2), call(t, vendor, *r.Input, 2), 1e-15)
}
