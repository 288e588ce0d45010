package ball

import (
	"math"
	"math/bits"
)

// seriesTerms is enough for 104 bits at an argument below 2^-6.
const seriesTerms = 18

type coefficient struct{ hi, lo float64 }

// series is a power series whose first coefficient is 1, and none is larger.
type series [seriesTerms]coefficient

// at sums the series, if w is below 2^-6.
//
// The terms left out add up to less than 1.02 * 2^-104. Those summed in plain
// float64 are below 2^-52 and lose less than 4.1 * 2^-105. The last step in
// double-double loses less than 2^-104, and each one before it 64 times less.
// With the error of the coefficients, all that is below 2^-101. The slope is below 2.
func (s *series) at(w Ball) Ball {
	small := -w.exp - 1 // Apart from its radius, w is below 2^-small.
	switch {
	case w.isZero():
		return one
	case !w.bounded() || small < 6:
		return failure(w, w)
	case small > 104:
		return Ball{hi: 1, rad: power(max(2-small, floorExp))}
	}
	scale := power(w.exp)
	x, tail := w.hi*scale, w.lo*scale
	terms, doubled := (103+small)/small, (51+small)/small
	var hi, lo float64
	for k := terms - 1; k >= doubled; k-- {
		hi = hi*x + s[k].hi
	}
	for k := doubled - 1; k >= 0; k-- {
		product, lost := twoProduct(hi, x)
		lost += hi*tail + lo*x
		hi, lo = quickSum(s[k].hi, product)
		lo += lost + s[k].lo
	}
	hi, lo = quickSum(hi, lo)
	return normal(hi, lo, 0x1p-101+2*w.rad*scale, 0)
}

// farExp is the exponent of an argument from which exp gives only a bound.
const farExp = 29

// reducedExp returns k and e such that exp(a) = 2^(k/grid) * (1 + e).
func (t *tables) reducedExp(a Ball) (k int64, e Ball) {
	if a.exp >= -gridExp-2 {
		steps := math.RoundToEven(a.approx() * (grid / math.Ln2))
		k, a = int64(steps), a.sub(Exact(steps/grid).mul(t.ln2))
	}
	return k, a.mul(t.expm1.at(a))
}

func (t *tables) exp(a Ball) Ball {
	switch {
	case a.failed():
		return a
	case a.exp >= farExp && a.hi > 0:
		return beyond(1, 1<<farExp)
	case a.exp >= farExp && a.hi < 0:
		return around(-1 << farExp)
	case a.exp >= farExp:
		return unknown
	}
	k, e := t.reducedExp(a)
	if e = one.add(e); k == 0 {
		return e
	}
	return e.mul(t.powers[k&(grid-1)]).scale(k >> gridExp)
}

func (t *tables) expMinusOne(a Ball) Ball {
	if a.exp < -gridExp {
		return a.mul(t.expm1.at(a))
	}
	return t.exp(a).sub(one)
}

// logRatio is log((1+s) / (1-s)), for a small s.
func (t *tables) logRatio(s Ball) Ball { return s.mul(t.atanh.at(s.mul(s))).scale(1) }

func (t *tables) log(a Ball) Ball {
	switch {
	case a.hi < 0 || a.isZero():
		return undefined
	case !a.bounded() || a.hi == 0:
		return failure(a, a)
	}
	doublings := a.exp
	if a.hi >= 1.5 {
		doublings++
	}
	a.exp -= doublings
	j := int(a.approx()*grid + 0.5)
	near := Exact(float64(j) / grid)
	rest := t.logRatio(a.sub(near).div(a.add(near)))
	return rest.add(t.logs[j]).add(Exact(float64(doublings)).mul(t.ln2))
}

func (t *tables) log1p(a Ball) Ball {
	if a.exp < -gridExp {
		return t.logRatio(a.div(two.add(a)))
	}
	return t.log(one.add(a))
}

func (t *tables) pow(a, b Ball) Ball {
	if a.failed() || b.failed() {
		return failure(a, b)
	}
	if n := b.approx(); !b.slight() && b.exp >= 0 && b.exp < 8 && n == math.Trunc(n) {
		return a.powInt(int(n))
	}
	switch {
	case a.hi > 0:
		return t.exp(b.mul(t.log(a)))
	case a.isZero() && b.hi > 0:
		return a
	case a.hi == 0:
		return unknown
	}
	switch fraction := b.sub(b.floor()); {
	case fraction.hi > 0:
		return undefined
	case !fraction.isZero():
		return unknown
	}
	size, halved := t.pow(a.neg(), b), b.scale(-1)
	switch parity := halved.sub(halved.floor()); {
	case parity.isZero():
		return size
	case parity.hi > 0:
		return size.neg()
	}
	return unknown
}

func (a Ball) powInt(n int) Ball {
	switch {
	case n < 0:
		return one.div(a.powInt(-n))
	case n == 0:
		return one
	}
	z := a
	for bit := bits.Len(uint(n)) - 2; bit >= 0; bit-- {
		if z = z.mul(z); n>>bit&1 == 1 {
			z = z.mul(a)
		}
	}
	return z
}

func (t *tables) cbrt(a Ball) Ball {
	if a.hi == 0 && !a.isZero() {
		return around(a.exp/3 + 2)
	}
	return t.pow(a.abs(), one.div(Exact(3))).withSignOf(a)
}

// The odd functions below work on |a|. A ball around zero passes through abs
// unchanged, which is sound because each formula also holds below zero.

func (t *tables) sinh(a Ball) Ball {
	e := t.expMinusOne(a.abs())
	if !e.bounded() {
		return e.scale(-2).withSignOf(a)
	}
	return e.add(e.div(e.add(one))).scale(-1).withSignOf(a)
}

func (t *tables) cosh(a Ball) Ball {
	e := t.exp(a.abs())
	return e.add(one.div(e)).scale(-1)
}

func (t *tables) tanh(a Ball) Ball {
	e := t.expMinusOne(a.abs().neg().scale(1))
	return e.neg().div(e.add(two)).withSignOf(a)
}

func (t *tables) asinh(a Ball) Ball {
	square := a.mul(a)
	return t.log1p(a.abs().add(square.div(one.add(one.add(square).sqrt())))).withSignOf(a)
}

func (t *tables) acosh(a Ball) Ball {
	above := a.sub(one)
	return t.log1p(above.add(above.sqrt().mul(a.add(one).sqrt())))
}

func (t *tables) artanh(a Ball) Ball {
	return t.log1p(a.abs().scale(1).div(one.sub(a.abs()))).scale(-1).withSignOf(a)
}
