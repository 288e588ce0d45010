package tailor

import (
	"context"
	"maps"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
)

// A plan is a form of the formula, with an option for some of its parts. The others are computed as they are.
type plan struct {
	form   *expr.Expr
	chosen map[*expr.Expr]*option
}

func (p plan) with(site *expr.Expr, o *option) plan {
	p.chosen = maps.Clone(p.chosen)
	p.chosen[site] = o
	return p
}

// A site is a part of a form that has options.
type site struct {
	part    *expr.Expr
	options []option
}

// sites lists those of a form, operands first. Fitting a part whole takes long, so
// that is for the calls, and for the largest parts that have one variable.
func (t *tailor) sites(ctx context.Context, form *expr.Expr, wholes bool) (sites []site) {
	reals, parts := &t.Graph.Reals, expr.Postorder(form)
	largest := map[*expr.Expr]bool{}
	for _, e := range parts {
		for _, a := range e.Args {
			largest[a] = largest[a] || reals.Vars(a) != reals.Vars(e)
		}
	}
	for _, e := range slices.Backward(parts) {
		options := t.options(e)
		if wholes && !e.Op.Boolean() && (largest[e] || e.Op.Library() || e == form && len(t.Graph.Args) > 1) {
			if c := t.composite(ctx, e); c != nil {
				options = slices.Concat(options, c.options(c.Kernels))
			}
		}
		if len(options) > 0 {
			sites = append(sites, site{e, options})
		}
	}
	slices.Reverse(sites)
	return sites
}

// lower is a plan's program, or dag.None.
func (t *tailor) lower(p plan) dag.ID {
	g := t.Graph
	l := &dag.Lowering{Graph: g, Format: t.Format, Leaves: g.Vars(), Fuse: true}
	l.Part = func(e *expr.Expr) (dag.ID, bool) {
		if o := p.chosen[e]; o != nil {
			var args []dag.ID
			for _, a := range o.operands {
				args = append(args, l.Lower(a))
			}
			return t.apply(o, args), true
		}
		if e.Op == expr.Add || e.Op == expr.Sub {
			return t.sum(e.Op, l.Lower(e.Args[0]), l.Lower(e.Args[1]))
		}
		return dag.None, false
	}
	return l.Lower(p.form)
}

func (t *tailor) apply(o *option, args []dag.ID) dag.ID {
	if slices.Contains(args, dag.None) {
		return dag.None
	}
	return t.Graph.Mark(t.Graph.Verbatim(o.Expr, t.Format, args...), o.trait)
}

// sum fuses a sum or a difference with a product, which may be the last step of a kernel.
func (t *tailor) sum(op expr.Op, a, b dag.ID) (dag.ID, bool) {
	g, f := t.Graph, t.Format
	if a == dag.None || b == dag.None {
		return dag.None, true
	}
	best := g.Do(op, f, a, b)
	if best == dag.None || !g.Fuses(f) {
		return best, true
	}
	signed := func(id dag.ID) dag.ID {
		if op == expr.Sub {
			return g.Do(expr.Neg, f, id)
		}
		return id
	}
	var fused []dag.ID
	if factors := g.Operands(a); g.Does(a) == expr.Mul {
		fused = append(fused, g.Do(expr.Fma, f, factors[0], factors[1], signed(b)))
	}
	if factors := g.Operands(b); g.Does(b) == expr.Mul {
		fused = append(fused, g.Do(expr.Fma, f, signed(factors[0]), factors[1], a), g.Do(expr.Fma, f, factors[0], signed(factors[1]), a))
	}
	for _, id := range fused {
		if id != dag.None && g.Total(id) <= g.Total(best) {
			best = id
		}
	}
	return best, true
}
