package interval

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/testkit/arbitrary"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

func TestRangesOfSpecialFunctionsHoldTheirValues(t *testing.T) {
	const points = 400
	// Roots, and neighbours of poles and of the ends of domains.
	awkward := []float64{2.404825557695773, 0.8935769662791675, 1.4616321449683622, -0.5040830082644554, -3 - 0x1p-51, 1 - 0x1p-53, 2 - 0x1p-52, 5e-324, -26.6}
	for op := range expr.Ops(expr.Op.SpecialFunction) {
		random := arbitrary.New(uint64(op))
		cols := random.Columns(points)[:2]
		copy(cols[0], awkward)
		values, status, err := exact.New(op.Applied(), nil, ieee.Binary64).Eval(t.Context(), points, cols)
		require.NoError(t, err)
		for row, want := range values {
			if status[row] == exact.Defined && !math.IsInf(want, 0) {
				for _, box := range [][]Interval{{Point(cols[0][row]), Point(cols[1][row])}, boxAround(random, cols, row)} {
					got := Apply(op, box[:op.Arity()]...)
					require.True(t, got.Contains(want), "%v over %v is %v, which misses %v", op, box, got, want)
				}
			}
		}
	}
}
