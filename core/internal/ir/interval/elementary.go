package interval

import "math"

// libraryError bounds the relative error of package math as it is used here.
// The worst case is a power near overflow, at about 2^-42.
const libraryError = 0x1p-38

var (
	pi     = Interval{math.Pi, above(math.Pi)}
	halfPi = Interval{pi.Lo / 2, pi.Hi / 2}
	euler  = Interval{math.E, above(math.E)}
)

// pad brackets a result of package math, without crossing zero.
func pad(y float64) Interval {
	size := math.Abs(y)
	z := Interval{
		max(min(size, math.MaxFloat64)*(1-libraryError)-0x1p-1072, 0),
		size*(1+libraryError) + 0x1p-1072,
	}
	if math.Signbit(y) {
		return neg(z)
	}
	return z
}

// curve is a monotone function.
type curve struct {
	f      func(float64) float64
	domain Interval
	open   bool // Whether the finite ends of the domain are poles.
	image  Interval
	falls  bool
	x, y   float64 // A point that it passes exactly.
}

var (
	fromOne = Interval{1, inf}

	cbrtCurve  = curve{f: math.Cbrt, domain: All(), image: All()}
	expCurve   = curve{f: exp, domain: All(), image: nonnegative, y: 1}
	exp2Curve  = curve{f: math.Exp2, domain: All(), image: nonnegative, y: 1}
	expm1Curve = curve{f: math.Expm1, domain: All(), image: Interval{-1, inf}}
	logCurve   = curve{f: log, domain: nonnegative, open: true, image: All(), x: 1}
	log2Curve  = curve{f: func(x float64) float64 { return log(x) / math.Ln2 }, domain: nonnegative, open: true, image: All(), x: 1}
	log10Curve = curve{f: func(x float64) float64 { return log(x) / math.Ln10 }, domain: nonnegative, open: true, image: All(), x: 1}
	log1pCurve = curve{f: math.Log1p, domain: Interval{-1, inf}, open: true, image: All()}
	asinCurve  = curve{f: asin, domain: unit, image: Interval{-halfPi.Hi, halfPi.Hi}}
	acosCurve  = curve{f: acos, domain: unit, image: Interval{0, pi.Hi}, falls: true, x: 1}
	atanCurve  = curve{f: math.Atan, domain: All(), image: Interval{-halfPi.Hi, halfPi.Hi}}
	sinhCurve  = curve{f: sinh, domain: All(), image: All()}
	coshCurve  = curve{f: cosh, domain: nonnegative, image: fromOne, y: 1}
	tanhCurve  = curve{f: math.Tanh, domain: All(), image: unit}
	asinhCurve = curve{f: math.Asinh, domain: All(), image: All()}
	acoshCurve = curve{f: math.Acosh, domain: fromOne, image: nonnegative, x: 1}
	atanhCurve = curve{f: math.Atanh, domain: unit, open: true, image: All()}
	erfCurve   = curve{f: math.Erf, domain: All(), image: unit}
	erfcCurve  = curve{f: math.Erfc, domain: All(), image: Interval{0, 2}, falls: true, y: 1}
)

func (c *curve) at(x float64) Interval {
	switch {
	case x == c.x:
		return Point(c.y)
	case (x > c.x) != c.falls:
		return pad(c.f(x)).Meet(Interval{c.y, c.image.Hi})
	}
	return pad(c.f(x)).Meet(Interval{c.image.Lo, c.y})
}

func (c *curve) over(a Interval) Interval {
	a = a.Meet(c.domain)
	if a.Empty() || a.isPoint() && !c.definedOn(a) {
		return None()
	}
	return c.at(a.Lo).Join(c.at(a.Hi))
}

func (c *curve) definedOn(a Interval) bool {
	atPole := a.Lo == c.domain.Lo && a.Lo != -inf || a.Hi == c.domain.Hi && a.Hi != inf
	return a.within(c.domain) && (!c.open || !atPole)
}

// The functions below avoid the weak spots of package math: early overflow,
// subnormal arguments of Log, and cancellation near 1 in Asin and Acos.

func exp(x float64) float64 {
	half := math.Exp(x / 2)
	return half * half
}

func log(x float64) float64 {
	if x < 0x1p-1000 {
		return math.Log(x*0x1p100) - 100*math.Ln2
	}
	return math.Log(x)
}

func asin(x float64) float64 { return math.Atan2(x, math.Sqrt((1-x)*(1+x))) }

func acos(x float64) float64 { return math.Atan2(math.Sqrt((1-x)*(1+x)), x) }

func sinh(x float64) float64 {
	if math.Abs(x) > 700 {
		return math.Copysign(cosh(x), x)
	}
	return math.Sinh(x)
}

