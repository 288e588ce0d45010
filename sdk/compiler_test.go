package sdk

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// countedCompiler runs cc through a script, which notes each build.
func countedCompiler(t *testing.T) (c Compiler, builds func() int) {
	t.Helper()
	folder := t.TempDir()
	t.Setenv("XDG_CACHE_HOME", folder)
	script := fmt.Sprintf("#!/bin/sh\n[ $1 = --version ] || echo >>%q/builds\nexec cc \"$@\"\n", folder)
	require.NoError(t, os.WriteFile(filepath.Join(folder, "cc"), []byte(script), 0o700))
	c = Compiler{
		Programs: []string{"no-such-compiler", filepath.Join(folder, "cc")},
		File:     "operators.c", Args: []string{"-shared", "-fPIC", "-o", "operators.so", "operators.c"},
		Export: func(op Operator, symbol, _ string) (string, error) {
			if op.Link == "new" {
				return "", ErrUnsupported
			}
			return strings.ReplaceAll(op.Code, "chassis_operator", symbol), nil
		},
	}
	return c, func() int {
		notes, _ := os.ReadFile(filepath.Join(folder, "builds"))
		return len(notes)
	}
}

func linkBody(t *testing.T, b *Backend, body string) func() (float64, error) {
	t.Helper()
	op := unaryOperator("f")
	op.Code = "double chassis_operator(double x) { return " + body + "; }"
	fn, err := b.Link(op)
	require.NoError(t, err)
	return func() (float64, error) {
		out := []float64{0}
		err := fn(out, [][]float64{{3}})
		return out[0], err
	}
}

func TestACompilerBuildsEachSetOfOperatorsOnce(t *testing.T) {
	c, builds := countedCompiler(t)
	evaluate := func(bodies ...string) (values []float64) {
		b, err := c.Open("")
		require.NoError(t, err)
		assert.Equal(t, c.Programs[1], b.Compiler)
		var calls []func() (float64, error)
		for _, body := range bodies {
			calls = append(calls, linkBody(t, b, body))
		}
		for _, call := range calls {
			y, err := call()
			require.NoError(t, err)
			values = append(values, y)
		}
		return values
	}
	assert.Equal(t, []float64{9, 4}, evaluate("x * x", "x + 1"))
	assert.Equal(t, []float64{9, 4}, evaluate("x * x", "x + 1"))
	assert.Equal(t, 1, builds())
	assert.Equal(t, []float64{9, 5}, evaluate("x * x", "x + 2"))
	assert.Equal(t, 2, builds())

	t.Setenv("XDG_CACHE_HOME", "/dev/null/no")
	assert.Equal(t, []float64{6}, evaluate("x + x"), "it needs no cache")
}

func TestADamagedLibraryIsBuiltAgain(t *testing.T) {
	c, _ := countedCompiler(t)
	u := &unit{Compiler: c, path: c.Programs[1]}
	op := unaryOperator("f")
	op.Code = "double chassis_operator(double x) { return -x; }"
	fn, err := u.add(op)
	require.NoError(t, err)
	cached := u.cachePath(u.parts[0])
	require.NoError(t, os.MkdirAll(filepath.Dir(cached), 0o700))
	require.NoError(t, os.WriteFile(cached, []byte("rubbish"), 0o600))

	out := []float64{0}
	require.NoError(t, fn(out, [][]float64{{3}}))
	assert.Equal(t, []float64{-3}, out)
	library, err := os.ReadFile(cached)
	require.NoError(t, err)
	assert.NotEqual(t, "rubbish", string(library))
}

func TestACompilersFaultsAreTold(t *testing.T) {
	c, _ := countedCompiler(t)
	b, err := c.Open("")
	require.NoError(t, err)
	_, err = b.Link(unaryOperator("new"))
	require.ErrorIs(t, err, ErrUnsupported)
	_, err = linkBody(t, b, "nonsense")()
	require.ErrorContains(t, err, "building the operators")
	require.ErrorContains(t, err, "nonsense")

	y, err := linkBody(t, b, "x")()
	require.NoError(t, err, "an operator that is linked later has a build of its own")
	assert.Equal(t, 3.0, y)

	c.Programs = []string{"false"}
	_, err = c.Open("")
	require.ErrorIs(t, err, ErrMissing)
	assert.ErrorContains(t, err, "false --version fails")
}
