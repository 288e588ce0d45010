package measure

import (
	"context"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/truth/hunt"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

// With outsideTries random points, a region of a tenth of all everyday inputs is rarely missed.
const outsideTries = 48

// outside is points from the regions where the formula is undefined, and the input shows it.
type outside struct {
	points int
	cols   [][]float64
	traits []dag.Trait // That of a program which gives a number, for each of its values.
}

// WatchOutside finds such points, for Hiding.
func (m *Meter) WatchOutside(ctx context.Context, s *sample.Sampler, from sample.Points, input dag.ID, seed uint64) error {
	n, cols, err := hunt.Outside(ctx, s, from, seed, outsideTries)
	if err != nil || n == 0 || input == dag.None {
		return err
	}
	given, err := m.Run(ctx, []dag.ID{input}, n, cols)
	if err != nil {
		return err
	}
	m.outside = outside{n, cols, make([]dag.Trait, len(given[0]))}
	for p, x := range given[0] {
		if x-x == 0 {
			continue
		}
		m.outside.traits[p] = dag.Hides
		for v, in := range s.Ranges() {
			if !in.Contains(cols[v][p%n]) {
				m.outside.traits[p] = dag.Unfenced
			}
		}
	}
	return nil
}

// Hiding says of each program whether it is Unfenced, or Hides. That takes a run, so Uses leaves it out.
func (m *Meter) Hiding(ctx context.Context, ids []dag.ID) ([]dag.Trait, error) {
	traits := make([]dag.Trait, len(ids))
	return traits, m.Each(ctx, ids, m.outside.points, m.outside.cols, func(i int, values []float64) {
		for p, x := range values {
			if x-x == 0 {
				traits[i] |= m.outside.traits[p]
			}
		}
	})
}
