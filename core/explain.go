package core

import (
	"cmp"
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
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
	steps, id := []Step{}, j.best.ID
	for c := j.origins[id]; c != nil && (id != j.input || j.missing != nil); c = c.From {
		if steps, id = append(steps, Step{Action: cmp.Or(c.Action, "write out what the target lacks"), FPCore: j.text(id)}), dag.None; c.From != nil {
			id = c.From.ID
		}
	}
	slices.Reverse(steps)
	return steps
}

func (j *job) findings(ctx context.Context, x *Explanation) error {
	if j.input == dag.None {
		j.result.Warnings = append(j.result.Warnings, "the target cannot run the formula as written, so its parts were not measured")
		return nil
	}
	faults, err := locate.Errors(ctx, j.holdout, j.core.Body)
	if err != nil {
		return err
	}
	for _, f := range slices.Concat(faults, locate.Savings(j.graph, j.target.knowledge().instructions, j.holdout.Sampler.Ranges(), j.holdout.Points, j.core.Body)) {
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
