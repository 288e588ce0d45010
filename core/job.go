package core

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/extract"
	"github.com/chassis-fp/chassis/core/internal/search"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Options apply to the work on one formula.
type Options struct {
	// Seed picks the sample points. The same formula, seed and target give the same result.
	Seed uint64

	// Timeout ends the search, which then reports what it has found. Zero is none.
	Timeout time.Duration

	// Choose, if set, picks the program to recommend from a frontier whose figures
	// are known, but not yet its code. It returns -1 to keep Chassis's own choice.
	Choose func(frontier []Program) int
}

// grace is how long the stages that cannot be left out may run past the timeout.
const grace = 700 * time.Millisecond

// A job is the work on one formula.
type job struct {
	target  *Target
	options Options
	core    *fpcore.Core
	symbol  string
	result  *Result

	graph    *dag.Graph
	input    dag.ID     // As written or nearly so, or else None.
	missing  *expr.Expr // What keeps the target from running it just as written, or nil.
	trial    *frontier.Trial
	search   *search.Search
	origins  map[dag.ID]*search.Candidate
	best     *frontier.Entry
	expire   func() // Ends the optional stages.
	timedOut bool
}

type stage struct {
	run      func(*job, context.Context) error
	optional bool
}

// knowledge is what all searches on a target share.
type knowledge struct {
	once         sync.Once
	catalog      *dag.Catalog
	instructions *extract.Instructions
}

func (t *Target) knowledge() *knowledge {
	t.known.once.Do(func() {
		t.known.catalog = dag.NewCatalog(t.session.Target())
		t.known.instructions = extract.NewInstructions(t.known.catalog)
	})
	return &t.known
}

// run never panics: a fault of ours fails only this formula.
func (t *Target) run(ctx context.Context, f *Formula, o Options, stages []stage) (j *job) {
	j = &job{target: t, options: o, core: f.core, symbol: f.symbol, result: t.newResult(f)}
	err := f.err
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error, please report it: %v\n%s", cause, debug.Stack())
		}
		if err != nil {
			r := j.result
			r.Status, r.Error, r.Input, r.Frontier, r.Best = "error", err.Error(), nil, []Program{}, 0
		}
	}()
	if err == nil {
		err = j.run(ctx, stages)
	}
	return j
}

func (j *job) run(ctx context.Context, stages []stage) error {
	hard, cancel := context.WithCancel(ctx)
	defer cancel()
	soft, expire := context.WithCancel(hard)
	if j.expire = expire; j.options.Timeout > 0 {
		defer time.AfterFunc(j.options.Timeout, expire).Stop()
		defer time.AfterFunc(max(j.options.Timeout, j.options.Timeout+grace), cancel).Stop()
	}
	j.graph = dag.New(hard, j.target.knowledge().catalog, j.core.Args)
	for _, s := range stages {
		var err error
		switch {
		case !s.optional:
			err = s.run(j, hard)
		case soft.Err() == nil:
			err = s.run(j, soft)
		}
		switch {
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case s.optional && soft.Err() != nil:
			if !j.timedOut {
				j.timedOut = true
				j.result.Warnings = append(j.result.Warnings,
					fmt.Sprintf("the timeout of %v cut the search short: there may be better programs, and worse errors than those found", j.options.Timeout))
			}
		case err != nil && hard.Err() != nil:
			return errors.New("the timeout came before any program could be measured\ngive a longer --timeout")
		case err != nil:
			return err
		}
	}
	return nil
}

// The uses of random numbers, which must not overlap.
const (
	forTraining = iota
	forTesting
)

func (j *job) seed(use uint64) uint64 { return (j.options.Seed*2 + use) * 0x9e3779b97f4a7c15 }

// lacks says that the target is missing an operator, and what came of that.
func (j *job) lacks(outcome string) error {
	name := j.missing.Name
	if name == "" {
		name = j.missing.Op.String()
	}
	if j.missing.Op == expr.Var || j.missing.Op == expr.Num {
		return diag.Errorf(j.missing.Span, "the target %s has no format %s", j.result.Target, j.missing.Format)
	}
	return diag.Errorf(j.missing.Span, "the target %s has no %s in %s, and %s", j.result.Target, name, j.missing.Format, outcome).
		WithHint("a narrower :pre may let a polynomial stand in for it")
}
