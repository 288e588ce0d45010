package tape

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

func read(text string) *expr.Expr { return expr.MustRead(text, "x", "y") }

func TestEqualFormulasShareAStep(t *testing.T) {
	for written, lowered := range map[string]string{
		"(cast (sin x))":  "(sin x)",
		"(- (exp x) 1)":   "(expm1 x)",
		"(log (- 1 x))":   "(log1p (- x))",
		"(hypot x y)":     "(sqrt (+ (pow x 2) (* y y)))",
		"(>= x y)":        "(<= y x)",
		"(* 7/10 x)":      "(/ (* x 7) 10)",
		"(/ (+ 1/3 1) 4)": "1/3",
	} {
		steps := New(ieee.Binary64)
		assert.Equal(t, steps.Add(read(lowered)), steps.Add(read(written)), written)
	}
}

func TestConeHoldsOnlyWhatIsNeeded(t *testing.T) {
	steps := New(ieee.Binary64)
	steps.Add(read("(sin x)"))
	cone := steps.Cone(steps.Add(read("(* (cos y) (cos y))")))
	assert.Len(t, cone, 3)
	assert.Equal(t, []int{1}, steps.Variables(cone))
}

func TestFoldingStopsBeforeNumbersExplode(t *testing.T) {
	e := expr.Rat(big.NewRat(7, 5))
	for range 100 {
		e = expr.New(expr.Mul, e, e)
	}
	steps := New(ieee.Binary64)
	assert.Equal(t, expr.Mul, steps.Steps[steps.Add(e)].Op)
}
