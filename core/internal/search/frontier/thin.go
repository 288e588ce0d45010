// Package frontier tests the finalists of a search, and picks those to report.
package frontier

import (
	"cmp"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
)

// Place is where a program lies in the space of trade-offs.
type Place struct {
	Cost  dag.Cost
	Error [2]float64 // Mean bits on bit-uniform and on everyday inputs.
	dag.Uses
}

// covers reports whether p is no worse than q in any reported figure.
func (p Place) covers(q Place) bool {
	return p.Cost.Mean() <= q.Cost.Mean() && p.Error[0] <= q.Error[0] && p.Error[1] <= q.Error[1]
}

// pareto lists the places that no other covers, cheapest first. Of equal places,
// the first stays.
func pareto(places []Place) (kept []int) {
	order := make([]int, len(places))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		p, q := &places[i], &places[j]
		return cmp.Or(cmp.Compare(p.Cost.Mean(), q.Cost.Mean()), cmp.Compare(p.Error[0], q.Error[0]),
			cmp.Compare(p.Error[1], q.Error[1]), i-j)
	})
	for _, i := range order {
		if !slices.ContainsFunc(kept, func(k int) bool { return places[k].covers(places[i]) }) {
			kept = append(kept, i)
		}
	}
	return kept
}

// tastes returns a place's score for many users: each cares for one kind of input
// or both, and would give some bits of error for twice the speed.
func (p Place) tastes(overhead float64) (scores []float64) {
	for _, share := range []float64{0, 0.5, 1} {
		bits := share*p.Error[0] + (1-share)*p.Error[1]
		time := math.Log(overhead + share*p.Cost[0] + (1-share)*p.Cost[1])
		for haste := 0.125; haste <= 256; haste *= 2 {
			scores = append(scores, (bits+haste*time)/(1+haste))
		}
	}
	return scores
}

func (p Place) distance(q Place, overhead float64) float64 {
	return math.Abs(math.Log((overhead+p.Cost.Mean())/(overhead+q.Cost.Mean()))) +
		(math.Abs(math.Log((1+p.Error[0])/(1+q.Error[0])))+math.Abs(math.Log((1+p.Error[1])/(1+q.Error[1]))))/4
}

// Thin picks up to n places of the Pareto frontier. It first takes those that
// most users would miss, with one for each operator, and then fills the widest gaps.
func Thin(places []Place, overhead float64, n int) (picked []int) {
	rest := pareto(places)
	scores := map[int][]float64{}
	for _, i := range rest {
		scores[i] = places[i].tastes(overhead)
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
		if places[i].Own&^shown != 0 {
			sum += 0.5 / (1 + places[i].Error[0] + places[i].Error[1])
		}
		gap := math.Inf(1)
		for _, k := range picked {
			gap = min(gap, places[i].distance(places[k], overhead))
		}
		return sum + gap/100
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
		} else if most < 1e-4 {
			break
		}
		for k, s := range scores[rest[at]] {
			have[k] = min(have[k], s)
		}
		shown |= places[rest[at]].Own
		picked, rest = append(picked, rest[at]), slices.Delete(rest, at, at+1)
	}
	return picked
}
