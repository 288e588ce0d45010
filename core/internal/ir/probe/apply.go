package probe

import (
	"math"

	"github.com/chassis-fp/chassis/internal/expr"
)

var one = Exact(1)

// Apply estimates a real operator of up to two operands. It ignores those that
// the operator does not take.
func Apply(op expr.Op, x, y Number) Number {
	switch op {
	case expr.Add:
		return add(x, y)
	case expr.Sub:
		return add(x, y.neg())
	case expr.Mul:
		return mul(x, y)
	case expr.Div:
		return mul(x, inverse(y))
	case expr.Neg:
		return x.neg()
	case expr.Fabs:
		return x.abs()
	case expr.Pi:
		return Rounded(math.Pi, 0)
	case expr.E:
		return Rounded(math.E, 0)
	}
	if x.err >= 0.5 || op.Arity() == 2 && y.err >= 0.5 {
		return Unknown()
	}
	m, e := function(op, x, y)
	result := scaled(m, e, 0)
	if result.m == 0 && (x.err > 0 || op.Arity() == 2 && y.err > 0) && !steps(op) {
		return Unknown()
	}
	if result.m == 0 || result.m != result.m || result.saturated() {
		return result
	}
	if x.saturated() && (op == expr.Log || op == expr.Log2 || op == expr.Log10 || op == expr.Pow ||
		x.e > 0 && (op == expr.Log1p || op == expr.Asinh || op == expr.Acosh)) {
		return Unknown()
	}
	cx, cy := Condition(op, x, y, result)
	err := 2*roundoff + cx*float64(x.err) + cy*float64(y.err)
	if op == expr.Pow || op == expr.Exp2 {
		err += roundoff * math.Abs(float64(result.e))
	}
	if result.e > 1<<14 || result.e < -1<<14 {
		err = min(err, 0.25) // Its size is known, if not its digits.
	}
	result.err = float32(capped(err))
	return result
}

// Node estimates a node of a formula that is not a variable, from its operands.
func Node(e *expr.Expr, args [3]Number) Number {
	switch e.Op {
	case expr.Num:
		return Rat(e.Value)
	case expr.Fma:
		return add(mul(args[0], args[1]), args[2])
	}
	return Apply(e.Op, args[0], args[1])
}

// steps reports whether op is constant between jumps.
func steps(op expr.Op) bool { return op >= expr.Ceil && op <= expr.Nearbyint }

// function returns op's value as m·2^e.
func function(op expr.Op, x, y Number) (m float64, e int64) {
	a, xe := x.Float(), int64(x.e)
	tiny, huge := x.e < -60, x.e > 1000
	switch op {
	case expr.Sqrt:
		return math.Sqrt(shift(x.m, xe&1)), xe >> 1
	case expr.Cbrt:
		return math.Cbrt(shift(x.m, xe%3)), xe / 3
	case expr.Hypot:
		sum := add(mul(x, x), mul(y, y))
		return function(expr.Sqrt, sum, sum)
	case expr.Exp:
		return exp(a)
	case expr.Exp2:
		return exp(a * math.Ln2)
	case expr.Log:
		return x.log(), 0
	case expr.Log2:
		return x.log() / math.Ln2, 0
	case expr.Log10:
		return x.log() / math.Ln10, 0
	case expr.Pow:
		return pow(x, y)
	case expr.Atan2:
		if q := mul(x, inverse(y)); q.e < -60 && y.m > 0 {
			return q.m, int64(q.e)
		}
		top := int64(max(x.e, y.e))
		return math.Atan2(shift(x.m, xe-top), shift(y.m, int64(y.e)-top)), 0
	case expr.Copysign:
		return math.Copysign(x.m, y.m), xe
	case expr.Fmin, expr.Fmax:
		if (add(x, y.neg()).m > 0) == (op == expr.Fmin) {
			x = y
		}
		return x.m, int64(x.e)
	case expr.Fdim:
		d := add(x, y.neg())
		return max(d.m, 0), int64(d.e)
	case expr.Fmod:
		return math.Mod(a, y.Float()), 0
	case expr.Remainder:
		return math.Remainder(a, y.Float()), 0
	case expr.Expm1, expr.Log1p, expr.Sin, expr.Tan, expr.Asin, expr.Atan, expr.Sinh, expr.Tanh, expr.Asinh, expr.Atanh:
		if tiny {
			return x.m, xe
		}
	}
	switch {
	case op == expr.Expm1 && a > 40:
		return exp(a)
	case (op == expr.Sinh || op == expr.Cosh) && math.Abs(a) > 40:
		if m, e = exp(math.Abs(a)); op == expr.Sinh {
			m = math.Copysign(m, a)
		}
		return m, e - 1
	case op == expr.Log1p && huge:
		return x.log(), 0
	case op == expr.Asinh && huge, op == expr.Acosh && huge && a > 0:
		return math.Copysign(x.abs().log()+math.Ln2, a), 0
	case op == expr.Erf && tiny:
		return x.m * 2 / math.SqrtPi, xe
	case op == expr.Erfc && a > 26, op == expr.Tgamma && a < -170, unary[op] == nil:
		return math.NaN(), 0
	}
	return unary[op](a), 0
}

