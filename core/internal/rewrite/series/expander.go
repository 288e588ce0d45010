// Package series proposes candidates by computer algebra: truncated series of a
// formula, and other spellings of the same formula.
//
// Both rest on one normal form, a sum of rational multiples of products of
// atoms with rational powers. An atom is a variable, a function's value, or a
// sum in parentheses. Sums are multiplied out only where that proves cheaper,
// so a coefficient keeps the shape that its author gave it. Cancellation is seen
// all the same, by evaluating the form modulo a large prime.
//
// A series is a lazy stream of such forms, with negative and fractional
// exponents allowed. Functions are applied through their differential
// equations, at a cost quadratic in the number of terms. What has no power
// series, such as log x at 0 or exp x at infinity, stays in the coefficients.
//
// The normal form is a representation beyond the three: it is where like terms meet,
// which no rewriting of formulas does in time. It earns its place by the rows
// series and collect of `make ablation`.
//
// Every call has a fixed budget of work, and returns what it has by then. The
// results depend only on the calls made so far.
package series

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

// Point is where a formula is expanded.
type Point struct {
	Var  int
	At   *big.Rat // Nil is zero. Ignored if Inf is set.
	Inf  bool
	Side int // +1 from above or at +∞, -1 from below or at -∞, 0 for both.
}

type pointKey struct {
	variable, side int
	center         *expr.Expr // Nil at infinity.
}

// Expander remembers its work, so that the subexpressions of one formula share
// theirs. It is not safe for concurrent use. Equal results are the same pointer.
type Expander struct {
	algebra    *algebra
	expansions map[pointKey]*expansion
}

// New returns an Expander whose results belong to reals.
func New(reals *expr.Reals) *Expander {
	return &Expander{algebra: newAlgebra(reals), expansions: map[pointKey]*expansion{}}
}

// Truncations returns the first terms of the series of e, for each of the
// lengths, shortest first and in Horner form. A length counts terms that are not
// zero. If the series ends or the work runs out before a length is reached, the
// terms found stand in for it. Repeats and e itself are left out.
func (x *Expander) Truncations(e *expr.Expr, at Point, lengths []int) []*expr.Expr {
	g := x.algebra
	n := g.reals.Of(e)
	if len(lengths) == 0 || n.Op.Boolean() || g.reals.Vars(n)&expr.VarBit(at.Var) == 0 {
		return nil
	}
	var local *expansion
	var terms []poly
	complete := g.within(expansionWork, func() {
		local = x.expansion(at)
		s := local.of(n)
		for k, most := 0, slices.Max(lengths); len(terms) < most; k++ {
			var ok bool
			if k, ok = g.seek(s, k); !ok {
				return
			}
			if c := g.at(s, k); len(g.shrink(c)) > 0 {
				terms = append(terms, g.mul(c, local.t(s.exponent(k))))
			}
		}
	})
	if len(terms) == 0 && !complete {
		return nil
	}
	out := results{source: n}
	var sum poly
	used := -1
	for _, length := range slices.Sorted(slices.Values(lengths)) {
		if length = min(max(length, 0), len(terms)); length == used {
			continue
		}
		if !g.within(writingWork, func() {
			for _, t := range terms[max(used, 0):length] {
				sum = g.add(sum, t)
			}
			out.add(g.plain(g.truncation(sum, local.local, at.Inf)))
		}) {
			break
		}
		used = length
	}
	return out.list
}

func (x *Expander) expansion(at Point) *expansion {
	key, center := pointKey{variable: at.Var, side: cmp.Compare(at.Side, 0)}, integer(0)
	if !at.Inf {
		if at.At != nil {
			center = fromRat(at.At)
		}
		key.center = x.algebra.literal(center)
	}
	if x.expansions[key] == nil {
		x.expansions[key] = x.algebra.newExpansion(at, center)
	}
	return x.expansions[key]
}

// hornerForms is the number of atoms in which Simplify tries Horner's form.
const hornerForms = 3

// Simplify returns a few formulas that equal e wherever e is defined: with like
// terms collected, multiplied out, in Horner form, over a common denominator,
// and factored. Repeats and e itself are left out.
func (x *Expander) Simplify(e *expr.Expr) []*expr.Expr {
	g := x.algebra
	n := g.reals.Of(e)
	var p poly
	if n.Op.Boolean() || !g.within(simplifierWork, func() { p = g.form(n) }) {
		return nil
	}
	out := results{source: n}
	offer := func(p poly) { out.add(g.plain(g.write(p))) }
	g.within(simplifierWork, func() { offer(p) })
	g.within(simplifierWork, func() {
		expanded := g.expand(p).clean()
		offer(expanded)
		for _, a := range expanded.likelyVariables() {
			out.add(g.plain(g.horner(g.rows(expanded, a), a)))
		}
	})
	g.within(simplifierWork, func() {
		outer, rest := g.together(p)
		offer(g.product(poly{outer}, rest))
		offer(g.factor(outer, rest))
	})
	return out.list
}

// likelyVariables returns the atoms that are in the most terms, if in several.
func (p poly) likelyVariables() []*atom {
	count := map[*atom]int{}
	for _, t := range p {
		for _, f := range t.m {
			count[f.atom]++
		}
	}
	atoms := slices.DeleteFunc(p.atoms(), func(a *atom) bool { return count[a] < 2 || a.vars == 0 })
	slices.SortStableFunc(atoms, func(a, b *atom) int { return count[b] - count[a] })
	return atoms[:min(len(atoms), hornerForms)]
}

// results gathers distinct formulas other than their source.
type results struct {
	source *expr.Expr
	list   []*expr.Expr
}

func (r *results) add(n *expr.Expr) {
	if n != r.source && !slices.Contains(r.list, n) {
		r.list = append(r.list, n)
	}
}
