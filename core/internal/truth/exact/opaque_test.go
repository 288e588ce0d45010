package exact

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// opaqueAs is an opaque function whose reference is an operator of the table, correctly rounded.
func opaqueAs(t *testing.T, known expr.Op, failure error) expr.Op {
	args := []ieee.Format{ieee.Binary64, ieee.Binary64, ieee.Binary64}[:known.Arity()]
	op, err := expr.Bind(&expr.Reference{Name: "f", Args: args, Result: ieee.Binary64, Eval: func(ctx context.Context, points ...point) ([]float64, error) {
		columns := make([][]float64, len(args))
		for _, p := range points {
			for k := range columns {
				columns[k] = append(columns[k], p[k])
			}
		}
		values, _, err := New(known.Applied(), nil, ieee.Binary64).Eval(ctx, len(points), columns)
		return values, errors.Join(err, failure)
	}})
	require.NoError(t, err)
	t.Cleanup(op.Release)
	return op
}

func TestAnOpaqueFunctionIsNearItsClosedFormOrUndecided(t *testing.T) {
	for _, c := range []struct {
		formula string
		hidden  expr.Op
		x       float64
		want    Status
	}{
		{"(sin x)", expr.Sin, 1e300, Defined},
		{"(sin (/ x 3))", expr.Sin, 1e6, Defined}, // Rounding the operand would cost 17 bits.
		{"(sin (/ x 3))", expr.Sin, 1e20, Undecided},
		{"(pow (/ x 3) (/ x 7))", expr.Pow, 500, Defined},
		{"(fma (/ x 3) x (/ x 7))", expr.Fma, 500, Defined},
		{"(- (sqrt (+ (exp x) 1)) (sqrt (exp x)))", expr.Exp, 100, Defined},
		{"(- (cos x) 1)", expr.Cos, 1.5, Defined},
		{"(- (cos x) 1)", expr.Cos, 1e-3, Undecided},
		{"(* (erfc x) (exp (* x x)))", expr.Erfc, 30, Undecided}, // The reference underflows.
		{"(log (exp x))", expr.Exp, 1000, Undecided},
		{"(log (/ x 3))", expr.Log, -1, Undefined},
		{"(* x (cos 2))", expr.Cos, 3, Defined},
	} {
		closed, op := expr.MustRead(c.formula, "x"), opaqueAs(t, c.hidden, nil)
		hidden := expr.Rewrite(closed, func(e *expr.Expr) *expr.Expr {
			if e.Op == c.hidden {
				return expr.New(op, e.Args...)
			}
			return e
		})
		want, _, err := New(closed, nil, ieee.Binary64).Eval(t.Context(), 1, [][]float64{{c.x}})
		require.NoError(t, err)
		got, status, err := New(hidden, nil, ieee.Binary64).Eval(t.Context(), 1, [][]float64{{c.x}})
		require.NoError(t, err)
		if assert.Equal(t, c.want, status[0], "%v", c) && c.want == Defined {
			assert.LessOrEqual(t, ieee.Binary64.Ulps(want[0], got[0]), uint64(2), "%v", c)
		}
	}
}

func TestAReferenceThatFailsIsAnError(t *testing.T) {
	broken := errors.New("no licence")
	f := opaqueAs(t, expr.Sin, broken).Applied()
	_, _, err := New(f, nil, ieee.Binary64).Eval(t.Context(), 1, [][]float64{{1}})
	require.ErrorIs(t, err, broken)
	_, err = Values(t.Context(), []*expr.Expr{f}, 1, [][]float64{{1}}, 53)
	require.ErrorIs(t, err, broken)
	assert.True(t, math.IsNaN(expr.Compute(f.Op, 1, 0, 0)))
}
