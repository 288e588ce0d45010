package ir

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/core/internal/rewrite/series"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

const points = 240

// operands mixes small integers and halves with random numbers of moderate size.
var operands = func() (cols [][]float64) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 3 {
		col := make([]float64, points)
		for p := range col {
			if col[p] = math.Copysign(math.Exp(r.NormFloat64()), r.Float64()-0.4); isSimple(p) {
				col[p] = float64(r.IntN(13)-6) / 2
			}
		}
		cols = append(cols, col)
	}
	return cols
}()

func isSimple(p int) bool { return p%2 == 0 }

// truth is NaN where e is undefined.
func truth(t *testing.T, e *expr.Expr) (values []float64, status []exact.Status) {
	t.Helper()
	values, status, err := exact.New(e, nil, ieee.Binary64).Eval(t.Context(), points, operands)
	require.NoError(t, err)
	return values, status
}

// eachOperator runs a test on each operator that takes numbers to a number, with its true values.
func eachOperator(t *testing.T, test func(t *testing.T, op expr.Op, want []float64)) {
	for op := range expr.Ops(expr.Op.Numeric) {
		t.Run(op.String(), func(t *testing.T) {
			want, _ := truth(t, op.Applied())
			test(t, op, want)
		})
	}
}

func row(p int) (a, b, c float64) { return operands[0][p], operands[1][p], operands[2][p] }

func near(t *testing.T, want, got, tolerance float64, part string, p int) {
	t.Helper()
	a, b, c := row(p)
	require.LessOrEqual(t, math.Abs(got-want), tolerance*(math.Abs(want)+1e-3), "%s is %v, not %v, at %v, %v, %v", part, got, want, a, b, c)
}

func TestTheDefinitionHasTheValueAndTheDomain(t *testing.T) {
	eachOperator(t, func(t *testing.T, op expr.Op, want []float64) {
		if op.Formulas().Definition == nil {
			return
		}
		got, status := truth(t, op.Formulas().Definition)
		for p := range points {
			if status[p] != exact.Undecided {
				require.True(t, got[p] == want[p] || math.IsNaN(got[p]) && math.IsNaN(want[p]), "%v, not %v, at %v", got[p], want[p], operands[0][p])
			}
		}
	})
}

func TestFloatAndFallbacksAreNearTheTruth(t *testing.T) {
	eachOperator(t, func(t *testing.T, op expr.Op, want []float64) {
		defined := 0
		for p := range points {
			if a, b, c := row(p); !math.IsNaN(want[p]) {
				defined++
				near(t, want[p], expr.Compute(op, a, b, c), 1e-11, "Float", p)
			}
		}
		assert.Greater(t, defined, points/10)
		for _, fallback := range op.Formulas().Fallbacks {
			got, status := truth(t, fallback)
			for p := range points {
				if status[p] == exact.Defined && !math.IsNaN(want[p]) {
					near(t, want[p], got[p], 1e-15, "a fallback", p)
				}
				// Lowering adds the tests that the power of a base that is not positive needs.
				if a, b, _ := row(p); !math.IsNaN(want[p]) && (op != expr.Pow || a > 0) {
					assert.Contains(t, []exact.Status{exact.Defined, exact.Undecided}, status[p], "the fallback %v has no value at %v, %v", fallback, a, b)
				}
			}
		}
	})
}

func TestTheDomainAndTheRange(t *testing.T) {
	eachOperator(t, func(t *testing.T, op expr.Op, want []float64) {
		e := op.Entry()
		for p := range points {
			a, b, c := row(p)
			if !math.IsNaN(want[p]) {
				args := []interval.Interval{interval.Point(a), interval.Point(b), interval.Point(c)}
				in := interval.Apply(op, args[:e.Arity]...)
				require.True(t, in.Contains(want[p]), "%v misses %v", in, want[p])
			}
			if op.Derived() {
				continue
			}
			inside := a > e.Domain.Lo && a < e.Domain.Hi || !e.Domain.Open && (a == e.Domain.Lo || a == e.Domain.Hi)
			if except := op.Formulas().Except; except != nil {
				inside = inside && except.Compute(ieee.Binary64, func(i int) float64 { return operands[i][p] }) == 0
			}
			// Ground truth reads the Domain too, so the witness is C's NaN or infinity.
			require.Equal(t, inside, math.Abs(expr.Compute(op, a, b, c)) <= math.MaxFloat64, "Domain at %v, %v", a, b)
			require.Equal(t, inside, !math.IsNaN(want[p]), "the true value at %v, %v", a, b)
			require.False(t, want[p] < e.Range.Lo || want[p] > e.Range.Hi, "Range misses %v", want[p])
		}
	})
}

