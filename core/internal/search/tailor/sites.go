package tailor

import (
	"cmp"
	"context"
	"math"
	"math/big"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/rewrite/kernel"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// An option is one way to compute a part of a formula: a kernel, and the parts that are its operands.
type option struct {
	kernel.Kernel
	operands []*expr.Expr
	trait    dag.Trait
	whole    bool // It fits the part as one function, so no other site inside it counts.
}

const (
	// Kernels are made from so many bits below the budget's accuracy, for a part that hardly counts.
	spareBits, leastBits = 8, 4
	// They go up to so many bits beyond the format, where an approximation is nothing beside the roundings.
	extraBits = 2
	// So many parts of a problem are fitted whole, if their ranges stay within maxFitted.
	maxComposites, maxFitted = 4, 1e6
	// A whole formula is fitted down to this share of the budget. Its roundings take the rest.
	leastShare = 1.0 / 8
	// A fit is weighted for the least that an ulp can be, so one that seems over the budget by this factor may not be.
	ulpSpread = 2
	// Another part may need more, where the formula magnifies its error.
	leastInnerShare = 1.0 / 32
)

// options lists those for a part, the most accurate first. It is empty if the part is best computed as it is.
func (t *tailor) options(e *expr.Expr) []option {
	options, known := t.known[e]
	if !known && t.Graph.Reals.Varies(e) {
		for _, o := range t.occasions(e) {
			var trait dag.Trait
			if t.Graph.Has(o.Op, t.Format) {
				trait = dag.Inline
			}
			for _, k := range t.machine.Ladder(o.Occasion, t.demand, t.fits) {
				if o.times != nil {
					k.Expr = expr.New(expr.Mul, expr.Variable(1), k.Expr)
				}
				options = append(options, option{Kernel: k, operands: o.operands, trait: trait})
			}
		}
		t.known[e] = options
	}
	return options
}

// An occasion is a reading of a part as one function.
type occasion struct {
	kernel.Occasion
	operands []*expr.Expr
	times    *expr.Expr // A further factor, which is the second operand, or nil.
}

func (t *tailor) occasions(e *expr.Expr) (all []occasion) {
	if factor, rest := t.scaled(e); factor != nil && rest.Op.Library() {
		if t.machine.Takes(rest.Op, kernel.Factor) {
			all = t.calls(rest, factor)
		}
		return all
	}
	if base, exponent := t.monomial(e); base != e {
		all = append(all, t.power(base, exponent, nil))
	} else if e.Op == expr.Div {
		base, exponent := t.monomial(e.Args[1])
		all = append(all, t.power(base, exponent.Neg(exponent), e.Args[0]))
	}
	if reals := &t.Graph.Reals; e.Op == expr.Pow && !reals.Varies(e.Args[0]) {
		return t.calls(reals.New(expr.Exp, reals.New(expr.Mul, reals.New(expr.Log, e.Args[0]), e.Args[1])), nil)
	}
	if e.Op.Library() && (e.Op != expr.Pow || t.Graph.Reals.Varies(e.Args[1]) || t.ranges.Of(e.Args[0]).Lo < 0) {
		all = append(all, t.calls(e, nil)...)
	}
	return all
}

// calls reads a library's function with and without the extras that its kernels take.
func (t *tailor) calls(e *expr.Expr, factor *big.Rat) []occasion {
	o := occasion{Occasion: kernel.Occasion{Op: e.Op, Factor: factor}, operands: e.Args}
	if len(e.Args) > 1 {
		o.Y = t.ranges.Of(e.Args[1])
	} else if unit, rest := t.scaled(e.Args[0]); unit != nil && t.machine.Takes(e.Op, kernel.Unit) {
		o.Unit, o.operands = unit, []*expr.Expr{rest}
	}
	operand := o.operands[0]
	if o.X = t.ranges.Of(operand); operand.Op != expr.Mul || !t.machine.Takes(e.Op, kernel.Product) {
		return []occasion{o}
	}
	exact := o
	exact.Product, exact.operands = true, operand.Args
	return []occasion{exact, o}
}

func (t *tailor) power(base *expr.Expr, exponent *big.Rat, times *expr.Expr) occasion {
	o := occasion{kernel.Occasion{Op: expr.Pow, Exponent: exponent, X: t.ranges.Of(base)}, []*expr.Expr{base}, times}
	if times != nil {
		o.operands = append(o.operands, times)
	}
	return o
}

// constant is the value of a part without variables, or nil.
func (t *tailor) constant(e *expr.Expr) *big.Rat {
	if t.Graph.Reals.Varies(e) {
		return nil
	}
	c := t.Graph.Approximate(e)
	if c == nil {
		return nil
	}
	// A kernel's other constants must stay within the format.
	x, _ := c.Float64()
	if bound := math.Ldexp(1, t.Format.MaxExp()/16); !(math.Abs(x) <= bound && math.Abs(x) >= 1/bound) {
		return nil
	}
	return c
}

// scaled takes the constant factors out of a product or a quotient. The factor is nil if there is none.
func (t *tailor) scaled(e *expr.Expr) (factor *big.Rat, rest *expr.Expr) {
	factor = big.NewRat(1, 1)
	var strip func(e *expr.Expr) *expr.Expr // It gives nil for 1.
	strip = func(e *expr.Expr) *expr.Expr {
		if c := t.constant(e); c != nil {
			factor.Mul(factor, c)
			return nil
		}
		switch {
		case e.Op == expr.Neg:
			factor.Neg(factor)
			return strip(e.Args[0])
		case e.Op == expr.Div && t.constant(e.Args[1]) != nil:
			factor.Quo(factor, t.constant(e.Args[1]))
			return strip(e.Args[0])
		case e.Op == expr.Pow && t.constant(e.Args[1]) != nil && t.constant(e.Args[1]).Cmp(big.NewRat(2, 1)) == 0:
			return t.Graph.Reals.New(expr.Mul, e.Args[0], e.Args[0])
		case e.Op != expr.Mul || len(expr.Postorder(e)) > maxFormNodes/4:
			return e
		}
		a, b := strip(e.Args[0]), strip(e.Args[1])
		if a == nil || b == nil {
			return cmp.Or(a, b)
		}
		return t.Graph.Reals.New(expr.Mul, a, b)
	}
	if rest = strip(e); rest == nil || rest == e {
		return nil, e
	}
	return factor, rest
}

// monomial reads a part as a constant power of one of its own. That is the part itself if there is no other.
func (t *tailor) monomial(e *expr.Expr) (base *expr.Expr, exponent *big.Rat) {
	raised := func(of *expr.Expr, to *big.Rat) (*expr.Expr, *big.Rat) {
		base, exponent := t.monomial(of)
		if t.ranges.Of(base).Lo < 0 && !to.IsInt() { // The root of a square is not the number.
			return of, new(big.Rat).Set(to)
		}
		return base, exponent.Mul(exponent, to)
	}
	switch {
	case e.Op == expr.Sqrt:
		return raised(e.Args[0], big.NewRat(1, 2))
	case e.Op == expr.Pow && t.constant(e.Args[1]) != nil:
		return raised(e.Args[0], t.constant(e.Args[1]))
	case e.Op == expr.Div && e.Args[0] == t.Graph.Reals.Number(big.NewRat(1, 1)):
		return raised(e.Args[1], big.NewRat(-1, 1))
	case (e.Op == expr.Mul || e.Op == expr.Div) && len(expr.Postorder(e)) <= maxFormNodes/4:
		a, m := t.monomial(e.Args[0])
		if b, n := t.monomial(e.Args[1]); a == b && e.Op == expr.Mul {
			return a, m.Add(m, n)
		} else if a == b {
			return a, m.Sub(m, n)
		}
	}
	return e, big.NewRat(1, 1)
}

// composite fits a part as one function of the innermost part through which it sees its variables.
// It is nil if there is none with a bounded range, or if the part is plain arithmetic.
func (t *tailor) composite(ctx context.Context, e *expr.Expr) *composite {
	reals, parts := &t.Graph.Reals, expr.Postorder(e)
	if c, known := t.composites[e]; known || t.fitted >= maxComposites || !reals.Dear(e) {
		return c
	}
	t.composites[e] = nil
	for _, part := range parts[:len(parts)-1] {
		if reals.Vars(part) != reals.Vars(e) || part.Op.Boolean() {
			continue
		}
		f, ok := expr.InTermsOf(e, part)
		if in := t.ranges.Of(part); ok && max(-in.Lo, in.Hi) <= maxFitted && reals.Dear(reals.Of(f)) {
			t.fitted++
			t.composites[e] = &composite{t.machine.Fit(ctx, t.goalFor(e, f, in)), part}
			break
		}
	}
	return t.composites[e]
}

func (t *tailor) goalFor(e, f *expr.Expr, in interval.Interval) kernel.Composite {
	c := kernel.Composite{Formula: f, Range: in, Budget: t.Budget, Bits: t.bits, LeastShare: leastShare, MostShare: ulpSpread * t.mostShare}
	if e != t.Spec {
		c.Budget, c.LeastShare, c.MostShare = ieee.Distance{Rel: math.Ldexp(1, -t.bits)}, leastInnerShare, math.Ldexp(1, t.bits-t.demand.LeastBits)
		if size := t.ranges.Of(e); t.demand.Absolute && max(-size.Lo, size.Hi) <= maxFitted {
			c.Budget = ieee.Distance{Abs: c.Budget.Rel * max(-size.Lo, size.Hi)}
		}
	}
	return c
}

type composite struct {
	*kernel.Fitted
	operand *expr.Expr
}

func (c *composite) options(kernels []kernel.Kernel) (options []option) {
	for _, k := range kernels {
		options = append(options, option{Kernel: k, operands: []*expr.Expr{c.operand}, whole: true})
	}
	return options
}
