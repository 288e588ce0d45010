package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core"
)

var update = flag.Bool("update", false, "paste the real output into the scripts' golden files and the manual's examples")

// repo is the root of the source tree.
var repo string

// TestMain installs the command and every plugin in a scratch folder, and puts it on
// PATH. It checks its invariants between passes.
func TestMain(m *testing.M) {
	prefix, err := os.MkdirTemp("", "chassis-test")
	if err == nil {
		defer os.RemoveAll(prefix)
		err = install(prefix)
	}
	if err != nil {
		panic(err)
	}
	m.Run()
}

func install(prefix string) (err error) {
	if repo, err = filepath.Abs("../.."); err != nil {
		return err
	}
	libexec := filepath.Join(prefix, "libexec", "chassis")
	build := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-w", "-o", libexec+"/", "./cmd/chassis", "./plugins/...")
	build.Dir = repo
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}
	bin := filepath.Join(prefix, "bin")
	if err := os.Mkdir(bin, 0o700); err != nil {
		return err
	}
	if err := os.Rename(filepath.Join(libexec, "chassis"), filepath.Join(bin, "chassis")); err != nil {
		return err
	}
	if err := os.Setenv("CHASSIS_DEBUG", "check"); err != nil {
		return err
	}
	return os.Setenv("PATH", bin+string(filepath.ListSeparator)+os.Getenv("PATH"))
}

// goCaches says where Go's caches are, for a command that gets a cache folder of its own.
func goCaches(t *testing.T) (caches map[string]string) {
	t.Helper()
	goEnv, err := exec.Command("go", "env", "-json", "GOCACHE", "GOMODCACHE").Output()
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(goEnv, &caches))
	return caches
}

func TestScripts(t *testing.T) {
	caches := goCaches(t)
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: *update,
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error {
			env.Setenv("REPO", repo)
			env.Setenv("XDG_CACHE_HOME", filepath.Join(env.WorkDir, ".cache"))
			for name, folder := range caches {
				env.Setenv(name, folder)
			}
			for _, entry := range os.Environ() {
				if strings.HasPrefix(entry, "CHASSIS_") {
					env.Vars = append(env.Vars, entry)
				}
			}
			return nil
		},
	})
}

// exits is exec for a command that must end with a given status: exits 2 chassis --nonsense.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	if err := ts.Exec(args[1], args[2:]...); fmt.Sprint(err) != "exit status "+args[0] {
		ts.Fatalf("expected exit status %s, not %v", args[0], err)
	}
}

// startLongRun returns a run of many formulas that has printed its first result.
func startLongRun(t *testing.T) (cmd *exec.Cmd, stdout io.ReadCloser, lines *bufio.Reader, stderr *bytes.Buffer) {
	t.Helper()
	var formulas strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&formulas, "f%d(x) = sqrt(x + %[1]d) - sqrt(x)\n", i)
	}
	cmd, stderr = exec.CommandContext(t.Context(), "chassis", "--format", "json", "--jobs", "2"), &bytes.Buffer{}
	cmd.Stdin, cmd.Stderr = strings.NewReader(formulas.String()), stderr
	stdout, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	lines = bufio.NewReader(stdout)
	_, err = lines.Peek(1)
	require.NoError(t, err)
	return cmd, stdout, lines, stderr
}

func TestAnInterruptKeepsTheFinishedResults(t *testing.T) {
	cmd, _, lines, stderr := startLongRun(t)
	require.NoError(t, cmd.Process.Signal(os.Interrupt))
	for i, decoder := 0, json.NewDecoder(lines); decoder.More(); i++ {
		var r core.Result
		require.NoError(t, decoder.Decode(&r))
		assert.Equal(t, fmt.Sprint("f", i), r.Name)
		assert.Contains(t, []string{"", "interrupted"}, r.Error)
	}
	require.EqualError(t, cmd.Wait(), "exit status 130")
	assert.Regexp(t, `interrupted, with [1-9]\d* of 5000 formulas done`, stderr)
}

func TestAKilledShardLeavesNoStaleFile(t *testing.T) {
	shard := filepath.Join(t.TempDir(), "1.jsonl")
	require.NoError(t, os.WriteFile(shard, []byte("earlier"), 0o600))
	cmd := exec.CommandContext(t.Context(), "chassis", "--format", "json", "--shard", "1/2", "-o", shard)
	_, err := cmd.StdinPipe() // It waits for its formulas.
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	assert.Eventually(t, func() bool { return isFile(shard + ".previous") }, 30*time.Second, 10*time.Millisecond)
	require.NoError(t, cmd.Process.Kill())
	require.Error(t, cmd.Wait())
	assert.NoFileExists(t, shard)
}

func TestAClosedPipeEndsTheRunQuietly(t *testing.T) {
	cmd, stdout, _, stderr := startLongRun(t)
	require.NoError(t, stdout.Close())
	require.EqualError(t, cmd.Wait(), "exit status 141")
	assert.NotRegexp(t, `error|pipe|interrupted`, stderr)
}

// BenchmarkOneFormula times a whole run, the plugin's start included.
func BenchmarkOneFormula(b *testing.B) {
	b.Setenv("CHASSIS_DEBUG", "")
	for b.Loop() {
		require.NoError(b, exec.Command("chassis", "-e", "sqrt(x+1) - sqrt(x)", "--pre", "x >= 0").Run())
	}
}
