package series

import (
	"math"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/internal/expr"
)

// expansion holds the series of formulas at one point.
type expansion struct {
	*algebra
	variable *node
	identity *series // Of the variable.
	local    *atom   // The small quantity t, or 1/t at infinity.
	infinite bool
	done     map[*node]*series
}

func (g *algebra) newExpansion(at Point, center number) *expansion {
	x := &expansion{
		algebra: g, variable: g.variable(at.Var), local: g.newAtom(opLocal),
		infinite: at.Inf, done: map[*node]*series{},
	}
	x.local.node, x.local.vars, x.local.negated = x.variable, x.variable.vars, at.Side < 0
	direction := one
	if at.Side < 0 {
		direction = one.neg()
	}
	const remote = 0x1p100 // Far enough for limits to show in intervals.
	span := interval.Interval{Lo: 0, Hi: 1 / remote}
	switch {
	case at.Inf:
		x.identity, span = finite(whole(-1), direction), interval.Interval{Lo: remote, Hi: math.Inf(1)}
	case center.sign() == 0:
		x.identity = finite(whole(1), direction)
	default:
		x.identity = finite(whole(0), constant(center), direction)
		x.local.node = g.plus(signed{node: x.variable}, g.number(center.neg())).node
	}
	if at.Side != 0 {
		x.local.span = span
	}
	return x
}

// t is the small quantity to the power e. On a side where t is negative and e
// is a fraction, it is a formal symbol, which must cancel before it is written.
func (x *expansion) t(e exponent) poly {
	if x.infinite {
		e = e.neg()
	}
	return x.local.to(e).poly()
}

// leading is the first term of a trimmed series.
func (x *expansion) leading(s *series) poly { return x.mul(x.at(s, 0), x.t(s.start)) }

// of returns the series of n. A formula that has none is its own constant term.
func (x *expansion) of(n *node) *series {
	if n == x.variable {
		return x.identity
	}
	s := x.done[n]
	if s != nil {
		return s
	}
	x.spend(1)
	if n.vars&x.variable.vars == 0 || !tractable(func() { s = x.expand(n) }) {
		s = fixed(x.form(n))
	}
	x.done[n] = s
	return s
}

func (x *expansion) expand(n *node) *series {
	switch n.Op {
	case expr.Var:
		return fixed(x.form(n))
	case expr.If:
		if x.holds(n.operands[0]) {
			return x.of(n.operands[1])
		}
		return x.of(n.operands[2])
	}
	a := x.of(n.operands[0])
	if len(n.Args) == 1 {
		return x.function(n.Op, a)
	}
	b := x.of(n.operands[1])
	switch n.Op {
	case expr.Add:
		return x.seriesAdd(a, b)
	case expr.Sub:
		return x.seriesSub(a, b)
	case expr.Mul:
		return x.seriesMul(a, b)
	case expr.Div:
		return x.seriesDiv(a, b)
	case expr.Fma:
		return x.seriesAdd(x.seriesMul(a, b), x.of(n.operands[2]))
	case expr.Pow:
		return x.generalPower(a, b)
	case expr.Hypot:
		return x.rationalPower(x.seriesAdd(x.seriesMul(a, a), x.seriesMul(b, b)), half)
	case expr.Atan2:
		return x.angle(a, b)
	}
	return x.piecewise(n.Op, a, b)
}

// split parts s into the terms that do not vanish at the point, and a series
// from exponent 0 on of those that do.
func (x *expansion) split(s *series) (head poly, tail *series) {
	k := 0
	for ; k < s.size && s.exponent(k).n <= 0; k++ {
		if k > maxPole {
			panic(intractable)
		}
		head = x.add(head, x.mul(x.at(s, k), x.t(s.exponent(k))))
	}
	if k == s.size {
		return head, fixed(nil)
	}
	tail = x.from(s, k)
	return head, x.align(tail, whole(0), lcm(tail.grid, int(tail.start.d)))
}

