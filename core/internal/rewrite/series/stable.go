package series

import (
	"cmp"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

// A Guide knows formulas at the points that matter.
type Guide interface {
	// Error is about how many bits a formula loses to rounding.
	Error(e *expr.Expr) float64
	// Nonnegative reports whether a formula is sure not to be negative.
	Nonnegative(e *expr.Expr) bool
}

// stableDepth is how many identities may follow one another. A haversine takes two, and a nested root a third.
const stableDepth = 3

// Stabilize returns formulas that equal e, but for where a new divisor vanishes, and whose sums are
// less apt to cancel. Where e is a function that is ill-conditioned near 1, they take its distance from 1.
//
// Each takes an identity, and then algebra to cancel what that exposes. An e-graph has
// the identities too, but runs out of room before it finds the algebra.
func (x *Expander) Stabilize(e *expr.Expr, guide Guide) []*expr.Expr {
	s := stabilizer{x.algebra, guide}
	out := results{source: s.reals.Of(e)}
	for _, form := range s.forms(out.source) {
		if form != nil {
			out.add(s.reals.Of(form))
		}
	}
	return out.list
}

type stabilizer struct {
	*algebra
	guide Guide
}

func template(text string) func(args ...*expr.Expr) *expr.Expr {
	e := expr.MustRead(text, "a", "b")
	return func(args ...*expr.Expr) *expr.Expr {
		if slices.Contains(args, nil) {
			return nil
		}
		return expr.Substitute(e, args)
	}
}

var (
	minus, over       = template("(- a b)"), template("(/ a b)")
	halfMinus         = template("(* 1/2 (- a b))")
	halfPlus          = template("(* 1/2 (+ a b))")
	squaresApart      = template("(- (* a a) (* b b))")
	log1p, minusLog1p = template("(log1p a)"), template("(- (log1p a))")
	twiceAsin         = template("(* 2 (asin a))")
	twiceAsinh        = template("(* 2 (asinh a))")
	angle, twiceAngle = template("(atan2 a b)"), template("(* 2 (atan2 a b))")
	atanhOf           = template("(* 1/2 (log1p (/ (* 2 a) b)))")
)

func (s stabilizer) forms(e *expr.Expr) (forms []*expr.Expr) {
	if len(e.Args) == 0 {
		return nil
	}
	y, unit := e.Args[0], expr.Int(1)
	// The same as a quotient with a positive divisor.
	above, below := y, unit
	if y.Op == expr.Div && s.guide.Nonnegative(y.Args[1]) {
		above, below = y.Args[0], y.Args[1]
	}
	switch e.Op {
	case expr.Sub:
		if z := e.Args[1]; y.Op == expr.Log && z.Op == expr.Log {
			return s.forms(expr.New(expr.Log, over(y.Args[0], z.Args[0])))
		}
		return s.sumForms(e)
	case expr.Add, expr.Fma:
		return s.sumForms(e)
	case expr.Sqrt:
		for _, square := range append(s.sumForms(y), y) {
			forms = append(forms, s.sqrt(square))
		}
		return forms
	case expr.Log:
		if len(y.Args) == 0 {
			return nil
		}
		return []*expr.Expr{log1p(s.best(minus(y, unit))), minusLog1p(s.best(minus(over(unit, y), unit)))}
	case expr.Acos:
		sine, cosine := s.sqrt(s.best(halfMinus(unit, y))), s.sqrt(s.best(halfPlus(unit, y)))
		return []*expr.Expr{twiceAsin(sine), twiceAngle(sine, cosine), angle(s.sqrt(s.best(squaresApart(below, above))), above)}
	case expr.Asin:
		return []*expr.Expr{angle(above, s.sqrt(s.best(squaresApart(below, above))))}
	case expr.Acosh:
		return []*expr.Expr{twiceAsinh(s.sqrt(s.best(halfMinus(y, unit))))}
	case expr.Atanh:
		return []*expr.Expr{atanhOf(above, s.best(minus(below, above)))}
	}
	return nil
}

func (s stabilizer) sumForms(e *expr.Expr) (forms []*expr.Expr) {
	s.within(stabilizerWork, func() { forms = s.sums(s.form(s.reals.Of(expr.Rewrite(e, opened))), stableDepth) })
	return forms
}

// definitions open the functions that hide a root, a sine or a cosine.
var definitions = map[expr.Op]func(...*expr.Expr) *expr.Expr{
	expr.Tan: template("(/ (sin a) (cos a))"), expr.Tanh: template("(/ (sinh a) (cosh a))"), expr.Hypot: template("(sqrt (+ (* a a) (* b b)))"),
}

func opened(e *expr.Expr) *expr.Expr {
	if define, ok := definitions[e.Op]; ok {
		return define(e.Args...)
	}
	return e
}

// best is the form of a sum that loses least, or nil.
func (s stabilizer) best(e *expr.Expr) *expr.Expr { return s.least(s.sumForms(e)) }

func (s stabilizer) least(forms []*expr.Expr) *expr.Expr {
	if len(forms) == 0 {
		return nil
	}
	const bitsPerNode = 0.02 // It only breaks ties.
	loss := func(e *expr.Expr) float64 { return s.guide.Error(e) + bitsPerNode*float64(len(expr.Postorder(e))) }
	return slices.MinFunc(forms, func(a, b *expr.Expr) int { return cmp.Compare(loss(a), loss(b)) })
}

// sums factors p, and then applies each identity to all the factors that it suits.
func (s stabilizer) sums(p poly, depth int) (forms []*expr.Expr) {
	outer, rest := s.together(p)
	product := s.factor(outer, s.contract(rest))
	if forms = []*expr.Expr{s.plain(s.write(product))}; len(product) == 0 || depth == 0 {
		return forms
	}
	for _, identity := range []func(poly, int) []*expr.Expr{s.conjugates, s.halfAngles, s.squares} {
		next, changed := term{c: product[0].c}, false
		for _, f := range product[0].m {
			if f.atom.op == opGroup && f.power.d == 1 && len(f.atom.args[0]) > 1 {
				tractable(func() {
					sign := integer(1)
					if next.c.sign() < 0 && f.power.n%2 != 0 { // The sum takes the sign, which saves two negations.
						sign = sign.neg()
					}
					if form := s.least(identity(f.atom.args[0].scale(sign), depth-1)); form != nil {
						f.atom, next.c, changed = s.leaf(s.reals.Of(form)), next.c.mul(sign), true
					}
				})
			}
			next = next.mul(term{integer(1), monomial{f}})
		}
		if changed {
			forms = append(forms, s.plain(s.write(poly{next})))
		}
	}
	return forms
}

// frozen is the best form of p, as a term that no later algebra opens.
func (s stabilizer) frozen(p poly, depth int) poly {
	if len(p) < 2 {
		return p
	}
	return s.leaf(s.reals.Of(s.least(s.sums(p, depth)))).poly()
}

// conjugates write A + B·√r as (B²·r − A²)/(B·√r − A).
func (s stabilizer) conjugates(p poly, depth int) (forms []*expr.Expr) {
	for _, x := range p.atoms() {
		var with, without poly
		for _, t := range p {
			if power := t.m.power(x); power.d == 2 || x.op == expr.Fabs && power == whole(1) {
				with = append(with, t)
			} else {
				without = append(without, t)
			}
		}
		if x.vars != 0 && with != nil && without != nil {
			// The root is added in the divisor, which is then positive where the form is of use.
			sign := integer(int64(with[0].c.sign()))
			product := s.expand(s.sub(s.mul(with, with), s.mul(without, without))).scale(sign)
			divisor := s.plus(s.write(with.scale(sign)), s.write(without.scale(sign.neg())))
			forms = append(forms, over(s.least(s.sums(product, depth)), s.plain(divisor)))
		}
	}
	return forms
}

// halfAngles write one cosine as ±1 and the square of a function of half its angle.
func (s stabilizer) halfAngles(p poly, depth int) (forms []*expr.Expr) {
	type half struct {
		of         expr.Op
		unit, gain int64
	}
	halves := map[expr.Op][]half{expr.Cos: {{expr.Sin, 1, -2}, {expr.Cos, -1, 2}}, expr.Cosh: {{expr.Sinh, 1, 2}}}
	for _, x := range p.atoms() {
		rows := p.collect(x)
		if len(rows) != 2 || rows[1].power != whole(1) || rows[0].power.n != 0 || x.vars == 0 {
			continue
		}
		for _, h := range halves[x.op] {
			f := s.unary(h.of, x.args[0].scale(ratio(1, 2)))
			at := s.frozen(s.add(rows[0].c, rows[1].c.scale(integer(h.unit))), depth)
			away := s.mul(s.frozen(rows[1].c, 0), s.mul(f, f)).scale(integer(h.gain))
			if len(at) == 0 {
				forms = append(forms, s.plain(s.write(away)))
			} else {
				forms = append(forms, s.plain(s.plus(s.write(at), s.write(away))))
			}
		}
	}
	return forms
}

// contract joins products of sines and cosines into functions of a sum or a difference of angles.
func (s stabilizer) contract(p poly) poly {
	// angles reads a monomial as the product of two such functions.
	angles := func(m monomial) (pair []*atom) {
		for _, f := range m {
			if f.atom.op != expr.Sin && f.atom.op != expr.Cos || f.power != whole(1) && f.power != whole(2) {
				return nil
			}
			pair = append(pair, slices.Repeat([]*atom{f.atom}, int(f.power.n))...)
		}
		return pair
	}
	same := func(a, b *atom) bool { return a.op != b.op && a.args[0].residue() == b.args[0].residue() }
	for i, t := range p {
		for _, u := range p[:i] {
			s.spend(1)
			common := poly{u, t}.content(shared)
			ours, theirs := angles(t.m.div(common)), angles(u.m.div(common))
			if !t.c.abs().equal(u.c.abs()) || len(ours) != 2 || len(theirs) != 2 {
				continue
			}
			if !same(ours[0], theirs[0]) {
				slices.Reverse(theirs)
			}
			if !same(ours[0], theirs[0]) || !same(ours[1], theirs[1]) {
				continue
			}
			// With ours[0] the cosine of a if there is one, t + u is t's function of a ± b.
			if ours[0].op == expr.Sin {
				slices.Reverse(ours)
			}
			lead, op, sign := t, expr.Cos, -t.c.sign()*u.c.sign()
			if ours[0].op != ours[1].op {
				op, sign = expr.Sin, -sign
			} else if ours[0].op == expr.Sin {
				lead = u
			}
			joined := s.unary(op, s.add(ours[1].args[0], ours[0].args[0].scale(integer(int64(sign)))))
			return s.contract(s.add(s.sub(s.sub(p, poly{t}), poly{u}), s.mul(poly{{lead.c, common}}, joined)))
		}
	}
	return p
}

// squares completes the square for each product whose two squares are there too.
func (s stabilizer) squares(p poly, _ int) []*expr.Expr {
	var parts []signed
	for p = slices.Clone(p); ; {
		square, rest, ok := s.completeSquare(p)
		if !ok {
			break
		}
		parts, p = append(parts, square), rest
	}
	if len(p) > 0 && parts != nil {
		parts = append(parts, s.write(p))
	}
	if len(parts) < 2 {
		return nil // One square alone is found by factoring.
	}
	sum := parts[0]
	for _, part := range parts[1:] {
		sum = s.plus(sum, part)
	}
	return []*expr.Expr{s.plain(sum)}
}

// completeSquare takes k·(u ± v)² out of p, where that removes the product of u and v.
func (s stabilizer) completeSquare(p poly) (square signed, rest poly, ok bool) {
	isSquare := func(t term) bool {
		return !slices.ContainsFunc(t.m, func(f factor) bool { return f.power.d != 1 || f.power.n%2 != 0 })
	}
	for i, a := range p {
		for _, b := range p[:i] {
			if s.spend(1); !isSquare(a) || !isSquare(b) || a.c.sign() != b.c.sign() {
				continue
			}
			u, v := b.m.pow(half), a.m.pow(half)
			at := slices.IndexFunc(p, func(t term) bool { return t.m.compare(u.mul(v)) == 0 })
			if at < 0 {
				continue
			}
			// k·(u + r·v)² takes all of u², unless less of it will do with r = ±1.
			cross := p[at].c.mul(ratio(1, 2))
			k := cross.abs().mul(integer(int64(b.c.sign())))
			exceeds := func(x, limit number) bool { return x.abs().add(limit.abs().neg()).sign() > 0 }
			if exceeds(k, a.c) || exceeds(k, b.c) {
				k = b.c
			}
			r := cross.mul(k.inverse())
			if exceeds(k.mul(r).mul(r), a.c) {
				continue
			}
			base := s.add(u.poly(), v.poly().scale(r))
			root := s.write(base)
			return s.times(s.number(k), s.times(root, root)), s.sub(p, s.mul(base, base).scale(k)), true
		}
	}
	return signed{}, nil, false
}

// sqrt takes the root of each factor and term of e, with hypot for sums, so that no square leaves the range.
func (s stabilizer) sqrt(e *expr.Expr) *expr.Expr {
	if e == nil {
		return nil
	}
	root, signed := s.rootUpToSign(s.reals.Of(e))
	if signed {
		return expr.New(expr.Fabs, root)
	}
	return root
}

func (s stabilizer) rootUpToSign(e *expr.Expr) (root *expr.Expr, signed bool) {
	if e.Op == expr.Fma {
		e = s.reals.New(expr.Add, s.reals.New(expr.Mul, e.Args[0], e.Args[1]), e.Args[2])
	}
	op, splits := map[expr.Op]expr.Op{expr.Add: expr.Hypot, expr.Mul: expr.Mul, expr.Div: expr.Div}[e.Op]
	switch {
	case e.Op == expr.Mul && e.Args[0] == e.Args[1]:
		return e.Args[0], true
	case e.Op == expr.Pow && e.Args[1] == s.reals.Of(expr.Int(2)):
		return e.Args[0], true
	case !splits || !s.reals.Varies(e):
		return expr.New(expr.Sqrt, e), false
	}
	// The whole is not negative, so if one factor is not, neither is the other.
	if a, b := s.guide.Nonnegative(e.Args[0]), s.guide.Nonnegative(e.Args[1]); !a && !b || op == expr.Hypot && a != b {
		return expr.New(expr.Sqrt, e), false
	}
	a, signedA := s.rootUpToSign(e.Args[0])
	b, signedB := s.rootUpToSign(e.Args[1])
	return expr.New(op, a, b), op != expr.Hypot && (signedA || signedB)
}
