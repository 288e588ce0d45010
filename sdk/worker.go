package sdk

import (
	"errors"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/chassis-fp/chassis/internal/child"
)

// greeting is a worker's first line, with the version of the protocol.
const greeting = "chassis-worker 1"

// Worker is a back end in a process of its own, such as an interpreter or a
// simulator. docs/workers.md gives the protocol that it speaks.
type Worker struct {
	// Programs are tried in order, and the first that is there is used. If none
	// is, the back end is missing. A bare name is looked up in PATH.
	Programs []string

	// Variable, if set, is an environment variable with which a user can name the
	// program instead. That one is never missing: it works, or is an error.
	Variable string

	// Args make the program a worker.
	Args []string

	// DriverArgs, if set, make the same program run the file of the language's driver.
	DriverArgs []string
}

// Open starts the worker, which lives as long as the plugin. It suits Plugin.Open.
func (w Worker) Open(string) (*Backend, error) { return firstOf(w.Variable, w.Programs, w.start) }

func (w Worker) start(program, path string) (b *Backend, absent, err error) {
	process, err := child.Start(exec.Command(path, w.Args...))
	if err != nil {
		return nil, nil, err
	}
	c := &connection{process: process, ids: map[string]int{}}
	line, err := c.line()
	if cause, missing := strings.CutPrefix(line, "missing "); missing {
		process.Stop()
		return nil, fmt.Errorf("%s: %s", program, cause), nil
	}
	if err == nil && line != greeting {
		err = fmt.Errorf("expected %q, not %.80q", greeting, line)
	}
	if err != nil {
		return nil, nil, process.Fail(err)
	}
	b = &Backend{Link: c.link, Flush: c.flush, Time: c.time}
	if w.DriverArgs != nil {
		b.Driver = append([]string{path}, w.DriverArgs...)
	}
	return b, nil, nil
}

// connection is the conversation with a worker.
type connection struct {
	process *child.Process
	ids     map[string]int // Of the operators, by their requests.
	pending []evaluation
	elapsed time.Duration // What the last evaluation took.
	broken  error
}

type evaluation struct {
	id, repeats int
	out         []float64
	args        [][]float64
}

func (c *connection) line() (string, error) {
	line, err := c.process.Out.ReadSlice('\n')
	return strings.TrimRight(string(line), "\r\n"), err
}

// refusal is an answer other than "ok", after which the conversation can go on.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

// answer reads a line, and returns what follows its "ok".
func (c *connection) answer() (string, error) {
	line, err := c.line()
	switch status, rest, _ := strings.Cut(line, " "); {
	case err != nil:
		return "", err
	case status == "ok":
		return rest, nil
	case status == "unsupported":
		return "", refusal{ErrUnsupported}
	case status == "error":
		return "", refusal{errors.New(rest)}
	}
	return "", fmt.Errorf("expected an answer, not %.80q", line)
}

// settle ends the worker after any error that leaves the two sides out of step.
func (c *connection) settle(err error) error {
	if err == nil || errors.As(err, &refusal{}) {
		return err
	}
	c.broken = c.process.Fail(err)
	return c.broken
}

// identify returns the operator's number, and tells the worker of it if it is new.
func (c *connection) identify(op Operator) (int, error) {
	request := fmt.Sprintf("%d %d", len(op.Link), len(op.Code))
	for i, f := range append([]Format{op.Result}, op.Args...) {
		if f.ieee().Wide() {
			return 0, fmt.Errorf("a worker cannot compute in %v", f)
		}
		name := f.String()
		if len(op.Formats) == len(op.Args)+1 { // There the result is last.
			name = op.Formats[(i+len(op.Args))%len(op.Formats)]
		}
		request += " " + strings.NewReplacer("(float ", "float(", " ", ",").Replace(name)
	}
	request += "\n" + op.Link + op.Code
	if id, known := c.ids[request]; known || c.broken != nil {
		return id, c.broken
	}
	id := len(c.ids)
	fmt.Fprintf(c.process.In, "link %d %s", id, request)
	err := c.process.In.Flush()
	if err == nil {
		_, err = c.answer()
	}
	if err == nil {
		c.ids[request] = id
	}
	return id, c.settle(err)
}

func (c *connection) link(op Operator) (Func, error) {
	id, err := c.identify(op)
	if err != nil {
		return nil, err
	}
	return func(out []float64, args [][]float64) error {
		c.pending = append(c.pending, evaluation{id, 1, out, args})
		return nil
	}, nil
}

func (c *connection) time(op Operator, args [][]float64, repeats int) (time.Duration, error) {
	id, err := c.identify(op)
	if err != nil {
		return 0, err
	}
	c.pending = append(c.pending, evaluation{id, repeats, make([]float64, len(args[0])), args})
	err = c.flush()
	return c.elapsed, err
}

// flush sends all pending requests without waiting for answers, and reads the
// answers meanwhile, so that neither pipe can fill up and stall the other.
func (c *connection) flush() error {
	pending := c.pending
	if c.pending = nil; c.broken != nil || len(pending) == 0 {
		return c.broken
	}
	sent := make(chan struct{})
	defer func() { <-sent }()
	go func() {
		defer close(sent)
		for _, e := range pending {
			fmt.Fprintf(c.process.In, "eval %d %d %d\n", e.id, len(e.out), e.repeats)
			for _, column := range e.args {
				c.process.WriteFloats(column)
			}
		}
		_ = c.process.In.Flush() // A worker that has gone shows in its answers.
	}()
	var refused error
	for _, e := range pending {
		if err := c.settle(c.receive(e.out)); c.broken != nil {
			return err
		} else if refused == nil {
			refused = err
		}
	}
	return refused
}

func (c *connection) receive(out []float64) error {
	rest, err := c.answer()
	if err != nil {
		return err
	}
	nanoseconds, err := strconv.ParseUint(rest, 10, 63)
	if err != nil {
		return fmt.Errorf("expected nanoseconds after ok, not %.80q", rest)
	}
	c.elapsed = time.Duration(nanoseconds)
	return c.process.ReadFloats(out)
}
