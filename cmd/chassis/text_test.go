package main

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/chassis-fp/chassis/core"
)

func TestTextFormat(t *testing.T) {
	p := page{first: true}
	printText(&p, tradeOffs(), false)
	assert.Equal(t, `exp(x) - 1
target c, binary64

                            ---- bits of error ----
            cost  speed-up    mean  everyday  worst  program
  input     6.00     1.00x   38.00      2.00  62.00  exp(x) - 1
! 1         2.00     3.00x    1.00     50.00  63.00  x
  2         3.00     2.00x    3.00      2.00  40.00  fma(x, x*0.5, x)
* 3         8.00     0.75x    0.00      0.00   1.00  expm1(x)
* recommended   ! fails on everyday inputs

Worst error found for the input: 62.00 bits, at x = 1e-17
Worst error found for program 3: 1.00 bits, at x = 0.5 (not a proved bound)

the code
`, p.String())
}

func TestAShortTableKeepsTheEndsAndTheUsefulPrograms(t *testing.T) {
	r := &core.Result{Frontier: make([]core.Program, 24), Best: 21}
	for i := range 7 {
		r.Frontier[i].EverydayErrorBits = 50
	}
	assert.Equal(t, []int{0, 7, 10, 13, 16, 19, 21, 23}, spread(r, false))
	assert.Len(t, spread(r, true), 24)
}

func TestColourKeepsTheMessage(t *testing.T) {
	const message = "f:1:2: wrong\n(x)\n ^ here"
	assert.Equal(t, "f:1:2: error: wrong\n(x)\n ^ here\n", style{}.failure(message))
	assert.Equal(t, "\x1b[1mf:1:2: \x1b[0m\x1b[1;31merror: \x1b[0mwrong\n(x)\n\x1b[32m ^ here\x1b[0m\n", style{colour: true}.failure(message))
}
