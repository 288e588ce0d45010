// Package scan decides whether an expression from a code base deserves an alarm.
//
// A false alarm costs more than a miss, so there are three hurdles. The expression must lose many bits at a fair share of
// ordinary inputs. The inputs' own rounding must not explain that. And a short replacement for one part of it must cure
// those points, and spoil no other.
package scan

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/syntax"
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Scanner has what the examination of any expression needs.
type Scanner struct {
	Catalog *dag.Catalog
	Eval    measure.Evaluator
	// Variants gives other forms of a formula, over the same arguments and with up to so many operations.
	Variants func(ctx context.Context, c *fpcore.Core, operations int) ([]*expr.Expr, error)
	Seed     uint64
}

// Alarm is a part of an expression that should be replaced.
type Alarm struct {
	At          diag.Span
	Replacement string
	Where       string    // The test under which it is to be used, if there is one.
	Input       []float64 // For each argument of the expression.
	Got, Want   float64   // The expression's value there.
	Bits, After float64   // Its error there, as written and with the replacement.
	Mean        float64   // Its error as written, over all the points.
}

// Verdict is what became of an expression.
type Verdict uint8

// The verdicts.
const (
	Accurate   Verdict = iota
	Unmeasured         // The target lacks an operator, or too few inputs are valid.
	Incurable          // It loses accuracy, but no short replacement was found.
	Alarming
)

// The bits of error, in a format with so many in its significand, from which a point has failed and up to which it is cured.
// In binary64 these are 14, or over four decimal digits, and 6, which allows for the condition of an exponential.
func failing(f ieee.Format) float64 { return float64(f.Sig/4 + 1) }
func cured(f ieee.Format) float64   { return float64(f.Sig/10 + 1) }

const (
	// Fewer failures than one in so many points, or than fewFailures, may be a coincidence, as near a root.
	rareFailures, fewFailures = 50, 4
	fewPoints                 = 32
)

// study is the examination of one expression.
type study struct {
	*Scanner
	syntax.Expression
	graph *dag.Graph

	cols   [][]float64 // The valid points.
	truth  []float64
	failed []int
}

// Examine measures an expression. It gives an alarm for each part that must be replaced.
func (s *Scanner) Examine(ctx context.Context, e syntax.Expression) (Verdict, []Alarm, error) {
	if operations(e.Body) < 2 { // One operation is as accurate as its library.
		return Accurate, nil, nil
	}
	t := &study{Scanner: s, Expression: e, graph: dag.New(ctx, s.Catalog, e.Args)}
	if id, _ := t.graph.Written(e.Body, e.Precision); id == dag.None {
		return Unmeasured, nil, nil
	}
	if err := t.draw(ctx); err != nil || len(t.truth) < fewPoints {
		return Unmeasured, nil, err
	}
	got, bits, err := t.measure(ctx, e.Body)
	if err != nil {
		return Unmeasured, nil, err
	}
	if t.failed, err = t.failures(ctx, got, bits); err != nil || !t.many(len(t.failed)) {
		return Accurate, nil, err
	}
	alarms, err := t.cure(ctx, got, bits)
	if len(alarms) == 0 {
		return Incurable, nil, err
	}
	return Alarming, alarms, err
}

func (t *study) many(failures int) bool {
	return failures >= max(fewFailures, len(t.truth)/rareFailures)
}

// counts reports whether a part is an operation that rounds.
func counts(e *expr.Expr) bool { return len(e.Args) > 0 && e.Op != expr.Neg && e.Op != expr.Cast }

func operations(e *expr.Expr) (count int) {
	for _, part := range expr.Postorder(e) {
		if counts(part) {
			count++
		}
	}
	return count
}

// run computes some formulas as they are written, on the target. One that it cannot run is nil.
func (t *study) run(ctx context.Context, formulas []*expr.Expr, cols [][]float64) ([][]float64, error) {
	var ids []dag.ID
	var places []int
	for i, e := range formulas {
		if id, _ := t.graph.Written(e, t.Precision); id != dag.None {
			ids, places = append(ids, id), append(places, i)
		}
	}
	values := make([][]float64, len(formulas))
	if len(ids) == 0 {
		return values, nil
	}
	computed, err := t.Eval(ctx, t.graph.Batch(ids, len(cols[0]), cols))
	for i, col := range computed {
		values[places[i]] = col
	}
	return values, err
}

// measure gives the values and the errors of a form of the expression, or nil if the target cannot run it.
func (t *study) measure(ctx context.Context, body *expr.Expr) (got, bits []float64, err error) {
	values, err := t.run(ctx, []*expr.Expr{body}, t.cols)
	if err != nil {
		return nil, nil, err
	}
	for p, x := range values[0] {
		bits = append(bits, errorBits(t.Precision, x, t.truth[p]))
	}
	return values[0], bits, nil
}

// errorBits forgives a result that is wrong only far down, where formats lose their digits anyway.
func errorBits(f ieee.Format, got, want float64) float64 {
	if tiny := math.Ldexp(f.MinNormal(), 2*f.Sig); math.Abs(got) < tiny && math.Abs(want) < tiny {
		return 0
	}
	return f.ErrorBits(got, want)
}

// failures lists the points with a large error that a change in the last bits of the inputs does not explain.
func (t *study) failures(ctx context.Context, got, bits []float64) ([]int, error) {
	var failed []int
	for p, b := range bits {
		// Any rounding at all is a huge error at a root, but nobody minds it.
		if atRoot := t.truth[p] == 0 && math.Abs(got[p]) < 1; b >= failing(t.Precision) && !t.isEdge(p) && !atRoot {
			failed = append(failed, p)
		}
	}
	if !t.many(len(failed)) {
		return nil, nil
	}
	explained, err := t.outlandish(ctx)
	if err != nil {
		return nil, err
	}
	machine := exact.New(t.Spec, nil, t.Precision)
	for v, arg := range t.Args {
		if t.isWhole(v) {
			continue
		}
		moved := sample.Rows(t.cols, failed)
		for i, x := range moved[v] {
			moved[v][i] = arg.Format.Round(x * (1 + math.Ldexp(1, 1-arg.Format.Sig)))
		}
		values, _, err := machine.EvalNear(ctx, len(failed), moved)
		if err != nil {
			return nil, err
		}
		for i, p := range failed {
			explained[p] = explained[p] || errorBits(t.Precision, values[i], t.truth[p]) > min(bits[p], 2*failing(t.Precision))-cured(t.Precision)
		}
	}
	return slices.DeleteFunc(failed, func(p int) bool { return explained[p] }), nil
}

// outlandish marks the points at which a power or a factorial leaves half of the format's range. That takes an
// exponent or a shape in the hundreds, which is an ordinary size for a number but not for these.
func (t *study) outlandish(ctx context.Context) (map[int]bool, error) {
	parts := slices.DeleteFunc(expr.Postorder(t.Body), func(e *expr.Expr) bool {
		return e.Op != expr.Tgamma && (e.Op != expr.Pow || len(expr.Variables(e.Args[1])) == 0)
	})
	values, err := t.run(ctx, parts, t.cols)
	marked, limit := map[int]bool{}, math.Sqrt(t.Precision.Max())
	for _, col := range values {
		for p, x := range col {
			marked[p] = marked[p] || math.Abs(x) > limit || math.Abs(x) < 1/limit
		}
	}
	return marked, err
}
