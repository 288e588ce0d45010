package exhaust

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

const (
	// maxInputBits is the most bits that the arguments may have between them.
	maxInputBits = 32

	// proofWork is the most that a proof may be expected to take, on the target and on the truth.
	// It is given up once it falls behind that pace by a share of the whole.
	proofWork, proofGrace = 300 * second, 0.2

	// An argument of up to listedBits has so few values that models would save nothing.
	listedBits = 16

	// The work is forecast from this many inputs or cells, and that may itself take forecastWork for models or exact values.
	forecastSamples, forecastWork = 64, second
)

// Proof is the outcome of Prove. Its own fields hold for all valid inputs only if the report is Complete.
// Otherwise Bound is infinite.
type Proof struct {
	// An infinite error is Failing under any budget. Marginal says that Bound exceeds the budget though no input was seen to.
	Report

	Bound      ieee.Distance // No error is larger, in any measure of ieee.Format.Distance.
	Overflows  bool          // Some true result rounds to an infinity. That infinity counts as no error.
	Underflows bool          // Some true result may be nonzero and below the least normal number, where Rel has its floor.
}

// Provable reports whether a problem has few enough inputs for Prove. Its result must fit in
// binary32, since the truth is kept in binary64. Nothing can be proved of an opaque function.
func Provable(sampler *sample.Sampler) bool {
	p, width := sampler.Problem(), 0
	for _, arg := range p.Args {
		width += arg.Format.Width()
	}
	spec, pre := sampler.Meant()
	return width <= maxInputBits && ieee.Binary32.Contains(p.Format) && !expr.HasOpaque(expr.Real(spec)) && !expr.HasOpaque(expr.Real(pre))
}

// Prove runs p at every valid input, and bounds its error. It stops soon after an error is infinite or exceeds the
// budget, which may be zero for no limit. If progress is not nil, it is called from one goroutine at a time, with
// counts that include invalid inputs among the valid ones. Prove only reads the sampler.
func Prove(ctx context.Context, sampler *sample.Sampler, p *program.Program, target Target, budget ieee.Distance, progress func(done, total int64)) (Proof, error) {
	return prove(ctx, sampler, &check{nodes: p.Nodes, target: target, budget: budget}, proofWork, progress)
}

// plan cuts the inputs of a proof into cells.
type plan struct {
	cells  int
	inputs int64
	work   float64 // Expected for the truth at one input, beside the target's and that of exact values.

	unmodelled float64     // The share of the inputs that may need those.
	samples    [][]float64 // Some of them.

	// prove checks one cell, and returns its share of the inputs.
	prove func(ctx context.Context, p *prover, cell int) (inputs int64, err error)
}

func prove(ctx context.Context, sampler *sample.Sampler, c *check, limit float64, progress func(done, total int64)) (Proof, error) {
	if !Provable(sampler) {
		return Proof{}, errors.New("only a formula whose arguments have at most 32 bits in all, and its result as many, can be run at every input")
	}
	c.formula = newFormula(sampler)
	targetWork, err := c.target.SweepWork(ctx, c.nodes)
	if err != nil {
		return Proof{}, err
	}
	var all plan
	if len(c.args) == 1 && c.args[0].Width() > listedBits {
		all = c.planModels(sampler.Ranges()[0], targetWork)
	} else {
		all = c.planGrid(sampler.Ranges())
	}
	exactWork, err := c.exactWork(ctx, all.samples)
	if err != nil {
		return Proof{}, err
	}
	var total tally
	inputs, forTruth := float64(all.inputs), float64(all.inputs)*(all.work+all.unmodelled*exactWork)
	tooCostly := fmt.Sprintf("the true values at %d inputs would take too long", all.inputs)
	switch {
	case inputs*targetWork > limit:
		return total.proof(c.budget, tooSlow(all.inputs)), nil
	case inputs*targetWork+forTruth > limit:
		return total.proof(c.budget, tooCostly), nil
	}

	provers := sync.Pool{New: func() any { return c.newProver(targetWork) }}
	var done int64
	var counting sync.Mutex
	count := func(inputs int64) {
		counting.Lock()
		defer counting.Unlock()
		if done += inputs; progress != nil {
			progress(done, all.inputs)
		}
	}
	count(0)
	for from, size := 0, firstRound; from < all.cells; from, size = from+size, min(2*size, largestRound) {
		size = min(size, all.cells-from)
		pace := min(forTruth+limit*float64(done)/inputs, limit) // The cells without a model may all come first.
		allowance := (int64(pace+proofGrace*limit) - total.work) / int64(size)
		if allowance < 0 {
			return total.proof(c.budget, tooCostly), nil
		}
		err := total.round(ctx, size, func(ctx context.Context, i int) (tally, error) {
			p := provers.Get().(*prover)
			defer provers.Put(p)
			p.start(&total, allowance)
			share, err := all.prove(ctx, p, from+i)
			count(share)
			p.work = p.spent()
			return p.tally, err
		})
		switch {
		case err != nil:
			return Proof{}, err
		case total.Stopped():
			return total.proof(c.budget), nil
		case total.Undecided > 0:
			return total.proof(c.budget, "the true value is not known at some inputs"), nil
		case total.skipped > 0:
			return total.proof(c.budget, total.leftOut()), nil
		}
	}
	return total.proof(c.budget), nil
}

// exactWork forecasts the mean work of exact values at some inputs. Those
// need one at which intervals are wider than an ulp, as after a cancellation.
func (f *formula) exactWork(ctx context.Context, inputs [][]float64) (float64, error) {
	ranges, machine, tried := f.newRanges(), f.newMachine(), 0
	for ; tried < len(inputs) && machine.Work() < forecastWork; tried++ {
		truth := ranges.surveyAt(inputs[tried]).truth
		if least := truth.Mignitude(); truth.Empty() || least > f.result.Max() || truth.Hi-truth.Lo <= math.Ldexp(1, f.result.LastPlace(least)) {
			continue
		}
		if _, _, err := machine.EvalNear(ctx, 1, columnsOf(inputs[tried])); err != nil {
			return 0, err
		}
	}
	return float64(exactWeight*machine.Work()) / float64(max(tried, 1)), nil
}

func (t *tally) proof(budget ieee.Distance, reasons ...string) Proof {
	p := Proof{t.report(budget, reasons), t.bound, t.overflows, t.underflows}
	if p.Marginal = p.Complete() && exceeds(p.Bound, budget); !p.Complete() {
		p.Bound = unbounded
	}
	return p
}

var unbounded = ieee.Distance{Ulps: math.Inf(1), Rel: math.Inf(1), Abs: math.Inf(1)}

// measures lists the parts of a distance.
func measures(d *ieee.Distance) [3]*float64 { return [...]*float64{&d.Ulps, &d.Rel, &d.Abs} }

func atMost(d, limit ieee.Distance) bool {
	return d.Ulps <= limit.Ulps && d.Rel <= limit.Rel && d.Abs <= limit.Abs
}

// exceeds reports whether d is over a budget. Unlike a share, it rounds nothing.
func exceeds(d, budget ieee.Distance) bool {
	return d.Ulps > budget.Ulps && budget.Ulps > 0 || d.Rel > budget.Rel && budget.Rel > 0 || d.Abs > budget.Abs && budget.Abs > 0
}
