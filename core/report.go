package core

import (
	"context"
	"fmt"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/present"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
)

func (t *Target) newResult(f *Formula) *Result {
	described := t.session.Target()
	r := &Result{
		Version: ResultVersion, Name: f.name, Status: "ok", Target: described.Name, Language: described.Language.Name,
		Flags: []string{}, Evaluation: "native", Args: []string{}, Frontier: []Program{},
	}
	if t.session.Emulated() {
		r.Evaluation = "emulated"
	}
	if c := f.core; c != nil {
		for _, a := range c.Args {
			if a.Element == 0 {
				r.Args, r.Lengths = append(r.Args, a.Declared()), append(r.Lengths, a.Length)
			}
		}
		if !slices.ContainsFunc(r.Lengths, func(n int) bool { return n > 0 }) {
			r.Lengths = nil
		}
		if c.Body.Op == expr.Array {
			r.Outputs = len(c.Body.Args)
		}
		r.Precision, r.Formula, r.Warnings = c.Precision.String(), fpcore.WriteFormula(c), slices.Clone(c.Warnings)
		r.ReliableBits = policy.ReliableBits(c.Precision)
		if c.Pre != nil {
			r.Pre = fpcore.WriteExpr(c.Args, c.Pre)
		}
	}
	return r
}

// figures is a Program without its text.
func (j *job) figures(e *frontier.Entry) Program {
	return Program{
		Cost: j.graph.Target.CallCost + e.Cost.Mean(), Size: e.Operations, ErrorBits: e.Reported.Error[0], EverydayErrorBits: e.Reported.Error[1],
		WorstErrorBits: e.Reported.Worst, WorstInput: j.named(e.WorstInput), GuessedCosts: j.guessedCosts(e.ID),
	}
}

func (j *job) named(point []float64) Point {
	values := Point{}
	for i, x := range point {
		values[j.core.Args[i].Name] = x
	}
	return values
}

// A program that is not recommended gets the notes on its branches from one in noteShare of the test points.
const noteShare = 8

func (j *job) describe(ctx context.Context, e *frontier.Entry, suffix string) (p Program, err error) {
	t, p, points := j.graph.Target, j.figures(e), j.holdout.Points.Points
	j.warnOfGuesses(p.GuessedCosts)
	if sizes, unreliable := j.holdout.Reliable(e); unreliable == nil {
		p.ReliableSizes = &[2]float64{sizes.Lo, sizes.Hi}
	} else if p.UnreliableInput = j.named(points.Row(unreliable[0])); e == j.best {
		if p.IllConditioned, err = j.holdout.IllConditioned(ctx, e, unreliable); err != nil {
			return p, err
		}
	}
	if e != j.best {
		points = j.few
	}
	notes, err := j.presenter.Notes(ctx, j.holdout.Meter, e.ID, j.input, points)
	if err != nil {
		return p, err
	}
	written := j.presenter.Program(e.ID, notes)
	p.Symbol = j.symbol + suffix
	source := j.write(written, p.Symbol)
	p.FPCore, p.Code, p.Flags = j.writeFPCore(e, written), source.Code, emit.FlagsOf(t, source)
	j.sources = append(j.sources, source)
	p.Proved, p.timed = j.owe(e.ID), j.timed(e.ID)
	if j.options.Curves {
		for _, g := range j.groupings {
			p.Curves = append(p.Curves, j.curve(e, g))
		}
	}
	p.Caveats, err = j.caveats(ctx, e)
	return p, err
}

// writeFPCore adds the formula as a :spec where the program may rely on its roundings. Read back
// as a formula, such a program would mean something else: over the reals, x + 2^52 - 2^52 is x.
func (j *job) writeFPCore(e *frontier.Entry, p *program.Program) string {
	writtenOut := j.missing != nil && (j.input == dag.None || len(j.graph.Comparisons(j.input)) > 0)
	if writtenOut || e.Has(dag.Inline|dag.Compensated|dag.DoubleWord) {
		return fpcore.WriteSpecified(j.given, j.graph.Target, p)
	}
	return fpcore.WriteProgram(j.given, j.graph.Target, p)
}

