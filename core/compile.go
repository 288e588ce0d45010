// Package core compiles real-number formulas to floating-point code for a target.
//
// Open a Target, Parse some text into Formulas, and Compile, Score or Explain each.
package core

import (
	"context"
	"errors"
	"fmt"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/search"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/truth/hunt"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/diag"
)

// compiling is the pipeline. A stage that is optional ends at the timeout, and
// the later ones go on with what has been found.
var compiling = []stage{
	{run: (*job).lower},                   // the formula as written, if the target has its operators
	{run: (*job).sample},                  // test points, which the search never sees
	{run: (*job).start, optional: true},   // training points and the first candidates
	{run: (*job).improve, optional: true}, // rounds of rewriting, approximating and pruning
	{run: (*job).arms, optional: true},    // a search of its own for each arm of the input
	{run: (*job).branch, optional: true},  // conditionals between the candidates
	{run: (*job).harden, optional: true},  // counterexamples, fed back
	{run: (*job).test},                    // the finalists' figures, from the target
	{run: (*job).attack, optional: true},  // their worst cases
	{run: (*job).repair, optional: true},  // branches around any harm that the best of them does
	{run: (*job).choose},                  // the frontier and its best program, as code
}

// scoring measures the programs that the user wrote.
var scoring = []stage{
	{run: (*job).lower},
	{run: (*job).sample},
	{run: (*job).testWritten},
	{run: (*job).attack, optional: true},
	{run: (*job).reportWritten},
}

// Compile searches for the programs that best trade accuracy for speed. A formula
// that cannot be compiled gives a Result whose Status is "error".
func (t *Target) Compile(ctx context.Context, f *Formula, o Options) *Result {
	return t.run(ctx, f, o, compiling).result
}

// Score measures a formula and its :alt programs as they are written, with no
// search. The frontier of its Result is the input alone.
func (t *Target) Score(ctx context.Context, f *Formula, o Options) *Result {
	return t.run(ctx, f, o, scoring).result
}

// The numbers of test points of each kind.
const (
	testUniform  = 2048
	testEveryday = 1024
	testSpecial  = 384
)

func (j *job) lower(context.Context) error {
	j.input, j.missing = j.graph.Written(j.core.Body, j.core.Precision)
	if j.missing != nil {
		// Plain arithmetic in place of what is missing, such as a power, still shows where harm is done.
		if id := j.graph.Lower(j.core.Body, j.core.Precision, j.graph.Vars()...); id != dag.None && len(j.graph.Comparisons(id)) == 0 {
			j.input = id
		}
	}
	if j.graph.Number(0, j.core.Precision) == dag.None {
		return diag.Errorf(j.core.Span, "the target %s has no format %s", j.result.Target, j.core.Precision)
	}
	return nil
}

func (j *job) sample(ctx context.Context) error {
	sampler, err := sample.New(ctx, j.formula())
	if err != nil {
		return err
	}
	points, err := measure.Draw(ctx, sampler, j.seed(forTesting), testUniform, testEveryday)
	if err != nil {
		return err
	}
	special, err := hunt.Special(ctx, sampler, points.Points, j.seed(forTesting), testSpecial)
	if err != nil {
		return err
	}
	points.Points = points.Append(special)
	j.result.Warnings = append(j.result.Warnings, sampler.Warnings()...)
	j.trial = &frontier.Trial{Meter: measure.NewMeter(j.graph, j.core.Precision, j.target.session.Eval, points), Sampler: sampler, Points: points}
	return nil
}

func (j *job) formula() sample.Problem {
	c := j.core
	return sample.Problem{Args: c.Args, Pre: c.Pre, Spec: c.Spec, Format: c.Precision, Span: c.Span}
}

func (j *job) start(ctx context.Context) (err error) {
	j.search, err = search.New(ctx, search.Problem{
		Graph: j.graph, Instructions: j.target.knowledge().instructions, Eval: j.target.session.Eval,
		Sampler: j.trial.Sampler, Body: j.core.Body, Spec: j.core.Spec, Input: j.input, Format: j.core.Precision, Seed: j.seed(forTraining),
	})
	if err != nil {
		return err
	}
	return j.search.Start(ctx)
}

func (j *job) improve(ctx context.Context) error { return j.search.Improve(ctx) }

func (j *job) arms(ctx context.Context) error { return j.search.Arms(ctx, j.formula()) }

func (j *job) branch(ctx context.Context) error { return j.search.Branch(ctx) }

func (j *job) harden(ctx context.Context) error { return j.search.Harden(ctx) }

func (j *job) test(ctx context.Context) error {
	var ids []dag.ID
	if j.search != nil {
		ids, j.origins = j.search.Finalists()
	}
	switch {
	case len(ids) == 0 && j.input != dag.None:
		ids = []dag.ID{j.input}
	case len(ids) == 0 && j.timedOut:
		return errors.New("the timeout came before any program was found")
	case len(ids) == 0:
		return j.lacks("no program without it was found")
	}
	return j.trial.Enter(ctx, ids, j.input)
}

func (j *job) attack(ctx context.Context) error { return j.trial.Attack(ctx, j.seed(forTesting)) }

func (j *job) choose(context.Context) error {
	entries, best := j.trial.Choose()
	// Without some operator, a program is usable only if it is accurate all the same.
	e := entries[best]
	if bits := max(e.Error[0], e.Error[1]); j.input == dag.None && bits > float64(j.core.Precision.Sig)/8 {
		if beyond := transform.Beyond(j.graph, j.core.Body, j.core.Precision, dag.NewRanges(j.trial.Sampler.Ranges())); beyond != nil {
			j.missing = beyond
			return j.lacks(fmt.Sprintf("the best program without it has %.0f bits of error", bits))
		}
	}
	j.report(entries, best)
	return nil
}
