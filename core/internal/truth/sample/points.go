package sample

import (
	"math"
	"slices"

	"github.com/chassis-fp/chassis/internal/program"
)

// Points are valid inputs with their correctly rounded results. The zero value
// is empty and ready to use.
type Points struct {
	Cols     [][]float64 // Cols[variable][point].
	Truth    []float64
	Ordinary []bool      // Whether each argument is one that people really have: see Sampler.ordinary.
	Beside   [][]float64 // The truth of each formula in Problem.Beside.
}

// Len is the number of points.
func (p Points) Len() int { return len(p.Truth) }

// Append returns the points of p and then those of q, in new memory.
func (p Points) Append(q Points) Points {
	all := Points{make([][]float64, max(len(p.Cols), len(q.Cols))), slices.Concat(p.Truth, q.Truth), slices.Concat(p.Ordinary, q.Ordinary), appendBeside(p, q)}
	for v := range all.Cols {
		all.Cols[v] = slices.Concat(p.column(v), q.column(v))
	}
	return all
}

// column is nil for the zero value.
func (p Points) column(v int) []float64 {
	if v < len(p.Cols) {
		return p.Cols[v]
	}
	return nil
}

// Select returns the points at the indices, in that order and in new memory.
func (p Points) Select(indices []int) Points {
	return Points{Rows(p.Cols, indices), gather(p.Truth, indices), gather(p.Ordinary, indices), p.mapBeside(func(col []float64) []float64 { return gather(col, indices) })}
}

// Rows copies some rows of some columns.
func Rows(cols [][]float64, indices []int) [][]float64 {
	picked := make([][]float64, len(cols))
	for v, col := range cols {
		picked[v] = gather(col, indices)
	}
	return picked
}

func gather[T any](col []T, indices []int) []T {
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = col[i]
	}
	return picked
}

// Range returns the points from start up to end, in the same memory.
func (p Points) Range(start, end int) Points {
	rest := Points{make([][]float64, len(p.Cols)), p.Truth[start:end], p.Ordinary[start:end], p.mapBeside(func(col []float64) []float64 { return col[start:end] })}
	for v, col := range p.Cols {
		rest.Cols[v] = col[start:end]
	}
	return rest
}

// Row returns the arguments of point i, in new memory.
func (p Points) Row(i int) []float64 { return rowOf(p.Cols, i) }

func rowOf(cols [][]float64, i int) []float64 {
	row := make([]float64, len(cols))
	for v, col := range cols {
		row[v] = col[i]
	}
	return row
}

func (p *Points) push(cols, truths [][]float64, i int, ordinary bool) {
	for v, col := range cols {
		p.Cols[v] = append(p.Cols[v], col[i])
	}
	for k, col := range truths[1:] {
		p.Beside[k] = append(p.Beside[k], col[i])
	}
	p.Truth, p.Ordinary = append(p.Truth, truths[0][i]), append(p.Ordinary, ordinary)
}

func columns(variables, length, room int) [][]float64 {
	cols := make([][]float64, variables)
	for v := range cols {
		cols[v] = make([]float64, length, room)
	}
	return cols
}

// SignalsOverflow reports whether a program raised an exception where the true result
// overflows. Some languages say so in that way, in place of an infinity.
func SignalsOverflow(got, truth float64) bool { return program.IsRaised(got) && math.IsInf(truth, 0) }

// Spread takes up to n of a list, at even steps.
func Spread(all []int, n int) (some []int) {
	for k := range min(n, len(all)) {
		some = append(some, all[k*len(all)/min(n, len(all))])
	}
	return some
}

// Thinned returns up to n of the points, at even steps.
func (p Points) Thinned(n int) Points { return p.Select(Spread(p.Indices(), n)) }

// Indices lists those of all the points.
func (p Points) Indices() []int {
	all := make([]int, p.Len())
	for i := range all {
		all[i] = i
	}
	return all
}
