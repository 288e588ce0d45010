package scan

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/core/internal/truth/hunt"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
)

// fragment is a part of an expression as a formula of its own. Its arguments are the inputs and the temporaries that it names.
type fragment struct {
	*fpcore.Core
	part     *expr.Expr
	operands []*expr.Expr             // What each argument stands for in the expression.
	names    []lang.Variable          // And its text.
	acting   []int                    // The arguments whose text may have an effect.
	opened   map[string]lang.Variable // The name of each temporary that is written out, by its formula.
	fails    []int                    // The studied points at which it is to blame.
}

// A temporary is written out only if it is so few assignments away. Farther off, a reader loses track.
const maxOpened = 2

// fragments gives a part as the text has it, and then with more and more of its temporaries written out.
func (t *study) fragments(part *expr.Expr) (all []*fragment) {
	for opened := range maxOpened + 1 {
		f := t.fragment(part, opened)
		if f != nil && operations(f.Body) >= 2 && !onlyAdds(f.Body) && (len(all) == 0 || operations(f.Body) > operations(all[len(all)-1].Body)) {
			all = append(all, f)
		}
	}
	return all
}

// onlyAdds reports whether a formula has only sums and differences. Where those cancel, as in (a + b) - a,
// they are mostly indices, or meant to show the rounding.
func onlyAdds(e *expr.Expr) bool {
	return !slices.ContainsFunc(expr.Postorder(e), func(e *expr.Expr) bool { return counts(e) && e.Op != expr.Add && e.Op != expr.Sub })
}

// fragment is nil if a name would not mean its operand where the part is.
func (t *study) fragment(part *expr.Expr, opened int) *fragment {
	f := &fragment{Core: &fpcore.Core{Precision: t.Precision}, part: part, opened: map[string]lang.Variable{}}
	done, stale := map[*expr.Expr]*expr.Expr{}, false
	var visit func(e, user *expr.Expr, opened int) *expr.Expr
	visit = func(e, user *expr.Expr, opened int) *expr.Expr {
		if done[e] != nil {
			return done[e]
		}
		name := ""
		switch isTemporary := e.Label != "" && e != part && t.isOwn(e) && !e.Op.Boolean() && len(expr.Variables(e)) > 0; {
		case e.Op == expr.Var:
			name = t.Inputs[e.Index].Text
		case isTemporary && (opened == 0 || e.Op == expr.If):
			name = e.Label
		case isComposite(e) && t.isOwn(e) && len(expr.Variables(e)) > 0:
			name = cmp.Or(e.Label, strings.Join(strings.Fields(e.Span.Text()), " "))
		case isTemporary:
			opened--
		}
		if name == "" {
			own := &expr.Expr{Op: e.Op, Value: e.Value, Name: e.Name, Meaning: e.Meaning, Format: e.Format}
			for _, a := range e.Args {
				own.Args = append(own.Args, visit(a, e, opened))
			}
			if done[e] = own; e.Label != "" && e != part && t.isOwn(e) && len(own.Args) > 0 && length(own) <= maxLength && !t.isStale(e.Label, e, user, part) {
				f.opened[own.String()] = lang.Variable{Text: e.Label, Class: t.class(e)}
			}
			return own
		}
		stale = stale || t.isStale(name, e, user, part) || slices.ContainsFunc(f.names, func(v lang.Variable) bool { return v.Text == name })
		if name != e.Label && t.acts(e) {
			f.acting = append(f.acting, len(f.Args))
		}
		done[e] = &expr.Expr{Op: expr.Var, Index: len(f.Args), Format: e.Format}
		f.Args = append(f.Args, program.Arg{Name: "x" + strconv.Itoa(len(f.Args)), Format: e.Format})
		f.operands, f.names = append(f.operands, e), append(f.names, lang.Variable{Text: name, Class: t.class(e)})
		return done[e]
	}
	f.Body = visit(part, part, opened)
	if f.Spec = f.Body; stale || len(f.Args) == 0 {
		return nil
	}
	return f
}

// noteRanges gives a fragment a precondition that holds at every point, so that the search spends nothing on extremes.
// Its bounds are coarse, for the same fragment elsewhere to have the same.
func (t *study) noteRanges(ctx context.Context, f *fragment) error {
	values, err := t.run(ctx, f.operands, t.cols)
	f.Pre = expr.New(expr.True)
	for v, col := range values {
		limit := hunt.ModerateSize(t.Precision)
		low, high := -limit, limit
		if !slices.ContainsFunc(col, func(x float64) bool { return x < 0 }) {
			low = 0
		} else if !slices.ContainsFunc(col, func(x float64) bool { return x > 0 }) {
			high = 0
		}
		x := expr.Variable(v)
		f.Pre = expr.New(expr.And, f.Pre, expr.New(expr.And, expr.New(expr.LessEq, expr.Float(low), x), expr.New(expr.LessEq, x, expr.Float(high))))
	}
	return err
}

// replace puts another formula in the place of a part.
func replace(body, part, with *expr.Expr) *expr.Expr {
	done := map[*expr.Expr]*expr.Expr{part: with}
	for _, e := range expr.Postorder(body) {
		if done[e] != nil {
			continue
		}
		done[e] = e
		if slices.ContainsFunc(e.Args, func(a *expr.Expr) bool { return done[a] != a }) {
			// Its text no longer says what it computes, so it is not for a second replacement.
			own := &expr.Expr{Op: e.Op, Name: e.Name, Meaning: e.Meaning, Format: e.Format, Label: e.Label}
			for _, a := range e.Args {
				own.Args = append(own.Args, done[a])
			}
			done[e] = own
		}
	}
	return done[body]
}

// length counts operations as a reader meets them, with what is shared written out again.
func length(e *expr.Expr) int {
	const most = 1 << 20
	lengths := map[*expr.Expr]int{}
	for _, part := range expr.Postorder(e) {
		if counts(part) {
			lengths[part] = 1
		}
		for _, a := range part.Args {
			lengths[part] = min(lengths[part]+lengths[a], most)
		}
	}
	return lengths[e]
}

// plainly spells a variant with powers for its squares, and without fma, which not every language has, and which cures only what is rare.
func plainly(variant *expr.Expr) *expr.Expr {
	return expr.Rewrite(variant, func(e *expr.Expr) *expr.Expr {
		if e.Op == expr.Mul && e.Args[0] == e.Args[1] && length(e.Args[0]) > 0 {
			return &expr.Expr{Op: expr.Pow, Format: e.Format, Args: []*expr.Expr{e.Args[0], {Op: expr.Num, Format: e.Format, Value: big.NewRat(2, 1)}}}
		}
		if e.Op != expr.Fma {
			return e
		}
		return &expr.Expr{Op: expr.Add, Format: e.Format, Args: []*expr.Expr{{Op: expr.Mul, Format: e.Format, Args: e.Args[:2]}, e.Args[2]}}
	})
}

// closed puts back the names of the temporaries that a variant still computes, as further variables.
func (f *fragment) closed(variant *expr.Expr) (_ *expr.Expr, names []lang.Variable) {
	names = slices.Clone(f.names)
	var visit func(e *expr.Expr) *expr.Expr
	visit = func(e *expr.Expr) *expr.Expr {
		if name := f.opened[e.String()]; name.Text != "" {
			names = append(names, name)
			return expr.Variable(len(names) - 1)
		}
		own := &expr.Expr{Op: e.Op, Index: e.Index, Value: e.Value, Name: e.Name}
		for _, a := range e.Args {
			own.Args = append(own.Args, visit(a))
		}
		return own
	}
	return visit(variant), names
}
