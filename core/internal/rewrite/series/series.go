package series

import "math"

const (
	endless   = math.MaxInt32
	maxGrid   = 24 // Coefficients per unit of exponent.
	lookahead = 9  // Units of exponent through which a run of zeros is followed.
	maxPole   = 24 // Coefficients up to the constant one, in the argument of a function.
)

// series is Σ cₖ·t^(start + k/grid) for k below size, with coefficients computed
// on demand. t is small. A coefficient may itself depend on t, through what has
// no power series: log t, exp(1/t), or the sign of t.
type series struct {
	start exponent
	grid  int
	size  int
	next  func(k int) poly // It may ask for the coefficients before k.
	known []poly
	stuck bool // The next coefficient is intractable.
}

func finite(start exponent, coefficients ...poly) *series {
	return &series{start: start, grid: 1, size: len(coefficients), known: coefficients}
}

func fixed(c poly) *series {
	if len(c) == 0 {
		return finite(whole(0))
	}
	return finite(whole(0), c)
}

func (s *series) exponent(k int) exponent { return s.start.add(fraction(k, s.grid)) }

func (g *algebra) at(s *series, k int) poly {
	if k < 0 || k >= s.size {
		return nil
	}
	for len(s.known) <= k {
		if s.stuck {
			panic(intractable)
		}
		g.spend(1)
		var c poly
		if s.stuck = !tractable(func() { c = s.next(len(s.known)).clean() }); !s.stuck {
			s.known = append(s.known, c)
		}
	}
	return s.known[k]
}

// seek finds the first coefficient from k on that is not zero. It takes a long
// run of zeros for the end, unless the series is known to have one.
func (g *algebra) seek(s *series, k int) (int, bool) {
	end := k + lookahead*s.grid
	if s.size < 256 {
		end = s.size
	}
	for ; k < end; k++ {
		if len(g.at(s, k)) > 0 {
			return k, true
		}
	}
	return 0, false
}

// from drops the first k coefficients.
func (g *algebra) from(s *series, k int) *series {
	if k == 0 {
		return s
	}
	size := s.size
	if size != endless {
		size = max(size-k, 0)
	}
	return &series{start: s.exponent(k), grid: s.grid, size: size, next: func(i int) poly { return g.at(s, k+i) }}
}

// trim drops leading zeros. It is intractable if no other coefficient is in sight.
func (g *algebra) trim(s *series) *series {
	k, ok := g.seek(s, 0)
	if !ok {
		panic(intractable)
	}
	return g.from(s, k)
}

// align restates s from an earlier start, on a finer grid.
func (g *algebra) align(s *series, start exponent, grid int) *series {
	if grid > maxGrid {
		panic(intractable)
	}
	if s.start == start && s.grid == grid {
		return s
	}
	shift, stretch := s.start.sub(start).mul(whole(grid)).floor(), grid/s.grid
	size := 0
	if s.size > 0 {
		size = min(shift+(s.size-1)*stretch+1, endless)
	}
	return &series{start: start, grid: grid, size: size, next: func(k int) poly {
		if (k-shift)%stretch != 0 {
			return nil
		}
		return g.at(s, (k-shift)/stretch)
	}}
}

// each applies f to the coefficients, with their exponents.
func (g *algebra) each(s *series, f func(c poly, e exponent) poly) *series {
	return &series{start: s.start, grid: s.grid, size: s.size, next: func(k int) poly {
		if c := g.at(s, k); len(c) > 0 {
			return f(c, s.exponent(k))
		}
		return nil
	}}
}

func (g *algebra) seriesScale(s *series, c number) *series {
	return g.each(s, func(p poly, _ exponent) poly { return p.scale(c) })
}

func (g *algebra) seriesNeg(s *series) *series { return g.seriesScale(s, integer(-1)) }

func (g *algebra) seriesAdd(a, b *series) *series {
	switch {
	case a.size == 0:
		return b
	case b.size == 0:
		return a
	}
	start, grid := least(a.start, b.start), lcm(lcm(a.grid, b.grid), int(a.start.sub(b.start).d))
	a, b = g.align(a, start, grid), g.align(b, start, grid)
	return &series{start: start, grid: grid, size: max(a.size, b.size), next: func(k int) poly {
		return g.add(g.at(a, k), g.at(b, k))
	}}
}

