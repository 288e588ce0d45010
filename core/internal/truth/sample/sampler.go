// Package sample draws the valid inputs of a formula, with their true results.
//
// A point is valid if its arguments are finite, the precondition holds and the
// result is defined, though it may round to infinity. Interval arithmetic first
// covers the valid points with boxes; what is drawn from those is then checked
// exactly. Every budget is one of work, so results depend only on the seed.
package sample

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/ir/tape"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

// Problem is a formula to sample.
type Problem struct {
	Args   []program.Arg
	Pre    *expr.Expr // May be nil.
	Spec   *expr.Expr
	Beside []*expr.Expr // The formula's other results, which must be defined too.
	Format ieee.Format  // Of the result.
	Span   diag.Span    // Where to report a fault of the whole.

	// Saturates makes the truth the format's largest value where the result is beyond it.
	Saturates bool
}

// Sampler draws points for one Problem. It is not safe for concurrent use.
type Sampler struct {
	problem  Problem
	grids    []Grid
	pre      *expr.Expr       // As it is meant: see pin.
	machines []*exact.Machine // One for each of the problem's Formulas.
	ties     []tie
	cover    *cover
	ranges   box
	thin     bool   // Whether points are drawn with drawInTurn.
	alike    bool   // Whether their arguments are of like size.
	onlyFar  bool   // Whether no point can be decided without the far tier.
	witness  Points // Some valid points.

	// Draws that wait for the far tier, and points that it could not decide either.
	beyond, undecided [][]float64
	farSeen           tally // Of the draws that it was given.

	seen         tally // Of uniform draws.
	asked, given int   // Of the largest sample.
}

