package autotune

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/chassis-fp/chassis/internal/driver"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

const (
	// instances is how many calls of an operator a function makes, each on other
	// arguments, so that they outweigh the call of the function itself.
	instances = 16

	// points fit in a second-level cache. jumpPoints are too many for a branch
	// predictor to learn by heart.
	points     = 2048
	jumpPoints = 1 << 15

	// Two chains side by side are as long, and as parallel, as large programs.
	chains, shortChain, longChain = 2, 8, 24
)

// figure is a cost in nanoseconds. It is known once the experiment has run.
type figure func() float64

// probe is a function to time, and its inputs.
type probe struct {
	program *program.Program
	inputs  [][]float64
	time    float64 // Nanoseconds per point.
}

// experiment gathers probes, so that one build has them all.
type experiment struct {
	*target.Target
	probes []*probe
	steps  map[ieee.Format]figure
	inputs map[string][][]float64
}

func newExperiment(t *target.Target) *experiment {
	return &experiment{Target: t, steps: map[ieee.Format]figure{}, inputs: map[string][][]float64{}}
}

func (e *experiment) probe(p *program.Program, within span, count int) *probe {
	key := fmt.Sprint(formatsOf(p), within, count)
	if e.inputs[key] == nil {
		e.inputs[key] = within.columns(formatsOf(p), count)
	}
	return e.probeAt(p, e.inputs[key])
}

func (e *experiment) probeAt(p *program.Program, inputs [][]float64) *probe {
	e.probes = append(e.probes, &probe{program: p, inputs: inputs})
	return e.probes[len(e.probes)-1]
}

func (e *experiment) run(ctx context.Context, patience time.Duration) error {
	if len(e.probes) == 0 { // The tool chain is still tried.
		f := narrow(e.Operators[0].Result)
		b := newBuilder(e.Target, 1, f)
		e.probe(b.finish(b.arg(f, 0)), gentle, points)
	}
	var programs []*program.Program
	for _, p := range e.probes {
		if !slices.Contains(programs, p.program) {
			programs = append(programs, p.program)
		}
	}
	h, err := driver.Build(ctx, e.Target, programs...)
	if err != nil {
		return err
	}
	defer h.Close()
	var trials []driver.Trial
	for _, p := range e.probes {
		trials = append(trials, h.Trial(slices.Index(programs, p.program), p.inputs, len(p.inputs[0])))
	}
	times, err := driver.Steady(trials, patience)
	for i, t := range times {
		e.probes[i].time = t
	}
	return err
}

// step is the cost of one step in a chain of additions and multiplications.
func (e *experiment) step(f ieee.Format) figure {
	if e.steps[f] != nil {
		return e.steps[f]
	}
	var ends []*probe
	for _, steps := range []int{shortChain, longChain} {
		b := newBuilder(e.Target, 3, f)
		if p := b.finish(b.sum(chains, func(k int) int { return b.chain(f, k, steps) })); p != nil {
			ends = append(ends, e.probe(p, gentle, points))
		}
	}
	e.steps[f] = func() float64 {
		if ends == nil {
			return leastCost
		}
		return max((ends[1].time-ends[0].time)/(chains*(longChain-shortChain)), leastCost)
	}
	return e.steps[f]
}

// marginal is how much longer a term takes than a plain argument of its format,
// which is the last of formats. It is nil if the target cannot express the term.
//
// It compares a sum of terms with one in which half are plain. With all of them
// plain, the first few terms would seem free, since they run while the
// arguments are still being passed.
func (e *experiment) marginal(within span, formats []ieee.Format, term func(b *builder, k int) int) figure {
	f, count, group := formats[len(formats)-1], instances, 1
	if find(e.Target, expr.Add, f, f, f) < 0 {
		count = 1
	} else if f.Wide() {
		// One long sum of wide values would be slow enough to hide its terms.
		// Others stay in one, or a compiler would compute the groups as a vector.
		group = 4
	}
	var sums []*probe
	for _, terms := range []int{count, count / 2} {
		b := newBuilder(e.Target, instances, formats...)
		p := b.finish(b.sum(count/group, func(g int) int {
			return b.sum(group, func(i int) int {
				if k := g*group + i; k < terms {
					return term(b, k)
				}
				return b.arg(f, g*group+i)
			})
		}))
		if p == nil {
			return nil
		}
		sums = append(sums, e.probe(p, within, points))
	}
	return func() float64 { return (sums[0].time - sums[1].time) / float64(count-count/2) }
}

