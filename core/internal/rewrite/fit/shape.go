package fit

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

const (
	maxZeros = 4
	margin   = 0.125 // Zeros this far outside the range, as a share of it, are factored out too.
)

// subject is a function on a range, with what is known of its shape.
type subject struct {
	ctx    context.Context
	f      *expr.Expr
	format ieee.Format
	lo, hi float64
	parity int // +1 or -1 if f is even or odd. lo and hi then bound |x|.
	zeros  []zero
}

// zero is a point near which f behaves like a power of the distance. A pole has
// a negative order.
type zero struct {
	at     double // Both parts are values of the format.
	halves int    // Twice the order.
	below  bool   // The range lies below it. This matters under a square root.
}

// values returns f at xs, with NaN where it is not known.
func (s *subject) values(xs ...float64) []double {
	out := make([]double, len(xs))
	values, err := exact.Values(s.ctx, []*expr.Expr{s.f}, len(xs), [][]float64{xs}, valueBits)
	for i := range out {
		if out[i] = single(math.NaN()); err == nil {
			out[i] = fromValue(values[0][i])
		}
	}
	return out
}

// plausible looks at a few points, for the commonest reasons to give up: f is
// undefined, overflows, oscillates or spans too many magnitudes.
func (s *subject) plausible() bool {
	const steps = 15
	ys := s.values(chebyshev(s.lo, s.hi, steps)[1:steps]...)
	var sizes []float64
	crossings := 0
	for i, y := range ys {
		if !(math.Abs(y.hi) <= s.format.Max()) {
			return false
		}
		if i > 0 && (y.hi < 0) != (ys[i-1].hi < 0) {
			crossings++
		}
		sizes = append(sizes, math.Abs(y.hi))
	}
	slices.Sort(sizes)
	return crossings <= 2*maxZeros && sizes[len(sizes)-1] < sizes[len(sizes)/3]*0x1p24
}

// symmetry is +1 or -1 if f seems to be even or odd, and otherwise 0.
func (s *subject) symmetry() int {
	x := max(-s.lo, s.hi)
	ys := s.values(0.31*x, -0.31*x, 0.73*x, -0.73*x, 0.97*x, -0.97*x)
	for _, parity := range []int{1, -1} {
		holds := true
		for i := 0; i < len(ys); i += 2 {
			difference := ys[i].sub(ys[i+1].mul(single(float64(parity))))
			holds = holds && math.Abs(difference.hi) < math.Abs(ys[i].hi)*0x1p-80
		}
		if holds {
			return parity
		}
	}
	return 0
}

func (s *subject) near(x float64) bool {
	reach := margin * (s.hi - s.lo)
	return s.lo-reach <= x && x <= s.hi+reach
}

func (s *subject) knows(x float64) bool {
	return slices.ContainsFunc(s.zeros, func(z zero) bool { return math.Abs(z.at.hi-x) <= (s.hi-s.lo)*0x1p-20 })
}

// findSingularities finds the zeros, poles and square-root branch points at
// round numbers, where they may have any order.
func (s *subject) findSingularities() {
	short := ieee.Format{Exp: s.format.Exp, Sig: min(s.format.Sig, 16)}
	for _, at := range []float64{0, 1, -1, short.Round(s.lo), short.Round(s.hi)} {
		if !s.near(at) || s.knows(at) || s.parity != 0 && at < 0 {
			continue
		}
		below := at > s.lo/2+s.hi/2
		step := max((s.hi-s.lo)*0x1p-40, math.Abs(at)*0x1p-50)
		if below {
			step = -step
		}
		step = (at + step) - at
		ys := s.values(at, at+step, at+2*step)
		if math.Abs(ys[0].hi) > 0 && ys[0].finite() {
			continue
		}
		halves := 2 * math.Log2(ys[2].hi/ys[1].hi)
		if rounded := math.Round(halves); rounded != 0 && math.Abs(rounded) <= 24 && math.Abs(halves-rounded) < 1e-3 {
			s.zeros = append(s.zeros, zero{single(at), int(rounded), below})
		}
	}
}

