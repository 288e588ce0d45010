package series

import (
	"github.com/chassis-fp/chassis/internal/expr"
)

// form converts n to the normal form. Products of sums stay products, so the
// size of the result is linear in that of n. What cannot be converted is a leaf.
func (g *algebra) form(n *expr.Expr) poly {
	p, ok := g.forms[n]
	if ok {
		return p
	}
	g.spend(1)
	if !tractable(func() { p = g.convert(n).clean() }) {
		p = g.leaf(n).poly()
	}
	g.forms[n] = p
	return p
}

func (g *algebra) convert(n *expr.Expr) poly {
	switch n.Op {
	case expr.Num:
		return constant(fromRat(n.Value))
	case expr.E:
		return g.exp(one)
	case expr.Var, expr.Pi, expr.If, expr.Infinity, expr.NaN:
		return g.leaf(n).poly()
	}
	args := make([]poly, len(n.Args))
	for i := range args {
		args[i] = g.form(n.Args[i])
	}
	return g.apply(n.Op, args...)
}

// apply applies any operator on numbers.
func (g *algebra) apply(op expr.Op, args ...poly) poly {
	p := args[0].clean()
	switch op {
	case expr.Add:
		return g.add(p, args[1])
	case expr.Sub:
		return g.sub(p, args[1])
	case expr.Neg:
		return p.neg()
	case expr.Mul:
		return g.product(p, args[1])
	case expr.Div:
		return g.product(p, g.inverse(args[1]))
	case expr.Fma:
		return g.add(g.product(p, args[1]), args[2])
	case expr.Sqrt:
		return g.pow(p, half)
	case expr.Cbrt:
		return g.pow(p, exponent{1, 3})
	case expr.Pow:
		return g.raise(p, args[1])
	case expr.Fabs:
		return g.abs(p)
	case expr.Exp:
		return g.exp(p)
	case expr.Log:
		return g.log(p)
	case expr.Sin:
		return g.sine(p, 0)
	case expr.Cos:
		return g.sine(p, 1)
	}
	if len(args) > 1 {
		return g.atom(op, args...).poly()
	}
	return g.unary(op, p)
}

type opAt struct {
	op expr.Op
	at int64
}

// quarterPis has the exact values, besides those of the table, that are multiples of π/4.
var quarterPis = map[opAt]int64{{expr.Asin, 1}: 2, {expr.Atan, 1}: 1, {expr.Acos, 0}: 2, {expr.Acos, -1}: 4, {expr.Lgamma, 2}: 0}

func (g *algebra) unary(op expr.Op, p poly) poly {
	e := op.Entry()
	if e.Parity != 0 && len(p) > 0 && p[0].c.sign() < 0 {
		return g.unary(op, p.neg()).scale(integer(int64(e.Parity)))
	}
	if c, ok := p.number(); ok && c.d == 1 {
		if !op.Derived() && float64(c.n) == e.Through[0] {
			return constant(fromFloat(e.Through[1]))
		}
		if k, ok := quarterPis[opAt{op, c.n}]; ok {
			return g.pi().scale(ratio(k, 4))
		}
	}
	return g.atom(op, p).poly()
}

// sine is the sine of p plus a number of quarter turns.
func (g *algebra) sine(p poly, quarters int64) poly {
	pi := g.pi()[0].m
	for _, t := range p {
		if k := t.c.mul(integer(2)); t.m.compare(pi) == 0 && k.d == 1 {
			p, quarters = g.sub(p, poly{t}), quarters+k.n
			break
		}
	}
	op := [2]expr.Op{expr.Sin, expr.Cos}[quarters&1]
	return g.unary(op, p).scale(integer(1 - quarters&2))
}

func (g *algebra) abs(p poly) poly {
	if len(p) == 0 {
		return nil
	}
	t := g.wrap(p)
	out := term{c: t.c.abs()}
	for _, f := range t.m {
		next := term{integer(1), monomial{f}}
		switch {
		case f.nonnegative():
		case f.atom.span.Hi <= 0:
			next.c = integer(-1)
		case f.atom.op == opSign:
			continue
		default:
			next.m = g.atom(expr.Fabs, f.atom.poly()).to(f.power)
		}
		out = out.mul(next)
	}
	return poly{out}
}

// signum is ±1 as p is positive or negative.
func (g *algebra) signum(p poly) poly {
	t := g.wrap(p)
	out := term{c: integer(int64(t.c.sign()))}
	for _, f := range t.m {
		switch {
		case f.nonnegative():
		case f.atom.span.Hi <= 0:
			out.c = out.c.neg()
		default:
			out = out.mul(g.atom(opSign, f.atom.poly()).poly()[0])
		}
	}
	return poly{out}
}

// raise is pow for any exponent.
func (g *algebra) raise(p, q poly) poly {
	if r, ok := q.exponent(); ok {
		return g.pow(p, r)
	}
	if p.is(1) {
		return one
	}
	if len(p) == 1 && len(p[0].m) == 1 && p[0].c.is(1) {
		if f := p[0].m[0]; f.atom.op == opLocal && f.atom.span.Lo >= 0 {
			p, q = f.atom.poly(), q.scale(f.power.number())
		}
	}
	return g.atom(expr.Pow, p, q).poly()
}

func (p poly) exponent() (exponent, bool) {
	if c, ok := p.number(); ok {
		return c.exponent()
	}
	return exponent{}, false
}

func (g *algebra) exp(p poly) poly {
	out := one
	var rest poly
	for _, t := range p {
		if base, power, ok := t.logarithm(); ok {
			if _, simple := power.exponent(); simple || len(p) == 1 {
				out = g.product(out, g.raise(base, power))
				continue
			}
		}
		rest = append(rest, t)
	}
	if len(rest) == 0 {
		return out
	}
	power, ok := rest.commonNumber().exponent()
	if !ok {
		power = whole(rest[0].c.sign())
	}
	return g.product(out, g.atom(expr.Exp, rest.scale(power.number().inverse())).to(power).poly())
}

// logarithm matches t against power·log(base).
func (t term) logarithm() (base, power poly, ok bool) {
	for _, f := range t.m {
		if f.atom.op == expr.Log && f.power == whole(1) {
			return f.atom.args[0], poly{t}.over(monomial{f}), true
		}
	}
	return nil, nil, false
}

// log takes out of the logarithm what is likely to cancel: exponentials, the
// local variable, and the power of a lone factor.
func (g *algebra) log(p poly) poly {
	t := g.wrap(p)
	var out poly
	rest := term{c: t.c}
	for _, f := range t.m {
		var part poly
		switch {
		case f.atom.op == expr.Exp:
			part = f.atom.args[0]
		case f.atom.op == opLocal && f.atom.span.Lo >= 0:
			part = g.atom(expr.Log, f.atom.poly()).poly()
		case len(t.m) == 1 && t.c.sign() > 0 && f.power != whole(1):
			base := f.atom.poly()
			if f.power.n%2 == 0 {
				base = g.abs(base)
			}
			part = g.log(poly{base[0].reduce()})
		default:
			rest.m = append(rest.m, f)
		}
		out = g.add(out, part.scale(f.power.number()))
	}
	switch {
	case len(rest.m) > 0:
	case rest.c.sign() < 0:
		panic(intractable)
	case rest.c.is(1):
		return out
	case rest.c.n == 1:
		return g.sub(out, g.atom(expr.Log, constant(rest.c.inverse())).poly())
	}
	return g.add(out, g.atom(expr.Log, poly{rest}).poly())
}
