// Package core compiles real-number formulas to floating-point code for a target.
//
// Open a Target, Parse some text into Formulas, and Compile, Score or Explain each.
package core

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/syntax"
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
)

// compiling is the pipeline. CHASSIS_DEBUG knows each pass by its name. With several results, some passes run on each.
var compiling = []stage{
	{name: "lower", run: (*job).lower},   // the formula as written, if the target has its operators
	{name: "sample", run: (*job).sample}, // test points, which the search never sees

	{name: "start", run: (*job).start, mode: untilTimeout, each: true},                         // training points and the first candidates
	{name: "improve", search: (*search.Search).Improve, mode: optional, each: true},            // rounds of proposing, measuring and pruning
	{name: "arms", run: (*job).arms, mode: optional, each: true},                               // a search for each arm of the input
	{name: search.BranchPass, search: (*search.Search).Branch, mode: optional, each: true},     // conditionals between the candidates
	{name: search.SimplifyPass, search: (*search.Search).Simplify, mode: optional, each: true}, // without what does not pay for its length
	{name: "refine", search: (*search.Search).Refine, mode: optional, each: true},              // counterexamples, fed back
	{name: "hasten", run: (*job).hasten, mode: optional, each: true},                           // quick programs for the rest of the frontier
	{name: "tailor", run: (*job).tailor, mode: optional, each: true},                           // kernels made for a limit on the worst error

	{name: "join", run: (*job).join, mode: untilTimeout}, // several results as one program
	{name: "share", run: (*job).share, mode: optional},   // with the same tests and parts

	{name: "test", run: (*job).test},                               // the finalists' figures, from the target
	{name: "hunt", run: (*job).hunt, mode: optional},               // their worst cases
	{name: "repair", run: (*job).repair, mode: optional},           // branches around any harm that the best of them does
	{name: "undefined", run: (*job).findUndefined, mode: optional}, // ordinary inputs at which the formula has no value
	{name: "verify", run: (*job).verify, mode: untilTimeout},       // the cheapest program within that limit
	{name: "choose", run: (*job).choose},                           // the frontier and its best program, as code
	{name: "prove", run: (*job).prove, mode: untilTimeout},         // bounds on their errors, if they are wanted
	{name: "gappa", run: (*job).writeGappa},                        // and a script to check one
	{name: "tidy", run: (*job).tidy},                               // the code, as the language's formatter has it
}

// scoring measures the programs that the user wrote.
var scoring = []stage{
	{name: "lower", run: (*job).lower},
	{name: "sample", run: (*job).sample},
	{name: "test", run: (*job).testWritten},
	{name: "hunt", run: (*job).hunt, mode: optional},
	{name: "undefined", run: (*job).findUndefined, mode: optional},
	{name: "verify", run: (*job).verifyWritten, mode: untilTimeout},
	{name: "choose", run: (*job).reportWritten},
	{name: "prove", run: (*job).prove, mode: untilTimeout},
	{name: "gappa", run: (*job).writeGappa},
	{name: "tidy", run: (*job).tidy},
}

// Compile searches for the programs that best trade accuracy for speed. A formula
// that cannot be compiled gives a Result whose Status is "error".
func (t *Target) Compile(ctx context.Context, f *Formula, o Options) *Result {
	return t.run(ctx, f, o, compiling).result
}

// Score measures a formula and its :alt programs as they are written, with no
// search. The frontier of its Result is the input alone, which must keep within any Budget.
// Where the target cannot run the input, the first of the Options' Alts stands there.
func (t *Target) Score(ctx context.Context, f *Formula, o Options) *Result {
	if f.err == nil && len(o.Alts) > 0 {
		f = new(*f)
		with, err := syntax.WithAlts(ctx, t.session.Target(), f.core, o.Alts)
		f.core, f.err = cmp.Or(with, f.core), err
	}
	return t.run(ctx, f, o, scoring).result
}

// testSize is the number of test points of each kind.
var testSize = [measure.Kinds]int{2048, 1024, 384}

func (j *job) lower(ctx context.Context) error {
	j.input, j.missing = j.graph.Written(j.core.Body, j.core.Precision)
	if j.missing != nil {
		// Plain arithmetic in place of what is missing, such as a power, still shows where harm is done.
		if id := j.graph.Lower(j.core.Body, j.core.Precision, j.graph.Vars()...); id != dag.None && len(j.graph.Comparisons(id)) == 0 {
			j.input = id
		}
	}
	if j.graph.Number(0, j.core.Precision) == dag.None {
		return j.lacksFormat(j.core.Span, j.core.Precision)
	}
	for v, arg := range j.core.Args {
		if j.graph.Var(v) == dag.None {
			return j.lacksFormat(j.core.Span, arg.Format)
		}
	}
	return j.divide(ctx)
}

