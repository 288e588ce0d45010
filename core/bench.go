package core

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/driver"
	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
)

const (
	benchSample   = 1024
	benchPoints   = 8192 // Too many for a branch predictor to learn by heart.
	benchPatience = 200 * time.Millisecond
)

// Bench builds the frontier of r, which Compile gave for f, with the target's
// tool chain, and sets each program's Nanoseconds. The programs are called, not
// inlined, and as in a cost, the time is the mean of that on bit-uniform and on everyday inputs.
// Several results are added up, in place of being stored.
func (t *Target) Bench(ctx context.Context, f *Formula, r *Result, o Options) error {
	if f.err != nil {
		return f.err
	}
	if err := t.needBackend(); err != nil {
		return err
	}
	kinds, err := workloads(ctx, f, o.Seed)
	if err != nil {
		return err
	}
	signature := emit.Signature{Result: f.core.Precision}
	for _, arg := range f.core.Args {
		signature.Args = append(signature.Args, arg.Format)
	}
	var code strings.Builder
	var functions []emit.Signature
	for _, p := range r.Frontier {
		if p.timed != nil {
			p.Code = emit.Function(t.session.Target(), p.timed, p.Symbol)
		} else if r.Outputs > 0 || r.Lengths != nil {
			return errors.New("a function with several results or an array argument can be timed only as Compile has given it")
		}
		code.WriteString(p.Code)
		signature.Symbol = p.Symbol
		functions = append(functions, signature)
	}
	h, err := driver.Start(ctx, t.session.Target(), code.String(), r.Flags, functions)
	if err != nil {
		return err
	}
	defer h.Close()
	var trials []driver.Trial
	for i := range functions {
		for _, cols := range kinds {
			trials = append(trials, h.Trial(i, cols, benchPoints))
		}
	}
	times, err := driver.Steady(trials, benchPatience)
	if err != nil {
		return err
	}
	for i := range r.Frontier {
		own := times[i*len(kinds):][:len(kinds)]
		r.Frontier[i].Nanoseconds = (own[0] + own[len(own)-1]) / 2
	}
	return nil
}

// timed is a program that a harness can call in place of one with several results or an array argument: it takes
// each element on its own, and adds the results up. It is nil for any other.
func (j *job) timed(id dag.ID) *program.Program {
	if j.plainSignature() {
		return nil
	}
	g := j.graph
	id = g.Rewrite(id, func(id dag.ID, args []dag.ID) dag.ID {
		switch {
		case g.Width(id) == 1:
			return id
		case g.Node(id).Op == expr.If:
			return g.If(args[0], args[1], args[2], false)
		}
		sum := args[0]
		for _, result := range args[1:] {
			sum = g.Do(expr.Add, j.core.Precision, sum, result)
		}
		return sum
	})
	if id == dag.None {
		return nil
	}
	p := j.presenter.Program(id, nil)
	p.Args = slices.Clone(p.Args)
	for i, arg := range p.Args {
		p.Args[i] = program.Arg{Name: arg.Name, Format: arg.Format}
	}
	return p
}

// workloads draws benchPoints valid points of each kind that f has, from a smaller sample, which is quicker.
func workloads(ctx context.Context, f *Formula, seed uint64) (kinds [][][]float64, err error) {
	sampler, err := sample.New(ctx, toSample(f.core))
	if err != nil {
		return nil, err
	}
	for _, draw := range []func(context.Context, uint64, int) (sample.Points, error){sampler.Uniform, sampler.Everyday} {
		points, err := draw(ctx, seed, benchSample)
		if err != nil {
			return nil, err
		} else if points.Len() == 0 {
			continue
		}
		random, picks := rand.New(rand.NewPCG(seed, 0)), make([]int, benchPoints)
		for i := range picks {
			picks[i] = random.IntN(points.Len())
		}
		kinds = append(kinds, points.Select(picks).Cols)
	}
	return kinds, nil
}
