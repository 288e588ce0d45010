package core

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search"
	"github.com/chassis-fp/chassis/core/internal/search/locate"
	"github.com/chassis-fp/chassis/internal/diag"
)

// Explain compiles a formula, and says where it loses accuracy or time and how it was improved.
func (t *Target) Explain(ctx context.Context, f *Formula, o Options) *Explanation {
	x := &Explanation{Findings: []Finding{}, Steps: []Step{}}
	stages := append(slices.Clip(compiling),
		stage{name: "steps", run: func(j *job, _ context.Context) error { x.Steps = j.steps(); return nil }},
		stage{name: "findings", run: func(j *job, ctx context.Context) error { return j.findings(ctx, x) }, mode: untilTimeout})
	x.Result = *t.run(ctx, f, o, stages).result
	return x
}

func (j *job) steps() []Step {
	steps, first := j.stepsTo(j.origins[j.best.ID], j.best.ID)
	if j.parts == nil || j.search == nil || first == dag.None {
		return steps
	}
	var before []Step
	for i, id := range j.graph.Results(first) {
		j.parts[i].presenter = j.presenter
		own, _ := j.parts[i].stepsTo(j.search.Offered(i, id), id)
		for _, step := range own {
			step.Action = fmt.Sprintf("result %d: %s", i+1, step.Action)
			before = append(before, step)
		}
	}
	return append(before, steps...)
}

// stepsTo lists the steps to a program, which a candidate has. It also returns the program after the first.
func (j *job) stepsTo(c *search.Candidate, id dag.ID) (steps []Step, first dag.ID) {
	steps, first = []Step{}, dag.None
	for ; c != nil && (id != j.input || j.missing != nil); c = c.From {
		first = id
		if steps, id = append(steps, Step{Action: cmp.Or(c.Action, "write out what the target lacks"), FPCore: j.text(id)}), dag.None; c.From != nil {
			id = c.From.ID
		}
	}
	slices.Reverse(steps)
	return steps, first
}

func (j *job) findings(ctx context.Context, x *Explanation) error {
	if j.input == dag.None {
		j.result.Warnings = append(j.result.Warnings, "the target cannot run the formula as written, so its parts were not measured")
		return nil
	}
	if err := j.follow(ctx); err != nil {
		return err
	}
	var faults, savings []locate.Fault
	for _, part := range j.results() {
		own, err := locate.Errors(ctx, part.holdout, part.core.Body)
		if err != nil {
			return err
		}
		faults = append(faults, own...)
		savings = append(savings, locate.Savings(j.graph, j.target.knowledge().instructions, j.holdout.Sampler.Ranges(), j.holdout.Points, part.core.Body)...)
	}
	faults = append(faults, savings...)
	for k, f := range faults {
		if slices.ContainsFunc(faults[:k], func(old locate.Fault) bool { return old.At == f.At && old.Cause == f.Cause }) {
			continue // It is in a part that two results share.
		}
		guessed := j.guessedCosts(f.Compared...)
		if j.warnOfGuesses(guessed); guessed != nil {
			f.Message += ", which rests on a guessed cost"
		}
		finding := Finding{Cause: f.Cause, Message: diag.Errorf(f.At.Span, "%s", f.Message).Error(), ErrorBits: f.Bits, Saving: f.Saving, GuessedCosts: guessed}
		if f.Input != nil {
			finding.Input = j.named(f.Input)
		}
		x.Findings = append(x.Findings, finding)
	}
	return nil
}
