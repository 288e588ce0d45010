package series

import "github.com/chassis-fp/chassis/internal/expr"

// operate applies an operator to series, in the way that its entry gives. A truth
// value is the series 0 or 1.
func (x *expansion) operate(op expr.Op, a, b, c *series) *series {
	switch e := op.Entry(); {
	case e.Series == expr.ByDerivative:
		return x.byDerivative(op, a)
	case e.Series == expr.Builtin:
		return x.builtin(op, a, b)
	case e.Class == expr.Constant:
		return fixed(x.form(x.reals.New(op)))
	case e.Definition != "" && op.Numeric() && e.Arity == 1:
		return x.withConstant(op, a, x.algebraOfSeries().Eval(op.Formulas().Definition, a, b, c))
	case e.Definition != "":
		return x.algebraOfSeries().Eval(op.Formulas().Definition, a, b, c)
	case op == expr.If && a.size > 0:
		return b
	case op == expr.If:
		return c
	case op == expr.Equal:
		if _, differ := x.seek(x.seriesSub(a, b), 0); differ {
			return fixed(nil)
		}
		return unity
	case op.Compares():
		return fixed(constant(fromFloat(expr.Compute(op, float64(x.compare(a, b)), 0, 0))))
	case e.Class == expr.Logic:
		return fixed(constant(fromFloat(expr.Compute(op, truth(a), truth(b), 0))))
	}
	panic(intractable) // Whether a number is normal is no matter of series, and an opaque function has none.
}

func truth(s *series) float64 {
	if s == nil || s.size == 0 {
		return 0
	}
	return 1
}

func (x *expansion) algebraOfSeries() expr.Algebra[*series] {
	return expr.Algebra[*series]{Number: func(c float64) *series { return fixed(constant(fromFloat(c))) }, Apply: x.operate}
}

// builtin has the series that all others are made from.
func (x *expansion) builtin(op expr.Op, a, b *series) *series {
	if op.Class() == expr.Rounding {
		return x.rounded(op, a)
	}
	switch op {
	case expr.Add:
		return x.seriesAdd(a, b)
	case expr.Sub:
		return x.seriesSub(a, b)
	case expr.Mul:
		return x.seriesMul(a, b)
	case expr.Div:
		return x.seriesDiv(a, b)
	case expr.Neg:
		return x.seriesNeg(a)
	case expr.Fabs:
		return x.magnitude(a)
	case expr.Copysign:
		return x.seriesMul(x.magnitude(a), fixed(x.signOf(b)))
	case expr.Sqrt:
		return x.rationalPower(a, half)
	case expr.Cbrt:
		return x.rationalPower(a, exponent{1, 3})
	case expr.Pow:
		return x.generalPower(a, b)
	case expr.Exp:
		return x.exponential(a)
	case expr.Log:
		return x.logarithm(a)
	case expr.Sin, expr.Cos, expr.Sinh, expr.Cosh:
		return x.wave(op, a)
	case expr.Tan, expr.Tanh:
		return x.tangent(op, a)
	case expr.Atan:
		return x.angle(a, unity)
	case expr.Atan2:
		return x.angle(a, b)
	case expr.Erf:
		return x.errorFunction(a)
	case expr.Tgamma, expr.Lgamma:
		return x.gamma(op, a)
	case expr.J0, expr.J1, expr.Y0, expr.Y1:
		return x.bessel(op, a)
	case expr.Digamma:
		return x.digamma(a)
	case expr.Erfcx:
		return x.scaledTail(a)
	case expr.Erfinv:
		return x.inverseErrorFunction(a)
	}
	panic("the operator " + op.String() + " has no built-in series")
}

// byDerivative integrates the derivative, unless the operand is infinite or at a pole.
func (x *expansion) byDerivative(op expr.Op, s *series) *series {
	if !x.hasPole(s) {
		head, _ := x.split(s)
		if !atOpenEnd(head, op.Entry().Domain) {
			slope := x.algebraOfSeries().Eval(op.Formulas().Derivatives[0], s, nil, nil)
			return x.integral(x.apply(op, head), x.seriesMul(x.derivative(s), slope))
		}
	}
	if op.Formulas().Definition == nil {
		panic(intractable)
	}
	return x.algebraOfSeries().Define(op, s, nil, nil)
}

func atOpenEnd(p poly, domain expr.Span) bool {
	c, ok := p.number()
	return ok && domain.Open && (c.span().Contains(domain.Lo) || c.span().Contains(domain.Hi))
}

// withConstant respells the constant term of y = op(s) with op itself, so that a
// function of another variable stays as accurate as it was.
func (x *expansion) withConstant(op expr.Op, s, y *series) *series {
	if x.hasPole(s) {
		return y
	}
	head, _ := x.split(s)
	if head.vars() == 0 || head.vars()&x.local.vars != 0 {
		return y
	}
	_, tail := x.split(y)
	return x.seriesAdd(fixed(x.apply(op, head)), tail)
}
