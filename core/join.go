package core

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/internal/expr"
)

// joining is the state of a job for several results, or for one of them.
//
// Each result has a job of its own, on the same graph. That searches, and knows the result's
// true values, budget, proofs and gaps. All that is reported is measured on the whole program.
type joining struct {
	parts  []*job // Nil if there is one result.
	joined bool   // Whether the joint search has its candidates.

	isPart bool
	beside []*expr.Expr    // The other results, if they narrow the ranges of this one.
	own    *sample.Sampler // Of the result on its whole domain. Nil but in a part.
}

// results lists the job for each result, which is j itself if it has one.
func (j *job) results() []*job {
	if j.parts == nil {
		return []*job{j}
	}
	return j.parts
}

func (j *job) eachPart(do func(i int, part *job) error) error {
	for i, part := range j.parts {
		if err := do(i, part); err != nil {
			return err
		}
	}
	return nil
}

// resultOf lists result i of some entries.
func (j *job) resultOf(entries []*frontier.Entry, i int) (ids []dag.ID) {
	for _, e := range entries {
		ids = append(ids, j.graph.Results(e.ID)[i])
	}
	return ids
}

// ofResults joins what is said of each result. What is not said of all starts with the numbers of those that it is about.
func ofResults(said [][]string) (all []string) {
	lines := slices.Concat(said...)
	for k, line := range lines {
		if slices.Index(lines, line) < k {
			continue
		}
		var numbers []string
		for i := range said {
			if slices.Contains(said[i], line) {
				numbers = append(numbers, strconv.Itoa(i+1))
			}
		}
		switch len(numbers) {
		case len(said):
		case 1:
			line = "result " + numbers[0] + ": " + line
		default:
			line = "results " + strings.Join(numbers, ", ") + ": " + line
		}
		all = append(all, line)
	}
	return all
}

// checkSignature refuses what cannot be done for several results or an array argument.
func (j *job) checkSignature() error {
	if j.given == nil {
		return nil
	}
	results := len(expr.Results(j.given.Body))
	if j.options.Gappa && results > 1 {
		return errors.New("there is no Gappa script for several results: compile each on its own")
	}
	return emit.CheckSignature(j.target.session.Target(), j.given.Args, results, j.given.Precision)
}

// divide makes the parts.
func (j *job) divide(ctx context.Context) error {
	if j.core.Body.Op != expr.Array {
		return nil
	}
	for i, body := range j.core.Body.Args {
		own := *j.core.Core
		own.Body, own.Spec, own.Alts = body, j.core.Spec.Args[i], nil
		part := &job{target: j.target, options: j.options, given: j.given, core: j.core, result: j.result, stages: j.stages, trace: j.trace, graph: j.graph}
		part.core.Core, part.isPart = &own, true
		j.parts = append(j.parts, part)
	}
	return j.eachPart(func(_ int, part *job) error { return part.lower(ctx) })
}

// sampleParts gives each part the test points of the whole, and a sampler for its search.
func (j *job) sampleParts(ctx context.Context) error {
	ranges := j.holdout.Sampler.Ranges()
	defer j.graph.SetRanges(ranges)
	return j.eachPart(func(i int, part *job) error {
		sampler, err := part.newSampler(ctx)
		// The others' true values take time, so a search does without them if it can.
		if part.own = sampler; err != nil || !slices.Equal(sampler.Ranges(), ranges) {
			part.beside = slices.Delete(slices.Clone(j.core.Spec.Args), i, i+1)
			sampler, err = part.newSampler(ctx)
		}
		if err != nil {
			return err
		}
		points := j.holdout.Points.Of(i)
		meter := measure.NewMeter(j.graph, j.core.Precision, j.target.session.Eval, points)
		part.holdout = &frontier.Holdout{Meter: meter, Sampler: sampler, Points: points, Seed: j.holdout.Seed}
		part.startBudgeting()
		return nil
	})
}

// follow has each part measure its result of the entries, at the test points of the whole.
func (j *job) follow(ctx context.Context) error {
	return j.eachPart(func(i int, part *job) error {
		part.holdout.Points = j.holdout.Points.Of(i)
		ids := j.resultOf(j.holdout.Entries, i)
		if part.input != dag.None {
			ids = append(ids, part.input)
		}
		return part.holdout.Enter(ctx, ids, part.input)
	})
}

func (j *job) searches() (all []*search.Search) {
	for _, part := range j.parts {
		all = append(all, part.search)
	}
	return all
}

// join starts the joint search from those of the parts.
func (j *job) join(ctx context.Context) (err error) {
	if j.parts == nil {
		return nil
	}
	if err := j.joinTailored(ctx); err != nil {
		return err
	}
	problem := j.searchProblem()
	problem.Results = j.searches()
	if j.search, err = search.New(ctx, problem); err == nil {
		err = j.search.Join(ctx)
	}
	j.joined = err == nil
	return err
}

// share takes the joint search through the passes that work on whole programs.
func (j *job) share(ctx context.Context) error {
	if j.parts == nil {
		return nil
	}
	for _, pass := range []search.Pass{(*search.Search).Branch, (*search.Search).Simplify, (*search.Search).Refine} {
		if err := pass(j.search, ctx); err != nil {
			return err
		}
	}
	return nil
}

// unjoined is the finalists if the timeout has left no joint search.
func (j *job) unjoined() (all []*search.Candidate) {
	if j.input != dag.None {
		all = append(all, &search.Candidate{Scored: measure.Scored{ID: j.input}})
	}
	for _, id := range search.Apart(j.searches()) {
		all = append(all, &search.Candidate{Scored: measure.Scored{ID: id}, Origin: search.Origin{Action: "compile each result on its own"}})
	}
	return all
}
