package sample

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/testkit/arbitrary"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

const int32N = "(== n (floor n)) (<= -2147483648 n 2147483647)"

func TestWhichArgumentsAreWhole(t *testing.T) {
	for pre, want := range map[string]bool{
		"(== n (floor n))": true,
		"(== (ceil n) n)":  true,
		"(and (< x 1) (and (== n (trunc n)) (< n 9)))": true,
		"(== n (round n))":              true,
		"(== (nearbyint n) n)":          true,
		"(== n (floor x))":              false,
		"(== n (fabs n))":               false,
		"(<= n (floor n))":              false,
		"(not (== n (floor n)))":        false,
		"(or (== n (floor n)) (< n 0))": false,
	} {
		assert.Equal(t, []Grid{{ieee.Binary64, false}, {ieee.Binary64, want}}, problem(t, "(x n) :pre "+pre+" x").Grids(), pre)
	}
}

func TestAWholeGridCountsEachWholeFloatOnce(t *testing.T) {
	short, err := ieee.Sized(3, 10) // Its largest value is a fraction.
	require.NoError(t, err)
	for _, f := range []ieee.Format{ieee.Binary16, ieee.BFloat16, short} {
		g, last := Grid{f, true}, f.Ordinal(f.Max())
		next := g.Ordinal(-math.Floor(f.Max()))
		for n := -last; n <= last; n++ {
			if x := f.FromOrdinal(n); x == math.Floor(x) {
				require.True(t, g.Ordinal(x) == next && g.FromOrdinal(next) == x && g.Round(x) == x, "%v in %v", x, f)
				next++
			}
		}
		assert.Equal(t, math.Inf(1), g.FromOrdinal(next), f)
	}
	assert.EqualValues(t, 3, Grid{ieee.Binary64, true}.Ulps(0x1p53-2, 0x1p53+2))
}

func TestWholeArgumentsAreSpreadOverSizes(t *testing.T) {
	for _, c := range []struct {
		core              string
		holds             func(n float64) bool
		uniform, everyday float64
	}{
		{"(n) :pre (and " + int32N + ") n", func(n float64) bool { return math.Abs(n) < 32 }, 4.0 / 30, math.Log(63) / math.Log(2001)},
		{"(n) :precision binary32 :pre (and " + int32N + ") n", func(n float64) bool { return n >= 1<<24 }, 7.0 / 60, 0},
		{"(n) :pre (== n (floor n)) n", func(n float64) bool { return n < -0x1p512 }, 0.25, 0},
		{"(n) :pre (and (== n (floor n)) (<= 0 n 3)) n", func(n float64) bool { return n == 3 }, 0.25, math.Log(3.5/2.5) / math.Log(7)},
		{"(n) :pre (and (== n (floor n)) (< -1 n 1)) n", func(n float64) bool { return n == 0 }, 1, 1},
		{"(n) :pre (and (== n (floor n)) (== n 7)) n", func(n float64) bool { return n == 7 }, 1, 1},
		{"(n) :pre (and (== n (floor n)) (<= 1e12 n 1000000000003)) n", func(n float64) bool { return n == 1e12 }, 0.25, 0.25},
		{"(n) :pre (and (== n (floor n)) (or (<= 1 n 2) (<= -2 n -1))) n", func(n float64) bool { return n < 0 }, 0.5, 0.5},
		{"(n r) :pre (and (== n (floor n)) (<= 1 n 4) (< -3 r -1)) (pow r n)", func(n float64) bool { return n == 1 }, 0.25, 0.5},
	} {
		s := sampler(t, c.core)
		for k, points := range []Points{uniform(t, s, 4000), everyday(t, s, 4000)} {
			assert.Equal(t, 4000, points.Len(), c.core)
			assert.Zero(t, share(points, func(p []float64) bool { return p[0] != math.Floor(p[0]) || p[0] == 0 && math.Signbit(p[0]) }), c.core)
			assert.InDelta(t, []float64{c.uniform, c.everyday}[k], share(points, func(p []float64) bool { return c.holds(p[0]) }), 0.025, c.core)
		}
		assert.Equal(t, s.seen.drawn, s.seen.valid, "no draw is wasted: %s", c.core)
		assert.Empty(t, s.Warnings(), c.core)
	}
}

