package extract_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/core/internal/rewrite/egraph"
	"github.com/chassis-fp/chassis/core/internal/rewrite/extract"
	"github.com/chassis-fp/chassis/core/internal/testkit/fixture"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
	"github.com/chassis-fp/chassis/plugins/libm/builtin"
)

func TestMain(m *testing.M) {
	builtin.Serve()
	m.Run()
}

func inDouble(op *target.Operator) bool { return op.Result == ieee.Binary64 }

// saturated rewrites a formula of one variable, with probes at xs.
func saturated(f *fixture.Formula, xs ...float64) (*extract.Extractor, egraph.Class) {
	var eg egraph.Graph
	var x extract.Extractor
	in := extract.NewInstructions(f.Catalog)
	eg.Reset([]egraph.Leaf{{Range: f.Sampler.Ranges()[0], Values: probe.Column(xs)}}, len(xs))
	root := eg.Add(f.Meaning(f.Input))[0]
	eg.Saturate(in.Rules, 1000)
	x.Reset(in, f.Graph, &eg, f.Vars(), len(xs))
	return &x, root
}

func TestTheCheapestTermDependsOnTheTarget(t *testing.T) {
	for name, want := range map[string]string{"arith-fma": `^\(fma x x x\)$`, "arith": `^\([+*] .*\)$`} {
		f := fixture.New(t, name, "(FPCore (x) (* x (+ x 1)))")
		x, root := saturated(f, 1, 2)
		x.Solve(extract.Goal{Allow: inDouble})
		assert.Regexp(t, want, f.Text(x.Best(root, ieee.Binary64)))
	}
}

const roots = "(FPCore (x) :pre (>= x 0) (- (sqrt (+ x 1)) (sqrt x)))"

func TestTheModelOfRoundingFindsAnAccurateTerm(t *testing.T) {
	f := fixture.New(t, "c", roots)
	x, root := saturated(f, 1e-30, 0.5, 1e9, 1e200)
	x.Solve(extract.Goal{Allow: inDouble})
	assert.Equal(t, f.Input, x.Best(root, ieee.Binary64))
	x.Solve(extract.Goal{Allow: inDouble, To: 4, Price: 0.1})
	assert.Less(t, f.Best(x.Best(root, ieee.Binary64)).Worst, 2.6)
}

func TestAliasesGiveTheCheapestTermOfOneRegime(t *testing.T) {
	f := fixture.New(t, "c", roots)
	x, root := saturated(f, 1e-40, 0.5, 1e9, 1e200)
	x.Solve(extract.Goal{Allow: inDouble, To: 1, Price: 0.1, Alias: ieee.Binary64})
	assert.Equal(t, "1", f.Text(x.Best(root, ieee.Binary64)))
	x.Solve(extract.Goal{Allow: inDouble, From: 3, To: 4, Price: 0.1, Alias: ieee.Binary64})
	huge := x.Best(root, ieee.Binary64)
	assert.NotContains(t, f.Text(huge), "(+ x 1)")
	got, err := f.Meter.Run(t.Context(), []dag.ID{huge}, 1, [][]float64{{1e100}})
	require.NoError(t, err)
	assert.InEpsilon(t, 5e-51, got[0][0], 1e-15)
}

func BenchmarkSolve(b *testing.B) {
	x, _ := saturated(fixture.New(b, "c", roots), 1e-30, 0.5, 1e9, 1e200)
	for b.Loop() {
		x.Solve(extract.Goal{Allow: inDouble, To: 4, Price: 0.1})
	}
}
