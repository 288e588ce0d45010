package transform_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/testkit/fixture"
	"github.com/chassis-fp/chassis/plugins/libm/builtin"
)

func TestMain(m *testing.M) {
	builtin.Serve()
	m.Run()
}

func TestTransformsCureWhatTheyAreFor(t *testing.T) {
	const near1 = ":pre (and (<= 1 a 1.001) (<= 1 b 1.001) (<= 1 c 1.001)) "
	for _, c := range []struct {
		name, target, core string
		variants           func(*dag.Graph, dag.ID) []dag.ID
	}{
		{"overflow", "c", "(a b) (sqrt (+ (* a a) (* b b)))", transform.Widen},
		{"a literal's rounding", "c", "(a) :precision binary32 :pre (<= 0.09 a 0.11) (- a 0.1)", transform.Widen},
		{"products, with fma", "arith-fma", "(a b c) " + near1 + "(- (* a a) (* b c))", transform.Compensate},
		{"products, without", "arith", "(a b c) " + near1 + "(- (* a a) (* b c))", transform.Compensate},
		{"products, by Kahan", "c", "(a b c) " + near1 + "(- (* a a) (* (* 0.5 b) (* 2 c)))", transform.Products},
		{"a limit", "c", "(a) :pre (<= 1 a 1e300) (sqrt (+ (* a a) 3))", transform.Limits},
		{"sums", "arith", "(a b c) " + near1 + "(- (- (+ a b) c) 1)", transform.Compensate},
		{"quotients and roots", "arith-fma", "(a b c) " + near1 + "(- (sqrt a) (/ b c))", transform.Compensate},
		{"an exponent", "c", "(a) :pre (<= 10 a 25) (exp (* a a))", transform.Compensate},
		{"a sine in degrees", "c", "(a) (sin (* (/ a 180) PI))", transform.Periodic},
		{"a cosine in turns", "c", "(a) :pre (<= -9 a 9) (cos (* -2 PI a))", transform.Periodic},
	} {
		f := fixture.New(t, c.target, "(FPCore "+c.core+")")
		assert.Greater(t, f.Best(f.Input).Worst, 6.0, c.name)
		assert.Less(t, f.Best(c.variants(f.Graph, f.Input)...).Worst, 2.6, c.name)
	}
}

func TestNarrowingKeepsHalfTheDigits(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (a) :pre (<= 1 a 2) (sin a))")
	narrow := f.Best(transform.Narrow(f.Graph, f.Input)...)
	assert.Contains(t, f.Text(narrow.ID), "binary32 (sin")
	assert.InDelta(t, 27, narrow.Error[0], 2)
}

func TestInlinedFunctionsHoldOnTheWholeLine(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (a) (* (sin a) (cos a)))")
	var arithmetic []dag.ID
	for _, id := range transform.Inline(f.Graph, f.Input, dag.NewRanges(f.Sampler.Ranges())) {
		if text := f.Text(id); !strings.Contains(text, "sin") && !strings.Contains(text, "cos") {
			arithmetic = append(arithmetic, id)
		}
	}
	assert.Less(t, f.Best(arithmetic...).Error[0], 1.5)
}

func TestSymmetriesCarryAccuracyToTheOtherSide(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (a b) :pre (<= -1e9 a 1e9) (* (log (+ a (sqrt (+ (* a a) 1)))) (cos b)))")
	symmetries, err := transform.Symmetries(t.Context(), f.Sampler, f.Points.Points)
	require.NoError(t, err)
	assert.Equal(t, []transform.Symmetry{{A: 0, B: 0, Odd: true}, {A: 1, B: 1}}, symmetries)

	oneSided := f.Read("(* (log1p (+ a (/ (* a a) (+ 1 (hypot a 1))))) (cos b))")
	assert.Greater(t, f.Best(oneSided).Worst, 20.0)
	assert.Less(t, f.Best(transform.Fold(f.Graph, oneSided, symmetries)...).Worst, 2.6)
}

func TestAGuardDefersToTheInputOnlyWhereTheProgramIsWild(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (ours input) input)")
	nan, inf := math.NaN(), math.Inf(1)
	cols := [][]float64{{1, 1, 1, nan, inf, -1, inf, inf}, {2, inf, nan, 2, 2, 2, -inf, nan}}
	got, err := f.Meter.Run(t.Context(), []dag.ID{transform.Guard(f.Graph, f.Var(0), f.Var(1))}, len(cols[0]), cols)
	require.NoError(t, err)
	assert.Equal(t, []float64{1, 1, 1, 2, 2, 2, -inf, inf}, got[0])
}

func TestHalvesServeTheBandWhereAPartLeavesTheRange(t *testing.T) {
	for _, c := range []struct{ pre, body string }{
		{"(<= 710 a 716)", "(/ (- (exp a) 1) a)"},
		{"(<= 308.3 a 310.7)", "(/ (pow 10 a) a)"},
		{"(<= -716 a -711)", "(* (sinh a) (/ 1 a))"},
		{"(<= -800 a -750)", "(* (exp a) 1e100)"},
		{"(<= 710 a 800)", "(/ 1e100 (+ 1 (exp a)))"},
	} {
		f := fixture.New(t, "c", "(FPCore (a) :pre "+c.pre+" "+c.body+")")
		forms := transform.Halve(f.Real(c.body))
		require.Len(t, forms, 1, c.body)
		assert.Greater(t, f.Best(f.Input).Error[0], 40.0, c.body)
		assert.Less(t, f.Best(f.Lower(forms[0], f.Core.Precision, f.Vars()...)).Worst, 2.6, c.body)
	}
}

func TestWithinTellsOrdinarySizes(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (a b) :pre (<= 1 b 2) (+ a b))")
	id := transform.Within(f.Graph, f.Read("1"), f.Read("2"), f.Sampler.Ranges(), interval.Interval{Lo: 0.1, Hi: 10})
	got, err := f.Meter.Run(t.Context(), []dag.ID{id}, 5, [][]float64{{0, -0.1, 10, 0.05, -11}, {1, 1, 1, 1, 1}})
	require.NoError(t, err)
	assert.Equal(t, []float64{1, 1, 1, 2, 2}, got[0])
	assert.NotContains(t, f.Text(id), "b)", "its range needs no test")
}

func TestAFenceIsAtAShortDecimal(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (a) a)")
	for want, fence := range map[string]transform.Fence{
		"(if (< a 0) NAN a)":              {Domain: interval.Interval{Lo: 5e-324, Hi: 9}, Below: true},
		"(if (> (fabs a) 1) NAN a)":       {Domain: interval.Interval{Lo: -1, Hi: 1}, Below: true, Above: true},
		"(if (or (< a 1) (> a 3)) NAN a)": {Domain: interval.Interval{Lo: 1, Hi: 3}, Below: true, Above: true},
		"a":                               {Domain: interval.Interval{Lo: 0, Hi: math.Sqrt2}, Above: true},
	} {
		assert.Equal(t, want, f.Text(transform.Fenced(f.Graph, f.Input, []transform.Fence{fence})))
	}
}
