package fit

import (
	"math"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Run computes e at each point of cols as IEEE arithmetic would, operator for
// operator, in one format. It knows the operators that approximations are made
// of: arithmetic, signs, rounding to integers, comparisons and If. For exp and
// log, Go's library stands in for the target's.
func Run(e *expr.Expr, format ieee.Format, cols ...[]float64) []float64 {
	order, points := expr.Postorder(e), len(cols[0])
	values := make(map[*expr.Expr][]float64, len(order))
	cells := make([]float64, len(order)*points)
	for k, n := range order {
		out := cells[k*points:][:points]
		switch n.Op {
		case expr.Var:
			out = cols[n.Index]
		case expr.Num:
			c := format.RoundRat(n.Value)
			for i := range out {
				out[i] = c
			}
		default:
			operand := func(j int) []float64 { return values[n.Args[min(j, len(n.Args)-1)]] }
			a, b, c := operand(0), operand(1), operand(2)
			for i := range out {
				out[i] = format.Round(operate(n.Op, a[i], b[i], c[i]))
			}
		}
		values[n] = out
	}
	return values[e]
}

func operate(op expr.Op, a, b, c float64) float64 {
	switch op {
	case expr.Add:
		return a + b
	case expr.Sub:
		return a - b
	case expr.Mul:
		return a * b
	case expr.Div:
		return a / b
	case expr.Fma:
		return math.FMA(a, b, c)
	case expr.Neg:
		return -a
	case expr.Fabs:
		return math.Abs(a)
	case expr.Sqrt:
		return math.Sqrt(a)
	case expr.Exp:
		return math.Exp(a)
	case expr.Log:
		if 0 < a && a < 0x1p-1000 { // Go's logarithm is wrong for subnormals on amd64.
			return math.Log(a*0x1p100) - 100*math.Ln2
		}
		return math.Log(a)
	case expr.Copysign:
		return math.Copysign(a, b)
	case expr.Fmin:
		return min(a, b)
	case expr.Fmax:
		return max(a, b)
	case expr.Nearbyint:
		return math.RoundToEven(a)
	case expr.Less:
		return truth(a < b)
	case expr.Greater:
		return truth(a > b)
	case expr.If:
		if a != 0 {
			return b
		}
		return c
	}
	panic("fit: an approximation has the operator " + op.String())
}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// Worst is the largest error among got, in bits.
func Worst(format ieee.Format, got, want []float64) float64 {
	var ulps uint64
	for i, y := range got {
		if math.IsNaN(y) {
			return float64(format.Width())
		}
		ulps = max(ulps, format.Ulps(y, want[i]))
	}
	return math.Log2(1 + float64(ulps))
}
