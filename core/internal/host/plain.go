package host

import (
	"math"

	"github.com/chassis-fp/chassis/internal/evaluate"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

var unary = [expr.NumOps]func(float64) float64{
	expr.Neg: func(x float64) float64 { return -x }, expr.Fabs: math.Abs, expr.Sqrt: math.Sqrt, expr.Cbrt: math.Cbrt,
	expr.Exp: math.Exp, expr.Exp2: math.Exp2, expr.Expm1: math.Expm1,
	expr.Log: log, expr.Log2: math.Log2, expr.Log10: func(x float64) float64 { return log(x) / math.Ln10 }, expr.Log1p: math.Log1p,
	expr.Sin: math.Sin, expr.Cos: math.Cos, expr.Tan: math.Tan,
	expr.Asin: math.Asin, expr.Acos: math.Acos, expr.Atan: math.Atan,
	expr.Sinh: math.Sinh, expr.Cosh: math.Cosh, expr.Tanh: math.Tanh,
	expr.Asinh: math.Asinh, expr.Acosh: math.Acosh, expr.Atanh: math.Atanh,
	expr.Erf: math.Erf, expr.Erfc: math.Erfc, expr.Tgamma: math.Gamma,
	expr.Lgamma: func(x float64) float64 { y, _ := math.Lgamma(x); return choose(math.IsInf(x, 0), math.Inf(1), y) },
	expr.Ceil:   math.Ceil, expr.Floor: math.Floor, expr.Trunc: math.Trunc,
	expr.Round: math.Round, expr.Nearbyint: math.RoundToEven,
}

var binary = [expr.NumOps]func(x, y float64) float64{
	expr.Add:   func(x, y float64) float64 { return x + y },
	expr.Sub:   func(x, y float64) float64 { return x - y },
	expr.Mul:   func(x, y float64) float64 { return x * y },
	expr.Div:   func(x, y float64) float64 { return x / y },
	expr.Hypot: math.Hypot, expr.Pow: math.Pow,
	expr.Atan2: func(y, x float64) float64 { return math.Copysign(math.Atan2(y, x), y) }, // Go loses the sign if y / x underflows.
	expr.Fmod:  math.Mod, expr.Remainder: math.Remainder, expr.Copysign: math.Copysign,
	expr.Fmin: func(x, y float64) float64 { return choose(x != x || y < x, y, x) },
	expr.Fmax: func(x, y float64) float64 { return choose(x != x || y > x, y, x) },
	expr.Fdim: func(x, y float64) float64 { return choose(x <= y, 0, x-y) },
	expr.And:  func(x, y float64) float64 { return min(x, y) },
	expr.Or:   func(x, y float64) float64 { return max(x, y) },
}

// log is math.Log, which is wrong for subnormals on amd64.
func log(x float64) float64 {
	if 0 < x && x < ieee.Binary64.MinNormal() {
		return math.Log2(x) * math.Ln2
	}
	return math.Log(x)
}

func choose(test bool, then, otherwise float64) float64 {
	if test {
		return then
	}
	return otherwise
}

// Plain evaluates an operator's meaning or domain as C would, in binary64, at
// row i of the columns. It knows the infinities and signed zeros that the reals
// lack. A truth value is 0 or 1, and f is the format that isnormal asks about.
func Plain(e *expr.Expr, f ieee.Format, columns [][]float64, i int) float64 {
	var x [3]float64
	for k, a := range e.Args {
		x[k] = Plain(a, f, columns, i)
	}
	switch op := e.Op; {
	case op == expr.Var:
		return columns[e.Index][i]
	case unary[op] != nil:
		return unary[op](x[0])
	case binary[op] != nil:
		return binary[op](x[0], x[1])
	case op == expr.Num:
		value, _ := e.Value.Float64()
		return value
	case op == expr.Pi:
		return math.Pi
	case op == expr.E:
		return math.E
	case op == expr.Fma:
		return math.FMA(x[0], x[1], x[2])
	case op == expr.If:
		return choose(x[0] == 1, x[1], x[2])
	case op == expr.Not:
		return 1 - x[0]
	}
	return choose(evaluate.Holds(e.Op, f, x[0], x[1]), 1, 0)
}
