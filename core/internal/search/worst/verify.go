package worst

import (
	"cmp"
	"context"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/truth/exhaust"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// A Verdict says whether a program keeps within a budget.
type Verdict struct {
	Finding
	Fits       bool
	Exhaustive bool   // Every input was tried.
	Incomplete string // Why not, if that was the plan.
}

type question struct {
	id     dag.ID
	budget ieee.Distance
}

// Verify examines a program, and runs it at every input if the Examiner has a Target for that. Short
// of every input, a program fits only if even the estimate of its worst error does. Verdicts are remembered.
func (e *Examiner) Verify(ctx context.Context, id dag.ID, budget ieee.Distance) (v Verdict, err error) {
	if v, known := e.verdicts[question{id, budget}]; known {
		return v, nil
	}
	if v.Finding, err = e.Examine(ctx, id, budget); err != nil {
		return v, err
	}
	if v.Fits = v.Likely <= 1; v.Share <= 1 && e.Certify != nil {
		err = e.certify(ctx, id, budget, &v)
	} else if v.Share <= 1 && e.Exhausts() {
		err = e.exhaust(ctx, id, budget, &v)
	}
	if err != nil {
		return v, err
	}
	if e.verdicts == nil {
		e.verdicts = map[question]Verdict{}
	}
	e.verdicts[question{id, budget}] = v
	return v, nil
}

func (e *Examiner) exhaust(ctx context.Context, id dag.ID, budget ieee.Distance, v *Verdict) error {
	report, err := exhaust.Run(ctx, e.Sampler, e.Meter.Graph.Program(id), e.Target, budget)
	if err != nil {
		return err
	}
	return e.absorb(ctx, report, budget, v)
}

// columnsOf lists the inputs of some points by argument.
func columnsOf(points ...exhaust.Point) (cols [][]float64) {
	for _, p := range points {
		if cols == nil {
			cols = make([][]float64, len(p.Input))
		}
		for v, x := range p.Input {
			cols[v] = append(cols[v], x)
		}
	}
	return cols
}

// absorb adds to a verdict what running every input has found.
func (e *Examiner) absorb(ctx context.Context, report exhaust.Report, budget ieee.Distance, v *Verdict) error {
	known, err := At(ctx, e.Sampler, columnsOf(report.Failing...))
	if err != nil {
		return err
	}
	e.Known = e.Known.With(known)
	for _, p := range append([]exhaust.Point{report.Ulps, report.Rel, report.Abs}, report.Failing...) {
		if share := p.Error.Share(budget); share > v.Share || p.Error.Ulps > v.Worst.Ulps {
			at, err := At(ctx, e.Sampler, columnsOf(p))
			if err != nil {
				return err
			}
			if share > v.Share {
				v.Share, v.At = share, at.With(v.At)
			} else {
				v.At = v.At.With(at)
			}
		}
		v.Worst = v.Worst.Max(p.Error)
	}
	switch v.Likely = max(v.Likely, v.Share); {
	case report.Stopped():
		v.Fits = false
	case report.Marginal:
		v.Incomplete = "too many errors lie on the very edge of the budget"
	case report.Undecided > 0:
		v.Incomplete = "the true value is not known at some"
	case !report.Complete():
		v.Incomplete = report.Incomplete
	default:
		v.Fits, v.Exhaustive, v.Likely, v.Points = true, true, v.Share, 0
	}
	v.Points += report.Inputs
	return nil
}

// And is the verdict on a program that has two results, given that on each.
func (v Verdict) And(other Verdict) Verdict {
	if other.Share > v.Share {
		v, other = other, v
	}
	v.Worst, v.Likely, v.Points = v.Worst.Max(other.Worst), max(v.Likely, other.Likely), min(v.Points, other.Points)
	v.Fits, v.Exhaustive, v.Incomplete = v.Fits && other.Fits, v.Exhaustive && other.Exhaustive, cmp.Or(v.Incomplete, other.Incomplete)
	return v
}
