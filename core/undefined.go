package core

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

// findUndefined looks for the ordinary inputs at which the formula has no value.
func (j *job) findUndefined(ctx context.Context) error {
	if j.parts != nil {
		return j.findUndefinedInParts(ctx)
	}
	holdout := j.holdout
	if j.own != nil {
		holdout = new(*holdout)
		holdout.Sampler = j.own
	}
	undefined, err := holdout.Undefined(ctx)
	if err == nil && j.missing != nil {
		j.ordinary, err = j.holdout.Points.Ordinary(ctx, j.holdout.Sampler, j.holdout.Seed, unservedTries)
	}
	if err == nil {
		j.undefined = undefined
	}
	if err == nil && slices.ContainsFunc(expr.Postorder(j.core.Body), func(e *expr.Expr) bool { return e.Op == expr.Call }) {
		err = undefined.MarkLostLimits(ctx)
	}
	return err
}

func (j *job) findUndefinedInParts(ctx context.Context) error {
	if err := j.follow(ctx); err != nil {
		return err
	}
	return j.eachPart(func(_ int, part *job) error {
		harmful := make([]bool, len(j.holdout.Entries))
		for k := range harmful {
			harmful[k] = part.holdout.Entries[k].Regresses
		}
		err := part.findUndefined(ctx)
		for k, e := range j.holdout.Entries {
			if part.holdout.Entries[k].Regresses && !harmful[k] { // It has lost a limit.
				e.Harmful, e.Regresses = true, true
			}
		}
		return err
	})
}

// fence makes a program give NaN outside the formula's domain, as the input does, where a test on an argument can tell.
func (j *job) fence(ctx context.Context, bare *frontier.Entry) (*frontier.Entry, error) {
	results := j.graph.Results(bare.ID)
	for i, part := range j.results() {
		if part.undefined == nil || part.input == dag.None {
			continue
		}
		var err error
		if results[i], err = part.undefined.Fenced(ctx, results[i]); err != nil {
			return bare, err
		}
	}
	if slices.Equal(results, j.graph.Results(bare.ID)) {
		return bare, nil
	}
	fenced, err := j.holdout.Like(ctx, bare, j.graph.Tuple(results...))
	if err != nil {
		return bare, err
	}
	j.origins[fenced.ID] = &search.Candidate{
		Scored: measure.Scored{ID: fenced.ID},
		Origin: search.Origin{From: j.origins[bare.ID], Action: "give NaN outside the domain"},
	}
	return fenced, nil
}

// caveats says what a program does where the formula is undefined or overflows, if that may surprise.
func (j *job) caveats(ctx context.Context, e *frontier.Entry) (caveats []string, err error) {
	if e.HiddenOverflow != nil {
		caveats = append(caveats, "the true result overflows at "+j.pointText(e.HiddenOverflow)+", but the program gives a finite number")
	}
	if e.Signals != nil {
		caveats = append(caveats, fmt.Sprintf("the program raises an exception where the true result overflows, which its figures count as %d bits; "+
			"apart from that, its mean error is %.2f bits and the worst found is %.2f", j.core.Precision.Width(), e.Error[0], e.Worst))
	}
	said := make([][]string, len(j.results()))
	for i, part := range j.results() {
		if said[i], err = part.gaps(ctx, j.graph.Results(e.ID)[i]); err != nil {
			return nil, err
		}
	}
	return append(caveats, ofResults(said)...), nil
}

// gaps is the caveats on the program for one result.
func (j *job) gaps(ctx context.Context, id dag.ID) (caveats []string, err error) {
	if j.undefined == nil {
		return nil, nil
	}
	if caveats, err = j.appendUnserved(ctx, caveats, id); err != nil {
		return nil, err
	}
	removable, hidden, err := j.undefined.Gaps(ctx, id)
	if g := removable; g != nil {
		caveats = append(caveats, fmt.Sprintf("the formula is undefined at %s, but tends to %s there; the program %s",
			j.pointText(g.At), numberText(g.Limit.Value, j.core.Precision), j.outcomeText(g.Got)))
	}
	if g := hidden; g != nil {
		text := fmt.Sprintf("the formula is undefined at %s, but the program %s", j.pointText(g.At), j.outcomeText(g.Got))
		if j.missing == nil {
			text += ", where the input " + j.outcomeText(g.Given)
		}
		caveats = append(caveats, text)
	}
	return caveats, err
}

// unservedTries is how many ordinary points, for each argument, show whether a stand-in serves the formula's whole domain.
const unservedTries = 128

// appendUnserved names an ordinary point at which a program that stands in for a missing operator gives no number, or the wrong sign.
func (j *job) appendUnserved(ctx context.Context, caveats []string, id dag.ID) ([]string, error) {
	if j.missing == nil {
		return caveats, nil
	}
	at := j.ordinary
	values, err := j.holdout.Meter.Run(ctx, []dag.ID{id}, at.Len(), at.Cols)
	if err != nil {
		return nil, err
	}
	for p, got := range values[0] {
		// A result that is nearer to the true one's negation has the wrong sign for another reason than cancellation.
		if want := at.Truth[p]; !math.IsInf(want, 0) && (math.IsNaN(got) || math.Abs(got+want) < math.Abs(want)/2) {
			return append(caveats, fmt.Sprintf("the target has no %s, and the program does not serve the formula's whole domain: at %s it %s, not %s",
				j.missingName(), j.pointText(at.Row(p)), j.outcomeText(got), numberText(want, j.core.Precision))), nil
		}
	}
	return caveats, nil
}

func (j *job) pointText(point []float64) string {
	parts := make([]string, len(point))
	for v, arg := range j.core.Args {
		parts[j.core.Places[v]] = diag.Printable(arg.Name) + " = " + numberText(point[v], arg.Format)
	}
	return strings.Join(parts, ", ")
}

func (j *job) outcomeText(x float64) string {
	switch {
	case program.IsRaised(x):
		return "raises an exception"
	case math.IsInf(x, 0):
		return "gives an infinity"
	}
	return "gives " + numberText(x+0, j.core.Precision)
}

func numberText(x float64, f ieee.Format) string {
	if ieee.Binary32.Contains(f) {
		return strconv.FormatFloat(float64(float32(x)), 'g', -1, 32)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
