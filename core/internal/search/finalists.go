package search

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
)

// Finalists lists the programs worth a final test, and gives the candidate of each.
func (s *Search) Finalists() (ids []dag.ID, origins map[dag.ID]*Candidate) {
	var finalists []*Candidate
	if s.input != nil {
		finalists = append(finalists, s.input)
	}
	for _, o := range s.carefulAims() {
		ranked := s.leaders(o, len(s.candidates))
		finalists = append(finalists, ranked[:min(len(ranked), 3)]...)
		if i := slices.IndexFunc(ranked, func(c *Candidate) bool { return !s.unsafe(c) }); i >= 0 {
			finalists = append(finalists, ranked[i])
		}
	}
	origins = map[dag.ID]*Candidate{}
	for _, c := range append(finalists, s.spread(frontier.MaxPrograms)...) {
		if origins[c.ID] == nil {
			ids, origins[c.ID] = append(ids, c.ID), c
		}
	}
	return ids, origins
}
