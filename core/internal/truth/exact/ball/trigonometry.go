package ball

import (
	"math"
	"math/bits"
)

// turn is a fraction of a full turn, in 192 bits, most significant first.
type turn [3]uint64

func (f turn) plus(g turn) turn {
	var carry uint64
	for k := 2; k >= 0; k-- {
		f[k], carry = bits.Add64(f[k], g[k], carry)
	}
	return f
}

func (f turn) negated() turn { return turn{^f[0], ^f[1], ^f[2]}.plus(turn{2: 1}) }

// turnOf reduces an angle of one float, from 2^-12 up, to within 2^-138 of a
// turn. As in Payne and Hanek's method, it skips the bits of 1/(2 pi) that give
// whole turns.
func (t *tables) turnOf(a Ball) turn {
	significand, first := uint64(math.Abs(a.hi)*0x1p52), uint(a.exp-52+turnPadding)
	words, shift := t.turns[first/64:], first%64
	var f turn
	var carry uint64
	for k := 2; k >= 0; k-- {
		high, low := bits.Mul64(significand, words[k]<<shift|words[k+1]>>(64-shift))
		f[k], carry = bits.Add64(low, carry, 0)
		carry += high
	}
	if a.hi < 0 {
		return f.negated()
	}
	return f
}

// reducedAngle returns j and r such that a = j * pi/grid + r, up to whole turns.
// a must be bounded, with an exponent of at most maxAngleExp.
func (t *tables) reducedAngle(a Ball) (j int, r Ball) {
	if a.exp < -gridExp || a.hi == 0 {
		return 0, a
	}
	f, rest := t.turnOf(Ball{hi: a.hi, exp: a.exp}), normal(a.lo, 0, a.rad, a.exp)
	if low := Exact(a.lo).scale(a.exp); a.lo != 0 && low.exp >= -12 {
		f, rest = f.plus(t.turnOf(low)), normal(0, 0, a.rad, a.exp)
	}
	const shift = 63 - gridExp
	nearest := (f[0] + 1<<(shift-1)) >> shift
	f[0] -= nearest << shift
	sign := 1.0
	if int64(f[0]) < 0 {
		f, sign = f.negated(), -1
	}
	// Three exact parts hold the first 158 bits.
	hi, lo := twoSum(float64(f[0]>>11), float64((f[0]<<53|f[1]>>11)>>11)*0x1p-53)
	lo, lost := twoSum(lo, float64((f[1]<<42|f[2]>>22)>>12)*0x1p-105)
	hi, lo = twoSum(hi, lo)
	return int(nearest), normal(sign*hi, sign*lo, math.Abs(lost)+0x1p-83, -52).mul(t.pi).add(rest)
}

// sinAt is sin(j * pi/grid + r), for a small r.
func (t *tables) sinAt(j int, r Ball) Ball {
	w := r.mul(r).neg()
	var z Ball
	if sine := t.sines[j%(2*grid)]; !sine.isZero() {
		z = sine.mul(t.cos.at(w))
	}
	if cosine := t.sines[(j+grid/2)%(2*grid)]; !cosine.isZero() {
		z = z.add(cosine.mul(r).mul(t.sin.at(w)))
	}
	return z
}

// wave is sin(a + phase * pi/grid). Where the angle is too vague, it still
// gives the bound of 1, which decides a sum with something much larger.
func (t *tables) wave(a Ball, phase int) Ball {
	if a.failed() {
		return a
	}
	if a.exp <= maxAngleExp {
		if j, r := t.reducedAngle(a); r.exp < -4 {
			return t.sinAt(j+phase, r)
		} else if r.isZero() {
			return t.sines[phase]
		}
	}
	return around(0)
}

func (t *tables) tan(a Ball) Ball {
	if a.failed() || a.exp > maxAngleExp {
		return failure(a, a)
	}
	j, r := t.reducedAngle(a)
	return t.sinAt(j, r).div(t.sinAt(j+grid/2, r))
}

func (t *tables) atan(a Ball) Ball {
	switch {
	case a.failed() || a.hi == 0: // No arctangent is larger than its argument.
		return a
	case a.hi < 0:
		return t.atan(a.neg()).neg()
	case a.exp >= 0:
		return t.pi.scale(-1).sub(t.atanToOne(one.div(a)))
	}
	return t.atanToOne(a)
}

func (t *tables) atanToOne(a Ball) Ball {
	if a.failed() || a.hi == 0 {
		return a
	}
	j := int(a.approx()*grid + 0.5)
	if j > 0 {
		near := Exact(float64(j) / grid)
		a = a.sub(near).div(one.add(a.mul(near)))
	}
	return t.angles[j].add(a.mul(t.atanh.at(a.mul(a).neg())))
}

func (t *tables) asin(a Ball) Ball {
	return t.atan(a.div(one.add(one.sub(a).mul(one.add(a)).sqrt()))).scale(1)
}

func (t *tables) acos(a Ball) Ball {
	above := one.add(a)
	if above.isZero() {
		return t.pi
	}
	return t.atan(one.sub(a).div(above).sqrt()).scale(1)
}
