package sample

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
)

// An everyday argument has a random sign and a magnitude log-uniform in this
// range. It is redrawn until :pre allows it, and after everydayMisses draws it
// is uniform in what :pre allows, if that is bounded. A whole argument starts at 1.
const (
	everydayLeast, everydayMost = 1e-3, 1e3
	everydayMisses              = 30
)

// everydaySizes are those of the numbers that round to an everyday value.
func (a axis) everydaySizes() interval.Interval {
	if a.grid.Whole {
		return a.rounding(interval.Interval{Lo: 1, Hi: everydayMost})
	}
	return interval.Interval{Lo: everydayLeast, Hi: everydayMost}
}

// rounding is the range from which to draw, so that the ends of r get their full share once the draw is rounded.
func (a axis) rounding(r interval.Interval) interval.Interval {
	if a.grid.Whole && !r.Empty() {
		return interval.Interval{Lo: r.Lo - 0.5, Hi: r.Hi + 0.5}
	}
	return r
}

// piece is a range in which an argument is uniform or log-uniform.
type piece struct {
	interval.Interval
	logWidth float64 // Of the far end over the near one; zero if it is uniform.
}

// mixture is the everyday distribution of one argument, in closed form, so that
// it can be restricted to a narrow domain without rejecting anything.
type mixture struct {
	pieces     []piece
	cumulative []float64
}

func (m *mixture) add(p piece, weight float64) {
	if p.Empty() || !(weight > 0) {
		return
	}
	if len(m.cumulative) > 0 {
		weight += m.cumulative[len(m.cumulative)-1]
	}
	m.pieces, m.cumulative = append(m.pieces, p), append(m.cumulative, weight)
}

// logPiece is the part of r with an everyday magnitude and the given sign, and
// the chance that one draw falls in it.
func (a axis) logPiece(r interval.Interval, sign float64) (piece, float64) {
	sizes := a.everydaySizes()
	r = r.Meet(interval.Point(sign * sizes.Lo).Join(interval.Point(sign * sizes.Hi)))
	if r.Empty() {
		return piece{Interval: r}, 0
	}
	width := math.Abs(math.Log1p((r.Hi - r.Lo) / r.Lo))
	return piece{r, width}, width / (2 * math.Log(sizes.Hi/sizes.Lo))
}

// everyday is the distribution on a, given that the draw is within a range.
func (a axis) everyday(within interval.Interval) mixture {
	signs, hit := []float64{-1, 1}, 0.0
	for _, s := range a.spans {
		for _, sign := range signs {
			_, chance := a.logPiece(a.rounding(a.interval(s)), sign)
			hit += chance
		}
	}
	missed := math.Pow(max(1-hit, 0), everydayMisses)
	var m mixture
	for _, s := range a.spans {
		all := a.rounding(a.interval(s))
		part := all.Meet(a.rounding(within))
		for _, sign := range signs {
			p, chance := a.logPiece(part, sign)
			m.add(p, (1-missed)*chance/hit)
		}
		if bounded := max(-all.Lo, all.Hi) < a.format.Max(); bounded {
			share := 1.0
			if part != all {
				share = (part.Hi/2 - part.Lo/2) / (all.Hi/2 - all.Lo/2)
			}
			m.add(piece{Interval: part}, missed*share/float64(len(a.spans)))
		}
	}
	// A single value has no chance, but if it is all that is left it is certain.
	if size := math.Abs(within.Lo); len(m.pieces) == 0 && within.Lo == within.Hi && size <= everydayMost {
		m.add(piece{Interval: within}, 1)
	}
	return m
}

func (m *mixture) draw(rng *rand.Rand, g Grid) float64 {
	p, u := m.pieces[pick(rng, m.cumulative)], rng.Float64()
	x := p.Lo*(1-u) + p.Hi*u
	if p.logWidth > 0 {
		x = p.Lo * math.Exp(math.Copysign(u*p.logWidth, p.Lo))
	}
	return g.Round(min(max(x, p.Lo), p.Hi))
}

// Everyday draws up to n valid points of everyday size with a finite result. It
// returns fewer, or none, if such points are rare or costly.
func (s *Sampler) Everyday(ctx context.Context, seed uint64, n int) (Points, error) {
	axes := s.cover.axes
	mixtures := make([]mixture, len(axes))
	for v, a := range axes {
		mixtures[v] = a.everyday(s.ranges[v])
	}
	if slices.ContainsFunc(mixtures, func(m mixture) bool { return len(m.pieces) == 0 }) {
		return s.noPoints(0), ctx.Err()
	}
	rng := rand.New(rand.NewPCG(seed, everydayStream))
	points, _, err := s.collect(ctx, request{n: n, finite: true, draw: func(row []float64) bool {
		for v, a := range axes {
			row[v] = mixtures[v].draw(rng, a.grid)
		}
		return true
	}})
	if err != nil || points.Len() >= min(n, enough) || len(s.cover.suspects(s.ranges, s.cover.constraints...)) < 2 {
		return points, err
	}
	more, _, err := s.collect(ctx, request{n: n - points.Len(), finite: true, draw: func(row []float64) bool {
		return s.cover.drawInTurn(rng, s.ranges, row, func(v int, within interval.Interval) (float64, bool) {
			m := axes[v].everyday(within)
			if len(m.pieces) == 0 {
				return 0, false
			}
			return m.draw(rng, axes[v].grid), true
		})
	}})
	return points.Append(more), err
}
