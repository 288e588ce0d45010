package local

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/chassis-fp/chassis/internal/describe"
	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/internal/evaluate"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/protocol"
	"github.com/chassis-fp/chassis/internal/target"
	"github.com/chassis-fp/chassis/sdk"
	"github.com/chassis-fp/chassis/sdk/internal/bridge"
)

// Session is a linked target. It is not safe for concurrent use.
type Session struct {
	target  *target.Target
	server  protocol.PluginServer
	places  map[*target.Link]int // Among the server's operators.
	machine evaluate.Machine
}

// Link starts the back ends of a target of p, and drops from t the operators that they
// do not support. If one is not on this machine, the error wraps sdk.ErrMissing.
func Link(ctx context.Context, p sdk.Plugin, t *target.Target) (*Session, error) {
	s := &Session{target: t, server: bridge.NewServer(p), places: map[*target.Link]int{}}
	request := &protocol.LinkRequest{Raises: t.Raises}
	for i, op := range t.Operators {
		if op.Link == nil {
			continue
		}
		wanted := protocol.FromOperator(op)
		if wanted.Library == "" {
			wanted.Code = emit.Operator(t, i)
		}
		s.places[op.Link], request.Operators = len(request.Operators), append(request.Operators, wanted)
	}
	reply, err := s.server.Link(ctx, request)
	if err != nil {
		return nil, err
	}
	reply.AmendLanguage(t)

	unsupported := map[*target.Operator]bool{}
	for _, op := range t.Operators {
		at, linked := s.places[op.Link]
		if !linked {
			continue
		}
		switch outcome := reply.Outcomes[at]; {
		case outcome.Status == protocol.Outcome_LINKED:
		case outcome.Status == protocol.Outcome_UNSUPPORTED:
			unsupported[op] = true
		case outcome.Status == protocol.Outcome_MISSING, outcome.Status == protocol.Outcome_BAD_LIBRARY && bridge.LibraryIsAbsent(outcome.Cause):
			return nil, fmt.Errorf("%w: %s", sdk.ErrMissing, strings.TrimPrefix(outcome.Cause, sdk.ErrMissing.Error()+": "))
		default:
			return nil, outcome.Mistake(op.Link)
		}
	}
	describe.Keep(t, func(op *target.Operator) bool { return !unsupported[op] })

	s.machine.Raises = t.Raises
	for _, op := range t.Operators {
		s.machine.Operators = append(s.machine.Operators, evaluate.Operator{Name: op.Name, Args: op.Args, Result: op.Result, Func: s.function(ctx, op)})
	}
	return s, nil
}

// function calls an operator's link. One that has none is computed from its meaning in
// binary64, which is close enough to tell where it is finite.
func (s *Session) function(ctx context.Context, op *target.Operator) sdk.Func {
	at, linked := s.places[op.Link]
	return func(out []float64, args [][]float64) (err error) {
		if !linked {
			for i := range out {
				out[i] = op.Result.Round(op.Meaning.Compute(op.Args[0], func(k int) float64 { return args[k][i] }))
			}
			return nil
		}
		defer survive(&err)
		b := evaluate.Call(at, op.Args, op.Result, args)
		b.Packed = true // A function on vectors gets full ones, as it does in the code whose cost is wanted.
		reply, err := s.server.Evaluate(ctx, protocol.FromBatch(b))
		if err == nil {
			copy(out, protocol.Columns(reply.Columns)[0])
		}
		return err
	}
}

// survive turns a panic in a plugin's function into its error, so that the operator gets named.
func survive(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("panic: %v", cause)
	}
}

// Eval returns a column for each output.
func (s *Session) Eval(ctx context.Context, b program.Batch) ([][]float64, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return s.machine.Run(b)
}

// Time runs a linked operator over the columns args, repeats times. Columns for a wide format are given in binary64.
func (s *Session) Time(ctx context.Context, operator int, args [][]float64, repeats int) (_ time.Duration, err error) {
	defer survive(&err)
	op := s.target.Operators[operator]
	args = evaluate.Widen(op.Args, args)
	reply, err := s.server.Time(ctx, &protocol.TimeRequest{Operator: uint32(s.places[op.Link]), Args: protocol.Bytes(args), Repeats: uint64(repeats)})
	return time.Duration(reply.GetNanoseconds()), err
}
