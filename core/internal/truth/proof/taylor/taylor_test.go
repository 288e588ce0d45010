package taylor

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
)

func read(text string) *expr.Expr { return expr.MustRead(text, "x", "y", "z") }

func truth(t *testing.T, e *expr.Expr, point ...float64) exact.Value {
	var cols [][]float64
	for _, x := range point {
		cols = append(cols, []float64{x})
	}
	values, err := exact.Values(context.Background(), []*expr.Expr{e}, 1, cols, 90)
	require.NoError(t, err)
	return values[0][0]
}

// Low orders and wide boxes make the remainder a large part of each model.
func TestEveryOperatorIsWithinItsRemainder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	operands := []*expr.Expr{read("(+ x (/ (* x x) 8))"), read("(- 3/2 (/ x 4))"), read("x")}
	for op := range expr.Ops(expr.Op.Numeric) {
		e, modelled := expr.Substitute(op.Applied(), operands), 0
		for range 60 {
			axis := Axis{Center: math.Round(256*(6*rng.Float64()-3)) / 256, Radius: math.Ldexp(1, -rng.IntN(7))}
			order := 1 + rng.IntN(5)
			space := NewSpace([]Axis{axis}, order)
			m, ok := space.Of(e)
			if !ok {
				continue
			}
			modelled++
			coefficients, remainder := m.Polynomial(order)
			for _, at := range []float64{-1, -0.375, 0.5, 1} {
				want := truth(t, e, axis.Center+at*axis.Radius)
				require.True(t, want.Known, "%v is undefined in %v", e, axis)
				require.True(t, space.Range(m).Contains(want.Float64()), "the range of %v in %v", e, axis)
				var got float64
				for k, c := range coefficients {
					got += c * math.Pow(at, float64(k))
				}
				require.InDelta(t, want.Float64(), got, remainder+1e-14*(1+math.Abs(got)), "%v in %v, at order %d", e, axis, order)
			}
		}
		// docs/special.md lists the same.
		lacking := slices.Contains(strings.Fields("j0 j1 y0 y1 digamma erfinv erfcinv ndtri"), op.String())
		assert.Equal(t, !lacking, modelled > 0, "whether %v has a model", op)
	}
}

func TestRangesHoldTheValuesInSeveralDimensions(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	// Their leading terms cancel, so little but the remainder is left.
	for _, text := range []string{"(- (exp (* x y)) (+ 1 (* x y)))", "(- (/ (sin (+ x z)) (cos y)) (+ x z))", "(- (log1p (+ (* x y) z)) z)"} {
		e := read(text)
		for order := 1; order <= 4; order++ {
			m, ok := NewSpace([]Axis{{0, 0.25}, {0, 0.5}, {0, 0.125}}, order).Of(e)
			require.True(t, ok)
			for range 30 {
				corner := func(r float64) float64 { return r * float64(rng.IntN(3)-1) }
				want := truth(t, e, corner(0.25), corner(0.5), corner(0.125)).Float64()
				require.True(t, m.Range().Contains(want), "%s at order %d: %v is not in %v", text, order, want, m.Range())
			}
		}
	}
}

func TestADifferenceIsResolvedFarBelowAnUlp(t *testing.T) {
	m, ok := NewSpace([]Axis{{0.5, 1.0 / 64}}, 14).Of(read("(- (atanh x) (/ (log (/ (+ 1 x) (- 1 x))) 2))"))
	require.True(t, ok)
	assert.Less(t, m.Range().Magnitude(), 1e-19)
}

func TestTheGammaFunctionIsRightToTwentyFourDigits(t *testing.T) {
	for _, x := range []float64{1e-300, 0.25, 1.5, 15.99, 16, 1e10} {
		want, e := truth(t, read("(lgamma x)"), x), read("(lgamma x)")
		hi, lo := math.Ldexp(want.Hi, want.Exp), math.Ldexp(want.Lo, want.Exp)
		m, ok := NewSpace([]Axis{{x, 0}}, 1).Of(expr.New(expr.Sub, expr.New(expr.Sub, e, expr.Float(hi)), expr.Float(lo)))
		require.True(t, ok)
		assert.Less(t, m.Range().Magnitude(), 1e-24*max(math.Abs(hi), 1), x)
	}
}

func TestACommonZeroIsCancelled(t *testing.T) {
	m, ok := NewSpace([]Axis{{0, 0x1p-500}}, 8).Of(read("(/ (- x (sin x)) (* x (* x x)))"))
	require.True(t, ok)
	assert.InDelta(t, 1.0/6, m.Range().Lo, 1e-16)
	assert.InDelta(t, 1.0/6, m.Range().Hi, 1e-16)

	m, ok = NewSpace([]Axis{{0, 5e-324}}, 4).Of(read("(/ (- (expm1 x) x) (* 0.1 x))"))
	require.True(t, ok)
	assert.Less(t, m.Range().Magnitude(), 1e-320)
}

func TestThereIsNoModelAcrossAPoleAJumpOrAnEdge(t *testing.T) {
	for _, text := range []string{"(/ 1 x)", "(floor x)", "(sqrt x)", "(log x)", "(if (< x 0) 1 2)", "(asin (+ x 1))", "(pow x 1/3)"} {
		_, ok := NewSpace([]Axis{{0.125, 0.25}}, 6).Of(read(text))
		assert.False(t, ok, text)
	}
}

func TestAConstraintTakesOutWhatFollowsIt(t *testing.T) {
	s := NewSpace([]Axis{{1, 0.5}, {1, 0.5}}, 3)
	m, _ := s.Of(read("(* 3 (- x y))"))
	n, _ := s.Of(read("(- y x)"))
	got := s.Without(m, n, interval.Interval{Lo: 0, Hi: 1e-9})
	assert.InDelta(t, -3e-9, got.Lo, 1e-14)
	assert.InDelta(t, 0, got.Hi, 1e-14)
}
