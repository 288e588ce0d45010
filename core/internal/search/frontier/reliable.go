package frontier

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/truth/hunt"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

const (
	// everydayDecades is how far from 1 the sizes of everyday points go, in powers of ten.
	everydayDecades = 3
	// A range ends short of a failure by this share of its exponent, as the nearest one has hardly been found.
	margin = 0.03
	// Each round of the hunt within a range has sizedPoints. After the first, they lie in its outer share.
	sizedRounds, sizedPoints, outerShare = 8, 192, 0.8
	// The conditioning is studied at so many failures.
	conditionPoints = 12
	// An error is put down to it if a step in one argument's last bit comes within so many bits of it.
	conditionSlack = 4
)

// An extent is the least and the largest size among a point's arguments, as powers of ten. Zeros count as 1.
type extent struct {
	point     int
	low, high float64
}

func (x extent) everyday() bool { return x.low >= -everydayDecades && x.high <= everydayDecades }

// failures lists the points at which an entry is not reliable. An exception at a true overflow is no failure.
func (h *Holdout) failures(e *Entry) (failures []extent) {
	for p, bits := range e.Bits {
		if _, signals := slices.BinarySearch(e.Signals, p); bits <= float64(policy.ReliableBits(h.Meter.Format)) || signals {
			continue
		}
		decades := h.Points.Decades(p)
		failures = append(failures, extent{p, decades[0], decades[1]})
	}
	return failures
}

// Reliable returns the widest sizes within which no failure of an entry is known. If one is known at
// everyday sizes, it returns those points instead, the plainest kind first.
func (h *Holdout) Reliable(e *Entry) (sizes interval.Interval, unreliable []int) {
	failures := h.failures(e)
	for _, x := range failures {
		if x.everyday() {
			unreliable = append(unreliable, x.point)
		}
	}
	if unreliable != nil {
		return sizes, unreliable
	}
	// Going up, each failure that the top lets in must be shut out by the bottom.
	slices.SortFunc(failures, func(a, b extent) int { return cmp.Compare(a.high, b.high) })
	least, most := h.sizes()
	if e.tried.Hi > 0 { // A range that could widen would slip between the failures for ever.
		least, most = e.tried.Lo, e.tried.Hi
	}
	floor, ceiling := measure.Decade(least), measure.Decade(most)
	low, area := math.Inf(-1), 0.0
	for _, x := range append(failures, extent{high: math.Inf(1)}) {
		if own := max(low, floor) * -min(x.high, ceiling); own > area && x.high > everydayDecades && low < -everydayDecades {
			area, sizes = own, interval.Interval{Lo: least, Hi: most}
			if !math.IsInf(low, 0) {
				sizes.Lo = max(least, powerOfTen(-decades(-low)))
			}
			if !math.IsInf(x.high, 0) {
				sizes.Hi = min(most, powerOfTen(decades(x.high)))
			}
		}
		low = max(low, x.low)
	}
	return sizes, nil
}

// decades is a whole exponent that is safely less than that of a failure.
func decades(failure float64) int { return max(int(math.Ceil(failure*(1-margin)))-1, everydayDecades) }

// powerOfTen is correctly rounded, so that it prints as one.
func powerOfTen(n int) float64 {
	x, _ := strconv.ParseFloat("1e"+strconv.Itoa(n), 64)
	return x
}

// sizes are the least and the largest that any argument's format has.
func (h *Holdout) sizes() (least, most float64) {
	least, most = h.Meter.Format.FromOrdinal(1), h.Meter.Format.Max()
	for _, arg := range h.Meter.Graph.Args {
		least, most = min(least, arg.Format.FromOrdinal(1)), max(most, arg.Format.Max())
	}
	return max(least, math.SmallestNonzeroFloat64), min(most, math.MaxFloat64)
}

// Confirm hunts within an entry's reliable sizes until a round finds no failure there. What it finds joins
// the test points, at which the entries and all that are shown get measured.
func (h *Holdout) Confirm(ctx context.Context, e *Entry, shown []*Entry) error {
	for _, other := range shown {
		if !slices.Contains(h.Entries, other) { // It is fenced.
			h.Entries = append(slices.Clip(h.Entries), other)
		}
	}
	for round, innermost := 0, 0.0; round < sizedRounds; round, innermost = round+1, outerShare {
		sizes, unreliable := h.Reliable(e)
		if unreliable != nil {
			return nil
		}
		e.tried = sizes
		points, err := hunt.Sized(ctx, h.Sampler, h.Points.Plainest(), h.nearestFailures(e), h.Seed+uint64(round), sizes, innermost, sizedPoints)
		if err != nil {
			return err
		}
		var failing []int
		err = h.Meter.Each(ctx, []dag.ID{e.ID}, points.Len(), points.Cols, func(_ int, values []float64) {
			for p, got := range values {
				if h.Meter.Format.ErrorBits(got, points.Want(p)) > float64(policy.ReliableBits(h.Meter.Format)) && !sample.SignalsOverflow(got, points.Want(p)) {
					failing = append(failing, p%points.Len())
				}
			}
		})
		if err != nil || failing == nil && (round > 0 || h.failures(e) == nil) {
			return err
		}
		if err := h.Add(ctx, points.Select(failing)); err != nil {
			return err
		}
	}
	return nil
}

// nearestFailures are those whose arguments lie nearest to 1.
func (h *Holdout) nearestFailures(e *Entry) sample.Points {
	const kept = 24
	failures := h.failures(e)
	slices.SortStableFunc(failures, func(a, b extent) int { return cmp.Compare(a.high-a.low, b.high-b.low) })
	var points []int
	for _, x := range failures[:min(len(failures), kept)] {
		points = append(points, x.point)
	}
	return h.Points.Select(points)
}

// IllConditioned reports whether the formula itself explains an entry's errors at some points: at each,
// the true result moves about as far when one argument moves by its last bit.
func (h *Holdout) IllConditioned(ctx context.Context, e *Entry, points []int) (bool, error) {
	f := h.Meter.Format
	at := h.Points.Select(sample.Spread(points, conditionPoints))
	values, err := h.Meter.Run(ctx, []dag.ID{e.ID}, at.Len(), at.Cols)
	if err != nil {
		return false, err
	}
	for i, got := range values[0] {
		p, bits := i%at.Len(), f.ErrorBits(got, at.Want(i))
		if bits <= float64(policy.ReliableBits(f)) { // It is another result that fails here.
			continue
		}
		cols := make([][]float64, len(h.Points.Cols))
		for v, arg := range h.Meter.Graph.Args {
			x := at.Cols[v][p]
			cols[v] = slices.Repeat([]float64{x}, 2*len(cols))
			if x != 0 { // A zero is not rounded.
				cols[v][2*v], cols[v][2*v+1] = arg.Format.FromOrdinal(arg.Format.Ordinal(x)-1), arg.Format.FromOrdinal(arg.Format.Ordinal(x)+1)
			}
		}
		near, err := h.Sampler.Check(ctx, 2*len(cols), cols)
		if err != nil {
			return false, err
		}
		explains := func(truth float64) bool {
			return f.ErrorBits(truth, at.Want(i))+conditionSlack >= min(bits, float64(f.Sig))
		}
		if !slices.ContainsFunc(near.Of(i/at.Len()).Truth, explains) {
			return false, nil
		}
	}
	return true, nil
}
