// Package worst measures the largest error of programs in the terms of a budget.
//
// The rest of the search counts whole ulps from the rounded truth, on points that are spread
// over all sizes. A budget needs fractions of an ulp, and the error of a fit peaks where those points
// are few. So this package has points of its own, with their true values to twice the precision.
package worst

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// guardBits make a true value right to a ten-thousandth of an ulp.
const guardBits = 14

// Below tiny, what a true value has beyond its nearest float could underflow. There it is kept times 2^lift.
const tiny, lift = 0x1p-900, 200

// Set is valid points whose true values are Hi + Lo.
type Set struct {
	sample.Points
	Hi, Lo []float64
}

// Sharpen finds the true values of some points more exactly. One that has no more digits to give, or would take too long, stays rounded.
func Sharpen(ctx context.Context, s *sample.Sampler, points sample.Points) (Set, error) {
	spec, _ := s.Meant()
	work := int64(max(points.Len(), leastPoints)) * pointWork
	values, err := exact.ValuesWithin(ctx, []*expr.Expr{spec}, points.Len(), points.Cols, s.Problem().Format.Sig+guardBits, work)
	if err != nil {
		return Set{}, err
	}
	set := Set{points, slices.Clone(points.Truth), make([]float64, points.Len())}
	for i, v := range values[0] {
		if v.Known {
			set.Hi[i], set.Lo[i] = words(v)
		}
	}
	return set, nil
}

// pointWork is the mean work that a point may take, about in nanoseconds. A dearer formula gets fewer points.
// Even a few points get the work of leastPoints.
const pointWork, leastPoints = 30_000, 4096

// At is the valid ones of some points, or of as many as pointWork allows. Its Ordinary marks are all false.
func At(ctx context.Context, s *sample.Sampler, cols [][]float64) (Set, error) {
	if len(cols) == 0 || len(cols[0]) == 0 {
		return Set{}, nil
	}
	p, n := s.Problem(), len(cols[0])
	all := sample.Points{Truth: make([]float64, n), Ordinary: make([]bool, n)}
	for v, grid := range s.Grids() {
		all.Cols = append(all.Cols, make([]float64, n))
		for i := range n {
			all.Cols[v][i] = grid.Round(cols[v][i])
		}
	}
	spec, pre := s.Meant()
	values, err := exact.ValuesWithin(ctx, []*expr.Expr{spec, pre}, n, all.Cols, p.Format.Sig+guardBits, int64(max(n, leastPoints))*pointWork)
	if err != nil {
		return Set{}, err
	}
	set, valid := Set{all, make([]float64, n), make([]float64, n)}, []int(nil)
	for i, v := range values[0] {
		if v.Known && values[1][i].Float64() == 1 {
			set.Hi[i], set.Lo[i] = words(v)
			set.Truth[i], valid = p.Format.Round(set.Hi[i]), append(valid, i)
		}
	}
	return set.Pick(valid), nil
}

func words(v exact.Value) (hi, lo float64) {
	if hi = v.Float64(); math.IsInf(hi, 0) {
		return hi, 0
	} else if math.Abs(hi) < tiny {
		return hi, math.Ldexp(v.Hi, v.Exp+lift) - math.Ldexp(hi, lift) + math.Ldexp(v.Lo, v.Exp+lift)
	}
	return hi, math.Ldexp(v.Lo, v.Exp)
}

// With returns the points of s and then those of t.
func (s Set) With(t Set) Set {
	switch {
	case t.Len() == 0:
		return s
	case s.Len() == 0:
		return t
	}
	return Set{s.Append(t.Points), slices.Concat(s.Hi, t.Hi), slices.Concat(s.Lo, t.Lo)}
}

// Pick returns the points at some indices.
func (s Set) Pick(indices []int) Set {
	picked := Set{Points: s.Select(indices)}
	for _, i := range indices {
		picked.Hi, picked.Lo = append(picked.Hi, s.Hi[i]), append(picked.Lo, s.Lo[i])
	}
	return picked
}

// Distance is that of a result from the truth at point p. An exception is right where that overflows.
func (s Set) Distance(f ieee.Format, got float64, p int) ieee.Distance {
	if got != got && sample.SignalsOverflow(got, s.Truth[p]) {
		return ieee.Distance{}
	}
	hi := s.Hi[p]
	switch {
	case math.Abs(hi) >= tiny:
		return f.Distance(got, hi, s.Lo[p])
	case !(math.Abs(got) < tiny):
		return f.Distance(got, hi, 0)
	}
	const lifted = 1 << lift
	size := max(math.Abs(hi), f.MinNormal()) * lifted
	d := f.Distance(size, size, (got-hi)*lifted-s.Lo[p])
	d.Abs /= lifted
	return d
}

