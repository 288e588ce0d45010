package probe

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
)

func TestKnownEstimatesAreRight(t *testing.T) {
	const points = 200
	r := rand.New(rand.NewPCG(1, 2))
	cols := make([][]float64, 2)
	for p := range 2 * points {
		cols[p%2] = append(cols[p%2], math.Ldexp(r.NormFloat64(), int(r.NormFloat64()*[]float64{1, 8, 200}[p/2%3])))
	}
	for op := range expr.Ops(func(op expr.Op) bool { return op.Numeric() && op.Arity() < 3 }) {
		e := op.Applied()
		truth, err := exact.Values(t.Context(), []*expr.Expr{e}, points, cols, 60)
		require.NoError(t, err)
		known := 0
		for p, want := range truth[0] {
			if got := Apply(op, Exact(cols[0][p]), Exact(cols[1][p])); got.Known() && want.Known {
				known++
				assert.Less(t, Distance(got, Rounded(want.Hi, int64(want.Exp))), 1e-9, "%v at %v, %v", op, cols[0][p], cols[1][p])
			}
		}
		assert.Greater(t, known, points/10, op.String())
	}
}

func TestCancellationIsSeenAndRangeIsNotLost(t *testing.T) {
	big := Apply(expr.Mul, Exact(1e300), Exact(1e300))
	assert.Equal(t, 1993, big.Exponent())
	assert.InEpsilon(t, 1e300, Apply(expr.Sqrt, big, big).Float(), 1e-15)
	assert.False(t, Apply(expr.Sub, Apply(expr.Add, big, Exact(1)), big).Known())
}
