package series

import (
	"cmp"
	"slices"
)

// factor is an atom to a power other than zero. Unless the power has anySign,
// the atom is not negative wherever the formula is defined.
type factor struct {
	atom  *atom
	power exponent
}

// monomial is a product of factors, in order of their atoms' ids.
type monomial []factor

// term is a number other than zero times a monomial.
type term struct {
	c number
	m monomial
}

// poly is the normal form: a sum of terms with distinct monomials, in
// descending lexicographic order. Nil is zero. Polys are never changed.
type poly []term

var one = constant(integer(1))

func constant(c number) poly {
	if c.sign() == 0 {
		return nil
	}
	return poly{{c: c}}
}

func (m monomial) poly() poly { return poly{{integer(1), m}} }

func (a *atom) poly() poly { return a.to(whole(1)).poly() }

func (a *atom) to(power exponent) monomial {
	if power.n == 0 {
		return nil
	}
	return monomial{{a, power}}
}

// power is the exponent of a in m.
func (m monomial) power(a *atom) exponent {
	for _, f := range m {
		if f.atom == a {
			return f.power
		}
	}
	return whole(0)
}

func (m monomial) compare(o monomial) int {
	for i := 0; ; i++ {
		switch {
		case i == len(m) && i == len(o):
			return 0
		case i == len(o) || i < len(m) && m[i].atom.id < o[i].atom.id:
			return cmp.Compare(m[i].power.n, 0)
		case i == len(m) || o[i].atom.id < m[i].atom.id:
			return cmp.Compare(0, o[i].power.n)
		case m[i].power != o[i].power:
			return m[i].power.cmp(o[i].power)
		}
	}
}

// merge combines the powers that two monomials give each atom.
func (m monomial) merge(o monomial, combine func(a, b exponent) exponent) monomial {
	out := make(monomial, 0, len(m)+len(o))
	for len(m) > 0 || len(o) > 0 {
		var f factor
		switch {
		case len(o) == 0 || len(m) > 0 && m[0].atom.id < o[0].atom.id:
			f, m = factor{m[0].atom, combine(m[0].power, whole(0))}, m[1:]
		case len(m) == 0 || o[0].atom.id < m[0].atom.id:
			f, o = factor{o[0].atom, combine(whole(0), o[0].power)}, o[1:]
		default:
			f, m, o = factor{m[0].atom, combine(m[0].power, o[0].power)}, m[1:], o[1:]
		}
		if f.power.n != 0 {
			out = append(out, f)
		}
	}
	return out
}

func (m monomial) mul(o monomial) monomial {
	switch {
	case len(m) == 0:
		return o
	case len(o) == 0:
		return m
	}
	return m.merge(o, exponent.add)
}

func (m monomial) div(o monomial) monomial {
	if len(o) == 0 {
		return m
	}
	return m.merge(o, exponent.sub)
}

// pow multiplies the powers by r, whether or not the signs of the atoms allow it.
func (m monomial) pow(r exponent) monomial {
	return m.merge(nil, func(a, _ exponent) exponent { return a.mul(r) })
}

// shared is the part of two powers that can be pulled out of a sum without
// bringing in a division, or a product, that one of the terms did not have.
func shared(a, b exponent) exponent {
	switch {
	case a.n*b.n <= 0:
		return whole(0)
	case a.abs().cmp(b.abs()) < 0:
		return a
	}
	return b
}

// least, as the rule for a content, gives a common denominator.
func least(a, b exponent) exponent {
	if a.cmp(b) < 0 {
		return a
	}
	return b
}

// content is the monomial common to the terms of p, by the rule shared or least.
func (p poly) content(rule func(a, b exponent) exponent) monomial {
	m := p[0].m
	for _, t := range p[1:] {
		m = m.merge(t.m, rule)
	}
	return m
}

// over divides each term by m. It keeps their order and, unlike mul, their atoms.
func (p poly) over(m monomial) poly {
	if len(m) == 0 {
		return p
	}
	out := make(poly, len(p))
	for i, t := range p {
		out[i] = term{t.c, t.m.div(m)}
	}
	return out
}

