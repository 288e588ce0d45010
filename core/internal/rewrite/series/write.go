package series

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

// maxMultipliedPower is the highest power that is written without pow.
const maxMultipliedPower = 32

// signed is a formula with its sign kept apart, until a subtraction or a
// literal can absorb it.
type signed struct {
	node     *expr.Expr
	negative bool
}

func (s signed) isOne() bool {
	return s.node.Op == expr.Num && s.node.Value.IsInt() && s.node.Value.Num().IsInt64() &&
		s.node.Value.Num().Int64() == 1
}

func (g *algebra) number(c number) signed { return signed{g.literal(c.abs()), c.sign() < 0} }

// plain puts the sign into the formula.
func (g *algebra) plain(s signed) *expr.Expr {
	if !s.negative {
		return s.node
	}
	if n := g.negate(s.node, 3); n != nil {
		return n
	}
	return g.reals.New(expr.Neg, s.node)
}

// negate returns -n if that takes no further operator, looking depth levels down.
func (g *algebra) negate(n *expr.Expr, depth int) *expr.Expr {
	switch {
	case n.Op == expr.Num:
		return g.reals.Number(number{big: n.Value}.neg().big)
	case !g.reals.Varies(n):
		return g.reals.New(expr.Neg, n)
	case n.Op == expr.Sub:
		return g.reals.New(expr.Sub, n.Args[1], n.Args[0])
	case depth == 0 || n.Op != expr.Add && n.Op != expr.Mul && n.Op != expr.Div || n.Args[0] == n.Args[1]:
		return nil
	}
	a, b := n.Args[0], n.Args[1]
	minusA, minusB := g.negate(a, depth-1), g.negate(b, depth-1)
	switch {
	case n.Op == expr.Add && minusA != nil:
		return g.reals.New(expr.Sub, minusA, b)
	case n.Op == expr.Add && minusB != nil:
		return g.reals.New(expr.Sub, minusB, a)
	case minusA != nil:
		return g.reals.New(n.Op, minusA, b)
	case minusB != nil:
		return g.reals.New(n.Op, a, minusB)
	}
	return nil
}

func (g *algebra) plus(a, b signed) signed {
	switch {
	case a.negative == b.negative:
		return signed{g.reals.New(expr.Add, a.node, b.node), a.negative}
	case a.negative:
		a, b = b, a
	}
	return signed{node: g.reals.New(expr.Sub, a.node, b.node)}
}

func (g *algebra) times(a, b signed) signed {
	negative := a.negative != b.negative
	switch {
	case a.isOne():
		return signed{b.node, negative}
	case b.isOne():
		return signed{a.node, negative}
	}
	return signed{g.reals.New(expr.Mul, a.node, b.node), negative}
}

func (g *algebra) by(a, b signed) signed {
	if b.isOne() {
		return signed{a.node, a.negative != b.negative}
	}
	return signed{g.reals.New(expr.Div, a.node, b.node), a.negative != b.negative}
}

// power raises s to a positive power.
func (g *algebra) power(s signed, r exponent) signed {
	switch {
	case r == whole(1):
		return s
	case r.d == 1 && r.n > maxMultipliedPower:
		return signed{g.reals.New(expr.Pow, s.node, g.literal(r.number())), s.negative && r.n%2 == 1}
	case r.d == 1 && r.n%2 == 1:
		return g.times(g.power(s, exponent{r.n - 1, 1}), s)
	case r.d == 1:
		root := g.power(s, exponent{r.n / 2, 1})
		return g.times(root, root)
	case r.d > 4 && !r.anySign():
		return signed{node: g.reals.New(expr.Pow, g.plain(s), g.literal(r.number()))}
	case r.n > r.d:
		return g.times(g.power(s, whole(r.floor())), g.power(s, exponent{r.n % r.d, r.d}))
	case r.d%2 == 0:
		return g.power(signed{node: g.reals.New(expr.Sqrt, g.plain(s))}, r.mul(whole(2)))
	}
	return g.power(signed{g.reals.New(expr.Cbrt, s.node), s.negative}, r.mul(whole(3)))
}

