package expr

import (
	"math"

	"github.com/chassis-fp/chassis/internal/ieee"
)

// Compute applies an operator as C would, in binary64. It knows the infinities and
// signed zeros that the reals lack. A truth value is 0 or 1.
func Compute(op Op, a, b, c float64) float64 {
	if f := table[op].Float; f != nil {
		return f(a, b, c)
	}
	return Algebra[float64]{func(x float64) float64 { return x }, Compute}.Define(op, a, b, c)
}

// ComputeIn is Compute for operands in format f, which isnormal asks about.
func ComputeIn(f ieee.Format, op Op, a, b, c float64) float64 {
	if op == IsNormal && math.Abs(a) < f.MinNormal() {
		return 0
	}
	return Compute(op, a, b, c)
}

// Compute is ComputeIn for a small real formula, such as an operator's meaning or domain.
func (e *Expr) Compute(f ieee.Format, variable func(index int) float64) float64 {
	switch e.Op {
	case Var:
		return variable(e.Index)
	case Num:
		value, _ := e.Value.Float64()
		return value
	}
	var args [3]float64
	for i, a := range e.Args {
		args[i] = a.Compute(f, variable)
	}
	return ComputeIn(f, e.Op, args[0], args[1], args[2])
}

// These adapt functions to Entry.Float.

func constant(x float64) func(_, _, _ float64) float64 {
	return func(_, _, _ float64) float64 { return x }
}

func unary(f func(float64) float64) func(_, _, _ float64) float64 {
	return func(a, _, _ float64) float64 { return f(a) }
}

func binary(f func(_, _ float64) float64) func(_, _, _ float64) float64 {
	return func(a, b, _ float64) float64 { return f(a, b) }
}

func test(holds func(a, b float64) bool) func(_, _, _ float64) float64 {
	return func(a, b, _ float64) float64 { return choose(holds(a, b), 1, 0) }
}

func choose(test bool, then, otherwise float64) float64 {
	if test {
		return then
	}
	return otherwise
}

// These avoid the weak spots of package math: early overflow, subnormal arguments
// of Log on amd64, cancellation near 1 in Asin and Acos, and some special values.

// nearOverflow is an exponent from which math.Exp and its kin may overflow too soon.
const nearOverflow = 700

func exp(x float64) float64 {
	if x > nearOverflow {
		half := math.Exp(x / 2)
		return half * half
	}
	return math.Exp(x)
}

func log(x float64) float64 {
	if x < 0x1p-1000 {
		return math.Log(x*0x1p100) - 100*math.Ln2
	}
	return math.Log(x)
}

func asin(x float64) float64 { return math.Atan2(x, math.Sqrt((1-x)*(1+x))) }

func acos(x float64) float64 { return math.Atan2(math.Sqrt((1-x)*(1+x)), x) }

// atan2 keeps its sign where y / x underflows.
func atan2(y, x float64) float64 { return math.Copysign(math.Atan2(y, x), y) }

func sinh(x float64) float64 {
	if math.Abs(x) > nearOverflow {
		return math.Copysign(cosh(x), x)
	}
	return math.Sinh(x)
}

func cosh(x float64) float64 {
	if x = math.Abs(x); x > nearOverflow {
		return exp(x - math.Ln2)
	}
	return math.Cosh(x)
}

func lgamma(x float64) float64 {
	switch {
	case math.IsInf(x, 0):
		return math.Inf(1)
	case math.Abs(x) < 0x1p-70:
		return -log(math.Abs(x))
	}
	y, _ := math.Lgamma(x)
	return y
}
