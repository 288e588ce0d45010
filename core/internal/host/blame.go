package host

import (
	"context"
	"errors"
	"slices"
	"sort"
	"strings"
	"time"

	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/evaluate"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
)

// blameTime bounds the search for a culprit, in which each try may start a back end afresh.
const blameTime = 20 * time.Second

// breakdown is a crash or a back end's error. Unlike a hang, it is quick to repeat.
type breakdown struct{ error }

// blame adds to a batch's breakdown the call that causes it. A process that has crashed can say nothing, so
// the call is found by bisection: first the point, and then the node. If it does not recur, the error stays as it is.
func (s *Session) blame(ctx context.Context, site int, b program.Batch, err error) error {
	if !errors.As(err, &breakdown{}) {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, blameTime)
	defer cancel()
	pool := s.pools[site-1]
	fails := func(b program.Batch) bool {
		_, err := pool.eval(ctx, b)
		return errors.As(err, &breakdown{})
	}
	if fails(program.Batch{}) { // It cannot even link.
		return err
	}
	for b.Points > 1 {
		if first := pointsOf(b, 0, b.Points/2); fails(first) {
			b = first
		} else {
			b = pointsOf(b, b.Points/2, b.Points)
		}
	}
	var calls []int
	for n, readers := range evaluate.Readers(b) {
		if readers > 0 && b.Nodes[n].Op == expr.Call {
			calls = append(calls, n)
		}
	}
	first := sort.Search(len(calls), func(i int) bool {
		b.Outputs = calls[:i+1]
		return fails(b)
	})
	if first == len(calls) {
		return err
	}
	call := b.Nodes[calls[first]]
	b.Outputs = call.Args
	args, again := pool.eval(ctx, b)
	op := pool.operators[call.Index]
	if again != nil {
		return err
	}
	place := ", in " + op.Key()
	if !slices.ContainsFunc(args, func(column []float64) bool { return len(column) != 1 }) {
		place += " at " + op.At(slices.Concat(args...))
	}
	headline := diag.Headline(err.Error())
	message := headline + place + err.Error()[len(headline):]
	if op.Link.Library != "" && op.Link.Init == nil && strings.Contains(message, "SIGABRT") {
		message += "\nif a function can keep the library from aborting, name that in init"
	}
	return errors.New(message)
}

// pointsOf is a batch with only some of its points.
func pointsOf(b program.Batch, from, to int) program.Batch {
	part := b
	part.Points, part.Inputs = to-from, nil
	for _, column := range b.Inputs {
		stride := len(column) / b.Points
		part.Inputs = append(part.Inputs, column[from*stride:to*stride])
	}
	return part
}