// atLeast keeps a cost, which may be nil, from falling below a share of a step.
func (e *experiment) atLeast(share float64, f ieee.Format, cost figure) figure {
	step := e.step(f)
	if cost == nil {
		return func() float64 { return share * step() }
	}
	return func() float64 { return max(cost(), share*step()) }
}

// operator is nil if no program can time it.
func (e *experiment) operator(index int, within span) figure {
	op := e.Operators[index]
	if standard, _ := op.Standard(); standard == expr.Cast && op.Wide() {
		return e.wideCast(op.Args[0], op.Result)
	}
	share, step := float64(leastOperator), e.step(op.Result)
	if len(op.Args) == 1 {
		share = leastUnary
	}
	added := e.marginal(within, op.Formats(), func(b *builder, k int) int { return b.instance(index, k) })
	if added == nil {
		return nil
	}
	cost := e.atLeast(share, op.Result, added)
	basic := !slices.ContainsFunc(expr.Postorder(op.Meaning), func(e *expr.Expr) bool { return !slices.Contains(basics, e.Op) })
	return func() float64 {
		if basic && cost() < resolution*step() {
			return min(cost(), step())
		}
		return cost()
	}
}

// wideCast is half of a trip to a wide format and back, less the step that keeps
// a compiler from dropping the trip. One way alone cannot be timed, since wide
// values neither enter nor leave a function.
func (e *experiment) wideCast(f, wide ieee.Format) figure {
	if f.Wide() {
		f, wide = wide, f
	}
	step := e.step(wide)
	trip := e.marginal(gentle, []ieee.Format{f}, func(b *builder, k int) int {
		return b.apply(expr.Cast, f, b.widen(wide, b.arg(f, k)))
	})
	if trip == nil {
		return nil
	}
	return e.atLeast(leastUnary, wide, func() float64 { return (trip() - step()) / 2 })
}

// literal is how much longer it takes to multiply by a constant than by a variable.
func (e *experiment) literal(f ieee.Format) (figure, bool) {
	if e.SIMD() {
		return e.atLeast(hoistedLiteral, f, nil), true
	}
	product := func(factor func(b *builder, k int) int) figure {
		return e.marginal(gentle, []ieee.Format{f}, func(b *builder, k int) int {
			return b.apply(expr.Mul, f, b.arg(f, k), factor(b, k))
		})
	}
	variable := product(func(b *builder, k int) int { return b.arg(f, k+1) })
	constant := product(func(b *builder, k int) int {
		n := program.Node{Op: expr.Num, Format: f, Value: narrow(f).Round(1.1 + 0.3*float64(k))}
		if f.Wide() && k%4 == 0 {
			n.Tail = 0x1p-60 // Most wide constants are short, and load as quickly as a double.
		}
		return b.add(n)
	})
	if variable == nil {
		return nil, false
	}
	return e.atLeast(leastLiteral, f, func() float64 { return constant() - variable() }), true
}

// overheads measures calls and conditionals, in the target's most precise format
// that is not wide. An argument costs the same whether it is used or not.
func (e *experiment) overheads() map[string]figure {
	var f ieee.Format
	for _, op := range e.Operators {
		if i := slices.IndexFunc(op.Formats(), func(g ieee.Format) bool { return !g.Wide() && g.Sig > f.Sig }); i >= 0 {
			f = op.Formats()[i]
		}
	}
	b := newBuilder(e.Target, 1, f)
	call := e.probe(b.finish(b.arg(f, 0)), gentle, points)
	figures := map[string]figure{
		"call_cost":     func() float64 { return call.time },
		"variable_cost": func() float64 { return 0 },
		"if_cost": e.atLeast(leastConditional, f, e.marginal(gentle, []ieee.Format{f}, func(b *builder, k int) int {
			return b.choose(f, k, e.Conditionals != target.Scalar, b.arg(f, k+2), b.arg(f, k+3))
		})),
	}

	// The arms are too long for a compiler to compute both.
	b = newBuilder(e.Target, 2, f)
	p := b.finish(b.choose(f, 0, false, b.chain(f, 0, shortChain), b.chain(f, 1, shortChain)))
	if p != nil && e.Conditionals == target.Predicted {
		random, foreseen := e.probe(p, gentle, jumpPoints), e.probe(p, gentle, jumpPoints)
		foreseen.inputs = [][]float64{foreseen.inputs[0], foreseen.inputs[0]}
		// Half of the random jumps are guessed right.
		figures["mispredict_cost"] = func() float64 { return max(2*(random.time-foreseen.time), 0) }
	}
	return figures
}
