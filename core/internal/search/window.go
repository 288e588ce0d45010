package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/core/internal/rewrite/egraph"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// A window is a connected part of a program with no conditional in it, small
// enough to rewrite as a whole. What lies below it is seen as variables.
type window struct {
	from   *Candidate
	base   dag.ID // The program.
	sites  []site // Its top is the last.
	leaves []dag.ID
	facts  []egraph.Leaf
	probes probes
	polish bool                          // Whether only the last sources run.
	values map[*expr.Expr][]probe.Number // See estimate.
}

// A site is a node, and its meaning in terms of a window's leaves.
type site struct {
	id      dag.ID
	meaning *expr.Expr
	format  ieee.Format
}

// probes are the points at which a program is studied: first some where it is wrong.
type probes struct {
	cols      [][]float64
	n, faulty int
	extreme   int // So many of the faulty ones, which come first, are not ordinary.
	singly    int // So many of the faulty ones get an extraction of their own.
}

const (
	maxProbes  = 16 // Each costs time at every node of the e-graph.
	windowSize = 64 // Operators; enough for most formulas to be one window.
	maxWindows = 12 // Of a large program, in one round.

	// Past 2^largeExponent, many a function has reached its asymptote.
	largeExponent = 5
	// In a window's opportunity, the cost of so many calls weighs as one fault at a probe.
	callsPerFault = 8
)

// probesFor picks points of the training set.
func (s *Search) probesFor(c *Candidate) probes {
	losses := s.onTraining(c)
	var faulty, ordinary, sound, extreme []int
	for _, p := range s.random.Perm(s.training.Len()) {
		truth := s.training.Truth[p]
		switch {
		case losses != nil && losses[p] > failedLoss && measure.IsModerate(s.training.Points, p, s.Format):
			ordinary = append(ordinary, p)
		case losses != nil && losses[p] > failedLoss:
			faulty = append(faulty, p)
		case truth == 0 || truth-truth != 0:
			extreme = append(extreme, p)
		default:
			sound = append(sound, p)
		}
	}
	// Faults at ordinary points matter most and are the rarest, so they get half of the room.
	room := max(maxProbes*5/8, maxProbes-len(sound)-len(extreme))
	faulty = first(faulty, max(room/2, room-len(ordinary)))
	ordinary = first(ordinary, room-len(faulty))
	picks := first(slices.Concat(faulty, ordinary, sound, extreme), maxProbes)
	return probes{s.training.Select(picks).Cols, len(picks), len(faulty) + len(ordinary), len(faulty), singleProbes}
}

// windows cuts a program into windows, and returns those with the most to gain.
func (s *Search) windows(ctx context.Context, c *Candidate, base dag.ID, at probes) ([]*window, error) {
	g := s.Graph
	var all []*window
	var leaves []dag.ID
	size := windowSize
	if len(g.Postorder(base)) > 2*windowSize {
		size = windowSize/4 + s.random.IntN(windowSize/2) // So that each round cuts elsewhere.
	}
	tops, covered := []dag.ID{base}, map[dag.ID]bool{}
	for ; len(tops) > 0; tops = tops[1:] {
		switch top := tops[0]; {
		case covered[top]:
		case g.Node(top).Op == expr.If:
			tops = append(tops, g.Operands(top)[1:]...)
		case s.isPlain(top):
			w := &window{from: c, base: base, probes: at}
			s.open(w, top, size)
			for _, site := range w.sites {
				covered[site.id] = true
			}
			all, tops, leaves = append(all, w), append(tops, w.leaves...), append(leaves, w.leaves...)
		default:
			tops = append(tops, g.Operands(top)...)
		}
		covered[tops[0]] = true
	}

	for i, id := range leaves {
		if g.Format(id).Wide() {
			leaves[i] = g.Convert(id, s.Format)
		}
	}
	values, err := s.meter.Run(ctx, leaves, at.n, at.cols)
	if err != nil {
		return nil, err
	}
	gains := map[*window]float64{}
	for _, w := range all {
		for i, id := range w.leaves {
			w.facts = append(w.facts, egraph.Leaf{Range: s.ranges.Of(g.Meaning(id)), Values: probe.Column(values[i])})
		}
		if values = values[len(w.leaves):]; len(all) > maxWindows {
			gains[w] = s.opportunity(w) * (1 + s.random.Float64())
		}
	}
	slices.SortStableFunc(all, func(a, b *window) int { return cmp.Compare(gains[b], gains[a]) })
	return all[:min(len(all), maxWindows)], nil
}

