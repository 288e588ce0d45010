package probe

import "github.com/chassis-fp/chassis/internal/expr"

// Condition returns the factors by which op magnifies a relative error in each
// operand, given its result.
func Condition(op expr.Op, x, y, result Number) (cx, cy float64) {
	switch op { // These are most of any formula, and worth a short cut.
	case expr.Add, expr.Sub:
		return ratio(x, result), ratio(y, result)
	case expr.Mul, expr.Div:
		return 1, 1
	case expr.Neg, expr.Fabs:
		return 1, 0
	case expr.Sqrt:
		return 0.5, 0
	}
	derivatives := op.Formulas().Derivatives
	switch {
	case !op.Numeric():
		return 0, 0
	case op.Opaque() && op.Arity() == 3: // Nothing can be said without the third operand.
		return 1, 1
	case op.Opaque():
		point := [expr.MaxOpaqueArity]float64{x.Float(), y.Float()}
		if cx = opaqueCondition(op, point, 0, result.Float()); op.Arity() == 2 {
			cy = opaqueCondition(op, point, 1, result.Float())
		}
		return cx, cy
	case derivatives == nil:
		d := chainRule().Define(op, dual{x, 1, 0}, dual{y, 0, 1}, dual{})
		return d.cx, d.cy
	}
	var c [2]float64
	for i, operand := range []Number{x, y}[:len(derivatives)] {
		if slope := derivative(derivatives[i], x, y, result); !slope.Zero() && !operand.Zero() {
			c[i] = ratio(mul(operand, mul(slope, inverse(result.exact()))), Exact(1))
		}
	}
	return c[0], c[1]
}

// derivative evaluates one of an entry's. It drops errors as it goes, since to
// track them would take further derivatives.
func derivative(e *expr.Expr, x, y, result Number) Number {
	return expr.Algebra[Number]{Number: Exact, Apply: func(op expr.Op, a, b, c Number) Number {
		return apply(op, a.exact(), b.exact(), c.exact())
	}}.Eval(e, x, y, result)
}

// A dual is a value with its condition numbers in two operands.
type dual struct {
	Number
	cx, cy float64
}

func chainRule() expr.Algebra[dual] {
	return expr.Algebra[dual]{Number: func(x float64) dual { return dual{Number: Exact(x)} }, Apply: applyDual}
}

func applyDual(op expr.Op, a, b, c dual) dual {
	switch {
	case op == expr.If:
		return choose(a.Number, b, c, dual{Unknown(), Huge, Huge})
	case op.Arity() == 3:
		return chainRule().Define(op, a, b, c)
	}
	d := dual{Number: Apply(op, a.exact(), b.exact())}
	if a.cx+a.cy+b.cx+b.cy > 0 {
		ca, cb := Condition(op, a.Number, b.Number, d.Number)
		d.cx, d.cy = capped(ca*a.cx+cb*b.cx), capped(ca*a.cy+cb*b.cy)
	}
	return d
}
