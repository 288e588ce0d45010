package fit

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// A Form is one way to write a function of Var 0 around an approximation R.
type Form struct {
	Arg   *expr.Expr // That of R.
	Outer *expr.Expr // The function, where Var 1 stands for R.
	Table Table      // Its errors are shares of the budget.

	Kin   int  // Forms of one kin differ in their roundings, and need about as many terms.
	Plain bool // R is neither pinned, centred nor raised to a power.
}

const (
	// A function with a larger ratio of sizes may be easier to fit by its square root, up to so many times over.
	rootedSpread, maxRoots = 1.5, 2
	// A range with a larger ratio of its ends may be easier to fit in the square root or the reciprocal of x.
	wideRange = 8
)

// Allowed is the error that a budget allows at a value y. An ulp counts at its least.
func Allowed(budget ieee.Distance, f ieee.Format, y float64) float64 {
	size := max(math.Abs(y), f.MinNormal())
	return 1 / ieee.Distance{Ulps: math.Ldexp(1/size, f.Sig), Rel: 1 / size, Abs: 1}.Share(budget)
}

// Forms lists the ways to fit f from lo to hi within a budget, the plainest first. There are none if ctx ends.
func Forms(ctx context.Context, f *expr.Expr, lo, hi float64, format ieee.Format, budget ieee.Distance) []Form {
	whole := subject{ctx: ctx, f: expr.Real(f), format: format, lo: lo, hi: hi}
	if format.Wide() || !(lo < hi && hi-lo < format.Max()) || !budget.Absolute() && !whole.plausible() {
		return nil
	}
	forms := former{whole: whole, budget: budget}
	if folded, ok := whole.folded(); ok {
		forms.add(folded, squared)
		if forms.add(folded, size); lo == -hi && forms.all != nil {
			return forms.all // The best fit in x would be the one in x² again.
		}
	}
	forms.add(part{subject: whole}, itself)
	if lo >= 0 && hi > wideRange*lo {
		forms.add(part{subject: whole}, rooted)
	}
	if lo > 0 && hi > wideRange*lo {
		forms.add(part{subject: whole}, inverse)
	}
	return forms.all
}

// A variable is what a fit is a function of.
type variable struct {
	expr *expr.Expr
	of   func(x double) double
	back func(z float64) float64
}

var (
	itself  = variable{expr.Variable(0), func(x double) double { return x }, func(z float64) float64 { return z }}
	size    = variable{expr.MustRead("(fabs x)", "x"), itself.of, itself.back}
	squared = variable{expr.MustRead("(* x x)", "x"), func(x double) double { return x.mul(x) }, math.Sqrt}
	rooted  = variable{expr.MustRead("(sqrt x)", "x"), double.root, func(z float64) float64 { return z * z }}
	inverse = variable{expr.MustRead("(/ 1 x)", "x"), single(1).div, func(z float64) float64 { return 1 / z }}
)

func (a double) root() double {
	if a.hi == 0 {
		return a
	}
	return a.sqrt()
}

// A part is what is left of a function without an offset: a constant if the rest is odd, and a multiple of x if it is even.
type part struct {
	subject
	offset float64
}

// folded finds the even or odd part of a function, if the rest is only an offset and the range has both signs.
func (s subject) folded() (p part, ok bool) {
	near, far := max(s.lo, -s.hi, 0), max(-s.lo, s.hi)
	if near >= far/2 {
		return p, false
	}
	xs := []float64{0.31 * far, 0.73 * far, 0.97 * far}
	ys := s.values(append(xs, -xs[0], -xs[1], -xs[2])...)
	for _, parity := range []int{-1, 1} {
		var offsets []double
		for i, x := range xs {
			rest := ys[i].sub(ys[i+len(xs)].mul(single(float64(parity)))).ldexp(-1)
			if parity > 0 {
				rest = rest.div(single(x))
			}
			offsets = append(offsets, rest)
		}
		noise := (math.Abs(ys[0].hi) + math.Abs(ys[2].hi)) * max(1, 1/xs[0]) * 0x1p-80
		if slices.ContainsFunc(offsets, func(o double) bool { return !(math.Abs(o.sub(offsets[0]).hi) <= noise) }) {
			continue
		}
		if p = (part{subject: s}); math.Abs(offsets[0].hi) > noise {
			mirrored := expr.Substitute(s.f, []*expr.Expr{expr.New(expr.Neg, expr.Variable(0))})
			p.f = expr.New(expr.Div, expr.New(expr.Add, s.f, expr.New(expr.Mul, expr.Int(int64(parity)), mirrored)), expr.Int(2))
			p.offset = offsets[0].hi
		}
		p.lo, p.hi, p.parity = near, far, parity
		return p, true
	}
	return p, false
}

// plus adds the offset to e.
func (p part) plus(e *expr.Expr) *expr.Expr {
	offset := expr.Float(p.format.Round(p.offset))
	switch {
	case p.offset == 0:
		return e
	case p.parity > 0:
		return expr.New(expr.Fma, offset, expr.Variable(0), e)
	case e.Op == expr.Mul:
		return expr.New(expr.Fma, e.Args[0], e.Args[1], offset)
	}
	return expr.New(expr.Add, e, offset)
}

// former collects the forms of one function.
type former struct {
	whole  subject
	budget ieee.Distance
	all    []Form
	kins   int
}

