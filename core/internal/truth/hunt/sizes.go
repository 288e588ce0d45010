package hunt

import (
	"context"
	"math"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

// Sized returns up to n points at which each argument is 0 or has a size in a range about 1. Most lie at the corners
// of a box, where products are largest and least. Its exponents are from innermost of the range's up to all of them.
func Sized(ctx context.Context, s *sample.Sampler, from sample.Points, seed uint64, sizes interval.Interval, innermost float64, n int) (sample.Points, error) {
	h := newHunter(s, from, seed, sizedStream)
	if h.idle() {
		return h.check(ctx)
	}
	return h.fill(ctx, n, func() []float64 {
		row, share := h.anyRow(), innermost+(1-innermost)*h.rng.Float64()
		low, high := share*math.Log2(sizes.Lo), share*math.Log2(sizes.Hi)
		inside := oneOf(h.rng, []float64{0, 0.3, 1})
		for k, v := range h.rng.Perm(len(row)) {
			exponent := oneOf(h.rng, []float64{low, high})
			if h.rng.Float64() < inside {
				exponent = low + (high-low)*h.rng.Float64()
			}
			x := h.anySign() * math.Exp2(exponent-math.Copysign(h.rng.Float64(), exponent))
			switch kind := h.rng.IntN(16); {
			case kind == 0:
				x = 0
			case kind == 1:
				x = row[v]
			case kind < 4 && k > 0:
				x = h.anySign() * h.near(v, row[h.anyVariable()])
			}
			if r := h.ranges[v]; r.Contains(x) {
				row[v] = x
			} else if r.Contains(-x) {
				row[v] = -x
			}
		}
		return row
	})
}
