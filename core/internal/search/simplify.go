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
	simplifiedLeaders = 2
	// A program with more conditionals gets no guard.
	maxBranchesGuarded = 1
	// A longer program has too many steps to try, and is no leader for being simple.
	maxSimplified = 160
	// Each has up to maxSteps. Of those that look good on the training set, stepsTried at a time go to the pool.
	maxSteps, stepsTried = 24, 8
	// The first leader is rewritten so often, in e-graphs of so many nodes.
	maxPolishes, polishNodes = 2, 300
	// A step must gain this much, or it would fit the pool's noise.
	leastStepGain = 0.005
	// Two nodes are twins if they agree to half of their digits at most of twinPoints points.
	twinPoints = 16
)

// Simplify drops from the simplest programs whatever does not pay for its length. It settles first
// what moderate arguments need, then tries one guard on that for the extremes, and simplifies again.
func (s *Search) Simplify(ctx context.Context) error {
	if s.Trace.IsOff(SimplifyPass) {
		return nil
	}
	if err := s.simplifyLeaders(ctx, policy.Plain, nil); err != nil {
		return err
	}
	s.plainest = s.eligibleLeader(policy.Plain)
	for _, c := range []*Candidate{s.plainest, s.eligibleLeader(policy.Simple), s.input} {
		if c == nil || c.guarded || c.Uses.Branches > maxBranchesGuarded || s.Trace.IsOff(BranchPass) {
			continue
		}
		c.guarded = true
		ids, err := s.guard(ctx, c)
		if err != nil {
			return err
		}
		if err := s.adoptJoined(ctx, ids, c, "guard against leaving the range"); err != nil {
			return err
		}
	}
	return s.simplifyLeaders(ctx, policy.Simple, s.plainest)
}

// simplifyLeaders takes one more candidate, which may be nil.
func (s *Search) simplifyLeaders(ctx context.Context, o policy.Objective, also *Candidate) error {
	for rank, c := range append(first(s.ranked(o), simplifiedLeaders), also) {
		if c == nil || slices.Contains(c.simplified, o.Range) || c.Uses.Nodes > maxSimplified {
			continue
		}
		polishes := 0
		if rank == 0 {
			polishes = maxPolishes
		}
		end, err := s.descend(ctx, c, o, polishes)
		if err != nil {
			return err
		}
		if c.simplified = append(c.simplified, o.Range); !slices.Contains(idsOf(s.candidates), end.ID) {
			end.Origin, end.joined, end.simplified = Origin{From: c, Action: "drop what does not matter", verbatim: true}, c.joined, []float64{o.Range}
			s.candidates, s.covers, s.seen[end.ID] = append(s.candidates, end), nil, true
		}
	}
	return nil
}

// descend takes the best step for as long as one gains.
func (s *Search) descend(ctx context.Context, c *Candidate, o policy.Objective, polishes int) (*Candidate, error) {
	tried := map[dag.ID]bool{c.ID: true}
	var steps []*Candidate
	for n, moved := 0, true; n < maxSteps; n++ {
		var ids []dag.ID
		var err error
		switch {
		case moved:
			ids, err = s.steps(ctx, c)
		case len(steps) == 0 && polishes > 0:
			ids, err = s.polish(ctx, c)
			polishes--
		}
		if err == nil && (moved || ids != nil) {
			steps, err = s.likelySteps(ctx, c, o, slices.DeleteFunc(ids, func(id dag.ID) bool { return tried[id] }))
		}
		if err != nil {
			return nil, err
		}
		batch := first(steps, stepsTried)
		if steps, moved = steps[len(batch):], false; len(batch) == 0 && polishes == 0 {
			break
		}
		if err := s.scoreFresh(ctx, batch); err != nil {
			return nil, err
		}
		before := c
		for _, next := range batch {
			tried[next.ID] = true
			if score := s.scorer(s.pool, o); score(&next.Scored) < score(&c.Scored)-leastStepGain &&
				(!s.ineligible(next, o) || s.ineligible(before, o)) {
				c, moved = next, true
			}
		}
	}
	return c, nil
}

