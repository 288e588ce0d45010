package regimes

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

const (
	shortRun    = 16 // A run is short if it has less than one in so many of the points.
	nodesPerRun = 3  // A threshold, a comparison and a conditional.
)

// chain lists a plan's arms in the order that they are tested for: the commonest
// first, and last the arm of the last run, which also gets NaN.
func (s *solver) chain(p plan, order []int32) []int32 {
	sizes := map[int32]int{}
	var arms []int32
	for i, r := range p.runs {
		if _, ok := sizes[r.arm]; !ok {
			arms = append(arms, r.arm)
		}
		sizes[r.arm] += len(p.points(i, order))
	}
	sizes[p.runs[len(p.runs)-1].arm] = -1
	slices.SortStableFunc(arms, func(a, b int32) int { return cmp.Compare(sizes[b], sizes[a]) })
	return arms
}

// evaluate sets a plan's score, by the target's way of paying for conditionals.
func (s *solver) evaluate(p *plan, order []int32) {
	g, t := s.Graph, s.Graph.Target
	shares := make([][2]float64, len(s.Arms))
	var rest [2]float64
	var score, lazy, dearest float64
	for i, r := range p.runs {
		if s.Objective.Recommends && i > 0 && i < len(p.runs)-1 && len(p.points(i, order)) < len(order)/shortRun {
			score += policy.ShortRunPenalty
		}
		var counts [measure.Kinds]int
		score, counts = s.sum(score, p.points(i, order), r.arm)
		for kind := range rest {
			own := float64(counts[kind]) * float64(s.shares[kind])
			shares[r.arm][kind] += own
			rest[kind] += own
		}
	}
	total, share, splits := rest, rest[0]+rest[1], float64(len(p.runs)-1)
	var parts []dag.ID
	for _, a := range s.chain(*p, order) {
		parts, dearest = append(parts, s.Arms[a].ID), max(dearest, s.Arms[a].Cost.Mean())
		for kind, own := range shares[a] {
			rest[kind] -= own
			score -= own * s.surcharge(int(a), kind)
			lazy += own*s.Arms[a].Cost[kind] + t.MispredictCost*min(own, rest[kind])
			if splits > 0 {
				lazy += own * float64(s.extra[p.feature][a]) / s.Price
			}
		}
	}
	if splits > 0 {
		parts = append(parts, s.Features[p.feature].ID)
	}
	all, tests := g.Selecting(s.Profile, len(p.runs)-1, parts...), share*splits*s.test
	time := total[0]*all[0] + total[1]*all[1]
	switch t.Conditionals {
	case target.Scalar:
		time = min(time, share*(dearest+g.Total(parts[0], parts[len(parts)-1])-g.Total(parts[0]))+tests)
	case target.Predicted:
		if p.eager = splits > 0 && time < lazy+tests && !t.Raises && t.Selects() && !s.Objective.CountsMisses; !p.eager {
			time = lazy + tests
		}
	case target.Vector:
	}
	p.score = score + s.Price*time + splits*(leastGain+noise*max(score, 0))
	if s.Objective.Recommends {
		u, tests := g.Uses(parts...), len(p.runs)-1
		u.Nodes, u.Operations, u.Literals, u.Branches = u.Nodes+nodesPerRun*len(p.runs), u.Operations+2*tests, u.Literals+tests, u.Branches+float64(tests)
		p.score += s.Objective.Length(u)
		if splits > 0 && !s.Features[p.feature].plain {
			p.score += policy.IndirectTestPenalty
		}
	}
}

// sum adds an arm's scores at some points to a total, and counts the points of each kind.
func (s *solver) sum(total float64, points []int32, arm int32) (_ float64, counts [measure.Kinds]int) {
	const bits = pointBits + 1
	scores, kinds, arms, packed := s.score[arm:], s.kinds, len(s.Arms), 0 // The counts share a register.
	for _, p := range points {
		total, packed = total+float64(scores[int(p)*arms]), packed+1<<(kinds[p]*bits%64)
	}
	for kind := range counts {
		counts[kind] = packed >> (kind * bits) % (1 << bits)
	}
	return total, counts
}

