package core

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

// noteUnchosen adds a note to each operator that the search passes over for its own meaning, or for a disguise of that.
func noteUnchosen(ctx context.Context, o TargetOptions, described *target.Target, c *TargetCheck) error {
	catalog := dag.NewCatalog(described)
	tried := map[string]*OperatorCheck{}
	for i, op := range described.Operators {
		k := slices.IndexFunc(c.Operators, func(check OperatorCheck) bool { return check.Operator == op.Key() })
		if k >= 0 && len(c.Operators[k].Faults) == 0 && competes(catalog, i) {
			tried[op.Key()] = &c.Operators[k]
		}
	}
	if len(tried) == 0 {
		return nil
	}
	t, err := Open(ctx, o) // That finds the costs.
	if err != nil {
		c.Notes = append(c.Notes, "whether its operators are chosen is unknown: "+firstLine(err.Error()))
		return ctx.Err()
	}
	defer t.Close()
	t.debug.Check = false // Its invariants are those of a whole compilation.
	var wg sync.WaitGroup
	cores := make(chan struct{}, runtime.GOMAXPROCS(0))
	for i, op := range t.session.Target().Operators {
		check := tried[op.Key()]
		if check == nil {
			continue
		}
		cores <- struct{}{}
		wg.Go(func() {
			defer func() { <-cores }()
			check.Notes = append(check.Notes, t.unchosen(ctx, i, check.EverydayUlps)...)
		})
	}
	wg.Wait()
	return ctx.Err()
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// competes reports whether it is up to the search to choose an operator. One of FPCore's is used as
// it is written, unless it has a twin. Casts and operators on bits are for the programs that Chassis writes.
func competes(c *dag.Catalog, i int) bool {
	op := c.Target.Operators[i]
	if !c.Algebraic(i) || c.OnBits(i) || op.Wide() || c.Meanings[i].Op == expr.Var {
		return false
	}
	_, standard := op.Standard()
	return !standard || slices.ContainsFunc(twins(c, i), func(twin *target.Operator) bool { return twin.Domain == nil && !twin.Approximate() })
}

// twins lists the other operators with the meaning and the formats of one.
func twins(c *dag.Catalog, i int) (all []*target.Operator) {
	var reals expr.Reals
	for k, other := range c.Target.Operators {
		if k != i && c.Algebraic(k) && slices.Equal(other.Formats(), c.Target.Operators[i].Formats()) && reals.Of(c.Meanings[k]) == reals.Of(c.Meanings[i]) {
			all = append(all, other)
		}
	}
	return all
}

// unchosen returns the notes on one operator, whose everyday error is known.
func (t *Target) unchosen(ctx context.Context, i int, ulps float64) (notes []string) {
	catalog := t.knowledge().catalog
	op := catalog.Target.Operators[i]
	own := ownMeaning(op, catalog.Meanings[i])
	if missed := t.missing(ctx, i, own, "improve"); missed != nil {
		if missed.Status != "ok" {
			return []string{"its own meaning does not compile: " + firstLine(missed.Error)}
		}
		return []string{"it is never chosen, not even for " + own.String() + ": " + causeOf(catalog, i, ulps, missed)}
	}
	// Disguises are seen through alike in all formats, so only the first operator of a name gets them. A step or
	// two of arithmetic gets none, as the arithmetic of a disguise mostly absorbs those.
	const steps = 3
	trivial := !slices.ContainsFunc(expr.Postorder(own.body), func(e *expr.Expr) bool { return e.Op.Library() || e.Op == expr.Sqrt || e.Op == expr.Fabs }) &&
		len(slices.DeleteFunc(expr.Postorder(own.body), func(e *expr.Expr) bool { return len(e.Args) == 0 })) <= steps
	if trivial || !catalog.Compound(i) || slices.IndexFunc(catalog.Target.Operators, func(o *target.Operator) bool { return o.Name == op.Name }) != i {
		return nil
	}
	for _, w := range own.disguises() {
		if missed := t.missing(ctx, i, w, "start", "improve"); missed != nil && missed.Status == "ok" {
			notes = append(notes, "it is not chosen for "+w.String()+": "+rivalIn(missed))
		}
	}
	return notes
}

// errChosen ends a compilation that has shown enough.
var errChosen = errors.New("the operator is chosen")

// missing compiles a formula, and returns the result unless a program of it calls operator i. To be
// quick, it stops after any of some passes if the best candidate for an objective already does.
func (t *Target) missing(ctx context.Context, i int, w wording, after ...string) *Result {
	op, chosen := t.session.Target().Operators[i], false
	calls := func(j *job, id dag.ID) bool {
		return slices.ContainsFunc(j.graph.Postorder(id), func(id dag.ID) bool { return j.graph.Node(id).Op == expr.Call && j.graph.Operator(id) == op })
	}
	look := stage{name: "look", run: func(j *job, _ context.Context) error {
		if chosen = slices.ContainsFunc(j.search.Leaders(), func(c *search.Candidate) bool { return calls(j, c.ID) }); chosen {
			return errChosen
		}
		return nil
	}}
	var stages []stage
	for _, s := range compiling {
		if s.name == "sample" { // The test points wait until they are needed.
			s.run = (*job).sampleNothing
		}
		if stages = append(stages, s); slices.Contains(after, s.name) {
			stages = append(stages, look)
		}
		if s.name == after[len(after)-1] {
			stages = append(stages, stage{name: "sample", run: (*job).sample})
		}
	}
	j := t.run(ctx, t.Parse(op.Name, []byte(w.source(op)), ParseOptions{})[0], Options{}, stages)
	if chosen || slices.ContainsFunc(j.shown, func(e *frontier.Entry) bool { return calls(j, e.ID) }) {
		return nil
	}
	return j.result
}

func (j *job) sampleNothing(ctx context.Context) error {
	sampler, err := j.newSampler(ctx)
	j.holdout = &frontier.Holdout{Sampler: sampler}
	return err
}

func rivalIn(r *Result) string {
	best := r.Frontier[r.Best]
	return fmt.Sprintf("the program without it costs %.3g in all, and has %.2f bits of everyday error", best.Cost, best.EverydayErrorBits)
}

// causeOf is the likely reason why the result for an operator's own meaning does not have it.
func causeOf(c *dag.Catalog, i int, ulps float64, r *Result) string {
	op := c.Target.Operators[i]
	for _, twin := range twins(c, i) {
		if twin.Cost <= op.Cost && twin.Domain == nil && twin.Ulps <= max(op.Ulps, ulps, 1) {
			return fmt.Sprintf("it costs %.3g, and %s, which means the same, costs %.3g and is about as accurate", op.Cost, twin.Name, twin.Cost)
		}
	}
	best := r.Frontier[r.Best]
	switch own, rival := op.Cost, best.Cost-c.Target.CallCost; {
	case op.CostUnknown:
		return "its cost is unknown"
	case own >= rival:
		return fmt.Sprintf("it costs %.3g, and its meaning written out costs %.3g and is about as accurate", own, rival)
	case op.Approximate():
		return fmt.Sprintf("it is off by up to %.3g ulps, and a program that is as cheap is more accurate", ulps)
	}
	return rivalIn(r)
}
