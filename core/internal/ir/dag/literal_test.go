package dag_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/testkit/fixture"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// A pass runs on for a while after a timeout, and may recurse until a negative literal has lost its sign.
func TestConstantsStillFoldAfterCancellation(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (x) x)")
	ctx, cancel := context.WithCancel(t.Context())
	g := dag.New(ctx, f.Catalog, f.Args)
	value := func(id dag.ID) float64 {
		require.NotEqual(t, dag.None, id)
		x, isLiteral := g.Value(id)
		require.True(t, isLiteral)
		return x
	}
	dear := expr.MustRead("(- (- (exp (log (+ (lgamma 1e300) 3))) (lgamma 1e300)))")
	minusThree := g.Constant(dear, ieee.Binary64)
	require.InDelta(t, -3, value(minusThree), 0)

	cancel()
	assert.InDelta(t, math.Sqrt2, value(g.Constant(expr.MustRead("(sqrt 2)"), ieee.Binary64)), 0)
	require.Equal(t, dag.None, g.Constant(expr.New(expr.Sqrt, expr.New(expr.Neg, dear)), ieee.Binary64), "it takes long, so it is stopped")
	assert.InDelta(t, 3, value(g.Do(expr.Neg, ieee.Binary64, minusThree)), 0)
	assert.InDelta(t, 3, value(g.Size(minusThree)), 0)
	require.NoError(t, g.Check())
}
