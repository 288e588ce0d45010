package main

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/chassis-fp/chassis/core"
)

func TestTextFormat(t *testing.T) {
	p := page{first: true}
	printText(&p, tradeOffs(), true)
	assert.Equal(t, `exp(x) - 1
target c, binary64

                                              ---- bits of error ----
                      size    cost  speed-up    mean  everyday  worst  program
  input                  2    6.00     1.00x   38.00      2.00  62.00  exp(x) - 1
! 1                      0    2.00     3.00x    1.00     50.00  63.00  x
  2 speed                2    3.00     2.00x    3.00      2.00  40.00  fma(x, x*0.5, x)
* 3 simple, accuracy     1    8.00     0.75x    0.00      0.00   1.00  expm1(x)
* recommended   ! fails on everyday inputs

Worst error found for the input: 62.00 bits, at x = 1e-17
Worst error found for program 3: 1.00 bits, at x = 0.5 (not a proved bound)
No error over 8 bits found for sizes from 1e-150 to 1e150.

the code
`, p.String())
}

func TestAShortTableHasThePreferencesAndTheRealTradesBetweenThem(t *testing.T) {
	r := &core.Result{Best: 5, Preferred: map[core.Preference]int{core.PreferSpeed: 1, core.PreferSimple: 5, core.PreferAccuracy: 6}}
	for _, p := range [][3]float64{
		{1, 60, 60}, // A constant.
		{4, 30, 2},
		{5, 29.9, 2}, // Hardly better than the last.
		{6, 10, 1},
		{9.5, 3, 1}, // Hardly faster than the next.
		{10, 1, 0.3},
		{30, 0, 0},
	} {
		r.Frontier = append(r.Frontier, core.Program{Cost: p[0], ErrorBits: p[1], EverydayErrorBits: p[2]})
	}
	assert.Equal(t, []int{1, 3, 5, 6}, shownPrograms(r, false))
	assert.Len(t, shownPrograms(r, true), len(r.Frontier))
}

func TestOneLineSaysWhereAProgramHolds(t *testing.T) {
	r, at := &core.Result{Args: []string{"x"}}, core.Point{"x": 1.0000000123}
	for want, p := range map[string]core.Program{
		"no error over 8 bits found at any size":                                           {ReliableSizes: &[2]float64{math.SmallestNonzeroFloat64, math.MaxFloat64}},
		"no error over 8 bits found for sizes up to 1e3":                                   {ReliableSizes: &[2]float64{math.SmallestNonzeroFloat64, 1000}},
		"no error over 8 bits found for sizes from 1e-9 up":                                {ReliableSizes: &[2]float64{1e-9, math.MaxFloat32}},
		"an error over 8 bits was found at everyday sizes, such as x = 1.0000000123":       {UnreliableInput: at},
		"the formula itself is ill-conditioned near x = 1, and over 8 bits are lost there": {UnreliableInput: at, IllConditioned: true},
	} {
		assert.Equal(t, want, reliabilityText(r, p))
	}
}

func TestColourKeepsTheMessage(t *testing.T) {
	const message = "f:1:2: wrong\n(x)\n ^ here"
	assert.Equal(t, "f:1:2: error: wrong\n(x)\n ^ here\n", style{}.failure(message))
	assert.Equal(t, "\x1b[1mf:1:2: \x1b[0m\x1b[1;31merror: \x1b[0mwrong\n(x)\n\x1b[32m ^ here\x1b[0m\n", style{colour: true}.failure(message))
}
