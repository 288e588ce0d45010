package search

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/trim"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
)

// SimplifyPass names the pass that Simplify does. Refine simplifies too, unless that is switched off.
const SimplifyPass = "simplify"

const (
	// So many of the leaders are simplified, since the second may have more to lose than the first.
	simplifiedLeaders = 3
	// A longer program has too many steps to try, and is no leader for being simple.
	maxSimplified = 160
	// Each has up to maxSteps. Of those that look good on the training set, stepsTried at a time go to the pool.
	maxSteps, stepsTried = 24, 8
	// A step must gain this much, or it would fit the pool's noise.
	leastStepGain = 0.005
	// Two nodes are twins if they agree to half of their digits at most of twinPoints points.
	twinPoints = 16
)

// Simplify drops from the simplest programs whatever does not pay for its length.
func (s *Search) Simplify(ctx context.Context) error {
	if s.Trace.IsOff(SimplifyPass) {
		return nil
	}
	for _, c := range first(s.ranked(policy.Simple), simplifiedLeaders) {
		if c.simplified || c.Uses.Nodes > maxSimplified {
			continue
		}
		c.simplified = true
		end, err := s.descend(ctx, c)
		if err != nil {
			return err
		}
		if !slices.Contains(idsOf(s.candidates), end.ID) {
			end.Origin, end.joined, end.simplified = Origin{From: c, Action: "drop what does not matter", verbatim: true}, c.joined, true
			s.candidates, s.covers, s.seen[end.ID] = append(s.candidates, end), nil, true
		}
	}
	return nil
}

// descend takes the best step for as long as one gains.
func (s *Search) descend(ctx context.Context, c *Candidate) (*Candidate, error) {
	tried := map[dag.ID]bool{c.ID: true}
	var steps []*Candidate
	for n, moved := 0, true; n < maxSteps; n++ {
		var err error
		if moved {
			if steps, err = s.likelySteps(ctx, c, tried); err != nil {
				return nil, err
			}
		}
		batch := first(steps, stepsTried)
		if steps, moved = steps[len(batch):], false; len(batch) == 0 {
			break
		}
		if err := s.score(ctx, batch, s.pool); err != nil {
			return nil, err
		}
		before := c
		for _, next := range batch {
			tried[next.ID] = true
			if s.scoreOn(s.pool, &next.Scored, policy.Simple) < s.scoreOn(s.pool, &c.Scored, policy.Simple)-leastStepGain &&
				(!s.ineligible(next, policy.Simple) || s.ineligible(before, policy.Simple)) {
				c, moved = next, true
			}
		}
	}
	return c, nil
}

// likelySteps lists the untried steps from c that gain on the training set, the best first. They have no losses yet.
func (s *Search) likelySteps(ctx context.Context, c *Candidate, tried map[dag.ID]bool) (steps []*Candidate, err error) {
	twins, err := s.twins(ctx, c.ID)
	if err != nil {
		return nil, err
	}
	ids := trim.Steps(s.Graph, c.ID, twins)
	ids = slices.DeleteFunc(ids, func(id dag.ID) bool { return policy.Simple.Length(s.meter.Uses(id)) > policy.Simple.Length(c.Uses) })
	eachSource(s, func(src *source, run onProgram) {
		if src.last && !c.Uses.Has(dag.Inline) {
			ids = append(ids, run(s, c)...)
		}
	})
	slices.Sort(ids)
	proposals := []proposal{{id: c.ID}}
	for _, id := range slices.Compact(ids) {
		if id != dag.None && !tried[id] && policy.Simple.Allows(s.meter.Uses(id)) {
			proposals = append(proposals, proposal{id: id})
		}
	}
	if len(proposals) == 1 {
		return nil, nil
	}
	trials, err := s.try(ctx, nil, proposals)
	if err != nil {
		return nil, err
	}
	for _, i := range s.order(s.training, scoredTrials(trials), policy.Simple) {
		if i == 0 {
			break
		}
		steps = append(steps, &Candidate{Scored: measure.Scored{ID: trials[i].ID, Cost: trials[i].Cost, Uses: trials[i].Uses}})
	}
	return steps, nil
}

// twins finds the nodes of a program that could stand for each other.
func (s *Search) twins(ctx context.Context, root dag.ID) (map[dag.ID][]dag.ID, error) {
	g := s.Graph
	nodes := slices.DeleteFunc(g.Postorder(root), func(id dag.ID) bool { return g.Node(id).Op.Boolean() || g.Format(id).Wide() })
	start, end := s.pool.Span(measure.Everyday)
	if start == end {
		start, end = s.pool.Span(measure.Uniform)
	}
	at := s.pool.Range(start, min(end, start+twinPoints))
	values, err := s.meter.Run(ctx, nodes, at.Len(), at.Cols)
	if err != nil {
		return nil, err
	}
	twins, near := map[dag.ID][]dag.ID{}, math.Ldexp(1, -s.Format.Sig/2)
	for i, a := range nodes {
		for k, b := range nodes[:i] {
			agree := 0
			for p, x := range values[i] {
				if math.Abs(x-values[k][p]) < near*math.Abs(x) {
					agree++
				}
			}
			if 2*agree > at.Len() {
				twins[a], twins[b] = append(twins[a], b), append(twins[b], a)
			}
		}
	}
	return twins, nil
}
