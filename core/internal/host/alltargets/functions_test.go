package alltargets

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

const (
	roundings  = "ceil floor trunc nearbyint "
	elementary = `cbrt hypot pow exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan atan2
		sinh cosh tanh asinh acosh atanh erf erfc `
	gammas     = "tgamma lgamma "
	remainders = "fmod remainder "
)

// gaps has all the functions of FPCore that a target has no operator for. Chassis
// builds some from the target's other operators, and declines the rest.
var gaps = map[string]struct{ built, declined string }{
	"c":          {},
	"vdt":        {},
	"fdlibm":     {built: "fma log2"},
	"arith":      {elementary + roundings + "round fmin fmax fdim copysign fma", gammas + remainders},
	"arith-fma":  {elementary + roundings + "round fmin fmax fdim copysign", gammas + remainders},
	"avx":        {elementary + "round fdim", gammas + remainders},
	"python":     {built: "fdim fma"},           // math.fma is from 3.13.
	"numpy":      {"fdim fma erf erfc", gammas}, // SciPy has the special functions.
	"scipy":      {built: "fdim fma"},
	"julia":      {"fdim erf erfc", gammas}, // So has the package SpecialFunctions.
	"go":         {},
	"rust":       {"fdim erf erfc", gammas + "remainder"},
	"javascript": {"copysign fdim fma exp2 erf erfc nearbyint", gammas + "remainder"},
	"fortran":    {"fma cbrt exp2 expm1 log2 log1p nearbyint", "remainder"},
}

func TestEveryFunctionOnEveryTarget(t *testing.T) {
	t.Setenv("CHASSIS_DEBUG", "off=improve,off=branch,off=refine,off=hunt,off=repair") // The first programs are enough.
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := openNative(t, name)
			tg, err := core.Open(t.Context(), core.TargetOptions{Name: name})
			require.NoError(t, err)
			defer tg.Close()
			built, declined := strings.Fields(gaps[name].built), strings.Fields(gaps[name].declined)
			if name == "rust" && indexOf(s, "nearbyint") < 0 { // It is from Rust 1.77.
				built = append(built, "nearbyint")
			}

			for op := range expr.Ops(func(op expr.Op) bool { return op.Numeric() && !op.Entry().Extension }) {
				function := op.String()
				lacked := slices.Contains(built, function) || slices.Contains(declined, function)
				for f := range s.Target().LiteralCost {
					if doubleOnly := name == "go" && op == expr.Fma && f == ieee.Binary32; !f.Wide() && op != expr.Neg && !doubleOnly {
						assert.Equal(t, !lacked, hasStandard(s.Target(), op, f), "%s in %v", function, f)
					}
				}

				args := strings.Join([]string{"x", "y", "z"}[:op.Arity()], " ")
				text := fmt.Sprintf("(FPCore (%s) :pre (<= -1e6 x 1e6) (%s %s))", args, function, args)
				formula, run := tg.Parse(function, []byte(text), core.ParseOptions{})[0], tg.Score
				if lacked {
					run = tg.Compile
				}
				r := run(t.Context(), formula, core.Options{})
				if slices.Contains(declined, function) {
					assert.Contains(t, r.Error, "has no "+function)
				} else if assert.Equal(t, "ok", r.Status, r.Error) {
					assert.Less(t, r.Frontier[r.Best].EverydayErrorBits, 3.0, function)
				}
			}
		})
	}
}

func hasStandard(tg *target.Target, want expr.Op, f ieee.Format) bool {
	return slices.ContainsFunc(tg.Operators, func(op *target.Operator) bool {
		standard, ok := op.Standard()
		return ok && standard == want && op.Result == f
	})
}
