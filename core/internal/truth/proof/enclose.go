package proof

import (
	"math"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/truth/exact/ball"
	"github.com/chassis-fp/chassis/core/internal/truth/proof/taylor"
	"github.com/chassis-fp/chassis/internal/expr"
)

// An encloser is interval arithmetic that trusts no math library: a function's values at the ends are balls.
type encloser struct {
	work  int64
	sharp map[*expr.Expr]span // Constants that are known better than intervals would tell.

	// Neighbouring boxes share most of their ends.
	recent [1 << recentBits]struct {
		op   expr.Op
		a, b float64
		span
	}
}

const recentBits = 11

// The gamma function is least near gammaTurn, and surely above leastGamma.
var gammaTurn, leastGamma = span{Lo: 1.46163214496836, Hi: 1.46163214496837}, 0.88560319441088

// at encloses a function at one point, or is the whole line.
func (c *encloser) at(op expr.Op, a, b float64) span {
	const mix = 0x9e3779b97f4a7c15
	slot := &c.recent[((math.Float64bits(a)^math.Float64bits(b)>>7)*mix+uint64(op))*mix>>(64-recentBits)]
	if slot.op != op || slot.a != a || slot.b != b {
		slot.op, slot.a, slot.b = op, a, b
		if op == expr.Tgamma || op == expr.Lgamma {
			slot.span = c.modelled(op, a)
		} else {
			x, y := ball.Exact(a), ball.Exact(b)
			slot.Lo, slot.Hi = ball.Apply(op, &x, &y, &y).Ends()
			c.work += functionWork
		}
	}
	return slot.span
}

// modelled is for a function that balls lack, and Taylor models have.
func (c *encloser) modelled(op expr.Op, a float64) span {
	space := taylor.NewSpace([]taylor.Axis{{Center: a}}, 1)
	m, ok := space.Of(op.Applied())
	if c.work += space.Work(); !ok {
		return interval.All()
	}
	return m.Range()
}

// defined reports whether an operator has a value for all members of its operands.
func defined(op expr.Op, a, b span) bool {
	switch op {
	case expr.Add, expr.Sub, expr.Mul, expr.Neg, expr.Fabs, expr.Hypot:
		return true
	case expr.Div:
		return !b.Contains(0)
	case expr.Atan2:
		return !a.Contains(0) || !b.Contains(0)
	case expr.Tan: // It has a pole at no float, and its image is unbounded across one.
		return true
	}
	return interval.Total(op, a, b)
}

// image encloses an operator's values wherever it has them. It is empty if that is nowhere.
func (c *encloser) image(op expr.Op, a, b span) span {
	switch op {
	case expr.Add:
		return a.Add(b)
	case expr.Sub:
		return a.Sub(b)
	case expr.Mul:
		return nearUnderflow(span.Mul, a, b)
	case expr.Div:
		return nearUnderflow(span.Div, a, b)
	case expr.Hypot:
		a, b = a.Abs(), b.Abs()
		return span{Lo: max(c.at(op, a.Lo, b.Lo).Lo, a.Lo, b.Lo), Hi: c.at(op, a.Hi, b.Hi).Hi}
	case expr.Pow:
		return c.pow(a, b)
	case expr.Atan2:
		return c.atan2(a, b)
	case expr.Sin, expr.Cos, expr.Tan:
		return c.periodic(op, a)
	case expr.Tgamma, expr.Lgamma:
		return c.gamma(op, a)
	}
	if lacksMethod(op) {
		return closure(op.Entry().Range)
	}
	if op.Library() {
		return c.monotone(op, a)
	}
	return interval.Apply(op, a, b) // It does these by itself, rounding outward.
}

// nearUnderflow is a product or quotient, which keeps clear of 0 if it truly stays above the least subnormal number.
func nearUnderflow(op func(a, b span) span, a, b span) span {
	z := op(a, b)
	if z.Empty() || !z.Contains(0) || a.Contains(0) || b.Contains(0) {
		return z
	}
	if lifted := op(a.Mul(interval.Point(lift)), b); lifted.Lo >= tiniest*lift {
		z.Lo = tiniest
	} else if lifted.Hi <= -tiniest*lift {
		z.Hi = -tiniest
	}
	return z
}

func closure(s expr.Span) span { return span{Lo: s.Lo, Hi: s.Hi} }

