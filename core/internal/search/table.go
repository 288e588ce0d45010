package search

import (
	"cmp"
	"context"
	"hash/maphash"
	"slices"
	"unsafe"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
)

// A proposal is a program that has not been measured.
type proposal struct {
	id     dag.ID
	from   *Candidate
	action string
	sealed bool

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

func (s *Search) propose(p proposal) {
	if s.blunt {
		p.id = s.Graph.Sharpen(p.id)
	}
	if p.id == dag.None || s.seen[p.id] {
		return
	}
	s.seen[p.id], s.proposals = true, append(s.proposals, p)
	s.work += len(s.Graph.Postorder(p.id))
}

// admit measures the proposals, and makes candidates of the useful ones.
func (s *Search) admit(ctx context.Context) error {
	if len(s.proposals) == 0 {
		return nil
	}
	var trials []*trial
	for _, c := range s.candidates {
		t := &trial{Scored: measure.Scored{ID: c.ID, Cost: c.Cost, Uses: c.Uses, Loss: s.onTraining(c)}, candidate: c}
		t.Tally(s.training, s.Format.Width(), nil)
		trials = append(trials, t)
	}
	trials, err := s.try(ctx, trials)
	if err != nil {
		return err
	}
	s.joinEdits(trials)
	if trials, err = s.try(ctx, trials); err != nil {
		return err
	}

	trials = distinct(trials)
	scored := make([]*measure.Scored, len(trials))
	for i, t := range trials {
		scored[i] = &t.Scored
	}
	useful := frontier.Thin(places(s.training, scored), s.meter.Overhead(), 12)
	for _, o := range objectives {
		useful = append(useful, s.cover(s.training, scored, o)...)
	}
	var fresh []*Candidate
	for _, i := range useful {
		if t := trials[i]; t.candidate == nil {
			t.candidate = &Candidate{Scored: measure.Scored{ID: t.ID}, From: t.from, Action: t.action, sealed: t.sealed}
			fresh = append(fresh, t.candidate)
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

// try adds a trial for each proposal.
func (s *Search) try(ctx context.Context, trials []*trial) ([]*trial, error) {
	proposals := s.proposals
	s.proposals = nil
	ids := make([]dag.ID, len(proposals))
	for i, p := range proposals {
		ids[i] = p.id
	}
	costs, err := s.meter.Costs(ctx, ids)
	if err != nil {
		return nil, err
	}
	n, input := s.training.Len(), s.onTraining(s.input)
	fresh, memory := make([]trial, len(ids)), make([]measure.Loss, 3*n*len(ids))
	err = s.meter.Each(ctx, ids, n, s.training.Cols, func(i int, values []float64) {
		t, own := &fresh[i], memory[3*n*i:][:3*n]
		t.Scored, t.proposal = measure.Scored{ID: ids[i], Cost: costs[i], Uses: s.meter.Uses(ids[i]), Loss: own[:n]}, proposals[i]
		measure.Losses(s.Format, values, s.training.Truth, input, t.Loss)
		t.Tally(s.training, s.Format.Width(), own[n:])
		trials = append(trials, t)
	})
	return trials, err
}

var hashSeed = maphash.MakeSeed()

// distinct keeps the cheapest of the trials that have the same losses and devices.
func distinct(trials []*trial) (kept []*trial) {
	places := map[uint64]int{}
	for _, t := range trials {
		bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(t.Loss))), 2*len(t.Loss))
		key := maphash.Bytes(hashSeed, bytes) + uint64(t.Uses.Devices)
		if i, ok := places[key]; !ok {
			places[key], kept = len(kept), append(kept, t)
		} else if cmp.Or(cmp.Compare(t.Cost.Mean(), kept[i].Cost.Mean()), t.Uses.Nodes-kept[i].Uses.Nodes) < 0 {
			kept[i] = t
		}
	}
	return kept
}

func places(points *measure.Set, programs []*measure.Scored) []frontier.Place {
	all := make([]frontier.Place, len(programs))
	for i, c := range programs {
		all[i] = frontier.Place{Cost: c.Cost, Uses: c.Uses, Error: [2]float64{
			measure.Objective{Uniform: 1}.Error(points, c), measure.Objective{Everyday: 1}.Error(points, c),
		}}
	}
	return all
}

// joinEdits proposes to make at once the edits of one program that each helped,
// so that a large formula does not need a round for every fault.
func (s *Search) joinEdits(trials []*trial) {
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
		from := byBase[base][0].from
		before := cmp.Or(byID[base], byID[from.ID])
		for _, o := range objectives {
			edits := s.helpful(byBase[base], o, before)
			for n := 2; n < 2*len(edits); n += n / 2 {
				id := s.Graph.Replace(base, edits[:min(n, len(edits))]...)
				s.propose(proposal{id: id, from: from, action: "rewrite several parts"})
			}
		}
	}
}

// helpful lists the best edit of each site, if it improves a score, the greatest gain first.
func (s *Search) helpful(trials []*trial, o measure.Objective, before *trial) (edits []dag.Edit) {
	type scored struct {
		edit  dag.Edit
		score float64
	}
	var better []scored
	overhead := s.meter.Overhead()
	old := o.Score(s.training, &before.Scored, overhead)
	for _, t := range trials {
		if score := o.Score(s.training, &t.Scored, overhead); score < old {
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
	if err := s.score(ctx, fresh, s.pool); err != nil {
		return err
	}
	s.candidates = append(s.candidates, fresh...)
	s.covers = nil
	return nil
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
	}
	start := len(candidates[0].Loss)
	cols := make([][]float64, len(pool.Cols))
	for i, col := range pool.Cols {
		cols[i] = col[start:]
	}
	results, err := s.meter.Run(ctx, idsOf(candidates), pool.Len()-start, cols)
	if err != nil {
		return err
	}
	for i, c := range candidates {
		var input []measure.Loss
		if s.input != nil && c != s.input {
			input = s.input.Loss[start:]
		}
		c.Loss = append(c.Loss, make([]measure.Loss, pool.Len()-start)...)
		measure.Losses(s.Format, results[i], pool.Truth[start:], input, c.Loss[start:])
		c.Tally(pool, s.Format.Width(), nil)
	}
	return nil
}

// addCounterexamples trains on the points of the pool that the careful cover
// serves worst, and on some where its leader fails.
func (s *Search) addCounterexamples() {
	if len(s.candidates) == 0 {
		return
	}
	trained := map[int]bool{}
	for _, p := range slices.Concat(s.picks[:]...) {
		trained[p] = true
	}
	const each, bad = 8, 4 * measure.Bit
	covers := s.allCovers()
	for _, serving := range [][]*Candidate{covers[0], covers[0][:1], covers[1]} {
		least := slices.Clone(serving[0].Loss)
		for _, c := range serving[1:] {
			for p, loss := range c.Loss {
				least[p] = min(least[p], loss)
			}
		}
		worst := slices.DeleteFunc(s.random.Perm(len(least)), func(p int) bool { return trained[p] || least[p] < bad })
		slices.SortStableFunc(worst, func(a, b int) int { return int(least[b]/bad) - int(least[a]/bad) })
		for _, p := range worst[:min(each, len(worst))] {
			trained[p], s.picks[measure.Hard] = true, append(s.picks[measure.Hard], p)
		}
	}
	s.training = s.pool.Subset(s.picks)
}
