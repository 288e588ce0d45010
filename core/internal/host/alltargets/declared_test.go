package alltargets

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/host"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// docs/targets.md lists the same operators.
func TestEveryOperatorHasABoundButThoseWithNoneDocumented(t *testing.T) {
	const bessel = "j0 j1 y0 y1"
	unbounded := map[string]string{
		"vdt": "fast_exp fast_log fast_sin fast_cos fast_tan fast_tanh fast_asin fast_acos fast_atan fast_atan2 " +
			"fast_inv fast_approx_inv fast_isqrt fast_approx_isqrt fast_sincos.sin fast_sincos.cos " + bessel,
		"c":      bessel,
		"fdlibm": "pow tgamma lgamma " + bessel,
		"python": "tgamma lgamma",
		"numpy":  "sinc logaddexp logaddexp2",
		"scipy": "sinc logaddexp logaddexp2 erf erfc erfcx erfinv erfcinv ndtr log_ndtr ndtri ndtri_exp tgamma lgamma digamma beta lbeta " +
			"expit logit log_expit xlogy xlog1py entr exprel exp10 cosm1 " + bessel,
		"julia": "pow hypot expm1 atan2 sinh cosh tanh asinh acosh atanh sind cosd tand asind acosd atand " +
			"sinpi cospi tanpi sinc sec csc cot sech csch coth asec acsc acot asech acsch acoth",
		"go": "erfinv exp exp2 log log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh erf erfc tgamma lgamma " +
			"hypot pow atan2 sincos.sin sincos.cos " + bessel,
		"rust":       "asinh acosh atanh",
		"javascript": "hypot pow log2 log10 tan atan2 sinh cosh tanh asinh acosh atanh",
		"fortran":    "erfcx " + bessel,
	}
	for _, name := range append([]string{"avx512"}, names...) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, op := range open(t, host.Options{Name: name}).Target().Operators {
				if op.Pair != nil && op.Pair.Merged { // Programs have the ordinary operators.
					continue
				}
				if listed := slices.Contains(strings.Fields(unbounded[name]), op.Name); !listed || op.Result == ieee.Binary64 {
					assert.Equal(t, listed, !op.IEEE && op.Ulps == 0, op.Key())
				}
			}
		})
	}
}

// Random points come nowhere near these.
func TestBoundsHoldAtTheWorstKnownOperands(t *testing.T) {
	worst := map[string][]float64{
		"sin":    {1.2853022199154463e174, 115689413.36222704, 0x1.842d8ec8f752fp21},
		"cos":    {1.5986289000543612e74, 0x1.6ac5b262ca1ffp849, 0x1.4ae182c1ab422p21},
		"tan":    {1.5986289000543612e74, 7.607198249049319e20, 0x1.317cd745dd37cp9},
		"cbrt":   {0x1.7a337e1ba1ec2p-257},
		"exp":    {0x1.2e8f20cf3cbe7p8},
		"expm1":  {0x1.63e063d87938p-2},
		"log10":  {0x1.de02157073b31p-1, 0x1.55535a0140a21p0},
		"cosh":   {0x1.633c654fee2bap9, 0x1.633cc2ae1c934p9},
		"tanh":   {0x1.e134557098e37p-3},
		"acosh":  {0x1.0001ff6afc4bap0},
		"erf":    {0x1.c332bde7ca515p-5},
		"erfc":   {0x1.3ff2d63705b29p0, 0x1.5182d8799b84bp0},
		"lgamma": {-0x1.f613ab0969f81p1},
	}
	for _, name := range []string{"c", "fdlibm", "python", "numpy", "julia", "go", "rust", "javascript", "fortran"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := open(t, host.Options{Name: name, Without: []string{"binary32", "binary80"}})
			for _, op := range s.Target().Operators {
				if op.Ulps == 0 || worst[op.Name] == nil {
					continue
				}
				xs := worst[op.Name]
				values, err := exact.Values(t.Context(), []*expr.Expr{op.Meaning}, len(xs), [][]float64{xs}, 80)
				require.NoError(t, err)
				for i, v := range values[0] {
					require.True(t, v.Known)
					unit := op.Result.LastPlace(math.Ldexp(v.Hi, v.Exp))
					off := math.Ldexp(apply(t, s, op.Name, xs[i]), -unit) - math.Ldexp(v.Hi, v.Exp-unit) - math.Ldexp(v.Lo, v.Exp-unit)
					assert.LessOrEqual(t, math.Abs(off), op.UlpsUpTo(math.Abs(xs[i])), "%s(%v)", op.Name, xs[i])
				}
			}
		})
	}
}
