package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/internal/expr"
)

// kin lists for each offer the programs that complete it with what adds the least, in error and in new
// operations. Exchanging one result at a time would not find those, as sharing pays only once all do it.
func (s *Search) kin() (ids []dag.ID) {
	g := s.Graph
	for i, offers := range s.offers {
		for _, start := range offers {
			for _, price := range kinPrices {
				chosen, taken := make([]dag.ID, len(s.offers)), []dag.ID{start.id}
				for k, others := range s.offers {
					if chosen[k] = start.id; k == i {
						continue
					}
					least := math.Inf(1)
					for _, other := range others {
						if score := other.inaccuracy + price*float64(g.Uses(append(taken, other.id)...).Operations); score < least {
							chosen[k], least = other.id, score
						}
					}
					taken = append(taken, chosen[k])
				}
				ids = append(ids, g.Tuple(chosen...))
			}
		}
	}
	return ids
}

// mirrored lists for each offer the program that also uses it, on other arguments, for the results of the same form.
// The searches for those differ by chance, and a reader expects them to be alike.
func (s *Search) mirrored(same *unifier) (ids []dag.ID) {
	g := s.Graph
	var usual []dag.ID
	for _, result := range s.Results {
		usual = append(usual, same.unify(cmp.Or(result.eligibleLeader(policy.Simple), result.leader(policy.Balanced)).ID))
	}
	for i, offers := range s.offers {
		renamings := make([]transform.Renaming, len(usual))
		for k, other := range s.Results {
			if k != i {
				renamings[k] = transform.Rename(g, s.Results[i].Spec, other.Spec)
			}
		}
		for _, own := range offers {
			results := slices.Clone(usual)
			results[i] = own.id
			for k, renaming := range renamings {
				if renaming != nil {
					results[k] = same.unify(renaming.Apply(g, own.id))
				}
			}
			ids = append(ids, g.Tuple(results...))
		}
	}
	return ids
}

// kinPrices are the scores of an operation: one at which only sharing counts, and about what the Burden asks.
var kinPrices = []float64{4, 0.12}

// scaledTogether keeps all results in range by one factor, which a search for one has no reason to prefer.
func (s *Search) scaledTogether() []dag.ID {
	g := s.Graph
	var results []*expr.Expr
	for _, e := range s.Body.Args {
		results = append(results, g.Reals.Of(e))
	}
	return transform.ScaleTogether(g, results, s.Format)
}