func TestShapeParityPointAndInverse(t *testing.T) {
	eachOperator(t, func(t *testing.T, op expr.Op, want []float64) {
		e, x := op.Entry(), operands[0]
		if e.Arity != 1 {
			return
		}
		if !op.Derived() && !math.IsNaN(e.Through[0]) {
			through, _ := truth(t, expr.New(op, expr.Float(e.Through[0])))
			assert.Equal(t, e.Through[1], through[0], "Through")
		}
		mirrored, _ := truth(t, expr.New(op, expr.New(expr.Neg, expr.Variable(0))))
		for p := range points {
			if math.IsNaN(want[p]) {
				continue
			}
			if e.Parity != 0 {
				near(t, want[p], float64(e.Parity)*mirrored[p], 0, "Parity", p)
			}
			if q := (p + 1) % points; op.Monotone() && (e.Parity != expr.Even || min(x[p], x[q]) >= 0) {
				slope := (want[q] - want[p]) * (x[q] - x[p])
				require.False(t, e.Shape == expr.Rising && slope < 0 || e.Shape == expr.Falling && slope > 0, "Shape from %v to %v", x[p], x[q])
			}
			z := interval.Apply(op, interval.Point(x[p]))
			narrowed, _ := interval.Narrow(op, z, interval.All(), interval.All())
			require.True(t, narrowed.Contains(x[p]), "Inverse loses %v", x[p])
		}
	})
}

// difference is the slope of op in one operand, over a step too short for a float64.
func difference(op expr.Op, operand int) *expr.Expr {
	step, moved := expr.Rat(big.NewRat(1, 1<<60)), op.Applied()
	moved.Args[operand] = expr.New(expr.Add, moved.Args[operand], step)
	return expr.New(expr.Div, expr.New(expr.Sub, moved, op.Applied()), step)
}

func TestDerivativesAndConditionNumbers(t *testing.T) {
	eachOperator(t, func(t *testing.T, op expr.Op, want []float64) {
		if op.Arity() == 3 { // Only its definition is ever asked.
			return
		}
		for i := range op.Arity() {
			slopes, status := truth(t, difference(op, i))
			var stated []float64
			if op.Entry().Derivatives != nil {
				stated, _ = truth(t, expr.Substitute(op.Formulas().Derivatives[i], []*expr.Expr{expr.Variable(0), expr.Variable(1), op.Applied()}))
			}
			for p := range points {
				if isSimple(p) || status[p] != exact.Defined || want[p] == 0 {
					continue
				}
				if stated != nil {
					near(t, slopes[p], stated[p], 1e-9, "a derivative", p)
				}
				a, b, _ := row(p)
				var got [2]float64
				got[0], got[1] = probe.Condition(op, probe.Exact(a), probe.Exact(b), probe.Exact(want[p]))
				condition := math.Abs(operands[i][p] * slopes[p] / want[p])
				require.True(t, got[i] < 1e6 && (got[i] >= 0.99*condition || op.Entry().Slope != ""),
					"the condition number is %v, not %v, at %v, %v", got[i], condition, a, b)
			}
		}
	})
}

func TestTheSeriesConverges(t *testing.T) {
	const step = 1.0 / 64
	eachOperator(t, func(t *testing.T, op expr.Op, _ []float64) {
		checked := 0
		for _, at := range []*big.Rat{big.NewRat(1, 4), big.NewRat(9, 4)} {
			e := expr.Substitute(op.Applied(), []*expr.Expr{expr.Variable(0), expr.Int(3), expr.Int(5)})
			x, _ := at.Float64()
			value := func(e *expr.Expr) float64 {
				values, err := exact.Values(t.Context(), []*expr.Expr{e}, 1, [][]float64{{x + step}}, 60)
				require.NoError(t, err)
				return values[0][0].Float64()
			}
			if math.IsNaN(value(e)) {
				continue
			}
			// The cube keeps the series from being the formula itself.
			e = expr.New(expr.Add, e, expr.MustRead("(pow (sin x) 3)", "x"))
			found := series.New(&expr.Reals{}).Truncations(e, series.Point{At: at}, []int{8})
			require.Len(t, found, 1)
			for _, part := range expr.Postorder(found[0]) {
				require.False(t, part.Op == op && op.Class() != expr.Arithmetic && new(expr.Reals).Varies(part), "it was not expanded: %v", found[0])
			}
			assert.InEpsilon(t, value(e), value(found[0]), 1e-7, "at %v", at)
			checked++
		}
		assert.Positive(t, checked, "it is defined neither at 1/4 nor at 9/4")
	})
}
