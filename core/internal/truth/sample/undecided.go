package sample

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Beyond returns up to n of the draws since its last call that only the far tier
// of ground truth decides. Uniform and Everyday leave those out, so that a mean
// error is over the same points as Herbie's.
func (s *Sampler) Beyond(ctx context.Context, n int) (Points, error) {
	rows, cols := s.beyond, columns(len(s.problem.Args), 0, n)
	s.beyond, n = nil, min(n, len(rows))
	for k := range n {
		for v, x := range rows[k*len(rows)/n] {
			cols[v] = append(cols[v], x)
		}
	}
	points, seen, err := s.check(ctx, n, cols)
	if s.farSeen.add(seen); err != nil {
		return Points{}, err
	}
	return points, s.traceUndecided(ctx)
}

// traceUndecided bisects each argument of the undecided point that is nearest to
// zero in it, as a few draws would put the region's start far too high.
func (s *Sampler) traceUndecided(ctx context.Context) error {
	limit := s.Work() + s.Budget(0)
	for v, a := range s.cover.axes {
		if len(s.undecided) == 0 {
			return nil
		}
		row := slices.Clone(slices.MinFunc(s.undecided, func(p, q []float64) int { return cmp.Compare(math.Abs(p[v]), math.Abs(q[v])) }))
		inside, outside := a.format.Ordinal(row[v]), a.format.Ordinal(min(max(0, s.ranges[v].Lo), s.ranges[v].Hi))
		const digitBits = 5 // An outline has two digits.
		for max(inside-outside, outside-inside)>>max(a.format.Sig-digitBits, 1) > 0 && s.Work() < limit {
			middle := inside + (outside-inside)/2
			row[v] = a.grid.Round(a.format.FromOrdinal(middle))
			cols := make([][]float64, len(row))
			for u, x := range row {
				cols[u] = []float64{x}
			}
			_, seen, err := s.check(ctx, 1, cols)
			switch {
			case err != nil:
				return err
			case seen.undecided > 0:
				inside = middle
			default:
				outside = middle
			}
		}
	}
	return nil
}

// Undefined reports at which points :pre holds, and the formula has no value.
// If they are very costly, it looks only at the first ones.
func (s *Sampler) Undefined(ctx context.Context, points int, cols [][]float64) (indices []int, err error) {
	body := exact.New(s.problem.joined(), nil, s.problem.Format)
	pre := exact.New(expr.Int(1), s.pre, s.problem.Format)
	for i := 0; i < points && body.Work()+pre.Work() < s.Budget(points); i += enough {
		size, batch := min(enough, points-i), make([][]float64, len(cols))
		for v, col := range cols {
			batch[v] = col[i:]
		}
		_, defined, err := body.Eval(ctx, size, batch)
		if err != nil {
			return nil, err
		}
		_, allowed, err := pre.Eval(ctx, size, batch)
		if err != nil {
			return nil, err
		}
		for k := range size {
			if defined[k] == exact.Undefined && allowed[k] == exact.Defined {
				indices = append(indices, i+k)
			}
		}
	}
	return indices, nil
}

// undecidedShare estimates how many of the bit patterns that may be valid stay undecided.
func (s *Sampler) undecidedShare() float64 {
	share := ratio(s.seen.undecided, s.seen.undecided+s.seen.valid)
	if s.onlyFar {
		return share
	}
	return share * ratio(s.farSeen.undecided, s.farSeen.undecided+s.farSeen.valid)
}

// An argument helps to describe a region that has less than a telling share of its floats.
// More than maxConditions of them would not be read.
const telling, maxConditions = 0.75, 3

// Undecided says where the truth has stayed undecided so far, or is empty if it has not.
// That is a condition in infix, which holds at each such point. If no random
// draw was among them, they fill no region, and it gives only the first and a count.
func (s *Sampler) Undecided() string {
	rows, more := s.undecided, ""
	if len(rows) == 0 {
		return ""
	}
	isolated := s.farSeen.undecided == 0 && !s.onlyFar
	if isolated {
		if rows = rows[:1]; len(s.undecided) > 1 {
			more = fmt.Sprintf(", and at %d more", len(s.undecided)-1)
		}
	}
	var conditions []string
	for v, arg := range s.problem.Args {
		var values []float64
		for _, row := range rows {
			values = append(values, row[v])
		}
		if text, share := s.cover.axes[v].outline(arg.Name, values, s.ranges[v]); share < telling && (isolated || len(conditions) < maxConditions) {
			conditions = append(conditions, text)
		}
	}
	if conditions == nil {
		return "the arguments have any sizes"
	}
	return strings.Join(conditions, " and ") + more
}

// outline is a condition that some values of a range meet, and the share of its floats that do.
func (a axis) outline(name string, values []float64, whole interval.Interval) (condition string, share float64) {
	count := func(r interval.Interval) float64 { return float64(a.grid.weighed(a.inward(r.Meet(whole))).count()) }
	hull, signs, all := interval.Interval{Lo: slices.Min(values), Hi: slices.Max(values)}, 1.0, count(whole)
	if hull.Lo == hull.Hi {
		return name + " == " + strconv.FormatFloat(hull.Lo, 'g', -1, 64), 0
	}
	if hull.Lo < 0 && hull.Hi > 0 {
		hull = interval.Interval{Lo: math.Inf(1), Hi: max(-hull.Lo, hull.Hi)}
		for _, x := range values {
			hull.Lo = min(hull.Lo, math.Abs(x))
		}
		name, signs, whole = "abs("+name+")", 2, interval.Interval{Hi: max(-whole.Lo, whole.Hi)}
	}
	// What lies past the last value is left open, if it is no wider than a gap between the values.
	slack := 4 * count(hull) / float64(len(values)+4)
	open := func(r interval.Interval) bool { return count(r) <= slack }
	lo, hi := outward(hull.Lo, math.Floor), outward(hull.Hi, math.Ceil)
	switch below, above := open(interval.Interval{Lo: whole.Lo, Hi: hull.Lo}), open(interval.Interval{Lo: hull.Hi, Hi: whole.Hi}); {
	case below && above:
		return "", 1
	case below:
		condition = fmt.Sprintf("%s <= %s", name, hi)
	case above:
		condition = fmt.Sprintf("%s >= %s", name, lo)
	default:
		condition = fmt.Sprintf("%s <= %s <= %s", lo, name, hi)
	}
	return condition, signs * count(hull) / all
}

// outward writes x with two digits, rounded by math.Floor or math.Ceil.
func outward(x float64, round func(float64) float64) string {
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', 14, 64), "e")
	lead, _ := strconv.ParseFloat(digits, 64)
	rounded, err := strconv.ParseFloat(fmt.Sprintf("%.1fe%s", round(10*lead)/10, exponent), 64)
	if err != nil { // It would overflow.
		rounded = x
	}
	return strconv.FormatFloat(rounded, 'g', -1, 64)
}
