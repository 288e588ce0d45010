// Package regimes joins programs with branches, so that each serves the inputs
// where it is best.
//
// For each feature, such as a variable's size, a dynamic program cuts the sorted
// points into runs and gives each run an arm, to minimise error plus the price of
// time. The best feature wins, and the points of each arm are then split again.
package regimes

import (
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/spare"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/target"
)

// Problem is what to join, and to what end.
type Problem struct {
	Graph     *dag.Graph
	Profile   *dag.Profile
	Points    *measure.Set
	Grids     []sample.Grid     // Of the arguments. It may be nil.
	Arms      []*measure.Scored // The first is the best on its own.
	Features  []*Feature
	Objective policy.Objective
	Price     float64 // The score of one unit of cost.
}

// Scores are in bits of mean error.
const (
	// A split must gain this much besides its cost, or it would fit noise.
	leastGain = 0.02
	// The same holds for this share of the error that is left, which is where noise is.
	noise = 0.03
	// A threshold may move wherever that loses no more than this.
	indifference = 0.004
	// Mispredictions are not additive, so splits at so many times their price are tried as well.
	dearerSplit = 3
	// No feature is cut into more runs than this.
	maxRuns = 6
)

type solver struct {
	Problem
	test   float64                // The cost of a conditional.
	costed bool                   // Whether a point pays only for its own arm.
	score  []float32              // Of each arm at each point.
	shares [measure.Kinds]float32 // The share of the time that a point of each kind has.
	extra  [][]float32            // What each feature adds to the price of each arm.
	marks  []int32                // The arm of each point, while it is being divided.
	kinds  []measure.Kind         // Of each point.
	cutter cutter
	top    int // The feature of the outermost split.
}

// A run starts at a place among the sorted points, and lasts until the next.
type run struct{ start, arm int32 }

// A plan divides points by one feature.
type plan struct {
	feature int
	runs    []run
	score   float64
	eager   bool
}

// Solve returns the joined programs: with one level of conditionals, and with
// more if that pays. It returns none if the first arm is best on its own.
func Solve(p Problem) []dag.ID {
	p.Features = slices.DeleteFunc(slices.Clone(p.Features), func(f *Feature) bool { return p.Graph.Uses(f.ID).Has(p.Objective.Excludes) })
	s := &solver{Problem: p, costed: p.Graph.Target.Conditionals == target.Predicted}
	s.test = p.Graph.TestCost(p.Arms[0].ID)
	s.tabulate()
	orders := make([][]int32, len(p.Features))
	const weighed, ignored = 0, -1
	for kind, weight := range p.Points.Weights(p.Objective) {
		for point, end := p.Points.Span(measure.Kind(kind)); point < end && weight == 0; point++ {
			s.marks[point] = ignored
		}
	}
	someIgnored := slices.Contains(s.marks, ignored)
	for i, f := range p.Features {
		if orders[i] = f.order; someIgnored {
			orders[i] = s.marked(f.order, weighed)
		}
	}
	if len(orders) == 0 || len(p.Arms) < 2 {
		return nil
	}
	best := s.divide(orders, len(orders), 0, p.Objective.Depth())
	ids := best[:]
	// The split that gains most at once may not be the best to build on, and one on an argument often is.
	if plain := slices.IndexFunc(p.Features, func(f *Feature) bool { return !f.plain }); plain > 0 && p.Objective.Recommends && s.top >= plain {
		ids = append(ids, s.divide(orders, plain, 0, p.Objective.Depth())[1])
	}
	return slices.DeleteFunc(slices.Compact(ids), func(id dag.ID) bool { return id == p.Arms[0].ID || id == dag.None })
}

func (s *solver) tabulate() {
	n, arms, o := s.Points.Len(), len(s.Arms), s.Objective
	s.score, s.marks = make([]float32, n*arms), make([]int32, n)
	for kind, weight := range s.Points.Weights(o) {
		start, end := s.Points.Span(measure.Kind(kind))
		share := weight * measure.Bit / (o.Uniform + o.Everyday)
		if measure.Kind(kind) == measure.Hard {
			share = 0
		}
		s.kinds, s.shares[kind] = append(s.kinds, slices.Repeat([]measure.Kind{measure.Kind(kind)}, end-start)...), float32(share)
		for a, arm := range s.Arms {
			time, losses := share*s.surcharge(a, kind%2), arm.Losses(o)
			for p := start; p < end; p++ {
				s.score[p*arms+a] = float32(weight*float64(losses[p]) + time)
			}
		}
	}
	// A hard point at which every arm fails is no noise, and must not make a split look small.
	for p, _ := s.Points.Span(measure.Hard); p < n; p++ {
		scores := s.score[p*arms:][:arms]
		for a, least := 0, slices.Min(scores); a < arms; a++ {
			scores[a] -= least
		}
	}
	alone := make([]float64, arms)
	for a, arm := range s.Arms {
		alone[a] = s.Graph.Selecting(s.Profile, 0, arm.ID).Mean()
	}
	for _, f := range s.Features {
		extra := make([]float32, arms)
		for a, arm := range s.Arms {
			if s.costed {
				extra[a] = float32(s.Price * (s.Graph.Selecting(s.Profile, 0, arm.ID, f.ID).Mean() - alone[a]))
			}
		}
		s.extra = append(s.extra, extra)
	}
}