var unary = [expr.NumOps]func(float64) float64{
	expr.Expm1: math.Expm1, expr.Log1p: math.Log1p,
	expr.Sin: math.Sin, expr.Cos: math.Cos, expr.Tan: math.Tan,
	expr.Asin: math.Asin, expr.Acos: math.Acos, expr.Atan: math.Atan,
	expr.Sinh: math.Sinh, expr.Cosh: math.Cosh, expr.Tanh: math.Tanh,
	expr.Asinh: math.Asinh, expr.Acosh: math.Acosh, expr.Atanh: math.Atanh,
	expr.Erf: math.Erf, expr.Erfc: math.Erfc, expr.Tgamma: math.Gamma,
	expr.Lgamma: func(x float64) float64 { y, _ := math.Lgamma(x); return y },
	expr.Ceil:   math.Ceil, expr.Floor: math.Floor, expr.Trunc: math.Trunc,
	expr.Round: math.Round, expr.Nearbyint: math.RoundToEven,
}

func exp(a float64) (m float64, e int64) {
	if math.Abs(a) < 700 || a != a {
		return math.Exp(a), 0
	}
	k := math.Round(a / math.Ln2)
	if math.Abs(k) > farthest/2 {
		return 1, int64(math.Copysign(farthest, a))
	}
	const ln2Tail = math.Ln2 - 0x1.62e42fefa39efp-1
	return math.Exp(math.FMA(-k, math.Ln2, a) - k*ln2Tail), int64(k)
}

func (x Number) log() float64 {
	if x.e > -2 && x.e < 2 {
		return math.Log(x.Float())
	}
	return math.Log(x.m) + float64(x.e)*math.Ln2
}

func pow(x, y Number) (m float64, e int64) {
	b := y.Float()
	switch {
	case x.m == 0:
		return math.Pow(0, b), 0
	case x.m < 0 && (b != math.Trunc(b) || b == 0 && y.m != 0):
		return math.NaN(), 0
	case b == math.Trunc(b) && math.Abs(b) <= 64:
		return math.Pow(x.m, b), int64(x.e) * int64(b)
	}
	if m, e = exp(b * x.abs().log()); x.m < 0 && math.Mod(b, 2) != 0 {
		m = -m
	}
	return m, e
}

// Condition returns the factors by which op magnifies a relative error in each
// operand, given its result.
func Condition(op expr.Op, x, y, result Number) (cx, cy float64) {
	switch op {
	case expr.Mul, expr.Div:
		return 1, 1
	case expr.Add, expr.Sub, expr.Fdim:
		return ratio(x, result), ratio(y, result)
	case expr.Neg, expr.Fabs, expr.Copysign, expr.Asinh:
		return 1, 0
	case expr.Sqrt, expr.Cbrt:
		return 0.5, 0
	case expr.Hypot, expr.Fmin, expr.Fmax:
		return min(ratio(x, result), 1), min(ratio(y, result), 1)
	case expr.Pow:
		b := ratio(y, one)
		return b, capped(b * math.Abs(x.abs().log()))
	case expr.Exp, expr.Exp2:
		return ratio(x, one), 0
	case expr.Log, expr.Log2, expr.Log10:
		return ratio(one, result), 0
	case expr.Fmod, expr.Remainder:
		return ratio(x, result), ratio(x, result)
	case expr.Atan2:
		c := ratio(mul(x, y), mul(add(mul(x, x), mul(y, y)), result))
		return c, c
	}
	if steps(op) {
		return 0, 0
	}
	return capped(slope(op, x.Float(), result.Float()) * ratio(x, result)), 0
}

// slope is the magnitude of op's derivative at a, where its value is v.
func slope(op expr.Op, a, v float64) float64 {
	switch op {
	case expr.Sin, expr.Cos:
		return math.Sqrt(math.Abs(1 - v*v + roundoff))
	case expr.Tan:
		return 1 + v*v
	case expr.Asin, expr.Acos, expr.Acosh:
		return 1 / math.Sqrt(math.Abs((1-a)*(1+a)))
	case expr.Atan:
		return 1 / (1 + a*a)
	case expr.Atanh:
		return 1 / ((1 - a) * (1 + a))
	case expr.Expm1:
		return 1 + v
	case expr.Log1p:
		return 1 / (1 + a)
	case expr.Sinh, expr.Cosh:
		return 1 + math.Abs(v)
	case expr.Tanh:
		return 1 - v*v
	case expr.Erf, expr.Erfc:
		return math.Exp(-a * a)
	case expr.Tgamma:
		return math.Abs(v) * (1/math.Abs(a) + math.Log1p(math.Abs(a)))
	}
	return 1/math.Abs(a) + math.Log1p(math.Abs(a)) // Of lgamma, roughly.
}
