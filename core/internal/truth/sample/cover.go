package sample

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
)

// tile is a box of a cover.
type tile struct {
	box      box
	spans    []span  // The box as ordinals.
	bits     float64 // The logarithm of its weight, which for floats is its number of points.
	suspects []int   // The arguments worth halving; none if it is valid throughout.
}

// cover is disjoint tiles that hold every valid point. Drawing from them by
// their number of points and rejecting the invalid is uniform over the valid.
type cover struct {
	*region
	constraints []constraint
	tiles       []tile
	cumulative  []float64
}

// add appends a tile for what may be valid in b.
func (c *cover) add(b box) {
	if !c.snap(b) || !c.contract(b, c.constraints...) {
		return
	}
	t := tile{box: b, spans: make([]span, len(b)), suspects: c.suspects(b, c.constraints...)}
	for v, a := range c.axes {
		t.spans[v] = a.inward(b[v])
		t.bits += math.Log2(float64(a.weight(t.spans[v])))
	}
	c.tiles = append(c.tiles, t)
}

// refine halves the largest doubtful tiles until the work is spent, or until
// they are a small part of the whole.
func (c *cover) refine(ctx context.Context, budget int64) {
	const mostTiles, negligible = 4096, 0.05
	limit := c.work + budget
	for c.weigh(); c.work < limit && len(c.tiles) < mostTiles && ctx.Err() == nil; c.weigh() {
		largest, doubtful := math.Inf(-1), 0.0
		for i, t := range c.tiles {
			if len(t.suspects) > 0 {
				largest, doubtful = max(largest, t.bits), doubtful+c.share(i)
			}
		}
		if doubtful < negligible {
			return
		}
		old := c.tiles
		c.tiles, c.work = nil, c.work+stepWork*int64(len(old))
		for _, t := range old {
			if len(t.suspects) == 0 || t.bits < largest-2 || c.work >= limit {
				c.tiles = append(c.tiles, t)
			} else {
				c.halve(t)
			}
		}
	}
}

func (c *cover) halve(t tile) {
	widest := t.suspects[0]
	for _, v := range t.suspects {
		if t.spans[v].count() > t.spans[widest].count() {
			widest = v
		}
	}
	s := t.spans[widest]
	for _, half := range []span{{s.lo, s.middle()}, {s.middle() + 1, s.hi}} {
		b := slices.Clone(t.box)
		b[widest] = c.axes[widest].interval(half)
		c.add(b)
	}
}

func (c *cover) weigh() {
	largest, total := c.bits(), 0.0
	c.cumulative = c.cumulative[:0]
	for _, t := range c.tiles {
		total += math.Exp2(t.bits - largest)
		c.cumulative = append(c.cumulative, total)
	}
}

// bits is that of the largest tile.
func (c *cover) bits() float64 {
	largest := 0.0
	for _, t := range c.tiles {
		largest = max(largest, t.bits)
	}
	return largest
}

func (c *cover) share(i int) float64 {
	weight := c.cumulative[i]
	if i > 0 {
		weight -= c.cumulative[i-1]
	}
	return weight / c.cumulative[len(c.cumulative)-1]
}

// pick chooses an index by cumulative weights.
func pick(rng *rand.Rand, cumulative []float64) int {
	last := len(cumulative) - 1
	if last == 0 {
		return 0
	}
	return min(sort.SearchFloat64s(cumulative, rng.Float64()*cumulative[last]), last)
}

func (c *cover) draw(rng *rand.Rand, row []float64) bool {
	t := &c.tiles[pick(rng, c.cumulative)]
	for v, a := range c.axes {
		row[v] = a.draw(rng, t.spans[v])
	}
	return true
}

// drawInTurn serves where the valid points are too thin a part of the cover to
// hit. It draws the arguments in a random order, each from what those before it
// leave possible. Any valid point can come up, but not each alike.
func (c *cover) drawInTurn(rng *rand.Rand, from box, row []float64, draw func(v int, within interval.Interval) (float64, bool)) bool {
	b := slices.Clone(from)
	suspects, limit := c.suspects(b, c.constraints...), c.work+searchBudget/2
	for _, v := range rng.Perm(len(b)) {
		x, ok := draw(v, b[v])
		row[v], b[v] = x, interval.Point(x)
		if !ok || c.work < limit && slices.Contains(suspects, v) && !c.contract(b, c.constraints...) {
			return false
		}
	}
	return true
}

// drawAlike is draw, with each argument then drawn again near the size of one of them, if its range allows.
func (c *cover) drawAlike(rng *rand.Rand, row []float64) bool {
	const apart = 4
	if !c.draw(rng, row) {
		return false
	} else if len(row) == 0 {
		return true
	}
	size := math.Abs(row[rng.IntN(len(row))])
	for v, a := range c.axes {
		near := interval.Point(math.Copysign(size/apart, row[v])).Join(interval.Point(math.Copysign(min(size*apart, a.format.Max()), row[v])))
		if within := a.inward(near); a.weight(within) > 0 {
			row[v] = a.draw(rng, within)
		}
	}
	return true
}

// hull is the smallest box around the tiles.
func (c *cover) hull() box {
	hull := slices.Clone(c.tiles[0].box)
	for _, t := range c.tiles {
		for v := range hull {
			hull[v] = hull[v].Join(t.box[v])
		}
	}
	return hull
}