// A boundary is the tests for lying below and above a threshold.
type boundary struct{ below, above dag.ID }

// tests places each threshold in the middle of the zone where it makes no
// difference, which keeps it as far as can be from where either arm fails.
func (s *solver) tests(p plan, order []int32) []boundary {
	g, f := s.Graph, s.Features[p.feature]
	// reach walks from a split into one run, as far as the other run's arm would do.
	reach := func(points []int32, step int, own, other int32) int64 {
		i, regret := 0, float32(0)
		if step < 0 {
			i = len(points) - 1
		}
		for range (len(points) - 1) / 2 {
			scores := s.score[int(points[i])*len(s.Arms):]
			if regret += scores[other] - scores[own]; regret > indifference {
				break
			}
			i += step
		}
		return f.keys[points[i]]
	}
	tests := make([]boundary, len(p.runs)-1)
	for i := range tests {
		left, right := p.runs[i].arm, p.runs[i+1].arm
		lo, hi := reach(p.points(i, order), -1, left, right), reach(p.points(i+1, order), 1, right, left)
		format := g.Format(f.ID)
		below, above, at := expr.LessEq, expr.Greater, g.Number(0, format)
		switch {
		case hi == 0:
			below, above = expr.Less, expr.GreaterEq
		case lo > 0 || hi < 0 || lo == 0 && f.keys[f.order[0]] == 0:
			threshold := between(format, lo, hi)
			if s.whole(f.ID) {
				threshold = math.Floor(threshold)
			}
			at = g.Number(threshold, format)
		}
		tests[i] = boundary{g.Test(below, f.ID, at), g.Test(above, f.ID, at)}
	}
	return tests
}

// whole reports whether a feature is a whole argument, or its size.
func (s *solver) whole(id dag.ID) bool {
	e := s.Graph.Meaning(id)
	if e.Op == expr.Fabs {
		e = e.Args[0]
	}
	return e.Op == expr.Var && s.Grids != nil && s.Grids[e.Index].Whole
}

// between returns a short decimal whose ordinal is from a up to b, near their middle.
func between(f ieee.Format, a, b int64) float64 {
	quarter := (b - a) / 4
	middle := f.FromOrdinal(a + (b-a)/2)
	for digits := range 17 {
		t, _ := strconv.ParseFloat(strconv.FormatFloat(middle, 'e', digits, 64), 64)
		if t = f.Round(t); !math.IsInf(t, 0) && f.Ordinal(t) >= a+quarter && f.Ordinal(t) < b-quarter {
			return t
		}
	}
	return f.FromOrdinal(a)
}

// build writes a plan as a chain of conditionals in which each arm stands once.
func (s *solver) build(p plan, order []int32, tests []boundary, arms map[int32]dag.ID) dag.ID {
	g, chain := s.Graph, s.chain(p, order)
	id := arms[chain[len(chain)-1]]
	// Computing every arm is no way to avoid jumps if the arms have their own.
	eager := p.eager && len(g.Jumps(slices.Collect(maps.Values(arms))...)) == 0
	for place := len(chain) - 2; place >= 0; place-- {
		// A bound is needless if all the runs beyond it have been tested for.
		taken := func(runs []run) bool {
			return !slices.ContainsFunc(runs, func(r run) bool { return !slices.Contains(chain[:place+1], r.arm) })
		}
		test := dag.None
		for i, r := range p.runs {
			if r.arm != chain[place] {
				continue
			}
			inside := tests[i].below
			if !taken(p.runs[:i]) {
				inside = g.Test(expr.And, tests[i-1].above, inside)
			}
			if test == dag.None || taken(p.runs[:i]) {
				test = inside
			} else {
				test = g.Test(expr.Or, test, inside)
			}
		}
		id = g.If(test, arms[chain[place]], id, eager)
	}
	return id
}
