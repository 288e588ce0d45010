package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core"
)

// served is a running chassis serve.
type served struct {
	*exec.Cmd
	url    string
	stderr bytes.Buffer
}

// serve starts the installed command, outside the checkout.
func serve(t testing.TB, flags ...string) *served {
	t.Helper()
	s := &served{Cmd: exec.CommandContext(t.Context(), "chassis", append([]string{"serve", "--listen", "127.0.0.1:0"}, flags...)...)}
	s.Dir, s.Stderr = t.TempDir(), &s.stderr
	s.Cancel = func() error { return s.Process.Signal(syscall.SIGTERM) }
	stdout, err := s.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, s.Start())
	t.Cleanup(func() { _ = s.Wait() })
	if _, err := fmt.Fscanf(bufio.NewReader(stdout), "Serving on %s\n", &s.url); err != nil {
		require.Fail(t, "the server did not start", "%v: %s", s.Wait(), &s.stderr)
	}
	return s
}

// call posts a body to a route of the API, or gets it if there is none.
func (s *served) call(route, body string) (status int, answer string, err error) {
	var response *http.Response
	if body == "" {
		response, err = http.Get(s.url + "api/v1/" + route)
	} else {
		response, err = http.Post(s.url+"api/v1/"+route, "application/json", strings.NewReader(body))
	}
	if err != nil {
		return 0, "", err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	return response.StatusCode, string(text), err
}

func (s *served) result(t testing.TB, route, body string) (r core.Result) {
	t.Helper()
	status, answer, err := s.call(route, body)
	require.NoError(t, err)
	require.Equal(t, http.StatusOK, status, answer)
	require.NoError(t, json.Unmarshal([]byte(answer), &r))
	return r
}

// descendants lists the processes under one, less those that have ended.
func descendants(pid int) (all []int) {
	paths, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, path := range paths {
		stat, _ := os.ReadFile(path)
		fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:])) // The state, the parent, and more.
		if len(fields) > 1 && fields[0] != "Z" && fields[1] == strconv.Itoa(pid) {
			child, _ := strconv.Atoi(filepath.Base(filepath.Dir(path)))
			all = append(append(all, child), descendants(child)...)
		}
	}
	return all
}

func TestTheAPIGivesTheCommandsJSON(t *testing.T) {
	t.Parallel()
	s := serve(t)
	const two = "def f(x): return x - 1\ndef g(x): return (x + 1) - x"
	for _, c := range []struct {
		route, body string
		args        []string
	}{
		{"targets", "", []string{"targets"}},
		{"compile", `{"source": "1/(x + 1) - 1/x", "pre": ["1 <= x", "x < 9"], "seed": 3, "prefer": "accuracy", "details": true}`,
			[]string{"-e", "1/(x + 1) - 1/x", "--pre", "1 <= x", "--pre", "x < 9", "--seed", "3", "--prefer", "accuracy", "--details"}},
		{"compile", `{"source": "sqtr(x)"}`, []string{"-e", "sqtr(x)"}},
		{"score", `{"source": "x*x - 1", "pre": ["2 <= x <= 3"], "alts": ["(x - 1)*(x + 1)"], "prove": true, "max_ulps": 4, "target": "arith", "details": true}`,
			[]string{"score", "-e", "x*x - 1", "--pre", "2 <= x <= 3", "--alt", "(x - 1)*(x + 1)", "--prove", "--max-ulps", "4", "--target", "arith", "--details"}},
		{"explain", fmt.Sprintf(`{"source": %q, "function": "g", "precision": "binary32", "target": "libm"}`, two),
			[]string{"explain", "-e", two, "--function", "g", "--precision", "binary32"}},
	} {
		printed, _ := exec.Command("chassis", append(c.args, "--format", "json")...).Output()
		status, answer, err := s.call(c.route, c.body)
		require.NoError(t, err)
		assert.Equal(t, http.StatusOK, status)
		assert.Equal(t, string(printed), answer, c.body)
	}
}

func TestAKilledPluginIsStartedAgainAndASignalEndsAll(t *testing.T) {
	t.Parallel()
	s := serve(t, "--target", "python")
	const request = `{"source": "exp(x) - 1"}`
	before := s.result(t, "score", request)
	require.Equal(t, "ok", before.Status, before.Error)

	family := descendants(s.Process.Pid)
	require.NotEmpty(t, family)
	for _, pid := range family {
		_ = syscall.Kill(pid, syscall.SIGKILL) // A worker may have ended with its plugin.
	}
	require.Eventually(t, func() bool { return descendants(s.Process.Pid) == nil }, time.Minute, 10*time.Millisecond)
	assert.Equal(t, before, s.result(t, "score", request))

	family = descendants(s.Process.Pid)
	require.NotEmpty(t, family)
	require.NoError(t, s.Process.Signal(os.Interrupt))
	require.NoError(t, s.Wait())
	assert.Empty(t, s.stderr.String())
	assert.NoDirExists(t, fmt.Sprint("/proc/", family[0]))
}

func TestServeSaysThatItsPortIsTaken(t *testing.T) {
	t.Parallel()
	address := strings.Trim(strings.TrimPrefix(serve(t, "--target", "c").url, "http:"), "/")
	output, err := exec.Command("chassis", "serve", "--listen", address).CombinedOutput()
	require.EqualError(t, err, "exit status 1")
	assert.Contains(t, string(output), address+" is in use")
}
