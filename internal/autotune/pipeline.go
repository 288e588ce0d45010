package autotune

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/chassis-fp/chassis/internal/describe"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

const (
	// A chain of this many links outgrows any window, so that further links add
	// their whole latency.
	longLinks = 128

	// A chain of this many steps is about as long as a kernel. Several
	// fit in a window, and yet each outweighs its call.
	windowSteps = 32

	// An operator is set beside this many chains of other work, which are enough to keep
	// a processor busy. It has a unit of its own if at least ownUnit of its time is then hidden.
	busyChains = 8
	ownUnit    = 0.5

	// A latency within this share of a sum's counts as the same, so that noise does not tell + from -.
	sameLatency = 0.2

	// An operator that takes fewer steps than this is a few instructions, and no call.
	instructionSteps = 8
)

// pipeline adds to costs how some operators overlap in a loop.
func pipeline(ctx context.Context, t *target.Target, operators []int, costs *describe.Costs, patience time.Duration) error {
	e := newExperiment(t)
	latencies, issues := map[string]figure{}, map[string]figure{}
	sums := map[ieee.Format]figure{}
	var windows []figure
	call := costs.Overheads["call_cost"]
	if t.SIMD() {
		call = 0 // It is too short to show beside the polynomial.
	}
	for _, op := range t.Operators {
		if f := op.Result; sums[f] == nil && computes(t, f) {
			if sums[f] = e.link(f, func(_ *builder, n, _ int) int { return n }); !f.Wide() {
				windows = append(windows, e.window(f, call, costs))
			}
		}
	}
	for _, i := range operators {
		op := t.Operators[i]
		key, f := op.Key(), op.Result
		cost, measured := costs.Operators[key]
		if !measured || sums[f] == nil {
			continue
		}
		// A dear operator is a library's function, whose time adds to the rest, unless it has a unit of its own.
		if step := stepCost(t, costs, f); cost >= instructionSteps*step || divides(op) {
			if !divides(op) && !t.SIMD() {
				continue
			}
			issues[key] = e.issue(i, cost, step)
		}
		if latencies[key] = sums[f]; slices.Contains(op.Args[:op.Inputs()], f) { // A cast cannot be chained, and takes about as long as a sum.
			latencies[key] = e.latency(i, sums[f])
		}
	}
	if windows == nil {
		return nil
	}
	if err := e.run(ctx, patience); err != nil {
		return err
	}
	costs.Latencies, costs.Issues, costs.Window = map[string]float64{}, map[string]float64{}, 0
	for key, latency := range latencies {
		costs.Latencies[key] = short(max(latency(), costs.Operators[key]))
	}
	for key, issue := range issues {
		if cost := issue(); cost > 0 && cost < costs.Operators[key] {
			costs.Issues[key] = cost
		}
	}
	// A disturbed timing makes a window look small.
	for _, window := range windows {
		costs.Window = max(costs.Window, math.Round(window()))
	}
	return nil
}

// computes reports whether a program can take its arguments to a format, add and multiply there, and return.
func computes(t *target.Target, f ieee.Format) bool {
	b := newBuilder(t, 1, f)
	return b.finish(b.chain(f, 0, 2)) != nil
}

// divides reports whether an operator is one that processors have a unit for.
func divides(op *target.Operator) bool {
	return op.IEEE && (op.Meaning.Op == expr.Div || op.Meaning.Op == expr.Sqrt)
}

func stepCost(t *target.Target, costs *describe.Costs, f ieee.Format) float64 {
	return max(costs.Operators[t.Operators[find(t, expr.Add, f, f, f)].Key()], leastCost)
}

// link is the time that each link adds to a long chain. A link is apply and then
// a sum, which keeps a compiler from merging it with the next.
func (e *experiment) link(f ieee.Format, apply func(b *builder, n, k int) int, formats ...ieee.Format) figure {
	var ends []*probe
	for _, links := range []int{longLinks, 2 * longLinks} {
		b := newBuilder(e.Target, 3, append(formats, f)...)
		n := b.arg(f, 0)
		for k := range links {
			n = b.apply(expr.Add, f, apply(b, n, k), b.arg(f, k))
		}
		ends = append(ends, e.probe(b.finish(n), gentle, points))
	}
	return func() float64 { return (ends[1].time - ends[0].time) / longLinks }
}

// latency is from the first operand that has the result's format. sum is the latency of a sum.
func (e *experiment) latency(index int, sum figure) figure {
	op := e.Operators[index]
	link := e.link(op.Result, func(b *builder, n, k int) int {
		var args []int
		for i, f := range op.Args[:op.Inputs()] {
			args = append(args, b.arg(f, k+i+1))
		}
		args[slices.Index(op.Args, op.Result)] = n
		return b.call(index, args...)
	}, op.Args...)
	return func() float64 {
		if latency := link() - sum(); math.Abs(latency-sum()) > sameLatency*sum() {
			return latency
		}
		return sum()
	}
}

// window solves the model of dag.Graph.Cost for the window, given the time of a
// polynomial by Horner's rule. It is 0 if that chain's latency is hidden.
func (e *experiment) window(f ieee.Format, call float64, costs *describe.Costs) figure {
	fma, step := find(e.Target, expr.Fma, f, f, f, f), stepCost(e.Target, costs, f)
	fused := fma >= 0 && costs.Operators[e.Operators[fma].Key()] < instructionSteps*step
	horner := func(steps int) *probe {
		b := newBuilder(e.Target, 1, f)
		x := b.arg(f, 0)
		n := x
		for k := range steps {
			switch c := (program.Node{Op: expr.Num, Format: f, Value: f.Round(1 + float64(k)/float64(steps+1))}); {
			case fused:
				n = b.apply(expr.Fma, f, n, x, b.add(c))
			case k%2 == 0:
				n = b.apply(expr.Mul, f, n, x)
			default:
				n = b.apply(expr.Add, f, n, b.add(c))
			}
		}
		return e.probe(b.finish(n), gentle, points)
	}
	kernel, long, longer := horner(windowSteps), horner(longLinks), horner(2*longLinks)
	return func() float64 {
		latency, issue := windowSteps*(longer.time-long.time)/longLinks, math.Hypot(call, windowSteps*step)
		if kernel.time <= issue {
			return 0
		}
		return windowSteps * latency / math.Sqrt(kernel.time*kernel.time-issue*issue)
	}
}

// issue is one step if the operator hides behind other work that takes as long
// as it does, and otherwise 0.
func (e *experiment) issue(index int, cost, step float64) figure {
	op := e.Operators[index]
	f, steps := op.Result, min(int(cost/step), longLinks)
	var ends []*probe
	for _, with := range []bool{false, true} {
		b := newBuilder(e.Target, busyChains, op.Formats()...)
		ends = append(ends, e.probe(b.finish(b.sum(busyChains, func(k int) int {
			n := b.arg(f, k)
			if with {
				n = b.instance(index, k)
			}
			return b.apply(expr.Add, f, n, b.chain(f, k, steps))
		})), gentle, points))
	}
	return func() float64 {
		if (ends[1].time-ends[0].time)/busyChains > (1-ownUnit)*cost {
			return 0
		}
		return step
	}
}
