package recognize

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

const (
	// A product or a sum of more than maxItems is not taken apart, nor is a power above maxPower.
	maxItems, maxPower = 10, 8
	// A piece has up to so many of a part's factors or terms, or else all of them.
	maxPieceItems = 4
	// A constant is taken for a fraction, or for one times a power of π, with terms up to this. Degrees need 360.
	maxFractionTerm = 360
	// Any other is kept to so many bits, which is enough for the widest format.
	constantBits = 72
)

// A product is a constant, to about 100 bits, times whole powers of formulas that vary.
type product struct {
	scale   *big.Rat
	factors []factor
}

type factor struct {
	base  *expr.Expr
	power int
}

// A sum has no two terms with the same factors. A constant term has none.
type sum []product

// algebra takes formulas apart into products and sums, and puts those together again.
type algebra struct {
	reals       *expr.Reals
	approximate func(*expr.Expr) *big.Rat
	rounding    float64 // Constants that are relatively so near count as equal.
	products    map[*expr.Expr]product
	sums        map[*expr.Expr]sum
}

func newAlgebra(g *dag.Graph, f ieee.Format) algebra {
	return algebra{&g.Reals, g.Approximate, math.Ldexp(2, -min(f.Sig, ieee.Binary64.Sig)), map[*expr.Expr]product{}, map[*expr.Expr]sum{}}
}

func constant(r *big.Rat) product { return product{scale: r} }

func whole(n int64) product { return constant(big.NewRat(n, 1)) }

func float(r *big.Rat) float64 {
	x, _ := r.Float64()
	return x
}

// times is p·q^n. The scale of q must not be 0 if n is negative.
func (p product) times(q product, n int) product {
	result := product{new(big.Rat).Set(p.scale), slices.Clone(p.factors)}
	for range n {
		result.scale.Mul(result.scale, q.scale)
	}
	for range -n {
		result.scale.Quo(result.scale, q.scale)
	}
	for _, f := range q.factors {
		if i := slices.IndexFunc(result.factors, func(g factor) bool { return g.base == f.base }); i >= 0 {
			result.factors[i].power += n * f.power
		} else {
			result.factors = append(result.factors, factor{f.base, n * f.power})
		}
	}
	result.factors = slices.DeleteFunc(result.factors, func(f factor) bool { return f.power == 0 })
	return result
}

// signed is p with each factor |a| replaced by a.
func (p product) signed() product {
	result := constant(p.scale)
	for _, f := range p.factors {
		if f.base.Op == expr.Fabs {
			f.base = f.base.Args[0]
		}
		result = result.times(product{big.NewRat(1, 1), []factor{f}}, 1)
	}
	return result
}

// product takes e apart into its factors.
func (a *algebra) product(e *expr.Expr) product {
	p, ok := a.products[e]
	if ok {
		return p
	}
	switch {
	case !a.reals.Varies(e):
		p.scale = a.approximate(e)
	case e.Op == expr.Neg:
		p = whole(-1).times(a.product(e.Args[0]), 1)
	case e.Op == expr.Add && e.Args[0] == e.Args[1]:
		p = whole(2).times(a.product(e.Args[0]), 1)
	case e.Op == expr.Mul:
		p = a.product(e.Args[0]).times(a.product(e.Args[1]), 1)
	case e.Op == expr.Div:
		p = a.product(e.Args[0]).times(a.product(e.Args[1]), -1)
	case e.Op == expr.Pow && e.Args[1].Op == expr.Num && e.Args[1].Value.IsInt() && math.Abs(float(e.Args[1].Value)) <= maxPower:
		p = whole(1).times(a.product(e.Args[0]), int(float(e.Args[1].Value)))
	}
	// So no scale is 0, and none is too long to compute with.
	if p.scale == nil || float(p.scale) == 0 || math.IsInf(float(p.scale), 0) || len(p.factors) > maxItems ||
		slices.ContainsFunc(p.factors, func(f factor) bool { return max(f.power, -f.power) > maxPower }) {
		p = product{big.NewRat(1, 1), []factor{{e, 1}}}
	}
	a.products[e] = p
	return p
}

func isSum(e *expr.Expr) bool { return e.Op == expr.Add || e.Op == expr.Sub || e.Op == expr.Fma }

// sum takes e apart into its terms. A constant factor goes into each.
func (a *algebra) sum(e *expr.Expr) sum {
	s, ok := a.sums[e]
	if ok {
		return s
	}
	switch p := a.product(e); {
	case e.Op == expr.Num && e.Value.Sign() == 0:
	case !a.reals.Varies(e):
		s = sum{p}
	case e.Op == expr.Add:
		s = a.plus(a.sum(e.Args[0]), a.sum(e.Args[1]), whole(1))
	case e.Op == expr.Sub:
		s = a.plus(a.sum(e.Args[0]), a.sum(e.Args[1]), whole(-1))
	case e.Op == expr.Fma:
		s = a.plus(a.sum(a.reals.New(expr.Mul, e.Args[0], e.Args[1])), a.sum(e.Args[2]), whole(1))
	case len(p.factors) == 1 && p.factors[0].power == 1 && isSum(p.factors[0].base):
		s = a.plus(nil, a.sum(p.factors[0].base), constant(p.scale))
	default:
		s = sum{p}
	}
	if len(s) > maxItems {
		s = sum{a.product(e)}
	}
	a.sums[e] = s
	return s
}