func (c *encloser) monotone(op expr.Op, a span) span {
	e := op.Entry()
	if e.Parity == expr.Even {
		a = a.Abs()
	}
	if a = a.Meet(closure(e.Domain)); a.Empty() || a.IsPoint() && !interval.Total(op, a, a) {
		return interval.None()
	}
	// Balls give up on some functions far out. A nearer value is a bound then.
	const far = 1000
	end := func(x, outward float64) span {
		y := c.at(op, x, 0)
		if y == interval.All() && x*outward < -far {
			return c.at(op, -outward*far, 0)
		}
		return y
	}
	least, most := end(a.Lo, -1), end(a.Hi, 1)
	if e.Shape == expr.Falling {
		least, most = most, least
	}
	return span{Lo: least.Lo, Hi: most.Hi}.Meet(closure(e.Range))
}

// periodic finds the turns and poles in under half a period by the signs at its ends.
func (c *encloser) periodic(op expr.Op, a span) span {
	whole := closure(op.Entry().Range)
	if !(a.Hi-a.Lo < 3) {
		return whole
	}
	z := c.at(op, a.Lo, 0).Join(c.at(op, a.Hi, 0))
	if a.IsPoint() {
		return z.Meet(whole)
	}
	first, last := c.at(expr.Cos, a.Lo, 0), c.at(expr.Cos, a.Hi, 0)
	if op == expr.Cos {
		first, last = c.at(expr.Sin, a.Lo, 0).Neg(), c.at(expr.Sin, a.Hi, 0).Neg()
	}
	crest, trough := first.Hi > 0 && last.Lo < 0, first.Lo < 0 && last.Hi > 0
	if op == expr.Tan && (crest || trough) {
		return whole
	}
	if crest {
		z.Hi = 1
	}
	if trough {
		z.Lo = -1
	}
	return z.Meet(whole)
}

func (c *encloser) pow(a, b span) span {
	z := interval.None()
	if a.Hi > 0 || a.Hi == 0 && b.Hi >= 0 {
		z = c.powPositive(a.Meet(nonnegative), b)
	}
	if whole := (span{Lo: math.Ceil(b.Lo), Hi: math.Floor(b.Hi)}); a.Lo < 0 && !whole.Empty() {
		size, odd := c.powPositive(a.Neg().Meet(nonnegative), whole), math.Mod(whole.Lo, 2) != 0
		if !whole.IsPoint() || !odd {
			z = z.Join(size)
		}
		if !whole.IsPoint() || odd {
			z = z.Join(size.Neg())
		}
	}
	return z
}

// powPositive takes the corners, as a power is monotone in each operand.
func (c *encloser) powPositive(a, b span) span {
	corner := func(x, y float64) span {
		switch {
		case y == 0 || x == 1:
			return one
		case x == 2 && y == math.Trunc(y) && -1074 <= y && y <= 1023:
			return interval.Point(math.Ldexp(1, int(y)))
		case x != 0 && x != inf && !math.IsInf(y, 0):
			return c.at(expr.Pow, x, y).Meet(nonnegative)
		case (x > 1) == (y > 0):
			return span{Lo: math.MaxFloat64, Hi: inf}
		}
		return zero
	}
	return corner(a.Lo, b.Lo).Join(corner(a.Hi, b.Lo)).Join(corner(a.Lo, b.Hi)).Join(corner(a.Hi, b.Hi))
}

func (c *encloser) atan2(y, x span) span {
	pi := c.at(expr.Pi, 0, 0)
	quarter := pi.Mul(interval.Point(0.5))
	switch {
	case x.Lo > 0:
		return c.monotone(expr.Atan, y.Div(x))
	case y.Lo > 0:
		return quarter.Sub(c.monotone(expr.Atan, x.Div(y)))
	case y.Hi < 0:
		return quarter.Neg().Sub(c.monotone(expr.Atan, x.Div(y)))
	case x == zero && y == zero:
		return interval.None()
	case y.Lo >= 0 && x.Hi < 0:
		return pi.Add(c.monotone(expr.Atan, y.Div(x)))
	}
	return around(pi.Hi)
}

func (c *encloser) gamma(op expr.Op, a span) span {
	if a.Lo <= 0 {
		return interval.All()
	}
	z := c.at(op, a.Lo, 0).Join(c.at(op, a.Hi, 0))
	switch {
	case a.Meet(gammaTurn).Empty():
	case op == expr.Lgamma:
		z.Lo = c.at(expr.Log, leastGamma, 0).Lo
	default:
		z.Lo = leastGamma
	}
	return z
}
