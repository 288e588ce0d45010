package search

import (
	"context"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/internal/expr"
)

// A source proposes variants. They need not be better, nor even right everywhere:
// only measurement decides. docs/architecture.md says what each is worth.
type source struct {
	name   string // For CHASSIS_DEBUG.
	action string // For chassis explain.
	run    any    // One of the function types below, which says when it runs.

	verbatim bool      // Its variants must not be rewritten; see Origin.
	last     bool      // Simplify tries it too: it may pay only once arms share a part, or other faults are cured.
	skips    dag.Trait // It leaves programs with these traits alone.
}

type (
	// onFormula runs once, at the start.
	onFormula func(context.Context, *Search) []dag.ID
	// onSeed gives equal formulas for one part of a window, before its e-graph grows.
	onSeed func(context.Context, approximation, site) []*expr.Expr
	// onEGraph grows the e-graph of a window by about so many nodes.
	onEGraph func(s *Search, nodes int)
	// onWindow extracts from that e-graph.
	onWindow func(context.Context, selection) []variant
	// onSite gives other formulas for one part of a window.
	onSite func(context.Context, approximation, site) []*expr.Expr
	// onTrials follows the measuring of a round's variants.
	onTrials func(*Search, []*trial) []proposal
	// onProgram runs on each candidate that enters a cover.
	onProgram func(*Search, *Candidate) []dag.ID
	// onArm runs on the likely arms of a conditional. Its variants skip the training set.
	onArm func(*Search, *Candidate) []dag.ID
)

const (
	writtenOut = "write out what the target lacks"
	compounded = "use one of the target's compound operators"
	widened    = "compute in a wider format"
)

// sources run in this order.
var sources = []source{
	{name: "spec", action: "compute the specification", run: onFormula(specification)},
	{name: "constant", action: "take a constant", run: onFormula(constants)},
	{name: "stand-in", action: writtenOut, run: onFormula(standIns), verbatim: true},
	{name: "recognize", action: compounded, run: onFormula(recognizedInFormula)},

	{name: "stabilize", action: "cancel by algebra what would cancel in rounding", run: onSeed(stableForms)},
	{name: "scale", action: "factor out the largest term", run: onSeed(scaledForms)},
	{name: "egraph", run: onEGraph(saturate)},
	{name: "cheapest", action: "rewrite for speed", run: onWindow(cheapestTerms), last: true},
	{name: "rough", action: "use rougher operators", run: onWindow(roughTerms)},
	{name: "mixed", action: "use a narrower format", run: onWindow(narrowTerm)},
	{name: "asymptote", action: "keep what matters in one regime", run: onWindow(asymptotes)},
	{name: "accurate", action: "rewrite for accuracy", run: onWindow(accurateTerms)},
	{name: "short", action: "rewrite for brevity", run: onWindow(shortTerms), last: true},
	{name: "accurate-wide", action: "rewrite in a wider format", run: onWindow(wideTerms)},
	{name: "recognize-again", action: compounded, run: onWindow(recognizedInWindow)},
	{name: "ideal", action: writtenOut, run: onWindow(idealTerms), verbatim: true}, // Last: it resets the extractor.

	{name: "absorb", action: "drop a small term", run: onSite(absorbed)},
	{name: "collect", action: "collect terms", run: onSite(normalForms)},
	{name: "halve", action: "apply half of an exponential last", run: onSite(halved)},
	{name: "series", action: "expand in a series", run: onSite(truncations)},
	{name: "fit", action: "fit a polynomial", run: onSite(fits)},

	{name: "combine", action: "rewrite several parts", run: onTrials(combineEdits)},

	{name: "inline", action: "inline a function", run: onProgram(inline), verbatim: true},
	{name: "symmetry", action: "use a symmetry", run: onProgram(fold), verbatim: true, skips: dag.Inline},
	{name: "periodic", action: "reduce the angle exactly", run: always(transform.Periodic), verbatim: true, skips: dag.Inline},
	{name: "newton", action: "refine an estimate by Newton's method", run: always(transform.Newton), verbatim: true, skips: dag.Inline},
	{name: "swap", action: "use another operator of the same meaning", run: onProgram(swap), skips: dag.Inline | dag.Compensated},
	{name: "narrow", action: "compute in a narrower format", run: always(transform.Narrow), skips: dag.Inline | dag.Compensated},
	{name: "widen", action: widened, run: onProgram(widen), skips: dag.Inline | dag.Compensated},
	{name: "products", action: "recover the rounding of a product", run: always(transform.Products), verbatim: true, last: true, skips: dag.Inline | dag.Compensated},
	{name: "limit", action: "take a limit where an operand overflows", run: always(transform.Limits), verbatim: true, last: true, skips: dag.Inline | dag.Compensated | dag.Wide},
	{name: "compensate", action: "compensate rounding errors", run: onProgram(compensate), verbatim: true, skips: dag.Inline | dag.Compensated},

	{name: "widen-arms", action: widened, run: onArm(widenArm), skips: dag.Compensated},
	{name: "tails", action: "take a difference of tails", run: onArm(byTails), skips: dag.Inline | dag.Compensated},
}

