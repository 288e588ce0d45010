package series

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
)

var (
	arithmetic   = []expr.Op{expr.Add, expr.Sub, expr.Mul, expr.Div, expr.Add, expr.Sub, expr.Mul, expr.Neg, expr.Fma}
	algebraic    = append([]expr.Op{expr.Sqrt, expr.Cbrt, expr.Fabs, expr.Hypot}, arithmetic...)
	allOperators = append([]expr.Op{
		expr.Pow, expr.Exp, expr.Log, expr.Sin, expr.Cos, expr.Tan, expr.Atan, expr.Atan2, expr.Sinh, expr.Cosh,
		expr.Asin, expr.Acos, expr.Asinh, expr.Expm1, expr.Log1p, expr.Copysign, expr.Fmax,
	}, algebraic...)
)

func randomFormulas(operators []expr.Op) *rapid.Generator[*expr.Expr] {
	leaves := []string{"x", "y", "x", "1", "x", "z", "2", "-3", "1/2"}
	var draw func(t *rapid.T, depth int) *expr.Expr
	draw = func(t *rapid.T, depth int) *expr.Expr {
		// Hashing evens out rapid's liking for the first choices.
		choice := int(residue(depth).mix(rapid.Uint64().Draw(t, "choice")) >> 33)
		if depth == 0 || depth < 3 && choice%4 == 0 {
			return read(leaves[choice/4%len(leaves)])
		}
		e := expr.New(operators[choice/4%len(operators)])
		for range e.Op.Arity() {
			e.Args = append(e.Args, draw(t, depth-1))
		}
		return e
	}
	return rapid.Custom(func(t *rapid.T) *expr.Expr { return draw(t, 4) })
}

// value is the true value of e, or NaN.
func value(t *testing.T, e *expr.Expr, point ...float64) float64 {
	cols := make([][]float64, len(point))
	for i := range cols {
		cols[i] = point[i : i+1]
	}
	values, err := exact.Values(t.Context(), []*expr.Expr{e}, 1, cols, 60)
	require.NoError(t, err)
	return values[0][0].Float64()
}

func ordinary(x float64) bool { return 1e-200 < math.Abs(x) && math.Abs(x) < 1e200 }

func TestSimplifyKeepsTheValue(t *testing.T) {
	checked := 0
	for seed := range 1500 {
		e := randomFormulas([][]expr.Op{arithmetic, algebraic, allOperators}[seed%3]).Example(seed)
		forms := New(&expr.Reals{}).Simplify(e)
		for _, point := range [][]float64{{0.7, -1.3, 2.9}, {-0.4, 0.6, -1.7}, {-1.9, -0.8, 0.3}} {
			want := value(t, e, point...)
			if !ordinary(want) {
				continue
			}
			for _, form := range forms {
				require.InEpsilon(t, want, value(t, form, point...), 1e-14, "%v as %v at %v", e, form, point)
				checked++
			}
		}
	}
	assert.Greater(t, checked, 3000)
}

// near returns a value of the variable at the given distance from a point.
func near(at Point, distance float64) float64 {
	if at.Inf {
		return float64(at.Side) / distance
	}
	var center float64
	if at.At != nil {
		center, _ = at.At.Float64()
	}
	return center + math.Copysign(distance, float64(at.Side))
}

// A wrong coefficient would stop the error from falling as terms are added.
func TestEveryFunctionConverges(t *testing.T) {
	at := func(n, d int64, side int) Point { return Point{At: big.NewRat(n, d), Side: side} }
	regular := []Point{at(1, 4, 0), at(5, 8, -1)}
	for formula, points := range map[string][]Point{
		"(exp x)": {origin}, "(exp2 x)": {origin}, "(expm1 (+ x y))": {origin},
		"(log x)": {at(1, 1, 0)}, "(log2 (+ x 1))": {origin, plusInf}, "(log10 (+ x (* x x)))": {above, minusInf},
		"(log1p (+ x y))": {origin, plusInf}, "(pow (+ x 2) y)": {origin, plusInf}, "(pow x x)": {above},
		"(pow (+ 1 (/ 1 x)) x)": {plusInf, minusInf}, "(pow (- x 2) -3)": {origin, minusInf},
		"(sqrt (+ x (* x x)))": {above, minusInf}, "(cbrt (+ x (* x x)))": {below, origin, minusInf},
		"(hypot x y)": {origin, minusInf}, "(fabs (sin x))": {origin, below},
		"(sin (+ x y))": {origin}, "(cos (+ x (/ 1 x)))": {plusInf}, "(tan (+ x y))": {origin},
		"(tan (+ x (/ PI 2)))": {origin}, "(sinh x)": {origin}, "(cosh (- x y))": {origin}, "(tanh x)": {origin},
		"(asin x)": {origin, at(1, 1, -1), at(-1, 1, 1)}, "(acos x)": {origin, at(1, 1, -1), at(-1, 1, 0)},
		"(atan x)": {origin, plusInf, minusInf}, "(atan2 x (- y))": {below, plusInf}, "(atan2 y x)": {origin, minusInf},
		"(asinh x)": {origin, minusInf}, "(acosh (+ x 1))": {above, plusInf}, "(atanh x)": {origin, at(1, 1, -1)},
		"(erf x)": {origin}, "(erfc x)": {origin}, "(* (erfc x) (exp (* x x)))": {plusInf},
		"(tgamma x)": {origin, at(3, 1, 0), at(-2, 1, 1)}, "(lgamma x)": {at(1, 1, 0), below, plusInf},
		"(fmod (exp x) 3/4)": {origin}, "(remainder (exp x) 5/8)": {origin}, "(* (ceil x) (exp x))": {above},
		"(fmax (sin x) (tan x))": {above, below}, "(fdim (exp x) 1)": {above}, "(copysign (exp x) x)": {below},
	} {
		e := read(formula)
		for _, point := range append(points, regular...) {
			x := near(point, 1.0/1024)
			truncations := New(&expr.Reals{}).Truncations(e, point, []int{2, 4, 7})
			require.Len(t, truncations, 3, "%s at %v", formula, point)
			last := 1.0
			for _, truncation := range truncations {
				miss := math.Abs(value(t, expr.New(expr.Sub, expr.New(expr.Div, truncation, e), expr.Int(1)), x, 0.7))
				require.Less(t, miss, max(last/300, 1e-25), "%s at %v: %v", formula, point, truncation)
				last = miss
			}
		}
	}
}

func TestTruncationsOfRandomFormulasAreClose(t *testing.T) {
	checked, wrong := 0, 0
	for seed := range 900 {
		e := randomFormulas([][]expr.Op{arithmetic, algebraic, allOperators}[seed%3]).Example(seed)
		x := New(&expr.Reals{})
		for _, at := range []Point{origin, below, plusInf, minusInf, {At: big.NewRat(1, 1), Side: 1}} {
			truncations := x.Truncations(e, at, []int{4})
			point := []float64{near(at, 0x1p-40), 0.7, -1.3}
			if at.Side == 0 && seed%2 == 0 {
				point[0] = -point[0]
			}
			if want := value(t, e, point...); len(truncations) > 0 && ordinary(want) {
				checked++
				if got := value(t, truncations[0], point...); !(math.Abs(got/want-1) < 1e-6) {
					wrong++
					t.Logf("%v at %v: %.300s gives %g, not %g", e, at, truncations[0], got, want)
				}
			}
		}
	}
	assert.Greater(t, checked, 2500)
	// A few are meant to miss: a coefficient such as z + |z| or log(cos x) fails for some arguments.
	assert.Less(t, wrong, checked/500)
}
