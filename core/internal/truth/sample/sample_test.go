package sample

import (
	"context"
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/testkit/arbitrary"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

var formulas = flag.Uint64("formulas", 150, "how many random formulas each property is tried on")

// problem reads what follows "FPCore" in a core.
func problem(t testing.TB, text string) Problem {
	entry := fpcore.Read(sexp.ReadForms(&diag.File{Name: "f", Text: "(FPCore " + text + ")"}), fpcore.Options{})[0]
	require.Nil(t, entry.Err)
	c := entry.Core
	return Problem{Args: c.Args, Pre: c.Pre, Spec: c.Spec, Format: c.Precision, Span: c.Span}
}

func sampler(t testing.TB, text string) *Sampler {
	s, err := New(t.Context(), problem(t, text))
	require.NoError(t, err)
	return s
}

func uniform(t *testing.T, s *Sampler, n int) Points {
	points, err := s.Uniform(t.Context(), 1, n)
	require.NoError(t, err)
	return points
}

func everyday(t *testing.T, s *Sampler, n int) Points {
	points, err := s.Everyday(t.Context(), 1, n)
	require.NoError(t, err)
	return points
}

func share(points Points, holds func(row []float64) bool) float64 {
	count := 0
	for i := range points.Len() {
		if holds(points.Row(i)) {
			count++
		}
	}
	return float64(count) / float64(points.Len())
}

func TestUniformIsUniformOverValidBitPatterns(t *testing.T) {
	for _, c := range []struct {
		core  string
		holds func(p []float64) bool
		want  float64
	}{
		{"(x) x", func(p []float64) bool { return p[0] > 1 }, 0.25},
		{"(x) :precision binary32 :pre (<= 1 x 16) x", func(p []float64) bool { return p[0] < 2 }, 0.25},
		{"(x) :pre (or (<= 1 x 2) (<= -64 x -8)) x", func(p []float64) bool { return p[0] > 0 }, 0.25},
		{"(x y) :pre (<= 0 y x 1) x", func(p []float64) bool { return p[0] < 0x1p-511 }, 0.25},
		{"(x y) (sqrt (* x y))", func(p []float64) bool { return p[0] > 1 && p[1] > 1 }, 0.125},
		{"(a b c) :pre (and (< 0 a (+ b c)) (< 0 b (+ a c)) (< 0 c (+ a b))) a", func(p []float64) bool { return max(p[0], p[1]) < 1 }, 0.25},
	} {
		points := uniform(t, sampler(t, c.core), 4000)
		assert.Equal(t, 4000, points.Len(), c.core)
		assert.InDelta(t, c.want, share(points, c.holds), 0.025, c.core)
	}
}

func TestEverydayFollowsItsDefinition(t *testing.T) {
	// In [0, 0.002] a draw hits with chance 0.025, so 47% of the points are uniform.
	missed := math.Pow(1-math.Log(2)/math.Log(1e12), 30)
	for _, c := range []struct {
		core  string
		holds func(p []float64) bool
		want  float64
	}{
		{"(x) x", func(p []float64) bool { return p[0] < -10 }, 1.0 / 6},
		{"(x) (log x)", func(p []float64) bool { return p[0] < 0.1 }, 1.0 / 3},
		{"(x) :pre (<= 1e6 x 5e6) x", func(p []float64) bool { return p[0] < 2e6 }, 0.25},
		{"(x) :pre (<= 0 x 0.002) x", func(p []float64) bool { return p[0] < 0.001 }, missed / 2},
		{"(x) (asin (- x 700))", func(p []float64) bool { return p[0] < 700 }, 0.5},
		{"(x) (exp x)", func(p []float64) bool { return p[0] > 710 }, 0},
	} {
		points := everyday(t, sampler(t, c.core), 4000)
		assert.Equal(t, 4000, points.Len(), c.core)
		assert.InDelta(t, c.want, share(points, c.holds), 0.02, c.core)
	}
	assert.Zero(t, everyday(t, sampler(t, "(x) :pre (> x 1e15) x"), 100).Len())
	assert.Zero(t, everyday(t, sampler(t, "(x) (sqrt (- x 1e15))"), 100).Len())
}

func TestRanges(t *testing.T) {
	for core, want := range map[string][]interval.Interval{
		"(x) (log x)":                           {{Lo: 5e-324, Hi: math.MaxFloat64}},
		"(x) (asin (- x 700))":                  {{Lo: 699, Hi: 701}},
		"(x) (sqrt (- (* x x)))":                {{}},
		"(x y) :pre (<= 0 y x 1) x":             {{Hi: 1}, {Hi: 1}},
		"(x) :pre (< 1 x 2) x":                  {{Lo: 1 + 0x1p-52, Hi: 2 - 0x1p-52}},
		"(x) :precision binary32 (acosh (- x))": {{Lo: -math.MaxFloat32, Hi: -1}},
	} {
		assert.Equal(t, want, sampler(t, core).Ranges(), core)
	}
	assert.Equal(t, []float64{-3, -1, 1, 3}, sampler(t, "(x) :pre (<= 1 (fabs x) 3) x").Ends(0))
}

func TestEqualityPinsToTheNearestFloat(t *testing.T) {
	for core, holds := range map[string]func(p []float64) bool{
		"(x) :pre (== x 0.1) x":                     func(p []float64) bool { return p[0] == 0.1 },
		"(x) :precision binary32 :pre (== PI x) x":  func(p []float64) bool { return p[0] == float64(float32(math.Pi)) },
		"(x y z) :pre (== x y z) x":                 func(p []float64) bool { return p[0] == p[1] && p[1] == p[2] },
		"(x y) :pre (== y (sqrt x)) y":              func(p []float64) bool { return p[1] == math.Sqrt(p[0]) },
		"(x y) :pre (== (+ x y) 1) y":               func(p []float64) bool { return p[0]+p[1] == 1 },
		"(x y) :pre (< 0 (- x y) (* 1e-9 x)) (- x)": func(p []float64) bool { return p[0] > p[1] },
		"(x y) :pre (or (and (== x 0.1) (== y 0.2)) (and (== x 0.3) (== y 0.6))) x": func(p []float64) bool {
			return p[1] == 2*p[0]
		},
	} {
		s := sampler(t, core)
		for _, points := range []Points{uniform(t, s, 100), everyday(t, s, 100)} {
			assert.GreaterOrEqual(t, points.Len(), 30, core)
			assert.Equal(t, 1.0, share(points, holds), core)
		}
	}
}

func TestNoValidInputIsExplained(t *testing.T) {
	for core, want := range map[string]string{
		"(m d) :pre (and (< 0 m 3) (< -5 d -500)) (* m d)":     `f:1:35: no valid input: :pre leaves an empty range for "d"`,
		"(x) :pre (< 1 x 1.00000000000000001) x":               `empty range for "x"`,
		"(x) :precision binary32 :pre (> x 1e50) x":            `empty range for "x"`,
		"(x y) :pre (and (< x 0) (< 1 y) (< y x)) x":           `empty range for "x" and "y"`,
		"(x) :pre FALSE x":                                     ":pre is never true",
		"(c) (+ 1 (asin (+ 3 (* c c))))":                       `f:1:18: no valid input: "asin" is undefined here`,
		"() (log -1)":                                          `"log" is undefined here`,
		"(x) (+ (log x) (log (- x)))":                          "undefined everywhere",
		"(d) :pre (<= 1e80 d 1e120) (sqrt (* -3 (exp (- d))))": "undefined wherever :pre holds",
		"(x) :pre (< 2 x 3) (/ 1 (- (exp (log x)) x))":         "the formula is undefined",
		"(x) :pre (< 1e9 x) (sin (exp x))":                     "undecided",
		"(x y) :pre (and (< x y) (< y x)) x":                   "no valid input",
	} {
		_, err := New(t.Context(), problem(t, core))
		var located *diag.Error
		require.ErrorAs(t, err, &located, core)
		first, _, _ := strings.Cut(err.Error(), "\n")
		assert.Contains(t, first, want, core)
	}
}

func TestWarnings(t *testing.T) {
	for core, want := range map[string]string{
		"(x) :pre (> x 0) (log x)":            "",
		"(x) (log x)":                         "undefined for about 50%",
		"(x) (exp x)":                         "overflows binary64 for about 25%",
		"(x) (/ (exp x) (+ (exp x) 1))":       "",
		"(x y) (* y (sin (exp (- x))))":       "undecided for about 25% of the inputs, found where x <= -",
		"(x) (cos (cosh x))":                  "found where abs(x) >= ",
		"(x y) :pre (== (+ x y) 1) (+ x y 1)": "too rare to draw uniformly",

		"(a b c) :pre (and (> a 0) (> b 0) (> c 0)) (let ([s (/ (+ a b c) 2)]) (sqrt (* s (- s a) (- s b) (- s c))))": "too rare to draw uniformly",
	} {
		s := sampler(t, core)
		uniform(t, s, 2000)
		_, err := s.Beyond(t.Context(), 64)
		require.NoError(t, err)
		if want == "" {
			assert.Empty(t, s.Warnings(), core)
		} else {
			assert.Contains(t, strings.Join(s.Warnings(), "\n"), want, core)
		}
	}
}

func TestPointsForTheFarTierComeApart(t *testing.T) {
	s := sampler(t, "(x) (/ (exp x) (+ (exp x) 1))")
	assert.Less(t, slices.Max(uniform(t, s, 500).Cols[0]), 1e9)
	far, err := s.Beyond(t.Context(), 20)
	require.NoError(t, err)
	assert.Equal(t, slices.Repeat([]float64{1}, 20), far.Truth)

	s = sampler(t, "(x) :pre (> x 1e10) (/ (exp x) (+ (exp x) 1))")
	assert.Equal(t, slices.Repeat([]float64{1}, 20), uniform(t, s, 20).Truth, "they are all that there is")
}

func TestOrdinaryPoints(t *testing.T) {
	s := sampler(t, "(x) :pre (<= 0 x 1e20) x")
	points, err := s.Check(t.Context(), 6, [][]float64{{0, 5e-324, 1e-6, 710, 1e19, 1e20}})
	require.NoError(t, err)
	assert.Equal(t, []bool{true, false, true, true, false, true}, points.Ordinary)
}

func TestCheckKeepsTheValidPoints(t *testing.T) {
	s := sampler(t, "(x) :precision binary32 :pre (!= x 9) (sqrt x)")
	points, err := s.Check(t.Context(), 6, [][]float64{{4 + 1e-12, -1, 9, math.Inf(1), math.NaN(), 0}})
	require.NoError(t, err)
	assert.Equal(t, Points{Cols: [][]float64{{4, 0}}, Truth: []float64{2, 0}, Ordinary: []bool{true, true}}, points)
}

func TestPointsDependOnlyOnTheSeed(t *testing.T) {
	a, b := sampler(t, "(x y) (sqrt (- x y))"), sampler(t, "(zeta alpha) (sqrt (- zeta alpha))")
	everyday(t, b, 50)
	assert.Equal(t, uniform(t, a, 50), uniform(t, b, 50))
	other, err := a.Uniform(t.Context(), 2, 50)
	require.NoError(t, err)
	assert.NotEqual(t, uniform(t, a, 50), other)
}

func TestNoArguments(t *testing.T) {
	s := sampler(t, "() (- (+ 1e30 2) 1e30)")
	assert.Equal(t, []float64{2, 2}, uniform(t, s, 2).Truth)
	assert.Equal(t, []float64{2, 2}, everyday(t, s, 2).Truth)
}

// large has twenty arguments, each with a domain, and some thousands of nodes.
func large() string {
	var args, terms []string
	for v := range 20 {
		args = append(args, fmt.Sprint("x", v))
	}
	for k := range 600 {
		terms = append(terms, fmt.Sprintf("(/ (* (log x%d) (+ x%d %d)) (+ %d (* x%d x%[5]d)))", k%20, k*7%20, k, k+1, k*3%20))
	}
	return "(" + strings.Join(args, " ") + ") (+ " + strings.Join(terms, " ") + ")"
}

func TestALargeFormula(t *testing.T) {
	s := sampler(t, large())
	assert.Equal(t, 500, uniform(t, s, 500).Len())
	assert.Equal(t, 500, everyday(t, s, 500).Len())
}

func TestCancelling(t *testing.T) {
	s := sampler(t, "(x) x")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := s.Uniform(ctx, 1, 10)
	require.ErrorIs(t, err, context.Canceled)
	_, err = New(ctx, s.Problem())
	require.ErrorIs(t, err, context.Canceled)
}

// The points tried here owe nothing to the range search.
func TestTheCoverHoldsEveryValidPoint(t *testing.T) {
	const points = 60
	for seed := range *formulas {
		random := arbitrary.New(seed)
		p := Problem{Spec: random.Formula(2), Pre: random.Condition(1), Format: ieee.Binary64}
		p.Args = slices.Repeat([]program.Arg{{Name: "x", Format: ieee.Binary64}}, arbitrary.Variables)
		cols := random.Columns(points)
		valid := Points{Cols: cols}
		_, status, err := exact.New(p.Spec, p.Pre, p.Format).Eval(t.Context(), points, cols)
		require.NoError(t, err)
		s, err := New(t.Context(), p)
		if err != nil {
			require.False(t, slices.Contains(status, exact.Defined) && strings.HasPrefix(err.Error(), "no valid input:"), "seed %d: %v", seed, err)
			continue
		}
		for i := range points {
			holds := func(t tile) bool {
				for v, x := range valid.Row(i) {
					if at := ieee.Binary64.Ordinal(x); s.cover.axes[v].weight(t.spans[v].meet(span{at, at})) == 0 {
						return false
					}
				}
				return true
			}
			require.True(t, status[i] != exact.Defined || slices.ContainsFunc(s.cover.tiles, holds),
				"seed %d: %v where %v, at %v", seed, p.Spec, p.Pre, valid.Row(i))
		}
	}
}

func TestAppendLeavesItsOperandsAlone(t *testing.T) {
	p := Points{Cols: [][]float64{{1, 2, 3}}, Truth: []float64{4, 5, 6}, Ordinary: []bool{true, false, false}}
	head := Points{Cols: [][]float64{p.Cols[0][:1]}, Truth: p.Truth[:1], Ordinary: p.Ordinary[:1]}
	assert.Equal(t, p.Select([]int{0, 2}), Points{}.Append(head).Append(p.Select([]int{2})))
	assert.Equal(t, []float64{1, 2, 3}, p.Cols[0])
}

func BenchmarkSample(b *testing.B) {
	for _, c := range [][2]string{
		{"quadratic", "(a b c) (/ (- (sqrt (- (* b b) (* 4 a c))) b) (* 2 a))"},
		{"thin", "(a b c) :pre (and (< 0 a (+ b c)) (< 0 b (+ a c)) (< 0 c (+ a b))) (* a b c)"},
		{"large", large()},
	} {
		b.Run(c[0], func(b *testing.B) {
			for b.Loop() {
				s := sampler(b, c[1])
				_, err := s.Uniform(b.Context(), 1, 5000)
				require.NoError(b, err)
				_, err = s.Everyday(b.Context(), 1, 2500)
				require.NoError(b, err)
			}
		})
	}
}