func (p poly) scale(c number) poly {
	switch {
	case c.sign() == 0:
		return nil
	case c.is(1):
		return p
	}
	out := make(poly, len(p))
	for i, t := range p {
		out[i] = term{t.c.mul(c), t.m}
	}
	return out
}

func (p poly) neg() poly { return p.scale(integer(-1)) }

// number returns the value of p, if it has no atoms.
func (p poly) number() (number, bool) {
	if len(p) == 0 {
		return integer(0), true
	}
	return p[0].c, len(p) == 1 && len(p[0].m) == 0
}

func (p poly) is(n int64) bool {
	c, ok := p.number()
	return ok && c.is(n)
}

// has reports whether some factor of p passes the test.
func (p poly) has(test func(factor) bool) bool {
	return slices.ContainsFunc(p, func(t term) bool { return slices.ContainsFunc(t.m, test) })
}

// atoms lists the atoms of p, in order of first appearance.
func (p poly) atoms() []*atom {
	var atoms []*atom
	for _, t := range p {
		for _, f := range t.m {
			if !slices.Contains(atoms, f.atom) {
				atoms = append(atoms, f.atom)
			}
		}
	}
	return atoms
}

// row is the coefficient of one power of an atom.
type row struct {
	power exponent
	c     poly
}

// collect writes p as a polynomial in x, lowest power first.
func (p poly) collect(x *atom) []row {
	var rows []row
	for _, t := range p {
		power := t.m.power(x)
		i, found := slices.BinarySearchFunc(rows, power, func(r row, e exponent) int { return r.power.cmp(e) })
		if !found {
			rows = slices.Insert(rows, i, row{power: power})
		}
		rows[i].c = append(rows[i].c, term{t.c, t.m.div(x.to(power))})
	}
	return rows
}

// sum sorts and combines terms in place.
func (b *budget) sum(terms []term) poly {
	slices.SortFunc(terms, func(s, t term) int { return t.m.compare(s.m) })
	out := terms[:0]
	for _, t := range terms {
		last := len(out) - 1
		if last < 0 || out[last].m.compare(t.m) != 0 {
			out = append(out, t)
			continue
		}
		b.work -= t.c.weight()
		if out[last].c = out[last].c.add(t.c); out[last].c.sign() == 0 {
			out = out[:last]
		}
	}
	if len(out) > maxTerms {
		panic(intractable)
	}
	b.spend(len(out))
	return out
}

func (b *budget) add(p, q poly) poly {
	switch {
	case len(p) == 0:
		return q
	case len(q) == 0:
		return p
	}
	return b.sum(slices.Concat(p, q))
}

func (b *budget) sub(p, q poly) poly { return b.add(p, q.neg()) }

func (b *budget) mul(p, q poly) poly { return b.sum(b.products(nil, integer(1), p, q)) }

// products appends the terms of c·p·q, uncombined.
func (b *budget) products(terms []term, c number, p, q poly) []term {
	if len(p)*len(q) > 6*maxTerms {
		panic(intractable)
	}
	if c.sign() == 0 || len(q) == 0 {
		return terms
	}
	for _, s := range p {
		s.c = s.c.mul(c)
		for _, t := range q {
			b.spend(max(s.c.weight(), t.c.weight()) + len(s.m)/4 + len(t.m)/4)
			terms = append(terms, s.mul(t))
		}
	}
	return terms
}

func (t term) mul(u term) term { return term{t.c.mul(u.c), t.m.mul(u.m)}.reduce() }

func (t term) pow(k int) term { return term{t.c.pow(k), t.m.pow(whole(k))}.reduce() }

// reduce applies what is known of the atoms' powers, such as that √2² is 2.
func (t term) reduce() term {
	for _, f := range t.m {
		if f.atom.period == 0 {
			continue
		}
		turns := f.power.div(whole(f.atom.period))
		k := turns.floor()
		if f.atom.op == opGroup {
			k = int(turns.n / turns.d) // 1/√(xy) is better left so than as √(xy)/(xy).
		}
		if k != 0 {
			t.m = t.m.div(f.atom.to(whole(k * f.atom.period)))
			return t.mul(f.atom.cycle.pow(k))
		}
	}
	return t
}
