package fit

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

func read(text string) *expr.Expr { return expr.MustRead(text, "x") }

// check compares each fit with the truth on fresh points.
func check(t *testing.T, f *expr.Expr, lo, hi float64, format ieee.Format) []Fit {
	fits := Approximate(t.Context(), f, lo, hi, format)
	random := rand.New(rand.NewPCG(1, 2))
	xs := make([]float64, 400)
	for i := range xs {
		x := lo + random.Float64()*(hi-lo)
		if math.IsInf(hi, 1) {
			x = lo / random.Float64()
		} else if i%4 == 0 && lo <= 0 && 0 <= hi {
			x = math.Ldexp(x, -random.IntN(30))
		}
		xs[i] = format.Round(x)
	}
	want, _, err := exact.New(f, nil, format).Eval(t.Context(), len(xs), [][]float64{xs})
	require.NoError(t, err)
	for i, fit := range fits {
		assert.LessOrEqual(t, Worst(format, Run(fit.Expr, format, xs), want), fit.ErrorBits+1.1,
			"%v on [%g, %g] as %v", f, lo, hi, fit.Expr)
		if i < len(fits)-1 {
			assert.Greater(t, fit.ErrorBits, fits[len(fits)-1].ErrorBits-0.4)
		}
		if 0 < i && i < len(fits)-2 {
			assert.Less(t, fit.ErrorBits, fits[i-1].ErrorBits)
			assert.Greater(t, price(fit.Expr), price(fits[i-1].Expr))
		}
		for _, n := range expr.Postorder(fit.Expr) {
			if n.Op == expr.Num {
				assert.Equal(t, n.Value.String(), expr.Float(format.RoundRat(n.Value)).Value.String())
			}
		}
	}
	return fits
}

func TestLaddersReachFullAccuracy(t *testing.T) {
	for _, c := range []struct {
		why, formula string
		lo, hi       float64
		price        int // At most, for 3 bits of error in binary64.
	}{
		{"plain", "(exp x)", -1, 1, 28},
		{"even, seen from one side", "(* (exp (- (* x x))) (cos (/ x 2)))", 0, 1.5, 32},
		{"odd, with irrational zeros", "(sin x)", -3.2, 3.2, 26},
		{"a zero just outside", "(cos x)", 0, 1.57, 21},
		{"a triple zero", "(- (sinh x) x)", -1, 1, 15},
		{"a branch point", "(acos x)", 0, 1, 36},
		{"a pole", "(/ 1 (expm1 x))", -1, 1, 34},
		{"undefined at 0", "(- (/ 1 x) (/ 1 (tan x)))", -0.03, 0.03, 8},
		{"rational", "(log x)", 0.5, 2, 38},
		{"far from 0", "(sin x)", 1e6, 1e6 + 1, 24},
		{"unbounded", "(- (sqrt (+ x 1)) (sqrt x))", 2, math.Inf(1), 37},
		{"a polynomial", "(* (- x 1/3) (+ x 2))", -5, 5, 4},
	} {
		for _, format := range []ieee.Format{ieee.Binary64, ieee.Binary32} {
			if c.lo > 1e5 && format == ieee.Binary32 {
				c.lo, c.hi = c.lo/1000, c.lo/1000+1 // It has too few values otherwise.
			}
			cheapest := math.MaxInt
			for _, fit := range check(t, read(c.formula), c.lo, c.hi, format) {
				if fit.ErrorBits <= 3 {
					cheapest = min(cheapest, price(fit.Expr))
				}
			}
			assert.LessOrEqual(t, cheapest, c.price, "%s in %v", c.why, format)
		}
	}
}

func TestReportedErrorsHoldOnRandomProblems(t *testing.T) {
	names := rapid.SampledFrom([]string{"sin", "exp", "atan", "cos", "tanh", "erf", "asinh", "expm1", "cosh"})
	problems := rapid.Custom(func(t *rapid.T) string {
		return fmt.Sprintf("(%s (%s (* x %d/7)) (%s (- x %d/5)))",
			rapid.SampledFrom([]string{"+", "-", "*"}).Draw(t, "op"),
			names.Draw(t, "f"), rapid.IntRange(1, 12).Draw(t, "scale"), names.Draw(t, "g"), rapid.IntRange(-4, 4).Draw(t, "shift"))
	})
	random := rand.New(rand.NewPCG(3, 4))
	fitted := 0
	for seed := range 60 {
		lo := random.Float64()*4 - 3
		format := []ieee.Format{ieee.Binary64, ieee.Binary32}[seed%2]
		if len(check(t, read(problems.Example(seed)), lo, lo+0.1+3*random.Float64(), format)) > 1 {
			fitted++
		}
	}
	assert.Greater(t, fitted, 50)
}

