package interval

import (
	"math"

	"github.com/chassis-fp/chassis/internal/expr"
)

var curves = [expr.NumOps]*curve{
	expr.Cbrt: &cbrtCurve, expr.Exp: &expCurve, expr.Exp2: &exp2Curve, expr.Expm1: &expm1Curve,
	expr.Log: &logCurve, expr.Log2: &log2Curve, expr.Log10: &log10Curve, expr.Log1p: &log1pCurve,
	expr.Asin: &asinCurve, expr.Acos: &acosCurve, expr.Atan: &atanCurve,
	expr.Sinh: &sinhCurve, expr.Tanh: &tanhCurve,
	expr.Asinh: &asinhCurve, expr.Acosh: &acoshCurve, expr.Atanh: &atanhCurve,
	expr.Erf: &erfCurve, expr.Erfc: &erfcCurve,
}

// Apply encloses the real results of op wherever it is defined on args, and is
// empty if that is nowhere. It takes every operator from Cast on. It does not
// know when two operands are the same number: write a square as a Pow.
func Apply(op expr.Op, args ...Interval) Interval {
	var a, b, c Interval
	switch len(args) {
	case 3:
		c = args[2]
		fallthrough
	case 2:
		b = args[1]
		fallthrough
	case 1:
		a = args[0]
	}
	switch {
	case a.Empty():
		return None()
	case op == expr.If:
		return choose(a, b, c)
	case op == expr.And:
		return choose(a, b, no)
	case op == expr.Or:
		return choose(a, yes, b)
	case b.Empty() || c.Empty():
		return None()
	case op.Boolean():
		return test(op, a, b)
	case curves[op] != nil:
		return curves[op].over(a)
	}
	return compute(op, a, b, c)
}

func choose(condition, then, otherwise Interval) Interval {
	switch condition {
	case yes:
		return then
	case no:
		return otherwise
	}
	return then.Join(otherwise)
}

func compute(op expr.Op, a, b, c Interval) Interval {
	switch op {
	case expr.Cast:
		return a
	case expr.Pi:
		return pi
	case expr.E:
		return euler
	case expr.Infinity:
		return Point(inf)
	case expr.NaN:
		return None()
	case expr.Add:
		return add(a, b)
	case expr.Sub:
		return sub(a, b)
	case expr.Mul:
		return mul(a, b)
	case expr.Div:
		return div(a, b)
	case expr.Neg:
		return neg(a)
	case expr.Fabs:
		return abs(a)
	case expr.Sqrt:
		return sqrt(a)
	case expr.Fma:
		return add(mul(a, b), c)
	case expr.Hypot:
		return hypot(a, b)
	case expr.Pow:
		return pow(a, b)
	case expr.Sin:
		return wave(math.Sin, 0.5, a)
	case expr.Cos:
		return wave(math.Cos, 0, a)
	case expr.Tan:
		return tan(a)
	case expr.Atan2:
		return atan2(a, b)
	case expr.Cosh:
		return coshCurve.over(abs(a))
	case expr.Tgamma:
		return tgamma(a)
	case expr.Lgamma:
		return lgamma(a)
	case expr.Ceil:
		return stepped(math.Ceil, a)
	case expr.Floor:
		return stepped(math.Floor, a)
	case expr.Trunc:
		return stepped(math.Trunc, a)
	case expr.Round:
		return stepped(math.Round, a)
	case expr.Nearbyint:
		return stepped(math.RoundToEven, a)
	case expr.Fmod, expr.Remainder:
		return modulo(a, b, op == expr.Remainder)
	case expr.Fmin:
		return Interval{min(a.Lo, b.Lo), min(a.Hi, b.Hi)}
	case expr.Fmax:
		return Interval{max(a.Lo, b.Lo), max(a.Hi, b.Hi)}
	case expr.Fdim:
		d := sub(a, b)
		return Interval{max(d.Lo, 0), max(d.Hi, 0)}
	case expr.Copysign:
		return signed(abs(a), b)
	}
	return All()
}

func truth(surely, surelyNot bool) Interval {
	switch {
	case surely:
		return yes
	case surelyNot:
		return no
	}
	return maybe
}

func not(a Interval) Interval { return Interval{1 - a.Hi, 1 - a.Lo} }

func test(op expr.Op, a, b Interval) Interval {
	switch op {
	case expr.True:
		return yes
	case expr.False, expr.IsNaN:
		return no
	case expr.Not:
		return not(a)
	case expr.Less, expr.Signbit: // The missing operand of Signbit is zero.
		return truth(a.Hi < b.Lo, a.Lo >= b.Hi)
	case expr.Greater:
		return test(expr.Less, b, a)
	case expr.LessEq:
		return not(test(expr.Less, b, a))
	case expr.GreaterEq:
		return not(test(expr.Less, a, b))
	case expr.Equal:
		return truth(a.isPoint() && a == b, a.Meet(b).Empty())
	case expr.NotEqual:
		return not(test(expr.Equal, a, b))
	case expr.IsFinite:
		return test(expr.Less, abs(a), Point(inf))
	case expr.IsInf:
		return not(test(expr.IsFinite, a, b))
	}
	return truth(false, a == Point(0)) // IsNormal depends on a format.
}

// Total reports whether op is surely defined for all members of args.
func Total(op expr.Op, args ...Interval) bool {
	switch op {
	case expr.NaN:
		return false
	case expr.Div, expr.Fmod, expr.Remainder:
		return !args[1].Contains(0)
	case expr.Sqrt:
		return args[0].Lo >= 0
	case expr.Pow:
		a, b := args[0], args[1]
		return (a.Lo >= 0 || b.isInteger()) && (b.Lo >= 0 || !a.Contains(0))
	case expr.Tan:
		return !passes(args[0], 0.5, 1)
	case expr.Atan2:
		return !args[0].Contains(0) || !args[1].Contains(0)
	case expr.Tgamma, expr.Lgamma:
		return !args[0].Meet(nonpositive).holdsInteger()
	}
	return curves[op] == nil || curves[op].definedOn(args[0])
}
