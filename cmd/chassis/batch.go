package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/chassis-fp/chassis/core"
)

// batch is what compile, score and explain share: they read formulas, do
// something with each in parallel, and print the outcomes in order.
type batch struct {
	target      targetFlags
	expressions []string
	functions   []string
	parse       core.ParseOptions
	seed        uint64
	timeout     duration
	jobs        int
	shard       shard
	format      choice
	output      string
	array       arrayFlag
	prove       bool
	details     bool
}

// outcome is what became of one formula.
type outcome struct {
	result      *core.Result
	explanation *core.Explanation // Only explain has one; it holds result.
}

// task is what a command does with each formula.
type task struct {
	work func(context.Context, *core.Target, *core.Formula, core.Options) outcome
	// print writes an outcome in any format but JSON.
	print func(*page, outcome)
}

func (b *batch) add(cmd *cobra.Command, formats ...string) {
	cmd.Args = cobra.ArbitraryArgs
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringArrayVarP(&b.expressions, "expr", "e", nil, "a formula `EXPR`: infix, FPCore or a pasted function")
	flags.StringArrayVar(&b.functions, "function", nil, "take only the function or formula with this `NAME`")
	flags.StringArrayVar(&b.parse.Pre, "pre", nil, "a condition `COND` that the inputs meet")
	flags.StringVar(&b.parse.Precision, "precision", "", "the `FORMAT` of arguments and result (default the formula's, or binary64)")
	b.target.add(cmd)
	b.format = choice{"text", append([]string{"text", "json"}, formats...)}
	flags.Var(&b.format, "format", "what to print")
	flags.BoolVar(&b.details, "details", false, "add to each program in the JSON its curves of error and its heading")
	flags.StringVarP(&b.output, "output", "o", "-", "write to `FILE`, replacing it in one step")
	flags.Uint64Var(&b.seed, "seed", 1, "the seed `N` of the sampled points")
	flags.Var(&b.timeout, "timeout", "stop each formula after this `DURATION`, with the best so far")
	flags.IntVar(&b.jobs, "jobs", runtime.GOMAXPROCS(0), "work on `N` formulas at once")
	flags.Var(&b.shard, "shard", "take only share I of N of the formulas")
	completeWith(cmd, "format", func() []string { return b.format.words })
	completeWith(cmd, "precision", func() []string { return []string{"binary64", "binary32", "binary16", "bfloat16", "e4m3", "e5m2"} })
}

func (b *batch) check() error {
	if b.jobs < 1 {
		return usagef("--jobs must be at least 1")
	}
	if b.details && b.format.value != "json" {
		return usagef("--details adds to the JSON: give --format json too")
	}
	if err := b.parse.Check(); err != nil {
		return usageError{err}
	}
	return nil
}

func (b *batch) run(cmd *cobra.Command, paths []string, t task) error {
	to := destination{path: b.output, json: b.format.value == "json", shard: b.shard.count > 0}
	if err := to.claim(append([]string{b.target.options.Plugin, b.target.options.Costs}, paths...)); err != nil {
		return err
	}
	defer to.release()
	if err := b.check(); err != nil {
		return err
	}
	inputs, err := readInputs(cmd, paths, b.expressions)
	if err != nil {
		return err
	}
	ctx := cmd.Context()
	target, err := b.target.open(ctx)
	if err != nil {
		return err
	}
	defer target.Close()
	if err := b.array.check(target); err != nil {
		return err
	}
	formulas, err := b.formulas(target, inputs)
	if err != nil {
		return err
	}
	if b.format.value == "gappa" && len(formulas) > 1 {
		return usagef("a Gappa script has one claim, but there are %d formulas: give one, or pick one with --shard I/%[1]d", len(formulas))
	}
	if b.prove { // Running every input has work for any number of cores.
		tuneRuntime(b.jobs)
	} else {
		tuneRuntime(min(b.jobs, max(len(formulas), 2)))
	}

	screen := newScreen(len(formulas), b.prove)
	p := printer{batch: b, task: t, target: target, out: screen.out, messages: screen.messages, many: len(formulas) > 1}
	var file bytes.Buffer
	joins := b.format.value == "code" && !target.JoinsAsText() // The top of the file depends on all its programs.
	if b.output != "-" || joins {
		p.out = &file
	} else {
		p.style = styleOf(os.Stdout)
	}
	options := core.Options{Seed: b.seed, Timeout: time.Duration(b.timeout), Array: bool(b.array), Prove: b.prove, Curves: b.details, Gappa: b.format.value == "gappa"}
	err = inOrder(ctx, len(formulas), b.jobs, func(ctx context.Context, i int) outcome {
		defer screen.advance()
		o := options
		o.Progress = screen.inputs()
		done := t.work(ctx, target, formulas[i], o)
		if b.details {
			addHeadings(target, done.result)
		}
		return done
	}, p.deliver)
	screen.close()

	if ctx.Err() != nil && err != nil {
		fmt.Fprintf(os.Stderr, "interrupted, with %d of %d formulas done\n", p.done, len(formulas))
	} else if p.failed > 0 && p.many && err == nil {
		fmt.Fprintf(os.Stderr, "%d of %d formulas failed\n", p.failed, len(formulas))
	}
	if joins && file.Len() > 0 {
		if err := joinCode(ctx, target, &file); err != nil {
			return err
		}
	}
	if b.output != "-" {
		if err := to.save(file.Bytes(), p.done-p.failed, p.failed, err == nil); err != nil {
			return err
		}
	} else if _, err := file.WriteTo(os.Stdout); err != nil {
		return fmt.Errorf("writing the results: %w", err)
	}
	if err == nil && p.failed > 0 {
		return errReported
	}
	return err
}

// formulas returns this shard's share of the inputs' formulas.
func (b *batch) formulas(target *core.Target, inputs []input) ([]*core.Formula, error) {
	var all, share []*core.Formula
	for _, in := range inputs {
		all = append(all, target.Parse(in.name, in.text, b.parse)...)
	}
	all, err := pick(all, b.functions)
	if err != nil {
		return nil, err
	}
	if b.target.options.Name == "" && b.target.options.Plugin == "" {
		hintAtTarget(all)
	}
	if b.format.value == "code" {
		core.Distinguish(all)
	}
	for i, f := range all {
		if b.shard.has(i) {
			share = append(share, f)
		}
	}
	return share, nil
}
