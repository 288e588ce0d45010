package series

import "slices"

// opens reports whether f is a sum that expand multiplies out.
func (f factor) opens() bool { return f.atom.op == opGroup && f.power.d == 1 && f.power.n > 0 }

// expand multiplies out every sum that is not in a denominator, a root or a function.
func (g *algebra) expand(p poly) poly {
	if !p.has(factor.opens) {
		return p
	}
	var terms []term
	for _, t := range p {
		product := poly{{t.c, slices.DeleteFunc(slices.Clone(t.m), factor.opens)}}
		for _, f := range t.m {
			if f.opens() {
				inner := f.atom.expanded.of(func() poly { return g.expand(f.atom.args[0]) })
				for range f.power.n {
					product = g.mul(product, inner)
				}
			}
		}
		terms = append(terms, product...)
	}
	return g.expand(g.sum(terms)) // Roots may have paired up into sums.
}

// together puts p over a common denominator. It returns a product, and a sum
// without fractions that no factor of the product's denominator divides.
func (g *algebra) together(p poly) (term, poly) {
	terms := make([]term, 0, len(p))
	for _, t := range p {
		if t, ok := g.factorGroups(t); ok {
			terms = append(terms, t)
		}
	}
	if p = g.sum(terms); len(p) == 0 {
		return one[0], nil
	}
	outer := term{integer(1), p.content(least)}
	if p = g.expand(g.mul(p, poly{outer.pow(-1)})); len(p) == 0 {
		return one[0], nil
	}
	content := p.content(least)
	outer, p = outer.mul(term{integer(1), content}), p.over(content)
	for _, f := range outer.m {
		for k := f.power.floor(); f.atom.op == opGroup && len(f.atom.args[0]) > 1 && k < 0; k++ {
			quotient, ok := g.divide(p, f.atom.args[0])
			if !ok {
				break
			}
			outer, p = outer.mul(f.atom.poly()[0]), quotient
		}
	}
	return outer, p
}

// factorGroups replaces each sum in t by its factors. It fails if one is zero.
func (g *algebra) factorGroups(t term) (term, bool) {
	out := term{c: t.c}
	for _, f := range t.m {
		next := term{integer(1), monomial{f}}
		if f.atom.op == opGroup && f.power.d == 1 {
			inner := f.atom.factored.of(func() poly { return g.factor(g.together(f.atom.args[0])) })
			if len(inner) == 0 {
				return term{}, false
			}
			next = inner[0].pow(int(f.power.n))
		}
		out = out.mul(next)
	}
	return out, true
}

// divide returns p/q if that has no remainder and no negative power.
func (g *algebra) divide(p, q poly) (poly, bool) {
	fractional := func(f factor) bool { return f.power.n < 0 }
	if len(p) < 2 || slices.ContainsFunc(p[len(p)-1].m.div(q[len(q)-1].m), fractional) {
		return nil, false
	}
	var quotient poly
	for steps := 2*len(p) + 8; len(p) > 0; steps-- {
		t := poly{{p[0].c.mul(q[0].c.inverse()), p[0].m.div(q[0].m)}}
		if steps == 0 || t.has(fractional) {
			return nil, false
		}
		if !tractable(func() { p = g.sum(g.products(slices.Clone(p), integer(-1), t, q)) }) {
			return nil, false
		}
		quotient = append(quotient, t[0])
	}
	return g.sum(quotient), true
}

// factor returns outer·p as a single term, with p split into the factors that
// are easy to find. It is nil if p is zero.
func (g *algebra) factor(outer term, p poly) poly {
	if p = p.clean(); len(p) == 0 {
		return nil
	}
	if len(p) > 1 {
		content := p.content(least)
		outer, p = outer.mul(term{integer(1), content}), p.over(content)
	}
	for _, divisor := range g.divisors(p) {
		if quotient, ok := g.divide(p, divisor); ok && len(quotient) > 1 {
			return g.factor(g.factor(outer, divisor)[0], quotient)
		}
	}
	return poly{outer.mul(g.wrap(p))}
}

// divisors guesses at factors of p: for each atom x, a coefficient of p as a
// polynomial in x, x minus a rational root, and x ± y.
func (g *algebra) divisors(p poly) []poly {
	if len(p) < 2 {
		return nil
	}
	var guesses []poly
	var curved []*atom
	for _, x := range p.atoms() {
		g.spend(len(p))
		rows := p.collect(x)
		shortest := slices.MinFunc(rows, func(a, b row) int { return len(a.c) - len(b.c) }).c
		if len(shortest) > 1 {
			guesses = append(guesses, shortest.over(shortest.content(least)).primitive())
		}
		if x.period != 0 || len(rows) < 2 || rows[len(rows)-1].power.cmp(whole(2)) < 0 {
			continue
		}
		if root, ok := g.rationalRoot(rows); ok {
			guesses = append(guesses, g.sub(x.poly().scale(integer(root.d)), constant(integer(root.n))))
		}
		for _, y := range curved[:min(len(curved), 3)] {
			guesses = append(guesses, g.sub(y.poly(), x.poly()), g.add(y.poly(), x.poly()))
		}
		curved = append(curved, x)
	}
	return guesses
}

