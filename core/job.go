package core

import (
	"cmp"
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/chassis-fp/chassis/core/internal/host"
	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/pass"
	"github.com/chassis-fp/chassis/core/internal/present"
	"github.com/chassis-fp/chassis/core/internal/rewrite/extract"
	"github.com/chassis-fp/chassis/core/internal/search"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Options apply to the work on one formula.
type Options struct {
	// Seed picks the sample points. The same formula, seed and target give the same result.
	Seed uint64

	// Array adds to each program's code a function SYMBOL_array that applies it to
	// arrays, unless its own function does. See Target.CheckArray.
	Array bool

	// Timeout ends the search, which then reports what it has found. Zero is none.
	Timeout time.Duration

	// Prefer says which program to recommend.
	Prefer Preference

	// Budget, if it sets a limit, takes the place of Prefer. The search makes programs for it, and the
	// cheapest that keeps within it is recommended. If there is none the formula fails, and Best is the nearest.
	Budget Budget

	// Prove gives each program a Proof. A Budget must then be met by the proved bound.
	Prove bool

	// Gappa gives the recommended program a script for that prover. The formula fails unless the program is plain arithmetic.
	Gappa bool

	// Alts are programs for Score to measure against the formula's true value, in place of its :alt ones.
	// Each is a text in any notation, whose last formula is taken, and uses the names of the formula's arguments.
	Alts []string

	// Curves gives each program its own line in each Profile.
	Curves bool

	// Progress, if set, is told how far a proof has come in running every input, and then 0 of 0.
	// It is called from one goroutine at a time.
	Progress func(done, total int64)

	// Choose, if set, picks the program to recommend from a frontier whose figures
	// are known, but not yet its code. It returns -1 to keep Chassis's own choice.
	// It is not asked under a Budget.
	Choose func(frontier []Program) int
}

// A job is the work on one formula.
type job struct {
	target  *Target
	options Options
	given   *fpcore.Core     // As the user wrote it.
	core    fpcore.Canonical // As all passes see it.
	symbol  string
	result  *Result
	stages  []stage
	trace   *pass.Trace

	graph     *dag.Graph
	input     dag.ID     // As written or nearly so, or else None.
	missing   *expr.Expr // What keeps the target from running it just as written, or nil.
	holdout   *frontier.Holdout
	undefined *frontier.Undefined
	ordinary  sample.Points // See appendUnserved.
	search    *search.Search
	origins   map[dag.ID]*search.Candidate
	budgeting budgeting
	proving   proving
	best      *frontier.Entry
	shown     []*frontier.Entry // The frontier.
	presenter *present.Presenter
	few       sample.Points // See noteShare.
	groupings []grouping
	sources   []emit.Source // Of the programs that have been described.
	expire    func()        // Brings on the timeout.
	timedOut  bool

	joining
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
	j = &job{target: t, options: o, given: f.core, symbol: f.symbol, result: t.newResult(f), stages: stages, trace: &pass.Trace{Debug: t.debug}}
	err := cmp.Or(f.err, o.Prefer.check(), o.Budget.check(), j.checkSignature(), j.checkArray())
	defer func() {
		if cause := recover(); cause != nil {
			err = panicError(cause)
		}
		if err != nil {
			r := j.result
			r.Status, r.Error, r.Input, r.Frontier, r.Best, r.Preferred, r.Budget = "error", err.Error(), nil, []Program{}, 0, nil, nil
		}
	}()
	if err == nil {
		err = j.runStages(ctx)
	}
	return j
}

// internalError starts the message of a fault of ours.
const internalError = "internal error, please report it"

func panicError(cause any) error {
	return fmt.Errorf("%s: %v\n%s", internalError, cause, debug.Stack())
}

// The uses of random numbers, which must not overlap.
const (
	forTraining = iota
	forTesting
)

func (j *job) seed(use uint64) uint64 { return (j.options.Seed*2 + use) * 0x9e3779b97f4a7c15 }

func (j *job) missingName() string { return cmp.Or(j.missing.Name, j.missing.Op.String()) }

func (j *job) lacksFormat(at diag.Span, f ieee.Format) error {
	var names []string
	for _, has := range j.graph.Formats {
		if !has.Wide() {
			names = append(names, has.String())
		}
	}
	return diag.Errorf(at, "the target %s has no format %s", j.result.Target, f).
		WithHint("it has %s; --precision chooses one", strings.Join(names, ", "))
}

// lacks says that the target is missing an operator, and what came of that.
func (j *job) lacks(outcome string) error {
	if j.missing.Op == expr.Var || j.missing.Op == expr.Num {
		return j.lacksFormat(j.missing.Span, j.missing.Format)
	}
	err := diag.Errorf(j.missing.Span, "the target %s has no %s in %s, and %s", j.result.Target, j.missingName(), j.missing.Format, outcome)
	if op := j.missing.Op; op.Class() == expr.Special && !op.Opaque() {
		if others := slices.DeleteFunc(host.Offering(op), func(name string) bool { return name == j.result.Target }); len(others) > 0 {
			return err.WithHint("these targets have it: %s; or a narrower :pre may let a polynomial stand in for it", strings.Join(others, ", "))
		}
	}
	return err.WithHint("a narrower :pre may let a polynomial stand in for it")
}
