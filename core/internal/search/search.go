// Package search improves a program on a sample of its inputs.
//
// Each round takes the most useful candidates, asks the sources in sources.go for
// variants of them, and measures those on a small training set. Variants survive
// if they help one of the policy's objectives, alone or as an arm of a conditional.
// Survivors are measured on a larger pool, whose worst points then join the training set.
package search

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/pass"
	"github.com/chassis-fp/chassis/core/internal/rewrite/egraph"
	"github.com/chassis-fp/chassis/core/internal/rewrite/extract"
	"github.com/chassis-fp/chassis/core/internal/rewrite/recognize"
	"github.com/chassis-fp/chassis/core/internal/rewrite/series"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/regimes"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// The numbers of points of each kind in the pool, and in the first training set.
var (
	poolSize     = [measure.Kinds]int{1024, 512, 320}
	trainingSize = [measure.Kinds]int{144, 80, 72}
)

// ordinarySize is how many ordinary points are tried for each argument.
const ordinarySize = 512

// symmetryPoints are enough, since a symmetry must hold exactly at each.
const symmetryPoints = 24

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
	Trace        *pass.Trace
	Results      []*Search // If the formula has several, a search for each. See Join.
}

// Origin says how a program came about.
type Origin struct {
	From   *Candidate // What it was made from, if anything,
	Action string     // and how.

	// A verbatim program relies on its roundings or its tests, which rewriting would undo.
	verbatim bool
}

// Candidate is a program that has been measured on the pool.
type Candidate struct {
	measure.Scored
	Origin

	joined             bool      // Whether Branch made it from others.
	guarded            bool      // Whether guards on its range have been tried.
	simplified         []float64 // The Range of each objective for which it has been.
	expanded, finished bool      // Whether the sources have seen its parts, and its whole.
}

func newCandidate(id dag.ID, origin Origin) *Candidate {
	return &Candidate{Scored: measure.Scored{ID: id}, Origin: origin}
}

// Search is the state of one search. Its budgets count work and never time, so
// its results repeat. A method that returns an error leaves the candidates usable.
type Search struct {
	Problem
	sources []source // Those that are switched on.
	meter   *measure.Meter
	random  *rand.Rand
	ranges  *dag.Ranges

	ordinary sample.Points // Those at which a leader fails join the pool.
	pool     *measure.Set
	picks    [measure.Kinds][]int // The training points, in the pool.
	training *measure.Set
	measured regimes.Measured // On the pool.

	input *Candidate
	// Whether the input compares with a constant that rounds to the wrong side.
	inexactComparison bool

	candidates []*Candidate
	covers     [][]*Candidate // See allCovers.
	plainest   *Candidate     // The best for policy.Plain that does no harm, once there are branches.
	proposals  []proposal
	rejected   []proposal // See recall.
	seen       map[dag.ID]bool
	shapes     map[*expr.Expr]bool // The meanings that have been expanded.
	work       int                 // Nodes of the programs proposed.

	symmetries []transform.Symmetry
	offers     [][]offer    // For each result of several.
	idealForms []*expr.Expr // See idealTerms.
	recognizer *recognize.Recognizer
	series     *series.Expander
	fits       map[fitKey][]*expr.Expr
	egraph     egraph.Graph
	extractor  extract.Extractor
}

// New samples the pool.
func New(ctx context.Context, p Problem) (*Search, error) {
	pool, err := measure.Draw(ctx, p.Sampler, p.Seed, poolSize)
	if err != nil {
		return nil, err
	}
	s := &Search{
		Problem: p, pool: pool, meter: measure.NewMeter(p.Graph, p.Format, p.Eval, pool),
		sources: slices.DeleteFunc(slices.Clone(sources), func(src source) bool { return p.Trace.IsOff(src.name) }),
		random:  rand.New(rand.NewPCG(p.Seed, 1)), ranges: dag.NewRanges(p.Sampler.Ranges()),
		measured: regimes.Measured{}, seen: map[dag.ID]bool{}, shapes: map[*expr.Expr]bool{},
		series: series.New(&p.Graph.Reals), fits: map[fitKey][]*expr.Expr{},
	}
	for kind := range measure.Kinds {
		start, end := pool.Span(kind)
		for _, i := range s.random.Perm(end - start)[:min(trainingSize[kind], end-start)] {
			s.picks[kind] = append(s.picks[kind], start+i)
		}
	}
	s.training = pool.Subset(s.picks)
	if s.ordinary, err = pool.Ordinary(ctx, p.Sampler, p.Seed, ordinarySize); err != nil {
		return nil, err
	}
	if s.joint() {
		s.sources = slices.DeleteFunc(s.sources, func(src source) bool { return !src.servesJointly() })
		return s, nil
	}
	some := s.training.Select(first(s.random.Perm(s.training.Len()), symmetryPoints))
	if s.symmetries, err = transform.Symmetries(ctx, p.Sampler, some); err != nil {
		return nil, err
	}
	return s, nil
}

// first is the first n of a list, or all of a shorter one.
func first[T any](list []T, n int) []T { return list[:min(n, len(list))] }
