package dag_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/testkit/fixture"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
	"github.com/chassis-fp/chassis/plugins/libm/builtin"
)

func TestMain(m *testing.M) {
	builtin.Serve()
	m.Run()
}

func TestEqualProgramsAreOneNode(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (x y) (* (sin (+ x y)) (sin (+ x y))))")
	assert.Len(t, f.Postorder(f.Input), 5)
	assert.Equal(t, f.Input, f.Read("(pow (sin (+ x y)) 2)"))
	assert.InDelta(t, f.Total(f.Read("(sin (+ x y))"))+f.NodeCost(f.Input), f.Total(f.Input), 1e-9)
}

func TestLowering(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (x y) (+ x y))")
	for formula, want := range map[string]string{
		"(+ (* x y) x)":             "(fma x y x)",
		"(- 1 (* 2 y))":             "(fma -2 y 1)",
		"(- x (* x y))":             "(- x (* x y))",
		"(* x (- (+ 1e30 2) 1e30))": "(* x 2)",
		"(pow x -3/2)":              "(/ 1 (* x (sqrt x)))",
	} {
		assert.Equal(t, want, f.Text(f.Lower(f.Real(formula), ieee.Binary64, f.Vars()...)))
	}
}

func TestDefinitionsStandInForMissingOperators(t *testing.T) {
	for _, op := range []string{
		"fabs", "cbrt", "exp", "exp2", "expm1", "log", "log2", "log10", "log1p", "tan", "cos", "asin", "acos", "atan",
		"sinh", "cosh", "tanh", "asinh", "atanh", "erf", "erfc", "ceil", "floor", "trunc", "round",
		"fmin y", "fmax y", "fdim y", "copysign y", "hypot y", "pow y", "fma y y", "acosh",
	} {
		name, _, _ := strings.Cut(op, " ")
		formula, pre := "("+op+" x)", "(and (<= 0.3 (fabs x) 0.9) (<= 2 y 3))"
		if name == "acosh" || name == "round" {
			pre = "(<= 1.5 (fabs x) 9)"
		}
		f := fixture.New(t, "c", "(FPCore (x y) :pre "+pre+" "+formula+")", name)
		assert.Equal(t, dag.None, f.Input, name)
		assert.Less(t, f.Best(f.Read(formula)).Worst, 5.0, name)
	}
}

func TestComparisonsKeepTheRealBoundary(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (x) x)")
	// The double nearest to 1/10 is above it, and that nearest to 1/3 is below it.
	for test, want := range map[string][]float64{
		"(<= x 1/10)": {0, 0}, "(< 1/10 x)": {1, 1}, "(< x 1/3)": {1, 1}, "(>= x 1/3)": {0, 0},
	} {
		got, err := f.Meter.Run(t.Context(), []dag.ID{f.ExactComparisons(f.Read(test))}, 2, [][]float64{{0.1, 1.0 / 3}})
		require.NoError(t, err)
		assert.Equal(t, want, got[0], test)
	}
}

func TestReplaceSparesTestsAndNests(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (x) (if (< (sin x) 0) (sin x) (exp (sin x))))")
	sin, exp := f.Read("(sin x)"), f.Read("(exp (sin x))")
	got := f.Replace(f.Input, dag.Edit{Old: exp, New: f.Read("(+ 1 (sin x))")}, dag.Edit{Old: sin, New: f.Var(0)})
	assert.Equal(t, f.Read("(if (< (sin x) 0) x (+ 1 x))"), got)
	assert.Equal(t, sin, f.Replace(f.Input, dag.Edit{Old: exp, New: sin}), "the arms have become one")
}

func TestWideLiteralsKeepMoreDigits(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (x) x)")
	pi := f.Program(f.Constant(expr.New(expr.Pi), ieee.Binary80)).Nodes[0]
	assert.Equal(t, math.Pi, pi.Value)
	assert.Equal(t, 0x235p-62, pi.Tail)
}

func TestCostOfAConditional(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (x) (if (< x 0) (sin x) (sqrt x)))")
	sin, sqrt := f.NodeCost(f.Read("(sin x)")), f.NodeCost(f.Read("(sqrt x)"))
	f.Target.Window = 0 // So that costs add up.
	fixed := f.Total(f.Input) - sin - sqrt
	quarter := dag.Share{{math.MaxUint64}, {}}
	shares := map[dag.ID]dag.Share{f.Jumps(f.Input)[0]: quarter}
	for kind, want := range map[target.Conditionals]dag.Cost{
		target.Scalar:    {sin, sin},
		target.Vector:    {sin + sqrt, sin + sqrt},
		target.Predicted: {sin/4 + sqrt*3/4 + f.Target.MispredictCost/4, sqrt},
	} {
		f.Target.Conditionals = kind
		got := f.Cost(f.Input, shares)
		assert.InDeltaSlice(t, []float64{fixed + want[0], fixed + want[1]}, got[:], 1e-9, kind)
	}
}
