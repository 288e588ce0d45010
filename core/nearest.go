package core

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/worst"
)

// nearest is the entry that exceeds the budget least.
func (j *job) nearest(ctx context.Context, entries []*frontier.Entry) (*frontier.Entry, error) {
	budget := j.options.Budget
	peaks, results, err := j.peaks(ctx, entries)
	if err != nil || len(entries) == 0 {
		return nil, cmp.Or(err, fmt.Errorf("no program keeps within %v", budget))
	}
	if j.options.Prove && slices.ContainsFunc(peaks, func(p worst.Peak) bool { return p.Share <= 1 }) {
		return j.unproved(ctx, entries, peaks), nil
	}
	least := slices.MinFunc(peaks, func(a, b worst.Peak) int { return cmp.Compare(a.Share, b.Share) })
	k := slices.IndexFunc(peaks, func(p worst.Peak) bool { return p.Share == least.Share })
	e, known := entries[k], j.results()[results[k]].budgeting.examiner.Known
	at := known.Pick([]int{least.Point})
	values, err := j.holdout.Meter.Run(ctx, j.resultOf(entries[k:k+1], results[k]), 1, at.Cols)
	if err != nil {
		return nil, err
	}
	fault := "has " + budget.words(at.Distance(j.core.Precision, values[0][0], 0), beside)
	if math.IsInf(least.Share, 0) {
		fault = j.outcomeText(values[0][0])
	}
	if fault += j.inResult(results[k]); len(j.core.Args) > 0 {
		fault += " at " + j.pointText(at.Row(0))
	}
	message := fmt.Sprintf("no program keeps within %v: the nearest %s\nthat is %s", budget, fault, j.nearestText(e))
	if j.origins == nil {
		message = fmt.Sprintf("the program does not keep within %v: it %s", budget, fault)
	}
	if budget.MaxUlps+budget.MaxRel > 0 && known.NearZero(least.Point) {
		message += "\nthe result is nearly 0 there, so consider a limit on the absolute error, or a narrower :pre"
	}
	j.result.Status, j.result.Error = "error", message
	return e, j.addTests(ctx, at)
}

// unproved fails a result for lack of a proof, with the entry that came nearest to one among those that no input shows to be over the budget.
func (j *job) unproved(ctx context.Context, entries []*frontier.Entry, peaks []worst.Peak) *frontier.Entry {
	var nearest *frontier.Entry
	var weakest *trial
	var result int
	for i, e := range entries {
		if peaks[i].Share > 1 {
			continue
		}
		if t, k := j.weakest(e.ID); nearest == nil || t.share < weakest.share {
			nearest, weakest, result = e, t, k
		}
	}
	reason := "the timeout came first"
	if !j.timedOut {
		reason = j.results()[result].unprovedText(ctx, weakest)
	}
	if j.parts != nil {
		reason = fmt.Sprintf("in result %d, %s", result+1, reason)
	}
	message := fmt.Sprintf("no program is proved to keep within %v: for the nearest, %s\nthat is %s", j.options.Budget, reason, j.nearestText(nearest))
	if j.origins == nil {
		message = fmt.Sprintf("the program is not proved to keep within %v: %s", j.options.Budget, reason)
	}
	j.result.Status, j.result.Error = "error", message+"\nno input was found at which it exceeds the budget; without --prove, that is enough"
	return nearest
}

// peaks gives for each entry its highest among the known points, and the result that has it.
func (j *job) peaks(ctx context.Context, entries []*frontier.Entry) (peaks []worst.Peak, results []int, err error) {
	peaks, results = make([]worst.Peak, len(entries)), make([]int, len(entries))
	for i, part := range j.results() {
		own, err := part.budgeting.examiner.Known.Peaks(ctx, j.holdout.Meter, j.resultOf(entries, i), j.options.Budget.distance())
		if err != nil {
			return nil, nil, err
		}
		for k, peak := range own {
			if i == 0 || peak.Share > peaks[k].Share {
				peaks[k], results[k] = peak, i
			}
		}
	}
	return peaks, results, nil
}

// weakest is the trial of the result that is the farthest from being proved to keep within the budget, and its place.
func (j *job) weakest(id dag.ID) (weakest *trial, result int) {
	for i, part := range j.results() {
		if t := part.trialOf(j.graph.Results(id)[i]); i == 0 || t.share > weakest.share {
			weakest, result = t, i
		}
	}
	return weakest, result
}

func (j *job) inResult(i int) string {
	if j.parts == nil {
		return ""
	}
	return fmt.Sprintf(" in result %d", i+1)
}

// nearestText is a program for a message.
func (j *job) nearestText(e *frontier.Entry) string {
	const mostOperations = 12
	if e.Operations > mostOperations {
		return fmt.Sprintf("a program of %d operations", e.Operations)
	}
	return Infix(j.text(e.ID))
}
