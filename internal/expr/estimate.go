package expr

import "math"

// These are the special functions in binary64, where package math has none or a weak one.

// j1 keeps the sign of a tiny argument.
func j1(x float64) float64 { return math.Copysign(1, x) * math.J1(math.Abs(x)) }

// y0 avoids the subnormal arguments of math.Log.
func y0(x float64) float64 {
	const scale = 100
	if 0 < x && x < 0x1p-1000 {
		return math.Y0(math.Ldexp(x, scale)) - scale*math.Ln2*2/math.Pi
	}
	return math.Y0(x)
}

// digamma has a small absolute error, but not a small relative one beside its roots.
func digamma(x float64) float64 {
	const asymptotic = 16 // From here on, five terms of the series are right to 1e-16.
	if x <= 0 {
		if x == math.Floor(x) {
			return math.NaN()
		}
		return digamma(1-x) - math.Pi/math.Tan(math.Pi*(x-math.Round(x)))
	}
	var sum float64
	for ; x < asymptotic; x++ {
		sum += 1 / x
	}
	z := 1 / (x * x)
	return math.Log(x) - 0.5/x - z*(1.0/12-z*(1.0/120-z*(1.0/252-z*(1.0/240-z/132)))) - sum
}

func erfcx(x float64) float64 {
	const asymptotic, terms = 25, 8 // From here on, so many terms of the series are right to 1e-18.
	if !(x >= asymptotic) {
		return exp(x*x) * math.Erfc(x)
	}
	sum := 1.0
	for k := terms; k > 0; k-- {
		sum = 1 - sum*(float64(k)-0.5)/(x*x)
	}
	return sum / math.SqrtPi / x
}

func erfinv(x float64) float64 {
	if math.Abs(x) > 0.5 {
		return math.Copysign(erfcinv(1-math.Abs(x)), x)
	}
	return math.Erfinv(x)
}

// erfcinv solves for the logarithm by Newton's method, since math.Erfcinv rounds 1 - x.
func erfcinv(x float64) float64 {
	const steps = 6
	switch {
	case x > 1.5:
		return -erfcinv(2 - x)
	case !(0 < x && x < 0.5):
		return math.Erfinv(1 - x)
	}
	logarithm := log(x)
	y := math.Sqrt(-logarithm)
	for range steps {
		scaled := erfcx(y)
		y += (math.Log(scaled) - y*y - logarithm) * scaled * (math.SqrtPi / 2)
	}
	return y
}
