package frontier

import (
	"cmp"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
)

const (
	// MaxPrograms is the most programs on a frontier.
	MaxPrograms = 24

	tolerance = 0.05 // Of the score, within which the cheaper program is the better.
	allowance = 0.1  // Bits by which the best program may be worse than the input, on either mean.
)

// Score orders programs by all three errors.
func (e *Entry) Score() float64 { return e.Error[0] + e.Error[1] + e.Worst/64 }

// Unfit are the devices that are offered only as a trade, and never recommended.
// A call is clearer than a function written out.
const Unfit = dag.Inline | dag.Heedless

// safe reports whether e may be recommended in place of the input.
func (t *Trial) safe(e *Entry) bool {
	return t.Input == nil || e == t.Input ||
		len(e.Harms) == 0 && !e.Has(Unfit) && e.Error[0] <= t.Input.Error[0]+allowance && e.Error[1] <= t.Input.Error[1]+allowance
}

// Errors are negligible up to these, in bits.
const (
	oneRounding  = 0.5  // On average.
	fewRoundings = 3.01 // At a point.
)

// matches reports whether e is as accurate as other, but for negligible errors.
func (e *Entry) matches(other *Entry) bool { return e.near(other, oneRounding) && e.failsLike(other) }

func (e *Entry) near(other *Entry, negligible float64) bool {
	return e.Error[0] <= max(other.Error[0]+tolerance, oneRounding) && e.Error[1] <= max(other.Error[1]+tolerance, negligible)
}

func (e *Entry) failsLike(other *Entry) bool {
	return e.Worst <= max(other.Worst+0.5, fewRoundings) && e.Faults <= other.Faults+0.005
}

// rivals is a looser matches. It allows a little more on everyday inputs, and
// overlooks rare failures if other has some too.
func (e *Entry) rivals(other *Entry) bool {
	const failure = 16 // Bits.
	return e.near(other, 1.4*oneRounding) && e.failsLike(other) ||
		other.Worst > failure && e.Error[0] <= other.Error[0]+oneRounding/2 && e.Error[1] <= max(other.Error[1]+tolerance, oneRounding)
}

// plainer reports whether e is far shorter than other, or is portable and not far longer.
func (e *Entry) plainer(other *Entry) bool {
	if e.Has(dag.Wide) != other.Has(dag.Wide) {
		return other.Has(dag.Wide) && e.Nodes < 2*other.Nodes+8
	}
	return 3*e.Nodes+8 < 2*other.Nodes
}

// finalists leaves out what nobody would want:
//   - a program that would replace an accurate input for no clear saving;
//   - one that would be recommended over a rival that is plainer or far cheaper;
//   - one that costs clearly more than another that matches it, unless it is
//     plainer or shows another operator.
func (t *Trial) finalists() []*Entry {
	const clearly, far = 1.1, 3
	time := func(e *Entry) float64 { return t.Meter.Overhead() + e.Cost.Mean() }
	entries := slices.Clone(t.Entries)
	slices.SortStableFunc(entries, func(a, b *Entry) int { return cmp.Compare(time(a), time(b)) })
	if in := t.Input; in != nil && in.matches(&Entry{}) {
		entries = slices.DeleteFunc(entries, func(e *Entry) bool {
			return e != in && clearly*time(e) > time(in) && (time(e) >= time(in) || e.Score() <= in.Score()+tolerance)
		})
	}
	for _, displaces := range []func(other, e *Entry) bool{
		func(other, e *Entry) bool {
			preferred := other.plainer(e) && time(other) < far*time(e) || far*time(other) < time(e)
			return preferred && e.Score() < other.Score()+tolerance && other.rivals(e)
		},
		func(other, e *Entry) bool {
			return clearly*time(other) < time(e) && other.matches(e) && e.Own&^other.Own == 0 && !e.plainer(other)
		},
	} {
		// One at a time, so that the last safe entry always stays.
		for _, e := range slices.Backward(slices.Clone(entries)) {
			if slices.ContainsFunc(entries, func(other *Entry) bool { return t.safe(other) && displaces(other, e) }) {
				entries = slices.DeleteFunc(entries, func(other *Entry) bool { return other == e })
			}
		}
	}
	return entries
}

// Choose returns the frontier, cheapest first, and the place in it of the program to recommend.
//
// A program that may not be recommended is left out if it scores as well as the
// one that is, since its figures would invite a choice that we advise against.
func (t *Trial) Choose() (frontier []*Entry, at int) {
	entries := t.finalists()
	safe := slices.DeleteFunc(slices.Clone(entries), func(e *Entry) bool { return !t.safe(e) })
	least := slices.MinFunc(safe, func(a, b *Entry) int { return cmp.Compare(a.Score(), b.Score()) }).Score()
	var best *Entry
	for _, e := range safe {
		if e.Score() <= least+tolerance && (best == nil || e.Cost.Mean() == best.Cost.Mean() && best != t.Input &&
			(e == t.Input || e.Score() < best.Score())) {
			best = e
		}
	}

	entries = slices.DeleteFunc(entries, func(e *Entry) bool {
		return e == best || best.covers(e.Place) ||
			e.Score() < least || e.Score() <= least+tolerance && e.Cost.Mean() < best.Cost.Mean()
	})
	places := make([]Place, len(entries))
	for i, e := range entries {
		places[i] = e.Place
	}
	frontier = []*Entry{best}
	for _, i := range Thin(places, t.Meter.Overhead(), MaxPrograms-1) {
		frontier = append(frontier, entries[i])
	}
	slices.SortStableFunc(frontier, func(a, b *Entry) int { return cmp.Compare(a.Cost.Mean(), b.Cost.Mean()) })
	return frontier, slices.Index(frontier, best)
}
