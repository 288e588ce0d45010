package series

import (
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/internal/expr"
)

// The kinds of atom that are not functions.
const (
	opLeaf    = expr.NumOps + iota // A formula that is not looked into, such as a variable.
	opLocal                        // The distance from the point of expansion, or ±x at infinity.
	opGroup                        // A poly in parentheses.
	opRadical                      // A positive number under a root.
	opSign                         // copysign(1, ·).
)

// atom is what the normal form does not take apart.
type atom struct {
	id      int
	op      expr.Op
	args    []poly
	vars    uint64
	residue residue
	span    interval.Interval
	node    *expr.Expr // Set when first written.
	negated bool       // The atom is the negative of its node.

	// Unless period is zero, the atom to that power is cycle.
	period int
	cycle  term

	// Of a group, once computed: its sum multiplied out, and as a product.
	expanded, factored outcome
}

// outcome remembers a computation that may have proved intractable.
type outcome struct {
	p          poly
	done, fail bool
}

func (o *outcome) of(f func() poly) poly {
	if !o.done {
		o.fail = !tractable(func() { o.p = f() })
		o.done = true
	}
	if o.fail {
		panic(intractable)
	}
	return o.p
}

type atomKey struct {
	op   expr.Op
	hash residue
}

// algebra computes in the normal form, and converts to and from it.
type algebra struct {
	budget
	formulas
	atomCount int
	atoms     map[atomKey]*atom
	leaves    map[*expr.Expr]*atom
	forms     map[*expr.Expr]poly
	tidied    map[residue]poly // By shape.
}

func newAlgebra(reals *expr.Reals) *algebra {
	return &algebra{
		formulas: formulas{reals: reals, literals: map[number]*expr.Expr{}},
		atoms:    map[atomKey]*atom{},
		leaves:   map[*expr.Expr]*atom{},
		forms:    map[*expr.Expr]poly{},
		tidied:   map[residue]poly{},
	}
}

func (g *algebra) newAtom(op expr.Op) *atom {
	g.atomCount++
	return &atom{id: g.atomCount, op: op, residue: residue(op).mix(uint64(g.atomCount)), span: interval.All()}
}

func (g *algebra) leaf(n *expr.Expr) *atom {
	a := g.leaves[n]
	if a == nil {
		a = g.newAtom(opLeaf)
		a.node, a.vars = n, g.reals.Vars(n)
		if n.Op == expr.Pi {
			a.span = interval.Apply(expr.Pi)
		}
		g.leaves[n] = a
	}
	return a
}

func (g *algebra) pi() poly { return g.leaf(g.reals.New(expr.Pi)).poly() }

// atom returns the one atom for op on args. A function is identified by the
// values of its operands, and a group by its spelling.
func (g *algebra) atom(op expr.Op, args ...poly) *atom {
	key := atomKey{op: op}
	for _, p := range args {
		g.spend(2 + len(p))
		if op == opGroup {
			key.hash = p.shape()
		} else {
			key.hash = key.hash.mix(uint64(p.residue()))
		}
	}
	if a := g.atoms[key]; a != nil {
		return a
	}
	a := g.newAtom(op)
	a.args, a.residue = args, functionResidue(op, key.hash)
	spans := make([]interval.Interval, len(args))
	for i, p := range args {
		a.vars |= p.vars()
		spans[i] = p.span()
	}
	switch op {
	case opGroup, opRadical:
		a.residue, a.span = args[0].residue(), spans[0]
		if len(args[0]) == 1 {
			a.period, a.cycle = 1, args[0][0]
		}
	case opSign:
		a.span, a.period, a.cycle = interval.Interval{Lo: -1, Hi: 1}, 2, one[0]
	case expr.Fabs:
		a.span, a.period, a.cycle = interval.Apply(op, spans...), 2, args[0][0].pow(2)
	default:
		a.span = interval.Apply(op, spans...)
	}
	g.atoms[key] = a
	return a
}

func (p poly) vars() (vars uint64) {
	for _, t := range p {
		for _, f := range t.m {
			vars |= f.atom.vars
		}
	}
	return vars
}

// span encloses the values of p. Only the signs of powers are tracked closely.
func (p poly) span() interval.Interval {
	sum := interval.Point(0)
	for _, t := range p {
		product := t.c.span()
		for _, f := range t.m {
			product = interval.Apply(expr.Mul, product, f.span())
		}
		sum = interval.Apply(expr.Add, sum, product)
	}
	return sum
}

