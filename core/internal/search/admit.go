package search

import (
	"cmp"
	"context"
	"hash/maphash"
	"slices"
	"unsafe"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
)

// A proposal is a program that has not been measured.
type proposal struct {
	id dag.ID
	Origin

	// If it is one edit away from base, it can be joined with other edits of base.
	base dag.ID
	edit *dag.Edit
}

// A trial is a proposal, or a candidate, measured on the training set.
type trial struct {
	measure.Scored
	proposal
	candidate *Candidate
}

// propose reports whether the program is new.
func (s *Search) propose(p proposal) bool {
	if s.inexactComparison {
		p.id = s.Graph.ExactComparisons(p.id)
	}
	if p.id == dag.None || s.seen[p.id] || s.Graph.Width(p.id) != max(len(s.Results), 1) {
		return false
	}
	s.seen[p.id], s.proposals = true, append(s.proposals, p)
	s.work += s.Graph.Count(p.id)
	return true
}

// spreadSize is how many programs along the frontier are kept, besides the covers.
const spreadSize = 12

// The training set is too small to tell which of the simplest has the fewest misses, so this many go on.
const simpleRunnersUp = 4

// admit measures the proposals, and makes candidates of the useful ones.
func (s *Search) admit(ctx context.Context) error {
	if len(s.proposals) == 0 {
		return nil
	}
	var trials []*trial
	for _, c := range s.candidates {
		t := &trial{Scored: measure.Scored{ID: c.ID, Cost: c.Cost, Uses: c.Uses, Loss: s.onTraining(c), Each: s.eachOnTraining(c)}, candidate: c}
		t.Tally(s.training, s.Format, nil)
		trials = append(trials, t)
	}
	trials, err := s.try(ctx, trials, s.takeProposals())
	if err != nil {
		return err
	}
	eachSource(s, func(src *source, run onTrials) {
		for _, p := range run(s, trials) {
			p.Origin = src.origin(p.From)
			s.offer(src, p)
		}
	})
	if trials, err = s.try(ctx, trials, s.takeProposals()); err != nil {
		return err
	}

	trials = distinct(trials)
	scored := scoredTrials(trials)
	useful := s.thin(s.training, scored, spreadSize)
	for _, o := range policy.Objectives {
		useful = append(useful, s.cover(s.training, scored, o)...)
	}
	if simplest := s.order(s.training, scored, policy.Simple); len(simplest) > 0 {
		specialists, err := s.specialists(ctx, scored, simplest[0])
		if err != nil {
			return err
		}
		useful = slices.Concat(useful, first(simplest, simpleRunnersUp), specialists)
	}
	var fresh []*Candidate
	for _, i := range useful {
		if t := trials[i]; t.candidate == nil {
			t.candidate = newCandidate(t.ID, t.Origin)
			fresh = append(fresh, t.candidate)
		}
	}
	for _, t := range trials {
		if t.candidate == nil {
			s.rejected = append(s.rejected, t.proposal)
		}
	}
	return s.adopt(ctx, fresh)
}

func (s *Search) onTraining(c *Candidate) []measure.Loss {
	if c == nil {
		return nil
	}
	losses := make([]measure.Loss, 0, s.training.Len())
	for _, picks := range s.picks {
		for _, p := range picks {
			losses = append(losses, c.Loss[p])
		}
	}
	return losses
}

func (s *Search) takeProposals() (proposals []proposal) {
	proposals, s.proposals = s.proposals, nil
	return proposals
}

func scoredTrials(trials []*trial) []*measure.Scored {
	scored := make([]*measure.Scored, len(trials))
	for i, t := range trials {
		scored[i] = &t.Scored
	}
	return scored
}

// try adds a trial for each proposal.
func (s *Search) try(ctx context.Context, trials []*trial, proposals []proposal) ([]*trial, error) {
	fresh, err := s.tryUnpriced(ctx, proposals)
	if err != nil {
		return nil, err
	}
	return append(trials, fresh...), s.price(ctx, fresh)
}

// price gives trials their costs.
func (s *Search) price(ctx context.Context, trials []*trial) error {
	ids := make([]dag.ID, len(trials))
	for i, t := range trials {
		ids[i] = t.ID
	}
	costs, err := s.meter.Costs(ctx, ids)
	for i, cost := range costs {
		trials[i].Cost = cost
	}
	return err
}

