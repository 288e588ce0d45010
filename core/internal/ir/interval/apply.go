package interval

import (
	"math"

	"github.com/chassis-fp/chassis/internal/expr"
)

// methods are for the operators that are not monotone in one operand, and for
// those whose entries would give a looser or a slower enclosure.
var methods = [expr.NumOps]func(a, b Interval) Interval{
	expr.Pi:       func(_, _ Interval) Interval { return pi },
	expr.Infinity: func(_, _ Interval) Interval { return Point(inf) },
	expr.NaN:      func(_, _ Interval) Interval { return None() },

	expr.Add: add, expr.Sub: sub, expr.Mul: mul, expr.Div: div, expr.Hypot: hypot, expr.Pow: pow, expr.Atan2: atan2,
	expr.Neg: unary(neg), expr.Fabs: unary(abs), expr.Sqrt: unary(sqrt),
	expr.Tan: unary(tan), expr.Tgamma: unary(tgamma), expr.Lgamma: unary(lgamma),
	expr.J0: bessel(expr.J0), expr.J1: bessel(expr.J1), expr.Y0: bessel(expr.Y0), expr.Y1: bessel(expr.Y1), expr.Digamma: unary(digamma),
	expr.Sin:       func(a, _ Interval) Interval { return wave(math.Sin, 0.5, a) },
	expr.Cos:       func(a, _ Interval) Interval { return wave(math.Cos, 0, a) },
	expr.Fmod:      func(a, b Interval) Interval { return modulo(a, b, false) },
	expr.Remainder: func(a, b Interval) Interval { return modulo(a, b, true) },
	expr.Fmin:      func(a, b Interval) Interval { return Interval{min(a.Lo, b.Lo), min(a.Hi, b.Hi)} },
	expr.Fmax:      func(a, b Interval) Interval { return Interval{max(a.Lo, b.Lo), max(a.Hi, b.Hi)} },

	expr.Less:     func(a, b Interval) Interval { return truth(a.Hi < b.Lo, a.Lo >= b.Hi) },
	expr.LessEq:   func(a, b Interval) Interval { return truth(a.Hi <= b.Lo, a.Lo > b.Hi) },
	expr.Equal:    func(a, b Interval) Interval { return truth(a.IsPoint() && a == b, a.Meet(b).Empty()) },
	expr.IsNormal: func(a, _ Interval) Interval { return truth(false, a == Point(0)) }, // The rest depends on a format.
	expr.Not:      func(a, _ Interval) Interval { return Interval{1 - a.Hi, 1 - a.Lo} },
}

func unary(f func(Interval) Interval) func(a, _ Interval) Interval {
	return func(a, _ Interval) Interval { return f(a) }
}

func algebra() expr.Algebra[Interval] { return expr.Algebra[Interval]{Number: Point, Apply: apply} }

// Apply encloses the real results of op wherever it is defined on args, and is
// empty if that is nowhere. It takes every operator that has a name. It does not
// know when two operands are the same number: use Square.
func Apply(op expr.Op, args ...Interval) Interval {
	var all [3]Interval
	copy(all[:], args)
	return apply(op, all[0], all[1], all[2])
}

// Square encloses a number times itself.
func Square(a Interval) Interval {
	if a.Empty() {
		return None()
	}
	return mul(abs(a), abs(a))
}

func apply(op expr.Op, a, b, c Interval) Interval {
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
	case op.Opaque():
		return closure(op.Entry().Range)
	case methods[op] != nil:
		return methods[op](a, b)
	case op.Monotone():
		return monotone(op, a)
	}
	return algebra().Define(op, a, b, c)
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

func truth(surely, surelyNot bool) Interval {
	switch {
	case surely:
		return yes
	case surelyNot:
		return no
	}
	return maybe
}

// monotone encloses a function from its entry: the values at the ends, padded,
// but kept within its range and on their side of the point that it passes exactly.
func monotone(op expr.Op, a Interval) Interval {
	e := op.Entry()
	if e.Parity == expr.Even {
		a = abs(a)
	}
	if a = a.Meet(closure(e.Domain)); a.Empty() || a.IsPoint() && !a.inside(e.Domain) {
		return None()
	}
	at := func(x float64) Interval {
		switch x0, y0 := e.Through[0], e.Through[1]; {
		case e.Exact:
			return Point(expr.Compute(op, x, 0, 0))
		case x == x0:
			return Point(y0)
		case (x > x0) == (e.Shape == expr.Rising):
			return pad(expr.Compute(op, x, 0, 0)).Meet(Interval{y0, e.Range.Hi})
		default:
			return pad(expr.Compute(op, x, 0, 0)).Meet(Interval{e.Range.Lo, y0})
		}
	}
	return at(a.Lo).Join(at(a.Hi))
}

func closure(s expr.Span) Interval { return Interval{s.Lo, s.Hi} }

func (a Interval) inside(s expr.Span) bool {
	atEnd := a.Lo == s.Lo && a.Lo != -inf || a.Hi == s.Hi && a.Hi != inf
	return a.Within(closure(s)) && (!s.Open || !atEnd)
}

// Total reports whether an operator of a tape is surely defined for all members of a and b.
func Total(op expr.Op, a, b Interval) bool {
	if !op.Numeric() {
		return op != expr.NaN
	} else if op.Opaque() {
		return false
	}
	except := op.Formulas().Except
	return a.inside(op.Entry().Domain) && (except == nil || algebra().Eval(except, a, b, no) == no)
}
