package main

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSpearman(t *testing.T) {
	assert.Equal(t, 1.0, spearman([]float64{3, 1, 2}, []float64{900, 1, 4}))
	assert.Equal(t, -1.0, spearman([]float64{1, 2, 3}, []float64{3, 2, 1}))
	assert.InDelta(t, math.Sqrt(0.9), spearman([]float64{1, 2, 2, 3}, []float64{1, 2, 3, 4}), 1e-15)
	assert.True(t, math.IsNaN(spearman([]float64{1, 1}, []float64{1, 2})))
}
