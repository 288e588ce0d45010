package proof

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// operate follows an exact operation, which only passes on the errors of its operands.
func (w *walker) operate(i int, v *value) {
	s := &w.steps[i]
	if s.op.Opaque() || s.op.Arity() == 0 {
		w.fail(NoMethod, i)
		return
	}
	a := w.reach(s.args[0])
	b := a
	if s.op.Arity() == 2 {
		b = w.reach(s.args[1])
	}
	if w.stopped {
		return
	}
	*v = value{from: nowhere, pure: a.pure && b.pure, fixed: a.fixed && b.fixed}
	if a.state != finite || b.state != finite {
		w.operateBeyond(i, v, a, b)
		return
	}
	if s.op == expr.Div && w.dividesByZero(s.args[1]) {
		*v = value{ideal: interval.All(), computed: interval.All(), from: nowhere, err: inf, state: nonfinite, blame: i}
		return
	}
	if w.checkDomain(i, a, b); w.stopped {
		return
	}
	apply := func(x, y span) span {
		if s.op == expr.Mul && a == b {
			return interval.Square(x)
		}
		return w.image(s.op, x, y)
	}
	v.ideal, v.digits = apply(a.ideal, b.ideal), digitsAfter(s.op, a, b)
	switch v.computed = v.ideal; {
	case v.ideal.Empty():
		w.stopped = true
		return
	case s.op == expr.Atan2 && a.computed.Contains(0) && b.computed.Lo < 0 && !w.formula && w.signedZero(s.args[0]):
		v.computed = around(w.at(expr.Pi, 0, 0).Hi) // The angle of -0 is on the other side of the cut.
		v.cut(v.computed.Sub(v.ideal))
	case a.err > 0 || b.err > 0:
		v.computed = apply(a.computed, b.computed)
		w.propagate(s, v, a, b)
	}
	v.form = formOf(s.op, a.ideal, b.ideal)
	if s.op.Class() == expr.Rounding && (v.computed.IsPoint() || w.pins && v.computed.Hi-v.computed.Lo == 1) {
		w.pin(i, v, v.pure && (a.err == 0 || v.hull().IsPoint()))
		w.pull(s.args[0], v.computed, orElse(s.op == expr.Round || s.op == expr.Nearbyint, 0.5, 1))
	}
}

// dividesByZero gives a divisor that may be 0 a path for each sign, since a multiple of 2^last that is not 0 is at least that.
// A program gets a third for 0 itself, as a later test may catch the result. It reports whether this is that path.
func (w *walker) dividesByZero(divisor int) bool {
	b := &w.values[divisor]
	if !b.computed.Contains(0) || b.last < digitsIn(ieee.Binary64).last {
		return false
	}
	above := span{Lo: twoTo(min(b.last, ieee.Binary64.MaxExp())), Hi: inf}
	sides := slices.DeleteFunc([]span{above, above.Neg(), zero}, func(side span) bool { return side.Meet(b.computed).Empty() || w.formula && side == zero })
	if len(sides) == 0 {
		return false
	}
	side := sides[w.choose(len(sides))]
	w.pull(divisor, side, 0)
	return side == zero
}

// checkDomain stops a program that may leave an operator's domain. The formula's own operands are within it at each valid point.
func (w *walker) checkDomain(i int, a, b *value) {
	s := &w.steps[i]
	switch {
	case w.stopped:
	case lacksMethod(s.op):
		w.fail(NoMethod, i)
	case (s.op == expr.Tgamma || s.op == expr.Lgamma) && a.hull().Lo <= 0:
		w.stopped = w.formula && a.ideal == zero
		w.fail(NoMethod, i)
	case w.formula:
		if domain := s.op.Entry().Domain; !s.op.Derived() && domain.Bounded() {
			w.narrow(s.args[0], closure(domain), interval.All())
		}
	case defined(s.op, a.hull(), b.hull()):
	case s.op == expr.Div:
		w.fail(ZeroDivisor, i)
	default:
		w.fail(Undefined, i)
	}
}

func formOf(op expr.Op, a, b span) form {
	switch {
	case op == expr.Fabs && a.Lo >= 0, op == expr.Fmin && a.Hi <= b.Lo, op == expr.Fmax && a.Lo >= b.Hi:
		return firstOperand
	case op == expr.Fmin && a.Lo >= b.Hi, op == expr.Fmax && a.Hi <= b.Lo:
		return secondOperand
	case op == expr.Fabs && a.Hi <= 0:
		return negatedOperand
	case op == expr.Atan2 && b.Lo > 0:
		return rightOfAxis
	case op == expr.Atan2 && a.Lo > 0:
		return aboveAxis
	case op == expr.Atan2 && a.Hi < 0:
		return belowAxis
	}
	return asItIs
}

// operateBeyond follows IEEE 754 where an operand has overflowed. The rounding that follows checks that the operator does too.
func (w *walker) operateBeyond(i int, v, a, b *value) {
	op, culprit := w.steps[i].op, orElse(a.state != finite, a, b)
	v.state, v.blame, v.err, v.ideal, v.computed = nonfinite, culprit.blame, inf, interval.All(), interval.All()
	if defined(op, a.ideal, b.ideal) {
		v.ideal = w.image(op, a.ideal, b.ideal)
	} else {
		v.pure = false
	}
	if op == expr.Fabs {
		v.computed = interval.Point(inf)
	}
	signed := max(a.state, b.state) == infinite
	switch {
	case op == expr.Add || op == expr.Sub || op == expr.Neg || op == expr.Fabs || op == expr.Sqrt && a.computed.Lo > 0:
		signed = signed && (op.Arity() == 1 || a.state == finite || b.state == finite || (a.computed == b.computed) == (op == expr.Add))
	case op == expr.Mul || op == expr.Div && b.state == finite:
		signed = signed && !a.computed.Contains(0) && !b.computed.Contains(0)
	case op == expr.Div && a.state != finite:
		signed = false
	case signed && (op == expr.Div || op == expr.Fmin || op == expr.Fmax) && defined(op, a.ideal, b.ideal):
		if z := orElse(op == expr.Div, zero, w.image(op, a.computed, b.computed)); z.Magnitude() < inf {
			v.state, v.computed, v.digits, v.form = finite, z, unknownDigits, formOf(op, a.ideal, b.ideal)
			v.cut(z.Sub(v.ideal))
			return
		}
	default:
		w.fail(Overflow, culprit.blame)
	}
	if signed && !w.stopped {
		if z := w.image(op, a.computed, b.computed); z.Mignitude() == inf {
			v.state, v.computed = infinite, z
		}
	}
}
