package hunt

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/ir/tape"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

// roundNumbers are the sizes that people type, the commonest first.
var roundNumbers = []float64{
	1, 2, 0.5, 3, 4, 10, 5, 0.25, 100, 1.5, 0.1, 1000, 0.01, 0.001, 8, 6, 90, 45, 180, 0.75, 16, 20, 30, 60, 360, 7, 9, 64, 256, 1024,
	0.125, 1e-6, 1e6, math.Pi, math.Pi / 2, 2 * math.Pi, math.Pi / 4,
}

// Ordinary returns up to n points of the kinds that people really have: zeros,
// ones, small integers, halves, powers of two, short decimals and the ends of
// ranges, and arguments that are equal, opposite or neighbours. No random point is
// like that, and it is where divisors vanish. The points of from give other values.
func Ordinary(ctx context.Context, s *sample.Sampler, from sample.Points, seed uint64, n int) (sample.Points, error) {
	h := newHunter(s, from, seed, ordinaryStream)
	if h.idle() {
		return h.check(ctx)
	}
	round := h.roundValues()
	h.proposeGrid(round, n/4)
	return h.fill(ctx, n, func() []float64 {
		if len(round) > 1 && h.rng.IntN(clusterShare) == 0 {
			return h.cluster(round)
		}
		return h.coincidence(round)
	})
}

// roundValues lists the round numbers that each variable can take, the commonest first.
func (h *hunter) roundValues() [][]float64 {
	t := tape.New(h.sampler.Problem().Format)
	for _, e := range h.sampler.Problem().Formulas() {
		t.Add(e)
	}
	all := make([][]float64, len(h.grids))
	for v, f := range h.grids {
		values := []float64{0, 1, -1}
		for _, end := range h.sampler.Ends(v) {
			if size := math.Abs(end); size >= f.MinNormal() && size < f.Max() {
				values = append(values, end)
			}
		}
		for _, size := range slices.Concat(roundNumbers, constants(t)) {
			values = append(values, size, -size)
		}
		if all[v] = h.inRange(v, values); len(all[v]) == 0 {
			all[v] = h.from.Cols[v][:1]
		}
	}
	return all
}

// constants lists the sizes of the first few numbers in a formula.
func constants(t *tape.Tape) (sizes []float64) {
	const most = 12
	for i := 0; i < len(t.Steps) && len(sizes) < most; i++ {
		if value := t.Steps[i].Value; value != nil {
			sizes = append(sizes, math.Abs(interval.Of(value).Lo))
		}
	}
	return sizes
}

// proposeGrid proposes every combination of the first few values of each
// variable, for as many values as make up to limit points. The plainest come first.
func (h *hunter) proposeGrid(values [][]float64, limit int) {
	row := make([]float64, len(values))
	var fill func(v, depth int, deepest bool)
	fill = func(v, depth int, deepest bool) {
		if v == len(row) {
			if deepest {
				h.propose(row)
			}
			return
		}
		for k, x := range values[v][:min(depth, len(values[v]))] {
			row[v] = x
			fill(v+1, depth, deepest || k == depth-1)
		}
	}
	for depth := 1; ; depth++ {
		size, more := 1.0, false
		for _, own := range values {
			size, more = size*float64(min(depth, len(own))), more || depth <= len(own)
		}
		if !more || size > float64(limit) {
			return
		}
		fill(0, depth, false)
	}
}

// One point in clusterShare is a cluster.
const clusterShare = 5

// cluster makes a point whose arguments all lie about one value, such as (9, 9.1, 10).
// Independent draws never put them all in one tail.
func (h *hunter) cluster(round [][]float64) []float64 {
	row, lead := h.anyRow(), h.anyVariable()
	centre := h.plain(lead, round[lead], row[lead])
	if r := h.ranges[lead]; h.rng.IntN(2) == 0 && max(-r.Lo, r.Hi) <= sample.OrdinarySizes.Hi {
		centre = h.decimal(r)
	}
	step := oneOf(h.rng, []float64{0.1, 0.1, 0.5, 0.01, centre / 64})
	for v := range row {
		if x := centre + step*float64(h.rng.IntN(21)-10); h.suits(v, x) {
			row[v] = x
		}
	}
	return row
}

// decimal is a number of up to three digits, from anywhere in a range.
func (h *hunter) decimal(r interval.Interval) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(r.Lo+h.rng.Float64()*(r.Hi-r.Lo), 'e', h.rng.IntN(3), 64), 64)
	return short
}

// coincidence makes one point. Each has its own chances of a zero and of a tie to
// an earlier argument, so that several of those come together often enough.
func (h *hunter) coincidence(round [][]float64) []float64 {
	zeros, ties := oneOf(h.rng, []float64{0, 0.1, 0.3}), oneOf(h.rng, []float64{0, 0.3, 0.5, 0.8})
	row, order := h.anyRow(), h.rng.Perm(len(round))
	for k, v := range order {
		var x float64
		switch u := h.rng.Float64(); {
		case u < zeros:
		case k > 0 && h.rng.Float64() < ties:
			x = h.relative(v, row[oneOf(h.rng, order[:k])])
		default:
			x = h.plain(v, round[v], row[v])
		}
		if h.suits(v, x) {
			row[v] = x
		} else if x = h.plain(v, round[v], row[v]); h.suits(v, x) {
			row[v] = x
		}
	}
	return row
}

// plain is a round number, a short decimal or else any, such as other.
func (h *hunter) plain(v int, round []float64, other float64) float64 {
	switch h.rng.IntN(8) {
	case 0, 1, 2, 3:
		return oneOf(h.rng, round[:1+h.rng.IntN(len(round))])
	case 4:
		return oneOf(h.rng, round)
	case 5:
		if within := h.ranges[v].Meet(interval.Interval{Lo: -10, Hi: 10}); !within.Empty() {
			return h.decimal(within)
		}
	}
	return other
}

// relative is a value for variable v that is tied to x.
func (h *hunter) relative(v int, x float64) float64 {
	switch h.rng.IntN(11) {
	case 0, 1:
		return -x
	case 2, 3:
		return h.near(v, x)
	case 4:
		return x + h.anySign()*oneOf(h.rng, []float64{1, 1, 2, 0.5, 0.1})
	case 5:
		return x * oneOf(h.rng, []float64{2, 0.5, -2, 1.001, 0.999999, 1.000001})
	case 6:
		return oneOf(h.rng, []float64{1 / x, 1 / x, -1 / x, x * x, 1 - x})
	}
	return x
}
