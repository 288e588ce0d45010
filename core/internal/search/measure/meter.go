// Package measure runs programs on the target and scores them.
package measure

import (
	"context"
	"slices"
	"sync"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

// Evaluator computes a batch on a target.
type Evaluator func(context.Context, program.Batch) ([][]float64, error)

// Meter measures the programs of one graph.
type Meter struct {
	Graph  *dag.Graph
	Format ieee.Format // Of the results.

	input    *dag.Uses        // Nil if there is none.
	compared []dag.Comparison // By the input.
	outside  outside
	eval     Evaluator
	counted  [][]float64 // The points on which branches are counted.
	sized    [][]float64 // Those of them on which the sizes of operands are noted; nil if no cost depends on that.
	profile  dag.Profile
}

// NewMeter counts branches on some of the points of s.
func NewMeter(g *dag.Graph, format ieee.Format, eval Evaluator, s *Set) *Meter {
	var picks []int
	for _, kind := range []Kind{Uniform, Everyday} {
		start, end := s.Span(kind)
		if start == end {
			start, end = s.Span(Uniform)
		}
		for i := range dag.SharePoints {
			picks = append(picks, start+i%(end-start))
		}
	}
	m := &Meter{Graph: g, Format: format, eval: eval, counted: s.Select(picks).Cols}
	m.startProfile()
	return m
}

// SetInput notes the length and the comparisons of the input, which may be dag.None.
func (m *Meter) SetInput(input dag.ID) {
	if input != dag.None {
		m.input, m.compared = new(m.uses(input)), m.Graph.Authored(input)
	}
}

// Uses is the graph's, and also says how a program compares with the input. Its Branches are those that it adds.
func (m *Meter) Uses(id dag.ID) dag.Uses {
	u := m.uses(id)
	if m.input != nil {
		if u.Branches = max(u.Branches-m.input.Branches, 0); policy.IsLong(u, *m.input) {
			u.Traits |= dag.Long
		}
	}
	if len(m.compared) > 0 {
		rest := m.compared
		for _, c := range m.Graph.Comparisons(id) {
			if len(rest) > 0 && c == rest[0] {
				rest = rest[1:]
			}
		}
		if len(rest) > 0 {
			u.Traits |= dag.DropsComparison
		}
	}
	return u
}

// batchValues bounds the results of one batch, and so the memory that it takes.
const batchValues = 1 << 17

var rooms = sync.Pool{New: func() any { return new([batchValues]float64) }}

// Each gives use the values of each program in turn. They are valid only during that call.
func (m *Meter) Each(ctx context.Context, ids []dag.ID, points int, cols [][]float64, use func(i int, values []float64)) error {
	room := rooms.Get().(*[batchValues]float64)
	defer rooms.Put(room)
	return m.each(ctx, ids, points, cols, room[:], use)
}

func (m *Meter) each(ctx context.Context, ids []dag.ID, points int, cols [][]float64, room []float64, use func(int, []float64)) error {
	if points == 0 {
		return nil
	}
	if slices.ContainsFunc(ids, func(id dag.ID) bool { return m.Graph.Width(id) > 1 }) {
		return m.eachJoined(ctx, ids, points, cols, room, use)
	}
	done := 0
	for part := range slices.Chunk(ids, max(batchValues/points, 32)) {
		batch := m.Graph.Batch(part, points, cols)
		batch.Room = room
		results, err := m.eval(ctx, batch)
		if err != nil {
			return err
		}
		for _, values := range results {
			use(done, values)
			done++
		}
	}
	return nil
}

// Run returns the values of each program.
func (m *Meter) Run(ctx context.Context, ids []dag.ID, points int, cols [][]float64) ([][]float64, error) {
	results := make([][]float64, len(ids))
	return results, m.each(ctx, ids, points, cols, nil, func(i int, values []float64) { results[i] = values })
}

// Runner returns Run for some fixed programs.
func (m *Meter) Runner(ctx context.Context, ids []dag.ID) func(int, [][]float64) ([][]float64, error) {
	return func(points int, cols [][]float64) ([][]float64, error) { return m.Run(ctx, ids, points, cols) }
}