// surcharge is what an arm adds to the score of the points of one kind, besides its error.
// It guides the cuts, whose true price evaluate then finds.
func (s *solver) surcharge(arm, kind int) float64 {
	surcharge := s.Objective.ArmLength(s.Arms[arm].Uses)
	if s.costed {
		surcharge += s.Price * s.Arms[arm].Cost[kind]
	}
	return surcharge
}

// divide returns two programs for some points that arm serves so far: one with a
// single level of conditionals, and one with up to depth. The points are given
// sorted by each feature, of which the outer level may use the first few.
func (s *solver) divide(orders [][]int32, features int, arm int32, depth int) [2]dag.ID {
	whole := s.Arms[arm].ID
	best := plan{runs: []run{{arm: arm}}}
	s.evaluate(&best, orders[0])
	rivals := s.rivals(orders[0], arm)
	if len(rivals) < 2 {
		return [2]dag.ID{whole, whole}
	}
	share := 0.0
	for _, p := range orders[0] {
		share += float64(s.shares[s.kinds[p]])
	}
	s.prepareCuts(orders[0], rivals)
	plans := make([][]plan, features)
	spare.Share(features, func(worker, f int) {
		plans[f] = s.plans(worker, f, orders[f], leastGain+s.Price*share*s.test)
	})
	for _, p := range slices.Concat(plans...) {
		if s.evaluate(&p, orders[p.feature]); p.score < best.score {
			best = p
		}
	}
	if len(best.runs) == 1 {
		return [2]dag.ID{whole, whole}
	}

	order := orders[best.feature]
	tests := s.tests(best, order)
	var parts map[int32][][]int32
	if depth > 1 {
		parts = s.partition(best, orders)
	}
	shallow, deep := map[int32]dag.ID{}, map[int32]dag.ID{}
	for _, a := range s.chain(best, order) {
		shallow[a], deep[a] = s.Arms[a].ID, s.Arms[a].ID
		if depth > 1 {
			deep[a] = s.divide(parts[a], len(orders), a, depth-1)[1]
		}
	}
	s.top = best.feature
	return [2]dag.ID{s.build(best, order, tests, shallow), s.build(best, order, tests, deep)}
}

// plans cuts by one feature, at the least penalty that gives few enough runs and perhaps at a dearer one.
func (s *solver) plans(worker, feature int, order []int32, penalty float64) (plans []plan) {
	for tries := 0; tries < 2; penalty *= dearerSplit {
		runs := s.cut(worker, feature, order, penalty)
		if len(runs) > maxRuns {
			penalty *= float64(len(runs)) / maxRuns
			continue
		}
		if len(runs) > 1 {
			plans = append(plans, plan{feature: feature, runs: runs})
		}
		if tries++; len(runs) <= 2 || len(runs) <= 3 && s.Objective.Recommends {
			break
		}
	}
	return plans
}

// rivals lists an arm, and then those that could take enough of its points to pay for a split.
func (s *solver) rivals(points []int32, arm int32) []int32 {
	gains := make([]float32, len(s.Arms))
	var total float32
	for _, p := range points {
		scores := s.score[int(p)*len(s.Arms):][:len(s.Arms)]
		total += scores[arm]
		for a, score := range scores {
			// Bits that are negative as an integer are a negative float. A test would be mispredicted.
			gains[a] += math.Float32frombits(uint32(max(int32(math.Float32bits(scores[arm]-score)), 0)))
		}
	}
	rivals := []int32{arm}
	for a, gain := range gains {
		if gain > 2*leastGain+noise*total/2 && len(rivals) < maxArms {
			rivals = append(rivals, int32(a))
		}
	}
	return rivals
}

// partition sorts the points of each arm of a plan by each feature.
func (s *solver) partition(p plan, orders [][]int32) map[int32][][]int32 {
	ends := make([]int, len(s.Arms))
	for i, r := range p.runs {
		for _, point := range p.points(i, orders[p.feature]) {
			s.marks[point] = r.arm
		}
		ends[r.arm] += len(p.points(i, orders[p.feature]))
	}
	starts := make([]int, len(ends))
	for a := 1; a < len(ends); a++ {
		starts[a], ends[a] = ends[a-1], ends[a-1]+ends[a]
	}
	parts, next := map[int32][][]int32{}, make([]int, len(ends))
	for _, order := range orders {
		byArm := make([]int32, len(order))
		copy(next, starts)
		for _, point := range order {
			byArm[next[s.marks[point]]] = point
			next[s.marks[point]]++
		}
		for a, start := range starts {
			if start < ends[a] {
				parts[int32(a)] = append(parts[int32(a)], byArm[start:ends[a]])
			}
		}
	}
	return parts
}

// marked lists the points with one mark, in order. It is written to need no branch, which would be mispredicted.
func (s *solver) marked(order []int32, mark int32) []int32 {
	kept, n := make([]int32, len(order)), 0
	for _, point := range order {
		if kept[n] = point; s.marks[point] == mark {
			n++
		}
	}
	return kept[:n]
}

func (p plan) points(i int, order []int32) []int32 {
	if i+1 < len(p.runs) {
		order = order[:p.runs[i+1].start]
	}
	return order[p.runs[i].start:]
}
