package rules

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

const points = 400

// columns mixes zeros, units, halves, equal and opposite values with random ones of both signs.
func columns() [][]float64 {
	r := rand.New(rand.NewPCG(1, 2))
	special := []float64{0, 0, 1, -1, 2, -2, 0.5, -0.5, 3, -3}
	cols := make([][]float64, MaxVars)
	for range points {
		for v := range cols {
			x := special[r.IntN(len(special))]
			if r.IntN(3) > 0 {
				x = math.Copysign(math.Exp(1.2*r.NormFloat64()), r.Float64()-0.4)
			}
			cols[v] = append(cols[v], x)
		}
	}
	return cols
}

// counterexample returns a point where the left side is defined and the guard holds,
// but the right side differs. It also counts the points where they agree.
func counterexample(t *testing.T, r Rule) (at []float64, agreed int) {
	cols := columns()
	left, defined, err := exact.New(r.Left, r.Guard, ieee.Binary64).Eval(t.Context(), points, cols)
	require.NoError(t, err)
	right, status, err := exact.New(r.Right, nil, ieee.Binary64).Eval(t.Context(), points, cols)
	require.NoError(t, err)
	for p := range points {
		switch {
		case defined[p] != exact.Defined || status[p] == exact.Undecided:
		case status[p] == exact.Defined && left[p] == right[p]:
			agreed++
		default:
			return []float64{cols[0][p], cols[1][p], cols[2][p], cols[3][p]}, agreed
		}
	}
	return nil, agreed
}

func TestEveryRuleIsSound(t *testing.T) {
	names := map[string]bool{}
	exposing := Exposing([]*expr.Expr{expr.MustRead("(sin (/ (* x PI) 180))", "x"), expr.MustRead("(exp (* 3 x))", "x")})
	require.Len(t, exposing, 2)
	for _, r := range append(exposing, All()...) {
		at, agreed := counterexample(t, r)
		assert.Nil(t, at, r.Name)
		assert.Positive(t, agreed, "%s was never checked", r.Name)
		assert.False(t, names[r.Name], "two rules are called %s", r.Name)
		names[r.Name] = true
	}
}

func TestTheCheckCatchesUnsoundRules(t *testing.T) {
	for _, line := range []string{
		"loses a sign: (sqrt (* a a)) => a",
		"narrows the domain: (log (* a b)) => (+ (log a) (log b))",
		"divides by zero: (- (sqrt a) (sqrt b)) => (/ (- a b) (+ (sqrt a) (sqrt b)))",
	} {
		at, _ := counterexample(t, parse(line)[0])
		assert.NotNil(t, at, line)
	}
}
