package autotune

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/chassis-fp/chassis/internal/describe"
	"github.com/chassis-fp/chassis/internal/driver"
	"github.com/chassis-fp/chassis/internal/evaluate"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// linked keeps the operators that have a link.
func (m *meter) linked(operators []int) (kept []int) {
	for _, i := range operators {
		if op := m.Operators[i]; op.Link != nil {
			kept = append(kept, i)
		} else if m.gaps[op.Key()] == nil {
			m.leaveOut(i, errNoLink)
		}
	}
	return kept
}

// throughLinks measures those of the operators that have a link. The loop that
// it subtracts is half the time of the target's quickest IEEE operation, which
// does about as much loading and storing as computing.
func (m *meter) throughLinks(ctx context.Context, operators []int, patience time.Duration) (*describe.Costs, error) {
	operators = m.linked(operators)
	timed := slices.Clone(operators)
	for i, op := range m.Operators {
		if op.Link != nil && op.IEEE && !op.Wide() && !slices.Contains(operators, i) && m.survey(ctx, i) {
			timed = append(timed, i)
		}
	}
	trials, failed := make([]driver.Trial, len(timed)), make([]bool, len(timed))
	for k, i := range timed {
		args := m.spans[i].columns(m.Operators[i].Args, points)
		trials[k] = driver.Trial{Points: points, Run: func(repeats int) (elapsed time.Duration, err error) {
			if !failed[k] { // The others go on without it.
				if elapsed, err = m.backend.Time(ctx, i, args, repeats); err != nil {
					failed[k] = true
					m.leaveOut(i, err)
				}
			}
			return elapsed, ctx.Err()
		}}
	}
	times, err := driver.Steady(trials, patience)
	if err != nil {
		return nil, err
	}
	loop := math.Inf(1)
	for k, i := range timed {
		if m.Operators[i].IEEE && !failed[k] {
			loop = min(loop, times[k]/2)
		}
	}
	if math.IsInf(loop, 1) {
		loop = 0
	}
	costs := newCosts(m.Target)
	for k, i := range operators {
		if !failed[k] {
			costs.Operators[m.Operators[i].Key()] = short(max(times[k]-loop, loop, leastCost))
		}
	}
	return costs, nil
}

// ByClock gives each linked operator the cost of how far a clock advances, for each point, while
// its link runs once over typical inputs. The clock is taken at its word: nothing is subtracted,
// rounded or tried again. The backend must accept wide inputs.
func ByClock(ctx context.Context, t *target.Target, b Backend, clock func() float64) (*Result, error) {
	m := newMeter(t, b)
	costs := newCosts(t)
	for _, i := range m.linked(m.surveyAll(ctx)) {
		op, batch := t.Operators[i], m.loneCall(i)
		before := clock()
		_, err := b.Eval(ctx, batch)
		switch after := clock(); {
		case err != nil:
			m.leaveOut(i, err)
		case !(after >= before) || math.IsInf(after-before, 0) || math.IsInf(before, 0):
			m.leaveOut(i, fmt.Errorf("the clock went from %v to %v", before, after))
		case after == before && op.Link.Part != 0: // The host's own sum, say, is not free on the device.
			m.leaveOut(i, errOffClock)
		default:
			costs.Operators[op.Key()] = (after - before) / points
		}
	}
	return m.result(ctx, costs)
}

// loneCall is a batch that runs one operator and no other, not even a cast.
func (m *meter) loneCall(operator int) program.Batch {
	op := m.Operators[operator]
	batch := evaluate.Call(operator, op.Args, op.Result, evaluate.Widen(op.Args, m.spans[operator].columns(op.Args, points)))
	for k := op.Inputs(); k < len(op.Args); k++ {
		batch.Nodes[k] = program.Node{Op: expr.Num, Format: op.Args[k], Value: op.SampleEntry(k - op.Inputs())}
	}
	return batch
}
