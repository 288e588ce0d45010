package frontier

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/internal/target"
)

func entry(cost, uniform, everyday, worst float64) *Entry {
	return &Entry{Place: Place{Cost: dag.Cost{cost, cost}, Error: [2]float64{uniform, everyday}}, Worst: worst}
}

// trial takes the first entry for the input.
func trial(t *testing.T, entries ...*Entry) *Trial {
	g := dag.New(t.Context(), dag.NewCatalog(&target.Target{CallCost: 1}), nil)
	return &Trial{Meter: &measure.Meter{Graph: g}, Entries: entries, Input: entries[0]}
}

func TestWhatIsRecommended(t *testing.T) {
	harmful := entry(3, 0, 0, 60)
	harmful.Harms = []int{7}
	wide, curing := entry(6, 0, 0, 40), entry(6, 0, 0, 1)
	wide.Devices, curing.Devices = dag.Wide, dag.Wide
	for name, c := range map[string]struct {
		entries []*Entry
		want    int
	}{
		"the least score":                     {[]*Entry{entry(2, 30, 2, 60), entry(3, 5, 1, 60), entry(9, 1, 1, 9)}, 2},
		"the cheaper of two that are close":   {[]*Entry{entry(2, 30, 2, 60), entry(8.9, 1.04, 1, 9), entry(9, 1, 1, 9)}, 1},
		"nothing worse on one mean":           {[]*Entry{entry(2, 30, 2, 60), entry(3, 0, 2.2, 60), entry(9, 9, 2, 60)}, 2},
		"nothing that does harm":              {[]*Entry{entry(2, 30, 2, 60), harmful, entry(9, 9, 2, 60)}, 2},
		"an accurate input, unchanged":        {[]*Entry{entry(2, 0.3, 0.4, 2), entry(1.9, 0.1, 0.1, 1), entry(9, 0, 0, 0)}, 0},
		"a clear saving on an accurate input": {[]*Entry{entry(2, 0.3, 0.4, 2), entry(1, 0.3, 0.4, 2)}, 1},
		"no wide format for a small gain":     {[]*Entry{entry(2, 30, 2, 60), entry(7, 0.1, 0.4, 60), wide}, 1},
		"a wide format for a cure":            {[]*Entry{entry(2, 30, 2, 60), entry(7, 0.1, 0.4, 60), curing}, 2},
		"no dear way to save half a rounding": {[]*Entry{entry(2, 30, 2, 60), entry(3, 0.2, 0.4, 2), entry(9, 0, 0, 0)}, 1},
	} {
		frontier, best := trial(t, c.entries...).Choose()
		assert.Same(t, c.entries[c.want], frontier[best], name)
	}
}

func TestEveryFrontierKeepsTheContract(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var entries []*Entry
		scale := []float64{0.1, 1, 30}[r.IntN(3)]
		for range 1 + r.IntN(200) {
			cost := 1 + 20*r.Float64()
			entries = append(entries, entry(cost, scale*r.ExpFloat64()/cost, scale*r.ExpFloat64()/cost, 2*scale*r.Float64()))
			entries[len(entries)-1].Uses = dag.Uses{Nodes: r.IntN(40), Devices: dag.Device(r.IntN(2) * r.IntN(8) * min(len(entries)-1, 1))}
		}
		frontier, at := trial(t, entries...).Choose()
		best := frontier[at]
		require.LessOrEqual(t, len(frontier), MaxPrograms)
		require.LessOrEqual(t, best.Error[0], entries[0].Error[0]+allowance)
		require.LessOrEqual(t, best.Error[1], entries[0].Error[1]+allowance)
		for i, e := range frontier {
			require.GreaterOrEqual(t, e.Score(), best.Score()-tolerance)
			require.True(t, i == 0 || frontier[i-1].Cost.Mean() <= e.Cost.Mean())
			for _, other := range frontier {
				require.False(t, e != best && other != e && other.covers(e.Place))
			}
		}
	}
}
