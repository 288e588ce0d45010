package ieee

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryValueOfASmallFormatHasItsOrdinal(t *testing.T) {
	for _, f := range []Format{Binary16, BFloat16, E4M3, E5M2, {Exp: 4, Sig: 4}, {Exp: 2, Sig: 2}} {
		last := f.Ordinal(math.Inf(1))
		assert.Equal(t, f.Max(), f.FromOrdinal(last-1))
		for n := -last; n < last; n++ {
			x, next := f.FromOrdinal(n), f.FromOrdinal(n+1)
			require.Less(t, x, next)
			require.Equal(t, n, f.Ordinal(x))
			require.Equal(t, x, f.Round(x))
			if n > -last && n+1 < last {
				require.Zero(t, f.Ordinal(f.Round((x+next)/2))%2, "a tie goes to even")
			}
		}
	}
}

func TestRound(t *testing.T) {
	assert.Equal(t, 65504.0, Binary16.Round(65519))
	assert.Equal(t, math.Inf(1), Binary16.Round(65520))
	assert.Equal(t, 0x1p-24, Binary16.Round(0x1.1p-25))
	assert.Equal(t, 3.140625, BFloat16.Round(math.Pi))
}

func TestRoundRatRoundsOnce(t *testing.T) {
	tiny := new(big.Rat).SetFloat64(0x1p-90)
	above := new(big.Rat).Add(new(big.Rat).SetFloat64(1+0x1p-24), tiny)
	assert.Equal(t, 1+0x1p-23, Binary32.RoundRat(above))
	assert.Equal(t, -1-0x1p-23, Binary32.RoundRat(above.Neg(above)))
	below := new(big.Rat).Sub(big.NewRat(65520, 1), tiny)
	assert.Equal(t, 65504.0, Binary16.RoundRat(below))
}

func TestErrorBits(t *testing.T) {
	assert.Equal(t, 1.0, Binary32.ErrorBits(1+0x1p-23, 1))
	assert.Equal(t, 16.0, BFloat16.ErrorBits(math.NaN(), 1))
	assert.InDelta(t, 64, Binary64.ErrorBits(math.Inf(-1), math.Inf(1)), 0.01)
}

func TestNames(t *testing.T) {
	f, err := Sized(5, 16)
	require.NoError(t, err)
	assert.Equal(t, "binary16", f.String())
	assert.Equal(t, "(float 4 8)", Format{Exp: 4, Sig: 4}.String())
	_, err = Sized(15, 128)
	assert.Error(t, err)
}

func TestDistance(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		got, hi, lo float64
		want        Distance
	}{
		{1, 1, 0, Distance{}},
		{2, 2, 0x1p-24, Distance{Ulps: 0.25, Rel: 0x1p-25, Abs: 0x1p-24}},
		{0x1p-149, 0, 0, Distance{Ulps: 1, Rel: 0x1p-23, Abs: 0x1p-149}},
		{inf, 1e39, 0, Distance{}},
		{inf, 1e38, 0, Distance{Ulps: inf, Rel: inf, Abs: inf}},
		{math.NaN(), 1, 0, Distance{Ulps: inf, Rel: inf, Abs: inf}},
	} {
		assert.Equal(t, c.want, Binary32.Distance(c.got, c.hi, c.lo), "%v", c)
	}
	assert.InDelta(t, 2, Distance{Ulps: 8, Rel: 1, Abs: 1}.Share(Distance{Ulps: 4, Abs: 2}), 0)
}
