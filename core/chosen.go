package core

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/internal/diag"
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
		c.Notes = append(c.Notes, "whether its operators are chosen is unknown: "+diag.Headline(err.Error()))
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

// competes reports whether it is up to the search to choose an operator. One of FPCore's is used as
// it is written, unless it has a twin. Casts and operators on bits are for the programs that Chassis writes,
// and one result of two is not meant to pay alone.
func competes(c *dag.Catalog, i int) bool {
	op := c.Target.Operators[i]
	if !c.Algebraic(i) || c.OnBits(i) || op.Pair != nil || op.Wide() || c.Meanings[i].Op == expr.Var {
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
	// An estimate, or one more grade of a function, is meant for a trade. Any other should be recommended.
	leaders, forTrades := (*search.Search).Recommended, op.Approximate() || !catalog.Compound(i)
	if forTrades {
		leaders = (*search.Search).Leaders
	}
	r, with := t.try(ctx, op, own, leaders, "improve")
	// The search knows one range for each argument, and so cannot see that a domain with a gap around 0 holds.
	if r != nil && len(with) == 0 && op.Domain != nil {
		if again, places := t.try(ctx, op, own.positive(), leaders, "improve"); again == nil || len(places) > 0 {
			own, r, with = own.positive(), again, places
		}
	}
	switch {
	case r == nil:
	case r.Status != "ok":
		return []string{"its own meaning does not compile: " + diag.Headline(r.Error)}
	case len(with) == 0:
		return []string{"it is never chosen, not even for " + own.String() + ": " + causeOf(catalog, i, ulps, r)}
	case !forTrades && !slices.ContainsFunc(preferences[:], func(p Preference) bool { return slices.Contains(with, r.Preferred[p]) }):
		nearest := slices.MinFunc(with, func(a, b int) int { return r.Frontier[a].Size - r.Frontier[b].Size })
		notes = append(notes, fmt.Sprintf("it is on the frontier for %s, but not recommended: with it a program %s; the recommended one %s",
			own, figuresOf(r.Frontier[nearest]), figuresOf(r.Frontier[r.Best])))
	}
	// Disguises are seen through alike in all formats, so only the first operator of a name gets them. A step or
	// two of arithmetic gets none, as the arithmetic of a disguise mostly absorbs those.
	const steps = 3
	trivial := !slices.ContainsFunc(expr.Postorder(own.body), func(e *expr.Expr) bool { return e.Op.Library() || e.Op == expr.Sqrt || e.Op == expr.Fabs }) &&
		len(slices.DeleteFunc(expr.Postorder(own.body), func(e *expr.Expr) bool { return len(e.Args) == 0 })) <= steps
	if trivial || !catalog.Compound(i) || slices.IndexFunc(catalog.Target.Operators, func(o *target.Operator) bool { return o.Name == op.Name }) != i {
		return notes
	}
	for _, w := range own.disguises() {
		if r, with := t.try(ctx, op, w, (*search.Search).Leaders, "start", "improve"); r != nil && r.Status == "ok" && len(with) == 0 {
			notes = append(notes, fmt.Sprintf("it is not chosen for %s: the program without it %s", w, figuresOf(r.Frontier[r.Best])))
		}
	}
	return notes
}

// errChosen ends a compilation that has shown enough.
var errChosen = errors.New("the operator is chosen")

// try compiles a formula, and returns the result and the places on its frontier of the programs that call an
// operator. To be quick, it stops with no result after any of some passes, if one of the leaders already calls that.
func (t *Target) try(ctx context.Context, op *target.Operator, w wording, leaders func(*search.Search) []*search.Candidate, after ...string) (r *Result, with []int) {
	chosen := false
	calls := func(j *job, id dag.ID) bool {
		return slices.ContainsFunc(j.graph.Postorder(id), func(id dag.ID) bool { return j.graph.Node(id).Op == expr.Call && j.graph.Operator(id) == op })
	}
	look := stage{name: "look", run: func(j *job, _ context.Context) error {
		if chosen = slices.ContainsFunc(leaders(j.search), func(c *search.Candidate) bool { return calls(j, c.ID) }); chosen {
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
	if chosen {
		return nil, nil
	}
	for place, e := range j.shown {
		if calls(j, e.ID) {
			with = append(with, place)
		}
	}
	return j.result, with
}

func (j *job) sampleNothing(ctx context.Context) error {
	sampler, err := j.newSampler(ctx)
	j.holdout = &frontier.Holdout{Sampler: sampler}
	return err
}

func figuresOf(p Program) string {
	return fmt.Sprintf("costs %.3g in all, with %.2f bits of mean error and %.2f of everyday error", p.Cost, p.ErrorBits, p.EverydayErrorBits)
}

// causeOf is the likely reason why the result for an operator's own meaning does not have it.
func causeOf(c *dag.Catalog, i int, ulps float64, r *Result) string {
	op := c.Target.Operators[i]
	for _, twin := range twins(c, i) {
		if twin.Cost <= op.Cost && twin.Domain == nil && twin.UsualUlps() <= max(op.UsualUlps(), ulps, 1) {
			return fmt.Sprintf("it costs %.3g, and %s, which means the same, costs %.3g and is at least about as accurate", op.Cost, twin.Name, twin.Cost)
		}
	}
	best := r.Frontier[r.Best]
	switch own, rival := op.Cost, best.Cost-c.Target.CallCost; {
	case op.CostUnknown:
		return "its cost is unknown"
	case own >= rival:
		return fmt.Sprintf("it costs %.3g, and its meaning written out costs %.3g and is no less accurate", own, rival)
	case op.Approximate():
		return fmt.Sprintf("it is off by up to %.3g ulps, and a program that is as cheap is more accurate", ulps)
	}
	return "the program without it " + figuresOf(best)
}
