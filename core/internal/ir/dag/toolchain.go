package dag

import (
	"math"
	"math/big"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

// What a tool chain does with constant operands is done in the graph as well. So a
// program is costed and measured as it really runs, and its code leaves nothing to
// the compiler.

// shortcut is what the tool chain computes in place of op on some operands, or None.
func (g *Graph) shortcut(op *target.Operator, args []ID) ID {
	for _, s := range op.Shortcuts {
		if g.fits(s, args[s.Arg]) {
			if s.Is == nil || slices.Contains(args, None) {
				return None
			}
			return g.instead(s.Is, op, s.Arg, args)
		}
	}
	return None
}

// fits refuses a literal that only rounds to the shortcut's value, since its meaning would be lost.
func (g *Graph) fits(s target.Shortcut, operand ID) bool {
	if operand == None || g.nodes[operand].Op != expr.Num {
		return false
	}
	l := g.literalOf(operand)
	if s.Named != nil {
		return l.meaning == g.Reals.Of(s.Named)
	}
	return l.exact && l.tail == 0 && s.Applies(l.value, g.Format(operand))
}

// instead builds e, a part of a shortcut for the operand pinned. It is None if the
// target lacks an operator, since a fallback could lead back to the shortcut.
func (g *Graph) instead(e *expr.Expr, op *target.Operator, pinned int, args []ID) ID {
	switch {
	case g.Reals.Vars(e)&^expr.VarBit(pinned) == 0:
		values := slices.Repeat([]*expr.Expr{g.Meaning(args[pinned])}, len(args))
		return g.Constant(g.reduced(expr.Substitute(e, values)), op.Result)
	case e.Op == expr.Var:
		return g.Convert(args[e.Index], op.Result)
	}
	operator, ok := g.Plain(e.Op, op.Result)
	if !ok {
		return None
	}
	operands := make([]ID, len(e.Args))
	for i, a := range e.Args {
		operands[i] = g.instead(a, op, pinned, args)
	}
	return g.call(operator, operands...)
}

// reduced does the last operator of a constant formula, if the result is rational.
func (g *Graph) reduced(e *expr.Expr) *expr.Expr {
	e = g.Reals.Of(e)
	if n := len(e.Args); 1 <= n && n <= 2 && e.Args[0].Op == expr.Num && e.Args[n-1].Op == expr.Num {
		if r := expr.Fold(e.Op, e.Args[0].Value, e.Args[n-1].Value); r != nil {
			return g.Reals.Number(r)
		}
	}
	return e
}

// fold replaces a call on constants by the literal that a compiler would compute: the
// correctly rounded result for the rounded operands. The literal keeps the call's meaning.
func (g *Graph) fold(id ID) ID {
	if id == None || g.nodes[id].Op != expr.Call {
		return id
	}
	args := slices.Clone(g.Operands(id))
	for i, a := range args {
		if g.Does(a) == expr.Cast { // Any other operand has been folded, but Call adds casts.
			args[i] = g.fold(a)
		}
	}
	if id = g.With(id, args...); !g.Operator(id).Folds || g.Operator(id).Approximate() {
		return id
	}
	values, signed := map[ID]*expr.Expr{}, g.Does(id) == expr.Neg
	for _, a := range args {
		x, ok := g.Value(a)
		if !ok || x-x != 0 {
			return id
		}
		sum := new(big.Rat).SetFloat64(x)
		values[a] = g.Reals.Number(sum.Add(sum, new(big.Rat).SetFloat64(g.literalOf(a).tail)))
		signed = signed || math.Signbit(x)
	}
	f := g.Format(id)
	l, ok := g.round(g.reduced(g.MeaningOn(id, func(a ID) *expr.Expr { return values[a] })), f)
	// Real numbers know of no NaN, infinity or negative zero, so those are left to the target.
	if !ok || math.IsInf(l.value, 0) || l.value == 0 && (signed || math.Signbit(l.value)) {
		return id
	}
	return g.standingFor(g.reduced(g.Meaning(id)), l, f)
}
