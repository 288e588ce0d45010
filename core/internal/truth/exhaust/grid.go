package exhaust

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/sweep"
)

const (
	// A row is so short that the screen's columns stay in the cache.
	longestRow = 512

	// A cell of a grid has several batches' worth of rows, so that steps of the row's argument alone cost little.
	gridCell = 4 * sweep.FarTile

	// columnWork is for one argument or result at one input, on its way to or from the target.
	columnWork = 1
)

// axis is the values of one argument in a range, in order. Each zero is one.
type axis struct {
	grid   sample.Grid
	lo, hi int64 // Ordinals, but one less from -0 down.
}

func newAxis(grid sample.Grid, within interval.Interval) axis {
	a := axis{grid, grid.Ordinal(within.Lo), grid.Ordinal(within.Hi)}
	if a.lo <= 0 {
		a.lo--
	}
	if a.hi < 0 {
		a.hi--
	}
	return a
}

func (a axis) len() int64 { return a.hi - a.lo + 1 }

func (a axis) at(i int64) float64 {
	if n := a.lo + i; n >= 0 {
		return a.grid.FromOrdinal(n)
	}
	return math.Copysign(a.grid.FromOrdinal(a.lo+i+1), -1)
}

// planGrid takes every combination of the arguments' values. The one with the most values runs along the rows.
func (f *formula) planGrid(within []interval.Interval) plan {
	axes, inputs, width := make([]axis, len(within)), int64(1), int64(1)
	for k := range axes {
		axes[k] = newAxis(f.args[k], within[k])
		if inputs *= axes[k].len(); axes[k].len() > width {
			f.along, width = k, axes[k].len()
		}
	}
	rows, strips := inputs/width, ceilDiv(width, longestRow)
	height := min(gridCell/ceilDiv(width, strips), rows)
	cells := strips * ceilDiv(rows, height)
	stride := scatter(cells)
	first, later := f.newScreen().work(f.specCone)
	work := float64(later) + float64(first-later)/float64(height) + screenWork + columnWork*float64(len(axes)+1)
	samples, random := make([][]float64, forecastSamples), rand.New(rand.NewPCG(0, 0))
	for i := range samples {
		for _, a := range axes {
			samples[i] = append(samples[i], a.at(random.Int64N(a.len())))
		}
	}
	return plan{int(cells), inputs, work, 1, samples, func(ctx context.Context, p *prover, cell int) (int64, error) {
		place := int64(cell) * stride % cells
		strip, top := place%strips, place/strips*height
		values := make([]float64, width*(strip+1)/strips-width*strip/strips)
		for i := 0; i < len(values) && len(axes) > 0; i++ {
			values[i] = axes[f.along].at(width*strip/strips + int64(i))
		}
		others := make([][]float64, min(height, rows-top))
		for r := range others {
			others[r] = make([]float64, len(axes))
			rest := top + int64(r)
			for k, a := range axes {
				if k != f.along {
					others[r][k], rest = a.at(rest%a.len()), rest/a.len()
				}
			}
		}
		return int64(len(values) * len(others)), p.proveRows(ctx, values, others)
	}}
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }

// scatter is a stride that visits each of n places once. By the golden ratio, the first few lie all over.
func scatter(n int64) int64 {
	stride := int64(float64(n) / math.Phi)
	for new(big.Int).GCD(nil, nil, big.NewInt(stride), big.NewInt(n)).Int64() != 1 {
		stride++
	}
	return stride
}

// proveRows checks each row of arguments with each of the values in place of the one along it.
func (p *prover) proveRows(ctx context.Context, values []float64, rows [][]float64) error {
	box := make([]interval.Interval, len(p.args))
	for k := range box {
		box[k] = interval.None()
		for _, row := range rows {
			box[k] = box[k].Join(interval.Point(row[k]))
		}
		if k == p.along {
			box[k] = interval.Interval{Lo: slices.Min(values), Hi: slices.Max(values)}
		}
	}
	whole, cone := p.ranges.survey(box...), p.specCone
	if whole.truth.Empty() {
		return nil
	} else if !whole.allowed {
		cone = p.tape.Cone(root(p.preCone), root(p.specCone))
	}
	p.within = whole.truth
	work, laterWork := p.screen.work(cone)
	first, truth := true, make([]near, len(values))
	for batch := range slices.Chunk(rows, max(sweep.FarTile/len(values), 1)) {
		got, err := p.runRows(ctx, values, batch)
		for r := 0; r < len(batch) && err == nil && !p.ended(); r++ {
			p.screen.run(cone, values, batch[r], first)
			p.work += work * int64(len(values))
			first, work = false, laterWork
			results := p.screen.columns[root(p.specCone)]
			if !whole.allowed {
				results = admitted(truth, p.screen.columns[root(p.preCone)], results)
			}
			err = p.judge(ctx, got[r*len(values):][:len(values)], results, func(i int, row []float64) {
				if copy(row, batch[r]) > 0 {
					row[p.along] = values[i]
				}
			})
		}
		if err != nil || p.ended() {
			return err
		}
	}
	return p.decide(ctx)
}

// admitted sets z to the truth where :pre surely holds.
func admitted(z, pre, truth []near) []near {
	for i := range z {
		z[i] = excluded
	}
	choices(z, pre, truth, z)
	return z
}

// runRows gives the program's results, row after row. They last until the next call.
func (p *prover) runRows(ctx context.Context, values []float64, rows [][]float64) ([]float64, error) {
	points := len(values) * len(rows)
	for k := range p.columns {
		p.columns[k] = slices.Grow(p.columns[k][:0], points)[:points]
		for r, row := range rows {
			part := p.columns[k][r*len(values):][:len(values)]
			if k == p.along {
				copy(part, values)
				continue
			}
			for i := range part {
				part[i] = row[k]
			}
		}
	}
	p.work += int64(float64(points) * (p.targetWork + columnWork*float64(len(p.args)+1)))
	p.room = slices.Grow(p.room[:0], points)[:points]
	return p.results(ctx, points, p.columns, p.room)
}
