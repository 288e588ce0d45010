package frontier

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/target"
)

func TestEveryFrontierKeepsTheContract(t *testing.T) {
	const allowance, tolerance = 0.1, 0.05 // As the manual gives them.
	r := rand.New(rand.NewPCG(1, 2))
	meter := &measure.Meter{Graph: dag.New(t.Context(), dag.NewCatalog(&target.Target{CallCost: 1}), nil)}
	for range 300 {
		var entries []*Entry
		scale := []float64{0.1, 1, 30}[r.IntN(3)]
		for i := range 1 + r.IntN(200) {
			cost := 1 + 20*r.Float64()
			entries = append(entries, &Entry{Figures: policy.Figures{
				Cost: dag.Cost{cost, cost}, Error: [2]float64{scale * r.ExpFloat64() / cost, scale * r.ExpFloat64() / cost}, Worst: 2 * scale * r.Float64(),
				Uses: dag.Uses{Nodes: r.IntN(40), Traits: dag.Trait(r.IntN(2) * r.IntN(8) * min(i, 1))},
			}})
			entries[i].ID, entries[i].Operations, entries[i].Felt = dag.ID(i), entries[i].Nodes, entries[i].Error
			entries[i].Reported = entries[i].Figures
		}
		holdout := &Holdout{Meter: meter, Entries: entries, Input: entries[0]}
		preferred := holdout.Recommend()
		frontier := holdout.Frontier(preferred[:]...)
		at := slices.Index(frontier, preferred[policy.PreferAccuracy])
		best := frontier[at]
		require.Subset(t, frontier, preferred[:])
		require.LessOrEqual(t, len(frontier), policy.MaxPrograms)
		require.LessOrEqual(t, best.Error[0], entries[0].Error[0]+allowance)
		require.LessOrEqual(t, best.Error[1], entries[0].Error[1]+allowance)
		for i, e := range frontier {
			picked := slices.Contains(preferred[:], e)
			require.True(t, picked || e.Score() >= best.Score()-tolerance)
			require.True(t, i == 0 || frontier[i-1].Cost.Mean() <= e.Cost.Mean())
			for _, other := range frontier {
				require.False(t, !picked && other != e && other.Dominates(&e.Figures))
			}
		}
	}
}

func TestCheckSeesAnUnderstatedError(t *testing.T) {
	e := &Entry{Bits: []float64{1, 9}, Reported: policy.Figures{Worst: 9}}
	h := Holdout{Points: &measure.Set{Points: sample.Points{Truth: []float64{1, 2}}}, Entries: []*Entry{e}}
	require.NoError(t, h.Check())
	e.Reported.Worst = 1
	assert.ErrorContains(t, h.Check(), "claims a worst error of 1 bits, but has 9")
}
