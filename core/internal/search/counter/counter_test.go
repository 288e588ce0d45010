package counter_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/counter"
	"github.com/chassis-fp/chassis/core/internal/testkit/fixture"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/plugins/libm/builtin"
)

func TestMain(m *testing.M) {
	builtin.Serve()
	m.Run()
}

// No ordinary point is given, and the local search has no budget, so only the solving can find these.
func TestHolesAreSolvedFor(t *testing.T) {
	for name, c := range map[string]struct{ core, program string }{
		"a new divisor":        {"(x) :pre (<= 1 x 9) (+ x 2.718)", "(/ (- (* x x) (* 2.718 2.718)) (- x 2.718))"},
		"one inside an arm":    {"(x y) :pre (<= 1 x y 9) (+ x 2.718)", "(if (< y 8.5) (+ x 2.718) (/ (- (* x x) (* 2.718 2.718)) (- x 2.718)))"},
		"an early overflow":    {"(x) :pre (<= 1 x 1e300) (/ (* x x) 1.001)", "(/ (* x x) 1.001)"},
		"a threshold":          {"(x) :pre (<= 1 x 9) x", "(if (and (< 2.718 x) (< x 2.71800001)) 0 x)"},
		"a computed threshold": {"(x) :pre (<= 1 x 9) x", "(if (and (< 7 (* x x)) (< (* x x) 7.0000001)) 0 x)"},
	} {
		f := fixture.New(t, "c", "(FPCore "+c.core+")")
		ids := []dag.ID{f.Read(c.program)}
		search := counter.Search{Meter: f.Meter, Sampler: f.Sampler, From: f.Points.Points, Ordinary: f.Points.Select(nil), Input: f.Input, Seed: 1}
		found, err := search.Find(t.Context(), ids, ids, 0)
		require.NoError(t, err)
		assert.Less(t, f.Best(ids...).Worst, 20.0, name)
		f.Points = f.Points.With(found)
		assert.Greater(t, f.Best(ids...).Worst, 30.0, name)
	}
}

func TestANegativeZeroCountsOnlyWhereTheInputIsRight(t *testing.T) {
	for core, want := range map[string]bool{"(y) (atan2 (+ y 0) -1)": true, "(y) (atan2 y -1)": false} {
		f := fixture.New(t, "c", "(FPCore "+core+")")
		ordinary, err := f.Points.Ordinary(t.Context(), f.Sampler, 1, 64)
		require.NoError(t, err)
		search := counter.Search{Meter: f.Meter, Sampler: f.Sampler, Ordinary: ordinary, Input: f.Input}
		found, err := search.Failures(t.Context(), []dag.ID{f.Read("(atan2 (* y 2) -2)")})
		require.NoError(t, err)
		assert.Equal(t, want, slices.ContainsFunc(found.Cols[0], func(y float64) bool { return y == 0 && math.Signbit(y) }), core)
	}
}

// An input's atan2 tells -0 from 0, and the truth does not. Harm to another result must not bring that point in.
func TestANegativeZeroCountsOnlyWhereEveryResultOfTheInputIsRight(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (y x) (atan2 y x))")
	sampler, err := sample.New(t.Context(), sample.Problem{Args: f.Args, Spec: f.Real("(atan2 y x)"), Beside: []*expr.Expr{f.Real("(+ x y)")}, Format: ieee.Binary64})
	require.NoError(t, err)
	ordinary, err := sampler.Check(t.Context(), 2, [][]float64{{0, 0}, {-3, 3}})
	require.NoError(t, err)
	search := counter.Search{Meter: f.Meter, Sampler: sampler, Input: f.Tuple(f.Input, f.Read("(+ x y)")), Ordinary: ordinary}
	found, err := search.Failures(t.Context(), []dag.ID{f.Tuple(f.Read("(atan2 y x)"), f.Read("(* x (copysign 1 y))"))})
	require.NoError(t, err)
	var beside []float64 // The x of each -0.
	for p, y := range found.Cols[0] {
		if math.Signbit(y) {
			beside = append(beside, found.Cols[1][p])
		}
	}
	assert.Equal(t, []float64{3}, beside)
}
