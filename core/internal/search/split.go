package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/internal/expr"
)

// An expert branches on a sign, on which of two arguments is the larger, or on whether a value
// has left the range. There are few such tests, so for each the best arms can be sought
// among all the candidates. Package regimes finds any threshold, but only between the members of a cover.

const (
	// Signs are tried for up to maxSigned arguments, and sizes compared among up to maxCompared.
	maxSigned, maxCompared = 6, 4
	// So many terms are tried besides.
	maxTerms = 2
	// So many values of a program are tried in a guard.
	maxGuarded = 5
	// A side needs so much score, in misses, to be worth an arm of its own.
	leastSideLoss = 0.15
)

// operationPrices are the scores of an operation at which arms are picked: about what the Burden asks, and far less.
var operationPrices = []float64{0.12, 0.02}

// A fork is the points at which a test fails, and those at which it holds.
type fork struct {
	tests []dag.ID // They differ only at ties, which are on neither side.
	sides [2][]int
}

// naturalSplits divides the points by the sign of each argument and of each of the terms, and by which of two arguments is the larger in size.
func (s *Search) naturalSplits(ctx context.Context, of *measure.Set) (splits []fork, err error) {
	g := s.Graph
	add := func(a, b dag.ID, compare func(p int) int) {
		next := fork{tests: []dag.ID{g.Test(expr.Less, a, b), g.Test(expr.LessEq, a, b)}}
		// The sides fill one list from its two ends.
		room, ends, steps := make([]int, of.Len()), [2]int{0, of.Len() - 1}, [2]int{1, -1}
		for p := range of.Len() {
			if order := compare(p); order != 0 {
				side := (1 - order) / 2
				room[ends[side]] = p
				ends[side] += steps[side]
			}
		}
		next.sides = [2][]int{room[:ends[0]], room[ends[1]+1:]}
		if slices.Reverse(next.sides[1]); len(next.sides[0]) > 0 && len(next.sides[1]) > 0 {
			splits = append(splits, next)
		}
	}
	terms := s.signedTerms()
	err = s.meter.Each(ctx, terms, of.Len(), of.Cols, func(i int, x []float64) {
		add(terms[i], g.Number(0, g.Format(terms[i])), func(p int) int { return cmp.Compare(x[p], 0) })
	})
	for v, x := range first(of.Cols, maxSigned) {
		add(g.Var(v), g.Number(0, g.Args[v].Format), func(p int) int { return cmp.Compare(x[p], 0) })
		for u, y := range of.Cols[:v] {
			if len(of.Cols) <= maxCompared {
				add(s.size(g.Var(u)), s.size(g.Var(v)), func(p int) int { return cmp.Compare(math.Abs(y[p]), math.Abs(x[p])) })
			}
		}
	}
	return splits, err
}

// among narrows some forks to the points that pass a test.
func among(forks []fork, passes func(p int) bool) (narrowed []fork) {
	for _, f := range forks {
		for i, side := range f.sides {
			f.sides[i] = slices.DeleteFunc(slices.Clone(side), func(p int) bool { return !passes(p) })
		}
		if len(f.sides[0]) > 0 && len(f.sides[1]) > 0 {
			narrowed = append(narrowed, f)
		}
	}
	return narrowed
}

// signedTerms lists the terms of the input whose sign decides whether a sum cancels, since that of the other is known.
func (s *Search) signedTerms() (terms []dag.ID) {
	g := s.Graph
	if s.Input == dag.None {
		return nil
	}
	oneSigned := func(id dag.ID) bool { in := s.ranges.Of(g.Meaning(id)); return in.Lo >= 0 || in.Hi <= 0 }
	for _, id := range slices.Backward(g.Postorder(s.Input)) {
		if op := g.Does(id); op != expr.Add && op != expr.Sub {
			continue
		}
		for i, term := range g.Operands(id) {
			other := g.Operands(id)[1-i]
			if term = unscaled(g, term); len(g.Operands(term)) > 0 && len(g.Operands(other)) > 0 && !oneSigned(term) && oneSigned(other) && !g.Format(term).Wide() {
				terms = append(terms, term)
			}
		}
	}
	return first(terms, maxTerms)
}

// unscaled strips the signs and constant factors from a value.
func unscaled(g *dag.Graph, id dag.ID) dag.ID {
	switch op, args := g.Does(id), g.Operands(id); {
	case op == expr.Neg, (op == expr.Mul || op == expr.Div) && g.Node(args[1]).Op == expr.Num:
		return unscaled(g, args[0])
	case op == expr.Mul && g.Node(args[0]).Op == expr.Num:
		return unscaled(g, args[1])
	}
	return id
}

func (s *Search) size(id dag.ID) dag.ID {
	if s.ranges.Of(s.Graph.Meaning(id)).Lo >= 0 {
		return id
	}
	return s.Graph.Size(id)
}

// An armPicker finds the best of some programs for one side of a split.
type armPicker struct {
	programs []*measure.Scored
	aim      policy.Objective
	weights  []float32 // Of each point.
}

func newArmPicker(of *measure.Set, programs []*measure.Scored, aim policy.Objective, leader *measure.Scored) armPicker {
	a := armPicker{programs, aim, make([]float32, 0, of.Len())}
	for kind, weight := range of.Weights(aim.Near(of.Misses(leader))) {
		start, end := of.Span(measure.Kind(kind))
		a.weights = append(a.weights, slices.Repeat([]float32{float32(weight)}, end-start)...)
	}
	return a
}

// loss sums a program's weighted losses at some points, but stops once past a limit.
func (a armPicker) loss(c *measure.Scored, points []int, limit float64) float64 {
	sum, losses := float32(0), c.Losses(a.aim)
	for _, p := range points {
		if sum += a.weights[p] * float32(losses[p]); float64(sum) > limit {
			break
		}
	}
	return float64(sum)
}

