package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/sdk/tune"
)

func TestTheDescribedCostsAreTheSimulatorsCycles(t *testing.T) {
	measured, err := tune.Plugin(t.Context(), plugin, tune.Options{Clock: cycles})
	require.NoError(t, err)

	self, err := os.Executable()
	require.NoError(t, err)
	target, err := core.Open(t.Context(), core.TargetOptions{Plugin: self})
	require.NoError(t, err)
	defer target.Close()
	described := map[string]float64{}
	for _, op := range target.Describe().Operators {
		last := len(op.Formats) - 1
		described[op.Name+"("+strings.Join(op.Formats[:last], ", ")+") "+op.Formats[last]] = op.Cost
	}
	assert.Equal(t, described, measured.Operators)
}