func (g *algebra) seriesSub(a, b *series) *series { return g.seriesAdd(a, g.seriesNeg(b)) }

func (g *algebra) seriesMul(a, b *series) *series {
	if a.size == 0 || b.size == 0 {
		return fixed(nil)
	}
	grid := lcm(a.grid, b.grid)
	a, b = g.align(a, a.start, grid), g.align(b, b.start, grid)
	var leads [2]outcome
	// A leading coefficient goes into every product, so it is kept in one piece.
	operand := func(side int, s *series, k int) poly {
		c := g.at(s, k)
		if k > 0 || len(c) < 2 || c.has(func(f factor) bool { return f.atom.op == opLocal }) {
			return c
		}
		return leads[side].of(func() poly { return poly{g.wrap(c)} })
	}
	return &series{start: a.start.add(b.start), grid: grid, size: min(a.size+b.size-1, endless), next: func(k int) poly {
		var terms []term
		for i := max(0, k-b.size+1); i <= min(k, a.size-1); i++ {
			if p := operand(0, a, i); len(p) > 0 {
				terms = g.products(terms, integer(1), p, operand(1, b, k-i))
			}
		}
		g.spend(min(k, a.size, b.size) / 8)
		return g.sum(terms)
	}}
}

// binomial is lead·t^start·(s/s₀)^r for a trimmed s, by J. C. P. Miller's recurrence.
func (g *algebra) binomial(s *series, r, lead poly, start exponent) *series {
	out := &series{start: start, grid: s.grid, size: endless, known: []poly{lead}}
	if s.size == 1 {
		out.size = 1
		return out
	}
	inverse := g.inverse(g.at(s, 0))
	relative := g.each(s, func(c poly, _ exponent) poly { return g.mul(c, inverse) })
	out.next = func(k int) poly {
		var terms []term
		for j := 1; j <= min(k, s.size-1); j++ {
			c, earlier := g.at(relative, j), out.known[k-j]
			if len(c) == 0 || len(earlier) == 0 {
				continue
			}
			share, rest := ratio(int64(j), int64(k)), ratio(int64(j-k), int64(k))
			if n, ok := r.number(); ok {
				terms = g.products(terms, n.mul(share).add(rest), c, earlier)
			} else {
				terms = g.products(terms, integer(1), g.mul(c, g.add(r.scale(share), constant(rest))), earlier)
			}
		}
		return g.sum(terms)
	}
	return out
}

func (g *algebra) seriesInverse(s *series) *series {
	s = g.trim(s)
	return g.binomial(s, one.neg(), g.inverse(g.at(s, 0)), s.start.neg())
}

func (g *algebra) seriesDiv(a, b *series) *series { return g.seriesMul(a, g.seriesInverse(b)) }

// derivative is t·d/dt, with the coefficients held constant.
func (g *algebra) derivative(s *series) *series {
	return g.each(s, func(c poly, e exponent) poly { return c.scale(e.number()) })
}

// integral is c plus the series whose derivative is d.
func (g *algebra) integral(c poly, d *series) *series {
	return g.seriesAdd(fixed(c), g.each(d, func(c poly, e exponent) poly { return c.scale(e.number().inverse()) }))
}

// solution is the series y with constant term c and dy = slope·du, for a u that
// starts at exponent 0. The slope is set afterwards, and so may be made from y.
func (g *algebra) solution(c poly, u *series, slope **series) *series {
	y := &series{start: whole(0), grid: u.grid, size: endless, known: []poly{c}}
	if u.size <= 1 {
		y.size = 1
	}
	y.next = func(k int) poly {
		var terms []term
		for j := 1; j <= min(k, u.size-1); j++ {
			if du := g.at(u, j); len(du) > 0 {
				terms = g.products(terms, ratio(int64(j), int64(k)), du, g.at(*slope, k-j))
			}
		}
		return g.sum(terms)
	}
	return y
}
