package kernel

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

const samplePoints = 192

// sample is points at which a function is defined, with its rounded values.
type sample struct {
	cols   [][]float64
	wanted []float64
}

// newSample draws in turn from all floats, from those of everyday size, and
// evenly from the part of the interval that is near 0.
func newSample(op expr.Op, format ieee.Format, valid interval.Interval, points int, seed uint64) sample {
	random := rand.New(rand.NewPCG(seed, uint64(op)))
	draw := func(within interval.Interval, turn int) float64 {
		within = within.Meet(symmetric(format.Max()))
		v := math.Copysign(math.Exp2(20*random.Float64()-10), random.Float64()-0.5)
		if near := within.Meet(symmetric(4)); turn == 1 {
			v = near.Lo + random.Float64()*(near.Hi-near.Lo)
		}
		if v = format.Round(v); turn > 0 && within.Contains(v) {
			return v
		}
		lo, hi := format.Ordinal(format.Round(within.Lo)), format.Ordinal(format.Round(within.Hi))
		return format.FromOrdinal(lo + int64(random.Uint64N(uint64(hi-lo)+1)))
	}
	cols := make([][]float64, op.Arity())
	for i := range points {
		cols[0] = append(cols[0], draw(valid, i%3))
		if len(cols) > 1 {
			cols[1] = append(cols[1], draw(interval.All(), i%3))
		}
	}
	// This takes milliseconds and is shared, so no one caller's context may cut it short.
	values, status, _ := exact.New(expr.New(op, []value{x, y}[:len(cols)]...), nil, format).
		Eval(context.Background(), points, cols)
	s := sample{cols: make([][]float64, len(cols))}
	for i, v := range values {
		if status[i] == exact.Defined {
			s.wanted = append(s.wanted, v)
			for j := range cols {
				s.cols[j] = append(s.cols[j], cols[j][i])
			}
		}
	}
	return s
}