// findCrossings finds the simple zeros that are left in g, which is f without its
// known zeros at the points xs. It fails if there are too many.
func (s *subject) findCrossings(xs []float64, g []double) bool {
	last := len(xs) - 1
	var brackets [][2]int
	for i := range last {
		if (g[i].hi < 0) != (g[i+1].hi < 0) {
			brackets = append(brackets, [2]int{i, i + 1})
		}
	}
	if len(brackets) > maxZeros {
		return false
	}
	for _, b := range append(brackets, [2]int{1, 0}, [2]int{last - 1, last}) {
		if at, ok := s.secant(xs[b[0]], xs[b[1]], g[b[0]], g[b[1]]); ok && !s.knows(at.hi) {
			s.zeros = append(s.zeros, zero{at: at, halves: 2})
		}
	}
	return true
}

// secant converges on a zero near the range, to twice the format's precision.
func (s *subject) secant(a, b float64, ga, gb double) (double, bool) {
	for range 12 {
		root := single(b).sub(gb.mul(single(b).sub(single(a))).div(gb.sub(ga)))
		if !s.near(root.hi) {
			break
		}
		if root.hi == b {
			// The slope is better taken across the zero than from the last iterate.
			h := math.Abs(b) * 0x1p-48
			ys := s.values(b-h, b+h)
			if gb.hi != 0 {
				slope := s.reduce(b+h, ys[1]).sub(s.reduce(b-h, ys[0])).div(single((b + h) - (b - h)))
				root = single(b).sub(gb.div(slope))
			}
			hi := s.format.Round(root.hi)
			return double{hi, s.format.Round(root.sub(single(hi)).hi)}, root.finite()
		}
		a, ga, b = b, gb, root.hi
		gb = s.reduce(b, s.values(b)[0])
	}
	return double{}, false
}

// reduce divides y = f(x) by the factors of the known zeros.
func (s *subject) reduce(x float64, y double) double {
	for _, z := range s.zeros {
		base := single(x).sub(z.at)
		if s.parity != 0 && z.at.hi != 0 {
			base = base.mul(single(x).add(z.at))
		}
		count := z.halves / 2
		if z.halves%2 != 0 {
			if z.below {
				base = base.neg()
			}
			base, count = base.sqrt(), z.halves
		}
		for range count {
			y = y.div(base)
		}
		for range -count {
			y = y.mul(base)
		}
	}
	return y
}

// factors writes what reduce divides by, as a numerator and a denominator.
func (s *subject) factors(x, square *expr.Expr) (num, den *expr.Expr) {
	num, den = expr.Int(1), expr.Int(1)
	for _, z := range s.zeros {
		base := minus(minus(x, z.at.hi), z.at.lo)
		if z.below && z.halves%2 != 0 {
			base = expr.New(expr.Sub, expr.Float(z.at.hi), x)
		}
		if s.parity != 0 && z.at.hi != 0 {
			base = times(base, minus(minus(x, -z.at.hi), -z.at.lo))
		}
		squared := times(base, base)
		if base == x {
			squared = square
		}
		product, halves := expr.Int(1), max(z.halves, -z.halves)
		for range halves / 4 {
			product = times(product, squared)
		}
		if halves&2 != 0 {
			product = times(product, base)
		}
		if halves&1 != 0 {
			product = times(product, expr.New(expr.Sqrt, base))
		}
		if z.halves > 0 {
			num = times(num, product)
		} else {
			den = times(den, product)
		}
	}
	return num, den
}

// smoothInSquare reports whether f without its zeros is even, as a fit in x² must be.
func (s *subject) smoothInSquare() bool {
	halves := 0
	for _, z := range s.zeros {
		if z.at.hi == 0 {
			halves = z.halves
		}
	}
	return halves&3 == 1-s.parity
}