func TestTheRangeOfAWholeArgumentHasWholeEnds(t *testing.T) {
	for core, want := range map[string]interval.Interval{
		"(n) :pre (and " + int32N + " (< 0 n 9.5)) n":                {Lo: 1, Hi: 9},
		"(n) :pre (and " + int32N + ") (log (- n 2.5))":              {Lo: 3, Hi: math.MaxInt32},
		"(n) :pre (and " + int32N + " (<= 0 n)) (/ 1 n)":             {Lo: 1, Hi: math.MaxInt32},
		"(n) :precision binary32 :pre (and " + int32N + ") (sqrt n)": {Hi: 0x1p31 - 128},
	} {
		assert.Equal(t, []interval.Interval{want}, sampler(t, core).Ranges(), core)
	}
}

func TestAnEmptyWholeRangeIsNamed(t *testing.T) {
	for _, pre := range []string{"(<= 0.2 n 0.8)", "(< 0 n 1)", "(== n 2.5)"} {
		_, err := New(t.Context(), problem(t, "(n) :pre (and (== n (floor n)) "+pre+") (/ 1 n)"))
		assert.ErrorContains(t, err, `:pre leaves an empty range for "n"`, pre)
	}
}

func TestOnlyWholeNumbersAreValidAndATypesEndIsNotOrdinary(t *testing.T) {
	s := sampler(t, "(n) :pre (and (== n (floor n)) (<= -5e9 n 9007199254740992)) n")
	tried := []float64{-5e9, 0.5, 3, math.Nextafter(3, 4), 0x1p52 - 0.5, 0x1p53}
	points, err := s.Check(t.Context(), len(tried), [][]float64{tried})
	require.NoError(t, err)
	assert.Equal(t, []float64{-5e9, 3, 0x1p53}, points.Cols[0])
	assert.Equal(t, []bool{true, true, false}, points.Ordinary)
}

func TestOneUndefinedNumberAmongFewIsNoLargeShare(t *testing.T) {
	s := sampler(t, "(n) :pre (and (== n (floor n)) (<= 0 n 10)) (/ 1 (- n 1))")
	assert.False(t, slices.Contains(uniform(t, s, 1000).Cols[0], 1))
	assert.Empty(t, s.Warnings())
}

// Proofs rest on this.
func TestTheRangesHoldEveryValidWholePoint(t *testing.T) {
	const points = 60
	for seed := range *formulas {
		random := arbitrary.New(seed)
		n := expr.Variable(0)
		p := Problem{Spec: random.Formula(2), Pre: expr.New(expr.And, expr.New(expr.Equal, n, expr.New(expr.Floor, n)), random.Condition(1)), Format: ieee.Binary64}
		p.Args = slices.Repeat([]program.Arg{{Name: "x", Format: ieee.Binary64}}, arbitrary.Variables)
		cols := random.Columns(points)
		for i, x := range cols[0] {
			cols[0][i] = math.Round(x)
		}
		_, status, err := exact.New(p.Spec, p.Pre, p.Format).Eval(t.Context(), points, cols)
		require.NoError(t, err)
		s, err := New(t.Context(), p)
		if err != nil {
			require.False(t, slices.Contains(status, exact.Defined) && strings.HasPrefix(err.Error(), "no valid input:"), "seed %d: %v", seed, err)
			continue
		}
		for v, in := range s.Ranges() {
			for i, x := range cols[v] {
				require.True(t, status[i] != exact.Defined || in.Contains(x), "seed %d: %v where %v, at %v", seed, p.Spec, p.Pre, rowOf(cols, i))
			}
		}
	}
}
