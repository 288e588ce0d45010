package frontier

import (
	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Entry is a program with its figures.
type Entry struct {
	ID dag.ID
	// The Figures that decide the recommendation excuse an exception at an overflow, unless the
	// input gives an infinity there. Those that are Reported count it as any other exception.
	policy.Figures
	Reported       policy.Figures
	Signals        []int     // The points of such exceptions.
	WorstInput     []float64 // Of the Reported figures.
	Harms          []int     // The points that make it Harmful.
	HiddenOverflow []float64 // An input at which it does harm all the same, or nil.
	Bits           []float64 // The error at each point of the Holdout.

	scored measure.Scored    // The same errors, to count misses as the search does.
	tried  interval.Interval // The last sizes that Confirm tried, if any.
}

// measure records the error at the next test point, which is point p of some: that of the worst result there.
// It is given the values of the entry, and those of the input if it is to be held against one.
func (e *Entry) measure(f ieee.Format, of sample.Points, p int, values, input []float64) {
	most, worst := 0.0, e.Worst
	for i := p; i < len(values); i += of.Len() {
		bits := f.ErrorBits(values[i], of.Want(i))
		if most = max(most, bits); bits <= policy.AccurateBits(f) {
			e.Worst = max(e.Worst, bits)
			continue
		}
		// Without an input, nothing is harm.
		outcome := policy.Outcome{Got: values[i], Want: of.Want(i), Bits: bits, InputBits: policy.LostBits(f), Ordinary: of.Ordinary[p]}
		if input != nil {
			outcome.InputBits = inputBits(f, input[i], outcome)
		}
		e.note(f, outcome, of, p)
	}
	// Of equal errors, one that is not excused tells more.
	if e.Bits = append(e.Bits, most); most > e.Reported.Worst || most == e.Reported.Worst && e.Worst > worst {
		e.Reported.Worst, e.WorstInput = most, of.Row(p)
	}
}

// withPoint adds a point to a list in order, unless another result has.
func withPoint(points []int, p int) []int {
	if len(points) > 0 && points[len(points)-1] == p {
		return points
	}
	return append(points, p)
}

// inputBits is the input's error, to hold an outcome against. An input that signals an
// overflow is right, but leaves another program free to signal it too.
func inputBits(f ieee.Format, given float64, o policy.Outcome) float64 {
	if sample.SignalsOverflow(given, o.Want) && !sample.SignalsOverflow(o.Got, o.Want) {
		return 0
	}
	return f.ErrorBits(given, o.Want)
}

// note records a failure at the next test point, which is point p of some.
func (e *Entry) note(f ieee.Format, outcome policy.Outcome, of sample.Points, p int) {
	if sample.SignalsOverflow(outcome.Got, outcome.Want) && !outcome.Harms(f) {
		e.Signals, e.Worst = withPoint(e.Signals, len(e.Bits)), max(e.Worst, 0)
		return
	}
	if e.Worst = max(e.Worst, outcome.Bits); outcome.BreaksDown(f) {
		e.Breakdowns++
	}
	if outcome.Disqualifies(f) {
		e.Harms, e.Harmful, e.Regresses = withPoint(e.Harms, len(e.Bits)), true, e.Regresses || outcome.Ordinary
	} else if outcome.Harms(f) {
		e.HiddenOverflow = of.Row(p)
	}
}
