package host

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/chassis-fp/chassis/internal/evaluate"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/protocol"
)

const (
	// chunkValues bounds the nodes times points of one call, and with them its
	// memory and its time.
	chunkValues, minChunkPoints = 4 << 20, 64

	// valueTime is added to a call's deadline for each node at each point.
	valueTime = 2 * time.Microsecond
)

// Eval returns a column for each output. The caller owns the columns, which may lie in
// the batch's Room. If a plugin fails, so does this call, and the next one starts it again.
func (s *Session) Eval(ctx context.Context, b program.Batch) ([][]float64, error) {
	if err := s.machine.Check(b); err != nil {
		return nil, err
	}
	if n := wideAtAnEnd(b); n >= 0 {
		return nil, fmt.Errorf("node %d of a batch: %v is for intermediate results only", n, b.Nodes[n].Format)
	}
	b = s.flushing(b)
	// A longer call is left to the plugin, where it can be cut short.
	if s.direct && len(b.Nodes)*b.Points <= chunkValues && ctx.Err() == nil {
		return s.evalDirectly(b)
	}
	stages, links := s.split(b)
	size := max(chunkValues/max(len(b.Nodes), 1), minChunkPoints)
	outputs := make([][]float64, len(b.Outputs))
	for from := 0; from < b.Points; from += size {
		points := min(size, b.Points-from)
		columns := make([][]float64, links.columns)
		for i, input := range b.Inputs {
			if len(input) == b.Points {
				columns[i] = input[from : from+points]
			}
		}
		for _, stage := range stages {
			if err := s.run(ctx, stage, program.Batch{Points: points, Packed: b.Packed}, columns); err != nil {
				return nil, err
			}
		}
		for i, c := range links.outputs {
			if points == b.Points && !links.shared[i] {
				outputs[i] = columns[c]
			} else {
				outputs[i] = append(slices.Grow(outputs[i], b.Points-from), columns[c]...)
			}
		}
	}
	return outputs, ctx.Err()
}

// wideAtAnEnd finds an input or an output in a wide format, or returns -1.
func wideAtAnEnd(b program.Batch) int {
	for n := range b.Nodes {
		if node := &b.Nodes[n]; node.Op == expr.Var && node.Format.Wide() {
			return n
		}
	}
	for _, n := range b.Outputs {
		if b.Nodes[n].Format.Wide() {
			return n
		}
	}
	return -1
}

// run evaluates a stage, which reads some of the columns and sets others. It completes the batch b.
func (s *Session) run(ctx context.Context, st *stage, b program.Batch, columns [][]float64) (err error) {
	b.Nodes, b.Outputs = st.nodes, st.outputs
	for _, c := range st.reads {
		b.Inputs = append(b.Inputs, columns[c])
	}
	var results [][]float64
	if st.site == 0 {
		results, err = s.fromMeanings(ctx, b)
	} else if results, err = s.pools[st.site-1].eval(ctx, b); err != nil {
		err = s.blame(ctx, st.site, b, err)
	}
	if err != nil {
		return err
	}
	for i, c := range st.writes {
		columns[c] = results[i]
	}
	return nil
}

func (s *Session) fromMeanings(ctx context.Context, b program.Batch) ([][]float64, error) {
	m := s.machine
	m.Operators = slices.Clone(m.Operators)
	for _, node := range b.Nodes {
		if node.Op == expr.Call {
			op := s.target.Operators[node.Index]
			m.Operators[node.Index].Func = func(out []float64, args [][]float64) error {
				return emulate(ctx, op, m.Raises, out, args)
			}
		}
	}
	return m.Run(b)
}

func (p *pool) eval(ctx context.Context, b program.Batch) (columns [][]float64, err error) {
	request := protocol.FromBatch(b)
	extra := time.Duration(len(b.Nodes)*b.Points) * valueTime
	err = p.call(ctx, extra, func(ctx context.Context, rpc protocol.PluginClient) error {
		reply, err := rpc.Evaluate(ctx, request)
		if err != nil {
			return err
		}
		if len(reply.Columns) != len(b.Outputs) {
			return fmt.Errorf("it returned %d columns, not %d", len(reply.Columns), len(b.Outputs))
		}
		for i, n := range b.Outputs {
			if size := 8 * evaluate.Stride(b.Nodes[n].Format); len(reply.Columns[i]) != size*b.Points {
				return fmt.Errorf("it returned %g values, not %d", float64(len(reply.Columns[i]))/float64(size), b.Points)
			}
		}
		columns = protocol.Columns(reply.Columns)
		return nil
	})
	return columns, err
}

// Time runs a linked operator over the columns args, repeats times, inside its
// back end. Columns for a wide format are given in binary64.
func (s *Session) Time(ctx context.Context, operator int, args [][]float64, repeats int) (elapsed time.Duration, err error) {
	op := s.target.Operators[operator]
	at, linked := s.places[op.Link]
	if !linked {
		return 0, fmt.Errorf("%s has no link to time", op.Key())
	}
	args = evaluate.Widen(op.Args, args)
	request := &protocol.TimeRequest{Operator: uint32(at.index), Args: protocol.Bytes(args), Repeats: uint64(repeats)}
	err = s.pools[at.site-1].call(ctx, 0, func(ctx context.Context, rpc protocol.PluginClient) error {
		reply, err := rpc.Time(ctx, request)
		elapsed = time.Duration(reply.GetNanoseconds())
		return err
	})
	if err != nil {
		err = s.blame(ctx, at.site, evaluate.Call(at.index, op.Args, op.Result, args), err)
	}
	return elapsed, err
}
