package sample

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/ir/tape"
	"github.com/chassis-fp/chassis/internal/expr"
)

// box has an interval for each argument, whose ends are on its axis.
type box = []interval.Interval

// constraint asks that the last step of a cone be defined and within want.
type constraint struct {
	cone []int
	want interval.Interval
}

// region reasons with intervals about where constraints hold.
type region struct {
	axes []axis
	tape *tape.Tape
	eval *interval.Evaluator
	work int64 // In the unit of exact.Machine.Work.
}

// searchBudget is the work after which a huge problem is no longer studied test by test,
// or argument by argument.
const searchBudget = 100 * millisecond

// stepWork is the cost of one step on intervals.
const stepWork = 60

func (r *region) holds(step int) constraint {
	r.work += int64(len(r.tape.Steps))
	return constraint{r.tape.Cone(step), interval.Point(1)}
}

func (r *region) whole() box {
	b := make(box, len(r.axes))
	for v, a := range r.axes {
		b[v] = a.snap(interval.All())
	}
	return b
}

// test reports whether c holds nowhere in b, and whether it holds everywhere.
func (r *region) test(c constraint, b box) (never, always bool) {
	r.work += stepWork * int64(len(c.cone))
	r.eval.Forward(c.cone, b)
	root := c.cone[len(c.cone)-1]
	value := r.eval.Values[root]
	common := value.Meet(c.want)
	return common.Empty(), r.eval.Total[root] && common == value
}

// contract shrinks b without losing a point at which the constraints hold, and
// returns false if none is left.
func (r *region) contract(b box, constraints ...constraint) bool {
	const sweeps = 6 // Enough for a chain of comparisons; more gain little.
	before := make(box, len(b))
	for range sweeps {
		copy(before, b)
		for _, c := range constraints {
			never, always := r.test(c, b)
			if always && !never {
				continue
			}
			r.work += stepWork * int64(len(c.cone))
			if never || !r.eval.Contract(c.cone, b, c.want) || !r.snap(b) {
				return false
			}
		}
		if slices.Equal(before, b) {
			break
		}
	}
	return true
}

func (r *region) snap(b box) bool {
	for v, a := range r.axes {
		if b[v] = a.snap(b[v]); b[v].Empty() {
			return false
		}
	}
	return true
}

// suspects lists the arguments on which it depends whether the constraints hold in b.
func (r *region) suspects(b box, constraints ...constraint) []int {
	var all []int
	for _, c := range constraints {
		if _, always := r.test(c, b); !always {
			all = append(all, r.eval.Suspects(c.cone)...)
		}
	}
	slices.Sort(all)
	return slices.DeleteFunc(slices.Compact(all), func(v int) bool { return b[v].Lo == b[v].Hi })
}

// shave cuts from each end of b the thickest slice in which some constraint
// never holds. That removes the end of a strict comparison, and what contract
// cannot invert.
func (r *region) shave(b box, budget int64, constraints ...constraint) {
	limit := r.work + budget
	for _, v := range r.suspects(b, constraints...) {
		for _, fromLow := range []bool{true, false} {
			a := r.axes[v]
			all := a.inward(b[v])
			split := func(n uint64) (cut, rest span) {
				if fromLow {
					return span{all.lo, all.lo + int64(n) - 1}, span{all.lo + int64(n), all.hi}
				}
				return span{all.hi - int64(n) + 1, all.hi}, span{all.lo, all.hi - int64(n)}
			}
			// Slices of `good` floats can go, and slices of `bad` cannot.
			good, bad := uint64(0), all.count()
			for bad-good > 1 && (r.work < limit || good < 2 && r.work < searchBudget) {
				n := good + 1
				if good >= 2 {
					n = good + (bad-good)/2
				}
				cut, _ := split(n)
				b[v] = a.interval(a.inward(a.interval(cut)))
				if slices.ContainsFunc(constraints, func(c constraint) bool { never, _ := r.test(c, b); return never }) {
					good = n
				} else {
					bad = n
				}
			}
			_, rest := split(good)
			b[v] = a.snap(a.interval(rest))
		}
	}
}

// claim is that a step has a truth value.
type claim struct {
	step  int
	truth bool
}

// allowed returns, for each argument, floats within b that include all at which
// a claim can hold. Unlike a box, it keeps the gaps that Or leaves.
func (r *region) allowed(c claim, b box, known map[claim][][]span) [][]span {
	if known[c] != nil {
		return known[c]
	}
	var sets [][]span
	switch s := &r.tape.Steps[c.step]; s.Op {
	case expr.Not:
		sets = r.allowed(claim{s.Args[0], !c.truth}, b, known)
	case expr.And, expr.Or:
		combine := union
		if (s.Op == expr.And) == c.truth {
			combine = intersection
		}
		left, right := r.allowed(claim{s.Args[0], c.truth}, b, known), r.allowed(claim{s.Args[1], c.truth}, b, known)
		for v := range b {
			sets = append(sets, combine(left[v], right[v]))
		}
	default:
		sets = r.allowedByTest(c, b)
	}
	known[c] = sets
	return sets
}

// allowedByTest looks at each sign of a lone variable apart, to see the gap in |x| > 1.
func (r *region) allowedByTest(c claim, b box) [][]span {
	sets := make([][]span, len(b))
	if r.work > searchBudget {
		for v, a := range r.axes {
			sets[v] = []span{a.inward(b[v])}
		}
		return sets
	}
	test := r.holds(c.step)
	if !c.truth {
		test.want = interval.Point(0)
	}
	parts := []box{slices.Clone(b)}
	if variables := r.tape.Variables(test.cone); len(variables) == 1 {
		if v := variables[0]; b[v].Contains(0) {
			parts = append(parts, slices.Clone(b))
			parts[0][v].Hi, parts[1][v].Lo = 0, 0
		}
	}
	for _, part := range parts {
		if r.contract(part, test) {
			for v, a := range r.axes {
				sets[v] = union(sets[v], []span{a.inward(part[v])})
			}
		}
	}
	return sets
}