func (g *algebra) writeAtom(a *atom) signed {
	if a.node != nil {
		return signed{a.node, a.negated}
	}
	if a.op == opGroup || a.op == opRadical {
		s := g.write(g.shrink(a.args[0]))
		a.node, a.negated = s.node, s.negative
		return s
	}
	args := make([]*expr.Expr, len(a.args))
	for i, p := range a.args {
		s := g.write(g.shrink(p))
		if a.op < expr.NumOps && a.op.Entry().Parity == expr.Even {
			s.negative = false
		}
		args[i] = g.plain(s)
	}
	switch {
	case a.op == opSign:
		a.node = g.reals.New(expr.Copysign, g.literal(integer(1)), args[0])
	case a.op == expr.Exp && a.args[0].is(1):
		a.node = g.reals.New(expr.E)
	default:
		a.node = g.reals.New(a.op, args...)
	}
	return signed{node: a.node}
}

// recombine undoes reduce where that saves work: x²·|x| is |x|³, and x/√-x is -√-x.
func (m monomial) recombine() (_ monomial, negative bool) {
	for _, f := range m {
		cycle := f.atom.cycle
		if len(cycle.m) != 1 {
			continue
		}
		turns := m.power(cycle.m[0].atom).div(cycle.m[0].power)
		if k := int(turns.n / turns.d); k != 0 {
			m = m.div(cycle.m.pow(whole(k))).mul(f.atom.to(whole(k * f.atom.period)))
			negative = negative != (cycle.c.sign() < 0 && k%2 != 0)
		}
	}
	return m, negative
}

// quotient writes a monomial as a numerator and a denominator.
func (g *algebra) quotient(m monomial) (num, den signed) {
	g.spend(1 + len(m))
	num = g.number(integer(1))
	den = num
	m, num.negative = m.recombine()
	common := whole(0)
	for _, f := range m {
		common = common.gcd(f.power)
	}
	if len(m) > 1 && common.d == 1 && common.n > 1 { // (x/y)² is cheaper than x²/y², and overflows later.
		return g.times(num, g.power(g.by(g.quotient(m.pow(whole(1).div(common)))), common)), den
	}
	for _, f := range m {
		switch {
		case f.atom.op == expr.Exp && f.power != whole(1):
			exponent := g.write(g.shrink(f.atom.args[0].scale(f.power.number())))
			num = g.times(num, signed{node: g.reals.New(expr.Exp, g.plain(exponent))})
		case f.power.n > 0:
			num = g.times(num, g.power(g.writeAtom(f.atom), f.power))
		default:
			den = g.times(den, g.power(g.writeAtom(f.atom), f.power.neg()))
		}
	}
	return num, den
}

// scaled writes t·s. The constants of t form one subexpression, which can be folded.
func (g *algebra) scaled(t term, s signed) signed {
	fixed := slices.DeleteFunc(slices.Clone(t.m), func(f factor) bool { return f.atom.vars != 0 })
	c := g.number(t.c)
	if len(fixed) > 0 {
		num, den := g.quotient(fixed)
		c = g.by(g.times(c, num), den)
	}
	num, den := g.quotient(t.m.div(fixed))
	if !g.reals.Varies(s.node) {
		c, s = g.times(c, s), g.number(integer(1))
	}
	if num = g.times(num, s); num.isOne() {
		return g.by(g.times(c, num), den)
	}
	return g.times(c, g.by(num, den))
}

// write spells p by the greedy Horner scheme: it pulls out whichever atom the
// most terms share, and does the same in both parts.
func (g *algebra) write(p poly) signed {
	switch len(p) {
	case 0:
		return g.number(integer(0))
	case 1:
		return g.scaled(p[0], g.number(integer(1)))
	}
	g.spend(len(p))
	if common := (term{p.commonNumber().abs(), p.content(shared)}); len(common.m) > 0 || !common.c.is(1) {
		return g.scaled(common, g.write(p.over(common.m).scale(common.c.inverse())))
	}
	test := p.commonest()
	var with, without poly
	for _, t := range p {
		if test(t) {
			with = append(with, t)
		} else {
			without = append(without, t)
		}
	}
	if len(with) == 0 || len(without) == 0 {
		with, without = p[:len(p)-1], p[len(p)-1:]
	}
	return g.plus(g.write(with), g.write(without))
}

// commonest returns a test for the terms that share the most frequent factor.
// Failing that, it sets the constant terms apart.
func (p poly) commonest() func(term) bool {
	best, most := func(t term) bool { return poly{t}.vars() != 0 }, 1
	for _, a := range p.atoms() {
		for _, direction := range [2]int32{-1, 1} {
			count := 0
			for _, t := range p {
				if t.m.power(a).n*direction > 0 {
					count++
				}
			}
			if count > most && a.vars != 0 {
				best, most = func(t term) bool { return t.m.power(a).n*direction > 0 }, count
			}
		}
	}
	return best
}
