package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core"
)

// manual maps the path of each page to its text.
func manual(t *testing.T) map[string]string {
	t.Helper()
	pages := map[string]string{}
	for _, pattern := range []string{"README.md", "CONTRIBUTING.md", "docs/*.md", "examples/*/README.md"} {
		paths, err := filepath.Glob(filepath.Join(repo, pattern))
		require.NoError(t, err)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			pages[path] = string(text)
		}
	}
	require.NotEmpty(t, pages)
	return pages
}

var (
	fenced   = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")
	prompted = regexp.MustCompile(`(?m)^\$ ((?:.*\\\n)*.*)\n((?:(?:[^$\n].*)?\n)*)`)
	link     = regexp.MustCompile(`\]\(([^)#:]+)(#[^)]*)?\)`)
	figure   = regexp.MustCompile(` *-?\d[\d.]*(e[-+]?\d+)?`)
)

// TestDocs follows each page in a folder of its own. It saves the blocks marked
// file=NAME, and runs the commands of the blocks marked console.
func TestDocs(t *testing.T) {
	for path, text := range manual(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			require.NoError(t, os.CopyFS(filepath.Join(folder, "examples"), os.DirFS(filepath.Join(repo, "examples"))))
			updated := fenced.ReplaceAllStringFunc(text, func(block string) string {
				parts := fenced.FindStringSubmatch(block)
				if _, name, ok := strings.Cut(parts[1], "file="); ok {
					require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(parts[2]), 0o600))
				}
				if parts[1] != "console" {
					return block
				}
				return prompted.ReplaceAllStringFunc(block, func(example string) string {
					parts := prompted.FindStringSubmatch(example)
					return "$ " + parts[1] + "\n" + runExample(t, folder, parts[1], parts[2])
				})
			})
			if *update && updated != text {
				require.NoError(t, os.WriteFile(path, []byte(updated), 0o600))
			}
			for _, target := range link.FindAllStringSubmatch(fenced.ReplaceAllString(text, ""), -1) {
				_, err := os.Stat(filepath.Join(filepath.Dir(path), target[1]))
				assert.NoError(t, err, "a link is broken")
			}
		})
	}
}

// runExample checks a command against the output shown, and returns what should
// be shown. The search's programs and figures may change, so only the opening
// lines must match, and their numbers need not.
func runExample(t *testing.T, folder, command, shown string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "bash", "-o", "pipefail", "-c", command)
	cmd.Dir, cmd.Env = folder, append(os.Environ(), "XDG_CACHE_HOME="+filepath.Join(folder, ".cache"), "GOCACHE="+goCaches(t)["GOCACHE"])
	output, err := cmd.CombinedOutput()
	assert.Equal(t, strings.Contains(shown, "error:"), err != nil, "$ %s\n%s%v", command, output, err)

	got, want := slices.Collect(strings.Lines(string(output))), slices.Collect(strings.Lines(shown))
	if !*update {
		// Whether a warning is due can change with the search too.
		got, opening := withoutWarnings(got), withoutWarnings(want)
		if i := slices.IndexFunc(opening, func(line string) bool { return line == "\n" || line == "...\n" }); i >= 0 {
			opening = opening[:i]
		}
		masked := func(lines []string) string { return figure.ReplaceAllString(strings.Join(lines, ""), "#") }
		assert.Equal(t, masked(opening), masked(got[:min(len(opening), len(got))]), "$ %s", command)
	}
	if cut := slices.Index(want, "...\n"); cut >= 0 && cut < len(got) {
		return strings.Join(got[:cut], "") + "...\n"
	} else if shown == "" {
		return ""
	}
	return string(output)
}

func withoutWarnings(lines []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return strings.HasPrefix(line, "warning: ") })
}

func TestDocsNameEveryFlag(t *testing.T) {
	var text strings.Builder
	for _, page := range manual(t) {
		text.WriteString(page)
	}
	var check func(cmd *cobra.Command)
	check = func(cmd *cobra.Command) {
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			assert.True(t, strings.Contains(text.String(), "--"+f.Name), "%s --%s", cmd.CommandPath(), f.Name)
		})
		for _, sub := range cmd.Commands() {
			if sub.Name() != "completion" { // Cobra's own.
				check(sub)
			}
		}
	}
	check(rootCommand())
}

func TestDocsNameEveryJSONField(t *testing.T) {
	page := manual(t)[filepath.Join(repo, "docs", "json.md")]
	for _, value := range []any{core.Result{}, core.Program{}, core.Proof{}, core.Profile{}, core.Curve{}, core.Explanation{}, core.Finding{}, core.Step{}} {
		for _, field := range reflect.VisibleFields(reflect.TypeOf(value)) {
			if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "" {
				assert.True(t, strings.Contains(page, "`"+name+"`"), "%T.%s", value, name)
			}
		}
	}
}
