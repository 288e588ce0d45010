package series

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/internal/expr"
)

var (
	origin   = Point{}
	above    = Point{Side: 1}
	below    = Point{Side: -1}
	plusInf  = Point{Inf: true, Side: 1}
	minusInf = Point{Inf: true, Side: -1}
)

func read(text string) *expr.Expr { return expr.MustRead(text, "x", "y", "z") }

func texts(list []*expr.Expr) []string {
	var out []string
	for _, e := range list {
		out = append(out, e.String())
	}
	return out
}

func TestTruncationsAreWrittenCheaply(t *testing.T) {
	for _, c := range []struct {
		formula string
		at      Point
		length  int
		want    string
	}{
		{"(sin x)", origin, 2, "(* x (- 1 (* (* x x) 1/6)))"},
		{"(sin (* x y))", origin, 2, "(* (* x y) (- 1 (* (* (* x y) (* x y)) 1/6)))"},
		{"(- (/ 1 x) (/ 1 (tan x)))", origin, 1, "(* 1/3 x)"},
		{"(- (sqrt (+ x 1)) (sqrt x))", plusInf, 2, "(/ (- 1/2 (/ 1/8 x)) (sqrt x))"},
		{"(- (cbrt (+ x 1)) (cbrt x))", minusInf, 1, "(/ 1/3 (* (cbrt x) (cbrt x)))"},
		{"(/ (- (- x) (sqrt (- (* x x) (* y z)))) y)", minusInf, 1, "(* -1/2 (/ z x))"},
		{"(- (atan (+ x 1)) (atan x))", plusInf, 1, "(/ 1 (* x x))"},
		{"(- (* (+ x 1) (log (+ x 1))) (* x (log x)))", plusInf, 1, "(+ (log x) 1)"},
		{"(/ (exp (* x (log (/ x (+ x y))))) x)", plusInf, 1, "(/ (exp (- y)) x)"},
		{"(acos (+ 1 x))", origin, 1, "(* (sqrt 2) (sqrt (- x)))"},
		{"(hypot x y)", Point{Inf: true}, 1, "(fabs x)"},
		{"(log x)", Point{At: big.NewRat(1, 1)}, 1, "(- x 1)"},
		{"(if (< x 0) (sin x) (cos x))", below, 1, "x"},
		{"(floor x)", below, 3, "-1"},
		{"(tanh x)", minusInf, 3, "-1"},
		{"(- (exp x) (exp x))", origin, 1, "0"},
		// Cancellation that only a common denominator or an identity shows.
		{"(- (+ (/ y (+ y 1)) (/ 1 (+ y 1))) (exp x))", origin, 1, "(- x)"},
		{"(- (exp x) (+ (pow (sin y) 2) (pow (cos y) 2)))", origin, 1, "x"},
		{"(- (sqrt (+ 8 x)) (* 2 (sqrt 2)))", origin, 1, "(* (* 1/8 (sqrt 2)) x)"},
	} {
		got := New(&expr.Reals{}).Truncations(read(c.formula), c.at, []int{c.length})
		assert.Equal(t, []string{read(c.want).String()}, texts(got), c.formula)
	}
}

func TestTruncationsLeaveOutRepeatsAndTheFormulaItself(t *testing.T) {
	x := New(&expr.Reals{})
	assert.Equal(t, []string{"1"}, texts(x.Truncations(read("(+ 1 x)"), origin, []int{5, 1, 2, 1})))
	assert.Empty(t, x.Truncations(read("(exp y)"), origin, []int{1}))
	assert.Empty(t, x.Truncations(read("(< x 1)"), origin, []int{1}))
	assert.Empty(t, x.Truncations(read("(exp x)"), origin, nil))
}

