package hunt

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

// Undefined tries n ordinary points that :pre allows, and returns the columns of
// those at which the formula has no value. The plainest come first.
func Undefined(ctx context.Context, s *sample.Sampler, from sample.Points, seed uint64, n int) (points int, cols [][]float64, err error) {
	h := newHunter(s, from, seed, undefinedStream)
	if h.idle() {
		return 0, nil, nil
	}
	h.ranges = s.Allowed()
	round := h.roundValues()
	h.proposeGrid(round, n/2)
	for tries := 0; h.count < n && tries < 2*n; tries++ {
		h.propose(h.coincidence(round))
	}
	return h.undefined(ctx)
}

// Outside is Undefined for random points of everyday sizes. Those lie in whole regions, and not at a 0/0.
func Outside(ctx context.Context, s *sample.Sampler, from sample.Points, seed uint64, n int) (points int, cols [][]float64, err error) {
	h := newHunter(s, from, seed, outsideStream)
	if h.idle() {
		return 0, nil, nil
	}
	h.ranges = s.Allowed()
	for range n {
		row := h.anyRow()
		for v := range row {
			const decades = 3
			sign, exponent := h.anySign(), decades*(2*h.rng.Float64()-1)
			if h.grids[v].Whole {
				exponent = math.Abs(exponent)
			}
			if x := sign * math.Pow(10, exponent); h.ranges[v].Contains(x) {
				row[v] = x
			}
		}
		h.propose(row)
	}
	if points, cols, err = h.undefined(ctx); err != nil || !slices.ContainsFunc(h.grids, func(g sample.Grid) bool { return g.Whole }) {
		return points, cols, err
	}
	// Whole numbers do hit a 0/0, so a point counts only with a neighbour. Its steps are even, which
	// keeps a region of odd numbers, and unlike, which parts equal arguments.
	neighbours := make([][]float64, len(cols))
	for v, g := range h.grids {
		neighbours[v] = slices.Clone(cols[v])
		for p := 0; p < points && g.Whole; p++ {
			neighbours[v][p] = g.Round(cols[v][p] + math.Copysign(float64(2+2*v), cols[v][p]))
		}
	}
	indices, err := s.Undefined(ctx, points, neighbours)
	return len(indices), sample.Rows(cols, indices), err
}

func (h *hunter) undefined(ctx context.Context) (points int, cols [][]float64, err error) {
	indices, err := h.sampler.Undefined(ctx, h.count, h.pending)
	return len(indices), sample.Rows(h.pending, indices), err
}

// Limit is what a formula tends to, at a point where it has no value.
type Limit struct {
	Value float64 // To the digits that are sure.
	Sides float64 // The share of the directions from which the point can be approached. It is 0 if there is no limit.
}

// leastConvergence is by how much the values must close in, from one distance to the next.
const leastConvergence = 16

// LimitAt estimates a limit from true values, at three distances along each axis and some diagonals.
// Whole arguments stay as they are.
func LimitAt(ctx context.Context, s *sample.Sampler, at []float64) (Limit, error) {
	var values [3][]float64
	directions := approaches(s.Grids())
	for k := range values {
		cols := make([][]float64, len(at))
		for v, x := range at {
			step := math.Exp2(-0.3 * float64((k+1)*s.Problem().Args[v].Format.Sig))
			if x != 0 {
				step *= math.Abs(x)
			}
			for _, direction := range directions {
				cols[v] = append(cols[v], x+direction[v]*step)
			}
		}
		near, err := s.Check(ctx, len(directions), cols)
		if err != nil || near.Len() == 0 {
			return Limit{}, err
		}
		values[k] = near.Truth
	}
	spread := func(k int) float64 {
		both := slices.Concat(values[k], values[k+1])
		return slices.Max(both) - slices.Min(both)
	}
	last := values[2][0]
	roundoff := math.Ldexp(math.Abs(last), 3-s.Problem().Format.Sig)
	far, near := spread(0), spread(1)
	if !(far+near < math.Inf(1) && near <= far/leastConvergence+roundoff) {
		return Limit{}, nil
	}
	// If they go on closing in at that rate, about near²/far is left.
	return Limit{shortest(last, 4*near*(near/max(far, near, math.SmallestNonzeroFloat64))+roundoff), float64(len(values[2])) / float64(len(directions))}, nil
}

// approaches lists directions in which no whole argument moves: both ways along each axis, and along some
// oblique lines. Those come in pairs, so that no corner of a domain is seen from one side only.
func approaches(grids []sample.Grid) (all [][]float64) {
	n := len(grids)
	add := func(component func(v int) float64) {
		direction, opposite := make([]float64, n), make([]float64, n)
		for v, g := range grids {
			if !g.Whole {
				direction[v], opposite[v] = component(v), -component(v)
			}
		}
		if slices.ContainsFunc(direction, func(x float64) bool { return x != 0 }) {
			all = append(all, direction, opposite)
		}
	}
	for axis := range n {
		add(func(v int) float64 {
			if v == axis {
				return 1
			}
			return 0
		})
	}
	for _, flip := range []float64{1, -1} {
		for _, growth := range []float64{1.3, 0.6} {
			add(func(v int) float64 { return math.Pow(flip, float64(v)) * math.Pow(growth, float64(v%5)) })
		}
	}
	return all
}

// shortest is the decimal with the fewest digits within a distance of x.
func shortest(x, distance float64) float64 {
	if math.Abs(x) <= distance {
		return 0
	}
	const allDigits = 17
	for digits := range allDigits - 1 {
		if short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits, 64), 64); math.Abs(short-x) <= distance {
			return short
		}
	}
	return x
}
