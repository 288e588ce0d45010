package search

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
)

// A unifier makes one node of those that differ only in the order of operands, where that changes no value.
// The first that it sees stays.
type unifier struct {
	g     *dag.Graph
	first map[dag.ID]dag.ID // By the node with its operands in order.
}

// newUnifier leaves the input as it is, which may be dag.None.
func newUnifier(g *dag.Graph, input dag.ID) *unifier {
	u := &unifier{g, map[dag.ID]dag.ID{}}
	u.unify(input)
	return u
}

func (u *unifier) unify(root dag.ID) dag.ID {
	g := u.g
	if root == dag.None || !g.Commutative() {
		return root
	}
	return g.EachResult(root, func(_ int, result dag.ID) dag.ID {
		return g.Rewrite(result, func(id dag.ID, args []dag.ID) dag.ID {
			id = g.With(id, args...)
			if op := g.Does(id); op != expr.Add && op != expr.Mul && op != expr.Fma {
				return id
			}
			slices.Sort(args[:2])
			sorted := g.With(id, args...)
			if _, known := u.first[sorted]; !known {
				u.first[sorted] = id
			}
			return u.first[sorted]
		})
	})
}

// A likeness says that a node has nearly the values of another, or their opposites.
type likeness struct {
	node, other dag.ID
	opposite    bool
}

// maxLikenesses bounds the work on a long program. Those nearest to the results come first, as they save the most.
const maxLikenesses = 96

// sharings lists the programs in which a part takes the place of one that is like it, and that in which each does that it can.
func (s *Search) sharings(ctx context.Context, root dag.ID) (ids []dag.ID, err error) {
	all, err := s.likenesses(ctx, root)
	for _, l := range first(all, maxLikenesses) {
		ids = append(ids, s.substituted(root, l), s.substituted(root, likeness{l.other, l.node, l.opposite}))
	}
	if len(all) > 1 {
		ids = append(ids, s.substituted(root, all...))
	}
	return ids, err
}

// likenesses compares the values of a program's parts, tests too, at some plain points.
func (s *Search) likenesses(ctx context.Context, root dag.ID) (all []likeness, err error) {
	g := s.Graph
	nodes := slices.DeleteFunc(g.Postorder(g.Results(root)...), func(id dag.ID) bool { return len(g.Operands(id)) == 0 || g.Format(id).Wide() })
	at := s.pool.Plainest()
	at = at.Range(0, min(at.Len(), twinPoints))
	values, err := s.meter.Run(ctx, nodes, at.Len(), at.Cols)
	if err != nil {
		return nil, err
	}
	near := math.Ldexp(1, -s.Format.Sig/2)
	for i, node := range slices.Backward(nodes) {
		isTest := g.Node(node).Op.Boolean()
		for k, other := range nodes[:i] {
			if g.Node(other).Op.Boolean() != isTest {
				continue
			}
			same, opposite := 0, 0
			for p, x := range values[i] {
				switch y := values[k][p]; {
				case isTest && x == y, !isTest && math.Abs(x-y) < near*math.Abs(x):
					same++
				case isTest, math.Abs(x+y) < near*math.Abs(x):
					opposite++
				}
			}
			// An arm may be right on only half of the points, but two tests that agree there are unrelated.
			if most := max(same, opposite); isTest && 8*most >= 7*at.Len() || !isTest && 2*most > at.Len() && g.Operands(node)[0] != other {
				all = append(all, likeness{node, other, opposite > same})
			}
		}
	}
	return all, nil
}

// substituted puts in the place of each node the first other that is like it.
func (s *Search) substituted(root dag.ID, all ...likeness) dag.ID {
	g, done := s.Graph, map[dag.ID]dag.ID{}
	var visit func(id dag.ID) dag.ID
	visit = func(id dag.ID) dag.ID {
		if next, ok := done[id]; ok {
			return next
		}
		done[id] = id // The other may hold the node, which then stays.
		if i := slices.IndexFunc(all, func(l likeness) bool { return l.node == id }); i >= 0 {
			done[id] = s.signed(visit(all[i].other), all[i].opposite, id)
			return done[id]
		}
		args := slices.Clone(g.Operands(id))
		for i, a := range args {
			args[i] = visit(a)
		}
		if slices.Contains(args, dag.None) {
			done[id] = dag.None
			return dag.None
		}
		if g.Node(id).Op == expr.If && g.Node(args[0]).Op == expr.Not && args[0] != g.Operands(id)[0] {
			args = []dag.ID{g.Operands(args[0])[0], args[2], args[1]}
		}
		done[id] = g.Rebuilt(id, args...)
		return done[id]
	}
	return g.EachResult(root, func(_ int, result dag.ID) dag.ID { return visit(result) })
}

// signed is a node or its opposite, in the format of another.
func (s *Search) signed(id dag.ID, opposite bool, like dag.ID) dag.ID {
	switch g := s.Graph; {
	case opposite && g.Node(like).Op.Boolean():
		return g.Test(expr.Not, id)
	case opposite:
		return g.Convert(g.Do(expr.Neg, g.Format(like), id), g.Format(like))
	default:
		return g.Convert(id, g.Format(like))
	}
}
