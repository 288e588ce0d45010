package hunt

import (
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
)

// luckyShare is the share of its digits that a formula may lose to a rounding of its arguments, before to be right is luck.
const luckyShare = 0.4

// Solved takes points that a search has solved for, such as the roots of a sum. It marks as not ordinary
// those at which the formula as written could be right only by luck. Nobody types such a point, so it
// is no reason to keep a formula that fails in whole regions.
func Solved(s *sample.Sampler, points sample.Points) sample.Points {
	var ordinary []int
	for p, is := range points.Ordinary {
		if is {
			ordinary = append(ordinary, p)
		}
	}
	at, f := points.Select(ordinary), s.Problem().Format
	rounded := func(v int) []probe.Number {
		col := make([]probe.Number, at.Len())
		for p, x := range at.Cols[v] {
			col[p] = probe.Rounded(x, 0)
		}
		return col
	}
	for k, value := range probe.Columns(expr.Real(s.Problem().Spec), at.Len(), rounded, map[*expr.Expr][]probe.Number{}) {
		points.Ordinary[ordinary[k]] = value.LostBits() < luckyShare*float64(f.Sig)
	}
	return points
}
