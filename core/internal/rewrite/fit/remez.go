package fit

import (
	"math"
	"slices"
)

const (
	maxExchanges = 8
	levelled     = 1.03 // An error within this factor of the least possible one is final.
)

// problem asks for the R that minimises the largest |weight·(R(z) - value)| over
// a grid. It is stored scaled by powers of two, so that z and value are near 1.
type problem struct {
	z, value       []double
	weight         []float64
	zExp, valueExp int
}

// newProblem takes over its arguments, less the points where one is not finite
// or the weight is zero. z must be monotonic.
func newProblem(z, value []double, weight []float64) *problem {
	p := &problem{z: z[:0], value: value[:0], weight: weight[:0]}
	var zSize, valueSize float64
	for i, w := range weight {
		if w = math.Abs(w); w > 0 && w <= math.MaxFloat64 && z[i].finite() && value[i].finite() {
			zSize, valueSize = max(zSize, math.Abs(z[i].hi)), max(valueSize, math.Abs(value[i].hi))
			p.z, p.value, p.weight = append(p.z, z[i]), append(p.value, value[i]), append(p.weight, w)
		}
	}
	_, p.zExp = math.Frexp(zSize)
	_, p.valueExp = math.Frexp(valueSize)
	for i := range p.z {
		p.z[i], p.value[i] = p.z[i].ldexp(-p.zExp), p.value[i].ldexp(-p.valueExp)
		p.weight[i] = math.Ldexp(p.weight[i], p.valueExp)
	}
	return p
}

// solution is num/den, constant terms first. den starts with 1.
type solution struct {
	num, den  []double
	err       float64
	reference []int // The points at which the error alternates.
}

// minimax runs Remez's exchange algorithm for a numerator and a denominator with
// these numbers of terms. It fails if the grid is too coarse, or if every
// iterate has a pole.
func (p *problem) minimax(numTerms, denTerms int) (best solution, ok bool) {
	size := numTerms + denTerms
	if 3*size > len(p.z) {
		return best, false
	}
	reference := make([]int, size)
	for k := range reference { // Off centre, since a symmetric reference can have no error to level.
		reference[k] = int(float64(len(p.z)-1) * (float64(k) + 0.1) / (float64(size) - 0.7))
	}
	den := []double{single(1)}
	errs := make([]float64, len(p.z))
	for range maxExchanges {
		s, level, solved := p.level(reference, numTerms, denTerms, den)
		if !solved || !p.measure(&s, errs) {
			break
		}
		if !ok || s.err < best.err {
			best, ok = s, true
		}
		if s.err <= levelled*level || s.err < 0x1p-80 {
			break
		}
		if reference, den = alternation(errs, size), s.den; len(reference) < size {
			break
		}
	}
	return best, ok
}

// level finds the R whose error alternates with one size on the reference. The
// product of that size and the denominator is made linear by using an older one.
func (p *problem) level(reference []int, numTerms, denTerms int, older []double) (solution, float64, bool) {
	size := len(reference)
	rows, cells := make([][]double, size), make([]double, size*(size+1))
	for r, i := range reference {
		row := cells[r*(size+1):][:size+1]
		power := single(1)
		for k := range max(numTerms, denTerms) {
			if k < numTerms {
				row[k] = power
			}
			if k > 0 && k < denTerms {
				row[numTerms+k-1] = power.mul(p.value[i]).neg()
			}
			power = power.mul(p.z[i])
		}
		row[size-1] = single(float64(1-r%2*2) * evaluate(older, p.z[i]).hi / p.weight[i])
		row[size] = p.value[i]
		rows[r] = row
	}
	x, ok := solve(rows)
	if !ok {
		return solution{}, 0, false
	}
	den := append([]double{single(1)}, x[numTerms:size-1]...)
	return solution{num: x[:numTerms], den: den, reference: reference}, math.Abs(x[size-1].hi), true
}

// measure fills in the error at each point, and the largest. It fails at a pole.
func (p *problem) measure(s *solution, errs []float64) bool {
	s.err = 0
	first := evaluate(s.den, p.z[0]).hi
	for i, z := range p.z {
		den := evaluate(s.den, z)
		if !(den.hi*first > 0) {
			return false
		}
		errs[i] = p.weight[i] * evaluate(s.num, z).sub(den.mul(p.value[i])).hi / den.hi
		s.err = max(s.err, math.Abs(errs[i]))
	}
	return s.err <= math.MaxFloat64
}

// alternation picks up to size peaks of alternating sign, the highest among them.
func alternation(errs []float64, size int) []int {
	height := func(i int) float64 { return math.Abs(errs[i]) }
	var peaks []int
	for i, e := range errs {
		switch last := len(peaks) - 1; {
		case last < 0 || (e < 0) != (errs[peaks[last]] < 0):
			peaks = append(peaks, i)
		case height(i) > height(peaks[last]):
			peaks[last] = i
		}
	}
	for len(peaks) > size {
		last, lowest := len(peaks)-1, 0
		for k, i := range peaks {
			if height(i) < height(peaks[lowest]) && (k == last || len(peaks) > size+1) {
				lowest = k
			}
		}
		switch { // An inner peak must take a neighbour along.
		case lowest == 0 || lowest == last:
			peaks = slices.Delete(peaks, lowest, lowest+1)
		case height(peaks[lowest-1]) < height(peaks[lowest+1]):
			peaks = slices.Delete(peaks, lowest-1, lowest+1)
		default:
			peaks = slices.Delete(peaks, lowest, lowest+2)
		}
	}
	return peaks
}
