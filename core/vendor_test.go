package core

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestACompoundOperatorIsRecommendedInDisguise(t *testing.T) {
	target := described(t, `target "vendor" {
	  extends = ["arith"]
	  formats = [binary64]
	  operator "tail" {
	    approx = erfc(x / sqrt(2)) / 2
	    cost   = 1
	  }
	  operator "exprel" {
	    approx = (exp(x) - 1) / x
	    cost   = 1
	  }
	}`)
	assert.Contains(t, recommended(t, target, "0.5*(1 + erf((x - m)/(s*sqrt(2))))"), "(tail (/ (- m x) s))")

	// With no link the operator is NaN at 0, as its meaning is, and the formula is not.
	r := compile(t, target, "(FPCore (x y) :pre (< -9 x y 9) (- (exp (+ x y)) 1))")
	best := r.Frontier[r.Best]
	assert.Contains(t, best.FPCore, "(exprel ")
	assert.Zero(t, call(t, target, best, -2.5, 2.5))
	assert.InEpsilon(t, math.E-1, call(t, target, best, -1, 2), 1e-15)
}

func TestADisguiseThatHidesAnOperatorIsNamed(t *testing.T) {
	// It is shorter than its meaning, but dearer than a root, which is all that its negation takes.
	target := described(t, `target "vendor" {
	  extends = ["arith"]
	  operator "minus_root" {
	    formats = [binary64]
	    approx  = -sqrt(x)
	    cost    = 2.5
	  }
	}`)
	i := slices.IndexFunc(target.Describe().Operators, func(op Operator) bool { return op.Name == "minus_root" })
	notes := strings.Join(target.unchosen(t.Context(), i, 0), "\n")
	assert.Contains(t, notes, "it is not chosen for -(-sqrt(x)): the program without it costs ")
	assert.NotContains(t, notes, "never")
}

func TestAnOperatorThatIsOnlyATradeIsNamed(t *testing.T) {
	// Its link is a few ulps away from its meaning.
	target := described(t, `target "vendor" {
	  extends = ["c"]
	  operator "near_log" {
	    formats = [binary64]
	    approx  = log1p(x) * 1.000000000000001
	    library = "libm.so.6"
	    link    = "log1p"
	    cost    = 1
	  }
	}`)
	i := slices.IndexFunc(target.Describe().Operators, func(op Operator) bool { return op.Name == "near_log" })
	notes := target.unchosen(t.Context(), i, 0)
	require.NotEmpty(t, notes)
	assert.Regexp(t, `^it is on the frontier for log.*, but not recommended: with it a program costs [\d.]+ in all, with [23]\.\d\d bits`, notes[0])
}

// withoutPow is a target that has exp2, log2 and some more functions.
func withoutPow(t *testing.T, attribute, more string) *Target {
	t.Helper()
	return described(t, fmt.Sprintf(`target "chip" {
	  extends = ["arith"]
	  formats = [binary64, binary32]
	  %s
	  operators {
	    names = ["exp2", "log2", %s]
	    cost  = 2
	  }
	}`, attribute, more))
}

func TestAPowerWithoutPowServesEveryBase(t *testing.T) {
	for name, c := range map[string]struct{ attribute, more, precision string }{
		"floor":  {"", `"floor"`, "binary64"},
		"bare":   {`remove = ["fabs", binary64]`, "", "binary32"},
		"vector": {`conditionals = "vector"`, `"fmax"`, "binary32"},
		"raises": {"raises = true", `"nearbyint"`, "binary64"},
	} {
		t.Run(name, func(t *testing.T) {
			target := withoutPow(t, c.attribute, c.more)
			r := compile(t, target, "(FPCore (x y) :precision "+c.precision+" (pow x y))")
			for prefer, i := range r.Preferred {
				p := r.Frontier[i]
				for _, at := range [][2]float64{{-2, 2}, {-2, 3}, {-2, -3}, {-1, 1<<23 + 1}, {-1, 1 << 60}, {-3, 0}, {0, 0}, {0, 2}, {1, 7}, {4, 0.5}} {
					assert.InDelta(t, math.Pow(at[0], at[1]), call(t, target, p, at[0], at[1]), 1e-6, "%s at %v", prefer, at)
				}
				assert.True(t, math.IsNaN(call(t, target, p, -2, 0.5)), prefer)
				assert.NotContains(t, p.Code, "formula's own test")
			}
		})
	}
}

func TestAPowerWithoutPowHasOnlyTheTestsThatItNeeds(t *testing.T) {
	target := withoutPow(t, "", "")
	assert.NotContains(t, recommended(t, target, "(FPCore (x y) :pre (> x 0) (pow x y))"), "(if ")
	r := compile(t, target, "x^101")
	assert.InEpsilon(t, -0x1p101, call(t, target, r.Frontier[r.Best], -2), 1e-15)
}

func TestAStandInThatServesPartOfTheDomainSaysSo(t *testing.T) {
	target, partial := withoutPow(t, "", `"floor"`), 0
	r := compile(t, target, "x^y")
	for _, p := range r.Frontier {
		if got := call(t, target, p, -1, 1); math.IsNaN(got) || got == 1 {
			partial++
			require.NotEmpty(t, p.Caveats, p.FPCore)
			assert.Contains(t, fmt.Sprint(p.Caveats), "the target has no pow, and the program does not serve the formula's whole domain: at x = ")
		}
	}
	assert.Positive(t, partial, "the frontier has cheaper programs for a positive base")
	assert.Empty(t, r.Frontier[r.Best].Caveats)
}