// NearZero reports whether the true value at point p is nothing beside most of the others.
func (s Set) NearZero(p int) bool {
	const nothing = 1e-4
	sizes := make([]float64, s.Len())
	for i, y := range s.Hi {
		sizes[i] = math.Abs(y)
	}
	slices.Sort(sizes)
	return math.Abs(s.Hi[p]) <= nothing*sizes[len(sizes)/2]
}

const (
	// Sizes are drawn from so many binades below the end of a range, or around 1 if the range is vast.
	binades = 40
	// A range that reaches beyond vast has its detail near 1, and not near its ends.
	vast = 1e9
)

// Draw tries n random points. Most are spread evenly over the ranges, and the others over sizes and over bit patterns.
func Draw(ctx context.Context, s *sample.Sampler, random *rand.Rand, n int) (Set, error) {
	grids, ranges := s.Grids(), s.Ranges()
	cols := make([][]float64, len(grids))
	for range n {
		for v, in := range ranges {
			reach, f := max(-in.Lo, in.Hi), grids[v]
			even := func(lo, hi float64) float64 { t := random.Float64(); return lo*(1-t) + hi*t }
			var x float64
			switch kind := random.IntN(8); {
			case kind == 0:
				lo, hi := f.Ordinal(in.Lo), f.Ordinal(in.Hi)
				x = f.FromOrdinal(lo + int64(random.Uint64N(uint64(hi-lo)+1)))
			case f.Whole && (kind <= 2 || reach > vast): // It has no small sizes.
				x = f.Draw(random, in)
			case reach > vast:
				x = math.Copysign(math.Exp2(even(-binades/2, binades/2)/float64(kind)*2), even(-1, 1))
			case kind <= 2:
				x = math.Copysign(reach*math.Exp2(-even(0, binades)/float64(kind*kind)), even(-1, 1))
			default:
				x = even(in.Lo, in.Hi)
			}
			if !in.Contains(x) {
				if x = -x; !in.Contains(x) {
					x = even(in.Lo, in.Hi)
				}
			}
			cols[v] = append(cols[v], x)
		}
	}
	return At(ctx, s, cols)
}

// maxZeros is how many of a formula's zeros and poles are located. The farthest out come first, as a reduction is weakest there.
const maxZeros = 192

// Zeros returns the floats on both sides of the places where a formula of one argument changes
// its sign, as far as the points of from show them. A relative error peaks there.
func Zeros(ctx context.Context, s *sample.Sampler, from Set) (Set, error) {
	if len(from.Cols) != 1 {
		return Set{}, nil
	}
	f, order := s.Grids()[0], from.Indices()
	slices.SortFunc(order, func(a, b int) int { return int(math.Copysign(1, from.Cols[0][a]-from.Cols[0][b])) })
	type bracket struct{ negative, positive int64 }
	var open []bracket
	for k := 1; k < len(order); k++ {
		if a, b := order[k-1], order[k]; (from.Hi[a] < 0) != (from.Hi[b] < 0) {
			if from.Hi[b] < 0 {
				a, b = b, a
			}
			open = append(open, bracket{f.Ordinal(from.Cols[0][a]), f.Ordinal(from.Cols[0][b])})
		}
	}
	slices.SortStableFunc(open, func(a, b bracket) int {
		return int(math.Copysign(1, math.Abs(float64(b.negative))-math.Abs(float64(a.negative))))
	})
	open = open[:min(len(open), maxZeros)]
	middles := make([]float64, len(open))
	for moved := true; moved; {
		for i, b := range open {
			middles[i] = f.FromOrdinal(b.negative>>1 + b.positive>>1 + b.negative&b.positive&1)
		}
		at, err := s.Check(ctx, len(middles), [][]float64{middles})
		if err != nil {
			return Set{}, err
		}
		moved = false
		for i, p := 0, 0; i < len(open) && p < at.Len(); i++ {
			if at.Cols[0][p] != middles[i] { // That one is not valid.
				continue
			}
			b, middle := &open[i], f.Ordinal(middles[i])
			if moved = moved || middle != b.negative && middle != b.positive; at.Truth[p] < 0 {
				b.negative = middle
			} else {
				b.positive = middle
			}
			p++
		}
	}
	var xs []float64
	for _, b := range open {
		xs = append(xs, f.FromOrdinal(b.negative), f.FromOrdinal(b.positive))
	}
	return At(ctx, s, [][]float64{xs})
}
