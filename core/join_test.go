package core

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

func TestResultsAreCompiledTogether(t *testing.T) {
	target := open(t, TargetOptions{})
	for _, c := range []struct {
		text        string
		size        int
		point, want []float64
	}{
		{
			"s = exp(a) + exp(b) + exp(c); (exp(a)/s, exp(b)/s, exp(c)/s)", 20,
			[]float64{-900, -900.5, -1000}, []float64{0.6224593312018546, 0.37754066879814546, 2.315596004054016e-44},
		},
		{
			"f(a, b, c, x, y, z) = (b*z - c*y, c*x - a*z, a*y - b*x)", 30,
			[]float64{0.1, 0.2, 0.3, 0.1000001, 0.2000003, 0.3000001}, []float64{-6.999999999368622e-08, 1.9999999996411774e-08, 1.0000000000287558e-08},
		},
		{"(sqrt(x), log(1 + x))", 2, []float64{1e-20}, []float64{1e-10, 1e-20}},
	} {
		r := compile(t, target, c.text)
		best := r.Frontier[r.Best]
		assert.Equal(t, len(c.want), r.Outputs)
		assert.LessOrEqual(t, best.Size, c.size, best.FPCore)

		f := parse(target, best.FPCore)
		require.NoError(t, f.err)
		g := dag.New(t.Context(), target.knowledge().catalog, f.core.Args)
		id, _ := g.Written(f.core.Body, f.core.Precision)
		got, err := target.session.Eval(t.Context(), g.Batch(g.Results(id), 1, slices.Collect(slices.Chunk(c.point, 1))))
		require.NoError(t, err)
		for i, want := range c.want {
			assert.InEpsilon(t, want, got[i][0], 2e-15, best.FPCore)
		}
	}
}

func TestABudgetHoldsForEveryResult(t *testing.T) {
	target := open(t, TargetOptions{})
	f := parse(target, "(FPCore (x) :pre (<= 1 x 2) (array (exp x) (log x)))")
	r := target.Compile(t.Context(), f, Options{Budget: Budget{MaxAbs: 1e-5}})
	require.Equal(t, "ok", r.Status, r.Error)
	best := r.Frontier[r.Best]
	assert.NotRegexp(t, `\((exp|log) `, strings.SplitN(best.FPCore, ":pre", 2)[1])

	written := parse(target, best.FPCore).core
	for x := 1.0; x <= 2; x += 1.0 / 64 {
		for i, want := range []float64{math.Exp(x), math.Log(x)} {
			assert.InDelta(t, want, expr.Real(written.Body.Args[i]).Compute(ieee.Binary64, func(int) float64 { return x }), 1e-5)
		}
	}
}

func TestWhatIsSaidOfSomeResultsNamesThem(t *testing.T) {
	assert.Equal(t, []string{"all", "results 1, 3: two", "result 2: one"}, ofResults([][]string{{"all", "two"}, {"all", "one"}, {"two", "all"}}))
}
