// Package driver builds emitted code with its language's real tool chain, and
// runs and times it.
//
// The code is wrapped in the language's harness: a program that answers requests
// until its standard input ends. All that it reads and writes is little-endian
// doubles. A request is the index of a function, the number of points, the
// function's arity, a number of repeats, and then the arguments of each point in
// turn. The answer is the nanoseconds that all the repeats took, and then the
// result at each point, with NaN for an exception.
package driver

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/internal/child"
	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// ErrNoDriver says that a language has no driver, or that its tools are not installed.
var ErrNoDriver = errors.New("cannot run emitted code")

// compilerVariables can name another compiler, as they do for make.
var compilerVariables = map[string]string{"cc": "CC", "c++": "CXX"}

// Harness is a running program that holds some functions. It is not safe for
// concurrent use.
type Harness struct {
	folder    string
	process   *child.Process
	functions []emit.Signature
}

// Build emits the programs and starts them. The harness ends with ctx.
func Build(ctx context.Context, t *target.Target, programs ...*program.Program) (*Harness, error) {
	var code strings.Builder
	functions := make([]emit.Signature, len(programs))
	for i, p := range programs {
		functions[i] = emit.Signature{Symbol: "program" + strconv.Itoa(i), Result: p.Nodes[len(p.Nodes)-1].Format}
		for _, arg := range p.Args {
			functions[i].Args = append(functions[i].Args, arg.Format)
		}
		code.WriteString(emit.Function(t, p, functions[i].Symbol))
	}
	return Start(ctx, t, code.String(), emit.Flags(t, programs...), functions)
}

// Start is Build for code that has been emitted already.
func Start(ctx context.Context, t *target.Target, code string, flags []string, functions []emit.Signature) (*Harness, error) {
	source, d := emit.Harness(t, code, functions), t.Language.Driver
	if d == nil || source == "" {
		return nil, fmt.Errorf("%w: language %q has no driver and harness", ErrNoDriver, t.Language.Name)
	}
	folder, err := os.MkdirTemp("", "chassis-")
	if err != nil {
		return nil, err
	}
	h := &Harness{folder: folder, functions: functions}
	if err = h.build(ctx, d, source, flags); err == nil {
		h.process, err = child.Start(h.command(ctx, d.Run))
	}
	if err != nil {
		h.Close()
		if errors.Is(err, exec.ErrNotFound) {
			return nil, fmt.Errorf("%w: %w", ErrNoDriver, err)
		}
		return nil, err
	}
	return h, nil
}

func (h *Harness) build(ctx context.Context, d *target.Driver, source string, flags []string) error {
	if err := os.WriteFile(filepath.Join(h.folder, d.File), []byte(source), 0o600); err != nil || len(d.Build) == 0 {
		return err
	}
	words := strings.Fields(os.Getenv(compilerVariables[d.Build[0]]))
	if len(words) == 0 {
		words = d.Build[:1]
	}
	compiler, err := child.Start(h.command(ctx, slices.Concat(words, d.Build[1:], flags)))
	if err != nil {
		return err
	}
	return compiler.Wait()
}

func (h *Harness) command(ctx context.Context, words []string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	cmd.Dir = h.folder
	return cmd
}

// Eval returns function i's results at the points, where cols[k] holds argument k.
func (h *Harness) Eval(i int, cols [][]float64, points int) ([]float64, error) {
	answer, err := h.ask(i, cols, points, 1)
	if err != nil {
		return nil, err
	}
	return answer[1:], nil
}

func (h *Harness) ask(i int, cols [][]float64, points, repeats int) ([]float64, error) {
	cols = cols[:len(h.functions[i].Args)]
	request := append(make([]float64, 0, 4+points*len(cols)), float64(i), float64(points), float64(len(cols)), float64(repeats))
	for point := range points {
		for _, col := range cols {
			request = append(request, col[point])
		}
	}
	answer := make([]float64, 1+points)
	h.process.WriteFloats(request)
	err := h.process.In.Flush()
	if err == nil {
		err = h.process.ReadFloats(answer)
	}
	if err != nil {
		return nil, h.process.Fail(err)
	}
	return answer, nil
}

// Close ends the program and removes its files.
func (h *Harness) Close() {
	if h.process != nil {
		h.process.Stop()
	}
	_ = os.RemoveAll(h.folder)
}
