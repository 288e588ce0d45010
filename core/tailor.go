package core

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/search/tailor"
	"github.com/chassis-fp/chassis/core/internal/search/worst"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// budgeting is the state of a job that has a limit on its worst error: the user's, or that of a vector library.
type budgeting struct {
	goals    []tailor.Goal // The strictest first. There are none if there is no limit.
	examiner *worst.Examiner
	random   worst.Set // The first points that it knows.
	tailored []*search.Candidate

	decided bool
	fitting *frontier.Entry // The one to recommend, or nil.
	verdict worst.Verdict
}

// tailorPoints are enough to show each peak of a fit's error to within a few percent.
const tailorPoints = 4096

func (j *job) hasBudget() bool { return j.options.Budget != Budget{} }

func (j *job) startBudgeting() {
	b := &j.budgeting
	b.examiner = &worst.Examiner{Meter: j.holdout.Meter, Sampler: j.holdout.Sampler, Seed: j.seed(forTesting)}
	if j.hasBudget() {
		b.goals, b.examiner.Target = []tailor.Goal{{Budget: j.options.Budget.distance()}}, j.target.session
		if j.options.Prove {
			b.examiner.Certify = j.certify
		}
	} else if j.graph.Target.SIMD() {
		b.goals = []tailor.Goal{{Budget: ieee.Distance{Ulps: policy.LibraryUlps}}}
	}
}

// drawForBudget gives the examiner its first points, unless it has them.
func (j *job) drawForBudget(ctx context.Context) error {
	b, sampler := &j.budgeting, j.holdout.Sampler
	if b.random.Len() > 0 {
		return nil
	}
	random, err := worst.Draw(ctx, sampler, rand.New(rand.NewPCG(j.seed(forTraining), 3)), tailorPoints)
	if err != nil {
		return err
	}
	zeros, err := worst.Zeros(ctx, sampler, random)
	if err == nil {
		b.random, b.examiner.Known = random, random.With(zeros)
	}
	return err
}

// tailor makes programs for the limit.
func (j *job) tailor(ctx context.Context) error {
	b, f := &j.budgeting, j.core.Precision
	if b.goals == nil || len(j.core.Args) == 0 {
		return nil
	}
	if err := j.drawForBudget(ctx); err != nil {
		return err
	}
	pool, err := worst.Sharpen(ctx, j.holdout.Sampler, j.search.Pool())
	if err != nil {
		return err
	}
	b.examiner.Known = b.examiner.Known.With(pool)
	p := tailor.Problem{
		Examiner: b.examiner, Graph: j.graph, Format: f, Spec: j.graph.Reals.Of(j.core.Spec), Forms: j.search.Forms(), Chains: j.hasBudget(),
	}
	if !j.hasBudget() {
		ulps, mean := policy.Relaxed(tailor.WithLibrary(p.Forms, f, b.random).Share, tailor.WithLibrary(p.Forms, f, b.examiner.Known).Mean)
		if ulps > 0 {
			b.goals = append(b.goals, tailor.Goal{Budget: ieee.Distance{Ulps: ulps}, MeanUlps: mean})
		}
	}
	known := map[dag.ID]*search.Candidate{}
	for _, c := range j.search.Candidates() {
		if known[c.ID] = c; j.admissible(c.Uses) && !policy.LastResort(c.Uses) {
			p.Given = append(p.Given, c.ID)
		}
	}
	origin := search.Origin{From: known[j.input], Action: "make kernels for the range and the error"}
	return tailor.Run(ctx, p, b.goals, func(id dag.ID) {
		if known[id] == nil {
			known[id] = &search.Candidate{Scored: measure.Scored{ID: id}, Origin: origin}
		}
		b.tailored = append(b.tailored, known[id])
	})
}

// tailoredKept is how many of the programs for one result are tried with those for the others.
const tailoredKept = 6

// joinTailored makes whole programs of those that keep each result within the limit, or come nearest.
func (j *job) joinTailored(ctx context.Context) error {
	b, g := &j.budgeting, j.graph
	if b.goals == nil {
		return nil
	}
	for _, part := range j.parts { // The relaxed goal of the whole is that of its least accurate result.
		for _, goal := range part.budgeting.goals[1:] {
			if len(b.goals) == 1 || goal.Budget.Ulps > b.goals[1].Budget.Ulps {
				b.goals = append(b.goals[:1], goal)
			}
		}
	}
	var kept [][]dag.ID
	var verified []dag.ID
	for _, part := range j.parts {
		ids, err := part.cheapestWithin(ctx)
		if err != nil || len(ids) == 0 {
			return err
		}
		kept, verified = append(kept, ids), append(verified, ids[0])
	}
	add := func(results []dag.ID) {
		origin := search.Origin{Action: "make kernels for the range and the error"}
		b.tailored = append(b.tailored, &search.Candidate{Scored: measure.Scored{ID: g.Tuple(results...)}, Origin: origin})
	}
	add(verified)
	for i := range kept {
		for _, start := range kept[i] {
			results := slices.Clone(verified)
			results[i] = start
			for k, others := range kept {
				if k != i {
					total := func(id dag.ID) float64 { results[k] = id; return g.Total(results...) }
					results[k] = slices.MinFunc(others, func(a, b dag.ID) int { return cmp.Compare(total(a), total(b)) })
				}
			}
			add(results)
		}
	}
	return nil
}

// cheapestWithin tests the finalists for one result of several. It lists the one that fits the limit and some
// others that may, or else the one that comes nearest.
func (j *job) cheapestWithin(ctx context.Context) (ids []dag.ID, err error) {
	b := &j.budgeting
	for _, pass := range []func(context.Context) error{j.test, j.hunt, j.verify} {
		if err := pass(ctx); err != nil {
			return nil, err
		}
	}
	entries := j.contenders()
	peaks, err := b.examiner.Known.Peaks(ctx, j.holdout.Meter, j.resultOf(entries, 0), b.goals[0].Budget)
	if err != nil || len(entries) == 0 {
		return nil, err
	}
	most := slices.MinFunc(peaks, func(a, b worst.Peak) int { return cmp.Compare(a.Share, b.Share) }).Share
	if b.fitting != nil {
		ids, most = []dag.ID{b.fitting.ID}, max(peaks[slices.Index(entries, b.fitting)].Share, 1)
	}
	for k, e := range entries {
		if peaks[k].Share <= most && e != b.fitting && len(ids) < tailoredKept {
			ids = append(ids, e.ID)
		}
	}
	return ids, nil
}

// admissible reports whether points can show that a program keeps within a budget. Only
// all of them can show that a comparison of the input never matters.
func (j *job) admissible(u dag.Uses) bool {
	return !u.Has(dag.DropsComparison) || j.budgeting.examiner.Exhausts()
}
