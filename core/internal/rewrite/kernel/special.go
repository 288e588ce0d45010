package kernel

import (
	"math"
	"math/big"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/internal/expr"
)

// scaledTailCurve has (a+½)·erfcx a, which stays between 0.5 and 0.65, in x = (a-4)/(a+4).
var scaledTailCurve = curve{
	arg: "x", weight: "2", lo: -1, hi: 1,
	value: strings.ReplaceAll("(* (+ 1/2 a) (erfcx a))", " a", " (/ (* 4 (+ 1 x)) (- 1 x))"),
}

func (b *builder) erfcx() []Kernel {
	a, four := b.abs(x), b.num(4)
	tail := div(b.series(scaledTailCurve, div(sub(a, four), add(a, four))), add(a, b.num(0.5)))
	if b.span.Lo >= 0 {
		return within(b.span, tail)
	}
	// erfcx(-a) = 2·exp(a²) - erfcx a. The square is never rounded, since the exponential magnifies its error.
	a, most := b.sizeUpTo(math.Sqrt(b.extreme()))
	square := mul(a, a)
	lost := b.productError(a, a, square)
	var twice value
	if b.has[expr.Exp] {
		twice = mul(expr.New(expr.Exp, square), b.fma(lost, b.num(2), b.num(2)))
	} else {
		twice = mul(b.total(b.grow(power{a: square, tail: lost, unit: one, span: interval.Interval{Hi: most * most}}), one), b.num(2))
	}
	return whole(pick(less(x, b.num(0)), sub(twice, tail), tail))
}

// quotientOf is a rational fit, for a curve that is too near a singularity for a polynomial.
func (b *builder) quotientOf(c curve, z value) value {
	c.rational = true
	return b.ratio(b.fits.shortest(c, b.format, b.bits), z)
}

// logOf is the logarithm of a number in a range.
func (b *builder) logOf(a value, span interval.Interval) value {
	if b.has[expr.Log] {
		return expr.New(expr.Log, a)
	}
	return b.logs(b.reduceLog(a, b.finite(span)), one)[0]
}

// The inverse error functions take their tail from where erf is within inverseTail of ±1.
const inverseTail = 1.0 / 8

// inverseCurve has erfinv(x)/x up to there. In this argument, the terms of the denominator have one sign.
var inverseCurve = curve{arg: "(- 49/64 (* x x))", value: "(- (/ (erfinv x) x) 1)", weight: "1", hi: 1 - inverseTail}

// inverseError is erfinv m, given a rest of 1 - |m| that is exact in the tail, and at least least.
func (b *builder) inverseError(m, rest value, least float64) value {
	centre := b.fma(b.quotientOf(inverseCurve, b.fma(m, b.neg(m), b.num((1-inverseTail)*(1-inverseTail)))), m, m)
	if least >= inverseTail {
		return centre
	}
	// The result tends to the root of -log(rest), so a fit in the reciprocal of that need give only what it lacks.
	root := sqrt(b.neg(b.logOf(rest, interval.Interval{Lo: least, Hi: 1})))
	c := curve{
		arg: "x", value: "(- (* x (erfcinv (exp (- (pow x -2))))) 1)", weight: "1",
		lo: 1 / math.Sqrt(coarse(-expr.Compute(expr.Log, least, 0, 0))), hi: overshoot / math.Sqrt(-math.Log(inverseTail)),
	}
	tail := mul(root, add(b.quotientOf(c, div(b.num(1), root)), b.num(1)))
	return pick(greater(rest, b.num(inverseTail)), centre, b.signed(tail, m))
}

func (b *builder) erfinv() []Kernel {
	most := min(b.reach(), b.belowOne())
	return within(b.span.Meet(symmetric(most)), b.inverseError(x, sub(b.num(1), b.abs(x)), 1-most))
}

func (b *builder) erfcinv() []Kernel {
	valid := b.positive().Meet(interval.Interval{Hi: 2 * b.belowOne()})
	if valid.Empty() {
		return nil
	}
	return within(valid, b.inverseError(sub(b.num(1), x), b.lesser(x, sub(b.num(2), x)), min(valid.Lo, 2-valid.Hi)))
}

// digammaRoot is where digamma is 0 among the positive numbers.
const digammaRoot = "1.461632144968362341262659542325721328468196204"

var (
	// digammaCurve has h in ψ(a) = log((a+1)/(f+1)) + h·(a-f)/a, for the root f and x = 1/(a+1). The terms have one sign.
	digammaCurve = curve{
		arg: "x", weight: "1", hi: 1, f: digammaRoot,
		value: strings.ReplaceAll("(/ (* a (+ (digamma a) (log (* x (+ f 1))))) (- a f))", " a", " (/ (- 1 x) x)"),
	}
	// cotangentCurve has π·cot(πx) without its pole at 0 and its roots at ±½.
	cotangentCurve = curve{arg: "(* x x)", value: "(/ (* PI x) (* (tan (* PI x)) (- 1 (* 4 (* x x)))))", weight: "1", hi: 0.5}
)

// digamma reflects a negative argument: ψ(x) = ψ(1-x) - π·cot(πx). Beside the negative roots, only its absolute error is small.
func (b *builder) digamma() []Kernel {
	unit, a, negative := b.num(1), x, less(x, b.num(0))
	if b.span.Lo < 0 {
		a = pick(negative, sub(unit, x), x)
	}
	root, _ := new(big.Rat).SetString(digammaRoot)
	head := b.rat(root)
	past := sub(sub(a, head), b.rat(new(big.Rat).Sub(root, head.Value)))
	scale := float(root) + 1
	log := b.log1ps(div(past, b.num(scale)), 1/scale-1, b.reach(), one)[0]
	psi := add(div(mul(past, b.quotientOf(digammaCurve, div(unit, add(a, unit)))), a), log)
	if b.span.Lo >= 0 {
		return within(b.positive(), psi)
	}
	// From this size on, every float is a whole number, and so a pole if it is negative.
	whole := b.twoTo(b.format.Sig - 1)
	nearest := add(sub(x, whole), whole)
	if b.has[expr.Nearbyint] {
		nearest = expr.New(expr.Nearbyint, x)
	}
	r := sub(x, nearest)
	cotangent := div(mul(mul(b.fma(r, b.num(-2), unit), b.fma(r, b.num(2), unit)), b.quotientOf(cotangentCurve, mul(r, r))), r)
	return within(b.from(-b.format.Max()), pick(negative, sub(psi, cotangent), psi))
}
