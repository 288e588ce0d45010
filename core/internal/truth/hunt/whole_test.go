package hunt

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

const wholeN = "(and (== n (floor n)) (and (<= -2147483648 n) (<= n 2147483647)))"

func TestEveryHuntFillsItsShareWithWholeNumbers(t *testing.T) {
	const wanted = 400
	s, from := start(t, "(* x n)", wholeN, "n", "x")
	for name, find := range map[string]func() (sample.Points, error){
		"special":  func() (sample.Points, error) { return Special(t.Context(), s, from, 1, wanted) },
		"moderate": func() (sample.Points, error) { return Moderate(t.Context(), s, from, 1, wanted) },
		"ordinary": func() (sample.Points, error) { return Ordinary(t.Context(), s, from, 1, wanted) },
		"sized": func() (sample.Points, error) {
			return Sized(t.Context(), s, from, from, 1, interval.Interval{Lo: 1e-100, Hi: 1e100}, 0, wanted)
		},
	} {
		points, err := find()
		require.NoError(t, err)
		require.Equal(t, wanted, points.Len(), name)
		ns := points.Cols[0]
		assert.Subset(t, ns, []float64{0, 1, math.MaxInt32}, name)
		assert.Greater(t, len(slices.DeleteFunc(ns, func(n float64) bool { return n == 0 })), wanted*3/4, "%s: tiny sizes must not all become 0", name)
	}
}

func TestBisectionEndsAtAdjacentWholeNumbers(t *testing.T) {
	s, from := start(t, "(- (sqrt (fabs n)) 351.7)", wholeN, "n")
	special, err := Special(t.Context(), s, from, 1, 200)
	require.NoError(t, err)
	assert.Subset(t, special.Cols[0], []float64{123692, 123693, math.MinInt32, math.MinInt32 + 1})

	var calls int
	for _, apart := range []uint64{1, 1 << 20} {
		points, err := Boundaries(t.Context(), s, from, running(&calls, func(p []float64) float64 { return truth(p[0] < 54321.5) }), 1, 4, apart)
		require.NoError(t, err)
		assert.Subset(t, points.Cols[0], []float64{54321, 54322})
	}
	beside, err := Beside(t.Context(), s, from, []Threshold{{0, 76.5}}, 1, 1)
	require.NoError(t, err)
	assert.Subset(t, beside.Cols[0], []float64{76, 77})
}

func TestClimbingFindsANarrowPeakAmongWholeNumbers(t *testing.T) {
	for _, top := range []float64{777, -54321} {
		s, from := start(t, "1", wholeN, "n")
		var calls int
		points, err := Climb(t.Context(), s, from, running(&calls, func(p []float64) float64 { return 1 + 1e-3/(1+math.Abs(p[0]-top)) }), 1, 1200)
		require.NoError(t, err)
		assert.Contains(t, points.Cols[0], top)
	}
}

func TestAnUndefinedWholeNumberIsNoRegion(t *testing.T) {
	for formula, region := range map[string]bool{"(/ x (- n 1))": false, "(* x (sqrt n))": true, "(pow x (/ n 2))": true} {
		s, from := start(t, formula, wholeN, "n", "x")
		points, _, err := Undefined(t.Context(), s, from, 1, 200)
		require.NoError(t, err)
		assert.Positive(t, points, formula)
		points, _, err = Outside(t.Context(), s, from, 1, 200)
		require.NoError(t, err)
		assert.Equal(t, region, points > 0, formula)
	}
}

func TestALimitLeavesWholeArgumentsAlone(t *testing.T) {
	s, _ := start(t, "(/ (- 1 (pow x n)) (- 1 x))", wholeN, "n", "x")
	limit, err := LimitAt(t.Context(), s, []float64{5, 1})
	require.NoError(t, err)
	assert.Equal(t, Limit{5, 1}, limit)

	s, _ = start(t, "(/ (sin n) n)", wholeN, "n")
	limit, err = LimitAt(t.Context(), s, []float64{0})
	require.NoError(t, err)
	assert.Zero(t, limit)
}
