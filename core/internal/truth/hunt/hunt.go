// Package hunt looks for the inputs at which programs are worst. Random points
// miss them: they lie at the ends of ranges, at roots and poles, and beside
// branches.
//
// Every function returns valid points, without repeats, and the same ones for
// the same seed.
package hunt

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

// Run evaluates some programs at points, and returns a column for each program.
type Run func(points int, cols [][]float64) ([][]float64, error)

// Each use of a seed has its own stream of random numbers.
const (
	specialStream = iota + 101
	boundaryStream
	climbStream
	ordinaryStream
	undefinedStream
	besideStream
	moderateStream
	sizedStream
	outsideStream
)

// hunter proposes points, and keeps those not proposed before.
type hunter struct {
	sampler *sample.Sampler
	from    sample.Points
	rng     *rand.Rand
	grids   []sample.Grid
	ranges  []interval.Interval

	proposed map[uint64]bool // By hash.
	pending  [][]float64     // Columns.
	count    int
}

func newHunter(s *sample.Sampler, from sample.Points, seed, stream uint64) *hunter {
	h := &hunter{sampler: s, from: from, rng: rand.New(rand.NewPCG(seed, stream)), grids: s.Grids(), ranges: s.Ranges(), proposed: map[uint64]bool{}}
	h.pending = make([][]float64, len(h.grids))
	return h
}

// propose rounds row in place, and queues it unless it is out of range or a repeat.
func (h *hunter) propose(row []float64) {
	var hash uint64
	for v, x := range row {
		// The reals have one zero, so ground truth has no opinion on the other.
		if row[v] = h.grids[v].Round(x) + 0; !h.ranges[v].Contains(row[v]) {
			return
		}
		hash = (hash ^ math.Float64bits(row[v])) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	if h.proposed[hash] {
		return
	}
	h.proposed[hash] = true
	for v, x := range row {
		h.pending[v] = append(h.pending[v], x)
	}
	h.count++
}

// check empties the queue, and returns its valid points.
func (h *hunter) check(ctx context.Context) (sample.Points, error) {
	count, cols := h.count, h.pending
	h.count, h.pending = 0, make([][]float64, len(cols))
	return h.sampler.Check(ctx, count, cols)
}

// fill adds proposals to the queue, until up to n are valid.
func (h *hunter) fill(ctx context.Context, n int, next func() []float64) (sample.Points, error) {
	var found sample.Points
	known := h.proposed
	h.proposed = make(map[uint64]bool, len(known)+n) // Growing would cost more than filling.
	maps.Copy(h.proposed, known)
	// Later rounds make up for proposals that turn out to be invalid.
	const rounds = 8
	limit := h.sampler.Work() + h.sampler.Budget(n)
	for range rounds {
		missing := n - found.Len()
		for tries := 0; h.count < missing && tries < 4*missing; tries++ {
			h.propose(next())
		}
		valid, err := h.check(ctx)
		if err != nil {
			return sample.Points{}, err
		}
		if found = found.Append(valid); found.Len() >= n*3/4 || valid.Len() == 0 || h.sampler.Work() > limit {
			break
		}
	}
	return found, nil
}

// inRange rounds values for variable v, and keeps one of each that is in its range.
func (h *hunter) inRange(v int, values []float64) (kept []float64) {
	for _, x := range values {
		if x = h.grids[v].Round(x); h.ranges[v].Contains(x) && !slices.Contains(kept, x) {
			kept = append(kept, x)
		}
	}
	return kept
}

// suits reports whether x is worth trying for variable v. Most sizes are fractions,
// and would only make a whole variable 0 over and over.
func (h *hunter) suits(v int, x float64) bool {
	return h.ranges[v].Contains(x) && (x == 0 || !h.grids[v].Whole || h.grids[v].Round(x) != 0)
}

// scale multiplies a point by a power of two, but for the whole variables which that does not suit.
func (h *hunter) scale(row []float64, shift int) []float64 {
	for v, x := range row {
		if x = math.Ldexp(x, shift); !h.grids[v].Whole || h.suits(v, x) {
			row[v] = x
		}
	}
	return row
}

// idle reports whether there is nothing to vary, or nowhere to start.
func (h *hunter) idle() bool { return len(h.grids) == 0 || h.from.Len() == 0 }

func (h *hunter) anyRow() []float64 { return h.from.Row(h.rng.IntN(h.from.Len())) }

func (h *hunter) anyVariable() int { return h.rng.IntN(len(h.grids)) }

func (h *hunter) anySign() float64 { return float64(1 - 2*h.rng.IntN(2)) }

func oneOf[T any](rng *rand.Rand, choices []T) T { return choices[rng.IntN(len(choices))] }

// nudge moves x, a value of variable v, by up to 2^bits floats, but not out of range.
// A whole number has fewer bits, and changes in the same share of them. It moves by at least 1.
func (h *hunter) nudge(v int, x float64, bits int) float64 {
	f, r := h.grids[v], h.ranges[v]
	x = min(max(f.Round(x), r.Lo), r.Hi)
	if beyond := bits - f.Sig; f.Whole && beyond >= 0 {
		size := (math.Abs(x) + 1) * math.Exp2(float64(beyond+1)*(2*h.rng.Float64()-1))
		return min(max(f.Round(math.Copysign(size, x)), r.Lo), r.Hi)
	} else if f.Whole {
		_, digits := math.Frexp(x)
		bits = bits * min(digits, f.Sig) / f.Sig
	}
	step := 1 + h.rng.Uint64N(1<<min(bits, 62))
	if h.rng.IntN(2) == 0 {
		return f.FromOrdinal(f.Ordinal(x) + int64(min(step, f.Ulps(x, r.Hi))))
	}
	return f.FromOrdinal(f.Ordinal(x) - int64(min(step, f.Ulps(x, r.Lo))))
}

// near is a neighbour of x that shares any number of its leading bits.
func (h *hunter) near(v int, x float64) float64 { return h.nudge(v, x, h.rng.IntN(h.grids[v].Sig)) }

// appendBetween appends n values that cut the way from x to y into equal numbers of steps.
func appendBetween(dst []float64, f sample.Grid, x, y float64, n uint64) []float64 {
	start, gap := f.Ordinal(x), f.Ulps(x, y)
	each, rest := gap/(n+1), gap%(n+1)
	for k := uint64(1); k <= n; k++ {
		step := int64(each*k + rest*k/(n+1))
		if y < x {
			step = -step
		}
		dst = append(dst, f.FromOrdinal(start+step))
	}
	return dst
}
