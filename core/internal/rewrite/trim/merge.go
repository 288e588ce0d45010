package trim

import (
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
)

// maxMerged is the most nodes of a conditional whose arms are compared part by part.
const maxMerged = 64

// merged lists forms of a conditional in which its arms share more: what differs only by
// the sign that is tested becomes fabs, copysign, fmin or fmax, and needs no branch.
func merged(g *dag.Graph, id dag.ID) (forms []dag.ID) {
	args, eager := slices.Clone(g.Operands(id)), g.Node(id).Eager
	test, then, otherwise := args[0], args[1], args[2]
	forms = append(renested(g, id), g.If(test, then, otherwise, false))
	if x, at, below, ok := bound(g, test); ok && below && math.IsInf(at, 1) && g.Node(test).Op == expr.LessEq {
		forms = append(forms, g.If(g.Test(expr.IsNaN, x), otherwise, then, eager))
	}
	if len(g.Postorder(id)) > maxMerged {
		return forms
	}
	m := merger{g: g, test: test, eager: eager, joined: map[[2]dag.ID]dag.ID{}}
	if forms = append(forms, m.hoist(then, otherwise)); !m.readOrder() {
		return forms
	}
	for _, a := range g.Postorder(then) {
		for _, b := range g.Postorder(otherwise) {
			if a == b || len(g.Operands(a)) == 0 || g.Does(a) != g.Does(b) && (!isSum(g, a) || !isSum(g, b)) {
				continue
			}
			if both := m.join(a, b); both != dag.None {
				forms = append(forms, g.If(test, Substitute(g, then, dag.Edit{Old: a, New: both}), Substitute(g, otherwise, dag.Edit{Old: b, New: both}), eager))
			}
		}
	}
	return append(forms, m.join(then, otherwise))
}

// renested lists forms of a conditional with another in an arm: with both tests in one, and with the inner one first.
func renested(g *dag.Graph, id dag.ID) (forms []dag.ID) {
	args := slices.Clone(g.Operands(id))
	for side := 1; side <= 2; side++ {
		if g.Node(args[side]).Op != expr.If {
			continue
		}
		inner, other := slices.Clone(g.Operands(args[side])), args[3-side]
		for k := 1; k <= 2; k++ {
			if inner[k] == other {
				forms = append(forms, g.If(g.Test(expr.And, leadsTo(g, args[0], side), leadsTo(g, inner[0], 3-k)), inner[3-k], other, false))
			}
		}
		given := func(k int) dag.ID {
			return g.Rewrite(id, func(id dag.ID, operands []dag.ID) dag.ID {
				if g.Node(id).Op == expr.If && g.Operands(id)[0] == inner[0] {
					return operands[k]
				}
				return g.Rebuilt(id, operands...)
			})
		}
		forms = append(forms, g.If(inner[0], given(1), given(2), false))
	}
	return forms
}

// opposites leave NaN aside, which only measurement can allow.
var opposites = map[expr.Op]expr.Op{
	expr.Less: expr.GreaterEq, expr.LessEq: expr.Greater, expr.Greater: expr.LessEq, expr.GreaterEq: expr.Less,
	expr.Equal: expr.NotEqual, expr.NotEqual: expr.Equal,
}

// leadsTo is the test under which a conditional takes its first or its second arm.
func leadsTo(g *dag.Graph, test dag.ID, arm int) dag.ID {
	switch opposite, ok := opposites[g.Node(test).Op]; {
	case arm == 1:
		return test
	case ok:
		return g.Test(opposite, g.Operands(test)...)
	}
	return g.Test(expr.Not, test)
}

// A merger finds what two arms have in common. This is anti-unification.
type merger struct {
	g     *dag.Graph
	test  dag.ID
	eager bool

	less, more dag.ID // The test is taken to say that less < more.
	joined     map[[2]dag.ID]dag.ID
}

// readOrder reports whether the test compares two numbers. A threshold is taken for zero,
// since one lies anywhere in the zone where both arms would do.
func (m *merger) readOrder() bool {
	g := m.g
	switch args := g.Operands(m.test); g.Node(m.test).Op {
	case expr.Less, expr.LessEq:
		m.less, m.more = args[0], args[1]
	case expr.Greater, expr.GreaterEq:
		m.less, m.more = args[1], args[0]
	default:
		return false
	}
	for _, side := range []*dag.ID{&m.less, &m.more} {
		if g.Node(*side).Op == expr.Num {
			*side = g.Number(0, g.Format(*side))
		}
	}
	return true
}

func isSum(g *dag.Graph, id dag.ID) bool { return g.Does(id) == expr.Add || g.Does(id) == expr.Sub }

