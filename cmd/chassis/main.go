// Chassis compiles a formula over the real numbers to floating-point code for a
// target, from the most accurate program to the fastest.
//
// The command only reads flags, calls package core and prints; docs/command.md
// is its manual.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/chassis-fp/chassis/plugins/libm/builtin"
)

// Exit statuses. A run that a signal ends has the shell's 128 + its number.
const (
	exitFailed   = 1
	exitUsage    = 2
	exitSignaled = 128
)

// errReported fails a command that has already said why.
var errReported = errors.New("failed")

// usageError is a mistake in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// signaled is why a run's context ended.
type signaled struct{ signal syscall.Signal }

func (s signaled) Error() string { return s.signal.String() }

func main() {
	builtin.Serve()
	os.Exit(run())
}

func run() int {
	ctx := watchSignals()
	stopProfile, err := startProfile()
	if err != nil {
		return exitStatus(ctx, err, "chassis")
	}
	defer stopProfile()
	cmd, err := rootCommand().ExecuteContextC(ctx)
	return exitStatus(ctx, err, cmd.CommandPath())
}

// watchSignals returns a context that the first signal ends. The second one
// ends the process at once.
func watchSignals() context.Context {
	// With a handler, writing to a closed pipe is an error, and plugins get closed.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if s != syscall.SIGHUP || !signal.Ignored(s) { // nohup must keep working.
			signal.Notify(signals, s)
		}
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		s, _ := (<-signals).(syscall.Signal)
		signal.Stop(signals)
		cancel(signaled{s})
	}()
	return ctx
}

// exitStatus reports err, and returns the status that it calls for.
func exitStatus(ctx context.Context, err error, command string) int {
	var stop signaled
	switch {
	case err == nil:
		return 0
	case errors.As(context.Cause(ctx), &stop):
		return exitSignaled + int(stop.signal)
	case errors.Is(err, syscall.EPIPE):
		return exitSignaled + int(syscall.SIGPIPE)
	case errors.Is(err, errReported):
		return exitFailed
	}
	fmt.Fprint(os.Stderr, styleOf(os.Stderr).failure(err.Error()))
	if errors.As(err, new(usageError)) {
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", command)
		return exitUsage
	}
	return exitFailed
}
