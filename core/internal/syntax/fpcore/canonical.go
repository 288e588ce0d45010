package fpcore

import (
	"cmp"
	"hash/fnv"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

// Canonical is a core whose arguments and commutative operands are in an order that depends only on
// its structure. Two cores that differ in those orders then get the same points and the same search.
type Canonical struct {
	*Core
	Places  []int               // Of each argument, among those that the user wrote.
	Swapped map[*expr.Expr]bool // The nodes whose first two operands have changed places.
}

// Canonical reorders c. Sums and products keep their order unless they commute when rounded too.
func (c *Core) Canonical(commutes bool) Canonical {
	roots := slices.DeleteFunc(append([]*expr.Expr{c.Body, c.Spec, c.Pre}, c.Alts...), func(e *expr.Expr) bool { return e == nil })
	s := structure{roots: roots[:len(roots)-len(c.Alts)], nodes: expr.Postorder(roots...)}
	next := *c
	out := Canonical{Core: &next, Places: s.order(c), Swapped: map[*expr.Expr]bool{}}
	next.Args = nil
	for _, place := range out.Places {
		next.Args = append(next.Args, c.Args[place])
	}
	done := map[*expr.Expr]*expr.Expr{}
	for _, e := range s.nodes {
		clone := &expr.Expr{Op: e.Op, Value: e.Value, Name: e.Name, Label: e.Label, Meaning: e.Meaning, Format: e.Format, Span: e.Span}
		for _, a := range e.Args {
			clone.Args = append(clone.Args, done[a])
		}
		if e.Op == expr.Var {
			clone.Index = slices.Index(out.Places, e.Index)
		}
		if commutes && commutative(e) && s.hashes[e.Args[1]] < s.hashes[e.Args[0]] {
			clone.Args[0], clone.Args[1], out.Swapped[clone] = clone.Args[1], clone.Args[0], true
		}
		done[e] = clone
	}
	next.Body, next.Spec, next.Pre, next.Alts = done[c.Body], done[c.Spec], done[c.Pre], nil
	for _, alt := range c.Alts {
		next.Alts = append(next.Alts, done[alt])
	}
	return out
}

// commutative leaves out fmin and fmax, which may tell their operands apart at a NaN.
func commutative(e *expr.Expr) bool { return e.Op == expr.Add || e.Op == expr.Mul || e.Op == expr.Fma }

// structure colours the variables by where they occur, as in Weisfeiler and Leman's test of isomorphism.
type structure struct {
	roots, nodes []*expr.Expr
	colours      []uint64
	hashes       map[*expr.Expr]uint64
}

// maxRefinements is enough for any formula that a person wrote. After that, names break all ties.
const maxRefinements = 12

// order sorts the arguments by colour. Those that the structure cannot tell apart go by name.
func (s *structure) order(c *Core) (places []int) {
	for v, arg := range c.Args {
		places, s.colours = append(places, v), append(s.colours, hashText(arg.Format.String()))
	}
	for round, classes := 0, 0; ; round++ {
		s.refine()
		slices.SortFunc(places, func(u, v int) int {
			return cmp.Or(cmp.Compare(s.colours[u], s.colours[v]), cmp.Compare(c.Args[u].Name, c.Args[v].Name))
		})
		tied, now := -1, len(places)
		for i := len(places) - 1; i > 0; i-- {
			if s.colours[places[i]] == s.colours[places[i-1]] {
				tied, now = places[i-1], now-1
			}
		}
		if tied < 0 || round == maxRefinements {
			for rank, v := range places {
				s.colours[v] = uint64(rank)
			}
			s.hash()
			return places
		}
		if now == classes {
			s.colours[tied]++
		}
		classes = now
	}
}

func (s *structure) hash() {
	s.hashes = map[*expr.Expr]uint64{}
	for _, e := range s.nodes {
		h, operands := hashText(e.Op.String()+e.Name+e.Format.String()), make([]uint64, len(e.Args))
		switch e.Op {
		case expr.Var:
			h = mix(h, s.colours[e.Index])
		case expr.Num:
			h = mix(h, hashText(e.Value.Num().Text(16)+"/"+e.Value.Denom().Text(16)))
		}
		for i, a := range e.Args {
			operands[i] = s.hashes[a]
		}
		if commutative(e) {
			slices.Sort(operands[:2])
		}
		for _, operand := range operands {
			h = mix(h, operand)
		}
		s.hashes[e] = h
	}
}

// refine mixes into each colour a sum over all paths to its variable, which no sharing of nodes changes.
func (s *structure) refine() {
	s.hash()
	paths, sums := map[*expr.Expr]uint64{}, make([]uint64, len(s.colours))
	for i, root := range s.roots {
		paths[root] += mix(1, uint64(i))
	}
	for _, e := range slices.Backward(s.nodes) {
		for i, a := range e.Args {
			if commutative(e) {
				i = max(i, 1)
			}
			paths[a] += paths[e] * (mix(s.hashes[e], uint64(i)) | 1)
		}
		if e.Op == expr.Var {
			sums[e.Index] += paths[e]
		}
	}
	for v, sum := range sums {
		s.colours[v] = mix(s.colours[v], sum)
	}
}

func hashText(text string) uint64 {
	h := fnv.New64a()
	_, _ = h.Write([]byte(text)) // It cannot fail.
	return h.Sum64()
}

func mix(a, b uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	h := (a*golden ^ b) * golden
	return (h ^ h>>32) * golden
}
