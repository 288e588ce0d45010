package hunt

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/ieee"
)

const (
	climbRounds = 6
	peaksKept   = 4 // For each program.
)

// peak is a point at which a program is far off.
type peak struct {
	point int
	ulps  uint64
}

// Climb searches around the worst points of each program for worse ones. It
// tries about budget points, in at most seven calls of programs, and returns
// those that are now among the worst few of some program.
func Climb(ctx context.Context, s *sample.Sampler, from sample.Points, programs Run, seed uint64, budget int) (sample.Points, error) {
	h := newHunter(s, from, seed, climbStream)
	if h.idle() {
		return h.check(ctx)
	}
	format := s.Problem().Format
	var peaks [][]peak
	var added sample.Points // They are numbered after those of from.
	for round, fresh, count := 0, from, 0; ; round++ {
		if fresh.Len() > 0 {
			outputs, err := programs(fresh.Len(), fresh.Cols)
			if err != nil {
				return sample.Points{}, err
			}
			peaks = append(peaks, make([][]peak, len(outputs)-len(peaks))...)
			for p, got := range outputs {
				for result, n := 0, fresh.Len(); result*n < len(got); result++ {
					peaks[p] = raise(peaks[p], format, got[result*n:][:n], fresh.Of(result).Truth, count)
				}
			}
			count += fresh.Len()
		}
		if round == climbRounds {
			break
		}
		h.proposeAround(added, peaks, budget/climbRounds)
		var err error
		if fresh, err = h.check(ctx); err != nil {
			return sample.Points{}, err
		}
		added = added.Append(fresh)
	}
	var found []int
	for _, p := range slices.Concat(peaks...) {
		if p.point >= from.Len() {
			found = append(found, p.point-from.Len())
		}
	}
	slices.Sort(found)
	return added.Select(slices.Compact(found)), nil
}

// raise merges points, numbered from first, into a program's peaks, highest first.
func raise(peaks []peak, f ieee.Format, got, truth []float64, first int) []peak {
	for i, y := range got {
		ulps := uint64(math.MaxUint64)
		if y == y {
			ulps = f.Ulps(y, truth[i])
		} else if sample.SignalsOverflow(y, truth[i]) {
			ulps = 0
		}
		at := len(peaks)
		for at > 0 && peaks[at-1].ulps < ulps {
			at--
		}
		if at < peaksKept {
			peaks = slices.Insert(peaks[:min(len(peaks), peaksKept-1)], at, peak{first + i, ulps})
		}
	}
	return peaks
}

// proposeAround shares n proposals among the programs that can still get much worse.
func (h *hunter) proposeAround(added sample.Points, peaks [][]peak, n int) {
	ruined := uint64(1) << (h.sampler.Problem().Format.Width() - 3)
	open := slices.DeleteFunc(slices.Clone(peaks), func(p []peak) bool { return p[0].ulps >= ruined })
	rowAt := func(p peak) []float64 {
		if p.point < h.from.Len() {
			return h.from.Row(p.point)
		}
		return added.Row(p.point - h.from.Len())
	}
	for try := 0; len(open) > 0 && h.count < n && try < 2*n; try++ {
		own := open[try%len(open)]
		row := rowAt(own[h.rng.IntN(1+h.rng.IntN(len(own)))])
		h.mutate(row, rowAt(oneOf(h.rng, own)))
		h.propose(row)
	}
}

// mutate takes one random step from row. Another peak gives a direction to follow.
func (h *hunter) mutate(row, other []float64) {
	v := h.anyVariable()
	f := h.grids[v]
	switch h.rng.IntN(8) {
	case 0, 1:
		row[v] = h.near(v, row[v])
	case 2, 3: // To another size.
		row[v] = h.nudge(v, row[v], f.Sig-3+h.rng.IntN(f.Exp+2))
	case 4:
		bits := h.rng.IntN(f.Sig + 2)
		for u := range row {
			row[u] = h.nudge(u, row[u], bits)
		}
	case 5: // The same shape at another size.
		shift := int(h.anySign()) * (1 + h.rng.IntN(1<<h.rng.IntN(f.Exp)))
		h.scale(row, shift)
	case 6:
		stride := 3*h.rng.Float64() - 1
		for u := range row {
			row[u] += stride * (row[u] - other[u])
		}
	default:
		row[v] = oneOf(h.rng, h.from.Cols[v])
	}
}
