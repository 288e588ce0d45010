package policy

import (
	"cmp"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
)

const (
	// LibraryUlps is what the fast functions of vector libraries keep to, and libraryBits is that in bits.
	LibraryUlps, libraryBits = 4, 2.33
	// A formula may lose more even with such a library, as exp(x·y) does. Up to mostRelaxedUlps a kernel may then
	// lose as much, if that makes it relaxedSpeedUp times as fast. Its mean may be one rounding worse.
	mostRelaxedUlps, relaxedSpeedUp = 64, 1.5
	// The library's worst error is taken from a few thousand points, and a hunt finds about so much more.
	huntedExcess = 1.4
	// Where no program keeps to that, one and a half times the error is as good.
	librarySlack = 0.58
)

// Relaxed is the worst and the mean error in ulps that a kernel may have, given those of its formula with a library.
// They are 0 if that allows no more than LibraryUlps.
func Relaxed(worst, mean float64) (ulps, meanUlps float64) {
	if worst <= LibraryUlps || !(worst <= mostRelaxedUlps) {
		return 0, 0
	}
	return huntedExcess * worst, mean + OneRounding
}

// WorthRelaxing reports whether a program that is only Relaxed is to be preferred to one within LibraryUlps.
func WorthRelaxing(strict, relaxed *Figures) bool {
	return relaxed.Cost.Mean()*relaxedSpeedUp <= strict.Cost.Mean()
}

// LastResort reports whether a program is never taken for its speed, and is held against a budget only after all the others.
// It does not build everywhere, or it gives up the sign of a zero for speed at inputs that are rare.
func LastResort(u dag.Uses) bool { return u.Has(dag.Wide | dag.Detour) }

// fastest is the program for PreferSpeed: the cheapest that is no less accurate than the
// input, or than the simplest program if the target cannot run the input.
func (c Choice) fastest() *Figures {
	mark := cmp.Or(c.Input, c.simplest())
	return c.cheapest(mark, func(p *Figures) bool {
		return !p.Harmful && p.Error[0] <= mark.Error[0]+allowance && p.Error[1] <= mark.Error[1]+allowance &&
			(p.Worst <= max(mark.Worst+worstTolerance, FewRoundings) || mark.Worst > failure)
	})
}

// libraryGrade is the program for PreferSimple on a SIMD target: the cheapest that is as accurate as a
// vector library. If none is, the simplest program shows what the formula allows.
func (c Choice) libraryGrade() *Figures {
	good := func(p *Figures) bool { return p.Worst <= libraryBits && !p.Has(dag.DropsComparison|dag.Detour) }
	if p := least(c.Programs, c.time, good); p != nil {
		return p
	}
	mark := c.simplest()
	misses := func(p *Figures) float64 { return p.Misses.ordinaryBurden() + p.Misses.extremeBurden() }
	return c.cheapest(mark, func(p *Figures) bool {
		return !p.Regresses && p.Worst <= mark.Worst+librarySlack && misses(p) <= misses(mark)+tolerance &&
			p.Error[0] <= max(mark.Error[0]+allowance, 1) && p.Error[1] <= max(mark.Error[1]+allowance, 1)
	})
}

// cheapest is mark, unless a cheaper program passes a test.
func (c Choice) cheapest(mark *Figures, passes func(*Figures) bool) *Figures {
	return cmp.Or(least(c.Programs, c.time, func(p *Figures) bool {
		return c.time(p) < c.time(mark) && !p.Has(dag.DropsComparison) && !LastResort(p.Uses) && passes(p)
	}), mark)
}
