package hunt

import (
	"context"
	"math"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

// Sized returns up to n points at which each argument is 0 or has a size in a range about 1. Most lie at the corners
// of a box, where products are largest and least. Its exponents are from innermost of the range's up to all of them.
// Others are coincidences, or failures that are known beyond the range, brought to its ends.
func Sized(ctx context.Context, s *sample.Sampler, from, failures sample.Points, seed uint64, sizes interval.Interval, innermost float64, n int) (sample.Points, error) {
	h := newHunter(s, from, seed, sizedStream)
	if h.idle() {
		return h.check(ctx)
	}
	round := h.roundValues()
	return h.fill(ctx, n, func() []float64 {
		depth := h.rng.Float64() // Its cube puts half of the points in the outer eighth.
		row, share := h.anyRow(), 1-(1-innermost)*depth*depth*depth
		low, high := share*math.Log2(sizes.Lo), share*math.Log2(sizes.Hi)
		switch kind, up := h.rng.IntN(8), h.rng.IntN(2) == 0; {
		case kind == 0:
			return h.scaledInto(h.coincidence(round), low, high, up)
		case kind > 4 || failures.Len() == 0:
		case kind == 1:
			return h.scaledInto(failures.Row(h.rng.IntN(failures.Len())), low, high, up)
		default:
			return h.pushedInto(failures.Row(h.rng.IntN(failures.Len())), low, high)
		}
		inside := oneOf(h.rng, []float64{0, 0.3, 1})
		for k, v := range h.rng.Perm(len(row)) {
			exponent := oneOf(h.rng, []float64{low, high})
			if h.rng.Float64() < inside {
				exponent = low + (high-low)*h.rng.Float64()
			}
			x := h.reachable(v, h.anySign()*math.Exp2(exponent-math.Copysign(h.rng.Float64(), exponent)))
			switch kind := h.rng.IntN(16); {
			case kind == 0:
				x = 0
			case kind == 1:
				x = row[v]
			case kind < 4 && k > 0:
				x = h.anySign() * h.near(v, row[h.anyVariable()])
			}
			if h.suits(v, x) {
				row[v] = x
			} else if h.suits(v, -x) {
				row[v] = -x
			}
		}
		return row
	})
}

// reachable is x, or for a whole variable the nearest size that it has. Its corners are 1 and the end of its range.
func (h *hunter) reachable(v int, x float64) float64 {
	if !h.grids[v].Whole || x == 0 {
		return x
	}
	return math.Copysign(min(max(math.Abs(x), 1), h.ranges[v].Magnitude()), x)
}

// pushedInto moves each argument that is beyond a range of exponents to its end, and some of the others to their nearer one.
func (h *hunter) pushedInto(row []float64, low, high float64) []float64 {
	pushed := h.rng.Float64()
	for v, x := range row {
		fraction, exponent := math.Frexp(x)
		if beyond := float64(exponent) < low || float64(exponent) > high; beyond || h.rng.Float64() < pushed {
			end := high
			if exponent < 0 {
				end = low + 1
			}
			if x = h.reachable(v, math.Ldexp(fraction, int(end))); h.ranges[v].Contains(x) {
				row[v] = x
			}
		}
	}
	return row
}

// scaledInto scales a point by a power of two, which keeps its coincidences, up to one exponent or down to another.
func (h *hunter) scaledInto(row []float64, low, high float64, up bool) []float64 {
	least, most := math.MaxInt32, math.MinInt32
	for _, x := range row {
		if x != 0 {
			least, most = min(least, math.Ilogb(x)), max(most, math.Ilogb(x)+1)
		}
	}
	shift := int(low) - least
	if up {
		shift = int(high) - most
	}
	return h.scale(row, shift)
}
