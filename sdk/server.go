package sdk

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/chassis-fp/chassis/internal/dynlib"
	"github.com/chassis-fp/chassis/internal/evaluate"
	"github.com/chassis-fp/chassis/internal/protocol"
)

// server answers the host's calls.
type server struct {
	protocol.UnimplementedPluginServer
	parts   []Plugin // The plugin, and then all that it extends.
	started func()

	mu       sync.Mutex
	backends map[origin]opened
	machine  evaluate.Machine
	packed   evaluate.Machine // The same, but neighbouring points share a vector.
	timers   []timer          // By operator; nil where the SDK does the timing.
}

type timer func(args [][]float64, repeats int) (time.Duration, error)

// origin is the block that gave a link.
type origin struct {
	part           uint32
	target, worker string
}

type opened struct {
	*Backend
	err error
}

func newServer(p Plugin, started func()) *server {
	s := &server{parts: []Plugin{p}, started: started, backends: map[origin]opened{}}
	for i := 0; i < len(s.parts); i++ {
		s.parts = append(s.parts, s.parts[i].Extends...)
	}
	return s
}

// enter keeps other calls out, and the thread fixed: a C library may keep its
// state in the thread, and a timing must not move.
func (s *server) enter() (leave func()) {
	s.mu.Lock()
	s.started()
	runtime.LockOSThread()
	return func() {
		runtime.UnlockOSThread()
		s.mu.Unlock()
	}
}

func (s *server) Describe(context.Context, *protocol.DescribeRequest) (*protocol.DescribeReply, error) {
	reply := &protocol.DescribeReply{}
	for part, p := range s.parts {
		files, err := protocol.Files(p.HCL, part)
		if err != nil {
			return nil, err
		}
		reply.Files = append(reply.Files, files...)
	}
	return reply, nil
}

func (s *server) Link(_ context.Context, r *protocol.LinkRequest) (*protocol.LinkReply, error) {
	defer s.enter()()
	reply := &protocol.LinkReply{}
	s.machine = evaluate.Machine{Operators: make([]evaluate.Operator, len(r.Operators)), Raises: r.Raises, Reuse: true}
	s.timers = make([]timer, len(r.Operators))
	used, packed := map[*Backend]bool{}, map[int]Func{}
	for i, wanted := range r.Operators {
		op := &s.machine.Operators[i]
		op.Name, op.Result = wanted.Link, wanted.Result.Format()
		for _, f := range wanted.Args {
			op.Args = append(op.Args, f.Format())
		}
		if wanted.Library != "" {
			var linked *protocol.Outcome
			packed[i], linked = linkSymbol(op, wanted)
			reply.Outcomes = append(reply.Outcomes, linked)
			continue
		}
		backend, err := s.open(wanted)
		if err != nil && !errors.Is(err, ErrMissing) {
			return nil, err
		}
		if err == nil {
			s.timers[i], err = backend.link(op, wanted.Code)
			if !used[backend] {
				used[backend] = true
				s.adopt(backend, reply)
			}
		}
		reply.Outcomes = append(reply.Outcomes, outcome(err, protocol.Outcome_BAD_LINK))
	}
	// What linked in one process may be gone by the time the host starts another.
	for i, o := range reply.Outcomes {
		if o.Status != protocol.Outcome_LINKED {
			s.machine.Operators[i].Func = func([]float64, [][]float64) error { return errors.New(o.Cause) }
		}
	}
	s.packed = s.machine
	s.packed.Operators = slices.Clone(s.machine.Operators)
	for i, fn := range packed {
		if fn != nil {
			s.packed.Operators[i].Func = fn
		}
	}
	return reply, nil
}

func (s *server) open(op *protocol.Operator) (*Backend, error) {
	from := origin{op.Part, op.Target, strings.Join(op.Worker, "\x00")}
	o, ok := s.backends[from]
	if ok {
		return o.Backend, o.err
	}
	open := Funcs{}.Open
	if len(op.Worker) > 0 {
		open = Worker{Programs: op.Worker[:1], Args: op.Worker[1:]}.Open
	} else if int(from.part) < len(s.parts) && s.parts[from.part].Open != nil {
		open = s.parts[from.part].Open
	}
	if o.Backend, o.err = open(from.target); o.err == nil && (o.Backend == nil || o.Link == nil) {
		o.err = errors.New("its Open gave no Backend with a Link")
	}
	s.backends[from] = o
	return o.Backend, o.err
}

