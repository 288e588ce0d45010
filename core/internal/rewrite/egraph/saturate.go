package egraph

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/core/internal/rewrite/rules"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Rules are compiled rules, for each kind of pass. Searches share them.
type Rules struct{ expose, simplify, grow, lower ruleSet }

// A ruleSet has rules by the operator at their root.
type ruleSet [expr.NumOps][]*rule

type rule struct {
	rules.Rule
	left *Pattern
}

// CompileRules prepares rules for Saturate.
func CompileRules(all []rules.Rule) *Rules {
	c := &Rules{}
	sets := map[rules.Stage][]*ruleSet{
		rules.Expose: {&c.expose}, rules.Simplify: {&c.simplify}, rules.Grow: {&c.grow}, rules.Cancel: {&c.grow}, rules.Lower: {&c.grow, &c.lower},
	}
	for _, r := range all {
		if left := Compile(r.Left); left != nil {
			for _, set := range sets[r.Stage] {
				set[left.Op()] = append(set[left.Op()], &rule{r, left})
			}
		}
	}
	return c
}

// Saturate applies rules until nothing changes or the graph has about limit nodes.
//
// Rules that simplify run between those that grow, and again at the end, so that
// a late expansion can still cancel. The oldest nodes, which are nearest to the
// formula given, get the room first.
func (g *Graph) Saturate(r *Rules, limit int) {
	g.Rebuild()
	given := len(g.nodes)
	g.values = slices.Grow(g.values, 2*limit*g.points) // The last passes go well past the limit.
	pass := func(limit int, set *ruleSet) bool { return g.pass(set, set == &r.simplify, limit, given) }
	pass(limit, &r.expose)
	for range 8 {
		changed := pass(limit, &r.simplify)
		changed = pass(limit, &r.grow) || changed
		g.refine()
		if !changed || len(g.nodes) >= limit {
			break
		}
	}
	for range 3 {
		if !pass(limit*3/2, &r.simplify) {
			break
		}
	}
	pass(len(g.nodes)+limit/4, &r.lower)
	g.refine()
}

// matchLimit is how often one rule may match at one node in one pass.
const matchLimit = 12

// pass applies some rules once, and reports whether that changed the graph.
func (g *Graph) pass(active *ruleSet, simplifies bool, limit, given int) bool {
	var current *rule
	m := matcher{g: g}
	m.found = func(match Match) {
		if current.Guard != nil && !g.holds(current.Guard, current.left, match) {
			return
		}
		right := g.build(current.Right, current.left, match)
		if left := g.Find(match[0]); left != right && !g.differ(left, right) {
			g.merge(left, right)
		}
	}
	// Merges rename classes, but matching must use the names that Rebuild indexed.
	before, owners := len(g.nodes), make([]Class, len(g.nodes))
	for i := range owners {
		if owners[i] = none; g.useful(i) {
			owners[i] = g.Find(Class(i))
		}
	}
	for i, c := range owners {
		if len(g.nodes) >= limit || m.work > 400*limit {
			break
		}
		// A constant becomes one literal, so its other spellings are of little use.
		if c == none || i >= given && g.facts[c].constant != nil && !simplifies {
			continue
		}
		n := g.nodes[i]
		for _, current = range active[n.op] {
			if (g.special || !current.Foreign) && (current.Stage != rules.Cancel || g.cancels(c, n)) {
				m.at(current.left, c, n, matchLimit)
			}
		}
	}
	changed := g.dirty || len(g.nodes) > before
	g.Rebuild()
	return changed
}

func (g *Graph) build(e *expr.Expr, p *Pattern, m Match) Class {
	switch e.Op {
	case expr.Var:
		return g.Find(p.Arg(m, e.Index))
	case expr.Num:
		return g.number(e.Value)
	}
	n := node{e.Op, none, none}
	if len(e.Args) > 0 {
		n.a = g.build(e.Args[0], p, m)
	}
	if len(e.Args) > 1 {
		n.b = g.build(e.Args[1], p, m)
	}
	return g.add(n)
}

// holds decides a guard. Order is proved by ranges. That two things differ is
// judged at the probe points, so a rule may go wrong on a thin set, such as 0/0
// at the origin. The search finds those points and branches around them.
func (g *Graph) holds(guard *expr.Expr, p *Pattern, m Match) bool {
	left, right := guard.Args[0], guard.Args[1]
	if guard.Op == expr.And {
		return g.holds(left, p, m) && g.holds(right, p, m)
	}
	if guard.Op == expr.Less || guard.Op == expr.LessEq {
		left, right = right, left
	}
	a, b := g.span(left, p, m), g.span(right, p, m)
	switch {
	case a.Lo > b.Hi:
		return true
	case guard.Op != expr.NotEqual && a.Lo != b.Hi:
		return false
	case guard.Op == expr.LessEq || guard.Op == expr.GreaterEq || a.Hi < b.Lo:
		return true
	}
	apart, equal := 0, 0
	for point := range g.points {
		if d := probe.Apply(expr.Sub, g.estimate(left, p, m, point), g.estimate(right, p, m, point)); d.Zero() {
			equal++
		} else if d.Known() {
			apart++
		}
	}
	return 4*apart > g.points && 6*equal < g.points
}

func (g *Graph) span(e *expr.Expr, p *Pattern, m Match) interval.Interval {
	switch {
	case e.Op == expr.Var:
		return g.Range(p.Arg(m, e.Index))
	case e.Op == expr.Num:
		return g.Range(g.number(e.Value))
	case len(e.Args) == 0:
		return interval.Apply(e.Op)
	case len(e.Args) == 1:
		return interval.Apply(e.Op, g.span(e.Args[0], p, m))
	}
	return interval.Apply(e.Op, g.span(e.Args[0], p, m), g.span(e.Args[1], p, m))
}

func (g *Graph) estimate(e *expr.Expr, p *Pattern, m Match, point int) probe.Number {
	switch {
	case e.Op == expr.Var:
		return g.Values(p.Arg(m, e.Index))[point]
	case e.Op == expr.Num && e.Value.Sign() == 0:
		return probe.Exact(0)
	case len(e.Args) == 0:
		return probe.Node(e, [3]probe.Number{})
	}
	return probe.Apply(e.Op, g.estimate(e.Args[0], p, m, point), g.estimate(e.Args[len(e.Args)-1], p, m, point))
}
