package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
)

// The most candidates that each round expands. One more in each takes a fifth longer, and gains nothing that the guard can see.
var roundWidths = []int{1, 3, 2, 1}

const (
	// A round that gains less than so many bits is the last. The rest would take a tenth of the time, for nothing that the guard can see.
	leastRoundGain = 0.1

	// maxWork ends the rounds early for a large formula.
	maxWork = 1_500_000
	// One candidate gets only a part, or a large program would leave nothing for the next.
	maxCandidateWork = maxWork / 6

	// The e-graphs of a candidate share so many new nodes for each site, up to a limit.
	// The input gets twice that, as all else descends from it.
	nodesPerSite, maxNodes, leastWindowNodes = 80, 1000, 300

	// A point that loses failedLoss is one to learn from.
	failedLoss = 4 * measure.Bit
	// After each round, up to so many such points join the training set, for each of three covers.
	newTrainingPoints = 8
)

// Improve runs the rounds.
func (s *Search) Improve(ctx context.Context) error {
	for round, width := range roundWidths {
		before := s.standing()
		for _, c := range s.promising(width) {
			if err := s.expand(ctx, c, round == 0); err != nil {
				return err
			}
		}
		if err := s.admit(ctx); err != nil {
			return err
		}
		if err := s.finish(ctx); err != nil || s.work > maxWork {
			return err
		}
		stalled := slices.EqualFunc(before, s.standing(), func(was, is float64) bool { return was < is+leastRoundGain || was == is })
		if err := s.addCounterexamples(ctx); err != nil {
			return err
		}
		if stalled {
			break
		}
	}
	return s.serveOrdinary(ctx)
}

// standing has two figures in bits for each objective: the score of its leader, and for a
// recommendation the error that is left if each point has the best of its cover.
func (s *Search) standing() (figures []float64) {
	for i, cover := range s.allCovers() {
		o, score, left := policy.Objectives[i], math.Inf(1), 0.0
		if len(cover) > 0 {
			// Where time weighs much, so would a gain that no one could measure.
			score = s.pool.Score(o, &cover[0].Scored, s.meter.Overhead()) / max(o.TimeWeight, 1)
		}
		if len(cover) > 0 && o.Recommends {
			for kind, weight := range s.pool.Weights(o) {
				start, end := s.pool.Span(measure.Kind(kind))
				served, total := slices.Repeat([]int32{math.MaxInt32}, end-start), int64(0)
				for _, c := range cover {
					total = serve(served, c.Losses(o)[start:end], 0)
				}
				left += weight * float64(total)
			}
		}
		figures = append(figures, score, left)
	}
	return figures
}

// serveOrdinary rewrites the input once more, for the ordinary points at which the whole
// cover for Best fails. They can be too rare for the rounds to have probed them.
func (s *Search) serveOrdinary(ctx context.Context) error {
	if s.input == nil {
		return nil
	}
	found, err := s.counter(s.Seed).Unserved(ctx, idsOf(s.coverFor(policy.Best)))
	if err != nil || found.Len() == 0 {
		return err
	}
	known := s.pool.Len()
	if err := s.extend(ctx, found); err != nil {
		return err
	}
	for p := known; p < s.pool.Len(); p++ {
		s.picks[measure.Hard] = append(s.picks[measure.Hard], p)
	}
	s.training = s.pool.Subset(s.picks)
	at := found.Select(first(s.random.Perm(found.Len()), maxProbes))
	windows, err := s.windows(ctx, s.input, s.Input, probes{cols: at.Cols, n: at.Len(), faulty: at.Len(), singly: at.Len()})
	if err != nil {
		return err
	}
	for _, w := range windows {
		s.rewrite(ctx, w, max(min(nodesPerSite*len(w.sites), maxNodes)/len(windows), leastWindowNodes))
	}
	if err := s.admit(ctx); err != nil {
		return err
	}
	return s.finish(ctx)
}