func (a number) span() interval.Interval {
	if a.big != nil || max(a.n, -a.n, a.d) > 1<<53 {
		return interval.Of(a.rat())
	}
	return interval.Apply(expr.Div, interval.Point(float64(a.n)), interval.Point(float64(a.d)))
}

func (f factor) span() interval.Interval {
	base := f.atom.span
	if f.power == whole(1) {
		return base
	}
	size := interval.Apply(expr.Pow, interval.Apply(expr.Fabs, base), f.power.number().span())
	switch {
	case f.nonnegative():
		return size
	case base.Hi <= 0:
		return interval.Apply(expr.Neg, size)
	}
	return size.Join(interval.Apply(expr.Neg, size))
}

func (f factor) nonnegative() bool {
	return f.atom.span.Lo >= 0 || f.power.n%2 == 0 || !f.power.anySign()
}

// wrap returns p as one term: its content times a group. p must not be zero.
func (g *algebra) wrap(p poly) term {
	if p = p.clean(); len(p) == 0 {
		panic(intractable)
	}
	if len(p) == 1 {
		return p[0]
	}
	outer := term{p.commonNumber(), p.content(shared)}
	inner := p.over(outer.m).scale(outer.c.inverse())
	return term{outer.c, outer.m.mul(g.atom(opGroup, inner).to(whole(1)))}
}

// commonNumber is the first coefficient if all have its size, or else its sign.
func (p poly) commonNumber() number {
	size := p[0].c.abs()
	for _, t := range p[1:] {
		if !t.c.abs().equal(size) {
			return integer(int64(p[0].c.sign()))
		}
	}
	return p[0].c
}

// product multiplies without multiplying out.
func (g *algebra) product(p, q poly) poly {
	if p, q = p.clean(), q.clean(); len(p) == 0 || len(q) == 0 {
		return nil
	}
	return g.mul(poly{g.wrap(p)}, poly{g.wrap(q)})
}

func (g *algebra) inverse(p poly) poly { return poly{g.wrap(p).pow(-1)} }

// pow raises p to a rational power. A root is taken of each factor only where
// the factor's sign allows it.
func (g *algebra) pow(p poly, r exponent) poly {
	switch p = p.clean(); {
	case r == whole(1), len(p) == 0 && r.n > 0:
		return p
	case r.n == 0:
		return one
	}
	t := g.wrap(p)
	if r.d == 1 {
		return poly{t.pow(int(r.n))}
	}
	out, rest := g.root(t.c.abs(), r), term{c: integer(int64(t.c.sign()))}
	if r.anySign() {
		return poly{out.mul(term{rest.c.pow(int(r.n)), t.m.pow(r)})}
	}
	for _, f := range t.m {
		switch {
		case f.atom.span.Lo >= 0 || !f.power.anySign():
			out = out.mul(term{integer(1), f.atom.to(f.power.mul(r))})
		case f.power.n%2 == 0:
			out = out.mul(term{integer(1), g.atom(expr.Fabs, f.atom.poly()).to(f.power.mul(r))})
		default:
			rest.m = append(rest.m, f)
		}
	}
	if len(rest.m) == 0 {
		if rest.c.sign() < 0 {
			panic(intractable)
		}
		return poly{out}
	}
	if len(rest.m) > 1 {
		return poly{out.mul(term{integer(1), g.atom(opGroup, poly{rest}).to(r)})}
	}
	base := rest.m[0].atom
	if rest.c.sign() < 0 {
		base = g.atom(opGroup, base.poly().neg())
	}
	return poly{out.mul(term{integer(1), base.to(rest.m[0].power.mul(r))})}
}

// root raises a positive number to r. Small primes get atoms of their own, so
// that √8 and √2 are like terms.
func (g *algebra) root(c number, r exponent) term {
	out := one[0]
	include := func(base number, power exponent) {
		out = out.mul(term{integer(1), g.atom(opRadical, constant(base)).to(power)})
	}
	if c.big != nil {
		include(c, r)
		return out
	}
	for i, n := range []int64{c.n, c.d} {
		power := r.mul(whole(1 - 2*i))
		for _, p := range []int64{2, 3, 5, 7} {
			count := 0
			for ; n%p == 0; n /= p {
				count++
			}
			if count > 0 {
				include(integer(p), power.mul(whole(count)))
			}
		}
		if root, ok := exactRoot(n, int(r.d)); ok {
			out.c = out.c.mul(integer(root).pow(int(power.n)))
		} else {
			include(integer(n), power)
		}
	}
	return out
}
