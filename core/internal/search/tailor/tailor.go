// Package tailor makes the cheapest program whose worst error is within a budget.
//
// The search proper weighs mean errors, and takes a function as the target has it, or from a few stock
// kernels. Here each function of a formula is a site with a ladder of kernels, made for its range and for
// what stands around it, and a part with one variable may be fitted whole. Only measurement can tell
// how their errors add up, so the choice descends one site at a time, to the cheapest option that still fits.
package tailor

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/kernel"
	"github.com/chassis-fp/chassis/core/internal/search/worst"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Problem is what to make programs for.
type Problem struct {
	*worst.Examiner // Programs are chosen on the points that it knows.

	Graph  *dag.Graph
	Format ieee.Format
	Spec   *expr.Expr   // Of the graph's reals, as the forms are.
	Forms  []*expr.Expr // Formulas that equal it, or nearly.
	Given  []dag.ID     // Programs that compete as they are.
	Chains bool         // Whether to spend a second on the last operation or two.
}

// A Goal is a limit on the worst error.
type Goal struct {
	Budget   ieee.Distance
	MeanUlps float64 // If not 0, a limit on the mean too.
}

// Allows reports whether a peak that was measured against the Budget is within the goal.
func (g Goal) Allows(p worst.Peak) bool {
	return p.Share <= 1 && (g.MeanUlps == 0 || p.Mean <= g.MeanUlps)
}

const (
	// So many forms are tailored, if they have no more than so many nodes and sites.
	maxForms, maxFormNodes, maxSites = 4, 96, 12
	// The few points, on which most programs are ruled out.
	fewPoints = 192
	// A second round over the sites can use what the first has left of the budget.
	descents = 2
	// So many programs may fail their verification before the next is one that takes only the safe share of the budget.
	// Where a narrow region magnifies roundings, dozens fail that were within the budget at the known points.
	maxRefusals, safeShare = 64, 0.75
	// Fewer may fail where each is run at every input, which takes seconds.
	maxExhaustiveRefusals = 12
)

type tailor struct {
	Problem
	Budget    ieee.Distance // That of the first goal. Errors are kept as shares of it.
	meanUlps  float64       // That of the current one.
	mostShare float64       // What the loosest goal allows.

	machine kernel.Machine
	ranges  *dag.Ranges
	bits    int // The relative accuracy that the budget stands for.
	demand  kernel.Demand

	fits       *kernel.Fits
	known      map[*expr.Expr][]option
	composites map[*expr.Expr]*composite
	fitted     int

	few  worst.Set
	seen map[dag.ID]*trial
	all  []*trial
	work int
}

// Run gives found the cheapest program for each goal, and a safer one to fall back on. The goals differ only by a
// factor, and the strictest is first. If none can be met, it gives the nearest programs instead.
func Run(ctx context.Context, p Problem, goals []Goal, found func(dag.ID)) error {
	t := newTailor(p, goals)
	t.fits = kernel.NewFits(ctx)
	starts, err := t.start(ctx)
	if err != nil {
		return err
	}
	met := false
	for _, goal := range goals {
		t.meanUlps = goal.MeanUlps
		best, err := t.verified(ctx, starts, goal, found)
		if err != nil {
			return err
		}
		met = met || best != nil
		if safe, err := t.best(ctx, starts, safeShare*goal.Budget.Share(t.Budget)); err != nil {
			return err
		} else if safe != nil {
			found(safe.id)
		}
	}
	if met {
		return nil
	}
	return t.nearest(ctx, starts, found)
}

// verified is the cheapest trial that passes verification, or nil. If ctx ends, found still gets the one that was being verified.
func (t *tailor) verified(ctx context.Context, starts []*trial, goal Goal, found func(dag.ID)) (*trial, error) {
	share, refusals := goal.Budget.Share(t.Budget), maxRefusals
	if t.Exhausts() {
		refusals = maxExhaustiveRefusals
	}
	for range refusals {
		best, err := t.best(ctx, starts, share)
		if err != nil || best == nil {
			return nil, err
		}
		v, err := t.Verify(ctx, best.id, goal.Budget)
		if err != nil || v.Fits {
			found(best.id)
			return best, err
		}
		best.Share, t.few = max(v.Likely*share, math.Nextafter(share, math.Inf(1))), t.few.With(v.At)
	}
	return nil, nil
}

