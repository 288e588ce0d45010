// Package policy says which program Chassis recommends, and why. No other package
// holds a preference between programs.
//
// choice.go has what the three preferences share, and simple.go, accuracy.go and speed.go
// have one each. The search cannot apply their rules, which need the worst errors of
// finished programs. It minimises the Objectives of objective.go instead.
package policy

import (
	"math"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Figures are what the policy knows of a program. Errors are in bits.
type Figures struct {
	dag.Uses
	Cost       dag.Cost
	Error      [2]float64 // The means, on bit-uniform and on everyday inputs.
	Worst      float64    // The largest found.
	Tail       float64    // The mean of what errors exceed FewRoundings, over all points.
	Breakdowns int        // The points at which its outcome BreaksDown.
	Harmful    bool       // Its outcome at some point Disqualifies it.
	Regresses  bool       // One such point is ordinary.
	Coarse     bool       // Its result's format is.
	Misses     Misses
	Felt       [2]float64 // The means of that function of the errors.
}

// How errors are counted.
const (
	// Both kinds of input matter alike: the one finds overflow, and the other is what users have.
	uniformWeight, everydayWeight = 1, 1
	// A total failure at one input weighs as much as one bit lost at all of them.
	worstWeight = 1.0 / 64
	// The worst error cannot tell one failure from a whole band of them, so each doubling of the breakdowns weighs too.
	breakdownWeight = 0.1

	// OneRounding is a mean error that nobody would pay to remove,
	OneRounding = 0.5
	// and FewRoundings, which is 7 ulps, is such an error at one point.
	FewRoundings = 3.01
	// An error past failure bits is a failure, however large it is.
	failure = 16
	// tolerance is the least difference of scores that is not the sample's noise.
	tolerance = 0.05
)

// Score orders programs by all three errors, and their breakdowns. Less is better.
func (p *Figures) Score() float64 {
	return uniformWeight*p.Error[0] + everydayWeight*p.Error[1] + worstWeight*p.Worst + breakdownWeight*math.Log2(1+float64(p.Breakdowns))
}

// AccurateBits is the most error of a result that counts as right: a quarter of its digits.
func AccurateBits(f ieee.Format) float64 { return float64(f.Sig) / 4 }

// LostBits is the least error of a result that has no digit right. Such results are
// all alike: a wrong number is no better than NaN or an exception.
func LostBits(f ieee.Format) float64 { return float64(f.Sig - 1) }

// Outcome is what a program did at one point.
type Outcome struct {
	Got, Want       float64
	Bits, InputBits float64 // Its error there, and the input's.
	Ordinary        bool    // Whether the point is one that people really have.
}

// BreaksDown reports whether a part has overflowed, underflowed or been undefined, at
// an ordinary point whose true result is a normal number.
func (o Outcome) BreaksDown(f ieee.Format) bool {
	size := math.Abs(o.Want)
	return o.Ordinary && f.MinNormal() <= size && size <= f.Max() && (o.Got == 0 || o.Got-o.Got != 0) && o.Bits > AccurateBits(f)
}

// HidesOverflow reports whether a program gives a finite number, far from a true result that overflows.
func (o Outcome) HidesOverflow(f ieee.Format) bool {
	return math.IsInf(o.Want, 0) && o.Got-o.Got == 0 && o.Bits > AccurateBits(f)
}

// Disqualifies reports whether an outcome keeps a program from being recommended. All harm does,
// but for an overflow that is hidden at extreme arguments. No guard can cure that, since an
// input that overflows there is as often wrong as right. The search shuns it, and a caveat names it.
func (o Outcome) Disqualifies(f ieee.Format) bool {
	return o.Harms(f) && (o.Ordinary || !o.HidesOverflow(f))
}

// Harms reports whether a program fails at a point in a way that the input does not.
func (o Outcome) Harms(f ieee.Format) bool {
	accurate := AccurateBits(f)
	switch {
	case o.Bits <= accurate:
		return false
	case math.IsInf(o.Want, 0) && o.HidesOverflow(f): // The first test spares this hot place a copy of o.
		// The input shows it, be it only by NaN.
		return o.InputBits <= accurate || o.InputBits >= float64(f.Width())
	case o.Got-o.Got != 0 || math.Signbit(o.Got) != math.Signbit(o.Want) && o.Got != 0 && o.Want != 0:
		return o.InputBits <= accurate
	}
	// An input with a few digits right may have them by luck, so here it must have nearly all.
	return o.Ordinary && o.InputBits <= FewRoundings && o.Bits > accurate+FewRoundings
}

// Usable reports whether a program may stand in for a formula that the target
// cannot run as written. It must keep seven eighths of its digits on average.
func (p *Figures) Usable(f ieee.Format) bool { return max(p.Error[0], p.Error[1]) <= float64(f.Sig)/8 }
