package host

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// child is a plugin's process, as go-plugin's runner.Runner. We run it ourselves
// to give it a process group, and a standard input that closes when we die.
type child struct {
	cmd            *exec.Cmd
	stdout, stderr transcript

	output, lifeline *os.File // Our ends of its standard output and input.
	exited           chan struct{}
}

func (c *child) Start(context.Context) error {
	stdin, lifeline, err := os.Pipe()
	if err != nil {
		return err
	}
	output, stdout, err := os.Pipe()
	if err != nil {
		return errors.Join(err, stdin.Close(), lifeline.Close())
	}
	c.output, c.lifeline = output, lifeline
	c.cmd.Stdin, c.cmd.Stdout, c.cmd.Stderr = stdin, stdout, &c.stderr
	c.cmd.SysProcAttr = processAttributes()
	c.cmd.WaitDelay = 100 * time.Millisecond // A worker may hold standard error open.

	started := make(chan error)
	go func() {
		defer close(c.exited)
		runtime.LockOSThread() // Linux signals a child when the thread that made it ends.
		err := c.cmd.Start()
		_, _ = stdin.Close(), stdout.Close()
		if started <- err; err == nil {
			_ = c.cmd.Wait() // ProcessState keeps what happened.
			c.killGroup()
		}
		_ = lifeline.Close()
	}()
	if err = <-started; err != nil {
		<-c.exited // So that Kill finds nothing to signal.
	}
	return err
}

func (c *child) killGroup() { _ = syscall.Kill(-c.cmd.Process.Pid, syscall.SIGKILL) }

// Kill ends the process and its workers, and waits for that.
func (c *child) Kill(context.Context) error {
	if c.output == nil {
		return nil
	}
	if !c.exits(0) {
		c.killGroup()
		_ = c.cmd.Process.Kill() // It may have left its group.
		<-c.exited
	}
	_ = c.output.Close()
	return nil
}

// exits reports whether the process ends within some time.
func (c *child) exits(within time.Duration) bool {
	select {
	case <-c.exited:
	case <-time.After(within):
	}
	select {
	case <-c.exited:
		return true
	default:
		return false
	}
}

func (c *child) Wait(context.Context) error {
	<-c.exited
	return nil
}

func (c *child) ID() string {
	if c.cmd.Process == nil {
		return ""
	}
	return strconv.Itoa(c.cmd.Process.Pid)
}

func (c *child) Name() string                  { return c.cmd.Path }
func (*child) Diagnose(context.Context) string { return "" }
func (c *child) Stdout() io.ReadCloser         { return io.NopCloser(io.TeeReader(c.output, &c.stdout)) }
func (*child) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }

// PluginToHost refuses TCP, which any local user could reach.
func (*child) PluginToHost(network, address string) (string, string, error) {
	if network != "unix" {
		return "", "", errors.New("it must listen on a Unix socket")
	}
	return network, address, nil
}

func (*child) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}
