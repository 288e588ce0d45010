package transform

import (
	"github.com/chassis-fp/chassis/core/internal/dag"
	"github.com/chassis-fp/chassis/core/internal/kernel"
	"github.com/chassis-fp/chassis/internal/expr"
)

// newtonSteps improve an estimate y of a function of x, by the function's meaning.
var newtonSteps = map[string]*expr.Expr{
	"(/ 1 x0)":        expr.MustRead("(fma y (fma (- x) y 1) y)", "x", "y"),
	"(/ 1 (sqrt x0))": expr.MustRead("(fma (* y -1/2) (fma (* x y) y -1) y)", "x", "y"),
	"(sqrt (/ 1 x0))": expr.MustRead("(fma (* y -1/2) (fma (* x y) y -1) y)", "x", "y"),
}

// Newton follows each rough reciprocal or reciprocal root by one step of Newton's method, or two.
func Newton(g *dag.Graph, root dag.ID) []dag.ID {
	var once, twice []dag.Edit
	for _, site := range Calls(g, root) {
		if !g.Operator(site).Approximate() {
			continue
		}
		if step := newtonSteps[g.Meanings[g.Node(site).Index].String()]; step != nil {
			x, f := g.Operands(site)[0], g.Format(site)
			y := g.Verbatim(step, f, x, site)
			once, twice = append(once, dag.Edit{Old: site, New: y}), append(twice, dag.Edit{Old: site, New: g.Verbatim(step, f, x, y)})
		}
	}
	if once == nil {
		return nil
	}
	return []dag.ID{g.Replace(root, once...), g.Replace(root, twice...)}
}

// Kernels writes library functions out as arithmetic, at several accuracies: all
// of them or one, and with or without the library for arguments out of range.
func Kernels(g *dag.Graph, root dag.ID, ranges *dag.Ranges) (variants []dag.ID) {
	const grades = 3
	var all [grades][2][]dag.Edit
	for _, site := range first(Calls(g, root)) {
		f, args := g.Format(site), g.Operands(site)
		if !Library(g, site) || g.Does(site) == expr.Call || f.Wide() {
			continue
		}
		in := ranges.Of(g.Meaning(args[0]))
		kernels := kernel.For(g.Does(site), kernel.Options{Format: f, Range: in, Has: func(op expr.Op) bool { return g.Has(op, f) }})
		for grade := range min(grades, len(kernels)*grades) {
			k := kernels[grade*(len(kernels)-1)/(grades-1)]
			inline := g.Verbatim(k.Expr, f, args...)
			if inline == dag.None {
				continue
			}
			guarded := inline
			if k.Valid.Meet(in) != in {
				guarded = g.If(within(g, args[0], k.Valid.Lo, k.Valid.Hi), inline, site, false)
			}
			for i, id := range []dag.ID{inline, guarded} {
				edit := dag.Edit{Old: site, New: id}
				all[grade][i], variants = append(all[grade][i], edit), append(variants, g.Replace(root, edit))
			}
		}
	}
	for _, grade := range all {
		for _, edits := range grade {
			if len(edits) > 1 {
				variants = append(variants, g.Replace(root, edits...))
			}
		}
	}
	return variants
}

// within tests whether x is between two bounds.
func within(g *dag.Graph, x dag.ID, lo, hi float64) dag.ID {
	f := g.Format(x)
	if lo == -hi {
		return g.Test(expr.LessEq, g.Verbatim(size, f, x), g.Number(hi, f))
	}
	return g.Test(expr.And, g.Test(expr.GreaterEq, x, g.Number(lo, f)), g.Test(expr.LessEq, x, g.Number(hi, f)))
}