// report fills the result.
func (j *job) report(ctx context.Context, entries []*frontier.Entry, best int) (err error) {
	r := j.result
	for _, e := range entries {
		r.Frontier = append(r.Frontier, j.figures(e))
	}
	if j.options.Choose != nil && !j.hasBudget() {
		if chosen := j.options.Choose(r.Frontier); chosen >= 0 && chosen < len(entries) {
			best = chosen
		}
	}
	j.best, j.presenter = entries[best], present.New(j.graph, j.core, j.holdout.Points.Plainest())
	j.few = j.holdout.Points.Thinned(j.holdout.Points.Len() / noteShare)
	if !j.timedOut {
		if err := j.holdout.Confirm(ctx, j.best, entries); err != nil {
			return err
		}
	}
	j.groupings = j.groupPoints()
	r.Warnings, r.Undecided = append(r.Warnings, j.holdout.Sampler.Warnings()...), j.holdout.Sampler.Undecided()
	// The best comes first, as the search for caveats has a budget.
	if r.Frontier[best], err = j.describe(ctx, entries[best], ""); err != nil {
		return err
	}
	for i, e := range entries {
		if i == best {
			continue
		}
		if r.Frontier[i], err = j.describe(ctx, e, fmt.Sprintf("_v%d", i+1)); err != nil {
			return err
		}
	}
	limits, err := j.targetWarnings(ctx, entries)
	if err != nil {
		return err
	}
	r.Best, r.Warnings = best, slices.Concat(r.Warnings, limits, r.Frontier[best].Caveats)
	if in := j.holdout.Input; j.missing == nil {
		input, err := j.describe(ctx, in, "_input")
		if err != nil {
			return err
		}
		r.Input = &input
	}
	r.Flags = emit.FlagsOf(j.graph.Target, j.sources...)
	for _, g := range j.groupings {
		r.Profiles = append(r.Profiles, j.profile(g))
	}
	return nil
}

func (j *job) testWritten(ctx context.Context) error {
	var ids []dag.ID
	asked := len(j.options.Alts) > 0
	for _, alt := range j.core.Alts {
		id, missing := j.graph.Written(alt, j.core.Precision)
		if id == dag.None && asked {
			j.missing = missing
			return j.lacks("so cannot run this program as written")
		} else if id == dag.None {
			j.result.Warnings = append(j.result.Warnings, fmt.Sprintf("an :alt was left out, since the target has no %s%s", missing.Name, missing.Op))
			continue
		}
		ids = append(ids, id)
	}
	switch {
	case j.missing == nil:
		ids = append([]dag.ID{j.input}, ids...)
	case asked && !j.hasBudget(): // Doing without an operator is a good reason to write a program.
		j.result.Warnings = append(j.result.Warnings, fmt.Sprintf("the input was not measured, since the target has no %s", j.missingName()))
	default:
		return j.lacks("so cannot run the formula as written")
	}
	return j.holdout.Enter(ctx, ids, j.input)
}

func (j *job) reportWritten(ctx context.Context) error {
	if j.hasBudget() {
		if err := j.verifyWritten(ctx); err != nil { // The timeout may have cut that pass short.
			return err
		}
		if _, err := j.budgeted(ctx, j.holdout.Entries[:1]); err != nil {
			return err
		}
	}
	if err := j.report(ctx, j.holdout.Entries[:1], 0); err != nil {
		return err
	}
	alts := j.holdout.Entries
	if j.missing == nil {
		alts = alts[1:]
	}
	for i, e := range alts {
		alt, err := j.describe(ctx, e, fmt.Sprintf("_alt%d", i+1))
		if err != nil {
			return err
		}
		j.result.Alts = append(j.result.Alts, alt)
	}
	j.result.Flags = emit.FlagsOf(j.graph.Target, j.sources...)
	return nil
}