func (j *job) sample(ctx context.Context) error {
	sampler, err := j.newSampler(ctx)
	if err != nil {
		return err
	}
	points, err := measure.Draw(ctx, sampler, j.seed(forTesting), testSize)
	if err != nil {
		return err
	}
	meter := measure.NewMeter(j.graph, j.core.Precision, j.target.session.Eval, points)
	j.holdout = &frontier.Holdout{Meter: meter, Sampler: sampler, Points: points, Seed: j.seed(forTesting)}
	j.startBudgeting()
	return j.sampleParts(ctx)
}

// newSampler also finds the arguments' ranges, on which the stand-in for a missing operator depends.
func (j *job) newSampler(ctx context.Context) (*sample.Sampler, error) {
	sampler, err := sample.New(ctx, j.problem())
	if err != nil {
		return nil, err
	}
	if j.graph.SetRanges(sampler.Ranges()); j.missing != nil && j.input != dag.None {
		j.input = j.graph.Lower(j.core.Body, j.core.Precision, j.graph.Vars()...)
	}
	return sampler, nil
}

// problem is the formula as the target should compute it.
func (j *job) problem() sample.Problem {
	p := toSample(j.core.Core)
	p.Beside = append(p.Beside, j.beside...)
	p.Saturates = j.graph.Target.Saturates(p.Format)
	return p
}

func toSample(c *fpcore.Core) sample.Problem {
	results := slices.Clip(expr.Results(c.Spec))
	return sample.Problem{Args: c.Args, Pre: c.Pre, Spec: results[0], Beside: results[1:], Format: c.Precision, Span: c.Span}
}

func (j *job) start(ctx context.Context) (err error) {
	if j.search, err = search.New(ctx, j.searchProblem()); err != nil {
		return err
	}
	return j.search.Start(ctx)
}

func (j *job) searchProblem() search.Problem {
	return search.Problem{
		Graph: j.graph, Instructions: j.target.knowledge().instructions, Eval: j.target.session.Eval, Trace: j.trace,
		Sampler: j.holdout.Sampler, Body: j.core.Body, Spec: j.core.Spec, Input: j.input, Format: j.core.Precision, Seed: j.seed(forTraining),
	}
}

// arms takes each arm through the passes that need only a search.
func (j *job) arms(ctx context.Context) error {
	var passes []search.Pass
	for _, s := range j.stages {
		if s.search != nil && !j.trace.IsOff(s.name) {
			passes = append(passes, s.search)
		}
	}
	return j.search.Arms(ctx, j.problem(), passes)
}

func (j *job) hasten(ctx context.Context) error { return j.search.Hasten(ctx) }

func (j *job) test(ctx context.Context) error {
	var ids []dag.ID
	j.origins = map[dag.ID]*search.Candidate{}
	for _, c := range j.withPairs(j.finalists()) {
		if j.origins[c.ID] == nil {
			ids, j.origins[c.ID] = append(ids, c.ID), c
		}
	}
	switch {
	case len(ids) == 0 && j.input != dag.None:
		ids = []dag.ID{j.input}
	case len(ids) == 0 && j.timedOut:
		return errors.New("the timeout came before any program was found")
	case len(ids) == 0:
		return j.lacks("no program without it was found")
	}
	if err := j.holdout.Meter.WatchOutside(ctx, j.holdout.Sampler, j.holdout.Points.Plainest(), j.input, j.holdout.Seed); err != nil {
		return err
	}
	return j.holdout.Enter(ctx, ids, j.input)
}

func (j *job) finalists() []*search.Candidate {
	if j.parts != nil && !j.joined {
		return append(j.unjoined(), j.budgeting.tailored...)
	} else if j.search == nil {
		return nil
	}
	return append(j.search.Finalists(), j.budgeting.tailored...)
}

// withPairs adds to some finalists their forms that call an operator with two results.
func (j *job) withPairs(finalists []*search.Candidate) []*search.Candidate {
	if j.isPart {
		return finalists
	}
	j.graph.Settle()
	for _, c := range finalists {
		if id := j.graph.Paired(c.ID); id != c.ID {
			origin := search.Origin{From: c, Action: "compute two values in one call"}
			finalists = append(finalists, &search.Candidate{Scored: measure.Scored{ID: id}, Origin: origin})
		}
	}
	return finalists
}

func (j *job) hunt(ctx context.Context) error { return j.holdout.Hunt(ctx) }
