package series

import "github.com/chassis-fp/chassis/internal/expr"

var unity = fixed(one)

// function applies an operator of one operand.
func (x *expansion) function(op expr.Op, s *series) *series {
	switch op {
	case expr.Neg:
		return x.seriesNeg(s)
	case expr.Fabs:
		return x.magnitude(s)
	case expr.Sqrt:
		return x.rationalPower(s, half)
	case expr.Cbrt:
		return x.rationalPower(s, exponent{1, 3})
	case expr.Exp:
		return x.exponential(s)
	case expr.Exp2:
		return x.generalPower(fixed(constant(integer(2))), s)
	case expr.Expm1:
		return x.withConstant(op, s, x.seriesSub(x.exponential(s), unity))
	case expr.Log:
		return x.logarithm(s)
	case expr.Log1p:
		return x.withConstant(op, s, x.logarithm(x.seriesAdd(s, unity)))
	case expr.Log2:
		return x.seriesDiv(x.logarithm(s), fixed(x.log(constant(integer(2)))))
	case expr.Log10:
		return x.seriesDiv(x.logarithm(s), fixed(x.log(constant(integer(10)))))
	case expr.Sin, expr.Cos, expr.Sinh, expr.Cosh:
		return x.wave(op, s)
	case expr.Tan, expr.Tanh:
		return x.tangent(op, s)
	case expr.Atan:
		return x.angle(s, unity)
	case expr.Asin, expr.Acos, expr.Asinh, expr.Acosh, expr.Atanh:
		return x.arc(op, s)
	case expr.Erf, expr.Erfc:
		return x.errorFunction(op, s)
	case expr.Tgamma, expr.Lgamma:
		return x.gamma(op, s)
	case expr.Ceil, expr.Floor, expr.Trunc, expr.Round, expr.Nearbyint:
		return x.rounded(op, s)
	}
	panic(intractable)
}

// withConstant respells the constant term of y = op(s) with op itself, so that
// expm1 and log1p of another variable stay accurate.
func (x *expansion) withConstant(op expr.Op, s, y *series) *series {
	if x.hasPole(s) {
		return y
	}
	head, _ := x.split(s)
	if head.vars() == 0 || head.vars()&x.variable.vars != 0 {
		return y
	}
	_, tail := x.split(y)
	return x.seriesAdd(fixed(x.apply(op, head)), tail)
}

func (x *expansion) rationalPower(s *series, r exponent) *series {
	switch {
	case r.n == 0:
		return unity
	case r == whole(1), s.size == 0 && r.n > 0:
		return s
	case r.d == 1 && r.n > 1 && r.n <= 16:
		root := x.rationalPower(s, exponent{r.n / 2, 1})
		return x.seriesMul(root, x.seriesMul(root, x.rationalPower(s, exponent{r.n % 2, 1})))
	}
	s = x.trim(s)
	start := s.start.mul(r)
	return x.binomial(s, constant(r.number()), x.mul(x.pow(x.leading(s), r), x.t(start.neg())), start)
}

func (x *expansion) generalPower(base, power *series) *series {
	if power.size == 0 {
		return unity
	}
	if power.size > 1 || power.start.n != 0 {
		return x.exponential(x.seriesMul(power, x.logarithm(base)))
	}
	q := x.at(power, 0)
	if r, ok := q.exponent(); ok {
		return x.rationalPower(base, r)
	}
	base = x.trim(base)
	return x.binomial(base, q, x.raise(x.leading(base), q), whole(0))
}

func (x *expansion) exponential(s *series) *series {
	head, tail := x.split(s)
	lead := x.exp(head)
	start := lead[0].m.power(x.local) // From a multiple of log t.
	if x.infinite {
		start = start.neg()
	}
	var y *series
	y = x.solution(lead.over(x.t(start)[0].m), tail, &y)
	if start.n == 0 {
		return y
	}
	return x.seriesMul(y, finite(start, one))
}

func (x *expansion) logarithm(s *series) *series {
	s = x.trim(s)
	unit := x.seriesMul(s, finite(s.start.neg(), one))
	return x.integral(x.log(x.leading(s)), x.seriesDiv(x.derivative(unit), unit))
}

// wave is a sine or a cosine, circular or hyperbolic.
func (x *expansion) wave(op expr.Op, s *series) *series {
	head, tail := x.split(s)
	odd, even, sign := expr.Sin, expr.Cos, integer(-1)
	if op == expr.Sinh || op == expr.Cosh {
		odd, even, sign = expr.Sinh, expr.Cosh, integer(1)
	}
	var cosine, cosineSlope *series
	sine := x.solution(x.apply(odd, head), tail, &cosine)
	cosine, cosineSlope = x.solution(x.apply(even, head), tail, &cosineSlope), x.seriesScale(sine, sign)
	if op == odd {
		return sine
	}
	return cosine
}

