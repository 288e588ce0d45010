package core

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/search/tailor"
	"github.com/chassis-fp/chassis/core/internal/search/worst"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// verify finds the cheapest entry within the limit on the worst error.
func (j *job) verify(ctx context.Context) error { return j.verifyAmong(ctx, j.contenders()) }

// verifyWritten holds the formula as it is written against the user's budget.
func (j *job) verifyWritten(ctx context.Context) error {
	if !j.hasBudget() {
		return nil
	}
	return j.verifyAmong(ctx, j.holdout.Entries[:1])
}

// contenders are the entries that could be verified, in the order in which they are wanted.
func (j *job) contenders() []*frontier.Entry {
	entries := slices.DeleteFunc(slices.Clone(j.holdout.Entries), func(e *frontier.Entry) bool { return !j.admissible(e.Uses) })
	slices.SortStableFunc(entries, func(a, b *frontier.Entry) int { return cmp.Compare(a.Cost.Mean(), b.Cost.Mean()) })
	last := func(e *frontier.Entry) bool { return policy.LastResort(e.Uses) }
	return append(slices.DeleteFunc(slices.Clone(entries), last), slices.DeleteFunc(entries, func(e *frontier.Entry) bool { return !last(e) })...)
}

// verifyAmong decides once. The worst points of the entry that fits join the test points.
func (j *job) verifyAmong(ctx context.Context, entries []*frontier.Entry) error {
	b := &j.budgeting
	if b.goals == nil || b.decided {
		return nil
	}
	if j.timedOut { // There is no time for more points, and the policy can do without them.
		if !j.hasBudget() {
			b.fitting = nil
			return nil
		}
		for _, part := range append(j.parts, j) {
			part.hurry()
		}
		entries = slices.DeleteFunc(slices.Clone(entries), func(e *frontier.Entry) bool { return !j.admissible(e.Uses) })
	}
	tailoredOn, tests, err := j.learnTests(ctx)
	if err != nil {
		return err
	}
	b.fitting = nil
	for _, goal := range b.goals {
		if b.fitting != nil {
			entries = slices.DeleteFunc(entries, func(e *frontier.Entry) bool { return !policy.WorthRelaxing(&b.fitting.Figures, &e.Figures) })
		}
		allowed, err := j.allowed(ctx, entries, tests, tailor.Goal{Budget: goal.Budget})
		if err == nil && goal.MeanUlps > 0 { // That limit is for those points.
			allowed, err = j.allowed(ctx, allowed, tailoredOn, goal)
		}
		if err = cmp.Or(err, j.firstVerified(ctx, allowed, goal.Budget)); err != nil {
			return err
		}
	}
	if b.fitting != nil {
		err = j.addTests(ctx, b.verdict.At)
	}
	b.decided = err == nil
	return err
}

// hurry keeps the examiner to the points that it knows.
func (j *job) hurry() {
	examiner := j.budgeting.examiner
	if examiner.Target, examiner.Hurried = nil, true; j.options.Prove {
		examiner.Certify = func(context.Context, dag.ID, ieee.Distance) (worst.Certificate, error) {
			return worst.Certificate{Share: math.Inf(1)}, nil
		}
	}
}

// learnTests gives the test points to the examiner of each result. It returns those that each knew before, and these.
func (j *job) learnTests(ctx context.Context) (before, tests []worst.Set, err error) {
	for i, part := range j.results() {
		own, err := worst.Sharpen(ctx, part.holdout.Sampler, j.holdout.Points.Points.Of(i))
		if err == nil && !j.timedOut {
			err = part.drawForBudget(ctx)
		}
		if err != nil {
			return nil, nil, err
		}
		examiner := part.budgeting.examiner
		before, tests, examiner.Known = append(before, examiner.Known), append(tests, own), examiner.Known.With(own)
	}
	return before, tests, nil
}

func (j *job) addTests(ctx context.Context, s worst.Set) error {
	points, err := j.holdout.Sampler.Check(ctx, s.Len(), s.Cols)
	if err != nil {
		return err
	}
	return j.holdout.Add(ctx, points)
}

// allowed lists the entries whose results are within a goal, each at its own points.
func (j *job) allowed(ctx context.Context, entries []*frontier.Entry, at []worst.Set, goal tailor.Goal) ([]*frontier.Entry, error) {
	for i := range at {
		peaks, err := at[i].Peaks(ctx, j.holdout.Meter, j.resultOf(entries, i), goal.Budget)
		if err != nil {
			return nil, err
		}
		var allowed []*frontier.Entry
		for k, e := range entries {
			if goal.Allows(peaks[k]) {
				allowed = append(allowed, e)
			}
		}
		entries = allowed
	}
	return entries, nil
}

// verdict is that on all the results of a program. It stops at one that exceeds the budget.
func (j *job) verdict(ctx context.Context, id dag.ID, budget ieee.Distance) (all worst.Verdict, err error) {
	for i, part := range j.results() {
		v, err := part.budgeting.examiner.Verify(ctx, j.graph.Results(id)[i], budget)
		if i > 0 {
			v = v.And(all)
		}
		if all = v; err != nil || all.Share > 1 {
			return all, err
		}
	}
	return all, nil
}

// firstVerified takes the first entry that fits. Failing that, a user's budget gets the one that was
// farthest from exceeding it, if no input did. That serves one such as half an ulp, which leaves no room.
func (j *job) firstVerified(ctx context.Context, entries []*frontier.Entry, budget ieee.Distance) error {
	b := &j.budgeting
	for _, e := range entries {
		v, err := j.verdict(ctx, e.ID, budget)
		if err != nil {
			return err
		}
		if v.Fits || j.hasBudget() && !j.options.Prove && v.Share <= 1 && (b.fitting == nil || v.Share < b.verdict.Share) {
			b.fitting, b.verdict = e, v
		}
		if v.Fits {
			break
		}
	}
	return nil
}

// budgeted is the entry to report for the user's budget. If that is only the nearest of some, the result becomes a failure.
func (j *job) budgeted(ctx context.Context, entries []*frontier.Entry) (*frontier.Entry, error) {
	b, r := &j.budgeting, j.result
	if b.fitting == nil {
		return j.nearest(ctx, entries)
	}
	r.Budget = j.options.Budget.found(b.verdict.Worst)
	r.Budget.Input, r.Budget.Inputs, r.Budget.Exhaustive = j.named(b.verdict.At.Row(0)), b.verdict.Points, b.verdict.Exhaustive
	if b.verdict.Incomplete != "" {
		r.Warnings = append(r.Warnings, "the budget was not checked at every input: "+b.verdict.Incomplete)
	}
	if !b.verdict.Fits {
		r.Warnings = append(r.Warnings, "the worst error found is so near the budget that an input which was not tried may exceed it")
	}
	return b.fitting, nil
}
