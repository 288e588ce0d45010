// Package evaluate runs a batch, given a function over columns for each
// operator. It runs in every plugin, and in the host for what has no link.
//
// Operators are pure, so both arms of a conditional are computed at every point.
// Laziness shows only in how far an exception spreads.
package evaluate

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

// Operator is a signature and its function.
type Operator struct {
	Name   string // For messages.
	Args   []ieee.Format
	Result ieee.Format
	Func   func(out []float64, args [][]float64) error
}

// Builtin finds a function of the built-in plugin by its link. It is set at the
// start of a program that carries that plugin, and is safe for concurrent use.
var Builtin func(link string, args []ieee.Format, result ieee.Format) (func(out []float64, args [][]float64) error, error)

// Machine runs batches whose calls index its Operators. Unlike the batches of
// the search, these may have wide inputs and outputs.
type Machine struct {
	Operators []Operator
	Raises    bool // Whether a Func may give program.Raised.

	// Flush, if set, completes the calls made so far. Calls are then made level
	// by level, so that there are few flushes.
	Flush func() error

	// Share, if set, does some parts at the same time. The operators must be safe for that.
	Share func(parts int, do func(worker, part int))

	// Reuse lets each Run overwrite the columns that the last one returned. Fresh
	// memory costs several times as much as the arithmetic that fills it.
	Reuse   bool
	results []float64
}

// Points are taken a tile at a time, so that the intermediate columns stay in the
// cache. Below minTile, the cost of each call would outweigh that.
const cachedValues, minTile = 48 << 10, 512

var scratches = sync.Pool{New: func() any { return new([]float64) }}

// run is the state of one batch.
type run struct {
	*Machine
	program.Batch
	plan
	outputs [][]float64
	scratch []float64

	unchecked bool // Whether to trust that each result is in its format.

	from, points int         // The current tile.
	columns      [][]float64 // Each node's part of it.
	args         [][]float64 // Room for the operands of one step's calls.
}

// Run returns a column for each output of a batch that passes Check. The
// columns share no memory with the inputs, nor with each other.
func (m *Machine) Run(b program.Batch) ([][]float64, error) {
	r := run{Machine: m, Batch: b, plan: newPlan(b, m.Flush != nil)}
	r.allocateOutputs()
	if m.Share == nil {
		if err := r.span(0, b.Points); err != nil {
			return nil, err
		}
	} else {
		var errs [2]error
		ends := [...]int{0, min(whole(b.Points/2), b.Points), b.Points}
		m.Share(len(errs), func(_, half int) { errs[half] = r.span(ends[half], ends[half+1]) })
		if err := cmp.Or(errs[:]...); err != nil {
			return nil, err
		}
	}
	for i, n := range b.Outputs {
		if node := b.Nodes[n]; node.Op == expr.Var {
			copy(r.outputs[i], b.Inputs[node.Index])
		} else if r.output[n] != i {
			copy(r.outputs[i], r.outputs[r.output[n]])
		}
	}
	return r.outputs, nil
}

// span computes some of the points, on its own copy of the state.
func (r run) span(from, to int) error {
	tile := to - from
	if r.Flush == nil {
		tiles := max(tile/max(cachedValues/max(r.slots, 1), minTile), 1)
		tile = whole((tile + tiles - 1) / tiles)
	}
	scratch := scratches.Get().(*[]float64)
	*scratch = slices.Grow((*scratch)[:0], r.slots*tile)
	r.scratch, r.columns = (*scratch)[:r.slots*tile], make([][]float64, len(r.Nodes))
	for r.from = from; r.from < to; r.from += tile {
		r.points = min(tile, to-r.from)
		for _, nodes := range r.steps {
			if err := r.step(nodes); err != nil {
				return err // The scratch is dropped, since a call may still be pending.
			}
		}
	}
	scratches.Put(scratch)
	return nil
}

// whole rounds a number of points up to whole vectors. However the points are divided, the same ones
// then fall to the scalar end of a loop, which may give NaN another sign.
func whole(points int) int {
	const lanes = 16
	return (points + lanes - 1) / lanes * lanes
}

func (r *run) allocateOutputs() {
	size := func(n int) int { return r.Points * Stride(r.Nodes[n].Format) }
	free := r.Room
	if r.Reuse {
		total := 0
		for _, n := range r.Outputs {
			total += size(n)
		}
		r.results = slices.Grow(r.results[:0], total)
		free = r.results[:total]
	}
	r.outputs = make([][]float64, len(r.Outputs))
	for i, n := range r.Outputs {
		if len(free) < size(n) {
			free = make([]float64, size(n))
		}
		r.outputs[i], free = free[:size(n):size(n)], free[size(n):]
	}
}

// column is where a node has its values for the current tile.
func (r *run) column(n int) []float64 {
	node := &r.Nodes[n]
	stride := Stride(node.Format)
	var memory []float64
	switch {
	case node.Op == expr.Var:
		memory = r.Inputs[node.Index][r.from*stride:]
	case r.output[n] >= 0:
		memory = r.outputs[r.output[n]][r.from*stride:]
	default:
		memory = r.scratch[r.slot[n]*r.points:]
	}
	return memory[: r.points*stride : r.points*stride]
}

// step computes nodes that do not depend on each other.
func (r *run) step(nodes []int) error {
	r.args = r.args[:0]
	for _, n := range nodes {
		node := &r.Nodes[n]
		if r.columns[n] = r.column(n); node.Op == expr.Call {
			for _, a := range node.Args {
				r.args = append(r.args, r.columns[a])
			}
			if err := r.Operators[node.Index].Func(r.columns[n], slices.Clip(r.args[len(r.args)-len(node.Args):])); err != nil {
				return fmt.Errorf("%s: %w", r.Operators[node.Index].Name, err)
			}
		} else if node.Op != expr.Var {
			r.builtin(node, r.columns[n])
		}
	}
	if len(r.args) > 0 && r.Flush != nil {
		if err := r.Flush(); err != nil {
			return err
		}
	}
	for _, n := range nodes {
		if err := r.finish(n); err != nil {
			return err
		}
	}
	return nil
}

// finish checks a node's column, and spreads exceptions to it.
func (r *run) finish(n int) error {
	node, out := &r.Nodes[n], r.columns[n]
	if node.Op == expr.Call && !r.unchecked {
		if x, found := inexact(node.Format, out); found {
			return fmt.Errorf("%s gave %v, which is not a value of %v", r.Operators[node.Index].Name, x, node.Format)
		}
	}
	for i, a := range node.Args {
		lazy := i > 0 && (node.Op == expr.And || node.Op == expr.Or || node.Op == expr.If && !node.Eager)
		if r.Raises && !lazy {
			spread(out, r.columns[a], r.points)
		}
	}
	return nil
}

// inexact finds a number that f lacks.
func inexact(f ieee.Format, column []float64) (float64, bool) {
	if f.Contains(ieee.Binary64) {
		return 0, false
	}
	single := f == ieee.Binary32
	for _, x := range column {
		if single && float64(float32(x)) == x {
			continue
		}
		if !f.Has(x) {
			return x, true
		}
	}
	return 0, false
}

// spread copies the exceptions in from to out. Neither is wide where operators raise.
func spread(out, from []float64, points int) {
	for i, x := range from[:points] {
		if program.IsRaised(x) {
			out[i] = x
		}
	}
}
