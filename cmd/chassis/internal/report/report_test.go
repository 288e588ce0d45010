package report

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core"
)

func result(name, target string, bits float64) core.Result {
	return core.Result{
		Version: core.ResultVersion, Name: name, Status: "ok", Target: target, Args: []string{name}, Formula: "(+ x 1)",
		Input:    &core.Program{Cost: 4, ErrorBits: 30, Code: "as written"},
		Frontier: []core.Program{{Cost: 1, ErrorBits: 50, Code: "fast " + name}, {Cost: 2, ErrorBits: bits, Code: "exact " + name}},
		Best:     1,
		Profiles: []core.Profile{{Arg: name, At: []float64{-1, 1, 1e300}, Input: []float64{0, 1, 60}, Best: []float64{0, 0, 1}, Branches: []float64{2}}},
	}
}

func TestRead(t *testing.T) {
	line, err := json.Marshal(result("a", "c", 1))
	require.NoError(t, err)
	results, err := Read("r", fmt.Appendf(nil, "\ufeff%s\r\n\n{\"result\":%[1]s}\n", line))
	require.NoError(t, err)
	assert.Equal(t, []core.Result{result("a", "c", 1), result("a", "c", 1)}, results)

	// Joined files from Windows have byte-order marks inside, and its code page.
	results, err = Read("r", []byte("\ufeff{\"status\":\"ok\"}\r\ufeff{\"status\":\u00a0\"ok\",\"name\":\"\xf6\"}\r\x1a"))
	require.NoError(t, err)
	assert.Equal(t, []core.Result{{Status: "ok"}, {Status: "ok", Name: "ö"}}, results)

	for bad, cause := range map[string]string{
		string(line[:40]): "in string literal",
		"(FPCore (x) x)":  "invalid character",
		"[{}]":            "not a JSON array",
		`{"best":"1"}`:    "the field best cannot be a JSON string",
		"{}":              "no status",
		`{"version":99}`:  "version 99",
		`{"status":"ok","frontier":[{}],"best":1}`: "best is 1",
	} {
		_, err := Read("r", fmt.Appendf(nil, "%s\n\n%s\n", line, bad))
		require.ErrorContains(t, err, "r:3:1: not a result")
		assert.ErrorContains(t, err, cause)
	}
}

func TestOneFormulasTargetsShareARow(t *testing.T) {
	other := result("a", "avx", 1)
	other.Formula = "(- x 1)"
	targets, rows := arrange([]core.Result{
		result("a", "c", 1), result("a", "c", 1), {Name: "b", Target: "c", Status: "error"},
		result("b", "avx", 1), other, result("a", "avx", 1),
	})
	assert.Equal(t, []string{"c", "avx"}, targets)
	var got []string
	for _, r := range rows {
		got = append(got, fmt.Sprint(r.Name, ": ", r.Formula, " on ", len(r.Results)))
	}
	assert.Equal(t, []string{"a: x + 1 on 2", "a: x + 1 on 1", "b: x + 1 on 2", "a: x - 1 on 1"}, got)
}

// visit opens a report in a frame of testdata/visit.html, which uses it as a
// reader would, and returns what that saw.
func visit(t *testing.T, results []core.Result) (seen map[string]any) {
	t.Helper()
	var page bytes.Buffer
	require.NoError(t, Write(&page, results))
	folder := t.TempDir()
	require.NoError(t, os.CopyFS(folder, os.DirFS("testdata")))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "report.html"), page.Bytes(), 0o600))

	browser := "chromium"
	if _, err := exec.LookPath(browser); err != nil {
		browser = "chromium-browser"
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, browser, "--headless", "--no-sandbox", "--disable-gpu", "--allow-file-access-from-files",
		"--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir="+filepath.Join(folder, "profile"),
		"--virtual-time-budget=10000", "--dump-dom", "file://"+filepath.Join(folder, "visit.html")).Output()
	require.NoError(t, err, "the report is tested in Chromium, which make setup installs")
	found := regexp.MustCompile(`<output>(.+)</output>`).FindSubmatch(dom)
	require.NotNil(t, found, "%s", dom)
	require.NoError(t, json.Unmarshal([]byte(html.UnescapeString(string(found[1]))), &seen))
	return seen
}

func TestThePageInABrowser(t *testing.T) {
	const markup = `</script><img src=x onerror="document.title='run'">{{data}}`
	results := []core.Result{result("first", "c", 5), result(markup, "c", 0.5), result(markup, "constructor", 1), {Name: "broken", Target: "c", Status: "error", Error: markup}}
	results[0].Input.GuessedCosts = []string{"erfc(binary64) binary64"}
	for i := range 600 {
		results = append(results, result(fmt.Sprint("filler ", i), "c", 9))
	}
	assert.Equal(t, map[string]any{
		"summary":  "603 formulas on 2 targets, 1 failure",
		"guessed":  []any{"?2.00×", "cost (partly guessed)", "cost 2.00 (?2.00×)"},
		"least":    markup,
		"most":     "filler 0",
		"sections": 2.0,
		"plots":    4.0,
		"branches": 2.0,
		"code":     "exact " + markup,
		"copied":   "fast " + markup,
		"filtered": []any{"broken"},
		"error":    markup,
		"images":   0.0,
		"title":    "Chassis report",
	}, visit(t, results))
}