func TestEveryRungIsRightForTinyArguments(t *testing.T) {
	fits := Approximate(t.Context(), read("(/ (expm1 x) 3)"), -1, 1, ieee.Binary64)
	require.NotEmpty(t, fits)
	for _, fit := range fits {
		assert.InEpsilon(t, 1e-100/3, Run(fit.Expr, ieee.Binary64, []float64{1e-100})[0], 3e-16)
	}
}

// About 0, this cancels at the far end. About any other centre, it is inexact for small arguments.
func TestOneFitIsGoodOnAverageAndAtWorst(t *testing.T) {
	f, format := read("(exp (- (* x x)))"), ieee.Binary32
	small := []float64{0, 0x1p-40, 0x1p-14}
	assert.True(t, slices.ContainsFunc(check(t, f, 0, 1.5, format), func(fit Fit) bool {
		return fit.ErrorBits < 4.5 && slices.Equal(Run(fit.Expr, format, small), []float64{1, 1, 1})
	}))
}

func TestHopelessProblemsAreRefused(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		formula string
		lo, hi  float64
	}{
		{"(sin x)", -1000, 1000}, {"(exp x)", -700, 700}, {"(sqrt x)", -2, 1}, {"(floor x)", 0, 5},
		{"(log x)", 0, 1}, {"(exp x)", -inf, inf}, {"(exp x)", 1, 1}, {"(exp x)", 2, 1}, {"(exp x)", math.NaN(), 1},
		{"(- x x)", 0, 1},
	} {
		assert.Empty(t, Approximate(t.Context(), read(c.formula), c.lo, c.hi, ieee.Binary64), "%v", c)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.Empty(t, Approximate(ctx, read("(exp x)"), -1, 1, ieee.Binary64))
}

// The best approximation to xⁿ of lower degree misses by 2¹⁻ⁿ on [-1, 1].
func TestMinimaxAgreesWithChebyshev(t *testing.T) {
	table, err := Tabulate(t.Context(), Curve{Arg: read("x"), Value: read("(pow x 9)"), Weight: read("1"), Lo: -1, Hi: 1})
	require.NoError(t, err)
	r, ok := table.Minimax(9, 1, ieee.Binary64)
	require.True(t, ok)
	assert.InEpsilon(t, 0x1p-8, r.Error, 0.03)
}

func TestRefittingBeatsRoundingEachCoefficient(t *testing.T) {
	table, err := Tabulate(t.Context(), Curve{Arg: read("x"), Value: read("(exp x)"), Weight: read("(exp (- x))"), Lo: 1, Hi: 2})
	require.NoError(t, err)
	miss := func(c []float64) (worst float64) {
		xs := chebyshev(1, 2, 100)
		for i, y := range Run(horner(c, read("x")), ieee.Binary64, xs) {
			worst = max(worst, math.Abs(y/math.Exp(xs[i])-1))
		}
		return worst
	}
	refitted, _ := table.Minimax(7, 1, ieee.Binary16)
	naive, _ := table.Minimax(7, 1, ieee.Binary64)
	for i, c := range naive.Num {
		naive.Num[i] = ieee.Binary16.Round(c)
	}
	assert.Less(t, miss(refitted.Num), miss(naive.Num)/4)
}

func BenchmarkApproximate(b *testing.B) {
	for name, c := range map[string]struct {
		formula string
		lo, hi  float64
	}{
		"easy": {"(exp x)", -1, 1}, "zeros": {"(sin x)", 0, 6}, "hard": {"(log x)", 1, 100}, "hopeless": {"(sin x)", 0, 1000},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Approximate(b.Context(), read(c.formula), c.lo, c.hi, ieee.Binary64)
			}
		})
	}
}