// alignments lists the ways to pair the operands of two nodes with one operator, as those of the second.
func (m *merger) alignments(a, b dag.ID) [][]dag.ID {
	g := m.g
	if g.Node(a).Op != expr.Call || g.Node(b).Op != expr.Call || g.Node(a).Index != g.Node(b).Index {
		return nil
	}
	straight := slices.Clone(g.Operands(b))
	if !g.Commutes(b) {
		return [][]dag.ID{straight}
	}
	swapped := slices.Clone(straight)
	swapped[0], swapped[1] = swapped[1], swapped[0]
	return [][]dag.ID{straight, swapped}
}

// hoist does once what both arms do last.
func (m *merger) hoist(a, b dag.ID) dag.ID {
	for _, theirs := range m.alignments(a, b) {
		ours, differing, at := slices.Clone(m.g.Operands(a)), 0, 0
		for i := range ours {
			if ours[i] != theirs[i] {
				differing, at = differing+1, i
			}
		}
		if differing == 1 {
			ours[at] = m.hoist(ours[at], theirs[at])
			return m.g.Rebuilt(a, ours...)
		}
	}
	return m.g.If(m.test, a, b, m.eager)
}

// join is a program without a conditional that is a where the test holds, and else b. It may be dag.None.
func (m *merger) join(a, b dag.ID) dag.ID {
	if a == b || a == dag.None || b == dag.None {
		return min(a, b)
	}
	both, known := m.joined[[2]dag.ID{a, b}]
	if !known {
		m.joined[[2]dag.ID{a, b}] = dag.None
		if both = m.pick(a, b); both == dag.None {
			both = m.joinParts(a, b)
		}
		m.joined[[2]dag.ID{a, b}] = both
	}
	return both
}

// pick knows the operators that choose by an order or a sign.
func (m *merger) pick(a, b dag.ID) dag.ID {
	g, f := m.g, m.g.Format(a)
	if f != g.Format(b) || f != g.Format(m.less) {
		return dag.None
	}
	neg := func(id dag.ID) dag.ID { return g.Do(expr.Neg, f, id) }
	switch {
	case a == m.less && b == m.more:
		return g.Do(expr.Fmin, f, a, b)
	case a == m.more && b == m.less:
		return g.Do(expr.Fmax, f, a, b)
	case a == neg(m.less) && b == neg(m.more):
		return g.Do(expr.Fmax, f, a, b)
	case a == neg(m.more) && b == neg(m.less):
		return g.Do(expr.Fmin, f, a, b)
	case !m.opposite(a, b):
		return dag.None
	}
	// x is negative where the result is a.
	x := g.Do(expr.Sub, f, m.less, m.more)
	if zero := g.Number(0, f); m.more == zero {
		x = m.less
	} else if m.less == zero {
		x, a, b = m.more, b, a
	}
	value, constant := g.Value(b)
	switch {
	case b == x:
		return g.Size(x)
	case a == x:
		return neg(g.Size(x))
	case constant && value < 0 || g.Does(b) == expr.Neg:
		return neg(g.Do(expr.Copysign, f, a, x))
	}
	return g.Do(expr.Copysign, f, b, x) // Measurement shows whether b is ever negative.
}

func (m *merger) opposite(a, b dag.ID) bool {
	g := m.g
	x, constant := g.Value(a)
	if y, ok := g.Value(b); ok && constant {
		return x == -y
	}
	if p, q := g.Operands(a), g.Operands(b); g.Does(a) == expr.Sub && g.Does(b) == expr.Sub {
		return p[0] == q[1] && p[1] == q[0]
	}
	return g.Do(expr.Neg, g.Format(a), a) == b || g.Do(expr.Neg, g.Format(b), b) == a
}

func (m *merger) joinParts(a, b dag.ID) dag.ID {
	g := m.g
	for _, theirs := range m.alignments(a, b) {
		ours := slices.Clone(g.Operands(a))
		for i := range ours {
			ours[i] = m.join(ours[i], theirs[i])
		}
		if !slices.Contains(ours, dag.None) {
			return g.Rebuilt(a, ours...)
		}
	}
	if isSum(g, a) || isSum(g, b) {
		ours, theirs := m.terms(a), m.terms(b)
		for i := range theirs {
			if sum := g.Do(expr.Add, g.Format(a), m.join(ours[0], theirs[i]), m.join(ours[1], theirs[1-i])); sum != dag.None {
				return sum
			}
		}
	}
	return dag.None
}

// terms writes any node as a sum of two.
func (m *merger) terms(id dag.ID) [2]dag.ID {
	g, args := m.g, slices.Clone(m.g.Operands(id))
	switch g.Does(id) {
	case expr.Add:
		return [2]dag.ID(args)
	case expr.Sub:
		return [2]dag.ID{args[0], g.Do(expr.Neg, g.Format(id), args[1])}
	}
	return [2]dag.ID{id, g.Number(0, g.Format(id))}
}
