package sdk_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/sdk"
)

func TestALibraryGivesFunctionsOverColumns(t *testing.T) {
	folder := t.TempDir()
	source, path := filepath.Join(folder, "scale.c"), filepath.Join(folder, "libscale.so")
	require.NoError(t, os.WriteFile(source, []byte("float scale(float x, double by) { return x * by; }"), 0o600))
	require.NoError(t, exec.CommandContext(t.Context(), "cc", "-shared", "-fPIC", "-o", path, source).Run())

	library, err := sdk.OpenLibrary(path)
	require.NoError(t, err)
	single, double := sdk.Format{Exp: 8, Sig: 24}, sdk.Format{Exp: 11, Sig: 53}
	scale, err := library.Link(sdk.Operator{Link: "scale", Args: []sdk.Format{single, double}, Result: single})
	require.NoError(t, err)
	out := make([]float64, 2)
	require.NoError(t, scale(out, [][]float64{{3, 1}, {0.5, 0.1}}))
	assert.Equal(t, []float64{1.5, single.Round(0.1)}, out)
	_, err = library.Address("shear")
	assert.ErrorContains(t, err, `has no symbol "shear"`)

	_, err = sdk.OpenLibrary(filepath.Join(folder, "libabsent.so"))
	assert.ErrorIs(t, err, sdk.ErrMissing)
	_, err = sdk.OpenLibrary(source)
	require.Error(t, err)
	assert.NotErrorIs(t, err, sdk.ErrMissing, "it is there, and broken")
}
