package search

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/extract"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// expand proposes variants of each part of a candidate.
func (s *Search) expand(ctx context.Context, c *Candidate, round int) error {
	base := c.ID
	if plain := transform.In(s.Graph, base, s.Format); c != s.input && plain != dag.None {
		base = plain
		s.propose(proposal{id: base, from: c, action: "compute in one format"})
	}
	windows, err := s.windows(ctx, c, base)
	if err != nil {
		return err
	}
	// What is proposed late in a large program's turn would leave nothing for the next.
	limit := min(s.work+maxWork/6, maxWork)
	for _, w := range windows {
		nodes := min(80*len(w.sites), 1000)
		if round == 0 {
			nodes *= 2
		}
		if ctx.Err() == nil && s.work < limit {
			s.rewrite(w, max(nodes/len(windows), 300))
		}
	}
	for _, w := range windows {
		if ctx.Err() == nil && s.work < limit {
			s.approximate(ctx, w, round == 0, maxSeries/len(windows))
		}
	}
	return ctx.Err()
}

// offer proposes a window's program with one site replaced.
func (s *Search) offer(w *window, at site, id dag.ID, action string) {
	switch {
	case id == dag.None || id == at.id:
	case w.base == dag.None:
		s.propose(proposal{id: id, action: action})
	default:
		edit := dag.Edit{Old: at.id, New: id}
		s.propose(proposal{id: s.Graph.Replace(w.base, edit), from: w.from, action: action, base: w.base, edit: &edit})
	}
}

// polish selects instructions for a candidate that may never be expanded.
func (s *Search) polish(ctx context.Context, c *Candidate) error {
	windows, err := s.windows(ctx, c, c.ID)
	for _, w := range windows {
		s.saturate(w, 6*len(w.sites)).cheapen(1)
	}
	return err
}

// A selection extracts programs from the e-graph of one window.
type selection struct {
	*Search
	w     *window
	sites []extract.Site
}

func (s *Search) saturate(w *window, nodes int) selection {
	eg := &s.egraph
	eg.Reset(w.facts, w.probes.n)
	var roots []*expr.Expr
	for _, at := range w.sites {
		roots = append(roots, at.meaning)
	}
	// Near one point a part often equals just a variable, its negation or a unit.
	for i := range w.leaves {
		roots = append(roots, expr.New(expr.Neg, expr.Variable(i)), expr.New(expr.Fabs, expr.Variable(i)))
	}
	classes := eg.Add(append(roots, expr.Int(0), expr.Int(1), expr.Int(-1))...)
	eg.Saturate(s.Instructions.Rules, eg.Len()+nodes)
	s.extractor.Reset(s.Instructions, s.Graph, eg, w.leaves, w.probes.n)

	sites := make([]extract.Site, len(w.sites))
	for i, at := range w.sites {
		sites[i] = extract.Site{Class: classes[i], ID: at.id, In: at.format}
	}
	return selection{s, w, sites}
}

// everywhere proposes up to n variants of each site, besides its best.
func (s selection) everywhere(goal extract.Goal, n int, action string) {
	s.extractor.Solve(goal)
	for i, ids := range s.extractor.Variants(s.sites, n) {
		for _, id := range ids {
			s.offer(s.w, s.w.sites[i], id, action)
		}
	}
}

func (s selection) atTop(goal extract.Goal, action string) {
	s.extractor.Solve(goal)
	top := s.sites[len(s.sites)-1]
	s.offer(s.w, s.w.top(), s.extractor.Best(top.Class, top.In), action)
}

// cheapen proposes the cheapest terms, with and without operators that lose accuracy.
func (s selection) cheapen(n int) {
	f := s.w.top().format
	sound := s.soundIn(f)
	s.everywhere(extract.Goal{Allow: sound}, n, "rewrite for speed")
	if slices.ContainsFunc(s.Graph.Target.Operators, (*target.Operator).Approximate) {
		s.everywhere(extract.Goal{Allow: func(op *target.Operator) bool { return sound(op) || holds(op, f) && !op.Wide() }}, 0, "use rougher operators")
	}
	if s.Graph.Formats[0].Sig < f.Sig {
		s.atTop(extract.Goal{Allow: func(op *target.Operator) bool { return !op.Wide() }}, "use a narrower format")
	}
}

// rewrite selects instructions for a window, modulo the identities of the reals.
func (s *Search) rewrite(w *window, nodes int) {
	from, f := s.saturate(w, nodes), w.top().format
	from.cheapen(6)
	sound, price := s.soundIn(f), float32(1/(s.meter.Overhead()+s.Graph.Total(w.costed()...)))
	for _, p := range w.regimes() {
		from.atTop(extract.Goal{Allow: sound, From: p, To: p + 1, Price: price, Alias: f}, "keep what matters in one regime")
	}
	if w.probes.faulty == 0 {
		return
	}
	from.everywhere(extract.Goal{Allow: sound, To: w.probes.n, Price: price / 2}, 4, "rewrite for accuracy")
	from.atTop(extract.Goal{Allow: sound, To: w.probes.n, Price: 0.1, Short: true}, "rewrite for accuracy")
	for p := range min(w.probes.faulty, 4) {
		from.atTop(extract.Goal{Allow: sound, From: p, To: p + 1, Price: price / 2}, "rewrite for accuracy")
	}
	if wide, ok := s.Graph.Wider(f); ok {
		from.atTop(extract.Goal{Allow: s.soundIn(wide), To: w.probes.n, Price: price / 4}, "rewrite in a wider format")
		for p := range min(w.probes.faulty, 4) {
			from.atTop(extract.Goal{Allow: s.soundIn(wide), From: p, To: p + 1, Price: price / 4}, "rewrite in a wider format")
		}
	}
}

func (w *window) costed() []dag.ID {
	if w.base == dag.None {
		return nil
	}
	return []dag.ID{w.top().id}
}

// soundIn allows the operators that lose nothing of format f, and are no wider than they must be.
func (s *Search) soundIn(f ieee.Format) func(*target.Operator) bool {
	return func(op *target.Operator) bool {
		if op.Approximate() || !holds(op, f) && !s.readsArguments(op, f) {
			return false
		}
		standard, ok := op.Standard()
		return op.Result == f || !op.Wide() && (!ok || !s.Graph.Has(standard, f))
	}
}

// holds reports whether an operator's operands and result all have room for format f.
func holds(op *target.Operator, f ieee.Format) bool {
	return op.Result.Contains(f) && !slices.ContainsFunc(op.Args, func(arg ieee.Format) bool { return !arg.Contains(f) })
}

// readsArguments reports whether an operator gives f from operands that are narrow
// only because some of the formula's arguments are.
func (s *Search) readsArguments(op *target.Operator, f ieee.Format) bool {
	return op.Result.Contains(f) && slices.ContainsFunc(s.Graph.Args, func(a program.Arg) bool { return holds(op, a.Format) })
}
