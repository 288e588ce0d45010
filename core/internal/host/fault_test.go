package host_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/host"
)

func TestAPluginThatCannotStartIsNamed(t *testing.T) {
	t.Setenv("CHASSIS_PLUGIN_TIMEOUT", "2s")
	folder := t.TempDir()
	script := func(name, body string) string { return write(t, folder, name, "#!/bin/sh\n"+body+"\n") }
	text := write(t, folder, "text", "words")
	require.NoError(t, os.Chmod(text, 0o600))
	for path, want := range map[string]string{
		text: "cannot be run: permission denied; the name of a description must end in .hcl",
		script("exits", "echo no licence >&2; exit 3"): "ended before it answered (exit status 3)\nits standard error:\n  no licence",
		script("babbles", "yes hello"):                 `printed "hello" instead of a handshake`,
		script("sleeps", "sleep 600"):                  "did not answer within 2s",
		script("tcp", "echo '1|1|tcp|:1|grpc'; cat"):   "failed its handshake: it must listen on a Unix socket",
		install(t, folder, "future"):                   "speaks protocol version 99, and Chassis speaks version 1",
		install(t, folder, "mute"):                     "did not answer within",
	} {
		_, err := host.Open(t.Context(), host.Options{Plugin: path})
		assert.ErrorContains(t, err, "plugin "+path+" "+want)
		assert.NotErrorIs(t, err, host.ErrOptions)
	}
}

// recovers checks that a batch fails with a message, and that the next one works.
func recovers(t *testing.T, s *host.Session, name string, column []float64, want ...string) {
	_, err := s.Eval(t.Context(), unary(t, s, name, column...))
	for _, piece := range want {
		assert.ErrorContains(t, err, piece)
	}
	got, err := s.Eval(t.Context(), unary(t, s, "sqrt", 9))
	require.NoError(t, err)
	assert.Equal(t, [][]float64{{3}}, got)
}

func TestACrashInCFailsOneCall(t *testing.T) {
	folder := t.TempDir()
	library(t, folder, `#include <stdio.h>
double crash(double x) { fputs("about to crash\n", stderr); return *(volatile double *)(long)x; }`)
	s := open(t, host.Options{Plugin: write(t, folder, "own.hcl", `target "own" {
  extends = ["arith"]
  library = "libown.so"
  operator "exp" {
    formats = [binary64]
    link    = "crash"
    cost    = 1
  }
}`)})
	recovers(t, s, "exp", []float64{0}, "own.hcl crashed", "about to crash", "SIGSEGV")

	require.NoError(t, os.Remove(filepath.Join(folder, "libown.so")))
	_, err := s.Eval(t.Context(), unary(t, s, "exp", 0))
	require.Error(t, err)
	recovers(t, s, "exp", []float64{0}, "libown.so: cannot open")
}

func TestAFaultMidRunFailsOneCall(t *testing.T) {
	t.Setenv("CHASSIS_PLUGIN_TIMEOUT", "3s")
	folder := t.TempDir()
	s := open(t, host.Options{Plugin: install(t, folder, "toy")})
	recovers(t, s, "refuse", []float64{1}, "toy failed: the device is on fire")
	recovers(t, s, "panic", []float64{1}, "toy crashed (exit status 2)", "panic: out of cheese")
	recovers(t, s, "stall", []float64{1}, "toy did not answer within 3s", "stalling")
	stalled(t, folder).disappears(t)

	b := &builder{t: t, s: s}
	b.Outputs = []int{b.call("loose", f32, b.input(f32, 1))}
	_, err := s.Eval(t.Context(), b.Batch)
	assert.ErrorContains(t, err, "loose gave 0.3333333333333333, which is not a value of binary32")
}

func TestTheWrongNumberOfValuesFailsOneCall(t *testing.T) {
	s := open(t, host.Options{Plugin: install(t, t.TempDir(), "short")})
	recovers(t, s, "exp", []float64{1, 2, 3}, "short failed: it returned 2 values, not 3")
	got, err := s.Eval(t.Context(), unary(t, s, "exp", 0, 0))
	require.NoError(t, err)
	assert.Equal(t, [][]float64{{1, 2}}, got)
}

// stall is a toy that hangs.
type stall struct {
	plugin, worker int
	socket         string
}

func stalled(t *testing.T, folder string) (s stall) {
	require.Eventually(t, func() bool {
		text, _ := os.ReadFile(filepath.Join(folder, "pids"))
		_, err := fmt.Sscanln(string(text), &s.plugin, &s.worker, &s.socket)
		return err == nil
	}, 30*time.Second, 20*time.Millisecond)
	return s
}

func (s stall) disappears(t *testing.T) {
	for _, pid := range []int{s.plugin, s.worker} {
		assert.Eventually(t, func() bool {
			stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
			return syscall.Kill(pid, 0) != nil || err == nil && strings.Contains(string(stat), ") Z ")
		}, 3*time.Second, 20*time.Millisecond)
	}
	assert.NoDirExists(t, s.socket)
}

func TestCancellingEndsAHungCall(t *testing.T) {
	folder := t.TempDir()
	s := open(t, host.Options{Plugin: install(t, folder, "toy")})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ended, batch := make(chan error), unary(t, s, "stall", 1)
	go func() {
		_, err := s.Eval(ctx, batch)
		ended <- err
	}()
	toy := stalled(t, folder)
	cancel()
	assert.ErrorIs(t, <-ended, context.Canceled)
	toy.disappears(t)
	_, err := s.Eval(t.Context(), unary(t, s, "twice", 1))
	assert.NoError(t, err)
}

func TestNothingOutlivesTheHost(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGINT} {
		folder := t.TempDir()
		install(t, folder, "toy")
		cmd := exec.CommandContext(t.Context(), install(t, folder, "host"))
		require.NoError(t, cmd.Start())
		toy := stalled(t, folder)
		info, err := os.Stat(toy.socket)
		require.NoError(t, err)
		assert.Equal(t, os.FileMode(0o700), info.Mode().Perm(), "only this user can reach the socket")

		require.NoError(t, cmd.Process.Signal(signal))
		toy.disappears(t)
		assert.Error(t, cmd.Wait())
	}
}

func TestAPluginThatNeverRanCanBeStopped(t *testing.T) {
	path := write(t, t.TempDir(), "text", "words")
	for range 500 {
		_, err := host.Open(t.Context(), host.Options{Plugin: path})
		require.ErrorContains(t, err, "cannot be run: exec format error")
	}
}