// primitive divides small integer coefficients by their common divisor.
func (p poly) primitive() poly {
	var common int64
	for _, t := range p {
		if t.c.d != 1 {
			return p
		}
		common = gcd(common, t.c.n)
	}
	return p.scale(ratio(1, common))
}

// rationalRoot finds a root with a small numerator and denominator, of a
// polynomial whose coefficients are numbers.
func (g *algebra) rationalRoot(rows []row) (number, bool) {
	const largest = 1 << 20
	scale := int64(1)
	for _, r := range rows {
		c, ok := r.c.number()
		if !ok || c.big != nil || c.d > largest || scale > largest || r.power.d != 1 || r.power.n < 0 {
			return number{}, false
		}
		scale *= c.d / gcd(scale, c.d)
	}
	first, last := rows[0].c[0].c.mul(integer(scale)), rows[len(rows)-1].c[0].c.mul(integer(scale))
	if len(rows) == 3 && rows[2].power == whole(2) {
		return quadraticRoot(last, rows[1].c[0].c.mul(integer(scale)), first)
	}
	for _, d := range smallDivisors(last) {
		for _, n := range smallDivisors(first) {
			g.spend(1 + len(rows)/2)
			for _, root := range []number{ratio(n, d), ratio(-n, d)} {
				if vanishes(rows, root) {
					return root, true
				}
			}
		}
	}
	return number{}, false
}

// quadraticRoot solves ax² + bx + c = 0 for integer coefficients, if a root is rational.
func quadraticRoot(a, b, c number) (number, bool) {
	discriminant := b.mul(b).add(a.mul(c).mul(integer(-4)))
	if discriminant.big != nil || discriminant.n < 0 {
		return number{}, false
	}
	s, ok := exactRoot(discriminant.n, 2)
	root := integer(s).add(b.neg()).mul(a.add(a).inverse())
	return root, ok && root.big == nil
}

// smallDivisors lists the divisors of an integer that are small or have a small cofactor.
func smallDivisors(c number) []int64 {
	var divisors []int64
	for n, k := max(c.n, -c.n), int64(1); k <= 32 && k*k <= n; k++ {
		if n%k == 0 {
			divisors = append(divisors, k, n/k)
		}
	}
	return slices.Compact(divisors)
}

// vanishes tests a root modulo the prime.
func vanishes(rows []row, root number) bool {
	n, d := root.residues()
	degree := rows[len(rows)-1].power.n
	num, den := residue(0), residue(1)
	for _, r := range rows {
		cn, cd := r.c[0].c.residues()
		cn = cn.mul(n.pow(uint64(r.power.n))).mul(d.pow(uint64(degree - r.power.n)))
		num, den = num.mul(cd).add(cn.mul(den)), den.mul(cd)
	}
	return num == 0
}

// tidy returns the cheapest of p as it is, multiplied out, and as a product.
func (g *algebra) tidy(p poly) poly {
	isGroup := func(f factor) bool { return f.atom.op == opGroup }
	if len(p) < 3 && !p.has(isGroup) || len(p) == 1 && !p.has(factor.opens) {
		return p
	}
	key := p.shape()
	best, ok := g.tidied[key]
	if ok {
		return best
	}
	best = g.shrink(p)
	if len(best) > 1 {
		g.within(tidyingWork, func() {
			if q := g.factor(g.together(best)); g.price(q) < g.price(best) {
				best = q
			}
		})
		g.spend(tidyingWork / 8)
	}
	g.tidied[key] = best
	return best
}

// shrink multiplies p out if that makes it no dearer, as when terms cancel.
func (g *algebra) shrink(p poly) poly {
	var q poly
	if !p.has(factor.opens) || !g.within(tidyingWork, func() { q = g.expand(p).clean() }) {
		return p
	}
	if len(q) < 2 || len(q) < 4*len(p)+4 && g.price(q) <= g.price(p) {
		return q
	}
	return p
}

func (g *algebra) price(p poly) int { return g.priceOf(g.write(p)) }

func (g *algebra) priceOf(s signed) int {
	price, met := g.cost(s.node)
	g.spend(met / 8)
	return price
}
