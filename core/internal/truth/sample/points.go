package sample

// Points are valid inputs with their correctly rounded results. The zero value
// is empty and ready to use.
type Points struct {
	Cols  [][]float64 // Cols[variable][point].
	Truth []float64
}

// Len is the number of points.
func (p Points) Len() int { return len(p.Truth) }

// Append returns the points of p and then those of q, in new memory.
func (p Points) Append(q Points) Points {
	all := Points{Cols: make([][]float64, max(len(p.Cols), len(q.Cols)))}
	for _, part := range []Points{p, q} {
		for v, col := range part.Cols {
			all.Cols[v] = append(all.Cols[v], col...)
		}
		all.Truth = append(all.Truth, part.Truth...)
	}
	return all
}

// Select returns the points at the indices, in that order and in new memory.
func (p Points) Select(indices []int) Points {
	pick := func(col []float64) []float64 {
		picked := make([]float64, len(indices))
		for k, i := range indices {
			picked[k] = col[i]
		}
		return picked
	}
	chosen := Points{Cols: make([][]float64, len(p.Cols)), Truth: pick(p.Truth)}
	for v, col := range p.Cols {
		chosen.Cols[v] = pick(col)
	}
	return chosen
}

// Row returns the arguments of point i, in new memory.
func (p Points) Row(i int) []float64 {
	row := make([]float64, len(p.Cols))
	for v, col := range p.Cols {
		row[v] = col[i]
	}
	return row
}

func (p *Points) push(cols [][]float64, i int, truth float64) {
	for v, col := range cols {
		p.Cols[v] = append(p.Cols[v], col[i])
	}
	p.Truth = append(p.Truth, truth)
}

func columns(variables, length, room int) [][]float64 {
	cols := make([][]float64, variables)
	for v := range cols {
		cols[v] = make([]float64, length, room)
	}
	return cols
}
