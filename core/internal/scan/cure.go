package scan

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

const (
	// So many of the failed points are studied part by part.
	studiedPoints = 16
	// So many parts get a search.
	maxSearches = 4
)

// cure tries the parts that fail, the smallest first. After one is cured, others may still fail at other points.
func (t *study) cure(ctx context.Context, got, bits []float64) (alarms []Alarm, err error) {
	body, searches := t.Body, 0
	for searches < maxSearches && t.many(len(t.failed)) {
		suspects, err := t.suspects(ctx, body)
		if err != nil {
			return nil, err
		}
		var best *remedy
		for _, f := range suspects {
			if searches++; searches > maxSearches {
				break
			}
			if best, err = t.remedy(ctx, body, f, got, bits); err != nil {
				return nil, err
			} else if best != nil {
				break
			}
		}
		if best == nil {
			break
		}
		alarms = append(alarms, t.alarm(best, got, bits))
		body, got, bits = best.body, best.got, best.bits
		t.failed = slices.DeleteFunc(t.failed, func(p int) bool { return bits[p] < failing(t.Precision) })
	}
	return alarms, nil
}

// suspects lists the fragments that fail by themselves where the whole does, the smallest first.
func (t *study) suspects(ctx context.Context, body *expr.Expr) ([]*fragment, error) {
	points := sample.Spread(t.failed, studiedPoints)
	cols := sample.Rows(t.cols, points)
	parts := slices.DeleteFunc(expr.Postorder(body), func(e *expr.Expr) bool { return e.Op.Boolean() || e.Op == expr.If && e.Format.Sig == 0 })
	computed, err := t.run(ctx, parts, cols)
	if err != nil {
		return nil, err
	}
	reals := make([]*expr.Expr, len(parts))
	for i, e := range parts {
		reals[i] = expr.Real(e)
	}
	truth, err := exact.ValuesWithin(ctx, reals, len(points), cols, t.Precision.Sig+8, maxWork)
	if err != nil {
		return nil, err
	}
	values := map[*expr.Expr]partValues{}
	for i, e := range parts {
		v := partValues{computed: computed[i]}
		for _, x := range truth[i] {
			v.truth = append(v.truth, t.Precision.Round(x.Float64()))
		}
		values[e] = v
	}
	inside := map[*expr.Expr]bool{}
	for _, e := range parts {
		for _, a := range e.Args {
			inside[a] = inside[a] || a.Span == e.Span
		}
	}
	var suspects []*fragment
	for _, e := range parts {
		if !t.isOwn(e) || e.Op == expr.If || operations(e) < 2 || inside[e] || isComposite(e) {
			continue
		}
		for _, f := range t.fragments(e) {
			if f.fails, err = t.curable(ctx, f, values, points); err != nil {
				return nil, err
			} else if len(f.fails) >= (len(points)+3)/4 {
				suspects = append(suspects, f)
				break
			}
		}
	}
	slices.SortStableFunc(suspects, func(a, b *fragment) int { return cmp.Compare(operations(a.Body), operations(b.Body)) })
	return suspects, nil
}

// partValues are those of a part at the points that are studied.
type partValues struct{ computed, truth []float64 }

// bits is the error at one of them, or 0 if that is not known.
func (v partValues) bits(f ieee.Format, i int) float64 {
	if v.computed == nil || math.IsNaN(v.truth[i]) {
		return 0
	}
	return errorBits(f, v.computed[i], v.truth[i])
}

// isComposite reports whether a part is one call in the text, which the reader has written out.
func isComposite(e *expr.Expr) bool {
	return e.Span.File != nil && slices.ContainsFunc(e.Args, func(a *expr.Expr) bool { return a.Span == e.Span && len(a.Args) > 0 })
}

// isOwn reports whether a part is written in the function itself, and not in a helper or by a replacement.
func (t *study) isOwn(e *expr.Expr) bool { return t.Within.Contains(e.Span) }

// curable lists the points at which a fragment is wrong, but would be right if it were exact on the operands that it gets.
func (t *study) curable(ctx context.Context, f *fragment, values map[*expr.Expr]partValues, points []int) (fails []int, err error) {
	own := values[f.part]
	// A part that only passes on the error of one operand is not to blame.
	wrong := func(i int) bool {
		lost, most, failed := own.bits(t.Precision, i), 0.0, 0
		for _, a := range f.part.Args {
			bits := values[a].bits(t.Precision, i)
			if most = max(most, bits); bits > cured(t.Precision) {
				failed++
			}
		}
		return lost >= failing(t.Precision) && (lost > most+cured(t.Precision) || failed > 1)
	}
	if !slices.ContainsFunc(sample.Points{Truth: own.truth}.Indices(), wrong) {
		return nil, nil
	}
	cols := make([][]float64, len(f.operands))
	for v, operand := range f.operands {
		if cols[v] = values[operand].computed; cols[v] == nil {
			return nil, nil
		}
	}
	ideal, _, err := exact.New(f.Spec, nil, t.Precision).EvalNear(ctx, len(points), cols)
	for i, x := range ideal {
		if wrong(i) && errorBits(t.Precision, x, own.truth[i]) <= cured(t.Precision) {
			fails = append(fails, points[i])
		}
	}
	return fails, err
}
