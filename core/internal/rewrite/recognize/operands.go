package recognize

import (
	"math/big"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

// maxTuples bounds the lists of operands that are tried for one operator at one piece.
const maxTuples = 1024

// Identities relate a function to one of its family at these multiples of its argument: by symmetry, and by double and half angles.
var ratios = map[kin][]*big.Rat{
	exponential:   {big.NewRat(-1, 1), big.NewRat(2, 1), big.NewRat(-2, 1), big.NewRat(1, 2), big.NewRat(-1, 2)},
	circular:      {big.NewRat(2, 1), big.NewRat(1, 2)},
	errorFunction: {big.NewRat(-1, 1)},
}

// guessOperands lists for each operand what it may be in a piece, the likeliest first: what would give
// the meaning's functions the arguments that the piece's have, and then each part of the piece.
func (f *finder) guessOperands(op *operator, formula *expr.Expr, calls []call) [][]*expr.Expr {
	guesses := make([][]*expr.Expr, len(op.Args))
	add := func(v int, e *expr.Expr) {
		if e != nil && f.reals.Varies(e) && !slices.Contains(guesses[v], e) {
			guesses[v] = append(guesses[v], e)
		}
	}
	// A piece may be the reciprocal of what the formula has, so any of its factors may be a divisor.
	all := slices.Clip(calls)
	for _, factor := range f.product(formula).factors {
		all = append(all, call{rational, factor.base})
	}
	eachPair := func(use func(h handle, c call)) {
		for _, h := range op.handles {
			for _, c := range all {
				if c.kin == h.kin {
					use(h, c)
				}
			}
		}
	}
	eachPair(func(h handle, c call) {
		if !h.amongOtherTerms {
			add(h.operand, f.solve(h, c.arg, big.NewRat(1, 1)))
		}
		// A root, a logarithm or a quotient lets any constant factor out.
		ratio, terms := big.NewRat(1, 1), f.sum(c.arg)
		if h.offset != nil && terms.offset() != nil && ratios[h.kin] == nil {
			ratio.Quo(h.offset, terms.offset())
		}
		for _, t := range terms {
			add(h.operand, f.rootOf(t.signed().times(constant(ratio), 1).times(constant(h.scale), -1), h.power))
		}
	})
	parts := expr.Postorder(formula)
	for v := range guesses {
		for _, e := range parts[:len(parts)-1] {
			// No operand has every function of the piece, or the operator's own would be one too many.
			if !e.Op.Boolean() && (op.kins == 0 || len(f.callsIn(e)) < len(calls)) {
				add(v, e)
			}
		}
	}
	eachPair(func(h handle, c call) {
		for _, ratio := range ratios[h.kin] {
			add(h.operand, f.solve(h, c.arg, ratio))
		}
	})
	if len(guesses) == 1 {
		for _, e := range guesses[0] {
			add(0, f.ofSum(f.plus(nil, f.sum(e), whole(-1))))
		}
	}
	return guesses
}

// solve finds the operand for which a handle is ratio·arg, or returns nil.
func (f *finder) solve(h handle, arg *expr.Expr, ratio *big.Rat) *expr.Expr {
	by := constant(ratio).times(constant(h.scale), -1)
	if h.offset == nil {
		return f.rootOf(f.product(arg).times(by, 1), h.power)
	}
	rest := f.plus(f.plus(nil, f.sum(arg), by), sum{constant(h.offset)}, whole(-1).times(constant(h.scale), -1))
	return f.rootOf(f.product(f.ofSum(rest)), h.power)
}

// rootOf is an nth root of p, if its factors are nth powers, or else nil.
func (f *finder) rootOf(p product, n int) *expr.Expr {
	result := product{scale: p.scale}
	for _, factor := range p.factors {
		if factor.power%n != 0 {
			return nil
		}
		factor.power /= n
		result.factors = append(result.factors, factor)
	}
	if n != 1 {
		if p.scale.Sign() < 0 && n%2 == 0 {
			return nil
		}
		size := f.product(f.reals.New(expr.Pow, f.number(new(big.Rat).Abs(p.scale)), expr.Rat(big.NewRat(1, int64(n)))))
		result.scale = whole(int64(p.scale.Sign())).times(size, 1).scale
	}
	return f.ofProduct(result)
}

// tuples calls use with a place in each list of guesses, for as many of the likeliest as maxTuples allows.
func tuples(guesses [][]*expr.Expr, use func(places []int)) {
	sizes := make([]int, len(guesses))
	for v := range sizes {
		sizes[v] = len(guesses[v])
	}
	count := func() (n float64) {
		n = 1
		for _, size := range sizes {
			n *= float64(size)
		}
		return n
	}
	for count() > maxTuples {
		sizes[slices.Index(sizes, slices.Max(sizes))]--
	}
	places := make([]int, len(sizes))
	for i := range int(count()) {
		for v := len(sizes) - 1; v >= 0; v-- {
			places[v], i = i%sizes[v], i/sizes[v]
		}
		use(places)
	}
}