// best is the program with the least loss and price of length, and that score. It is -1 if none is below a limit.
func (a armPicker) best(points []int, price, limit float64) (best int, score float64) {
	best, score = -1, limit
	for i, c := range a.programs {
		length := price * (float64(c.Uses.Operations) + guardTests*c.Uses.Branches)
		if length >= score || !a.aim.Allows(c.Uses) {
			continue
		}
		if own := length + a.loss(c, points, score-length); own < score {
			best, score = i, own
		}
	}
	return best, score
}

// specialists lists the programs that beat the simplest by far on one side of a natural split of the training set.
func (s *Search) specialists(ctx context.Context, programs []*measure.Scored, leader int) (useful []int, err error) {
	splits, err := s.naturalSplits(ctx, s.training)
	a, price := newArmPicker(s.training, programs, policy.Simple, programs[leader]), operationPrices[0]
	for _, sp := range splits {
		for _, side := range sp.sides {
			if loss := a.loss(programs[leader], side, math.Inf(1)); loss > leastSideLoss {
				if i, _ := a.best(side, price, loss/2+price*float64(programs[leader].Uses.Operations)); i >= 0 {
					useful = append(useful, i)
				}
			}
		}
	}
	return useful, err
}

// joinBest returns conditionals on the natural split of some points that has the best arms.
func (s *Search) joinBest(a armPicker, splits []fork, price, limit float64) (ids []dag.ID) {
	for _, sp := range splits {
		otherwise, score := a.best(sp.sides[0], price, limit)
		if otherwise < 0 {
			continue
		}
		if then, rest := a.best(sp.sides[1], price, limit-score); then >= 0 && then != otherwise {
			ids, limit = nil, score+rest
			for _, test := range sp.tests {
				ids = append(ids, s.Graph.If(test, a.programs[then].ID, a.programs[otherwise].ID, false))
			}
		}
	}
	return ids
}

// splitNaturally adopts conditionals with one natural test, for an objective that counts misses.
func (s *Search) splitNaturally(ctx context.Context, aim policy.Objective) error {
	leader, points := s.leader(aim), s.pool.Indices()
	if leader == nil {
		return nil
	}
	a := newArmPicker(s.pool, scoredOf(s.unjoined()), aim, &leader.Scored)
	loss := a.loss(&leader.Scored, points, math.Inf(1))
	if loss <= leastSideLoss && !leader.joined {
		return nil
	}
	splits, err := s.naturalSplits(ctx, s.pool)
	if err != nil {
		return err
	}
	var ids []dag.ID
	for _, price := range operationPrices {
		ids = append(ids, s.joinBest(a, splits, price, loss+2*price*float64(leader.Uses.Operations))...)
	}
	return s.adoptJoined(ctx, ids, leader, "choose by a sign or a size")
}

// guard returns programs that take another way where a value of c has left the range.
// They leave c's result alone wherever it has not, so they can do little harm.
func (s *Search) guard(ctx context.Context, c *Candidate) (ids []dag.ID, err error) {
	g, a := s.Graph, newArmPicker(s.pool, scoredOf(s.unjoined()), policy.Simple, &c.Scored)
	if a.loss(&c.Scored, s.pool.Indices(), leastSideLoss) <= leastSideLoss {
		return nil, nil
	}
	var tests []dag.ID
	for _, id := range s.guardable(c.ID) {
		tests = append(tests, g.Test(expr.IsFinite, id), g.Test(expr.IsNormal, id))
	}
	splits, err := s.naturalSplits(ctx, s.pool)
	if err != nil {
		return nil, err
	}
	var known [][]int
	err = s.meter.Each(ctx, tests, s.pool.Len(), s.pool.Cols, func(i int, holds []float64) {
		outside := slices.DeleteFunc(s.pool.Indices(), func(p int) bool { return holds[p] != 0 })
		loss := a.loss(&c.Scored, outside, math.Inf(1))
		if loss <= leastSideLoss || slices.ContainsFunc(known, func(old []int) bool { return slices.Equal(old, outside) }) {
			return
		}
		known = append(known, outside)
		inner := among(splits, func(p int) bool { return holds[p] == 0 })
		for _, price := range operationPrices {
			arm, score := a.best(outside, price, loss)
			others := s.joinBest(a, inner, price, score-guardTests*price)
			if arm >= 0 {
				others = append(others, a.programs[arm].ID)
			}
			for _, other := range others {
				ids = append(ids, g.If(tests[i], c.ID, other, false))
			}
		}
	})
	return ids, err
}

// guardTests is the operations of a test and its conditional.
const guardTests = 2

// guardable lists a program's result, and the values in it that show an overflow which a later step may hide.
func (s *Search) guardable(root dag.ID) (ids []dag.ID) {
	g := s.Graph
	if g.Node(root).Op != expr.If {
		ids = first(g.Results(root), maxGuarded)
	}
	for _, id := range slices.Backward(g.Postorder(root)) {
		if op := g.Does(id); op == expr.Div || op == expr.Sqrt || g.Library(id) {
			for _, a := range slices.Backward(g.Operands(id)) {
				if len(g.Operands(a)) > 0 && !slices.Contains(ids, a) && g.Does(a) != expr.Neg && g.Does(a) != expr.Fabs {
					ids = append(ids, a)
				}
			}
		}
	}
	// The smallest parts are those that most paths compute.
	if extra := len(ids) - maxGuarded; extra > 0 {
		return slices.Delete(ids, 1, 1+extra)
	}
	return ids
}
