package hunt

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// ModerateSize is the largest size that is not extreme, and its reciprocal the least:
// about 1e20 in binary64. That is enough for any sum to absorb a term.
func ModerateSize(f ieee.Format) float64 { return math.Ldexp(1, min(f.Sig*5/4, f.MaxExp()/2)) }

// One in rescaledShare of the moderate points is an everyday one in other units, which may be extreme.
const rescaledShare = 5

// Moderate returns up to n points at which each argument, on its own, is everyday, of any moderate size,
// or close to a round number, an end of its range or another argument. Many formulas
// cancel only where two such things come together. The points of from give other values.
func Moderate(ctx context.Context, s *sample.Sampler, from sample.Points, seed uint64, n int) (sample.Points, error) {
	h := newHunter(s, from, seed, moderateStream)
	if h.idle() {
		return h.check(ctx)
	}
	round := h.roundValues()
	return h.fill(ctx, n, func() []float64 {
		row, order := h.anyRow(), h.rng.Perm(len(round))
		if top := h.grids[0].MaxExp(); len(row) > 1 && h.rng.IntN(rescaledShare) == 0 {
			return h.scale(row, h.rng.IntN(2*top)-top)
		}
		for k, v := range order {
			for range 3 { // Tries, since much is out of a narrow range.
				if x := h.moderate(v, round[v], row, order[:k]); h.suits(v, x) {
					row[v] = x
					break
				}
			}
		}
		return row
	})
}

// moderate is one value for variable v, given a row in which some earlier variables are set.
func (h *hunter) moderate(v int, round, row []float64, earlier []int) float64 {
	const commonest, tens = 9, 100 // Round numbers: 0, the units, the ends, 2 and a half.
	ends := slices.DeleteFunc(slices.Clone(h.sampler.Ends(v)), func(x float64) bool { return !slices.Contains(round, x) })
	switch kind := h.rng.IntN(10); {
	case kind == 9 && len(ends) > 0:
		return h.beside(v, oneOf(h.rng, ends))
	case kind < 2 && h.grids[v].Whole:
		return h.grids[v].Draw(h.rng, h.ranges[v])
	case kind < 2:
		return h.anySign() * math.Pow(ModerateSize(h.grids[v].Format), 2*h.rng.Float64()-1)
	case kind < 4:
		return h.beside(v, oneOf(h.rng, round[:min(len(round), commonest)]))
	case kind < 6 && len(earlier) > 0:
		return h.near(v, row[oneOf(h.rng, earlier)]*oneOf(h.rng, []float64{1, 1, -1}))
	case kind == 6:
		return tens * (2*h.rng.Float64() - 1)
	}
	return row[v]
}

// beside is near, but takes the neighbours of 0 to be as far from it as those of 1 are.
func (h *hunter) beside(v int, x float64) float64 {
	if h.grids[v].Whole && h.rng.IntN(2) == 0 {
		return x // Nothing else is close to it.
	}
	if x == 0 && !h.grids[v].Whole {
		return h.anySign() * math.Exp2(-h.rng.Float64()*float64(h.grids[v].Sig))
	}
	return h.near(v, x)
}
