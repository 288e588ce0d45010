// Package child runs a program that trades columns of numbers over its standard
// input and output, and quotes its standard error when it fails.
package child

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/chassis-fp/chassis/internal/protocol"
)

const (
	bufferSize = 1 << 16
	maxStderr  = 4000 // Bytes that are kept.

	// grace is how long a program that has closed its pipes gets to exit by itself.
	grace = time.Second
)

// Process is a running program. One goroutine may write while another reads.
type Process struct {
	In  *bufio.Writer
	Out *bufio.Reader

	cmd    *exec.Cmd
	stdin  io.Closer
	stderr head
	wait   func() error
}

// Start starts cmd, whose standard streams must be unset.
func Start(cmd *exec.Cmd) (*Process, error) {
	p := &Process{cmd: cmd, wait: sync.OnceValue(cmd.Wait)}
	cmd.Stderr, cmd.WaitDelay = &p.stderr, grace
	stdin, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	p.stdin, p.In, p.Out = stdin, bufio.NewWriterSize(stdin, bufferSize), bufio.NewReaderSize(stdout, bufferSize)
	return p, cmd.Start()
}

// WriteFloats writes doubles as they lie in memory. In.Flush reports any error.
func (p *Process) WriteFloats(values []float64) { _, _ = p.In.Write(bytesOf(values)) }

// ReadFloats is the reverse of WriteFloats.
func (p *Process) ReadFloats(values []float64) error {
	_, err := io.ReadFull(p.Out, bytesOf(values))
	return err
}

func bytesOf(values []float64) []byte { return protocol.Bytes([][]float64{values})[0] }

// Wait lets a program that needs no input run to its end.
func (p *Process) Wait() error {
	_ = p.stdin.Close()
	output, _ := io.ReadAll(io.LimitReader(p.Out, maxStderr))
	_, _ = io.Copy(io.Discard, p.Out)
	if err := p.wait(); err != nil {
		_, _ = p.stderr.Write(output)
		return p.describe(err)
	}
	return nil
}

// Stop ends the program.
func (p *Process) Stop() {
	_ = p.stdin.Close()
	_ = p.cmd.Process.Kill()
	_ = p.wait()
}

// Fail ends the program, and returns cause with what the program had to say.
func (p *Process) Fail(cause error) error {
	if errors.Is(cause, io.EOF) || errors.Is(cause, io.ErrUnexpectedEOF) || errors.Is(cause, syscall.EPIPE) {
		defer time.AfterFunc(grace, p.Stop).Stop()
		if cause = p.wait(); cause == nil {
			cause = errors.New("exited without an answer")
		}
	}
	p.Stop()
	return p.describe(cause)
}

func (p *Process) describe(cause error) error {
	name := filepath.Base(p.cmd.Path)
	if said := strings.TrimSpace(string(p.stderr)); said != "" {
		return fmt.Errorf("%s: %w\n%s", name, cause, said)
	}
	return fmt.Errorf("%s: %w", name, cause)
}

// head keeps the start of what is written to it.
type head []byte

func (h *head) Write(data []byte) (int, error) {
	*h = append(*h, data[:min(len(data), maxStderr-len(*h))]...)
	return len(data), nil
}
