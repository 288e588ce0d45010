package rules

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

const points = 1200

// columns mixes random values of both signs with special ones: zeros, units, halves,
// and the rule's own numbers with their doubles, roots and reciprocals.
func columns(rule Rule) [][]float64 {
	special := []float64{0, 1, 2, 0.5, 3}
	for _, e := range expr.Postorder(rule.Left, rule.Right) {
		if e.Op == expr.Num && e.Value.Sign() != 0 {
			x := math.Abs(ieee.Binary64.RoundRat(e.Value))
			special = append(special, x, 2*x, math.Sqrt(x), 1/x)
		}
	}
	slices.Sort(special)
	special = slices.Compact(special)
	r := rand.New(rand.NewPCG(1, 2))
	cols := make([][]float64, MaxVars)
	for p := range points {
		for v := range cols {
			x := special[r.IntN(len(special))]
			if r.IntN(3) < p%4 {
				x = math.Exp(1.2 * r.NormFloat64())
			}
			cols[v] = append(cols[v], math.Copysign(x, r.Float64()-0.4))
		}
	}
	return cols
}

// fault says what is wrong with a rule, if anything.
func fault(t *testing.T, r Rule) string {
	for _, v := range expr.Variables(r.Right) {
		if !slices.Contains(expr.Variables(r.Left), v) {
			return fmt.Sprintf("%c is not on the left side", 'a'+v)
		}
	}
	cols := columns(r)
	left, defined, err := exact.New(r.Left, r.Guard, ieee.Binary64).Eval(t.Context(), points, cols)
	require.NoError(t, err)
	right, status, err := exact.New(r.Right, nil, ieee.Binary64).Eval(t.Context(), points, cols)
	require.NoError(t, err)
	verdict := "its left side is defined, and its guard holds, at no point that was tried"
	for p := range points {
		if defined[p] != exact.Defined || status[p] == exact.Undecided {
			continue
		}
		if verdict = ""; status[p] == exact.Defined && left[p] == right[p] {
			continue
		}
		at := fmt.Sprintf("at a = %v, b = %v, c = %v, d = %v, the left side is %v", cols[0][p], cols[1][p], cols[2][p], cols[3][p], left[p])
		if status[p] != exact.Defined {
			return at + " and the right is undefined, so it needs a guard"
		}
		return fmt.Sprintf("%s and the right is %v", at, right[p])
	}
	return verdict
}

func TestEveryRuleIsSound(t *testing.T) {
	names := map[string]bool{}
	exposing := Exposing([]*expr.Expr{expr.MustRead("(sin (/ (* x PI) 180))", "x"), expr.MustRead("(exp (* 3 x))", "x")})
	require.Len(t, exposing, 2)
	for _, r := range append(exposing, All()...) {
		if wrong := fault(t, r); wrong != "" {
			t.Errorf("%s: rule %s: %s", r.Place, r.Name, wrong)
		}
		assert.False(t, names[r.Name], "%s: two rules are called %s", r.Place, r.Name)
		names[r.Name] = true
	}
}

func TestTheCheckCatchesUnsoundRules(t *testing.T) {
	for text, want := range map[string]string{
		"(sqrt (* a a)) => a":                                        "and the right is -",
		"(fmin a 900) => a":                                          "the left side is 900 and the right is 1800",
		"(log (* a b)) => (+ (log a) (log b))":                       "needs a guard",
		"(- (sqrt a) (sqrt b)) => (/ (- a b) (+ (sqrt a) (sqrt b)))": "needs a guard",
		"(- a 11) => (/ (- (* a a) 121) (+ a 11))":                   "at a = -11, ",
		"0 => (- b b)":                                               "b is not on the left side",
		"(log a) => 0 if (< a 0)":                                    "at no point",
	} {
		read, err := parse("", "unsound: "+text)
		require.NoError(t, err)
		assert.Contains(t, fault(t, read[0]), want, text)
	}
}

func TestAMistypedRuleIsPlaced(t *testing.T) {
	for line, want := range map[string]string{
		"r: (exp a) -> a":         `f:3: a rule has the form "name: LEFT => RIGHT"`,
		"r: (exq a) => a":         `f:3: rule r: reading (exq a): no operator "exq" with 1 operands`,
		"r: (exp a => a":          "f:3: rule r: reading (exp a: it ends too soon; is a ) missing?",
		"r: (exp a) => a [early]": "f:3: rule r: unknown stage [early]",
	} {
		_, err := parse("f:3", line)
		assert.EqualError(t, err, want)
	}
}
