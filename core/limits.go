package core

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
)

// targetWarnings says where the description of the target limits what the figures and the code can be trusted for.
func (j *job) targetWarnings(ctx context.Context, entries []*frontier.Entry) ([]string, error) {
	t := j.graph.Target
	var programs []*program.Program
	for _, e := range entries {
		programs = append(programs, j.graph.Program(e.ID))
	}
	warnings := j.opaqueWarnings()
	if borrowed := emit.BorrowedIn(t, programs...).Describe(t.Language.Name); borrowed != "" {
		warnings = append(warnings, "the code may not build: "+borrowed)
	}
	flushed, err := j.worstIsFlushed(ctx)
	if err != nil {
		return nil, err
	} else if flushed {
		warnings = append(warnings, "the worst error is at a subnormal argument or result, which the target flushes to zero; :pre can exclude those")
	}
	mixed, err := j.lanesWarning(ctx, j.best.ID)
	if mixed != "" {
		warnings = append(warnings, mixed)
	}
	return warnings, err
}

// worstIsFlushed reports whether no program of the target could do well where the best has its worst error.
func (j *job) worstIsFlushed(ctx context.Context) (bool, error) {
	flush, point := j.graph.Target.Flush, j.best.WorstInput
	if flush.Empty() || point == nil || j.best.Reported.Worst == 0 {
		return false, nil
	}
	var columns [][]float64
	for i, x := range point {
		if flush.Flushes(j.core.Args[i].Format, x) {
			return true, nil
		}
		columns = append(columns, []float64{x})
	}
	for _, part := range j.results() {
		spec, _ := part.holdout.Sampler.Meant()
		if truth, _, err := exact.New(spec, nil, j.core.Precision).Eval(ctx, 1, columns); err != nil || flush.Flushes(j.core.Precision, truth[0]) {
			return err == nil, err
		}
	}
	return false, nil
}

// opaqueWarnings has a line for each opaque function that the formula calls.
func (j *job) opaqueWarnings() (warnings []string) {
	var called []expr.Op
	for _, e := range expr.Postorder(expr.Real(j.core.Spec)) {
		if e.Op.Opaque() && !slices.Contains(called, e.Op) {
			called = append(called, e.Op)
		}
	}
	for _, op := range j.graph.Target.Operators {
		i := slices.Index(called, op.Meaning.Op)
		if op.Reference == nil || i < 0 {
			continue
		}
		source := "its reference, " + op.Reference.Link.Name
		if op.Reference.Link == op.Link {
			source = "the operator itself, whose own error is not counted"
		}
		called = slices.Delete(called, i, i+1)
		warnings = append(warnings, op.Name+" is opaque: errors are measured against "+source)
	}
	if warnings != nil && j.holdout.Sampler.Undecided() != "" {
		warnings = append(warnings, fmt.Sprintf("an input is undecided where the formula magnifies an opaque function's last bit over %d times; "+
			"every program may be far worse there than its figures say", exact.ReferenceUlps))
	}
	return warnings
}

// lanesWarning says if a program's results change when different test points share a vector, or returns "".
func (j *job) lanesWarning(ctx context.Context, id dag.ID) (string, error) {
	onVectors := func(node program.Node) bool {
		return node.Op == expr.Call && j.graph.Target.Operators[node.Index].Link != nil && j.graph.Target.Operators[node.Index].Link.Lanes > 0
	}
	if !slices.ContainsFunc(j.graph.Program(id).Nodes, onVectors) {
		return "", nil
	}
	points, f := j.holdout.Points, j.core.Precision
	batch := j.graph.Batch(j.graph.Results(id), points.Len(), points.Cols)
	alone, err := j.target.session.Eval(ctx, batch)
	if err != nil {
		return "", err
	}
	batch.Packed = true
	mixed, err := j.target.session.Eval(ctx, batch)
	if err != nil {
		return "", err
	}
	var changed, worst float64
	before := slices.Concat(alone...)
	for i, y := range slices.Concat(mixed...) {
		if y != before[i] && !(math.IsNaN(y) && math.IsNaN(before[i])) {
			changed, worst = changed+1, max(worst, f.ErrorBits(y, points.Want(i)))
		}
	}
	if changed == 0 {
		return "", nil
	}
	return fmt.Sprintf("a result depends on the other lanes, and the figures are for vectors of one input; "+
		"among other inputs %.0f of %d test results changed, and the worst of those has %.2f bits of error", changed, len(before), worst), nil
}
