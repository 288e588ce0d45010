package ieee

import "math"

// Ordinal is the position of x among the format's values. Both zeros are at 0,
// and infinity follows the largest value. x must be a value of f, and not NaN.
func (f Format) Ordinal(x float64) int64 {
	var n int64
	switch a := math.Abs(x); {
	case f == Binary64:
		n = int64(math.Float64bits(a))
	case f == Binary32:
		n = int64(math.Float32bits(float32(a)))
	case math.IsInf(a, 0):
		if n = (1<<f.Exp - 1) << (f.Sig - 1); !f.HasInf() {
			n = 1<<(f.Width()-1) - 1
		}
	case a != 0:
		_, e := math.Frexp(a)
		n = int64(max(e-1, f.MinExp())-f.MinExp())<<(f.Sig-1) + int64(math.Ldexp(a, -f.unit(e)))
	}
	negative := int64(math.Float64bits(x)) >> 63 // A jump on the sign would be mispredicted.
	return (n ^ negative) - negative
}

// FromOrdinal is the inverse of Ordinal.
func (f Format) FromOrdinal(n int64) float64 {
	switch {
	case n < 0:
		return -f.FromOrdinal(-n)
	case f == Binary64:
		return math.Float64frombits(uint64(n))
	case f == Binary32:
		return float64(math.Float32frombits(uint32(n)))
	}
	binade := max(n>>(f.Sig-1)-1, 0)
	return f.clamp(math.Ldexp(float64(n-binade<<(f.Sig-1)), int(binade)+f.MinExp()-f.Sig+1))
}

// Ulps is the number of steps between two values of f, neither of them NaN.
func (f Format) Ulps(x, y float64) uint64 {
	a, b := f.Ordinal(x), f.Ordinal(y)
	return uint64(max(a, b)) - uint64(min(a, b))
}

// ErrorBits is log2(1 + the distance in ulps). A NaN scores the format's width,
// unless it is how a format without infinities overflows.
func (f Format) ErrorBits(got, want float64) float64 {
	switch {
	case got == want:
		return 0
	case got != got && !f.HasInf() && math.IsInf(want, 0):
		return 0
	case got != got:
		return float64(f.Width())
	}
	ulps := f.Ulps(got, want)
	if ulps < uint64(len(smallErrors)) {
		return smallErrors[ulps]
	}
	return math.Log2(1 + float64(ulps))
}

// smallErrors spares the commonest errors a logarithm.
var smallErrors = func() (bits [256]float64) {
	for ulps := range bits {
		bits[ulps] = math.Log2(1 + float64(ulps))
	}
	return bits
}()
