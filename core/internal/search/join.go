package search

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
)

// A formula with several results gets a search for each, on one graph, and then a joint search. That
// starts from their candidates. Its own are tuples, which lose at each point what their worst result
// does and pay once for what they share. So it branches, simplifies and refines as any other.

const (
	// The results of a formula offer so many programs in all, and each at least its leaders.
	maxOffers = 240
	// Each round exchanges one result of the leaders for every other offer.
	joinRounds = 4
)

// An offer is a program for one result.
type offer struct {
	id         dag.ID
	inaccuracy float64    // By policy.Simple.
	from       *Candidate // In the search for that result.
}

func (s *Search) joint() bool { return s.Results != nil }

// Apart lists the programs that take for each result the best that its own search has, for each objective.
// It measures nothing. There are none if a search has no candidate.
func Apart(results []*Search) (ids []dag.ID) {
	picks := []func(*Search, policy.Objective) *Candidate{(*Search).leader, (*Search).eligibleLeader}
	for _, o := range policy.Objectives {
		for _, pick := range picks {
			var own []dag.ID
			for _, s := range results {
				if s == nil || len(s.candidates) == 0 {
					return nil
				}
				own = append(own, cmp.Or(pick(s, o), s.leader(policy.Balanced)).ID)
			}
			if id := results[0].Graph.Tuple(own...); !slices.Contains(ids, id) {
				ids = append(ids, id)
			}
		}
	}
	return ids
}

// Join is Start and Improve for a joint search.
func (s *Search) Join(ctx context.Context) error {
	if s.Input != dag.None {
		if err := s.adoptInput(ctx); err != nil {
			return err
		}
	}
	apart, same := Apart(s.Results), newUnifier(s.Graph, s.Input)
	if apart == nil {
		return nil
	}
	for _, id := range apart {
		s.propose(proposal{id: same.unify(id), Origin: Origin{From: s.input, Action: "compile each result on its own", verbatim: true}})
	}
	for _, result := range s.Results {
		s.offers = append(s.offers, result.offered(same, maxOffers/len(s.Results)))
	}
	for _, id := range s.mirrored(same) {
		s.propose(proposal{id: id, Origin: Origin{From: s.input, Action: "compute results of the same form alike", verbatim: true}})
	}
	for _, id := range s.kin() {
		s.propose(proposal{id: id, Origin: Origin{From: s.input, Action: "take programs that have much in common", verbatim: true}})
	}
	for _, id := range s.scaledTogether() {
		s.propose(proposal{id: same.unify(id), Origin: Origin{From: s.input, Action: "factor the largest term out of all results", verbatim: true}})
	}
	for range joinRounds {
		if err := s.admit(ctx); err != nil {
			return err
		}
		if err := s.exchange(ctx); err != nil {
			return err
		}
	}
	return s.admit(ctx)
}

// offered lists about n of the candidates, the most useful first.
func (s *Search) offered(same *unifier, n int) (offers []offer) {
	all := slices.Concat(s.Recommended(), s.Leaders())
	n = max(n, len(all))
	rankings := [][]*Candidate{s.ranked(policy.Simple), s.ranked(policy.Plain), s.ranked(policy.Best), s.Finalists(), s.covering()}
	for rank := range s.candidates {
		for _, ranking := range rankings {
			all = append(all, first(ranking[min(rank, len(ranking)):], 1)...)
		}
	}
	if s.input != nil {
		all = slices.Insert(all, 0, s.input)
	}
	for _, c := range all {
		if id := same.unify(c.ID); len(offers) < n && !slices.ContainsFunc(offers, func(o offer) bool { return o.id == id }) {
			offers = append(offers, offer{id, s.errorOf(policy.Simple, c), c})
		}
	}
	return offers
}

// exchange proposes the neighbours of each leader that is new: with another program for one result, and with more shared.
func (s *Search) exchange(ctx context.Context) error {
	g := s.Graph
	for _, c := range slices.Concat(s.Recommended(), s.Leaders()) {
		if c.expanded || s.work > maxWork {
			continue
		}
		c.expanded = true
		for i, offers := range s.offers {
			results, origin := g.Results(c.ID), Origin{From: c, Action: fmt.Sprintf("take another program for result %d", i+1), verbatim: true}
			for _, other := range offers {
				results[i] = other.id
				s.propose(proposal{id: g.Tuple(results...), Origin: origin})
			}
		}
		shared, err := s.sharings(ctx, c.ID)
		if err != nil {
			return err
		}
		for _, id := range shared {
			s.propose(proposal{id: id, Origin: Origin{From: c, Action: "share what the results compute alike", verbatim: true}})
		}
	}
	return nil
}

// Offered returns the candidate, in the search for one result, that a joint search has as a program. It may be nil.
func (s *Search) Offered(result int, id dag.ID) *Candidate {
	if s.offers != nil {
		if i := slices.IndexFunc(s.offers[result], func(o offer) bool { return o.id == id }); i >= 0 {
			return s.offers[result][i].from
		}
	}
	return nil
}

// onEachResult applies a source to each result of a program alone, and to all of them alike.
func (s *Search) onEachResult(run onProgram, c *Candidate) (ids []dag.ID) {
	if !s.joint() {
		return run(s, c)
	}
	g := s.Graph
	var alike [][]dag.ID
	for i, result := range g.Results(c.ID) {
		for k, variant := range run(s, newCandidate(result, c.Origin)) {
			if k == len(alike) {
				alike = append(alike, g.Results(c.ID))
			}
			alone := g.Results(c.ID)
			alone[i], alike[k][i] = variant, variant
			ids = append(ids, g.Tuple(alone...))
		}
	}
	for _, results := range alike {
		ids = append(ids, g.Tuple(results...))
	}
	return ids
}
