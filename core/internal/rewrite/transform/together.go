package transform

import (
	"cmp"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// ScaleTogether lists programs for several results that keep their parts in range by the same factors, and so
// share them. The results must be of g's reals. A form may hold for only some, which measurement shows.
func ScaleTogether(g *dag.Graph, results []*expr.Expr, f ieee.Format) (ids []dag.ID) {
	var forms [][]*expr.Expr
	shifted := slices.Clone(results)
	for i, e := range results {
		for k, scaled := range Scale(&g.Reals, e) {
			if k == len(forms) {
				forms = append(forms, slices.Clone(results))
			}
			forms[k][i] = scaled
		}
		shifted[i] = cmp.Or(Shift(&g.Reals, e), e)
	}
	for _, form := range slices.Concat(forms, [][]*expr.Expr{shifted}, shiftsEvenly(g, results, f)) {
		ids = append(ids, g.Lower(expr.New(expr.Array, form...), f, g.Vars()...))
	}
	return ids
}

// sparingShift is for a largest power m. Any other shift rounds the powers, which the exponentials magnify. This one
// is 0 while the largest term is from 1 to near overflow, and a whole number below that, which is subtracted exactly.
var sparingShift = expr.MustRead("(if (> m limit) m (fmin (floor m) 0))", "m", "limit")

// shiftsEvenly take the same amount from the power of each exponential. Any quotient of sums of
// those keeps its value. Unlike Shift, they compute each term once, for its sum and for itself.
func shiftsEvenly(g *dag.Graph, results []*expr.Expr, f ieee.Format) (forms [][]*expr.Expr) {
	var largest *expr.Expr
	for _, e := range expr.Postorder(results...) {
		if e.Op == expr.Exp {
			largest = join(expr.Fmax, largest, e.Args[0])
		}
	}
	if largest == nil {
		return nil
	}
	const headroom = 4 // A sum of e^4 terms stays finite.
	limit := expr.Float(math.Floor(float64(f.MaxExp())*math.Ln2) - headroom)
	sparing := expr.Substitute(sparingShift, []*expr.Expr{largest, limit})
	g.SetReason(g.Lower(sparing.Args[0], f, g.Vars()...), "A shift keeps the exponentials in range. It is 0 or whole where it can be, as any other would round.")
	for _, shift := range []*expr.Expr{largest, sparing} {
		forms = append(forms, expr.Rewrite(expr.New(expr.Array, results...), func(e *expr.Expr) *expr.Expr {
			if e.Op == expr.Exp {
				return expr.New(expr.Exp, expr.New(expr.Sub, e.Args[0], shift))
			}
			return e
		}).Args)
	}
	return forms
}

// Renaming gives for each argument of one formula another of the same format.
type Renaming map[dag.ID]dag.ID

// maxMatches bounds the backtracking. A formula of a few dozen operators needs far less.
const maxMatches = 4096

// Rename finds the renaming that makes one formula another, but for the order of operands that commute. It is nil if there is none.
func Rename(g *dag.Graph, from, to *expr.Expr) Renaming {
	renaming, work := Renaming{}, 0
	// match calls rest for each way in which two parts agree, until that succeeds.
	var match func(a, b *expr.Expr, rest func() bool) bool
	var each func(a, b []*expr.Expr, rest func() bool) bool
	each = func(a, b []*expr.Expr, rest func() bool) bool {
		if len(a) == 0 {
			return rest()
		}
		return match(a[0], b[0], func() bool { return each(a[1:], b[1:], rest) })
	}
	match = func(a, b *expr.Expr, rest func() bool) bool {
		if work++; a.Op != b.Op || a.Op == expr.Num && a != b || work > maxMatches {
			return false
		}
		if a.Op != expr.Var {
			return each(a.Args, b.Args, rest) || a.Op.Entry().Commutes && each(a.Args, []*expr.Expr{b.Args[1], b.Args[0]}, rest)
		}
		old, next := g.Var(a.Index), g.Var(b.Index)
		if known, ok := renaming[old]; ok {
			return known == next && rest()
		}
		if renaming[old] = next; g.Format(old) == g.Format(next) && rest() {
			return true
		}
		delete(renaming, old)
		return false
	}
	if !match(g.Reals.Of(from), g.Reals.Of(to), func() bool { return true }) {
		return nil
	}
	return renaming
}

// Apply renames the arguments of a program.
func (r Renaming) Apply(g *dag.Graph, root dag.ID) dag.ID { return substitute(g, root, r) }
