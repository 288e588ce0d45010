package transform

import (
	"cmp"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/rewrite/kernel"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

func kernelsFor(g *dag.Graph, op expr.Op, f ieee.Format, in interval.Interval) []kernel.Kernel {
	return kernel.On(g.Catalog, f).For(op, in)
}

// reach counts the values in a range for which a kernel is valid.
func reach(k kernel.Kernel, f ieee.Format, in interval.Interval) uint64 {
	valid := k.Valid.Meet(in).Meet(interval.Interval{Lo: -f.Max(), Hi: f.Max()})
	if valid.Empty() {
		return 0
	}
	return f.Ulps(f.Round(valid.Lo), f.Round(valid.Hi))
}

// widest is the first of the kernels that cover the most of a range.
func widest(kernels []kernel.Kernel, f ieee.Format, in interval.Interval) kernel.Kernel {
	return slices.MaxFunc(kernels, func(a, b kernel.Kernel) int { return cmp.Compare(reach(a, f, in), reach(b, f, in)) })
}

// StandIn is the best arithmetic for an operator that the target lacks, or nil.
// It is whole if it serves all of a range, but for the very ends of the format.
func StandIn(g *dag.Graph, op expr.Op, f ieee.Format, in interval.Interval) (e *expr.Expr, whole bool) {
	kernels := kernelsFor(g, op, f, in)
	if len(kernels) == 0 {
		return nil, false
	}
	if op.Arity() == 1 {
		in, _ = interval.Narrow(op, interval.All(), in, in)
	}
	k, all := widest(kernels, f, in), reach(kernel.Kernel{Valid: in}, f, in)
	return k.Expr, reach(k, f, in) >= all-all/64
}

// Inline writes library functions out as arithmetic: one of them, or all in the same way.
func Inline(g *dag.Graph, root dag.ID, ranges *dag.Ranges) (variants []dag.ID) {
	var all [][]dag.Edit
	for _, site := range Calls(g, root) {
		if op := g.Does(site); op.SpecialFunction() && len(op.Formulas().Fallbacks) > 0 { // A library may take less care than the fallback.
			variants = append(variants, g.Replace(root, dag.Edit{Old: site, New: g.Lower(op.Formulas().Fallbacks[0], g.Format(site), g.Operands(site)...)}))
		}
		for way, id := range inlined(g, site, ranges) {
			if way == len(all) {
				all = append(all, nil)
			}
			if all[way] = append(all[way], dag.Edit{Old: site, New: id}); len(all[way]) <= 4 {
				variants = append(variants, g.Replace(root, all[way][len(all[way])-1]))
			}
		}
	}
	for _, edits := range all {
		variants = append(variants, g.Replace(root, edits...))
	}
	return variants
}

// inlined returns the ways to inline one call, always in the same order. For each
// grade of accuracy they are the shortest kernel, the one that reaches farthest,
// and the shortest with either that one or the call for what it cannot reach.
func inlined(g *dag.Graph, site dag.ID, ranges *dag.Ranges) (ways []dag.ID) {
	f, args := g.Format(site), g.Operands(site)
	if !g.Library(site) || g.Does(site) == expr.Call {
		return nil
	}
	in := ranges.Of(g.Meaning(args[0]))
	kernels := kernelsFor(g, g.Does(site), f, in)
	for _, bits := range []int{f.Sig / 8, f.Sig / 2, f.Sig} {
		grade := slices.DeleteFunc(slices.Clone(kernels), func(k kernel.Kernel) bool { return k.ErrorBits > float64(bits) })
		if len(grade) == 0 {
			return nil
		}
		short := slices.MinFunc(grade, func(a, b kernel.Kernel) int { return len(expr.Postorder(a.Expr)) - len(expr.Postorder(b.Expr)) })
		slices.Reverse(grade)
		far := widest(grade, f, in)
		inline := func(k kernel.Kernel) dag.ID { return g.Mark(g.Verbatim(k.Expr, f, args...), dag.Inline) }
		guarded := func(k kernel.Kernel, otherwise dag.ID) dag.ID {
			if reach(k, f, in) == reach(kernel.Kernel{Valid: in}, f, in) {
				return inline(k)
			}
			return g.If(within(g, args[0], k.Valid), inline(k), otherwise, false)
		}
		ways = append(ways, inline(short), inline(far), guarded(short, inline(far)), guarded(short, site))
	}
	return ways
}

// within tests whether x is in a range.
func within(g *dag.Graph, x dag.ID, in interval.Interval) dag.ID {
	f := g.Format(x)
	if in.Lo == -in.Hi {
		return g.Test(expr.LessEq, g.Size(x), g.Number(in.Hi, f))
	}
	return g.Test(expr.And, g.Test(expr.GreaterEq, x, g.Number(in.Lo, f)), g.Test(expr.LessEq, x, g.Number(in.Hi, f)))
}

// Unsupported returns the first operator of a formula that the target lacks, and that
// nothing can stand in for over the whole range of its argument. It may be nil.
func Unsupported(g *dag.Graph, body *expr.Expr, f ieee.Format, ranges *dag.Ranges) *expr.Expr {
	for _, e := range expr.Postorder(body) {
		if !e.Op.Numeric() || !g.Reals.Varies(e) {
			continue
		}
		args := make([]dag.ID, len(e.Args))
		for i := range args {
			args[i] = g.Var(0)
		}
		_, whole := StandIn(g, e.Op, f, ranges.Of(g.Reals.Of(e.Args[0])))
		power := e.Op == expr.Pow && g.Lower(expr.New(e.Op, expr.Variable(0), e.Args[1]), f, g.Vars()...) != dag.None
		if !whole && !power && g.Do(e.Op, f, args...) == dag.None {
			return e
		}
	}
	return nil
}
