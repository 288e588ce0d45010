package exhaust

import (
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/tape"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// formula is a problem, ready for exact values and for intervals.
type formula struct {
	args              []sample.Grid
	result            ieee.Format
	readsSign         bool // Whether the formula may mean to tell -0 from 0.
	along             int  // The argument that changes along a row of a proof.
	pre, spec         *expr.Expr
	tape              *tape.Tape
	preCone, specCone []int
}

func newFormula(s *sample.Sampler) *formula {
	p := s.Problem()
	f := &formula{args: s.Grids(), result: p.Format, tape: tape.New(p.Format)}
	f.spec, f.pre = s.Meant()
	f.pre = sample.OnGrids(f.pre) // No input off them is ever run.
	pre, spec := f.tape.Add(f.pre), f.tape.Add(f.spec)
	f.preCone, f.specCone = f.tape.Cone(pre), f.tape.Cone(spec)
	f.readsSign = expr.ReadsSign(f.spec)
	return f
}

// newMachine rounds the truth to binary64, which is within 2^-30 ulp of a binary32.
func (f *formula) newMachine() *exact.Machine { return exact.New(f.spec, f.pre, ieee.Binary64) }

// excuses reports whether any result will do at an input: one with -0, if the formula reads signs.
func (f *formula) excuses(input []float64) bool {
	return f.readsSign && slices.ContainsFunc(input, func(x float64) bool { return x == 0 && math.Signbit(x) })
}

// distance also excuses an exception where the truth overflows.
func (f *formula) distance(p Point) ieee.Distance {
	if f.excuses(p.Input) || sample.SignalsOverflow(p.Got, f.result.Round(p.Truth)) {
		return ieee.Distance{}
	}
	return f.result.Distance(p.Got, p.Truth, 0)
}
