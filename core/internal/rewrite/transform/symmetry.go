package transform

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Symmetry is a change of arguments that keeps a formula's value, or negates it.
type Symmetry struct {
	A, B int  // A and B change places; if they are the same, it changes sign.
	Odd  bool // Only with a change of sign.
}

// Symmetries finds those that hold exactly at some points.
func Symmetries(ctx context.Context, s *sample.Sampler, at sample.Points) (found []Symmetry, err error) {
	const maxVars = 6
	for a := range min(len(at.Cols), maxVars) {
		for b := range a + 1 {
			cols := slices.Clone(at.Cols)
			if cols[a], cols[b] = cols[b], cols[a]; a == b {
				cols[a] = negated(cols[a])
			}
			image, err := s.Check(ctx, at.Len(), cols)
			switch {
			case err != nil:
				return nil, err
			case slices.Equal(image.Truth, at.Truth):
				found = append(found, Symmetry{a, b, false})
			case a == b && slices.Equal(image.Truth, negated(at.Truth)):
				found = append(found, Symmetry{a, b, true})
			}
		}
	}
	return found, nil
}

func negated(xs []float64) []float64 {
	out := make([]float64, len(xs))
	for i, x := range xs {
		out[i] = -x
	}
	return out
}

var signed = expr.MustRead("(* (copysign 1 a) b)", "a", "b")

// Fold makes a program that is right on one side of a symmetry serve both: by each
// symmetry alone, and by all changes of sign together, with or without one swap.
func Fold(g *dag.Graph, root dag.ID, symmetries []Symmetry) (variants []dag.ID) {
	var swaps []dag.ID
	unsigned := root
	for _, s := range symmetries {
		a, b := g.Var(s.A), g.Var(s.B)
		if s.A == s.B || g.Format(a) != g.Format(b) {
			continue
		}
		least, most := g.Do(expr.Fmin, g.Format(a), a, b), g.Do(expr.Fmax, g.Format(a), a, b)
		swaps = append(swaps,
			substitute(g, root, map[dag.ID]dag.ID{a: least, b: most}), substitute(g, root, map[dag.ID]dag.ID{a: most, b: least}))
	}
	variants = slices.Clone(swaps)
	for _, s := range symmetries {
		if s.A != s.B {
			continue
		}
		variants, unsigned = append(variants, unsign(g, root, s)), unsign(g, unsigned, s)
		for i := range swaps {
			swaps[i] = unsign(g, swaps[i], s)
		}
	}
	return append(append(variants, unsigned), swaps...)
}

func unsign(g *dag.Graph, root dag.ID, s Symmetry) dag.ID {
	a := g.Var(s.A)
	id := substitute(g, root, map[dag.ID]dag.ID{a: g.Size(a)})
	if s.Odd && id != dag.None {
		return g.Verbatim(signed, g.Format(id), a, id)
	}
	return id
}

func substitute(g *dag.Graph, root dag.ID, vars map[dag.ID]dag.ID) dag.ID {
	if root == dag.None {
		return root
	}
	return g.Rewrite(root, func(id dag.ID, args []dag.ID) dag.ID {
		if replacement, ok := vars[id]; ok {
			return replacement
		}
		return g.With(id, args...)
	})
}
