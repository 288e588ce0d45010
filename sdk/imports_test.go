package sdk_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/chassis-fp/chassis/"

// ours runs go list, and keeps the lines that end in a package of this module.
func ours(t *testing.T, args ...string) (lines []string) {
	t.Helper()
	listing, err := exec.CommandContext(t.Context(), "go", append([]string{"list"}, args...)...).Output()
	require.NoError(t, err)
	for line := range strings.Lines(string(listing)) {
		if words := strings.Fields(line); len(words) > 0 && strings.HasPrefix(words[len(words)-1], module) {
			lines = append(lines, strings.ReplaceAll(strings.TrimSpace(line), module, ""))
		}
	}
	return lines
}

func TestPluginsImportOnlyThePublicSDKAndOneAnother(t *testing.T) {
	imports := ours(t, "-f", `{{range .Imports}}{{$.ImportPath}} imports {{.}}{{"\n"}}{{end}}`, module+"plugins/...", module+"examples/...")
	require.Contains(t, imports, "plugins/fdlibm imports sdk")
	for _, line := range imports {
		assert.Regexp(t, ` imports (sdk|plugins)(/|$)`, line)
		assert.NotContains(t, line, "internal")
	}
}

func TestVendorsNeedNeitherTheCoreNorMPFR(t *testing.T) {
	needed := ours(t, "-deps", module+"sdk/...", module+"plugins/...")
	require.Contains(t, needed, "sdk/sdktest")
	for _, name := range needed {
		assert.NotRegexp(t, `^core|mpfr`, name)
	}
}
