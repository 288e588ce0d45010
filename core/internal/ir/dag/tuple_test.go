package dag_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/testkit/fixture"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

func TestResultsThatTakeOneTestTakeItOnce(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (x y) (+ x y))")
	results := []dag.ID{f.Read("(if (< x 0) y (exp y))"), f.Read("(sqrt y)"), f.Read("(if (< x 0) (exp y) x)")}
	whole := f.Tuple(results...)
	assert.Equal(t, "(let* ([t0 (sqrt y)] [t1 (exp y)]) (if (< x 0) (array y t0 t1) (array t1 t0 x)))", f.Text(whole))
	assert.Equal(t, results, f.Results(whole))
	assert.Equal(t, 4, f.Uses(whole).Operations)

	results[2] = f.Read("(if (< y 0) y x)")
	assert.Equal(t, expr.Array, f.Node(f.Tuple(results...)).Op)
	assert.Equal(t, dag.None, f.Do(expr.Neg, ieee.Binary64, whole))
	assert.Equal(t, dag.None, f.If(f.Read("(< x 1)"), whole, results[0], false))
	require.NoError(t, f.Check())
}

func TestTwoCallsThatAreMergedArePaidOnceWhereBothAreMade(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (x y) (+ x y))")
	sin, cos, other := f.Read("(sin x)"), f.Read("(cos x)"), f.Read("(cos y)")
	assert.InDelta(t, f.Total(sin)+f.Total(cos), f.Total(f.Tuple(sin, other)), 1e-9)
	assert.Less(t, f.Total(f.Tuple(sin, cos)), 0.8*(f.Total(sin)+f.Total(cos)))

	costs, err := f.Meter.Costs(t.Context(), []dag.ID{
		f.Tuple(f.Read("(if (< y 0) (sin x) (cos x))"), f.Var(0)), f.Tuple(f.Read("(if (< y 0) (sin x) (cos y))"), f.Var(0)),
	})
	require.NoError(t, err)
	assert.InEpsilon(t, costs[1][1], costs[0][1], 0.05)
}
