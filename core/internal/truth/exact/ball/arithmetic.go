package ball

import "math"

// twoSum returns x + y, rounded, and what the rounding lost.
func twoSum(x, y float64) (sum, lost float64) {
	sum = x + y
	part := sum - x
	return sum, (x - (sum - part)) + (y - part)
}

// quickSum is twoSum for an x that is zero or no smaller than y.
func quickSum(x, y float64) (sum, lost float64) {
	sum = x + y
	return sum, y - (sum - x)
}

// twoProduct returns x * y, rounded, and what the rounding lost. The conversion
// keeps the compiler from fusing the product into a later sum.
func twoProduct(x, y float64) (product, lost float64) {
	product = float64(x * y)
	return product, math.FMA(x, y, -product)
}

func (a Ball) neg() Ball { return Ball{-a.hi, -a.lo, a.rad, a.exp} }

func (a Ball) abs() Ball {
	if a.hi < 0 {
		return a.neg()
	}
	return a
}

// withSignOf negates a if b is negative.
func (a Ball) withSignOf(b Ball) Ball {
	if b.hi < 0 {
		return a.neg()
	}
	return a
}

func (a Ball) sub(b Ball) Ball { return a.add(b.neg()) }

func (a Ball) add(b Ball) Ball {
	switch {
	case !a.bounded() || !b.bounded():
		return addUnbounded(a, b)
	case a.isZero():
		return b
	case b.isZero():
		return a
	case a.exp < b.exp:
		a, b = b, a
	}
	if b.exp-a.exp < floorExp {
		return normal(a.hi, a.lo, a.rad+2*floor, a.exp)
	}
	scale := power(b.exp - a.exp)
	hi, lo := twoSum(a.hi, b.hi*scale)
	rad, tail := a.rad, 0.0
	if b.lo != 0 || b.rad != 0 {
		if tail, rad = b.lo*scale, rad+b.rad*scale; b.lo != 0 && math.Abs(tail) < floor {
			tail, rad = 0, rad+floor
		} else if b.rad != 0 {
			rad += floor
		}
	}
	if a.lo == 0 && tail == 0 {
		return normal(hi, lo, rad, a.exp)
	}
	tail, e1 := twoSum(a.lo, tail)
	lo, e2 := twoSum(lo, tail)
	hi, lo = twoSum(hi, lo)
	lo, e3 := twoSum(lo, e1)
	hi, lo = twoSum(hi, lo)
	return normal(hi, lo, rad+math.Abs(e2)+math.Abs(e3), a.exp)
}

func addUnbounded(a, b Ball) Ball {
	if a.bounded() {
		a, b = b, a
	}
	switch {
	case a.failed() || b.failed():
	case a.hi == b.hi:
		return beyond(a.hi, max(a.exp, b.exp))
	case b.bounded() && b.exp+3 < a.exp:
		return beyond(a.hi, a.exp-1)
	}
	return failure(a, b)
}

// slight reports whether a has a part whose product with another such can underflow.
func (a Ball) slight() bool { return a.lo != 0 || a.rad != 0 }

func (a Ball) mul(b Ball) Ball {
	if !a.bounded() || !b.bounded() {
		if math.IsInf(a.hi*b.hi, 0) {
			return beyond(a.hi*b.hi, a.exp+b.exp-2)
		}
		return failure(a, b)
	}
	hi, lo := twoProduct(a.hi, b.hi)
	if !a.slight() && !b.slight() {
		return normal(hi, lo, 0, a.exp+b.exp)
	}
	left, e1 := twoProduct(a.hi, b.lo)
	right, e2 := twoProduct(a.lo, b.hi)
	cross, e3 := twoSum(left, right)
	lo, e4 := twoSum(lo, cross)
	hi, lo = quickSum(hi, lo)
	rad := math.Abs(e1) + math.Abs(e2) + math.Abs(e3) + math.Abs(e4) + math.Abs(a.hi)*b.rad + math.Abs(b.hi)*a.rad
	if a.slight() && b.slight() {
		rad += (math.Abs(a.lo)+a.rad)*(math.Abs(b.lo)+b.rad) + floor
	}
	return normal(hi, lo, rad, a.exp+b.exp)
}

func (a Ball) div(b Ball) Ball {
	switch {
	case b.isZero():
		return undefined
	case a.failed() || b.failed() || b.hi == 0 || !a.bounded() && !b.bounded():
		return failure(a, b)
	case !a.bounded():
		return beyond(a.hi*b.hi, a.exp-b.exp-2)
	case !b.bounded():
		return around(a.exp + 2 - b.exp)
	}
	// The remainder a - (first + second) * b is the sum of what each step loses.
	first := a.hi / b.hi
	cross, e1 := twoProduct(first, b.lo)
	rest, e2 := twoSum(math.FMA(-first, b.hi, a.hi), a.lo)
	rest, e3 := twoSum(rest, -cross)
	second := rest / b.hi
	rad := math.Abs(e1) + math.Abs(e2) + math.Abs(e3) + math.Abs(math.FMA(-second, b.hi, rest)) + a.rad
	if b.slight() {
		rad += math.Abs(second*b.lo) + math.Abs(first)*b.rad + floor
	}
	hi, lo := quickSum(first, second)
	return normal(hi, lo, rad/(math.Abs(b.hi)-b.rad), a.exp-b.exp)
}

func (a Ball) sqrt() Ball {
	switch {
	case a.failed() || a.isZero():
		return a
	case a.hi < 0:
		return undefined
	case a.hi == 0:
		return unknown
	case !a.bounded():
		return beyond(1, a.exp/2)
	case a.exp&1 == 1:
		a = Ball{2 * a.hi, 2 * a.lo, 2 * a.rad, a.exp - 1}
	}
	first := math.Sqrt(a.hi)
	rest, lost := twoSum(math.FMA(-first, first, a.hi), a.lo)
	second := rest / (2 * first)
	rad := math.Abs(lost) + a.rad
	if rest != 0 {
		rad += math.Abs(math.FMA(-second, 2*first, rest)) + second*second + floor
	}
	hi, lo := quickSum(first, second)
	// Both roots are above 0.86 * first, so their sum is above 1.8 * first.
	return normal(hi, lo, rad/(1.8*first), a.exp/2)
}

func (a Ball) floor() Ball {
	switch {
	case a.failed():
		return a
	case a.exp >= 52 && a.bounded() && !a.slight():
		return a
	case a.exp > 104:
		return unknown
	}
	whole := Exact(math.Floor(a.approx()))
	whole = whole.add(Exact(math.Floor(a.sub(whole).approx())))
	if a.sub(whole).hi < 0 {
		whole = whole.sub(one)
	}
	if rest := a.sub(whole); whole.rad == 0 && (rest.hi > 0 || rest.isZero()) && rest.sub(one).hi < 0 {
		return whole
	}
	return unknown
}

// round gives the nearest integer. It leaves ties, where rules differ, unknown.
func (a Ball) round() Ball {
	shifted := a.add(half)
	whole := shifted.floor()
	if !whole.failed() && shifted.sub(whole).isZero() {
		return unknown
	}
	return whole
}
