// Package autotune measures what a target's operators cost, in nanoseconds per point.
// It is the engine behind sdk/tune and core, which differ only in their Backend.
//
// The figure is throughput: the time that an operator adds to a function which
// is called, not inlined, in a hot loop. It is the difference between two
// functions that the target's own tool chain builds, one with twice as many calls
// of the operator as the other. Where there is no tool chain, the plugin times
// the operator's link over columns instead.
//
// An operator that cannot be measured never gets a figure: it is among the Gaps,
// with the cause, and the others are measured without it.
package autotune

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/chassis-fp/chassis/internal/describe"
	"github.com/chassis-fp/chassis/internal/driver"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// Backend evaluates and times a target's operators.
type Backend interface {
	Eval(ctx context.Context, b program.Batch) ([][]float64, error)
	Time(ctx context.Context, operator int, args [][]float64, repeats int) (time.Duration, error)
}

// A processor runs a cheap instruction in the shadow of others, so that it can
// seem free. These are the least costs, as shares of a step in a chain of
// additions and multiplications.
const (
	leastConditional = 2 // A comparison and a choice.
	leastOperator    = 1
	leastUnary       = 0.5 // Negation and casts are often folded into their neighbours.
	leastLiteral     = 0.25
)

// hoistedLiteral is a literal's cost in steps where programs are inlined in loops.
// It stays in a register, and costs time only when the registers run out.
const hoistedLiteral = 1.0 / 16

// An operator whose meaning has only the basics costs at most one step, unless
// it takes resolution steps. Noise would otherwise set + apart from -.
const resolution = 4

var basics = []expr.Op{expr.Var, expr.Add, expr.Sub, expr.Mul, expr.Fma, expr.Neg, expr.Fabs, expr.Fmin, expr.Fmax}

// leastCost is the least cost where a format has no arithmetic to compare with.
const leastCost = 0.001

// Patience is the usual time to give All. It outlasts the slow spells of a machine that is nearly idle.
const Patience = 20 * time.Second

// meter is the state of the measurements on one target.
type meter struct {
	*target.Target
	backend Backend
	spans   map[int]span // Of the operators that passed survey.
	refused map[int]bool // Those that did not.
	gaps    Gaps
}

func newMeter(t *target.Target, b Backend) *meter {
	return &meter{t, b, map[int]span{}, map[int]bool{}, Gaps{}}
}

// All measures every cost of t, and takes about the time given to make them steady.
// The error is of the whole; the Result's Gaps have those of single operators.
func All(ctx context.Context, t *target.Target, b Backend, patience time.Duration) (*Result, error) {
	m := newMeter(t, b)
	all := m.surveyAll(ctx)
	// An interpreter overlaps nothing.
	compiled := t.SIMD() || t.Conditionals == target.Predicted
	if compiled {
		patience /= 2 // There are two experiments.
	}
	costs, err := m.throughDriver(ctx, all, true, patience)
	if errors.Is(err, driver.ErrNoDriver) {
		costs, err = m.throughLinks(ctx, all, patience)
	} else if err == nil && compiled {
		err = m.sparing(ctx, all, patience, func(operators []int, patience time.Duration) error {
			return pipeline(ctx, t, operators, costs, patience)
		})
	}
	if err != nil {
		return nil, err
	}
	return m.result(ctx, costs)
}

// result drops the figures of operators that failed after they got one.
func (m *meter) result(ctx context.Context, costs *describe.Costs) (*Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for key := range m.gaps {
		delete(costs.Operators, key)
		delete(costs.Cases, key)
	}
	if len(costs.Operators) == 0 && m.gaps.Err() == nil {
		return nil, fmt.Errorf("target %q has neither a driver that can run here nor a link to time", m.Name)
	}
	return &Result{costs, m.gaps}, nil
}

func newCosts(t *target.Target) *describe.Costs {
	return &describe.Costs{
		Target:    t.Name,
		Overheads: map[string]float64{}, Literals: map[ieee.Format]float64{}, Operators: map[string]float64{},
	}
}

// short keeps the digits of a cost that mean something.
func short(cost float64) float64 {
	cost, _ = strconv.ParseFloat(strconv.FormatFloat(cost, 'e', 2, 64), 64)
	return cost
}

// throughDriver measures some operators, and if asked all else that has a cost.
func (m *meter) throughDriver(ctx context.Context, operators []int, everything bool, patience time.Duration) (costs *describe.Costs, err error) {
	err = m.sparing(ctx, operators, patience, func(operators []int, patience time.Duration) (err error) {
		costs, err = m.inOneBuild(ctx, operators, everything, patience)
		return err
	})
	return costs, err
}

func (m *meter) inOneBuild(ctx context.Context, operators []int, everything bool, patience time.Duration) (*describe.Costs, error) {
	t := m.Target
	e := newExperiment(t)
	figures, cases := map[string]figure{}, map[string]map[target.Case]figure{}
	for _, i := range operators {
		key := t.Operators[i].Key()
		e.step(t.Operators[i].Result) // Other operators share its probes.
		shared := len(e.probes)
		cost := e.operator(i, m.spans[i])
		if cost == nil {
			m.leaveOut(i, errNoCasts)
			continue
		}
		if everything {
			var err error
			if cases[key], err = e.cases(ctx, m.backend, i, m.spans[i], cost); err != nil {
				m.leaveOut(i, err)
				e.probes = e.probes[:shared]
				continue
			}
		}
		figures[key] = cost
	}
	var others map[string]figure
	literals := map[ieee.Format]figure{}
	if everything {
		others = e.overheads()
		for f := range t.LiteralCost {
			if cost, ok := e.literal(f); ok {
				literals[f] = cost
			}
		}
	}
	if err := e.run(ctx, patience); err != nil {
		return nil, err
	}
	costs := newCosts(t)
	for key, cost := range figures {
		costs.Operators[key] = short(cost())
	}
	costs.Cases = caseCosts(cases)
	// Making wide operands takes long enough to hide some of an operator's time.
	// It is never quicker than the same operator in binary64.
	for _, op := range t.Operators {
		if cost, measured := costs.Operators[op.Key()]; measured && op.Wide() {
			twin := target.Operator{Name: op.Name, Result: narrow(op.Result)}
			for _, f := range op.Args {
				twin.Args = append(twin.Args, narrow(f))
			}
			costs.Operators[op.Key()] = max(cost, costs.Operators[twin.Key()])
		}
	}
	for name, cost := range others {
		costs.Overheads[name] = short(cost())
	}
	for f, cost := range literals {
		costs.Literals[f] = short(cost())
	}
	return costs, nil
}

// find returns the index of one of FPCore's own operators, or -1.
func find(t *target.Target, name expr.Op, result ieee.Format, args ...ieee.Format) int {
	return slices.IndexFunc(t.Operators, func(op *target.Operator) bool {
		standard, ok := op.Standard()
		return ok && standard == name && op.Result == result && slices.Equal(op.Args, args)
	})
}
