package transform

import (
	"math/big"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Products computes sums and differences of two products to within two roundings, by Kahan's
// method: one fma finds the error of one product, and another adds the other to it exactly.
// It does so for each such sum and for all, and also with a guard for where a product overflows.
func Products(g *dag.Graph, root dag.ID) (variants []dag.ID) {
	var all []dag.Edit
	for _, id := range first(Calls(g, root)) {
		f := g.Format(id)
		terms := productsOf(g, id)
		if len(terms) != 2 || !g.Has(expr.Fma, f) || f.Wide() {
			continue
		}
		for i, rounded := range terms {
			fused := terms[1-i]
			w := g.Do(expr.Mul, f, rounded.a, rounded.b)
			minusW := g.Do(expr.Neg, f, w)
			lost := g.Mark(g.Do(expr.Fma, f, rounded.a, rounded.b, minusW), dag.Compensated)
			if fused.negative {
				continue // With two negative terms, the sign is outside.
			}
			op, addend := expr.Add, w
			if rounded.negative {
				op, addend = expr.Sub, minusW
			}
			rough := g.Do(expr.Fma, f, fused.a, fused.b, addend)
			edit := dag.Edit{Old: id, New: g.Do(op, f, rough, lost)}
			guarded := dag.Edit{Old: id, New: g.If(g.Test(expr.IsFinite, w), edit.New, rough, false)}
			variants, all = append(variants, g.Replace(root, edit), g.Replace(root, guarded)), append(all, edit)
			break
		}
	}
	if len(all) > 1 {
		variants = append(variants, g.Replace(root, all...))
	}
	return variants
}

// A product is ±a·b.
type product struct {
	a, b     dag.ID
	negative bool
}

// productsOf reads a node as a sum of two products that may each round, or returns nil.
func productsOf(g *dag.Graph, id dag.ID) (terms []product) {
	args := slices.Clone(g.Operands(id))
	switch g.Does(id) {
	case expr.Add, expr.Sub:
		terms = slices.Concat(asProduct(g, args[0], false), asProduct(g, args[1], g.Does(id) == expr.Sub))
	case expr.Fma:
		terms = slices.Concat(productOf(g, args[0], args[1], false), asProduct(g, args[2], false))
	}
	if len(terms) == 2 && terms[0].negative == terms[1].negative && terms[0].a == terms[0].b && terms[1].a == terms[1].b {
		return nil // Squares cannot cancel.
	}
	return terms
}

func asProduct(g *dag.Graph, id dag.ID, negative bool) []product {
	switch args := g.Operands(id); g.Does(id) {
	case expr.Neg:
		return asProduct(g, args[0], !negative)
	case expr.Mul:
		return productOf(g, args[0], args[1], negative)
	}
	return nil
}

// productOf takes signs out of the factors. A power of two goes into the product that it scales, since that is exact.
func productOf(g *dag.Graph, a, b dag.ID, negative bool) []product {
	for range 2 {
		x, constant := g.Value(a)
		switch {
		case g.Does(a) == expr.Neg:
			return productOf(g, g.Operands(a)[0], b, !negative)
		case constant && x < 0:
			return productOf(g, g.Do(expr.Neg, g.Format(a), a), b, !negative)
		case constant && x == x && big.NewFloat(x).MinPrec() == 1:
			inner := asProduct(g, b, negative)
			for i := range inner {
				inner[i].a = g.Do(expr.Mul, g.Format(a), a, inner[i].a)
			}
			return inner
		}
		a, b = b, a
	}
	return []product{{a, b, negative}}
}