// adopt takes on what a back end has for all of its operators.
func (s *server) adopt(b *Backend, reply *protocol.LinkReply) {
	reply.Flags = append(reply.Flags, b.Flags...)
	if b.Driver != nil {
		reply.Driver = b.Driver
	}
	reply.Compiler = cmp.Or(b.Compiler, reply.Compiler)
	if earlier := s.machine.Flush; earlier == nil {
		s.machine.Flush = b.Flush
	} else if b.Flush != nil {
		s.machine.Flush = func() error { return errors.Join(earlier(), b.Flush()) }
	}
}

func (b *Backend) link(op *evaluate.Operator, code string) (timer, error) {
	described := newOperator(op.Name, op.Args, op.Result)
	described.Code = code
	fn, err := b.Link(described)
	if op.Func = fn; err != nil || b.Time == nil {
		return nil, err
	}
	return func(args [][]float64, repeats int) (time.Duration, error) { return b.Time(described, args, repeats) }, nil
}

// linkSymbol gives op a library's function. For one on vectors, it also returns the packed form.
func linkSymbol(op *evaluate.Operator, wanted *protocol.Operator) (packed Func, _ *protocol.Outcome) {
	library, err := dynlib.Open(wanted.Library)
	for _, symbol := range wanted.Init {
		if err == nil {
			if err = library.Init(symbol); err != nil {
				err = fmt.Errorf("its init: %w", err)
			}
		}
	}
	switch {
	case err != nil:
		return nil, outcome(err, protocol.Outcome_BAD_LIBRARY)
	case wanted.Lanes == 0:
		op.Func, err = library.Func(op.Name, op.Args, op.Result)
	default:
		op.Func, packed, err = library.Vector(op.Name, op.Args, op.Result, int(wanted.Lanes))
	}
	return packed, outcome(err, protocol.Outcome_BAD_LINK)
}

func outcome(err error, status protocol.Outcome_Status) *protocol.Outcome {
	switch {
	case err == nil:
		return &protocol.Outcome{}
	case errors.Is(err, ErrMissing), errors.Is(err, dynlib.ErrNoRegisters):
		status = protocol.Outcome_MISSING
	case errors.Is(err, ErrUnsupported):
		status = protocol.Outcome_UNSUPPORTED
	}
	return &protocol.Outcome{Status: status, Cause: strings.ToValidUTF8(err.Error(), "?")}
}

func (s *server) Evaluate(_ context.Context, r *protocol.EvaluateRequest) (*protocol.EvaluateReply, error) {
	defer s.enter()()
	batch, err := r.Batch()
	if err != nil {
		return nil, err
	}
	if err := s.machine.Check(batch); err != nil {
		return nil, err
	}
	machine := &s.machine
	if batch.Packed {
		machine = &s.packed
	}
	columns, err := machine.Run(batch)
	return &protocol.EvaluateReply{Columns: protocol.Bytes(columns)}, err
}

func (s *server) Time(_ context.Context, r *protocol.TimeRequest) (*protocol.TimeReply, error) {
	defer s.enter()()
	i, args := int(r.Operator), protocol.Columns(r.Args)
	if i >= len(s.timers) || len(args) != len(s.machine.Operators[i].Args) {
		return nil, fmt.Errorf("there is no operator %d with %d operands", i, len(args))
	}
	if s.timers[i] != nil {
		elapsed, err := s.timers[i](args, int(r.Repeats))
		return &protocol.TimeReply{Nanoseconds: elapsed.Nanoseconds()}, err
	}
	op := s.packed.Operators[i]
	out := make([]float64, len(args[0])/evaluate.Stride(op.Args[0])*evaluate.Stride(op.Result))
	start := time.Now()
	for range r.Repeats {
		err := op.Func(out, args)
		if err == nil && s.machine.Flush != nil {
			err = s.machine.Flush()
		}
		if err != nil {
			return nil, err
		}
	}
	return &protocol.TimeReply{Nanoseconds: time.Since(start).Nanoseconds()}, nil
}