func newTailor(p Problem, goals []Goal) *tailor {
	t := &tailor{
		Problem: p, Budget: goals[0].Budget, mostShare: goals[len(goals)-1].Budget.Share(goals[0].Budget),
		machine: kernel.On(p.Graph.Catalog, p.Format), ranges: dag.NewRanges(p.Sampler.Ranges()),
		known: map[*expr.Expr][]option{}, composites: map[*expr.Expr]*composite{}, seen: map[dag.ID]*trial{},
		few: p.Known.Pick(sample.Spread(p.Known.Indices(), fewPoints)),
	}
	size := 0.0
	for _, y := range p.Known.Hi {
		size = max(size, min(math.Abs(y), p.Format.Max()))
	}
	// An ulp is at most this share of a number.
	perUlp := ieee.Distance{Ulps: 1, Rel: math.Ldexp(1, 1-p.Format.Sig), Abs: math.Ldexp(size, 1-p.Format.Sig)}
	t.bits = int(min(max(float64(p.Format.Sig)+math.Log2(perUlp.Share(t.Budget)), leastBits), float64(p.Format.Sig)))
	t.demand = kernel.Demand{LeastBits: max(t.bits-spareBits, leastBits), MostBits: p.Format.Sig + extraBits, Absolute: t.Budget.Absolute()}
	return t
}

// evenly takes for each site the first option with at most so many bits. One that need not share is second best, if shares is set.
func evenly(form *expr.Expr, sites []site, bits int, shares bool) plan {
	p := plan{form, map[*expr.Expr]*option{}}
	for _, s := range sites {
		for _, sharing := range []bool{false, shares} {
			// A product or a quotient is exact enough as it is, and gains only in speed.
			at := slices.IndexFunc(s.options, func(o option) bool { return o.Bits <= bits && o.Shares == sharing && !o.whole })
			if at >= 0 && s.part.Op.Library() {
				p.chosen[s.part] = &s.options[at]
			}
		}
	}
	return p
}

// start enters the given programs and the fits of the whole formula. It returns the most accurate plan for each
// of the forms that are worth tailoring, which are the most accurate and the cheapest.
func (t *tailor) start(ctx context.Context) (starts []*trial, err error) {
	var given []*trial
	for _, id := range t.Given {
		given = append(given, &trial{id: id})
	}
	if _, err := t.enter(ctx, append(given, t.wholes(t.composite(ctx, t.Spec), nil)...)); err != nil {
		return nil, err
	}
	for _, form := range t.Forms {
		if len(expr.Postorder(form)) > maxFormNodes || ctx.Err() != nil {
			continue
		}
		trials, err := t.trials(ctx, []plan{evenly(form, nil, 0, false), evenly(form, t.sites(ctx, form, false), t.Format.Sig, false)})
		if err != nil {
			return nil, err
		}
		if r, err := t.closest(ctx, trials); err != nil {
			return nil, err
		} else if r != nil && !slices.Contains(starts, r) {
			starts = append(starts, r)
		}
	}
	// Within a few times the budget, another option may do what the first did not.
	const nearly = 4
	slices.SortStableFunc(starts, func(a, b *trial) int {
		return cmp.Or(cmp.Compare(max(a.Share, nearly), max(b.Share, nearly)), cmp.Compare(a.cost, b.cost))
	})
	return starts[:min(len(starts), maxForms)], ctx.Err()
}

// wholes makes trials of some kernels for the whole formula, or of all those of its fit.
func (t *tailor) wholes(c *composite, kernels []kernel.Kernel) (trials []*trial) {
	if c == nil {
		return nil
	}
	if kernels == nil {
		kernels = c.Kernels
	}
	for _, o := range c.options(kernels) {
		trials = append(trials, &trial{id: t.lower(plan{t.Spec, map[*expr.Expr]*option{t.Spec: &o}})})
	}
	return trials
}

