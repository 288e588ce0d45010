package policy

import (
	"cmp"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
)

// PreferAccuracy takes the most accurate of the programs that are no worse than the input,
// unless one that is cheaper or plainer is as good but for a rounding.

// What may be recommended in place of the input.
const (
	// allowance is by how much either mean error may exceed the input's.
	allowance = 0.1
	// A call is clearer than a function written out, and no sample can show that a
	// comparison never matters. Such programs are offered only as a trade.
	neverRecommended = dag.Inline | dag.Detour | dag.DropsComparison
	// A harmful program is worth repairing if its score leads by this much.
	repairGain = 4 * tolerance
)

// What a reader or a caller would notice.
const (
	clearlyFaster = 1.1 // Costs are no more exact than this.
	farFaster     = 3

	// A plainer program may be so much worse on everyday inputs, and on bit-uniform
	// ones where both programs fail somewhere.
	plainEverydayError, plainUniformLoss = 1.4 * OneRounding, OneRounding / 2
	// Two programs fail alike if Worst and Tail differ by no more than these.
	worstTolerance, tailTolerance = 0.5, 0.005

	// Lengths are compared by ratio, after adding nodes for what any function has.
	baseNodes = 8
	// A program is far shorter at two thirds of the length, and not far longer up to twice.
	shorterNum, shorterDen, longer = 2, 3, 2
)

// eligible reports whether p may be recommended.
func (c Choice) eligible(p *Figures) bool {
	return c.Input == nil || p == c.Input || !p.Harmful && !p.Has(neverRecommended) && c.within(p, allowance)
}

// Leader is the most accurate program that may be recommended.
func (c Choice) Leader() *Figures { return mostAccurate(c.Programs, c.eligible) }

// repairableAccurate is the most accurate program, if it is harmful and well ahead of the Leader.
func (c Choice) repairableAccurate() *Figures {
	p := mostAccurate(c.Programs, func(p *Figures) bool { return !p.Has(neverRecommended) || c.eligible(p) })
	if !p.Harmful || p.Score() > c.Leader().Score()-repairGain {
		return nil
	}
	return p
}

// Accurate returns the cheapest program that is as accurate as any which may be
// recommended, and the others that are worth showing beside it.
//
// One that may not be recommended is not shown if it scores as well as the best,
// since its figures would invite a choice that we advise against.
func (c Choice) Accurate() (best *Figures, others []*Figures) {
	programs := c.shortlist()
	least := mostAccurate(programs, c.eligible).Score()
	for _, p := range programs {
		if c.eligible(p) && p.Score() <= least+tolerance && (best == nil || c.winsTie(p, best)) {
			best = p
		}
	}
	return best, slices.DeleteFunc(programs, func(p *Figures) bool {
		return p == best || best.Dominates(p) || p.Score() < least || p.Score() <= least+tolerance && p.Cost.Mean() < best.Cost.Mean()
	})
}

// winsTie prefers, at equal cost, the input and then the more accurate.
func (c Choice) winsTie(p, best *Figures) bool {
	return p.Cost.Mean() == best.Cost.Mean() && best != c.Input && (p == c.Input || p.Score() < best.Score())
}

// shortlist leaves out what nobody would want, and puts the cheapest first.
func (c Choice) shortlist() []*Figures {
	programs := slices.Clone(c.Programs)
	slices.SortStableFunc(programs, func(a, b *Figures) int { return cmp.Compare(c.time(a), c.time(b)) })
	programs = slices.DeleteFunc(programs, c.needless)
	for _, displaces := range []func(other, p *Figures) bool{c.nearlyAsGood, c.asGoodForLess} {
		// One at a time, so that the last eligible program always stays.
		for _, p := range slices.Backward(slices.Clone(programs)) {
			if slices.ContainsFunc(programs, func(other *Figures) bool { return c.eligible(other) && displaces(other, p) }) {
				programs = slices.DeleteFunc(programs, func(other *Figures) bool { return other == p })
			}
		}
	}
	return programs
}

// needless reports whether p would replace an accurate input for no clear saving.
func (c Choice) needless(p *Figures) bool {
	in := c.Input
	return in != nil && p != in && in.matches(&Figures{}, OneRounding) && clearlyFaster*c.time(p) > c.time(in) &&
		(c.time(p) >= c.time(in) || p.Score() <= in.Score()+tolerance)
}

// nearlyAsGood reports whether p would be recommended over a program that is plainer
// or far cheaper, for a small gain or for rare failures that both have.
func (c Choice) nearlyAsGood(other, p *Figures) bool {
	preferred := other.plainer(p) && c.time(other) < farFaster*c.time(p) || farFaster*c.time(other) < c.time(p)
	bothFail := p.Worst > failure && other.breaksNoMore(p) &&
		other.Error[0] <= p.Error[0]+plainUniformLoss && other.Error[1] <= max(p.Error[1]+tolerance, OneRounding)
	return preferred && p.Score() < other.Score()+tolerance && (other.matches(p, plainEverydayError) || bothFail)
}

// asGoodForLess reports whether p costs clearly more than a program that matches
// it, and neither is plainer nor shows another of the target's operators.
func (c Choice) asGoodForLess(other, p *Figures) bool {
	return clearlyFaster*c.time(other) < c.time(p) && other.matches(p, OneRounding) && p.Own&^other.Own == 0 && !p.plainer(other)
}

// matches reports whether p is as accurate as other, but for negligible errors.
func (p *Figures) matches(other *Figures, negligibleEveryday float64) bool {
	if p.Coarse {
		return p.Error[0] <= other.Error[0]+tolerance && p.Error[1] <= other.Error[1]+tolerance && p.Worst <= max(other.Worst, oneUlp) && p.breaksNoMore(other)
	}
	return p.Error[0] <= max(other.Error[0]+tolerance, OneRounding) && p.Error[1] <= max(other.Error[1]+tolerance, negligibleEveryday) &&
		p.Worst <= max(other.Worst+worstTolerance, FewRoundings) && p.Tail <= other.Tail+tailTolerance && p.breaksNoMore(other)
}

// breaksNoMore allows for chance in which points were hunted.
func (p *Figures) breaksNoMore(other *Figures) bool { return p.Breakdowns <= 2*other.Breakdowns+1 }

// plainer reports whether p is far shorter than other, or is portable and not far longer.
func (p *Figures) plainer(other *Figures) bool {
	if p.Has(dag.Wide) != other.Has(dag.Wide) {
		return other.Has(dag.Wide) && p.Nodes < longer*other.Nodes+baseNodes
	}
	return shorterDen*p.Nodes+baseNodes < shorterNum*other.Nodes
}
