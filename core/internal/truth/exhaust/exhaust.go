// Package exhaust runs a program of narrow arguments on its target, at every valid input.
//
// Exact truth costs a hundred times as much as the program. So polynomials model it, the
// target compares the program with those, and only the worst inputs are evaluated exactly.
// Run fits and tests its polynomials, and takes one argument. Prove bounds every error: its
// polynomials are Taylor models, and where it has none it encloses the truth at each input.
//
// The inputs are cut into cells, and cells are taken in fixed rounds. A cell knows only what
// earlier rounds found, so the report does not depend on the number of cores.
package exhaust

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/sweep"
)

// Work is counted in about nanoseconds of one core.
const (
	second = 1e9

	// maxTargetWork lets a few of a library's functions run on all of binary32.
	// A check that needs more cannot be complete, and gets only partialWork.
	maxTargetWork, partialWork = 240 * second, 4 * second

	// truthWork is for exact values: some ten million of them. Once it is spent, a cell
	// still gets leastTruthWork, which models a smooth formula.
	truthWork, leastTruthWork = 8 * second, second / 2000

	// Rounds start small, to stop soon at a failure. They grow, so that cores seldom wait for the last cell.
	firstRound, largestRound = 4, 64
)

// Target runs programs. A host.Session is one.
type Target interface {
	Eval(ctx context.Context, b program.Batch) ([][]float64, error)
	Sweep(ctx context.Context, nodes []program.Node, t sweep.Task) (sweep.Findings, error)
	SweepWork(ctx context.Context, nodes []program.Node) (float64, error)
}

// Applies reports whether a problem suits Run: it is Provable, and has one argument.
func Applies(sampler *sample.Sampler) bool {
	return len(sampler.Problem().Args) == 1 && Provable(sampler)
}

// check is what all cells of a run share. Nothing changes it.
type check struct {
	*formula
	nodes  []program.Node
	target Target
	budget ieee.Distance

	truthWork, partialWork int64
}

// Run checks p at every valid input, and stops soon after one exceeds the budget. It only reads the sampler.
func Run(ctx context.Context, sampler *sample.Sampler, p *program.Program, target Target, budget ieee.Distance) (Report, error) {
	return run(ctx, sampler, &check{nodes: p.Nodes, target: target, budget: budget, truthWork: truthWork, partialWork: partialWork})
}

func run(ctx context.Context, sampler *sample.Sampler, c *check) (Report, error) {
	if !Applies(sampler) {
		return Report{}, errors.New("only a formula of one argument, in at most 32 bits, can be checked at every input")
	}
	c.formula = newFormula(sampler)
	work, err := c.target.SweepWork(ctx, c.nodes)
	if err != nil {
		return Report{}, err
	}
	cells := c.cells(sampler.Ranges()[0], work)
	var total tally
	if err := c.scout(ctx, cells, &total); err != nil {
		return Report{}, err
	}

	var reasons []string
	if all := inputsOf(cells); float64(all)*work > maxTargetWork {
		cells = cells[:min(len(cells), max(int(float64(c.partialWork)/work)/largestOf(cells), 1))]
		reasons = append(reasons, tooSlow(all))
	}
	for size := firstRound; len(cells) > 0 && len(total.Failing) == 0; size = min(2*size, largestRound) {
		round := cells[:min(size, len(cells))]
		known, allowance := total.Largest(), max((c.truthWork-total.work)/int64(len(round)), leastTruthWork)
		err := total.round(ctx, len(round), func(ctx context.Context, i int) (tally, error) { return c.cell(ctx, round[i], known, allowance) })
		if err != nil {
			return Report{}, err
		}
		cells = cells[len(round):]
	}
	if total.skipped > 0 {
		reasons = append(reasons, total.leftOut())
	}
	return total.report(c.budget, reasons), nil
}

func tooSlow(inputs int64) string {
	return fmt.Sprintf("the target would take too long to run this program on %d inputs", inputs)
}

// results runs the program at some points. They may be put in room.
func (c *check) results(ctx context.Context, points int, inputs [][]float64, room []float64) ([]float64, error) {
	columns, err := c.target.Eval(ctx, program.Batch{Points: points, Inputs: inputs, Nodes: c.nodes, Outputs: []int{len(c.nodes) - 1}, Room: room})
	if err != nil {
		return nil, err
	}
	return columns[0], nil
}

// round checks some cells on all cores, and adds them to t in order.
func (t *tally) round(ctx context.Context, cells int, cell func(ctx context.Context, i int) (tally, error)) error {
	tallies := make([]tally, cells)
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var next atomic.Int64
	var workers sync.WaitGroup
	var fault atomic.Pointer[string]
	for range min(runtime.GOMAXPROCS(0), cells) {
		workers.Go(func() {
			defer func() { // Only the caller's goroutine has a guard, and a fault must fail no more than its formula.
				if cause := recover(); cause != nil {
					fault.CompareAndSwap(nil, new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
					cancel(nil)
				}
			}()
			for i := int(next.Add(1)) - 1; i < cells && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				var err error
				if tallies[i], err = cell(ctx, i); err != nil {
					cancel(err)
				}
			}
		})
	}
	if workers.Wait(); fault.Load() != nil {
		panic(*fault.Load())
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	for _, u := range tallies {
		t.add(u)
	}
	return nil
}
