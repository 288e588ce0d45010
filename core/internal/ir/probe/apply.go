package probe

import (
	"math"

	"github.com/chassis-fp/chassis/internal/expr"
)

// lost is the relative error past which nothing is known of a number but its size.
const lost = 0.5

// Apply estimates a real operator of up to two operands. It ignores those that
// the operator does not take.
func Apply(op expr.Op, x, y Number) Number { return apply(op, x, y, Number{}) }

// Node estimates a node of a formula that is not a variable, from its operands.
func Node(e *expr.Expr, args [3]Number) Number {
	if e.Op == expr.Num {
		return Rat(e.Value)
	}
	return apply(e.Op, args[0], args[1], args[2])
}

func apply(op expr.Op, x, y, z Number) Number {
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
	case expr.If:
		return choose(x, y, z, Unknown())
	}
	if op.Opaque() {
		return opaque(op, x, y, z)
	}
	switch op.Arity() {
	case 0:
		return Rounded(expr.Compute(op, 0, 0, 0), 0)
	case 1:
		y = Number{}
	case 3:
		return define(op, x, y, z)
	}
	switch {
	case op.Compares():
		return compare(op, x, y)
	case x.err >= lost || y.err >= lost:
		return Unknown()
	case op.Boolean():
		return Exact(expr.Compute(op, x.Float(), y.Float(), 0))
	}
	return function(op, x, y)
}

func define(op expr.Op, x, y, z Number) Number {
	return expr.Algebra[Number]{Number: Exact, Apply: apply}.Define(op, x, y, z)
}

func choose[T any](test Number, then, otherwise, unknown T) T {
	switch {
	case test.undefined():
		return unknown
	case test.Zero():
		return otherwise
	}
	return then
}

func compare(op expr.Op, x, y Number) Number {
	gap := add(x, y.neg())
	if gap.undefined() {
		return gap
	}
	return Exact(expr.Compute(op, gap.m, 0, 0))
}

// function takes the first way that works: a method here, the entry's Float where
// binary64 has the range, the slope at 0, the definition, and the limit at 0 or infinity.
func function(op expr.Op, x, y Number) Number {
	if method := methods[op]; method != nil {
		return withError(op, x, y, method(x, y))
	}
	e, value := op.Entry(), Unknown()
	if e.Float != nil {
		v := e.Float(x.Float(), y.Float(), 0)
		// A zero is taken for an underflow, unless it is known to be exact.
		if math.Abs(v) >= minNormal || e.Exact || e.Arity == 1 && x.fits() && [2]float64{x.Float(), v} == e.Through {
			value = Exact(v)
		}
		if x.fits() && y.fits() && !value.undefined() {
			return withError(op, x, y, value)
		}
	}
	derivatives := op.Formulas().Derivatives
	if tiny := x.e < 0 && !x.fits(); tiny && e.Arity == 1 && !e.Exact && derivatives != nil && e.Through == [2]float64{} {
		return withError(op, x, y, mul(x, derivative(derivatives[0], Number{}, Number{}, Number{})))
	}
	if op.Formulas().Definition != nil {
		if defined := define(op, x, y, Number{}); !defined.undefined() {
			return defined
		}
	}
	return withError(op, x, y, value)
}

// withError gives a function's value the error that its operands and its rounding cause.
func withError(op expr.Op, x, y, result Number) Number {
	switch inexact := x.err > 0 || y.err > 0; {
	case result.Zero() && inexact && op.Class() != expr.Rounding:
		return Unknown()
	case result.Zero() || result.undefined() || result.saturated():
		return result
	}
	err := 2 * roundoff
	if x.err > 0 || y.err > 0 {
		cx, cy := Condition(op, x, y, result)
		err += cx*float64(x.err) + cy*float64(y.err)
	}
	if op == expr.Pow {
		err += roundoff * math.Abs(float64(result.e))
	}
	if result.e > vast || result.e < -vast {
		err = min(err, sizeOnly)
	}
	result.err = float32(capped(err))
	return result
}

// methods are for the functions that the others are defined by beyond binary64's range.
var methods = [expr.NumOps]func(x, y Number) Number{
	expr.Sqrt: func(x, _ Number) Number { return scaled(math.Sqrt(shift(x.m, int64(x.e&1))), int64(x.e>>1), 0) },
	expr.Cbrt: func(x, _ Number) Number { return scaled(math.Cbrt(shift(x.m, int64(x.e%3))), int64(x.e/3), 0) },
	expr.Exp:  func(x, _ Number) Number { return exp(x.Float()) },
	expr.Pow:  pow,
	expr.Log: func(x, _ Number) Number {
		if x.saturated() {
			return Unknown()
		}
		return Exact(x.log())
	},
}

func exp(a float64) Number {
	if math.Abs(a) < 700 || a != a {
		return Exact(math.Exp(a))
	}
	k := math.Round(a / math.Ln2)
	if math.Abs(k) > farthest/2 {
		return scaled(1, int64(math.Copysign(farthest, a)), 0)
	}
	const ln2Tail = math.Ln2 - 0x1.62e42fefa39efp-1
	return scaled(math.Exp(math.FMA(-k, math.Ln2, a)-k*ln2Tail), int64(k), 0)
}

func (x Number) log() float64 {
	if x.e > -2 && x.e < 2 {
		return math.Log(x.Float())
	}
	return math.Log(x.m) + float64(x.e)*math.Ln2
}

func pow(x, y Number) (z Number) {
	switch b := y.Float(); {
	case x.m == 0:
		return Exact(math.Pow(0, b))
	case x.m < 0 && (b != math.Trunc(b) || b == 0 && y.m != 0):
		return Unknown()
	case b == math.Trunc(b) && math.Abs(b) <= 64:
		z = scaled(math.Pow(x.m, b), int64(x.e)*int64(b), 0)
	case x.m < 0 && math.Mod(b, 2) != 0:
		z = exp(b * x.abs().log()).neg()
	default:
		z = exp(b * x.abs().log())
	}
	if x.saturated() && !z.saturated() {
		return Unknown()
	}
	return z
}

// Columns estimates a formula at so many points, given those of its variables. It keeps those of its parts in known.
func Columns(e *expr.Expr, points int, variable func(index int) []Number, known map[*expr.Expr][]Number) []Number {
	if values, ok := known[e]; ok {
		return values
	}
	if e.Op == expr.Var {
		known[e] = variable(e.Index)
		return known[e]
	}
	var operands [3][]Number
	for i, a := range e.Args {
		operands[i] = Columns(a, points, variable, known)
	}
	values := make([]Number, points)
	for p := range values {
		var args [3]Number
		for i := range e.Args {
			args[i] = operands[i][p]
		}
		values[p] = Node(e, args)
	}
	known[e] = values
	return values
}