// tryUnpriced returns a trial for each proposal, at no cost.
func (s *Search) tryUnpriced(ctx context.Context, proposals []proposal) (trials []*trial, err error) {
	ids := proposalIDs(proposals)
	n, input := s.training.Len(), s.onTraining(s.input)
	if s.joint() {
		input = s.byResult(s.eachOnTraining(s.input))
	}
	each := (1 + measure.Views) * n
	fresh := make([]trial, len(ids))
	known := map[uint64]*trial{} // Many variants give the very same values, and can share their losses.
	err = s.meter.Each(ctx, ids, n, s.training.Cols, func(i int, values []float64) {
		t, key := &fresh[i], hash(values)
		if twin := known[key]; twin != nil {
			t.Scored = twin.Scored
		} else if s.joint() {
			known[key] = t
			t.Score(s.Format, values, s.training.Points, input)
			t.Tally(s.training, s.Format, nil)
		} else {
			memory := make([]measure.Loss, each)
			t.Loss, known[key] = memory[:n], t
			measure.Losses(s.Format, values, s.training.Points, input, t.Loss)
			t.Tally(s.training, s.Format, memory[n:])
		}
		t.ID, t.Uses, t.proposal = ids[i], s.meter.Uses(ids[i]), proposals[i]
		trials = append(trials, t)
	})
	return trials, err
}

var hashSeed = maphash.MakeSeed()

// hash is long enough to stand for its column.
func hash[T measure.Loss | float64](column []T) uint64 {
	return maphash.Bytes(hashSeed, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(column))), len(column)*int(unsafe.Sizeof(column[0]))))
}

// distinct keeps the cheapest and the shortest of the trials that have the same losses and traits.
func distinct(trials []*trial) (kept []*trial) {
	places := map[uint64]int{}
	var shortest []*trial
	for _, t := range trials {
		key := hash(t.Loss) ^ hash(t.Each) + uint64(t.Uses.Traits)
		i, ok := places[key]
		if !ok {
			places[key], kept, shortest = len(kept), append(kept, t), append(shortest, t)
			continue
		}
		if cmp.Or(cmp.Compare(t.Cost.Mean(), kept[i].Cost.Mean()), t.Uses.Nodes-kept[i].Uses.Nodes) < 0 {
			kept[i] = t
		}
		if cmp.Or(t.Uses.Operations-shortest[i].Uses.Operations, cmp.Compare(t.Cost.Mean(), shortest[i].Cost.Mean())) < 0 {
			shortest[i] = t
		}
	}
	for i, t := range shortest {
		if t.Uses.Operations < kept[i].Uses.Operations {
			kept = append(kept, t)
		}
	}
	return kept
}

// adopt measures new candidates on the pool.
func (s *Search) adopt(ctx context.Context, fresh []*Candidate) error {
	if len(fresh) == 0 {
		return nil
	}
	costs, err := s.meter.Costs(ctx, idsOf(fresh))
	if err != nil {
		return err
	}
	for i, c := range fresh {
		c.Cost, c.Uses = costs[i], s.meter.Uses(c.ID)
	}
	if err := s.scoreFresh(ctx, fresh); err != nil {
		return err
	}
	fresh, err = s.keepingDomains(ctx, s.Input, fresh)
	s.candidates, s.covers = append(s.candidates, fresh...), nil
	return err
}

// scoreFresh measures on the pool some candidates that have their costs.
func (s *Search) scoreFresh(ctx context.Context, fresh []*Candidate) error {
	hiding, err := s.meter.Hiding(ctx, idsOf(fresh))
	if err != nil {
		return err
	}
	for i, c := range fresh {
		c.Uses.Traits |= hiding[i]
	}
	return s.score(ctx, fresh, s.pool)
}

func proposalIDs(proposals []proposal) []dag.ID {
	ids := make([]dag.ID, len(proposals))
	for i, p := range proposals {
		ids[i] = p.id
	}
	return ids
}

func idsOf(candidates []*Candidate) []dag.ID {
	ids := make([]dag.ID, len(candidates))
	for i, c := range candidates {
		ids[i] = c.ID
	}
	return ids
}

// score extends the losses of some candidates, all of one length, to the whole
// of pool. If the input is among them, it is the first.
func (s *Search) score(ctx context.Context, candidates []*Candidate, pool *measure.Set) error {
	if len(candidates) == 0 {
		return nil
	} else if s.joint() {
		return s.scoreJointly(ctx, candidates, pool)
	}
	start := len(candidates[0].Loss)
	added := pool.Range(start, pool.Len())
	// The losses grow in their spare room, so that an error leaves all as they were.
	var input []measure.Loss
	if s.input != nil {
		input = s.input.Loss[start:]
	}
	err := s.meter.Each(ctx, idsOf(candidates), added.Len(), added.Cols, func(i int, values []float64) {
		c := candidates[i]
		c.Loss = slices.Grow(c.Loss, added.Len())
		if losses := c.Loss[start:pool.Len()]; c.ID != s.Input {
			measure.Losses(s.Format, values, added, input, losses)
		} else {
			measure.Losses(s.Format, values, added, nil, losses)
			input = losses
		}
	})
	if err != nil {
		return err
	}
	for _, c := range candidates {
		c.Loss = c.Loss[:pool.Len()]
		c.Tally(pool, s.Format, nil)
	}
	return nil
}
