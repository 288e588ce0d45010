package sdk

import (
	"fmt"
	"math"

	"github.com/chassis-fp/chassis/internal/ieee"
)

// Lookup is the Func of a permutation: it picks an entry of op's table by the low bits of op's
// one argument, which is binary32 or binary64. That only moves bits, so it needs no hardware.
func Lookup(op Operator) (Func, error) {
	entries := len(op.Args) - 1
	if entries < 2 || entries&(entries-1) != 0 {
		return nil, fmt.Errorf("%s needs one argument and a table", op.Link)
	}
	bits := math.Float64bits
	if f := op.Args[0].ieee(); f == ieee.Binary32 {
		bits = func(t float64) uint64 { return uint64(math.Float32bits(float32(t))) }
	} else if f != ieee.Binary64 {
		return nil, fmt.Errorf("%s cannot read the bits of a %s", op.Link, f)
	}
	return func(out []float64, args [][]float64) error {
		for i, t := range args[0] {
			out[i] = args[1+bits(t)&uint64(entries-1)][i]
		}
		return nil
	}, nil
}
