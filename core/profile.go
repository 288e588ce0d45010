package core

import (
	"cmp"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
)

// profileGroups is about as many as a small plot can show.
const profileGroups = 48

// A grouping cuts both kinds of test points into groups of equal size, in the order of one argument.
type grouping struct {
	arg    int
	groups [][]int
}

// groupPoints has a grouping for each argument, in the user's order.
func (j *job) groupPoints() (all []grouping) {
	_, n := j.holdout.Points.Span(measure.Everyday)
	for place := range j.core.Args {
		arg := slices.Index(j.core.Places, place)
		col, order := j.holdout.Points.Cols[arg], make([]int, n)
		for p := range order {
			order[p] = p
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(col[a], col[b]), a-b) })
		all = append(all, grouping{arg, slices.Collect(slices.Chunk(order, (n+profileGroups-1)/profileGroups))})
	}
	return all
}

// profile shows the errors of the input and of the best program against one argument.
func (j *job) profile(g grouping) Profile {
	best := j.curve(j.best, g)
	profile := Profile{Arg: j.core.Args[g.arg].Name, Best: best.Bits, Branches: best.Branches}
	for _, points := range g.groups {
		profile.At = append(profile.At, j.holdout.Points.Cols[g.arg][points[len(points)/2]])
	}
	if j.missing == nil {
		profile.Input = j.curve(j.holdout.Input, g).Bits
	}
	return profile
}

func (j *job) curve(e *frontier.Entry, g grouping) Curve {
	c := Curve{Branches: j.thresholds(e.ID, g.arg)}
	for _, points := range g.groups {
		sum := 0.0
		for _, p := range points {
			sum += e.Bits[p]
		}
		c.Bits = append(c.Bits, math.Round(100*sum/float64(len(points)))/100)
	}
	return c
}

// thresholds lists the numbers with which a program compares an argument or its size.
func (j *job) thresholds(program dag.ID, arg int) (at []float64) {
	g := j.graph
	for _, id := range g.Postorder(program) {
		if !g.Node(id).Op.Compares() {
			continue
		}
		if v, values := g.Threshold(id); v == arg {
			at = append(at, values...)
		}
	}
	slices.Sort(at)
	return slices.Compact(at)
}