// promising picks up to n candidates to expand, taking from each objective in turn.
func (s *Search) promising(n int) (picked []*Candidate) {
	take := func(c *Candidate) {
		for c != nil && c.verbatim {
			c = c.From
		}
		if c == nil || c.expanded || len(picked) == n {
			return
		}
		c.expanded = true
		if shape := s.Graph.Meaning(c.ID); !s.shapes[shape] {
			s.shapes[shape], picked = true, append(picked, c)
		}
	}
	take(s.input)
	for rank := range maxCover {
		for _, cover := range s.allCovers() {
			if rank < len(cover) {
				take(cover[rank])
			}
		}
	}
	return picked
}

// expand proposes variants of each part of a candidate.
func (s *Search) expand(ctx context.Context, c *Candidate, thorough bool) error {
	base := c.ID
	if plain := transform.In(s.Graph, base, s.Format); c != s.input && plain != dag.None {
		base = plain
		s.propose(proposal{id: base, Origin: Origin{From: c, Action: "compute in one format"}})
	}
	windows, err := s.windows(ctx, c, base, s.probesFor(c))
	if err != nil {
		return err
	}
	limit := min(s.work+maxCandidateWork, maxWork)
	for _, w := range windows {
		nodes := min(nodesPerSite*len(w.sites), maxNodes)
		if thorough {
			nodes *= 2
		}
		if ctx.Err() == nil && s.work < limit {
			s.rewrite(ctx, w, max(nodes/len(windows), leastWindowNodes))
		}
	}
	for _, w := range windows {
		if ctx.Err() == nil && s.work < limit {
			s.approximate(ctx, w, thorough, maxSeries/len(windows))
		}
	}
	return ctx.Err()
}

// finish proposes the variants that depend on rounding, for each new member of a cover.
func (s *Search) finish(ctx context.Context) error {
	for _, c := range s.covering() {
		if c.finished || s.work > maxWork {
			continue
		}
		c.finished = true
		eachSource(s, func(src *source, run onProgram) {
			if c.Uses.Has(src.skips) {
				return
			}
			for _, id := range run(s, c) {
				s.offer(src, proposal{id: id, Origin: src.origin(c)})
			}
		})
	}
	return s.admit(ctx)
}

// addCounterexamples trains on the points of the pool that are served worst by the
// programs which could be recommended: by each cover, and by the best on its own.
// First the pool gets the ordinary points at which those fail, while there is time to find a cure.
func (s *Search) addCounterexamples(ctx context.Context) error {
	if s.leader(policy.Best) == nil {
		return nil
	}
	found, err := s.counter(s.Seed).Failures(ctx, slices.Compact([]dag.ID{s.leader(policy.Best).ID, cmp.Or(s.leader(policy.Simple), s.leader(policy.Best)).ID}))
	if err == nil {
		err = s.extend(ctx, found)
	}
	if err != nil {
		return err
	}
	trained := make([]bool, s.pool.Len())
	for _, p := range slices.Concat(s.picks[:]...) {
		trained[p] = true
	}
	best := s.coverFor(policy.Best)
	for _, serving := range [][]*Candidate{best, best[:1], first(s.coverFor(policy.Simple), 1)} {
		if len(serving) == 0 {
			continue
		}
		least := slices.Clone(serving[0].Loss)
		for _, c := range serving[1:] {
			for p, loss := range c.Loss {
				least[p] = min(least[p], loss)
			}
		}
		worst := slices.DeleteFunc(s.random.Perm(len(least)), func(p int) bool { return trained[p] || least[p] < failedLoss })
		slices.SortStableFunc(worst, func(a, b int) int { return int(least[b]/failedLoss) - int(least[a]/failedLoss) })
		for _, p := range first(worst, newTrainingPoints) {
			trained[p], s.picks[measure.Hard] = true, append(s.picks[measure.Hard], p)
		}
	}
	s.training = s.pool.Subset(s.picks)
	return nil
}
