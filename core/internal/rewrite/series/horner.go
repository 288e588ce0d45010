package series

import "slices"

// rows lists the tidy coefficients of the powers of x in p, lowest first.
func (g *algebra) rows(p poly, x *atom) []row {
	var rows []row
	for _, r := range p.collect(x) {
		if r.c = g.tidy(r.c.clean()); len(r.c) > 0 {
			rows = append(rows, r)
		}
	}
	return rows
}

// horner writes a polynomial in x, whose powers may be negative or fractional.
func (g *algebra) horner(rows []row, x *atom) signed {
	var all poly
	for _, r := range rows {
		all = append(all, r.c...)
	}
	switch len(all) {
	case 0:
		return g.write(nil)
	case 1:
		return g.write(poly{{all[0].c, all[0].m.mul(x.to(rows[0].power))}})
	}
	return g.outward(rows, x, all.content(shared))
}

// truncation writes the first terms of a series in x, or in 1/x if infinite.
// The series of f(x·y) is one in x·y, and is written so where that is cheaper.
func (g *algebra) truncation(p poly, x *atom, infinite bool) signed {
	rows := g.rows(p, x)
	best := g.horner(rows, x)
	if infinite {
		slices.Reverse(rows)
	}
	for skip := 0; skip < 2 && len(rows)-skip > 1; skip++ {
		first, growth, ok := progression(rows[skip:])
		if !ok {
			continue
		}
		other := g.nest(rows[skip:], x, first, growth)
		if skip > 0 {
			other = g.plus(g.horner(rows[:1], x), other)
		}
		if g.priceOf(other) < g.priceOf(best) {
			best = other
		}
	}
	return best
}

// progression finds first and growth such that first·growthᵏ can be pulled out
// of the coefficient that is k steps from the first.
func progression(rows []row) (first, growth monomial, ok bool) {
	stride := step(rows)
	first = rows[0].c.content(shared)
	growth = rows[1].c.content(shared).div(first).pow(stride.div(rows[1].power.sub(rows[0].power)))
	if len(growth) == 0 || growth.poly().has(func(f factor) bool { return f.power.d != 1 }) {
		return nil, nil, false
	}
	for _, r := range rows[2:] {
		pulled := first.mul(growth.pow(r.power.sub(rows[0].power).div(stride)))
		if r.c.content(shared).merge(pulled, shared).compare(pulled) != 0 {
			return nil, nil, false
		}
	}
	return first, growth, true
}

// outward nests the positive and the negative powers apart, each from the one
// nearest to zero, so that no power of x is multiplied in only to be divided out.
func (g *algebra) outward(rows []row, x *atom, common monomial) signed {
	split, _ := slices.BinarySearchFunc(rows, whole(0), func(r row, e exponent) int { return r.power.cmp(e) })
	if rows[len(rows)-1].power.n == 0 {
		split = len(rows)
	}
	down, up := slices.Clone(rows[:split]), slices.Clone(rows[split:])
	slices.Reverse(down)
	switch {
	case len(down) == 0:
		return g.nest(up, x, common, nil)
	case len(up) == 0:
		return g.nest(down, x, common, nil)
	}
	for _, part := range [][]row{down, up} {
		for i := range part {
			part[i].c = part[i].c.over(common)
		}
	}
	return g.scaled(term{integer(1), common}, g.plus(g.nest(up, x, nil, nil), g.nest(down, x, nil, nil)))
}

// step is the largest power that leads from the first row to each of the others.
func step(rows []row) exponent {
	s := whole(0)
	for _, r := range rows[1:] {
		s = s.gcd(r.power.sub(rows[0].power))
	}
	if rows[len(rows)-1].power.cmp(rows[0].power) < 0 {
		return s.neg()
	}
	return s
}

// nest writes the rows as common·xᵉ·(c₀ + z·(c₁ + z·(…))), where z is growth·x^step.
func (g *algebra) nest(rows []row, x *atom, common, growth monomial) signed {
	stride := step(rows)
	num, den := g.quotient(growth.mul(x.to(stride)))
	var sum signed
	above := whole(0)
	for i, r := range slices.Backward(rows) {
		index := whole(0)
		if i > 0 {
			index = r.power.sub(rows[0].power).div(stride)
		}
		c := g.write(r.c.over(common.mul(growth.pow(index))))
		switch gap := above.sub(index); {
		case i == len(rows)-1:
			sum = c
		case len(rows) == 2 && num.isOne():
			sum = g.plus(c, g.by(g.times(num, sum), den))
		default:
			sum = g.plus(c, g.times(g.power(g.by(num, den), gap), sum))
		}
		above = index
	}
	return g.scaled(term{integer(1), common.mul(x.to(rows[0].power))}, sum)
}
