package alltargets

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/syntax"
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
)

func TestTheInputIsAsEachLanguageRunsIt(t *testing.T) {
	for name, cases := range map[string]map[string]string{
		"vdt":     {"(pow x 2)": "(* x x)", "(* x (fast_exp 0))": "(* x (fast_exp 0))"},
		"fdlibm":  {"(pow x 2)": "(* x x)", "(* x (exp 1))": "(* x 2.718281828459045)"},
		"avx":     {"(/ x 4)": "(* x 0.25)", "(* x (- (sqrt 9)))": "(* x -3)"},
		"python":  {"(pow x 2)": "(pow x 2)", "(/ x (pow 2 3))": "(/ x 8)", "(* x (sqrt 4))": "(* x (sqrt 4))"},
		"numpy":   {"(pow x 2)": "(* x x)", "(pow x 1/2)": "(sqrt x)", "(pow x 3)": "(pow x 3)", "(/ x (log2 16))": "(/ x 4)"},
		"fortran": {"(pow x 3)": "(* (* x x) x)", "(/ x (sqrt 16))": "(* x 0.25)"},
		"go":      {"(pow x 2)": "(* x x)", "(* x (exp 0))": "(* x (exp 0))"},
		"julia": {
			"(pow x 3)": "(* (* x x) x)", "(pow x 4)": "(pow x 4)", "(/ x (sqrt 16))": "(* x 0.25)", "(* x (log2 8))": "(* x 3)",
			"(pow E x)": "(exp x)", "(pow 2.718281828459045 x)": "(pow 2.718281828459045 x)",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			tg := openNative(t, name).Target()
			for formula, want := range cases {
				entries, err := syntax.Read(tg, "test", []byte("(FPCore (x) "+formula+")"), syntax.Options{})
				require.NoError(t, err)
				require.Nil(t, entries[0].Err)
				c := entries[0].Core
				g := dag.New(t.Context(), dag.NewCatalog(tg), c.Args)
				id, missing := g.Written(c.Body, c.Precision)
				require.Nil(t, missing, formula)
				assert.Equal(t, want, fpcore.WriteBody(c.Args, c.Precision, tg, g.Program(id)), formula)
			}
		})
	}
}