// plus is s + t·by.
func (a *algebra) plus(s, t sum, by product) sum {
	s = slices.Clone(s)
	for _, term := range t {
		term = term.times(by, 1)
		i := slices.IndexFunc(s, func(p product) bool {
			return len(p.factors) == len(term.factors) && !slices.ContainsFunc(p.factors, func(f factor) bool { return !slices.Contains(term.factors, f) })
		})
		if i < 0 {
			s = append(s, term)
		} else if s[i].scale = new(big.Rat).Add(s[i].scale, term.scale); math.Abs(float(s[i].scale)) <= a.rounding*math.Abs(float(term.scale)) {
			s = slices.Delete(s, i, i+1)
		}
	}
	return s
}

// offset is the constant term, or nil.
func (s sum) offset() *big.Rat {
	if i := slices.IndexFunc(s, func(p product) bool { return len(p.factors) == 0 }); i >= 0 {
		return s[i].scale
	}
	return nil
}

// number writes a constant, in the plainest way that is within a rounding of it.
func (a *algebra) number(r *big.Rat) *expr.Expr {
	if r.IsInt() {
		return a.reals.Number(r)
	}
	x := float(r)
	for i, unit := range []float64{1, math.Pi, 1 / math.Pi} {
		for den := 1.0; den <= maxFractionTerm; den++ {
			num := math.Round(x / unit * den)
			if num == 0 || math.Abs(num) > maxFractionTerm || math.Abs(x/unit*den-num) > a.rounding*math.Abs(num) {
				continue
			}
			fraction := a.reals.Number(big.NewRat(int64(num), int64(den)))
			switch {
			case i == 0:
				return fraction
			case i == 1 && num == den:
				return a.reals.New(expr.Pi)
			}
			return a.reals.New([]expr.Op{expr.Mul, expr.Div}[i-1], fraction, a.reals.New(expr.Pi))
		}
	}
	if r.Denom().BitLen() > constantBits {
		r, _ = new(big.Float).SetPrec(constantBits).SetRat(r).Rat(nil)
	}
	return a.reals.Number(r)
}

// ofProduct writes a product with at most one division.
func (a *algebra) ofProduct(p product) *expr.Expr {
	join := func(sign int) (e *expr.Expr) {
		for _, f := range p.factors {
			power := f.base
			if f.power*sign < 0 {
				continue
			}
			if f.power*sign > 1 {
				power = a.reals.New(expr.Pow, f.base, expr.Int(int64(f.power*sign)))
			}
			if e != nil {
				power = a.reals.New(expr.Mul, e, power)
			}
			e = power
		}
		return e
	}
	above, below, scale := join(1), join(-1), a.number(p.scale)
	switch {
	case above == nil:
		above = scale
	case scale == a.reals.Of(expr.Int(-1)):
		above = a.reals.New(expr.Neg, above)
	case scale != a.reals.Of(expr.Int(1)):
		above = a.reals.New(expr.Mul, scale, above)
	}
	if below == nil {
		return above
	}
	return a.reals.New(expr.Div, above, below)
}

// ofSum writes a sum. If all its terms have one scale but for their signs, that is applied last.
func (a *algebra) ofSum(s sum) *expr.Expr {
	if len(s) == 0 {
		return a.reals.Of(expr.Int(0))
	}
	size := func(p product) *expr.Expr { return a.number(new(big.Rat).Abs(p.scale)) }
	if len(s) > 1 && size(s[0]) != size(whole(1)) && !slices.ContainsFunc(s, func(p product) bool { return size(p) != size(s[0]) }) {
		common := constant(new(big.Rat).Abs(s[0].scale))
		return a.reals.New(expr.Mul, size(common), a.ofSum(a.plus(nil, s, whole(1).times(common, -1))))
	}
	lead := max(slices.IndexFunc(s, func(p product) bool { return p.scale.Sign() > 0 }), 0)
	e := a.ofProduct(s[lead])
	for i, term := range s {
		switch {
		case i == lead:
		case term.scale.Sign() < 0:
			e = a.reals.New(expr.Sub, e, a.ofProduct(term.times(whole(-1), 1)))
		default:
			e = a.reals.New(expr.Add, e, a.ofProduct(term))
		}
	}
	return e
}

// A piece is some of the factors or terms of a part. whole is the part with another formula in their place.
type piece struct {
	formula *expr.Expr
	whole   func(*expr.Expr) *expr.Expr
}

func (a *algebra) pieces(part *expr.Expr) (all []piece) {
	if isSum(part) {
		splits(a.sum(part), func(in, out []product) {
			if sum(in).offset() != nil {
				return // A relation has a constant of its own.
			}
			scale := constant(in[0].scale)
			all = append(all, piece{a.ofSum(a.plus(nil, in, whole(1).times(scale, -1))), func(e *expr.Expr) *expr.Expr {
				return a.ofSum(a.plus(out, a.sum(e), scale))
			}})
		})
		return all
	}
	p := a.product(part)
	splits(p.factors, func(in, out []factor) {
		// The piece is the highest root that its powers allow, so a square of a meaning is found too.
		n := in[0].power
		if slices.ContainsFunc(in, func(f factor) bool { return f.power%n != 0 }) {
			n = 1
		}
		for i := range in {
			in[i].power /= n
		}
		all = append(all, piece{a.ofProduct(product{big.NewRat(1, 1), in}), func(e *expr.Expr) *expr.Expr {
			return a.ofProduct(product{p.scale, out}.times(a.product(e), n))
		}})
	})
	return all
}

// splits calls use with each choice of a few items, and with all of them.
func splits[T any](items []T, use func(in, out []T)) {
	for set := uint(1); set < 1<<len(items); set++ {
		if n := bits.OnesCount(set); n > maxPieceItems && n < len(items) {
			continue
		}
		var sides [2][]T
		for i, item := range items {
			sides[set>>i&1] = append(sides[set>>i&1], item)
		}
		use(sides[1], sides[0])
	}
}
