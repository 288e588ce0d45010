package sdk

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLookupReadsTheLowBitsOfItsArgument(t *testing.T) {
	for f, shifted := range map[Format]float64{{Exp: 8, Sig: 24}: 0x1p23, {Exp: 11, Sig: 53}: 0x1p52} {
		lookup, err := Lookup(Operator{Args: []Format{f, f, f}})
		require.NoError(t, err)
		out := make([]float64, 3)
		require.NoError(t, lookup(out, [][]float64{{shifted, shifted + 1, shifted + 2}, {10, 10, 11}, {20, 21, 20}}))
		assert.Equal(t, []float64{10, 21, 11}, out, f)
	}
}

func TestLookupRefusesOtherOperators(t *testing.T) {
	half := Format{Exp: 5, Sig: 11}
	_, err := Lookup(Operator{Link: "pick", Args: []Format{half, half, half}})
	require.EqualError(t, err, "pick cannot read the bits of a binary16")
	_, err = Lookup(Operator{Link: "pick", Args: []Format{half}})
	require.EqualError(t, err, "pick needs one argument and a table")
}
