package sample

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// A Grid is the values that an argument can take: those of its format, or the whole numbers among
// them. It rounds and counts steps as a format does, so a search that moves on it needs no other care.
type Grid struct {
	ieee.Format
	Whole bool
}

// Grids has one for each argument. An argument is whole if a conjunct of :pre equates
// it with itself rounded to an integer, as (== n (floor n)) does.
func (p Problem) Grids() []Grid {
	grids := make([]Grid, len(p.Args))
	for v, arg := range p.Args {
		grids[v].Format = arg.Format
	}
	if p.Pre != nil {
		for _, e := range expr.Conjuncts(p.Pre) {
			if v, ok := saysWhole(e); ok {
				grids[v].Whole = true
			}
		}
	}
	return grids
}

func saysWhole(e *expr.Expr) (variable int, ok bool) {
	for side := 0; e.Op == expr.Equal && side < 2; side++ {
		x, rounded := e.Args[side], e.Args[1-side]
		if x.Op == expr.Var && rounded.Op.Class() == expr.Rounding && rounded.Args[0].Op == expr.Var && rounded.Args[0].Index == x.Index {
			return x.Index, true
		}
	}
	return 0, false
}

// OnGrids is a precondition without the conjuncts that only say that an argument is whole. On the
// grids it means the same, and intervals can show that it holds throughout a box.
func OnGrids(pre *expr.Expr) *expr.Expr {
	all := expr.Conjuncts(pre)
	kept := slices.DeleteFunc(slices.Clone(all), func(e *expr.Expr) bool { _, ok := saysWhole(e); return ok })
	switch len(kept) {
	case len(all):
		return pre
	case 0:
		return expr.New(expr.True)
	}
	rest := kept[0]
	for _, e := range kept[1:] {
		rest = expr.New(expr.And, rest, e)
		rest.Span = pre.Span
	}
	return rest
}

// Round is the nearest value, which may be infinite.
func (g Grid) Round(x float64) float64 {
	if g.Whole && x != math.Trunc(x) {
		x = math.RoundToEven(x) + 0 // A small negative fraction is not -0.
	}
	return g.Format.Round(x)
}

// dense is the size up to which the format has every whole number. It has no others beyond.
func (g Grid) dense() float64 { return min(math.Ldexp(1, g.Sig), g.Max()) }

// Ordinal is the position of x, a value of g, counted from 0.
func (g Grid) Ordinal(x float64) int64 {
	if !g.Whole {
		return g.Format.Ordinal(x)
	}
	near := min(max(x, -g.dense()), g.dense())
	return int64(near) + g.Format.Ordinal(x) - g.Format.Ordinal(near)
}

// FromOrdinal is the inverse of Ordinal.
func (g Grid) FromOrdinal(n int64) float64 {
	if !g.Whole {
		return g.Format.FromOrdinal(n)
	}
	last := int64(g.dense())
	if near := min(max(n, -last), last); near != n {
		return g.Format.FromOrdinal(g.Format.Ordinal(math.Copysign(g.dense(), float64(n))) + n - near)
	}
	return float64(n)
}

// Ulps is the number of steps between two values of g.
func (g Grid) Ulps(x, y float64) uint64 {
	a, b := g.Ordinal(x), g.Ordinal(y)
	return uint64(max(a, b)) - uint64(min(a, b))
}

// Draw picks a value as Uniform would, from a range that has one.
func (g Grid) Draw(rng *rand.Rand, within interval.Interval) float64 {
	a := fullAxis(g)
	return a.draw(rng, a.inward(within))
}

// If each whole number weighed the same, nearly all would be as large as their type allows. So each weighs as many
// float64s as lie between it and the next, once they are scaled by 2^wholeShift. That makes 0 to 3 subnormal:
// the numbers below 8 weigh alike, and so does each binade from 4 up.
const wholeShift = -1024

// weighed is a range of ordinals that stand for the values in s, each for as many as it weighs.
func (g Grid) weighed(s span) span {
	if !g.Whole || s.count() == 0 {
		return s
	}
	lo, hi := g.Format.FromOrdinal(s.lo), g.Format.FromOrdinal(s.hi)
	next := math.Ldexp(hi, wholeShift) + math.Ldexp(1, max(g.LastPlace(hi), 0)+wholeShift)
	return span{ieee.Binary64.Ordinal(math.Ldexp(lo, wholeShift)), ieee.Binary64.Ordinal(next) - 1}
}

// weighing is the value in s for which one ordinal of weighed(s) stands.
func (g Grid) weighing(ordinal int64, s span) float64 {
	if !g.Whole {
		return g.Format.FromOrdinal(ordinal)
	}
	x := min(math.Floor(math.Ldexp(ieee.Binary64.FromOrdinal(ordinal), -wholeShift)), g.Format.FromOrdinal(s.hi))
	below := g.Round(x)
	if below > x {
		return g.FromOrdinal(g.Ordinal(below) - 1)
	}
	return below
}
