package hunt

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

// bracket is two points at which a test holds and fails.
type bracket struct {
	test         int
	holds, fails []float64
}

// NotReached is the outcome of a test at a point where it does not matter.
const NotReached = -1

// Boundaries returns points on both sides of each test, whose outputs are 1
// where it holds. For each test it finds up to perTest places at which the
// outcome flips, on lines between points of from, and gives four points at each:
// two that are at most so many floats or one whole step apart, and two nearby. It calls tests at most 35 times.
func Boundaries(ctx context.Context, s *sample.Sampler, from sample.Points, tests Run, seed uint64, perTest int, apart uint64) (sample.Points, error) {
	h := newHunter(s, from, seed, boundaryStream)
	if h.idle() {
		return h.check(ctx)
	}
	outcomes, err := tests(from.Len(), from.Cols)
	if err != nil {
		return sample.Points{}, err
	}
	// Every test runs at every point, so few brackets are bisected and the rest are copies.
	const bisected = 24
	brackets := h.brackets(outcomes, min(perTest, max(bisected/max(len(outcomes), 1), 1), 4))
	closed := func(b *bracket) bool { return h.within(b, apart) }
	for open := slices.Clone(brackets); len(open) > 0; open = slices.DeleteFunc(open, closed) {
		if err := ctx.Err(); err != nil {
			return sample.Points{}, err
		}
		if err := h.narrow(open, tests); err != nil {
			return sample.Points{}, err
		}
	}
	if brackets, err = h.transplant(brackets, tests, perTest); err != nil {
		return sample.Points{}, err
	}
	for _, b := range brackets {
		for _, row := range [][]float64{b.holds, b.fails} {
			h.propose(row)
			for v := range row {
				row[v] = h.near(v, row[v])
			}
			h.propose(row)
		}
	}
	return h.check(ctx)
}

// A Threshold is a value with which one variable is compared.
type Threshold struct {
	Variable int
	Value    float64
}

// Beside returns points at and next to each threshold, with the other variables
// taken from up to perThreshold points of from. That needs no bisection.
func Beside(ctx context.Context, s *sample.Sampler, from sample.Points, thresholds []Threshold, seed uint64, perThreshold int) (sample.Points, error) {
	const nearestOf = 256
	h := newHunter(s, from, seed, besideStream)
	for _, t := range thresholds {
		for k := 0; k < perThreshold && !h.idle(); k++ {
			row, f := h.anyRow(), h.grids[t.Variable]
			// Where :pre ties the variables, only a point that is near already stays valid.
			for range k % 2 * nearestOf {
				if p := h.rng.IntN(from.Len()); f.Ulps(from.Cols[t.Variable][p], f.Round(t.Value)) < f.Ulps(row[t.Variable], f.Round(t.Value)) {
					row = from.Row(p)
				}
			}
			at := f.Ordinal(f.Round(t.Value))
			for _, x := range []float64{t.Value, f.FromOrdinal(at + 1), f.FromOrdinal(at - 1), h.near(t.Variable, t.Value)} {
				row[t.Variable] = x
				h.propose(row)
			}
		}
	}
	return h.check(ctx)
}

func (h *hunter) brackets(outcomes [][]float64, perTest int) []*bracket {
	var brackets []*bracket
	var holds, fails []int
	for test, outcome := range outcomes {
		holds, fails = holds[:0], fails[:0]
		for i, truth := range outcome {
			if truth == 1 {
				holds = append(holds, i)
			} else if truth != NotReached {
				fails = append(fails, i)
			}
		}
		for k := 0; k < perTest && len(holds) > 0 && len(fails) > 0; k++ {
			brackets = append(brackets, &bracket{test, h.from.Row(oneOf(h.rng, holds)), h.from.Row(oneOf(h.rng, fails))})
		}
	}
	return brackets
}

func (h *hunter) within(b *bracket, ulps uint64) bool {
	for v, f := range h.grids {
		if x, y := b.holds[v], b.fails[v]; f.Format.Ulps(x, y) > ulps && f.Ulps(x, y) > min(ulps, 1) {
			return false
		}
	}
	return true
}

// narrow cuts each bracket into many parts, since a call costs more than a
// point does, and keeps a part in which the test flips.
func (h *hunter) narrow(brackets []*bracket, tests Run) error {
	const pointsPerCall = 160 // About what a round trip costs.
	cuts := max(pointsPerCall/len(brackets), 3)
	cols := make([][]float64, len(h.grids))
	for v, f := range h.grids {
		cols[v] = make([]float64, 0, cuts*len(brackets))
		for _, b := range brackets {
			cols[v] = appendBetween(cols[v], f, b.holds[v], b.fails[v], uint64(cuts))
		}
	}
	outcomes, err := tests(cuts*len(brackets), cols)
	if err != nil {
		return err
	}
	for n, b := range brackets {
		for i, flipped := n*cuts, false; i < (n+1)*cuts && !flipped; i++ {
			row := b.holds
			if flipped = outcomes[b.test][i] != 1; flipped {
				row = b.fails
			}
			for v := range row {
				row[v] = cols[v][i]
			}
		}
	}
	return nil
}

// transplant adds brackets until each test has perTest. Most tests read one
// variable, so it copies one variable of a bracket into another point, and keeps
// the copies at which the test still flips.
func (h *hunter) transplant(brackets []*bracket, tests Run, perTest int) ([]*bracket, error) {
	if len(brackets) == 0 {
		return nil, nil
	}
	have := map[int]int{}
	for _, b := range brackets {
		have[b.test]++
	}
	var copies []*bracket
	cols := make([][]float64, len(h.grids))
	for _, b := range brackets {
		for range min(len(cols), 6) * (perTest - 1) / have[b.test] {
			row, v := h.anyRow(), len(copies)%len(cols)
			c := &bracket{b.test, row, slices.Clone(row)}
			c.holds[v], c.fails[v] = b.holds[v], b.fails[v]
			copies = append(copies, c)
			for u := range cols {
				cols[u] = append(cols[u], c.holds[u], c.fails[u])
			}
		}
	}
	if len(copies) == 0 {
		return brackets, nil
	}
	outcomes, err := tests(2*len(copies), cols)
	if err != nil {
		return nil, err
	}
	for i, c := range copies {
		if outcome := outcomes[c.test]; have[c.test] < perTest && outcome[2*i] == 1 && outcome[2*i+1] != 1 {
			brackets = append(brackets, c)
			have[c.test]++
		}
	}
	return brackets, nil
}
