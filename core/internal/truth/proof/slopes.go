package proof

import (
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/internal/expr"
)

// slopes encloses the derivatives by each operand. One is unbounded where the operator jumps.
func (c *encloser) slopes(op expr.Op, a, b span) (byA, byB span) {
	unit := around(1)
	switch op {
	case expr.Fabs:
		return orElse(a.Lo >= 0, one, orElse(a.Hi <= 0, one.Neg(), unit)), zero
	case expr.Fmin, expr.Fmax:
		first := orElse(a.Hi <= b.Lo, one, orElse(b.Hi <= a.Lo, zero, span{Lo: 0, Hi: 1}))
		if op == expr.Fmax {
			return one.Sub(first), first
		}
		return first, one.Sub(first)
	case expr.Hypot:
		if y := c.image(op, a, b); y != zero {
			return a.Div(y).Meet(unit), b.Div(y).Meet(unit)
		}
		return unit, unit
	case expr.Atan2:
		if a.Contains(0) && b.Lo <= 0 {
			return interval.All(), interval.All()
		}
		y := c.image(expr.Hypot, a, b)
		return b.Div(y).Div(y), a.Neg().Div(y).Div(y)
	case expr.Pow:
		if byA, byB = interval.All(), interval.All(); defined(op, a, b.Sub(one)) {
			byA = b.Mul(c.pow(a, b.Sub(one)))
		}
		if a.Lo > 0 && !b.IsPoint() {
			byB = c.monotone(expr.Log, a).Mul(c.pow(a, b))
		}
		return byA, byB
	case expr.Tgamma, expr.Lgamma:
		if a.Lo <= 0 {
			return interval.All(), zero
		}
		// Elezović, Giordano and Pečarić's bounds on the digamma function. The second offset is above e^-γ.
		digamma := c.monotone(expr.Log, a.Add(span{Lo: 0.5, Hi: 0.5615})).Sub(one.Div(a))
		return digamma.Mul(orElse(op == expr.Tgamma, c.gamma(op, a), one)), zero
	}
	if op.Class() == expr.Rounding || lacksMethod(op) {
		return interval.All(), zero
	}
	return c.over(op.Formulas().Derivatives[0], []span{a, b, c.image(op, a, b)}, nil), zero
}

// over encloses a formula, and is the whole line unless that is surely defined. A formula with shared parts needs known.
func (c *encloser) over(e *expr.Expr, vars []span, known map[*expr.Expr]span) span {
	z, ok := known[e]
	if known != nil && !ok {
		z, ok = c.sharp[e]
	}
	switch {
	case ok:
		return z
	case e.Op == expr.Var:
		return vars[e.Index]
	case e.Op == expr.Num:
		z = c.number(e)
	case e.Op == expr.Pi:
		z = c.at(e.Op, 0, 0)
	default:
		var args [3]span
		for i, a := range e.Args {
			args[i] = c.over(a, vars, known)
		}
		if z = c.total(e.Op, args[0], args[1], args[2]); z != interval.All() && e.Op == expr.Mul && sameLeaf(e.Args[0], e.Args[1]) {
			z = z.Meet(interval.Square(args[0]))
		}
	}
	if known != nil {
		known[e] = z
	}
	return z
}

func sameLeaf(a, b *expr.Expr) bool {
	return a == b || a.Op == expr.Var && b.Op == expr.Var && a.Index == b.Index
}

// number is quick for the short fractions of the table.
func (c *encloser) number(e *expr.Expr) span {
	const exactBits = 53
	if num, den := e.Value.Num(), e.Value.Denom(); num.BitLen() <= exactBits && den.BitLen() <= exactBits {
		return interval.Point(float64(num.Int64())).Div(interval.Point(float64(den.Int64())))
	}
	c.work += functionWork
	return interval.Of(e.Value)
}

// total is image for any operator, but is the whole line unless that is surely defined. So is all that is made of it.
func (c *encloser) total(op expr.Op, a, b, third span) span {
	c.work += intervalWork
	switch {
	case a == interval.All() || b == interval.All() || third == interval.All():
	case op.Opaque() || !op.Numeric() && op != expr.E:
	case !primitive(op):
		return expr.Algebra[span]{Number: interval.Point, Apply: c.total}.Define(op, a, b, third)
	case defined(op, a, b):
		return c.image(op, a, b)
	}
	return interval.All()
}

// primitive reports whether a numeric operator has methods here. Any other is spelled out by its definition.
func primitive(op expr.Op) bool {
	e := op.Entry()
	return e.Definition == "" || len(e.Derivatives) > 0 && !op.SpecialFunction() || op == expr.Fmin || op == expr.Fmax || op == expr.Hypot || op == expr.Atan2
}

// lacksMethod reports whether an operator is a special function that has no Taylor model, and no definition that has one.
func lacksMethod(op expr.Op) bool { return op.SpecialFunction() && op.Formulas().Definition == nil }
