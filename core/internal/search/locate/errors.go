// Package locate finds the parts of a formula that lose accuracy or waste time,
// for people to read.
package locate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Fault is a part of a formula, and what is wrong with it.
type Fault struct {
	At             *expr.Expr
	Cause, Message string
	Bits           float64   // Of error in the result,
	Input          []float64 // at this point.
	Saving         float64
	Compared       []dag.ID // The programs whose costs differ by that.

	weight float64 // The error that it explains, over all the points studied.
}

const (
	maxPoints = 96
	maxFaults = 8
	badBits   = 4
)

// Errors explains the test points at which the input is inaccurate. At
// each, it follows the error down from the result to the operator where it arose.
func Errors(ctx context.Context, t *frontier.Holdout, body *expr.Expr) ([]Fault, error) {
	points, bits := badPoints(t)
	if points.Len() == 0 {
		return nil, nil
	}
	s, err := study(ctx, t, body, points)
	if err != nil {
		return nil, err
	}
	var faults []Fault
	for p := range points.Len() {
		e, cause := s.blame(body, p)
		if e == nil {
			continue
		}
		i := slices.IndexFunc(faults, func(f Fault) bool { return f.At == e && f.Cause == cause })
		if i < 0 {
			i, faults = len(faults), append(faults, Fault{At: e, Cause: cause, Message: message(e, cause)})
		}
		// Points come everyday ones first, and those make the best examples.
		if f := &faults[i]; bits[p] > 2*f.Bits {
			f.Bits, f.Input = bits[p], points.Row(p)
		}
		faults[i].weight += bits[p]
	}
	slices.SortStableFunc(faults, func(a, b Fault) int { return cmp.Compare(b.weight, a.weight) })
	return faults[:min(len(faults), maxFaults)], nil
}

func badPoints(t *frontier.Holdout) (points sample.Points, bits []float64) {
	var picks []int
	for _, kind := range []measure.Kind{measure.Everyday, measure.Uniform, measure.Hard} {
		start, end := t.Points.Span(kind)
		for p, room := start, maxPoints/3; p < end && room > 0; p++ {
			if t.Input.Bits[p] > badBits {
				picks, bits, room = append(picks, p), append(bits, t.Input.Bits[p]), room-1
			}
		}
	}
	return t.Points.Select(picks), bits
}

// values are each subexpression's true and computed values at some points.
type values struct {
	truth    map[*expr.Expr][]probe.Number
	computed map[*expr.Expr][]float64
}

func study(ctx context.Context, t *frontier.Holdout, body *expr.Expr, points sample.Points) (*values, error) {
	g, programs := t.Meter.Graph, written(t.Meter.Graph, body)
	var ids []dag.ID
	var reals []*expr.Expr
	parts := expr.Postorder(body)
	for _, e := range parts {
		id := programs[e]
		if g.Format(id).Wide() {
			id = g.Convert(id, ieee.Binary64)
		}
		if ids = append(ids, id); g.Format(id) != (ieee.Format{}) {
			reals = append(reals, g.Reals.Of(e))
		}
	}
	computed, err := t.Meter.Run(ctx, ids, points.Len(), points.Cols)
	if err != nil {
		return nil, err
	}
	truth, err := exact.Values(ctx, reals, points.Len(), points.Cols, 60)
	if err != nil {
		return nil, err
	}
	v := &values{map[*expr.Expr][]probe.Number{}, map[*expr.Expr][]float64{}}
	for i, e := range parts {
		if v.computed[e] = computed[i]; g.Format(ids[i]) == (ieee.Format{}) {
			continue
		}
		for _, x := range truth[0] {
			number := probe.Unknown()
			if x.Known {
				number = probe.Rounded(x.Hi, int64(x.Exp))
			}
			v.truth[e] = append(v.truth[e], number)
		}
		truth = truth[1:]
	}
	return v, nil
}

// written returns the program of each subexpression, or dag.None.
func written(g *dag.Graph, body *expr.Expr) map[*expr.Expr]dag.ID {
	programs := map[*expr.Expr]dag.ID{}
	for _, e := range expr.Postorder(body) {
		args := make([]dag.ID, len(e.Args))
		for i, a := range e.Args {
			args[i] = programs[a]
		}
		if programs[e] = g.WrittenOn(e, args); programs[e] == dag.None {
			programs[e] = g.Lower(e, e.Format, g.Vars()...)
		}
	}
	return programs
}

// wrong is the relative error of a subexpression, up to 1.
func (v *values) wrong(e *expr.Expr, p int) float64 {
	return math.Min(probe.Distance(probe.Exact(v.computed[e][p]), v.truth[e][p]), 1)
}

// blame finds the operator to which the error of e at a point is most due.
func (v *values) blame(e *expr.Expr, p int) (*expr.Expr, string) {
	if e.Op == expr.If {
		if v.computed[e.Args[0]][p] == 1 {
			return v.blame(e.Args[1], p)
		}
		return v.blame(e.Args[2], p)
	}
	// An operand that is already far off is the deeper cause, if it matters here.
	var culprit *expr.Expr
	most := math.Min(math.Ldexp(1, badBits-e.Format.Sig), v.wrong(e, p)/4)
	for _, a := range e.Args {
		weight := v.wrong(a, p)
		if e.Op == expr.Add || e.Op == expr.Sub {
			if x := v.computed[a][p]; x-x == 0 {
				weight *= math.Ldexp(1, min(v.truth[a][p].Exponent()-v.truth[e][p].Exponent(), 0))
			}
		}
		if weight > most && weight > math.Ldexp(1, badBits-2-a.Format.Sig) {
			culprit, most = a, weight
		}
	}
	sum := e.Op == expr.Add || e.Op == expr.Sub || e.Op == expr.Fma || e.Op == expr.Fdim
	x, truth := v.computed[e][p], v.truth[e][p]
	switch {
	case culprit != nil:
		return v.blame(culprit, p)
	case truth.Exponent() > e.Format.MaxExp() && x-x != 0: // An exception shows as NaN.
		return e, "overflow"
	case sum && math.Abs(v.computed[e.Args[len(e.Args)-1]][p]) >= e.Format.MinNormal():
		return e, "cancellation"
	case truth.Exponent() < e.Format.MinExp() && math.Abs(x) < e.Format.MinNormal():
		return e, "underflow"
	case e.Op == expr.Var:
		return nil, ""
	case slices.ContainsFunc(e.Args, func(a *expr.Expr) bool { return a.Op != expr.Var }) && e.Op != expr.Cast && e.Op != expr.Call:
		return e, "ill-conditioned"
	}
	return e, "approximation"
}

func message(e *expr.Expr, cause string) string {
	name := cmp.Or(e.Name, e.Op.String(), "this number")
	switch cause {
	case "overflow":
		return fmt.Sprintf("overflow: this is too large for %s", e.Format)
	case "underflow":
		return fmt.Sprintf("underflow: this is too small for %s to keep its digits", e.Format)
	case "cancellation":
		return "cancellation: the terms are nearly opposite, so only their rounding errors are left"
	case "ill-conditioned":
		return fmt.Sprintf("ill-conditioned: %s magnifies the rounding error of its argument", name)
	}
	return fmt.Sprintf("approximation: %s is itself inexact here", name)
}