// New finds where the valid points are. If there are none, or none can be
// found, the error is a *diag.Error that says why.
func New(ctx context.Context, p Problem) (*Sampler, error) {
	if p.Saturates {
		all := p.Formulas()
		for i, e := range all {
			all[i] = expr.New(expr.Fmin, expr.New(expr.Fmax, e, expr.Float(-p.Format.Max())), expr.Float(p.Format.Max()))
		}
		p.Spec, p.Beside = all[0], all[1:]
	}
	s := &Sampler{problem: p, grids: p.Grids()}
	pre := expr.New(expr.True)
	if p.Pre != nil {
		pre, s.ties = s.pin(ctx, p.Pre), s.findTies(p.Pre)
	}
	s.pre = pre
	for _, e := range p.Formulas() {
		s.machines = append(s.machines, exact.New(e, pre, p.Format))
	}
	err := s.search(ctx, OnGrids(pre))
	if err == nil {
		err = s.pilot(ctx)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	s.ranges = s.cover.hull()
	return s, nil
}

// Problem is what New was given.
func (s *Sampler) Problem() Problem { return s.problem }

// Grids is that of the Problem.
func (s *Sampler) Grids() []Grid { return slices.Clone(s.grids) }

// Meant is the formula and the precondition as the sampler reads them, for evaluation in any format.
func (s *Sampler) Meant() (spec, pre *expr.Expr) {
	fixNormal := func(e *expr.Expr) *expr.Expr { // It would take its meaning from that format.
		if e.Op != expr.IsNormal || e.Args[0].Format != (ieee.Format{}) && !e.Args[0].Format.Wide() {
			return e
		}
		operand := *e.Args[0]
		operand.Format = s.problem.Format
		return expr.New(expr.IsNormal, &operand)
	}
	return expr.Rewrite(s.problem.Spec, fixNormal), expr.Rewrite(s.pre, fixNormal)
}

// Ranges is a box around every valid point. Its ends are finite values of each
// argument's grid.
func (s *Sampler) Ranges() []interval.Interval { return slices.Clone(s.ranges) }

// Allowed is a box around the points that :pre allows, whether the formula is defined there or not.
func (s *Sampler) Allowed() []interval.Interval { return s.cover.whole() }

// Ends lists the ends of an argument's range, and of the gaps that :pre leaves in it.
// Where a bound is no float, the last valid value is the one next to the end.
func (s *Sampler) Ends(variable int) []float64 {
	var ends []float64
	a := s.cover.axes[variable]
	for _, part := range intersection(a.spans, []span{a.inward(s.ranges[variable])}) {
		ends = append(ends, a.format.FromOrdinal(part.lo), a.format.FromOrdinal(part.hi))
	}
	return slices.Compact(ends)
}

// search sets the axes from the precondition, and a first cover from it and the domain.
func (s *Sampler) search(ctx context.Context, pre *expr.Expr) error {
	t := tape.New(s.problem.Format)
	preStep, specStep := t.Add(pre), t.Add(s.problem.joined())
	r := &region{tape: t, eval: interval.NewEvaluator(t)}
	for _, g := range s.grids {
		r.axes = append(r.axes, fullAxis(g))
	}
	holds, defined := r.holds(preStep), constraint{t.Cone(specStep), interval.All()}
	s.cover = &cover{region: r, constraints: []constraint{holds, defined}}

	b := r.whole()
	if !r.contract(b, holds) {
		return s.emptyRange(pre)
	}
	for v, spans := range r.allowed(claim{preStep, true}, b, map[claim][][]span{}) {
		if len(spans) == 0 {
			return s.noValueFor(pre.Span, []int{v})
		}
		r.axes[v].spans = spans
	}
	if b = r.whole(); !r.contract(b, holds) {
		return s.emptyRange(pre)
	}
	if r.contract(b, holds, defined) {
		r.shave(b, millisecond, holds, defined)
		s.cover.add(b)
		s.cover.refine(ctx, millisecond/4)
	}
	return nil
}

// pilot tries ever dearer ways to draw until one finds valid points often enough.
func (s *Sampler) pilot(ctx context.Context) error {
	rng := rand.New(rand.NewPCG(0, pilotStream))
	var undecided int
	for _, way := range []struct {
		refine int64
		thin   bool
		oneIn  int // The share of draws that must not be invalid.
	}{{0, false, 4}, {4 * millisecond, false, 8}, {40 * millisecond, false, 256}, {0, true, hopeless}} {
		if s.cover.refine(ctx, way.refine); len(s.cover.tiles) == 0 {
			return s.emptyDomain()
		}
		s.thin = way.thin
		points, seen, err := s.collect(ctx, s.uniform(rng, enough/2))
		if err != nil {
			return err
		}
		s.witness, undecided = s.witness.Append(points), undecided+seen.undecided
		if points.Len() > 0 && (seen.valid+seen.undecided)*way.oneIn >= seen.drawn {
			return nil
		}
	}
	if s.thin = false; s.witness.Len() > 0 {
		return nil
	}
	if undecided == 0 && !s.alike { // Ranges do not show a domain such as the sides of a triangle.
		s.alike = true
		return s.pilot(ctx)
	}
	if undecided > 0 && !s.onlyFar {
		s.onlyFar, s.beyond = true, nil
		return s.pilot(ctx)
	}
	if undecided > 0 {
		return diag.Errorf(s.problem.Span, "no valid input found: the true result stays undecided wherever it may be defined").
			WithHint("it may pass through a vast angle or a tower of exponentials; try a narrower :pre")
	}
	return diag.Errorf(s.problem.Span, "no valid input found: wherever it was tried, :pre fails or the formula is undefined").
		WithHint("give each argument its range in :pre")
}

func (s *Sampler) at(span diag.Span) diag.Span {
	if span.File == nil {
		return s.problem.Span
	}
	return span
}

// emptyRange blames the first condition that leaves nothing of those before it.
func (s *Sampler) emptyRange(pre *expr.Expr) error {
	r := s.cover.region
	b := r.whole()
	for _, condition := range expr.Conjuncts(pre) {
		if r.work < searchBudget && !r.contract(b, r.holds(r.tape.Add(condition))) {
			return s.noValueFor(condition.Span, variablesOf(condition))
		}
	}
	return s.noValueFor(pre.Span, variablesOf(pre))
}

func (s *Sampler) noValueFor(at diag.Span, variables []int) error {
	if len(variables) == 0 {
		return diag.Errorf(s.at(at), "no valid input: :pre is never true")
	}
	var names []string
	for _, v := range variables {
		names = append(names, diag.Quote(s.problem.Args[v].Name))
	}
	kind := s.grids[variables[0]].String()
	if s.grids[variables[0]].Whole {
		kind = "whole " + kind
	}
	return diag.Errorf(s.at(at), "no valid input: :pre leaves an empty range for %s", strings.Join(names, " and ")).
		WithHint("no %s value satisfies this; are the bounds in ascending order?", kind)
}

// preIsEmpty reports whether nothing is left once the ends of strict comparisons are gone, as of a whole n in 0 < n < 1.
func (s *Sampler) preIsEmpty() bool {
	r, holds := s.cover.region, s.cover.constraints[0]
	b := r.whole()
	r.shave(b, millisecond, holds)
	return !r.contract(b, holds)
}

// emptyDomain blames the innermost operation that is defined nowhere, if there is one.
func (s *Sampler) emptyDomain() error {
	r := s.cover.region
	never, always := r.test(s.cover.constraints[1], r.whole())
	if s.problem.Pre != nil && (always || !never && s.preIsEmpty()) {
		return s.noValueFor(s.problem.Pre.Span, variablesOf(s.problem.Pre))
	}
	if never {
		for _, e := range expr.Postorder(s.problem.Formulas()...) {
			if r.eval.Values[r.tape.Add(e)].Empty() && e.Op.String() != "" {
				return diag.Errorf(s.at(e.Span), "no valid input: %s is undefined here for every input", diag.Quote(e.Op.String())).
					WithHint("its operands are always outside its domain")
			}
		}
	}
	if s.problem.Pre == nil {
		return diag.Errorf(s.problem.Span, "no valid input: the formula is undefined everywhere")
	}
	return diag.Errorf(s.problem.Span, "no valid input: the formula is undefined wherever :pre holds")
}
