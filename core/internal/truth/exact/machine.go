// Package exact computes ground truth: the real value of a formula at a point,
// correctly rounded.
//
// Every answer comes from an enclosure of the real value. Double-double balls
// decide most points. For the rest, intervals on MPFR are narrowed until both ends
// round alike. A far tier takes what is beyond their exponents, and exact ties.
package exact

import (
	"cmp"
	"context"
	"math"

	"github.com/chassis-fp/chassis/core/internal/ir/tape"
	"github.com/chassis-fp/chassis/core/internal/spare"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Status says whether a point has a value.
type Status uint8

// The outcomes of evaluating at a point.
const (
	Defined   Status = iota // The precondition holds and the value is known.
	Undefined               // The precondition fails, or there is a domain error.
	Undecided               // Precision or the exponent range ran out, or a reference cannot tell.
)

func (s Status) String() string { return [...]string{"defined", "undefined", "undecided"}[s] }

// Machine evaluates one formula. It is not safe for concurrent use.
type Machine struct {
	tape      *tape.Tape
	quick     *quick
	pre, body root
	format    ieee.Format
	work      int64
}

type root struct {
	step int
	route
	opaque []int // The calls of opaque functions among its steps.
}

func newRoot(t *tape.Tape, step int) root { return root{step, newRoute(t, step), opaqueSteps(t, step)} }

// New prepares to evaluate body where pre holds; pre may be nil. Results are
// rounded to format, which must not be wide.
func New(body, pre *expr.Expr, format ieee.Format) *Machine {
	if pre == nil {
		pre = expr.New(expr.True)
	}
	t := tape.New(format)
	p, b := t.Add(pre), t.Add(byTails(body))
	return &Machine{tape: t, quick: newQuick(t), pre: newRoot(t, p), body: newRoot(t, b), format: format}
}

// Work is the effort spent so far. It is the same on every run, and its unit
// is roughly a nanosecond.
func (m *Machine) Work() int64 { return m.work }

// Eval returns the correctly rounded value at each point of cols, or NaN where
// the status is not Defined. A value may be infinite, and a zero is positive.
// An error is that of ctx, or of an opaque function's reference.
func (m *Machine) Eval(ctx context.Context, points int, cols [][]float64) ([]float64, []Status, error) {
	return m.eval(ctx, points, cols, true)
}

// EvalNear is Eval without the far tier, and so decides the points that Herbie does.
func (m *Machine) EvalNear(ctx context.Context, points int, cols [][]float64) ([]float64, []Status, error) {
	return m.eval(ctx, points, cols, false)
}

// tiers are the evaluators of some points.
type tiers struct {
	quick *quick
	*precise
	goesFar bool
	far     *far // Made when first needed.
}

func (t *tiers) close() {
	if t.precise.close(); t.far != nil {
		t.far.close()
	}
}

// leastHalved is the fewest points that are worth two sets of evaluators.
const leastHalved = 16

// eval takes the points in two halves even on one core. An evaluator learns from point to point,
// so the work that it counts depends on where it starts.
func (m *Machine) eval(ctx context.Context, points int, cols [][]float64, goesFar bool) ([]float64, []Status, error) {
	values, status := make([]float64, points), make([]Status, points)
	var work [2]int64
	var failures [2]error
	parts := min(1+points/leastHalved, len(work))
	spare.Share(parts, func(_, part int) {
		p := &tiers{quick: m.quick.clone(), precise: newPrecise(ctx, m.tape, cols), goesFar: goesFar}
		defer p.close()
		start, end := points*part/parts, points*(part+1)/parts
		for row := start; row < end && !p.cancelled; row++ {
			if row > start && repeats(cols, row) {
				values[row], status[row] = values[row-1], status[row-1]
			} else {
				values[row], status[row] = m.decide(p, row)
			}
		}
		work[part], failures[part] = p.work, p.failure
	})
	m.work += work[0] + work[1]
	if err := cmp.Or(ctx.Err(), failures[0], failures[1]); err != nil {
		return nil, nil, err
	}
	return values, status, nil
}

// repeats reports whether a point equals the one before, as all do when :pre pins every argument.
func repeats(cols [][]float64, row int) bool {
	for _, col := range cols {
		if col[row] != col[row-1] {
			return false
		}
	}
	return true
}

func (m *Machine) decide(p *tiers, row int) (float64, Status) {
	holds, status := m.round(p, m.pre, row)
	switch {
	case status != Defined:
		return math.NaN(), status
	case holds == 0:
		return math.NaN(), Undefined
	}
	return m.round(p, m.body, row)
}

// round tries the tiers in turn.
func (m *Machine) round(p *tiers, r root, row int) (float64, Status) {
	p.quick.run(r.steps, p.cols, row)
	p.spend(r.work)
	enclosure := p.quick.balls[r.step]
	if value, ok := enclosure.Round(m.format); ok {
		return value, Defined
	}
	if enclosure.Undefined() {
		return math.NaN(), Undefined
	}
	p.moveTo(row)
	value, status := p.round(r.step, m.format)
	if status == Defined && p.hangsOnReference(r, value, m.format) {
		return math.NaN(), Undecided
	}
	if status != Undecided || !p.goesFar || p.cancelled || r.opaque != nil {
		return value, status
	}
	if p.far == nil {
		p.far = newFar(m.tape, p.cols, p.spend)
	}
	return p.far.round(r.step, row, m.format)
}

// round returns the value of a step at the current point, rounded to f.
func (p *precise) round(root int, f ieee.Format) (float64, Status) {
	p.refine([]int{root}, func(c *cell, slack int64) int64 {
		if c.Lo().Round(f) == c.Hi().Round(f) {
			return 0
		}
		accuracy := c.Accuracy()
		switch {
		case c.HasZero(): // Narrow enough, and all of it rounds to zero.
			return min(slack, (max(c.Width()-int64(f.MinExp()-f.Sig), 0)+guard)<<max(p.retries-1, 0))
		case accuracy > 0 && accuracy < int64(f.Sig)+guard:
			return int64(f.Sig) + 2*guard - accuracy
		}
		return slack
	})
	c := &p.cells[root]
	if c.status != Defined {
		return math.NaN(), c.status
	}
	if value := c.Lo().Round(f); value == c.Hi().Round(f) {
		return value, Defined
	}
	return math.NaN(), Undecided
}
