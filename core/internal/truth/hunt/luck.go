package hunt

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
)

const (
	// To be right is luck where the last bit of an argument moves the result by this share of its digits.
	luckyShare = 0.4
	// A value is typed if it is this close to a decimal of three digits, or to another argument's size.
	typedDistance = 1e-5
)

// Solved takes points that a search has solved for, such as the roots of a sum, and marks as not ordinary those
// at which a program could be right only by luck. Nobody types such a point, so harm at one is no reason to
// keep a formula that fails in whole regions.
func Solved(ctx context.Context, s *sample.Sampler, points sample.Points) error {
	f, suspects := s.Problem().Format, touchy(s, points)
	moved, grids := points.Select(suspects), s.Grids()
	for k, p := range suspects {
		for v, row := 0, points.Row(p); v < len(row); v++ {
			if arg := grids[v]; !arg.Whole && !typed(row, v) {
				moved.Cols[v][k] = arg.FromOrdinal(arg.Ordinal(row[v]) + int64(1+v))
			}
		}
	}
	valid, err := s.Check(ctx, moved.Len(), moved.Cols)
	if err != nil {
		return err
	}
	next := 0
	for k, p := range suspects {
		if next < valid.Len() && slices.Equal(valid.Row(next), moved.Row(k)) {
			for result := range 1 + len(points.Beside) {
				if f.ErrorBits(valid.Of(result).Truth[next], points.Of(result).Truth[p]) >= luckyShare*float64(f.Sig) {
					points.Ordinary[p] = false
				}
			}
			next++
		}
	}
	return nil
}

// touchy lists the ordinary points at which a rough estimate does not rule luck out.
func touchy(s *sample.Sampler, points sample.Points) []int {
	ordinary := slices.DeleteFunc(points.Indices(), func(p int) bool { return !points.Ordinary[p] })
	at := points.Select(ordinary)
	rounded := func(v int) []probe.Number {
		col := make([]probe.Number, at.Len())
		for p, x := range at.Cols[v] {
			col[p] = probe.Rounded(x, 0)
		}
		return col
	}
	var found []int
	for _, e := range s.Problem().Formulas() {
		for k, value := range probe.Columns(expr.Real(e), at.Len(), rounded, map[*expr.Expr][]probe.Number{}) {
			if value.LostBits() >= luckyShare*float64(s.Problem().Format.Sig) {
				found = append(found, ordinary[k])
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func typed(row []float64, v int) bool {
	near := func(x float64) bool { return math.Abs(math.Abs(x)-math.Abs(row[v])) <= typedDistance*math.Abs(x) }
	short, _ := strconv.ParseFloat(strconv.FormatFloat(row[v], 'e', 2, 64), 64)
	return near(short) || slices.ContainsFunc(row[:v], near) || slices.ContainsFunc(row[v+1:], near)
}