// allowed is the least error that the budget allows where a part has the value y at x, or at -x.
func (f *former) allowed(p part, x, y float64) float64 {
	least := math.Inf(1)
	for _, sign := range []float64{1, -1} {
		value := y
		switch {
		case p.parity < 0:
			value = p.offset + sign*y
		case p.parity > 0:
			value = y + p.offset*sign*x
		}
		if sign > 0 && p.parity == 0 || p.parity != 0 && f.whole.lo <= sign*x && sign*x <= f.whole.hi {
			least = min(least, Allowed(f.budget, p.format, value))
		}
	}
	return least
}

// add tabulates a part, and takes its zeros out. Under an absolute budget it also leaves them in.
func (f *former) add(p part, v variable) {
	xs := chebyshev(v.of(single(p.lo)).hi, v.of(single(p.hi)).hi, gridSteps)
	for i, z := range xs {
		xs[i] = min(max(v.back(z), p.lo), p.hi)
	}
	ys := p.values(xs...)
	var choices [][]zero
	if f.budget.Absolute() || p.offset != 0 {
		if choices = [][]zero{nil}; p.parity < 0 {
			choices[0] = []zero{{halves: 2}}
		}
	}
	if p.findSingularities(); p.offset == 0 && (p.parity == 0 || p.smoothInSquare()) {
		found := survey{subject: &p.subject}
		if found.reduceAll(xs, ys) && p.findCrossings(found.xs, found.reduced) && (choices == nil || !slices.Equal(choices[0], p.zeros)) {
			choices = append(choices, p.zeros)
		}
	}
	for _, p.zeros = range choices {
		t := tabulation{former: f, part: p, variable: v}
		for i, x := range xs {
			if g := p.reduce(x, ys[i]); g.finite() {
				t.z, t.value = append(t.z, v.of(single(x))), append(t.value, g)
				t.weight = append(t.weight, 1/p.reduce(x, single(1)).hi/f.allowed(p, x, ys[i].hi))
			}
		}
		if len(t.z) >= len(xs)-maxZeros && p.ctx.Err() == nil {
			t.frames()
		}
	}
}

// tabulation is a part without its zeros, on a grid.
type tabulation struct {
	*former
	part
	variable
	z, value []double
	weight   []float64
}

// form adds one, whose R has a value and a weight at each point of the grid.
func (t *tabulation) form(center float64, inner func(factor, r *expr.Expr) *expr.Expr, at func(i int) (double, float64)) *Form {
	z, value, weight := slices.Clone(t.z), slices.Clone(t.value), slices.Clone(t.weight)
	for i := range z {
		z[i] = z[i].sub(single(center))
		value[i], weight[i] = at(i)
	}
	num, den := t.factors(expr.Variable(0), squared.expr)
	outer, arg := inner(num, expr.Variable(1)), minus(t.expr, center)
	if !isOne(den) {
		outer = expr.New(expr.Div, outer, den)
	}
	if t.expr == squared.expr && center != 0 {
		arg = expr.New(expr.Fma, expr.Variable(0), expr.Variable(0), expr.Float(-center))
	}
	t.all = append(t.all, Form{Arg: arg, Outer: t.plus(outer), Table: Table{newProblem(z, value, weight)}, Kin: t.kins})
	return &t.all[len(t.all)-1]
}

// frames adds the forms. Horner's rule cancels less about some centres than others, and
// least where the leading term is added last.
func (t *tabulation) frames() {
	t.kins++
	own := func(i int) (double, float64) { return t.value[i], t.weight[i] }
	t.pinned()
	t.form(0, times, own).Plain = true
	first, last := t.z[0].hi, t.z[len(t.z)-1].hi
	_, exp := math.Frexp(last - first)
	short := func(c float64) float64 { return t.format.Round(math.Ldexp(math.Round(math.Ldexp(c, 5-exp)), exp-5)) }
	tightest := first
	if math.Abs(t.weight[len(t.z)-1]) > math.Abs(t.weight[0]) {
		tightest = last
	}
	for _, center := range slices.Compact([]float64{short(first/2 + last/2), short(tightest)}) {
		if center != 0 {
			t.form(center, times, own)
		}
	}

	least, most := math.Inf(1), 0.0
	for _, g := range t.value {
		least, most = min(least, g.hi), max(most, g.hi)
	}
	for roots := 1; roots <= maxRoots && least > 0 && most > rootedSpread*least; roots++ {
		t.kins++
		t.form(0, func(factor, r *expr.Expr) *expr.Expr {
			for range roots {
				r = times(r, r)
			}
			return times(factor, r)
		}, func(i int) (double, float64) {
			root := t.value[i]
			for range roots {
				root = root.sqrt()
			}
			return root, t.weight[i] * math.Ldexp(t.value[i].hi/root.hi, roots)
		})
	}
}

// pinned adds the form that is exact at 0, if the range comes near that.
func (t *tabulation) pinned() {
	pin := (&survey{subject: &t.subject}).anchor()
	if pin == 0 || t.expr == inverse.expr {
		return
	}
	t.form(0, func(factor, r *expr.Expr) *expr.Expr {
		if pin == 1 && !isOne(factor) {
			return expr.New(expr.Fma, times(factor, t.expr), r, factor)
		}
		return times(factor, expr.New(expr.Fma, r, t.expr, expr.Float(pin)))
	}, func(i int) (double, float64) {
		if math.Abs(t.z[i].hi) < math.Abs(t.z[0].hi-t.z[len(t.z)-1].hi)*0x1p-20 { // Here the pin's own rounding would swamp the value.
			return double{}, 0
		}
		return t.value[i].sub(single(pin)).div(t.z[i]), t.weight[i] * t.z[i].hi
	})
}
