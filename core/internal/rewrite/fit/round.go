package fit

import (
	"math"
	"slices"

	"github.com/chassis-fp/chassis/internal/ieee"
)

// unknown is one coefficient of a solution, while it is being rounded.
type unknown struct {
	value  double
	exp    int      // The true coefficient is value·2^exp.
	effect []double // Of a unit change, on the error at each point of the reference.
	result *float64
}

// round returns the coefficients of s in the format, and in true scale. It rounds
// the weightiest first, and after each moves the others to make up for it as well
// as least squares can: Babai's nearest-plane method. It fails on overflow.
func (p *problem) round(s solution, format ieee.Format) (num, den []float64, ok bool) {
	num, den = make([]float64, len(s.num)), make([]float64, len(s.den))
	den[0] = 1
	numEffect, denEffect := make([]double, len(s.reference)), make([]double, len(s.reference))
	for r, i := range s.reference {
		numEffect[r] = single(p.weight[i] / evaluate(s.den, p.z[i]).hi)
		denEffect[r] = numEffect[r].mul(p.value[i]).neg()
	}
	var unknowns []unknown
	for k := range max(len(num), len(den)) {
		if k < len(num) {
			unknowns = append(unknowns, unknown{s.num[k], p.valueExp - k*p.zExp, slices.Clone(numEffect), &num[k]})
		}
		if k > 0 && k < len(den) {
			unknowns = append(unknowns, unknown{s.den[k], -k * p.zExp, slices.Clone(denEffect), &den[k]})
		}
		for r, i := range s.reference {
			numEffect[r], denEffect[r] = numEffect[r].mul(p.z[i]), denEffect[r].mul(p.z[i])
		}
	}

	negligible := math.Ldexp(1, -format.Sig-12)
	sizes := make([]float64, len(unknowns))
	for k, u := range unknowns {
		sizes[k] = math.Sqrt(dot(u.effect, u.effect).hi)
	}
	overlap := orthogonalize(unknowns)
	shifts := make([]double, len(unknowns))
	for k, u := range unknowns {
		wanted := u.value.sub(dot(overlap[k][:k], shifts[:k]))
		if math.Abs(wanted.hi)*sizes[k] > negligible || !wanted.finite() {
			*u.result = format.Round(math.Ldexp(wanted.hi, u.exp))
		}
		if !single(*u.result).finite() {
			return nil, nil, false
		}
		shifts[k] = single(math.Ldexp(*u.result, -u.exp)).sub(u.value)
	}
	return num, den, true
}

// orthogonalize runs Gram-Schmidt on the effects, from the last to the first.
// overlap[k][j] is how much of the kth direction the jth effect held, for j < k.
func orthogonalize(unknowns []unknown) (overlap [][]double) {
	overlap = make([][]double, len(unknowns))
	for k, u := range slices.Backward(unknowns) {
		overlap[k] = make([]double, k)
		norm := dot(u.effect, u.effect)
		if norm.hi == 0 {
			continue
		}
		for j, earlier := range unknowns[:k] {
			overlap[k][j] = dot(earlier.effect, u.effect).div(norm)
			subtract(earlier.effect, overlap[k][j], u.effect)
		}
	}
	return overlap
}
