package sample

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// span is the floats from one ordinal to another, both included.
type span struct{ lo, hi int64 }

func (s span) meet(t span) span { return span{max(s.lo, t.lo), min(s.hi, t.hi)} }

func (s span) count() uint64 {
	if s.lo > s.hi {
		return 0
	}
	return uint64(s.hi) - uint64(s.lo) + 1
}

func (s span) middle() int64 { return s.lo + int64((s.count()-1)/2) }

// axis is the finite floats that one variable may take: those of its grid that are in some spans.
type axis struct {
	grid   Grid
	format ieee.Format // The grid's. Spans count its floats, whole or not.
	spans  []span      // Ascending and apart, with their ends on the grid.
}

func fullAxis(g Grid) axis {
	a := axis{grid: g, format: g.Format}
	a.spans = []span{a.inward(interval.Interval{Lo: -g.Max(), Hi: g.Max()})}
	return a
}

// statesEnd reports whether x is an end of a span, other than those of the format or an integer type, and beside zero.
func (a axis) statesEnd(x float64) bool {
	at, size := a.format.Ordinal(x), math.Abs(x)
	if a.grid.Whole && a.endsType(size) {
		return false
	}
	return size >= a.format.MinNormal() && size < a.format.Max() && slices.ContainsFunc(a.spans, func(s span) bool { return at == s.lo || at == s.hi })
}

// endsType reports whether a whole size is a power of two, or the last before one.
func (a axis) endsType(size float64) bool {
	own, _ := math.Frexp(size)
	next, _ := math.Frexp(a.grid.FromOrdinal(a.grid.Ordinal(size) + 1))
	return own == 0.5 || next == 0.5
}

// inward is the floats from the first value of the grid in r to the last.
func (a axis) inward(r interval.Interval) span {
	if a.grid.Whole {
		r = interval.Interval{Lo: math.Ceil(r.Lo), Hi: math.Floor(r.Hi)}
	}
	if r.Empty() {
		return span{1, 0}
	}
	lo, hi := a.format.Round(r.Lo), a.format.Round(r.Hi)
	s := span{a.format.Ordinal(lo), a.format.Ordinal(hi)}
	if lo < r.Lo {
		s.lo++
	}
	if hi > r.Hi {
		s.hi--
	}
	return s
}

func (a axis) interval(s span) interval.Interval {
	if s.lo > s.hi {
		return interval.None()
	}
	return interval.Interval{Lo: a.format.FromOrdinal(s.lo), Hi: a.format.FromOrdinal(s.hi)}
}

// snap is the smallest interval around the members of a in r.
func (a axis) snap(r interval.Interval) interval.Interval {
	within, hull := a.inward(r), span{math.MaxInt64, math.MinInt64}
	for _, s := range a.spans {
		if s = s.meet(within); s.count() > 0 {
			hull = span{min(hull.lo, s.lo), s.hi}
		}
	}
	return a.interval(hull)
}

// weight is that of the members of a in a span. A float weighs 1, unless the grid is whole.
func (a axis) weight(within span) (n uint64) {
	for _, s := range a.spans {
		n += a.grid.weighed(s.meet(within)).count()
	}
	return n
}

// draw picks a member of a, by weight. There must be one within the span.
func (a axis) draw(rng *rand.Rand, within span) float64 {
	k := rng.Uint64N(a.weight(within))
	for i := 0; ; i++ {
		s := a.spans[i].meet(within)
		all := a.grid.weighed(s)
		if k < all.count() {
			return a.grid.weighing(all.lo+int64(k), s)
		}
		k -= all.count()
	}
}

func intersection(a, b []span) []span {
	both := []span{}
	for _, s := range a {
		for _, t := range b {
			if common := s.meet(t); common.count() > 0 {
				both = append(both, common)
			}
		}
	}
	return both
}

func union(a, b []span) []span {
	all := slices.Concat(a, b)
	slices.SortFunc(all, func(s, t span) int { return cmp.Compare(s.lo, t.lo) })
	merged := []span{}
	for _, s := range all {
		switch last := len(merged) - 1; {
		case s.count() == 0:
		case last >= 0 && s.lo <= merged[last].hi+1:
			merged[last].hi = max(merged[last].hi, s.hi)
		default:
			merged = append(merged, s)
		}
	}
	return merged
}
