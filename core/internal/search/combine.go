package search

import (
	"cmp"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
)

// combineEdits makes at once the edits of one program that each helped, so that a
// large formula does not need a round for every fault.
func combineEdits(s *Search, trials []*trial) (all []proposal) {
	byID, byBase := map[dag.ID]*trial{}, map[dag.ID][]*trial{}
	var bases []dag.ID
	for _, t := range trials {
		if byID[t.ID] = t; t.edit != nil && t.edit.Old != t.base {
			if byBase[t.base] == nil {
				bases = append(bases, t.base)
			}
			byBase[t.base] = append(byBase[t.base], t)
		}
	}
	for _, base := range bases {
		from := byBase[base][0].From
		before := cmp.Or(byID[base], byID[from.ID])
		for _, o := range policy.Objectives {
			edits := s.helpful(byBase[base], o, before)
			for n := 2; n < 2*len(edits); n += n / 2 {
				all = append(all, proposal{id: s.Graph.Replace(base, first(edits, n)...), Origin: Origin{From: from}})
			}
		}
	}
	return all
}

// helpful lists the best edit of each site, if it improves a score, the greatest gain first.
func (s *Search) helpful(trials []*trial, o policy.Objective, before *trial) (edits []dag.Edit) {
	type scored struct {
		edit  dag.Edit
		score float64
	}
	var better []scored
	overhead := s.meter.Overhead()
	old := s.training.Score(o, &before.Scored, overhead)
	for _, t := range trials {
		if score := s.training.Score(o, &t.Scored, overhead); score < old {
			better = append(better, scored{*t.edit, score})
		}
	}
	slices.SortStableFunc(better, func(a, b scored) int { return cmp.Compare(a.score, b.score) })
	for _, b := range better {
		if !slices.ContainsFunc(edits, func(e dag.Edit) bool { return e.Old == b.edit.Old }) {
			edits = append(edits, b.edit)
		}
	}
	return edits
}
