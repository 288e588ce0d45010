// Package transform makes variants of a program that no identity over the reals
// would find, because they depend on rounding: other formats, compensated
// arithmetic, exact argument reduction and refined estimates.
//
// A variant need not be better, nor even right everywhere. The search measures it.
package transform

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Recast moves each operator to the format that pick gives it, where the target
// has it there. Casts go, and new ones come where formats meet. Tests stay as they are.
func Recast(g *dag.Graph, root dag.ID, pick func(dag.ID) ieee.Format) dag.ID {
	id := g.Rewrite(root, func(id dag.ID, args []dag.ID) dag.ID {
		n := g.Node(id)
		switch {
		case n.Op == expr.If:
			return g.If(args[0], args[1], args[2], n.Eager)
		case n.Op != expr.Call:
			return id
		case g.Does(id) == expr.Cast:
			return args[0]
		}
		if f := pick(id); f != g.Format(id) {
			for i, a := range args {
				args[i] = reround(g, a, f)
			}
			if moved := move(g, id, f, args); moved != dag.None {
				return moved
			}
		}
		for i, a := range args {
			args[i] = reround(g, a, g.Operator(id).Args[i])
		}
		return g.Call(int(n.Index), args...)
	})
	if id == dag.None {
		return id
	}
	return g.Convert(reround(g, id, g.Format(root)), g.Format(root))
}

// move does what a node does in another format.
func move(g *dag.Graph, id dag.ID, f ieee.Format, args []dag.ID) dag.ID {
	if op := g.Does(id); g.Has(op, f) {
		return g.Do(op, f, args...)
	}
	return g.Lower(g.Meanings[g.Node(id).Index], f, args...)
}

// reround gives a literal all the digits that another format has room for.
func reround(g *dag.Graph, id dag.ID, f ieee.Format) dag.ID {
	if g.Node(id).Op == expr.Num {
		if literal := g.Constant(g.Meaning(id), f); literal != dag.None {
			return literal
		}
	}
	return id
}

// In moves a whole program to one format.
func In(g *dag.Graph, root dag.ID, f ieee.Format) dag.ID {
	return Recast(g, root, func(dag.ID) ieee.Format { return f })
}

// Calls lists a program's operators, from the last, but for its casts.
func Calls(g *dag.Graph, root dag.ID) []dag.ID {
	ids := slices.DeleteFunc(g.Postorder(root), func(id dag.ID) bool {
		return g.Node(id).Op != expr.Call || g.Does(id) == expr.Cast
	})
	slices.Reverse(ids)
	return ids
}

// maxSites bounds the variants that change one place each.
const maxSites = 24

func first(ids []dag.ID) []dag.ID { return ids[:min(len(ids), maxSites)] }

// WidenAll computes a program in the next wider format, which cures most overflow
// and underflow, and some cancellation: with its library calls, and without.
func WidenAll(g *dag.Graph, root dag.ID) []dag.ID {
	wide, ok := g.Wider(g.Format(root))
	if !ok {
		return nil
	}
	return []dag.ID{In(g, root, wide), Recast(g, root, func(id dag.ID) ieee.Format {
		if g.Library(id) {
			return g.Format(id)
		}
		return wide
	})}
}

// Widen is WidenAll for a program and for each of its parts.
func Widen(g *dag.Graph, root dag.ID) []dag.ID {
	variants := WidenAll(g, root)
	for _, site := range first(Calls(g, root)) {
		if site != root && len(Calls(g, site)) > 1 {
			for _, id := range WidenAll(g, site) {
				variants = append(variants, g.Replace(root, dag.Edit{Old: site, New: id}))
			}
		}
	}
	return variants
}

// Narrow computes all of a program, or one part, in a narrower format.
func Narrow(g *dag.Graph, root dag.ID) (variants []dag.ID) {
	own, calls := g.Format(root), Calls(g, root)
	only := func(f ieee.Format, moves func(dag.ID) bool) {
		variants = append(variants, Recast(g, root, func(id dag.ID) ieee.Format {
			if moves(id) {
				return f
			}
			return g.Format(id)
		}))
	}
	for _, site := range first(calls) {
		if !own.Contains(g.Format(site)) {
			below := g.Postorder(site)
			only(own, func(id dag.ID) bool { return slices.Contains(below, id) })
			only(own, func(id dag.ID) bool { return id == site })
		}
	}
	for _, f := range g.Formats {
		if f.Sig >= own.Sig {
			continue
		}
		only(f, func(dag.ID) bool { return true })
		only(f, func(id dag.ID) bool { return g.Library(id) })
		for _, site := range first(calls) {
			if g.Library(site) {
				only(f, func(id dag.ID) bool { return id == site })
			}
		}
	}
	return variants
}
