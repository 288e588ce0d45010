package series

import (
	"math"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/internal/expr"
)

// expansion holds the series of formulas at one point.
type expansion struct {
	*algebra
	variable *expr.Expr
	identity *series // Of the variable.
	local    *atom   // The small quantity t, or 1/t at infinity.
	infinite bool
	done     map[*expr.Expr]*series
}

func (g *algebra) newExpansion(at Point, center number) *expansion {
	x := &expansion{
		algebra: g, variable: g.reals.Variable(at.Var), local: g.newAtom(opLocal),
		infinite: at.Inf, done: map[*expr.Expr]*series{},
	}
	x.local.node, x.local.vars, x.local.negated = x.variable, expr.VarBit(at.Var), at.Side < 0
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
func (x *expansion) of(n *expr.Expr) *series {
	if n == x.variable {
		return x.identity
	}
	s := x.done[n]
	if s != nil {
		return s
	}
	x.spend(1)
	if x.reals.Vars(n)&x.local.vars == 0 || !tractable(func() { s = x.expand(n) }) {
		s = fixed(x.form(n))
	}
	x.done[n] = s
	return s
}

func (x *expansion) expand(n *expr.Expr) *series {
	switch {
	case n.Op == expr.Var:
		return fixed(x.form(n))
	case n.Op == expr.If && x.holds(n.Args[0]):
		return x.of(n.Args[1])
	case n.Op == expr.If:
		return x.of(n.Args[2])
	}
	var args [3]*series
	for i, a := range n.Args {
		args[i] = x.of(a)
	}
	return x.operate(n.Op, args[0], args[1], args[2])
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
func (x *expansion) holds(n *expr.Expr) bool {
	switch x.spend(1); n.Op {
	case expr.If:
		if x.holds(n.Args[0]) {
			return x.holds(n.Args[1])
		}
		return x.holds(n.Args[2])
	case expr.Not:
		return !x.holds(n.Args[0])
	case expr.And:
		return x.holds(n.Args[0]) && x.holds(n.Args[1])
	case expr.Or:
		return x.holds(n.Args[0]) || x.holds(n.Args[1])
	}
	return x.expand(n).size > 0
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
