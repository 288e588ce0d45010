package hunt

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/tape"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Special returns up to n points of the kinds that break programs: zeros,
// subnormals, the largest values, small integers, the ends of the range, nearly
// equal arguments, mixed magnitudes, and the neighbours of roots, poles and
// edges of the domain. What it does not set, it takes from a point of from.
func Special(ctx context.Context, s *sample.Sampler, from sample.Points, seed uint64, n int) (sample.Points, error) {
	h := newHunter(s, from, seed, specialStream)
	if h.idle() {
		return h.check(ctx)
	}
	t := tape.New(s.Problem().Format)
	for _, e := range s.Problem().Formulas() {
		t.Add(e)
	}
	landmarks := h.landmarks(t)
	if pre := s.Problem().Pre; pre != nil {
		t.Add(pre)
	}

	h.proposeLandmarks(landmarks, n/3)
	h.proposeCrossings(ctx, t, h.count+n/3)
	return h.fill(ctx, n, func() []float64 { return h.mix(landmarks) })
}

// landmarks lists the special values of each variable, the most telling first.
func (h *hunter) landmarks(t *tape.Tape) [][]float64 {
	all := make([][]float64, len(h.grids))
	for v, f := range h.grids {
		ends := h.sampler.Ends(v)
		values := append(slices.Clone(ends), 0)
		for _, end := range ends {
			values = append(values, f.FromOrdinal(f.Ordinal(end)-1), f.FromOrdinal(f.Ordinal(end)+1))
		}
		for _, size := range magnitudes(f.Format, t) {
			values = append(values, size, -size)
		}
		all[v] = h.inRange(v, values)
	}
	return all
}

func magnitudes(f ieee.Format, t *tape.Tape) []float64 {
	least, most, epsilon := f.FromOrdinal(1), f.Max(), math.Ldexp(1, -f.Sig)
	sizes := []float64{1, least, most, 2, 0.5, f.MinNormal(), 3, 1 - epsilon, 1 + 2*epsilon, 4, 10, 3 * least, most / 2, 0.75 * most}
	// Where a sum absorbs, and where a square or a cube leaves the range.
	for _, x := range []float64{epsilon, 1 / epsilon, least, f.MinNormal(), most} {
		sizes = append(sizes, x, 1.25*math.Sqrt(x), 0.625*math.Sqrt(x), 1.25*math.Cbrt(x))
	}
	has := func(first, last expr.Op) bool {
		return slices.ContainsFunc(t.Steps, func(s tape.Step) bool { return first <= s.Op && s.Op <= last })
	}
	if has(expr.Sin, expr.Tan) {
		sizes = append(sizes, math.Pi/2, math.Pi, 2*math.Pi, math.Pi/4, 3*math.Pi/2, 100*math.Pi)
	}
	if has(expr.Pow, expr.Expm1) || has(expr.Sinh, expr.Tanh) {
		overflow, underflow := math.Log(most), float64(f.Sig-f.MinExp())*math.Ln2
		sizes = append(sizes, overflow-0.25, overflow+0.25, overflow/2+0.25, underflow-2, underflow+1, -math.Log(epsilon))
	}
	return append(sizes, constants(t)...)
}

// proposeLandmarks goes down the lists, with one variable at a landmark and
// then with all of them.
func (h *hunter) proposeLandmarks(landmarks [][]float64, limit int) {
	for rank, more := 0, true; more; rank++ {
		more = false
		together := h.anyRow()
		for v, values := range landmarks {
			if rank < len(values) && h.count < limit {
				alone := h.anyRow()
				alone[v], together[v], more = values[rank], values[rank], true
				h.propose(alone)
			}
		}
		if more && h.count < limit {
			h.propose(together)
		}
	}
}

// mix makes one point of a random kind.
func (h *hunter) mix(landmarks [][]float64) []float64 {
	row, kind := h.anyRow(), h.rng.IntN(7)
	lead := row[h.anyVariable()]
	scale := h.anyScale(max(slices.IndexFunc(h.grids, func(g sample.Grid) bool { return !g.Whole }), 0))
	share := oneOf(h.rng, []float64{1, 0.5, 1.5 / float64(len(row))})
	for v := range row {
		if h.rng.Float64() >= share {
			continue
		}
		var x float64
		switch kind {
		case 0:
			x = oneOf(h.rng, landmarks[v][:1+h.rng.IntN(len(landmarks[v]))])
		case 1:
			x = h.near(v, oneOf(h.rng, landmarks[v]))
		case 2: // Small integers.
			x = float64(h.rng.IntN(13) - 4)
		case 3: // Equal or nearly equal, but for the sign.
			if x = lead * oneOf(h.rng, []float64{1, 1, -1}); h.rng.IntN(3) > 0 {
				x = h.near(v, x)
			}
		case 4: // Alike in size, at any size.
			x = h.anySign() * scale * math.Exp2(4*h.rng.Float64()-2)
		case 5: // Unlike in size.
			x = h.anySign() * h.anyScale(v)
		default:
			x = oneOf(h.rng, h.from.Cols[v])
		}
		if h.suits(v, x) {
			row[v] = x
		} else if h.suits(v, -x) {
			row[v] = -x
		}
	}
	return row
}

// anyScale is a magnitude from all of a variable's format, from its ends, or from the
// moderate sizes that neither kind of sample has much of.
func (h *hunter) anyScale(v int) float64 {
	f := h.grids[v]
	if f.Whole {
		return math.Abs(f.Draw(h.rng, h.ranges[v]))
	}
	lo, hi := f.MinExp()-f.Sig+1, f.MaxExp()
	switch h.rng.IntN(6) {
	case 0:
		hi = f.MinExp() + 2
	case 1:
		lo = hi - 2
	case 2, 3:
		lo, hi = max(lo, -f.Sig-8), min(hi, f.Sig+8)
	}
	return math.Ldexp(1+h.rng.Float64(), lo+h.rng.IntN(hi-lo+1))
}
