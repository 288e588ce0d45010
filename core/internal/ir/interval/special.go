package interval

import (
	"math"

	"github.com/chassis-fp/chassis/internal/expr"
)

// Up to besselTurn no Bessel function has a crest or a root, but at 0.
const besselTurn = 0.875

// bessel encloses a Bessel function. Up to besselTurn it is monotone. Beyond, it and its slope are below 2/√x.
func bessel(op expr.Op) func(a, _ Interval) Interval {
	e := op.Entry()
	at := func(x float64) Interval { return pad(expr.Compute(op, x, 0, 0)) }
	half := func(a Interval) Interval {
		z := None()
		if near := a.Meet(Interval{0, besselTurn}); !near.Empty() {
			z = at(near.Lo).Join(at(near.Hi))
		}
		if far := a.Meet(Interval{besselTurn, inf}); !far.Empty() {
			envelope := 2 / math.Sqrt(min(far.Lo, math.MaxFloat64))
			wave := Interval{-envelope, envelope}
			if width := far.Hi - far.Lo; width < 1 {
				wave = add(at(far.Lo), mul(wave, Point(width+libraryError)))
			}
			z = z.Join(wave)
		}
		return z
	}
	return func(a, _ Interval) Interval {
		if e.Parity == 0 && a.Hi <= 0 {
			return None()
		}
		z := half(a)
		if mirrored := half(neg(a)); e.Parity == expr.Even {
			z = z.Join(mirrored)
		} else if e.Parity == expr.Odd && !mirrored.Empty() {
			z = z.Join(neg(mirrored))
		}
		return z.Meet(closure(e.Range))
	}
}

// digamma rises between any two poles.
func digamma(a Interval) Interval {
	switch {
	case a.Hi <= 0 && a.isInteger():
		return None()
	case a.Lo < 0 && a.holdsInteger():
		return All()
	}
	at := func(x float64) Interval {
		if x == 0 {
			return pad(-inf)
		}
		return add(pad(expr.Compute(expr.Digamma, x, 0, 0)), Interval{-libraryError, libraryError})
	}
	return Interval{at(a.Lo).Lo, at(a.Hi).Hi}
}