// best is the cheapest trial within a share, or nil.
func (t *tailor) best(ctx context.Context, starts []*trial, share float64) (*trial, error) {
	const hopeless = 64 // No option has made up for a form that is off by more.
	for _, start := range starts {
		if start.Share <= hopeless*share {
			if _, err := t.descend(ctx, start, share); err != nil {
				return nil, err
			}
		}
	}
	best, err := t.cheapestOfAll(ctx, share)
	c := t.composites[t.Spec]
	if err != nil || c == nil || !t.Chains {
		return best, err
	}
	t.Chains = false
	chains := c.Chains(ctx, func(like *expr.Expr) bool {
		id := t.wholes(c, []kernel.Kernel{{Expr: like}})[0].id
		return id != dag.None && (best == nil || t.Graph.Cost(id, nil).Mean() < best.cost)
	})
	if chains == nil {
		return best, ctx.Err()
	}
	if _, err := t.enter(ctx, t.wholes(c, chains)); err != nil {
		return nil, err
	}
	return t.cheapestOfAll(ctx, share)
}

func (t *tailor) cheapestOfAll(ctx context.Context, share float64) (*trial, error) {
	trials, err := t.enter(ctx, t.all)
	if err != nil {
		return nil, err
	}
	t.work = min(t.work, maxWork*3/4) // What has been found must still be measured.
	return t.cheapest(ctx, trials, share)
}

// descend changes one site at a time: toward the budget until it fits, and then toward less cost.
func (t *tailor) descend(ctx context.Context, r *trial, share float64) (*trial, error) {
	form := r.plan.form
	sites := t.sites(ctx, form, true)
	// All sites first come down together, or the first would take the whole budget.
	var even []plan
	for bits := t.demand.LeastBits; bits <= t.demand.MostBits; bits++ {
		even = append(even, evenly(form, sites, bits, false), evenly(form, sites, bits, true))
	}
	r, _, err := t.step(ctx, r, even, share)
	for round, moved := 0, true; round <= descents && moved && len(sites) <= maxSites; round++ {
		moved = false
		for _, s := range sites {
			if err != nil {
				return nil, err
			}
			plans := []plan{r.plan.with(s.part, nil)}
			for i := range s.options {
				plans = append(plans, r.plan.with(s.part, &s.options[i]))
			}
			var stepped bool
			r, stepped, err = t.step(ctx, r, plans, share)
			moved = moved || stepped
		}
	}
	return r, err
}

// step moves to the best of some plans, if that is better.
func (t *tailor) step(ctx context.Context, r *trial, plans []plan, share float64) (next *trial, moved bool, err error) {
	if t.work > maxWork {
		return r, false, nil
	}
	fits := t.within(r, share)
	trials, err := t.trials(ctx, plans)
	if fits {
		trials = slices.DeleteFunc(trials, func(o *trial) bool { return o.cost >= r.cost })
	}
	if err == nil {
		next, err = t.cheapest(ctx, trials, share)
	}
	if next == nil && !fits && err == nil {
		if next, err = t.closest(ctx, trials); next != nil && next.Share >= r.Share {
			next = nil
		}
	}
	return cmp.Or(next, r), next != nil, err
}

// nearest serves a budget that nothing fits. It gives the program with the least worst error,
// and for each form the cheapest whose kernels are as accurate as the format.
func (t *tailor) nearest(ctx context.Context, starts []*trial, found func(dag.ID)) error {
	for _, r := range starts {
		p := r.plan
		for _, s := range t.sites(ctx, p.form, false) {
			plans := []plan{p}
			for i, o := range s.options {
				if o.Bits == t.Format.Sig && !o.Shares {
					plans = append(plans, p.with(s.part, &s.options[i]))
				}
			}
			trials, err := t.trials(ctx, plans)
			if err != nil {
				return err
			}
			p = trials[0].plan
		}
		found(r.id)
		found(t.lower(p))
	}
	t.work = min(t.work, maxWork*3/4)
	r, err := t.closest(ctx, t.all)
	if r != nil {
		found(r.id)
	}
	return err
}