// hasPole reports whether s grows like a negative power of t.
func (x *expansion) hasPole(s *series) bool {
	for k := 0; k < s.size && s.exponent(k).n < 0; k++ {
		if len(x.at(s, k)) > 0 {
			return true
		}
	}
	return false
}

// signOf is ±1 as s is positive or negative near the point, in symbols if need be.
func (x *expansion) signOf(s *series) poly { return x.signum(x.leading(x.trim(s))) }

// compare is the sign of a-b near the point. It is intractable unless that is the same throughout.
func (x *expansion) compare(a, b *series) int {
	difference := x.seriesSub(a, b)
	if _, ok := x.seek(difference, 0); !ok && difference.size != endless {
		return 0
	}
	c, ok := x.signOf(difference).number()
	if !ok {
		panic(intractable)
	}
	return c.sign()
}

// holds decides a condition near the point.
func (x *expansion) holds(n *node) bool {
	x.spend(1)
	a, b := n.operands[0], n.operands[1]
	switch n.Op {
	case expr.True, expr.False:
		return n.Op == expr.True
	case expr.Not:
		return !x.holds(a)
	case expr.And:
		return x.holds(a) && x.holds(b)
	case expr.Or:
		return x.holds(a) || x.holds(b)
	case expr.Signbit:
		return x.compare(x.of(a), fixed(nil)) < 0
	case expr.Less:
		return x.compare(x.of(a), x.of(b)) < 0
	case expr.LessEq:
		return x.compare(x.of(a), x.of(b)) <= 0
	case expr.Greater:
		return x.compare(x.of(a), x.of(b)) > 0
	case expr.GreaterEq:
		return x.compare(x.of(a), x.of(b)) >= 0
	case expr.Equal, expr.NotEqual:
		_, differ := x.seek(x.seriesSub(x.of(a), x.of(b)), 0)
		return differ == (n.Op == expr.NotEqual)
	}
	panic(intractable)
}

// piecewise picks the piece of a binary operator that applies near the point.
func (x *expansion) piecewise(op expr.Op, a, b *series) *series {
	switch op {
	case expr.Fmin, expr.Fmax:
		if (x.compare(a, b) > 0) == (op == expr.Fmax) {
			return a
		}
		return b
	case expr.Fdim:
		return x.piecewise(expr.Fmax, x.seriesSub(a, b), fixed(nil))
	case expr.Copysign:
		return x.seriesMul(x.magnitude(a), fixed(x.signOf(b)))
	case expr.Fmod:
		return x.seriesSub(a, x.seriesMul(b, x.rounded(expr.Trunc, x.seriesDiv(a, b))))
	case expr.Remainder:
		return x.seriesSub(a, x.seriesMul(b, x.rounded(expr.Nearbyint, x.seriesDiv(a, b))))
	}
	panic(intractable)
}

func (x *expansion) magnitude(s *series) *series {
	s = x.trim(s)
	lead := x.leading(s)
	return x.binomial(s, one, x.mul(x.abs(lead), x.t(s.start.neg())), s.start)
}

// rounded is the integer that a rounding function gives near the point.
func (x *expansion) rounded(op expr.Op, s *series) *series {
	head, _ := x.split(s)
	span := head.span()
	if c, ok := head.number(); ok && (c.d == 1 || c.d == 2) && max(c.n, -c.n) < 1<<40 {
		// The function may jump here, and then the side decides.
		nearby := float64(c.n) / float64(c.d)
		span = interval.Interval{Lo: nearby - 0.25, Hi: nearby + 0.25}
		if r := interval.Apply(op, span); r.Lo != r.Hi {
			span = interval.Point(nearby + float64(x.compare(s, fixed(head)))/4)
		}
	}
	r := interval.Apply(op, span)
	if r.Lo != r.Hi || math.Abs(r.Lo) > 1<<52 {
		panic(intractable)
	}
	return fixed(constant(integer(int64(r.Lo))))
}