func TestSimplifyFinds(t *testing.T) {
	for formula, want := range map[string]string{
		"(- (+ 7 x) x)":                               "7",
		"(- (* (+ x 1) (+ x 1)) 1)":                   "(* x (+ x 2))",
		"(+ (* x (- y z)) (* z (+ x 2)))":             "(+ (* x y) (* 2 z))",
		"(- 2 (/ (/ 2 x) (+ 1 (/ 1 x))))":             "(* 2 (/ x (+ x 1)))",
		"(+ (- (/ 1 (+ x 1)) (/ 2 x)) (/ 1 (- x 1)))": "(/ 2 (* (* x (+ x 1)) (- x 1)))",
		"(/ (- x 1) (- (* x x) 1))":                   "(/ 1 (+ x 1))",
		"(- (pow x 4) (pow y 4))":                     "(* (* (- x y) (+ x y)) (+ (* x x) (* y y)))",
		"(+ (- (* x x) (* 501 x)) 62750)":             "(* (- x 251) (- x 250))",
		"(sqrt (* (* 9 x) x))":                        "(* 3 (fabs x))",
		"(pow (pow x 2) 3/2)":                         "(* (* (fabs x) (fabs x)) (fabs x))",
	} {
		assert.Contains(t, texts(New(&expr.Reals{}).Simplify(read(formula))), read(want).String(), formula)
	}
}

// Each of these would take exponential time or space without the budget.
func TestWorkIsBounded(t *testing.T) {
	for _, step := range []string{
		"(* (+ x y) (+ x 3))", "(/ (+ x z) (- x y))", "(sin (+ x (* y x)))", "(pow (+ x 1e300) 1000)",
		"(sqrt (+ x (cbrt x)))", "(if (and (< x y) (< x y)) x (- x))", "(exp (/ 1 x))", "(tgamma (- x 30))",
	} {
		e := expr.Variable(0)
		for range 200 {
			e = expr.Substitute(read(step), []*expr.Expr{e, expr.Variable(1), expr.Variable(2)})
		}
		x := New(&expr.Reals{})
		found := x.Simplify(e)
		for _, at := range []Point{origin, above, plusInf} {
			found = append(found, x.Truncations(e, at, []int{1, 1000})...)
		}
		assert.Less(t, x.algebra.reals.Len(), 50_000, step)
		assert.Less(t, len(expr.Postorder(found...)), 20_000, step)
	}
}

func TestUndefinedFormulasAreLeftAlone(t *testing.T) {
	for _, text := range []string{"(/ x 0)", "(/ 1 (- x x))", "(* x (sqrt -1))", "(+ x NAN)", "(log (* 0 x))", "(pow 0 (- x 1))"} {
		require.NotPanics(t, func() {
			x := New(&expr.Reals{})
			x.Simplify(read(text))
			x.Truncations(read(text), origin, []int{3})
		}, text)
	}
}

func TestResultsRepeat(t *testing.T) {
	for seed := range 50 {
		e := randomFormulas(allOperators).Example(seed)
		assert.Equal(t, texts(everything(e)), texts(everything(e)))
	}
}

// everything asks what a search would.
func everything(e *expr.Expr) (found []*expr.Expr) {
	x := New(&expr.Reals{})
	for _, part := range expr.Postorder(e) {
		found = append(found, x.Simplify(part)...)
		for v := range 3 {
			for _, at := range []Point{origin, plusInf, minusInf} {
				at.Var = v
				found = append(found, x.Truncations(part, at, []int{1, 2, 3, 5})...)
			}
		}
	}
	return found
}

func BenchmarkEverything(b *testing.B) {
	for name, text := range map[string]string{
		"quadratic":     "(/ (- (- y) (sqrt (- (* y y) (* 4 (* x z))))) (* 2 x))",
		"trigonometric": "(- (* (tan (+ x y)) (exp z)) (/ (sin x) (+ 2 (cos y))))",
		"rational":      "(+ x (* (- y z) (/ (- 3 x) (- (* y y) z))))",
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				everything(read(text))
			}
		})
	}
}
