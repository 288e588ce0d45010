package autotune

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/chassis-fp/chassis/internal/target"
)

func TestEachCaseIsTimedOnCallsOfItsOwn(t *testing.T) {
	op := vendor().Operators[1]
	args, results := draw(op.Args), make([]float64, drawnCalls)
	for i, x := range args[0] {
		results[i] = math.Exp(x)
	}
	calls := sortCalls(op, args, results)
	assert.Empty(t, calls[target.Huge], "exp leaves the range there")
	assert.Greater(t, len(calls[target.Subnormal]), leastCalls)
	cols := spread(args, calls[target.Underflow])
	assert.Len(t, cols, caseInstances)
	for _, x := range cols[caseInstances-1] {
		assert.Less(t, x, -700.0)
	}
}
