package measure

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/internal/ieee"
)

func TestLossesAreNearlyTheErrorInBits(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, f := range []ieee.Format{ieee.Binary64, ieee.Binary32, ieee.BFloat16} {
		top := f.Ordinal(math.Inf(1))
		for range 2000 {
			a := r.Int64N(top)
			b := max(a-r.Int64N(top)>>r.IntN(f.Width()), 0) * (1 - 2*int64(r.IntN(8)/7))
			got, want := f.FromOrdinal(a), f.FromOrdinal(b)
			var loss [1]Loss
			Losses(f, []float64{got}, []float64{want}, nil, loss[:])
			require.InDelta(t, f.ErrorBits(got, want), float64(loss[0])/Bit, 0.13, "%v for %v in %v", got, want, f)
		}
	}
}

func TestHarmIsAGrossErrorWhereTheInputWasAccurate(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	got := []float64{nan, inf, -1, 1e9, inf, nan}
	want := []float64{1, 1, 1, 1, inf, 1}
	losses := make([]Loss, len(got))
	Losses(ieee.Binary64, got, want, []Loss{0, 0, 0, 0, 0, 60 * Bit}, losses)
	for p, harm := range []bool{true, true, true, false, false, false} {
		assert.Equal(t, harm, losses[p] == Harm, p)
	}
}
