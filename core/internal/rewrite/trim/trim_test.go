package trim_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/chassis-fp/chassis/core/internal/rewrite/trim"
	"github.com/chassis-fp/chassis/core/internal/testkit/fixture"
	"github.com/chassis-fp/chassis/plugins/libm/builtin"
)

func TestMain(m *testing.M) {
	builtin.Serve()
	m.Run()
}

func TestOneStepLeadsToTheShorterForm(t *testing.T) {
	for program, want := range map[string]string{
		"(fma x (fma x y 2) 1)":                                      "(fma x 2 1)",
		"(if (< x 0) (- y (exp x)) (+ y (exp x)))":                   "(+ y (copysign (exp x) x))",
		"(if (<= x 3) (log1p (exp x)) (+ x (log1p (exp (- x)))))":    "(+ (log1p (exp (- (fabs x)))) (fmax 0 x))",
		"(if (<= x 9e-293) x y)":                                     "(if (<= x 0) x y)",
		"(* 0.6931471805599453 (log2 x))":                            "(log x)",
		"(if (< x y) (/ x y) (/ y x))":                               "(/ (fmin x y) (fmax y x))",
		"(if (< x 1) (/ (sin x) y) (/ (cos x) y))":                   "(/ (if (< x 1) (sin x) (cos x)) y)",
		"(if (and (> x -2) (<= x 3)) x y)":                           "(if (< (fabs x) 2) x y)",
		"(if (<= (fabs (* x y)) 1e300) x y)":                         "(if (isfinite (* x y)) x y)",
		"(if (< x 1) (if (< y 1) x y) x)":                            "(if (and (< x 1) (>= y 1)) y x)",
		"(if (< x 1) (if (< y 0) y (sin x)) (if (< y 0) y (cos x)))": "(if (< y 0) y (if (< x 1) (sin x) (cos x)))",
	} {
		f := fixture.New(t, "c", "(FPCore (x y) "+program+")")
		var steps []string
		for _, id := range trim.Steps(f.Graph, f.Input, nil) {
			steps = append(steps, f.Text(id))
		}
		assert.Contains(t, steps, want)
	}
}