// isPlain reports whether a node is an operator that an e-graph can hold.
func (s *Search) isPlain(id dag.ID) bool {
	n := s.Graph.Node(id)
	return n.Op == expr.Call && egraph.Accepts(s.Graph.Meanings[n.Index])
}

// open fills a window with up to size operators, breadth first from its top.
func (s *Search) open(w *window, top dag.ID, size int) {
	g := s.Graph
	inside := []dag.ID{top}
	for i := 0; i < len(inside); i++ {
		for _, a := range g.Operands(inside[i]) {
			if len(inside) < size && s.isPlain(a) && !slices.Contains(inside, a) {
				inside = append(inside, a)
			}
		}
	}
	// The arguments keep their numbers, so that work on one window serves the next.
	meanings := map[dag.ID]*expr.Expr{}
	w.leaves = g.Vars()
	var meaning func(id dag.ID) *expr.Expr
	meaning = func(id dag.ID) *expr.Expr {
		e, ok := meanings[id]
		value, literal := g.Value(id)
		switch {
		case ok:
		case g.Node(id).Op == expr.Var || literal && value-value == 0:
			e = g.Meaning(id)
			if in := s.ranges.Of(e); !literal && in.Lo == in.Hi {
				e = g.Reals.Of(expr.Float(in.Lo))
			}
		case slices.Contains(inside, id):
			if e = g.MeaningOn(id, meaning); g.Does(id) != expr.Cast || id == top {
				w.sites = append(w.sites, site{id, e, g.Format(id)})
			}
		default:
			e, w.leaves = g.Reals.Of(expr.Variable(len(w.leaves))), append(w.leaves, id)
		}
		meanings[id] = e
		return e
	}
	meaning(top)
}

func (w *window) top() site { return w.sites[len(w.sites)-1] }

// estimate returns the values at the probes of a formula in the window's leaves.
func (w *window) estimate(e *expr.Expr) []probe.Number {
	if w.values == nil {
		w.values = map[*expr.Expr][]probe.Number{}
	}
	return probe.Columns(e, w.probes.n, func(v int) []probe.Number { return w.facts[v].Values }, w.values)
}

// regimes picks a probe for each pattern in which small terms vanish or large ones cancel.
func (w *window) regimes() (picked []int) {
	parts := expr.Postorder(w.top().meaning)
	seen := map[string]bool{string(make([]byte, len(parts))): true}
	for p := range w.probes.n {
		pattern := make([]byte, len(parts))
		for i, e := range parts {
			if len(e.Args) > 0 && e.Op != expr.Neg && e.Op != expr.Fabs {
				pattern[i] = w.regime(e, p)
			}
		}
		if !seen[string(pattern)] {
			seen[string(pattern)], picked = true, append(picked, p)
		}
	}
	return picked
}

// regime is 0 where a node does what it usually does, and otherwise tells the cases apart.
func (w *window) regime(e *expr.Expr, p int) byte {
	v, f := w.estimate(e)[p], w.top().format
	for i, a := range e.Args {
		operand := w.estimate(a)[p]
		switch sum := e.Op == expr.Add || e.Op == expr.Sub || e.Op == expr.Fma || e.Op == expr.Hypot; {
		case sum && operand.Exponent() < v.Exponent()-f.Sig && (e.Op != expr.Fma || i == 2):
			return byte(1 + i)
		case e.Op == expr.Fma && i == 2 && probe.Distance(operand, v) < math.Ldexp(2, -f.Sig):
			return 1
		case e.Op.Library() && operand.Exponent() < -f.Sig/2:
			return byte(4 + i)
		case e.Op.Library() && operand.Exponent() > largeExponent:
			return byte(6 + i + int(math.Copysign(1, operand.Float())+1))
		}
	}
	if !v.Known() {
		return 10
	}
	return 0
}

// opportunity is a window's local error, as the number of times that an operator
// loses accuracy or range at a probe, plus the cost that there is to save.
func (s *Search) opportunity(w *window) (sum float64) {
	sound := func(e *expr.Expr, p int) bool {
		v := w.estimate(e)[p]
		return v.Known() && v.Exponent() <= s.Format.MaxExp() && v.Exponent() >= s.Format.MinExp()
	}
	for _, site := range w.sites {
		sum += s.Graph.NodeCost(site.id) / s.meter.Overhead() / callsPerFault
		for p := range w.probes.n {
			if !sound(site.meaning, p) && !slices.ContainsFunc(site.meaning.Args, func(a *expr.Expr) bool { return !sound(a, p) }) {
				sum++
			}
		}
	}
	return sum
}
