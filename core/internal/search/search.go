// Package search improves a program on a sample of its inputs.
//
// Each round takes the most useful candidates, proposes variants of them, and
// measures those on a small training set. Variants survive if they help some
// trade between error and time, alone or as an arm of a conditional. Survivors
// are measured on a larger pool, whose worst points then join the training set.
package search

import (
	"context"
	"math/rand/v2"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/egraph"
	"github.com/chassis-fp/chassis/core/internal/rewrite/extract"
	"github.com/chassis-fp/chassis/core/internal/rewrite/series"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/truth/hunt"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// The numbers of points of each kind in the pool, and in the first training set.
var (
	poolSize     = [measure.Kinds]int{1024, 512, 320}
	trainingSize = [measure.Kinds]int{160, 80, 48}
)

// objectives are the trades that the search serves. The careful ones lead to the
// recommended program, and the others to the rest of the frontier.
var (
	careful    = measure.Objective{Uniform: 1, Everyday: 1, Haste: 0.1, Careful: true, Shuns: frontier.Unfit}
	simple     = measure.Objective{Uniform: 1, Everyday: 1, Haste: 0.1, Careful: true, Shuns: frontier.Unfit | dag.Wide | dag.Compensated}
	balanced   = measure.Objective{Uniform: 1, Everyday: 1, Haste: 1}
	objectives = []measure.Objective{
		careful, simple, balanced,
		{Uniform: 1, Haste: 4},
		{Everyday: 1, Haste: 2},
		{Uniform: 1, Haste: 14},
		{Everyday: 1, Haste: 10},
		{Uniform: 1, Haste: 30},
		{Uniform: 1, Everyday: 1, Haste: 1, Within: 0.4},
	}
)

// Problem is what to search for.
type Problem struct {
	Graph        *dag.Graph
	Instructions *extract.Instructions
	Eval         measure.Evaluator
	Sampler      *sample.Sampler
	Body         *expr.Expr  // The formula as written.
	Input        dag.ID      // The same as a program, or dag.None.
	Spec         *expr.Expr  // What it is meant to compute.
	Format       ieee.Format // Of the result.
	Seed         uint64
}

// Candidate is a program that has been measured on the pool.
type Candidate struct {
	measure.Scored
	From   *Candidate // What it was made from, if anything,
	Action string     // and how.

	// A sealed program relies on its roundings, which rewriting would undo.
	sealed             bool
	expanded, finished bool
}

// Search is the state of one search. Its budgets count work and never time, so
// its results repeat. A method that returns an error leaves the candidates usable.
type Search struct {
	Problem
	meter  *measure.Meter
	random *rand.Rand
	ranges *dag.Ranges

	pool     *measure.Set
	input    *Candidate
	blunt    bool                 // Whether the input compares with a constant that rounds the wrong way.
	picks    [measure.Kinds][]int // The training points, in the pool.
	training *measure.Set

	candidates []*Candidate
	covers     [][]*Candidate // See allCovers.
	proposals  []proposal
	seen       map[dag.ID]bool
	shapes     map[*expr.Expr]bool // The meanings that have been expanded.
	work       int                 // Nodes of the programs proposed.

	symmetries []transform.Symmetry
	series     *series.Expander
	fits       map[fitKey][]*expr.Expr
	egraph     egraph.Graph
	extractor  extract.Extractor
}

// New samples the pool.
func New(ctx context.Context, p Problem) (*Search, error) {
	pool, err := measure.Draw(ctx, p.Sampler, p.Seed, poolSize[measure.Uniform], poolSize[measure.Everyday])
	if err != nil {
		return nil, err
	}
	special, err := hunt.Special(ctx, p.Sampler, pool.Points, p.Seed, poolSize[measure.Hard])
	if err != nil {
		return nil, err
	}
	pool.Points = pool.Append(special)
	s := &Search{
		Problem: p, pool: pool, meter: measure.NewMeter(p.Graph, p.Format, p.Eval, pool),
		random: rand.New(rand.NewPCG(p.Seed, 1)), ranges: dag.NewRanges(p.Sampler.Ranges()),
		seen: map[dag.ID]bool{}, shapes: map[*expr.Expr]bool{},
		series: series.New(), fits: map[fitKey][]*expr.Expr{},
	}
	for kind := range measure.Kinds {
		start, end := pool.Span(kind)
		for _, i := range s.random.Perm(end - start)[:min(trainingSize[kind], end-start)] {
			s.picks[kind] = append(s.picks[kind], start+i)
		}
	}
	s.training = pool.Subset(s.picks)
	some := s.training.Select(s.random.Perm(s.training.Len())[:min(24, s.training.Len())])
	if s.symmetries, err = transform.Symmetries(ctx, p.Sampler, some); err != nil {
		return nil, err
	}
	return s, nil
}

// Start finds the first candidates. There are none if the target cannot express the formula.
func (s *Search) Start(ctx context.Context) error {
	if s.Input != dag.None {
		s.input = &Candidate{Scored: measure.Scored{ID: s.Input}}
		s.meter.Heed(s.Input)
		first, sharp := []*Candidate{s.input}, s.Graph.Sharpen(s.Input)
		if s.blunt = sharp != s.Input; s.blunt {
			first = append(first, &Candidate{Scored: measure.Scored{ID: sharp}, From: s.input, Action: "compare with the exact constant"})
		}
		s.seen[s.Input], s.seen[sharp] = true, true
		if err := s.adopt(ctx, first); err != nil {
			return err
		}
	}
	s.seed(ctx)
	return s.admit(ctx)
}

// The most candidates that each round expands.
var roundWidths = []int{1, 4, 4, 3}

// maxWork ends the rounds early for a large formula.
const maxWork = 1_500_000

// Improve runs the rounds.
func (s *Search) Improve(ctx context.Context) error {
	for round, width := range roundWidths {
		for _, c := range s.promising(width) {
			if err := s.expand(ctx, c, round); err != nil {
				return err
			}
		}
		if err := s.admit(ctx); err != nil {
			return err
		}
		if err := s.finish(ctx); err != nil || s.work > maxWork {
			return err
		}
		s.addCounterexamples()
	}
	for _, c := range append(s.covering(), s.spread(12)...) {
		if !c.sealed && !c.expanded && s.work < maxWork {
			c.expanded = true
			if err := s.polish(ctx, c); err != nil {
				return err
			}
		}
	}
	return s.finish(ctx)
}

// promising picks up to n candidates to expand, taking from each objective in turn.
func (s *Search) promising(n int) (picked []*Candidate) {
	take := func(c *Candidate) {
		for c != nil && c.sealed {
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

// Actions that the search looks back on.
const (
	widened = "compute in a wider format"
	joined  = "branch between the programs"
)

// finish proposes the variants that depend on rounding, for each new member of a cover.
func (s *Search) finish(ctx context.Context) error {
	g := s.Graph
	for _, c := range s.covering() {
		if c.finished || s.work > maxWork {
			continue
		}
		c.finished = true
		each := func(action string, sealed bool, ids []dag.ID) {
			for _, id := range ids {
				s.propose(proposal{id: id, from: c, action: action, sealed: sealed || c.sealed})
			}
		}
		each("inline a function", true, transform.Inline(g, c.ID, s.ranges))
		if c.Uses.Has(dag.Inline) {
			continue
		}
		each("use a symmetry", true, transform.Fold(g, c.ID, s.symmetries))
		each("reduce the angle exactly", true, transform.Periodic(g, c.ID))
		each("refine an estimate by Newton's method", true, transform.Newton(g, c.ID))
		if c.Uses.Has(dag.Compensated) {
			continue
		}
		each("use another operator of the same meaning", false, transform.Swap(g, c.ID, s.ranges))
		each("compute in a narrower format", false, transform.Narrow(g, c.ID))
		if careful.Error(s.pool, &c.Scored) > 0.1 {
			each(widened, false, transform.Widen(g, c.ID))
			if !c.sealed {
				each("compensate rounding errors", true, transform.Compensate(g, c.ID))
			}
		}
	}
	return s.admit(ctx)
}