func (x *expansion) tangent(op expr.Op, s *series) *series {
	if op == expr.Tanh && x.hasPole(s) {
		return fixed(x.signOf(s))
	}
	head, tail := x.split(s)
	if op == expr.Tan && (len(x.sine(head, 1)) == 0 || len(head) > 0 && len(x.sine(head, 0)) == 0) {
		return x.seriesDiv(x.wave(expr.Sin, s), x.wave(expr.Cos, s))
	}
	var slope *series
	y := x.solution(x.apply(op, head), tail, &slope)
	if slope = x.seriesMul(y, y); op == expr.Tanh {
		slope = x.seriesNeg(slope)
	}
	slope = x.align(x.seriesAdd(unity, slope), whole(0), y.grid)
	return y
}

// angle is atan2(a, b).
func (x *expansion) angle(a, b *series) *series {
	a, b = x.trim(a), x.trim(b)
	var limit poly
	switch order := a.start.cmp(b.start); {
	case order < 0:
		limit = x.mul(x.pi(), x.signOf(a)).scale(ratio(1, 2))
	case order > 0:
		limit = x.mul(x.mul(x.pi(), x.signOf(a)), x.sub(one, x.signOf(b))).scale(ratio(1, 2))
	case x.signOf(b).is(1):
		limit = x.apply(expr.Atan, x.apply(expr.Div, x.leading(a), x.leading(b)))
	default:
		limit = x.apply(expr.Atan2, x.leading(a), x.leading(b))
	}
	turn := x.seriesSub(x.seriesMul(b, x.derivative(a)), x.seriesMul(a, x.derivative(b)))
	return x.integral(limit, x.seriesDiv(turn, x.seriesAdd(x.seriesMul(a, a), x.seriesMul(b, b))))
}

// arc is an inverse function other than the arctangent: the integral of its
// algebraic derivative, or a logarithm where it is infinite.
func (x *expansion) arc(op expr.Op, s *series) *series {
	square := x.seriesMul(s, s)
	var radicand *series
	switch op {
	case expr.Asinh:
		radicand = x.seriesAdd(square, unity)
	case expr.Acosh:
		radicand = x.seriesSub(square, unity)
	default:
		radicand = x.seriesSub(unity, square)
	}
	if x.hasPole(s) {
		if op != expr.Asinh && op != expr.Acosh {
			panic(intractable)
		}
		size := x.logarithm(x.seriesAdd(x.magnitude(s), x.rationalPower(radicand, half)))
		return x.seriesMul(fixed(x.signOf(s)), size)
	}
	head, _ := x.split(s)
	power, ds := half.neg(), x.derivative(s)
	switch {
	case op == expr.Atanh && (head.is(1) || head.is(-1)):
		return x.seriesScale(x.logarithm(x.seriesDiv(x.seriesAdd(unity, s), x.seriesSub(unity, s))), ratio(1, 2))
	case op == expr.Atanh:
		power = whole(-1)
	case op == expr.Acos:
		ds = x.seriesNeg(ds)
	}
	return x.integral(x.apply(op, head), x.seriesMul(ds, x.rationalPower(radicand, power)))
}

// compose is Σ c(k)·uᵏ, for a u that vanishes at the point.
func (x *expansion) compose(c func(k int) number, u *series) *series {
	if _, u = x.split(u); u.size == 0 {
		return fixed(constant(c(0)))
	}
	powers := []*series{x.align(unity, whole(0), u.grid)}
	return &series{start: whole(0), grid: u.grid, size: endless, next: func(k int) poly {
		for len(powers) <= k {
			powers = append(powers, x.seriesMul(powers[len(powers)-1], u))
		}
		var terms []term
		for j, power := range powers[:k+1] {
			if p := x.at(power, k); len(p) > 0 {
				terms = x.products(terms, c(j), p, one)
			}
		}
		return x.sum(terms)
	}}
}

func (x *expansion) errorFunction(op expr.Op, s *series) *series {
	square := x.seriesMul(s, s)
	bell := x.seriesMul(fixed(x.pow(x.pi(), half.neg())), x.exponential(x.seriesNeg(square)))
	sign := integer(1)
	if op == expr.Erfc {
		sign = integer(-1)
	}
	if !x.hasPole(s) {
		head, _ := x.split(s)
		return x.integral(x.apply(op, head), x.seriesScale(x.seriesMul(bell, x.derivative(s)), sign.add(sign)))
	}
	// erf s ~ sign s - exp(-s²)/(s√π) · Σ (2k-1)!!/(-2s²)ᵏ.
	sum := x.compose(func(k int) number {
		c := integer(1)
		for j := range int64(k) {
			c = c.mul(ratio(-2*j-1, 2))
		}
		return c
	}, x.seriesInverse(square))
	erf := x.seriesSub(fixed(x.signOf(s)), x.seriesMul(x.seriesDiv(bell, s), sum))
	if op == expr.Erfc {
		return x.seriesSub(unity, erf)
	}
	return erf
}