// steps lists the programs that are one step from c.
func (s *Search) steps(ctx context.Context, c *Candidate) ([]dag.ID, error) {
	twins, err := s.twins(ctx, c.ID)
	if err != nil {
		return nil, err
	}
	ids := append(trim.Steps(s.Graph, c.ID, twins), s.otherArms(c.ID)...)
	if s.joint() {
		shared, err := s.sharings(ctx, c.ID)
		if err != nil {
			return nil, err
		}
		ids = append(ids, shared...)
	}
	slices.Sort(ids)
	length := policy.Simple.Length(c.Uses)
	ids = slices.DeleteFunc(slices.Compact(ids), func(id dag.ID) bool { return id == dag.None || policy.Simple.Length(s.meter.Uses(id)) > length })
	eachSource(s, func(src *source, run onProgram) {
		if src.last {
			ids = append(ids, s.onEachResult(run, c)...)
		}
	})
	return ids, nil
}

// polish lists what the rules make of each part of c, unless they have seen it before.
func (s *Search) polish(ctx context.Context, c *Candidate) ([]dag.ID, error) {
	shape := s.Graph.Meaning(c.ID)
	if s.shapes[shape] {
		return nil, nil
	}
	s.shapes[shape] = true
	windows, err := s.windows(ctx, c, c.ID, s.probesFor(c))
	for _, w := range windows {
		if w.polish = true; len(w.sites) > 1 {
			s.rewrite(ctx, w, min(nodesPerSite*len(w.sites), polishNodes))
		}
	}
	return proposalIDs(s.takeProposals()), err
}

// likelySteps lists the programs that gain on c on the training set, the best first. They have no losses yet.
func (s *Search) likelySteps(ctx context.Context, c *Candidate, o policy.Objective, ids []dag.ID) (steps []*Candidate, err error) {
	slices.Sort(ids)
	proposals := []proposal{{id: c.ID}}
	for _, id := range slices.Compact(ids) {
		if id != dag.None && o.Allows(s.meter.Uses(id)) {
			proposals = append(proposals, proposal{id: id})
		}
	}
	if len(proposals) == 1 {
		return nil, nil
	}
	trials, err := s.tryUnpriced(ctx, proposals)
	if err == nil {
		err = s.price(ctx, trials[:1])
	}
	if err != nil {
		return nil, err
	}
	// Most steps would lose even if they took no time, and need no price.
	score := s.scorer(s.training, o)
	toBeat := score(&trials[0].Scored)
	trials = slices.DeleteFunc(trials, func(t *trial) bool { return score(&t.Scored) > toBeat })
	if err := s.price(ctx, trials[1:]); err != nil {
		return nil, err
	}
	for _, i := range s.order(s.training, scoredTrials(trials), o) {
		if i == 0 {
			break
		}
		steps = append(steps, &Candidate{Scored: measure.Scored{ID: trials[i].ID, Cost: trials[i].Cost, Uses: trials[i].Uses}})
	}
	return s.keepingDomains(ctx, c.ID, steps)
}

// otherArms puts other candidates in place of each arm of a program. The branches were made for
// arms that are right the most often, and where it is taken a shorter one may be as good.
func (s *Search) otherArms(root dag.ID) (ids []dag.ID) {
	g := s.Graph
	for _, arm := range trim.Arms(g, root) {
		length := g.Uses(arm).Operations
		for _, c := range s.candidates {
			if c.Uses.Operations <= length && !c.joined && policy.Simple.Allows(c.Uses) {
				ids = append(ids, g.Replace(root, dag.Edit{Old: arm, New: c.ID}))
			}
		}
	}
	return ids
}

// twins finds the nodes of a program that could stand for each other.
func (s *Search) twins(ctx context.Context, root dag.ID) (map[dag.ID][]dag.ID, error) {
	g := s.Graph
	nodes := slices.DeleteFunc(g.Postorder(root), func(id dag.ID) bool { return g.Node(id).Op.Boolean() || g.Format(id).Wide() || g.Width(id) > 1 })
	at := s.pool.Plainest()
	at = at.Range(0, min(at.Len(), twinPoints))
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
