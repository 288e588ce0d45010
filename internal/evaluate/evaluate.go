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

// Machine runs batches whose calls index its Operators. Unlike the batches of
// the search, these may have wide inputs and outputs.
type Machine struct {
	Operators []Operator
	Raises    bool // Whether a Func may give program.Raised.

	// Flush, if set, completes the calls made so far. Calls are then made level
	// by level, so that there are few flushes.
	Flush func() error
}

// run is the state of one batch.
type run struct {
	*Machine
	program.Batch
	columns [][]float64
	readers []int32        // How often each column will still be read.
	spare   [3][][]float64 // Columns to use again, by stride.
}

// Run returns a column for each output of a batch that passes Check. The
// columns share no memory with the inputs, nor with each other.
func (m *Machine) Run(b program.Batch) ([][]float64, error) {
	r := run{Machine: m, Batch: b, columns: make([][]float64, len(b.Nodes)), readers: Readers(b)}
	order, level := r.schedule()
	for len(order) > 0 {
		size := 1
		for size < len(order) && level[order[size]] == level[order[0]] {
			size++
		}
		if err := r.step(order[:size]); err != nil {
			return nil, err
		}
		order = order[size:]
	}
	outputs := make([][]float64, len(b.Outputs))
	for i, n := range b.Outputs {
		outputs[i] = r.columns[n]
		if r.readers[n]--; r.readers[n] > 0 || b.Nodes[n].Op == expr.Var {
			outputs[i] = slices.Clone(outputs[i])
		}
	}
	return outputs, nil
}

// Readers counts the uses of each node on the way to the outputs. A node with
// none need not be computed.
func Readers(b program.Batch) []int32 {
	readers := make([]int32, len(b.Nodes))
	for _, n := range b.Outputs {
		readers[n]++
	}
	for n := len(b.Nodes) - 1; n >= 0; n-- {
		if readers[n] > 0 {
			for _, a := range b.Nodes[n].Args {
				readers[a]++
			}
		}
	}
	return readers
}

// schedule orders the needed nodes by level. No node reads one of its own level.
func (r *run) schedule() (order, level []int) {
	order, level = make([]int, 0, len(r.Nodes)), make([]int, len(r.Nodes))
	for n, node := range r.Nodes {
		if r.readers[n] == 0 {
			continue
		}
		order = append(order, n)
		if r.Flush == nil {
			level[n] = n // The order given keeps the fewest columns alive.
			continue
		}
		for _, a := range node.Args {
			level[n] = max(level[n], level[a]+1)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(level[a], level[b]) })
	return order, level
}

// step computes nodes that do not depend on each other.
func (r *run) step(nodes []int) error {
	called := false
	for _, n := range nodes {
		node := &r.Nodes[n]
		if node.Op == expr.Var {
			r.columns[n] = r.Inputs[node.Index]
			continue
		}
		r.columns[n] = r.take(Stride(node.Format))
		if node.Op != expr.Call {
			r.builtin(node, r.columns[n])
			continue
		}
		called = true
		args := make([][]float64, len(node.Args))
		for i, a := range node.Args {
			args[i] = r.columns[a]
		}
		if err := r.Operators[node.Index].Func(r.columns[n], args); err != nil {
			return fmt.Errorf("%s: %w", r.Operators[node.Index].Name, err)
		}
	}
	if called && r.Flush != nil {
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

func (r *run) take(stride int) []float64 {
	spare := r.spare[stride]
	if len(spare) == 0 {
		return make([]float64, stride*r.Points)
	}
	r.spare[stride] = spare[:len(spare)-1]
	return spare[len(spare)-1]
}

// finish checks a node's column, spreads exceptions to it, and releases its operands.
func (r *run) finish(n int) error {
	node, out := &r.Nodes[n], r.columns[n]
	if node.Op == expr.Call {
		if x, found := inexact(node.Format, out); found {
			return fmt.Errorf("%s gave %v, which is not a value of %v", r.Operators[node.Index].Name, x, node.Format)
		}
	}
	for i, a := range node.Args {
		lazy := i > 0 && (node.Op == expr.And || node.Op == expr.Or || node.Op == expr.If && !node.Eager)
		if r.Raises && !lazy {
			spread(out, r.columns[a], r.Points)
		}
		if r.readers[a]--; r.readers[a] == 0 && r.Nodes[a].Op != expr.Var {
			stride := Stride(r.Nodes[a].Format)
			r.spare[stride] = append(r.spare[stride], r.columns[a])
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
		if x == x && f.Round(x) != x {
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
