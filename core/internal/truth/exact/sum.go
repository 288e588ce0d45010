package exact

import (
	"github.com/chassis-fp/chassis/core/internal/truth/exact/mpfr"
	"github.com/chassis-fp/chassis/internal/expr"
)

// A sum is an exact head plus a far smaller tail, or else a head alone. So 1 - exp(-1e300)
// keeps its small part, which a later step may lay bare.
type sum struct{ head, tail term }

const (
	// leastGap is how many bits smaller than its head a tail is.
	leastGap = 8
	// From 2^saturated on, tanh and erf are a limit plus a tail.
	saturated = 3
)

// sums applies operators to sums.
type sums struct{ *terms }

func (s sums) constant(x float64) sum { return sum{head: s.number(x)} }

func (s sums) whole(a sum) term { return s.add(a.head, a.tail) }

// join adds two terms, and keeps them apart if the larger is exact and would absorb the other.
func (s sums) join(a, b term) sum {
	if a.isZero() || b.isZero() {
		return sum{head: s.add(a, b)}
	}
	if gap(a, b) < 0 {
		a, b = b, a
	}
	before := s.demand
	total := s.add(a, b)
	if total.m.IsPoint() || !a.m.IsPoint() || isInfinity(a.m) || gap(a, b) < leastGap {
		return sum{head: total}
	}
	s.demand = before
	return sum{a, b}
}

func (s sums) plus(a, b sum) sum {
	heads := s.join(a.head, b.head)
	return s.join(heads.head, s.add(heads.tail, s.add(a.tail, b.tail)))
}

func (s sums) negated(a sum) sum { return sum{s.neg(a.head), s.neg(a.tail)} }

func (s sums) times(a, b sum) sum {
	return s.join(s.mul(a.head, b.head), s.add(s.mul(a.tail, b.head), s.add(s.mul(a.head, b.tail), s.mul(a.tail, b.tail))))
}

// rough is a sum's value for a use in which its tail cannot matter.
func (s sums) rough(a sum) term {
	defer func(before demand) { s.demand = before }(s.demand)
	return s.whole(a)
}

func (s sums) over(a, b sum) sum {
	q := s.div(a.head, b.head)
	if rest := s.add(a.tail, s.neg(s.mul(q, b.tail))); rest.m != nil {
		return s.join(q, s.div(rest, s.rough(b)))
	}
	return sum{head: q}
}

// Apply is that of an expr.Algebra, for the operators that are not lazy.
func (s sums) Apply(op expr.Op, a, b, _ sum) sum {
	switch op {
	case expr.Add:
		return s.plus(a, b)
	case expr.Sub:
		return s.plus(a, s.negated(b))
	case expr.Neg:
		return s.negated(a)
	case expr.Mul:
		return s.times(a, b)
	case expr.Div:
		return s.over(a, b)
	case expr.Pow:
		return sum{head: s.pow(s.whole(a), s.whole(b))}
	case expr.Lbeta:
		return sum{head: s.scale(s.do(op, s.plain(s.whole(a)), s.plain(s.whole(b))), nil)}
	case expr.Fmin, expr.Fmax:
		return s.extreme(op, a, b)
	case expr.Less, expr.LessEq, expr.Equal:
		if isInfinity(a.head.m) || isInfinity(b.head.m) {
			return sum{head: term{m: s.do(op, a.head.m, b.head.m)}}
		}
		return sum{head: term{m: s.do(op, s.plus(a, s.negated(b)).head.m, s.number(0).m)}}
	}
	if op.Arity() == 0 {
		return sum{head: term{m: s.do(op, nil, nil)}}
	}
	return s.function(op, a)
}

func (s sums) extreme(op expr.Op, a, b sum) sum {
	switch less := s.Apply(expr.Less, a, b, sum{}).head.m; {
	case !less.IsPoint():
		return sum{head: s.scale(s.do(op, s.plain(s.whole(a)), s.plain(s.whole(b))), nil)}
	case less.HasZero() == (op == expr.Fmax):
		return a
	}
	return b
}

// function applies an operator with one operand.
func (s sums) function(op expr.Op, a sum) sum {
	var none sum
	one, negative := s.constant(1), a.head.m.Hi().Sign() < 0
	size := clamped(a.head.e) + a.head.m.Top()
	tiny, vast := size <= -1<<plainBits && !a.head.isZero(), size >= 1<<plainBits && size < mpfr.Beyond/2
	large := size > saturated && !a.head.m.HasZero() && !isInfinity(a.head.m)
	define := func() sum { return expr.Algebra[sum]{Number: s.constant, Apply: s.Apply}.Define(op, a, none, none) }
	switch {
	case negative && op == expr.Fabs:
		return s.negated(a)
	case op == expr.Fabs && !a.head.m.HasZero():
		return a
	case op == expr.Fabs:
		return sum{head: term{s.do(op, a.head.m, nil), a.head.e}}
	case negative && large && op.Entry().Parity == expr.Odd && op.Monotone():
		return s.negated(s.function(op, s.negated(a)))

	case op == expr.Sqrt:
		root := s.root(op, 2, a.head)
		if a.tail.m == nil {
			return sum{head: root}
		}
		return s.join(root, s.div(a.tail, s.add(root, s.root(op, 2, s.rough(a)))))
	case op == expr.Cbrt:
		return sum{head: s.root(op, 3, s.whole(a))}
	case op == expr.Log && a.tail.m != nil:
		return s.plus(sum{head: s.log(a.head)}, s.function(expr.Log1p, sum{head: s.div(a.tail, a.head)}))
	case op == expr.Log:
		return sum{head: s.log(a.head)}
	case op == expr.Exp && size < -leastGap:
		return s.plus(one, s.function(expr.Expm1, a))
	case op == expr.Exp:
		return sum{head: s.exp(s.whole(a))}
	case op == expr.Tgamma && large:
		return sum{head: s.tgamma(s.whole(a))}

	case vast && op == expr.Asinh:
		return s.function(expr.Log, s.plus(a, s.function(expr.Sqrt, s.plus(s.times(a, a), one))))
	case large && op == expr.Tanh:
		return s.plus(one, s.over(s.constant(-2), s.plus(s.function(expr.Exp, s.plus(a, a)), one)))
	case large && op == expr.Erf:
		return s.plus(one, s.negated(s.function(expr.Erfc, a)))
	case large && op == expr.Erfc && !negative:
		return sum{head: s.erfc(s.whole(a))}
	case large && (op == expr.Erfc || op == expr.Exp2 || op == expr.Expm1 || op == expr.Sinh || op == expr.Cosh),
		(tiny || vast || a.tail.m != nil) && (op == expr.Log2 || op == expr.Log10),
		vast && (op == expr.Log1p || op == expr.Acosh),
		a.tail.m != nil && size > -leastGap && (op == expr.Log1p || op == expr.Atanh):
		return define()
	}

	// The second term of the function's series is absorbed, or else the fraction that it rounds off.
	if !a.head.m.HasZero() && !isInfinity(a.head.m) {
		if s.absorb(-2 * size); op.Class() == expr.Rounding || op == expr.Atan {
			s.absorb(size)
		}
	}
	if tiny && op.Library() && op.Entry().Through == [2]float64{} {
		return sum{head: s.throughZero(op, s.whole(a))}
	}
	return sum{head: s.scale(s.do(op, s.plain(s.whole(a)), nil), nil)}
}
