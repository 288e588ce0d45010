package autotune

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// span is a distribution of inputs, with magnitudes log-uniform from low to high.
type span struct {
	low, high float64
	signed    bool
}

// spans start with everyday inputs, and narrow down.
var spans = []span{
	{1e-3, 1e3, true}, {1e-3, 1e3, false}, {1e-3, 10, true}, {1e-3, 10, false}, {1e-3, 1, true}, {1e-3, 1, false},
	{1, 1e3, true}, {1, 1e3, false}, {1e-3, 0.5, true}, {1e-3, 0.1, true}, {1, 2, false},
}

// gentle keeps long chains of arithmetic far from overflow and underflow.
var gentle = span{0.5, 1, false}

func (s span) columns(formats []ieee.Format, points int) [][]float64 {
	random := rand.New(rand.NewPCG(1, 1))
	cols := make([][]float64, len(formats))
	for k, f := range formats {
		cols[k] = make([]float64, points)
		for i := range cols[k] {
			x := s.low * math.Exp(random.Float64()*math.Log(s.high/s.low))
			if s.signed && random.IntN(2) == 0 {
				x = -x
			}
			cols[k][i] = narrow(f).Round(x)
		}
	}
	return cols
}

// survey finds an operator's typical range, once, and reports whether it can be timed.
func (m *meter) survey(ctx context.Context, operator int) bool {
	if _, known := m.spans[operator]; !known && !m.refused[operator] {
		within, err := typicalRange(ctx, m.Target, m.backend, operator)
		if m.refused[operator] = err != nil; err != nil {
			m.leaveOut(operator, err)
		} else {
			m.spans[operator] = within
		}
	}
	return !m.refused[operator]
}

// surveyAll lists the operators that can be timed.
func (m *meter) surveyAll(ctx context.Context) (operators []int) {
	for i := range m.Operators {
		if m.survey(ctx, i) {
			operators = append(operators, i)
		}
	}
	return operators
}

// typicalRange returns the first span on which an operator is in its domain and
// has finite results, or else the one that comes nearest. An operator often
// takes a quite different time to fail.
func typicalRange(ctx context.Context, t *target.Target, backend Backend, operator int) (best span, err error) {
	const trials = 256
	op := t.Operators[operator]
	b := newBuilder(t, len(op.Args), op.Args...)
	p := b.finish(b.instance(operator, 0))
	if p == nil {
		return best, errNoCasts
	}
	most, finite := -1, false
	for _, s := range spans {
		cols := s.columns(formatsOf(p), trials)
		results, err := backend.Eval(ctx, program.Batch{Points: trials, Inputs: cols, Nodes: p.Nodes, Outputs: []int{len(p.Nodes) - 1}})
		if err != nil {
			return best, err
		}
		good := 0
		for i, y := range results[0] {
			point := func(k int) float64 { return cols[b.values[narrow(op.Args[k])][k]][i] }
			finite = finite || y-y == 0
			if y-y == 0 && (op.Valid() == nil || op.Valid().Compute(narrow(op.Args[0]), point) == 1) {
				good++
			}
		}
		if good > most {
			best, most = s, good
		}
		if good == trials {
			break
		}
	}
	if !finite {
		return best, errNotFinite
	}
	return best, nil
}
