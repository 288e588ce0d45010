package frontier

import (
	"cmp"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/search/policy"
)

// pareto lists the programs that no other dominates, cheapest first. Of equal
// programs, the first stays.
func pareto(programs []*policy.Figures) (kept []int) {
	order := make([]int, len(programs))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		p, q := programs[i], programs[j]
		return cmp.Or(cmp.Compare(p.Cost.Mean(), q.Cost.Mean()), cmp.Compare(p.Error[0], q.Error[0]),
			cmp.Compare(p.Error[1], q.Error[1]), i-j)
	})
	for _, i := range order {
		if !slices.ContainsFunc(kept, func(k int) bool { return programs[k].Dominates(programs[i]) }) {
			kept = append(kept, i)
		}
	}
	return kept
}

const (
	// The weights of time double from the one to the other, where error no longer counts.
	leastTimeWeight, mostTimeWeight = 0.125, 256
	// operatorGain is the worth of showing one more of the target's own operators, in an exact program.
	operatorGain = 0.5
	// A gap in the frontier is filled only once no scalarization gains, so it weighs little.
	gapDivisor = 100
	// In a gap, a ratio of errors counts for less than a ratio of times.
	errorDivisor = 4
	// A program that adds less than leastGain is a repeat.
	leastGain = 1e-4
)

// scalarizations returns a program's score for many users: each cares for one kind
// of input or both, and would give some bits of error for twice the speed.
func scalarizations(p *policy.Figures, overhead float64) (scores []float64) {
	for _, share := range []float64{0, 0.5, 1} {
		bits := share*p.Error[0] + (1-share)*p.Error[1]
		time := math.Log(overhead + share*p.Cost[0] + (1-share)*p.Cost[1])
		for weight := leastTimeWeight; weight <= mostTimeWeight; weight *= 2 {
			scores = append(scores, (bits+weight*time)/(1+weight))
		}
	}
	return scores
}

func distance(p, q *policy.Figures, overhead float64) float64 {
	return math.Abs(math.Log((overhead+p.Cost.Mean())/(overhead+q.Cost.Mean()))) +
		(math.Abs(math.Log((1+p.Error[0])/(1+q.Error[0])))+math.Abs(math.Log((1+p.Error[1])/(1+q.Error[1]))))/errorDivisor
}

// Thin picks up to n programs of the Pareto frontier. It first takes those that
// most users would miss, with one for each operator, and then fills the widest gaps.
func Thin(programs []*policy.Figures, overhead float64, n int) (picked []int) {
	rest := pareto(programs)
	scores := map[int][]float64{}
	for _, i := range rest {
		scores[i] = scalarizations(programs[i], overhead)
	}
	var have []float64
	var shown uint64
	gain := func(i int) (sum float64) {
		if picked == nil {
			for _, s := range scores[i] {
				sum -= s
			}
			return sum
		}
		for k, s := range scores[i] {
			sum += max(have[k]-s, 0)
		}
		if programs[i].Own&^shown != 0 {
			sum += operatorGain / (1 + programs[i].Error[0] + programs[i].Error[1])
		}
		gap := math.Inf(1)
		for _, k := range picked {
			gap = min(gap, distance(programs[i], programs[k], overhead))
		}
		return sum + gap/gapDivisor
	}
	for len(picked) < n && len(rest) > 0 {
		at, most := 0, math.Inf(-1)
		for k, i := range rest {
			if g := gain(i); g > most {
				at, most = k, g
			}
		}
		if picked == nil {
			have = slices.Clone(scores[rest[at]])
		} else if most < leastGain {
			break
		}
		for k, s := range scores[rest[at]] {
			have[k] = min(have[k], s)
		}
		shown |= programs[rest[at]].Own
		picked, rest = append(picked, rest[at]), slices.Delete(rest, at, at+1)
	}
	return picked
}