func cosh(x float64) float64 {
	if x = math.Abs(x); x > 700 {
		return exp(x - math.Ln2)
	}
	return math.Cosh(x)
}

func pow(a, b Interval) Interval {
	if b == Point(2) {
		return square(a)
	}
	z := None()
	if a.Hi > 0 || a.Hi == 0 && b.Hi >= 0 {
		z = powPositive(a.Meet(nonnegative), b)
	}
	if a.Lo < 0 && b.holdsInteger() {
		whole := Interval{math.Ceil(b.Lo), math.Floor(b.Hi)}
		size := powPositive(neg(a).Meet(nonnegative), whole)
		if !whole.isPoint() || math.Mod(whole.Lo, 2) == 0 {
			z = z.Join(size)
		}
		if !whole.isPoint() || math.Mod(whole.Lo, 2) != 0 {
			z = z.Join(neg(size))
		}
	}
	return z
}

func powPositive(a, b Interval) Interval {
	z := power(a.Lo, b.Lo).Join(power(a.Hi, b.Lo))
	if b.isPoint() {
		return z
	}
	return z.Join(power(a.Lo, b.Hi)).Join(power(a.Hi, b.Hi))
}

func power(x, y float64) Interval {
	switch {
	case y == 0 || x == 1:
		return Point(1)
	case y == 1:
		return Point(x)
	case x == 0 && y > 0:
		return Point(0)
	case (x > 1) == (y > 0):
		return pad(exp(y * log(x))).Meet(fromOne)
	}
	return pad(exp(y * log(x))).Meet(Interval{0, 1})
}

// passes reports whether a may hold a number of the form (phase + k*period) * pi.
func passes(a Interval, phase, period float64) bool {
	return div(sub(div(a, pi), Point(phase)), Point(period)).holdsInteger()
}

// reduced brackets f(x) for a periodic f, whose argument reduction costs an
// absolute error.
func reduced(f func(float64) float64, x float64) Interval {
	if x == 0 {
		return Point(f(0))
	}
	if math.Abs(x) < 1.5 {
		return pad(f(x))
	}
	y := f(x)
	slip := 0x1p-48 * (1 + y*y)
	return add(pad(y), Interval{-slip, slip})
}

// wave encloses a sine or cosine, which has a crest at crest * pi.
func wave(f func(float64) float64, crest float64, a Interval) Interval {
	if !(a.Hi-a.Lo < 7) {
		return unit
	}
	z := reduced(f, a.Lo).Join(reduced(f, a.Hi))
	if !a.isPoint() && passes(a, crest, 2) {
		z.Hi = 1
	}
	if !a.isPoint() && passes(a, crest+1, 2) {
		z.Lo = -1
	}
	return z.Meet(unit)
}

func tan(a Interval) Interval {
	if passes(a, 0.5, 1) {
		return All()
	}
	return Interval{reduced(math.Tan, a.Lo).Lo, reduced(math.Tan, a.Hi).Hi}
}

func atan2(y, x Interval) Interval {
	z := None()
	if y.Hi > 0 {
		z = angleAbove(y.Meet(nonnegative), x)
	}
	if y.Lo < 0 {
		z = z.Join(neg(angleAbove(neg(y).Meet(nonnegative), x)))
	}
	if y.Contains(0) && x.Hi > 0 {
		z = z.Join(Point(0))
	}
	if y.Contains(0) && x.Lo < 0 {
		z = z.Join(pi)
	}
	return z
}

// angleAbove is atan2 for the positive members of y.
func angleAbove(y, x Interval) Interval {
	if x.Lo > 0 {
		return atanCurve.over(div(y, x))
	}
	return sub(halfPi, atanCurve.over(div(x, y))).Meet(Interval{0, pi.Hi})
}

// The gamma function falls on (0, gammaTurn] and rises afterwards.
const gammaTurn = 1.4616321449683623

func lgamma(a Interval) Interval {
	switch {
	case a.Hi <= 0 && a.isInteger():
		return None()
	case a.Lo < 0:
		return All()
	}
	at := func(x float64) Interval {
		y := -log(x)
		if x > 0x1p-70 {
			y, _ = math.Lgamma(x)
		}
		return add(pad(y), Interval{-0x1p-48, 0x1p-48})
	}
	return at(a.Lo).Join(at(a.Hi)).Join(at(min(max(gammaTurn, a.Lo), a.Hi)))
}

func tgamma(a Interval) Interval {
	size := lgamma(a)
	if size.Empty() || a.Lo < 0 {
		return size
	}
	return expCurve.over(size)
}
