package series

import "github.com/chassis-fp/chassis/internal/expr"

var unity = fixed(one)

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

func (x *expansion) errorFunction(s *series) *series {
	if !x.hasPole(s) {
		return x.byDerivative(expr.Erf, s)
	}
	square := x.seriesMul(s, s)
	bell := x.seriesMul(fixed(x.pow(x.pi(), half.neg())), x.exponential(x.seriesNeg(square)))
	// erf s ~ sign s - exp(-s²)/(s√π) · Σ (2k-1)!!/(-2s²)ᵏ.
	sum := x.compose(tailCoefficient, x.seriesInverse(square))
	return x.seriesSub(fixed(x.signOf(s)), x.seriesMul(x.seriesDiv(bell, s), sum))
}

// tailCoefficient is (2k-1)!!/(-2)ᵏ.
func tailCoefficient(k int) number {
	c := integer(1)
	for j := range int64(k) {
		c = c.mul(ratio(-2*j-1, 2))
	}
	return c
}
