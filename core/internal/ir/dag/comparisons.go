package dag

import (
	"math"
	"math/big"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

// ExactComparisons makes comparisons with constants hold exactly where they do over the
// reals. If 0.1 rounds upward, for one, x <= 0.1 must become x < 0.1.
func (g *Graph) ExactComparisons(root ID) ID {
	if root == None {
		return root
	}
	return g.Rewrite(root, func(id ID, args []ID) ID {
		op := g.nodes[id].Op
		if !op.Compares() || op == expr.Equal || op == expr.NotEqual || g.Format(args[0]).Wide() {
			return g.With(id, args...)
		}
		for side, a := range args {
			if excess := g.excess(a); excess != 0 {
				less := op == expr.Less || op == expr.LessEq
				strict, inclusive := expr.Greater, expr.GreaterEq
				if less {
					strict, inclusive = expr.Less, expr.LessEq
				}
				if op = strict; (excess > 0) == (less == (side == 0)) {
					op = inclusive // The literal itself passes the real test.
				}
			}
		}
		return g.Test(op, args...)
	})
}

// excess is the sign of a literal's rounding error, and 0 for any other node.
func (g *Graph) excess(id ID) int {
	x, ok := g.Value(id)
	if !ok || g.isExact(id) || math.IsInf(x, 0) {
		return 0
	}
	if r := g.Approximate(g.Meaning(id)); r != nil {
		return new(big.Rat).SetFloat64(x).Cmp(r)
	}
	return 0
}

// Comparison is two things that a program compares, in whatever way.
type Comparison [2]ID

// Comparisons lists those of a program, in order.
func (g *Graph) Comparisons(root ID) (all []Comparison) {
	for _, id := range g.Postorder(root) {
		if n := &g.nodes[id]; n.Op.Compares() {
			all = append(all, Comparison(n.args[:2]))
		}
	}
	slices.SortFunc(all, func(a, b Comparison) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(all)
}

// Authored lists the Comparisons of a formula as written, but for those by which a fallback only chooses its method.
func (g *Graph) Authored(written ID) []Comparison {
	return slices.DeleteFunc(g.Comparisons(written), func(c Comparison) bool { return g.optional[c] })
}

// noteComparisons tells Authored of those in one operator as it was written.
func (g *Graph) noteComparisons(op expr.Op, id ID, args []ID) {
	if op.Entry().Convention && g.nodes[id].Op == expr.If {
		op, id = expr.Equal, g.Operands(id)[0]
	}
	switch n := &g.nodes[id]; {
	case op.Compares() && n.Op.Compares():
		g.optional[Comparison(n.args[:2])] = false
	case op.SpecialFunction():
		var given []Comparison
		for _, a := range args {
			given = append(given, g.Comparisons(a)...)
		}
		for _, c := range g.Comparisons(id) {
			if _, known := g.optional[c]; !known && !slices.Contains(given, c) {
				g.optional[c] = true
			}
		}
	}
}

// Threshold returns the values of an argument at which a comparison flips, if it
// compares that argument or its size with a finite number.
func (g *Graph) Threshold(comparison ID) (variable int, values []float64) {
	for i, side := range g.Operands(comparison) {
		x, ok := g.Value(g.Operands(comparison)[1-i])
		if !ok || x-x != 0 {
			continue
		}
		if values = []float64{x}; g.Does(side) == expr.Fabs {
			side, values = g.Operands(side)[0], []float64{-x, x}
		}
		if n := g.Node(side); n.Op == expr.Var {
			return int(n.Index), values
		}
	}
	return 0, nil
}
