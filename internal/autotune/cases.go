package autotune

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

const (
	// So many calls are drawn and sorted into cases. A case with under leastCalls of
	// them is too rare to matter.
	drawnCalls, leastCalls = 1 << 13, 64

	// A function makes so many calls, each on arguments of its own.
	caseInstances = 8

	// A case is noted if its cost differs from the usual one by this share of that,
	// and by so many steps. Less may be noise.
	leastCaseShare, leastCaseSteps = 0.25, 2

	// One drawn operand in so many is 0, one infinite and one subnormal.
	oddOperands = 16
)

// cases gives an operator's cost in each case for which it can be timed, or 0 where that
// is about its usual cost, which it has within a span.
func (e *experiment) cases(ctx context.Context, backend Backend, index int, within span, usual figure) (map[target.Case]figure, error) {
	op := e.Operators[index]
	if op.Wide() || op.Valid() != nil || op.Table > 0 || len(op.Args) == 0 || find(e.Target, expr.Add, op.Result, op.Result, op.Result) < 0 {
		return nil, nil
	}
	drawn := draw(op.Args)
	one := separateCalls(e.Target, index, 1)
	results, err := backend.Eval(ctx, program.Batch{Points: drawnCalls, Inputs: drawn, Nodes: one.Nodes, Outputs: []int{len(one.Nodes) - 1}})
	if err != nil {
		return nil, err
	}
	p, step := separateCalls(e.Target, index, caseInstances), e.step(op.Result)
	base, figures := e.probe(p, within, points), map[target.Case]figure{}
	for c, calls := range sortCalls(op, drawn, results[0]) {
		if len(calls) < leastCalls {
			continue
		}
		unusual := e.probeAt(p, spread(drawn, calls))
		figures[target.Case(c)] = func() float64 {
			extra := (unusual.time - base.time) / caseInstances
			if math.Abs(extra) < max(leastCaseShare*usual(), leastCaseSteps*step()) {
				return 0
			}
			return max(usual()+extra, step())
		}
	}
	return figures, nil
}

// separateCalls is a sum of calls that share no argument.
func separateCalls(t *target.Target, index, count int) *program.Program {
	b := newBuilder(t, 0)
	var args []int
	for range count {
		for _, f := range t.Operators[index].Args {
			args = append(args, b.newArg(f))
		}
	}
	arity := len(args) / count
	return b.finish(b.sum(count, func(k int) int { return b.call(index, args[k*arity:][:arity]...) }))
}

// draw gives operands that are uniform over bit patterns, with some more at the ends of the range.
func draw(formats []ieee.Format) [][]float64 {
	random := rand.New(rand.NewPCG(1, 1))
	cols := make([][]float64, len(formats))
	for k, f := range formats {
		for range drawnCalls {
			var x float64
			switch random.IntN(oddOperands) {
			case 0:
			case 1:
				x = math.Inf(1)
			case 2:
				x = f.FromOrdinal(random.Int64N(f.Ordinal(f.MinNormal())))
			default:
				x = f.FromOrdinal(random.Int64N(f.Ordinal(f.Max())))
			}
			cols[k] = append(cols[k], math.Copysign(x, random.Float64()-0.5))
		}
	}
	return cols
}

// sortCalls lists the calls of each case, but for those that raise an exception.
func sortCalls(op *target.Operator, args [][]float64, results []float64) (calls [target.Cases][]int) {
	for i, y := range results {
		var operands target.Sizes
		for k, f := range op.Args {
			operands = operands.Or(target.SizesOf(f, args[k][i:i+1]))
		}
		cases := target.CasesOf(operands, target.SizesOf(op.Result, results[i:i+1]))
		if c := slices.Index(cases[:], 1); c >= 0 && !program.IsRaised(y) {
			calls[c] = append(calls[c], i)
		}
	}
	return calls
}

// spread deals some calls out to the arguments of separateCalls.
func spread(args [][]float64, calls []int) (cols [][]float64) {
	for k := range caseInstances {
		for _, arg := range args {
			col := make([]float64, points)
			for i := range col {
				col[i] = arg[calls[(i*caseInstances+k)%len(calls)]]
			}
			cols = append(cols, col)
		}
	}
	return cols
}

// caseCosts leaves out the operators whose cost is about the same in every case.
func caseCosts(figures map[string]map[target.Case]figure) map[string]*[target.Cases]float64 {
	costs := map[string]*[target.Cases]float64{}
	for key, cases := range figures {
		var found [target.Cases]float64
		for c, cost := range cases {
			found[c] = short(cost())
		}
		if slices.Max(found[:]) > 0 {
			costs[key] = &found
		}
	}
	return costs
}
