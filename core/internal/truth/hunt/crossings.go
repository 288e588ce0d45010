package hunt

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/ir/tape"
	"github.com/chassis-fp/chassis/internal/expr"
)

// crossingSteps bounds how many steps the search for crossings evaluates.
const crossingSteps = 60_000

// side is where a step's value lies.
type side uint8

const (
	undefined side = iota
	negative       // Or false.
	zero           // Or too close to tell.
	positive       // Or true.
)

// crossingSearch bisects one variable between points at which a step is on
// different sides. That finds the roots of sums, where digits cancel, and with
// them poles, edges of the domain and the formula's own branches.
type crossingSearch struct {
	*hunter
	eval   *interval.Evaluator
	box    []interval.Interval
	cone   []int
	isTest bool // Whether the cone ends in a truth value.
	steps  int
}

// isCritical reports whether an operator's sign or domain can change where its operands' do not.
func isCritical(op expr.Op) bool {
	switch e := op.Entry(); e.Class {
	case expr.Elementary, expr.Special:
		return e.Arity == 1 && (e.Domain.Bounded() || !op.Monotone())
	case expr.Rounding:
		return true
	default:
		return op == expr.Add || op == expr.Sub || op == expr.Less || op == expr.LessEq
	}
}

func (h *hunter) proposeCrossings(ctx context.Context, t *tape.Tape, limit int) {
	var critical []int
	for i, s := range t.Steps {
		if s.Varies && isCritical(s.Op) {
			critical = append(critical, i)
		}
	}
	if len(critical) == 0 {
		return
	}
	slices.Reverse(critical) // Cancellation near the result matters most.
	c := crossingSearch{hunter: h, eval: interval.NewEvaluator(t), box: make([]interval.Interval, len(h.grids))}
	for turn := 0; turn < limit && h.count < limit && c.steps < crossingSteps && ctx.Err() == nil; turn++ {
		step := critical[turn%len(critical)]
		c.cone, c.isTest = t.Cone(step), t.Steps[step].Op.Boolean()
		c.steps += len(t.Steps) / 16
		c.search(oneOf(h.rng, t.Variables(c.cone)), limit)
	}
}

func (c *crossingSearch) sideAt(v int, x float64) side {
	c.box[v] = interval.Point(x)
	c.eval.Forward(c.cone, c.box)
	c.steps += len(c.cone)
	switch value := c.eval.Values[c.cone[len(c.cone)-1]]; {
	case value.Empty():
		return undefined
	case value.Hi < 0 || c.isTest && value.Hi == 0:
		return negative
	case value.Lo > 0:
		return positive
	}
	return zero
}

func (c *crossingSearch) search(v, limit int) {
	row, f, r := c.anyRow(), c.grids[v], c.ranges[v]
	for u, x := range row {
		c.box[u] = interval.Point(x)
	}
	here := row[v]
	start := c.sideAt(v, here)
	ends := []float64{oneOf(c.rng, c.from.Cols[v]), oneOf(c.rng, c.from.Cols[v]), -here, 0, r.Lo, r.Hi}
	other := slices.IndexFunc(ends, func(x float64) bool {
		return r.Contains(x) && !slices.Contains([]side{start, zero}, c.sideAt(v, x))
	})
	if other < 0 || start == zero {
		return
	}
	there := ends[other]
	var room [1]float64
	for f.Ulps(here, there) > 1 {
		if middle := appendBetween(room[:0], f, here, there, 1)[0]; c.sideAt(v, middle) == start {
			here = middle
		} else {
			there = middle
		}
	}
	for _, x := range []float64{here, there, c.nudge(v, there, 2), c.near(v, there), c.near(v, there)} {
		if row[v] = x; c.count < limit {
			c.propose(row)
		}
	}
}
