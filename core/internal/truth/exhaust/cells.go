package exhaust

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
)

// A cell is one call to the target. It should take far longer than the call itself, and yet
// end soon when it is cancelled. The least size bounds the number of cells.
const (
	cellWork                  = second / 20
	smallestCell, largestCell = 1 << 14, 1 << 21
)

// block is a run of inputs of one sign in one binade, by rising size. So they are evenly spaced.
type block struct {
	first, step float64
	count       int
}

func (b block) at(i int) float64 { return b.first + float64(i)*b.step }

func (b block) part(from, count int) block { return block{b.at(from), b.step, count} }

// wholeNumbers are those of the inputs. There may be none.
func (b block) wholeNumbers() block {
	if math.Abs(b.step) >= 1 {
		return b
	}
	first, last := math.Ceil(math.Abs(b.first)), math.Floor(math.Abs(b.at(b.count-1)))
	return block{math.Copysign(first, b.step), math.Copysign(1, b.step), int(last-first) + 1}
}

func (b block) appendTo(inputs []float64) []float64 {
	for i := range b.count {
		inputs = append(inputs, b.at(i))
	}
	return inputs
}

func (b block) hull() interval.Interval {
	return interval.Point(b.first).Join(interval.Point(b.at(b.count - 1)))
}

func inputsOf(cells []block) (n int64) {
	for _, c := range cells {
		n += int64(c.count)
	}
	return n
}

func largestOf(cells []block) int {
	return slices.MaxFunc(cells, func(a, b block) int { return cmp.Compare(a.count, b.count) }).count
}

// cells covers the valid inputs in a range, the likeliest to fail first, given the target's work for one input.
// Programs fail most at the largest sizes and near 1. The further a binade is from both, the later
// come its cells, each of which halves a gap that those before it have left.
func (f *formula) cells(within interval.Interval, work float64) []block {
	type ranked struct {
		block
		rank int64
	}
	arg := f.args[0].Format
	binade := int64(1) << (arg.Sig - 1)
	size := min(max(int64(1)<<max(math.Ilogb(cellWork/work), 0), smallestCell), largestCell, binade)
	shift := 64 - bits.TrailingZeros64(uint64(binade/size))
	one, ranges := arg.Ordinal(1)/binade, f.newRanges()
	var all []ranked
	for _, sign := range []float64{1, -1} {
		lo, hi := arg.Ordinal(sign*within.Lo), arg.Ordinal(sign*within.Hi)
		lo, hi = max(min(lo, hi), 0), max(lo, hi)
		for from := lo; from <= hi; from = (from/size + 1) * size {
			start := from / binade * binade
			b := block{
				first: math.Copysign(arg.FromOrdinal(from), sign),
				step:  sign * (arg.FromOrdinal(start+1) - arg.FromOrdinal(start)),
				count: int(min((from/size+1)*size, hi+1) - from),
			}
			if f.args[0].Whole {
				b = b.wholeNumbers()
			}
			if b.count > 0 && ranges.classify(b) != invalid {
				remoteness := min(hi/binade-from/binade, max(from/binade-one, one-from/binade))
				turn := int64(bits.Reverse64(uint64((from-start)/size)) >> shift)
				all = append(all, ranked{b, (remoteness + 1) * (turn + 1)})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b ranked) int { return cmp.Compare(a.rank, b.rank) })
	cells := make([]block, len(all))
	for i, r := range all {
		cells[i] = r.block
	}
	return cells
}