// SourceNames lists the sources of variants.
func SourceNames() (names []string) {
	for _, src := range sources {
		names = append(names, src.name)
	}
	return names
}

// eachSource calls use for the sources of one type.
func eachSource[F any](s *Search, use func(src *source, run F)) {
	for i := range s.sources {
		if run, ok := s.sources[i].run.(F); ok {
			s.Trace.Timed("source", s.sources[i].name, func() { use(&s.sources[i], run) })
		}
	}
}

// servesJointly reports whether a search for several results has a use for the source. One that
// takes a whole formula or program has served the search for each, unless Simplify tries it too.
func (src *source) servesJointly() bool {
	switch src.run.(type) {
	case onFormula, onArm:
		return false
	case onProgram:
		return src.last
	}
	return true
}

// origin is that of the source's variants of a candidate, which may be nil.
func (src *source) origin(from *Candidate) Origin {
	return Origin{From: from, Action: src.action, verbatim: src.verbatim || from != nil && from.verbatim}
}

// offer proposes a source's variant.
func (s *Search) offer(src *source, p proposal) {
	if s.propose(p) {
		s.dumpVariant(src, s.proposals[len(s.proposals)-1].id)
	}
}

// always makes a source of a transformation that needs only the program.
func always(transform func(*dag.Graph, dag.ID) []dag.ID) onProgram {
	return func(s *Search, c *Candidate) []dag.ID { return transform(s.Graph, c.ID) }
}

func inline(s *Search, c *Candidate) []dag.ID { return transform.Inline(s.Graph, c.ID, s.ranges) }

func fold(s *Search, c *Candidate) []dag.ID { return transform.Fold(s.Graph, c.ID, s.symmetries) }

func swap(s *Search, c *Candidate) []dag.ID { return transform.Swap(s.Graph, c.ID, s.ranges) }

// byTails serves regions that the training set may lack.
func byTails(s *Search, _ *Candidate) (ids []dag.ID) {
	for _, form := range transform.Tails(s.Graph.Reals.Of(s.Body)) {
		ids = append(ids, s.Graph.Lower(form, s.Format, s.Graph.Vars()...))
	}
	return ids
}

// More precision is dear, so it is tried only on programs with this much error to
// remove. An arm needs more, as it is right only where it is taken.
const worthPrecision, worthPrecisionInArm = 0.1, 0.5

func widen(s *Search, c *Candidate) []dag.ID {
	if s.errorOf(policy.Best, c) <= worthPrecision {
		return nil
	}
	return transform.Widen(s.Graph, c.ID)
}

// Compensation makes a program about eight times as long, so it is only for one with up
// to twice the input's nodes and so many more. A long series would grow to hundreds.
const compensatedNodes = 12

func compensate(s *Search, c *Candidate) []dag.ID {
	if c.verbatim || s.errorOf(policy.Best, c) <= worthPrecision || s.input != nil && c.Uses.Nodes > s.input.Uses.Nodes*2+compensatedNodes {
		return nil
	}
	return transform.Compensate(s.Graph, c.ID)
}

// widenArm gives wholly wide copies. The training set is too small to tell those
// from cheaper copies which fail at the ends of the range.
func widenArm(s *Search, c *Candidate) []dag.ID {
	if s.errorOf(policy.Best, c) < worthPrecisionInArm {
		return nil
	}
	return transform.WidenAll(s.Graph, c.ID)
}
