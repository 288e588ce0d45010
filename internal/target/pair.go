package target

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

// Pair says that an Operator is one of the two results of a call, as of sincos. Each has its own meaning,
// link and error, and the cost of the whole call. A program that has both on the same operands pays once.
type Pair struct {
	Name  string // Of the call. The operators are NAME.RESULT.
	Place int    // 0 or 1.
	// The operator's Emit is a statement, which assigns the two holes after the arguments'. But if the
	// pair is Merged, code has two ordinary operators, and the tool chain makes one call of them given Flags.
	Merged bool
	Flags  []string
}

// Statement reports whether the operator's Emit is one.
func (o *Operator) Statement() bool { return o.Pair != nil && !o.Pair.Merged }

// Mate finds the other result of a Pair, or returns -1.
func (t *Target) Mate(op *Operator) int {
	return slices.IndexFunc(t.Operators, func(o *Operator) bool {
		return op.Pair != nil && o.Pair != nil && o.Pair.Name == op.Pair.Name && o.Pair.Place != op.Pair.Place && slices.Equal(o.Formats(), op.Formats())
	})
}

// Alone finds the ordinary operator that one result of a Pair can stand for, as sin is for sincos, or returns -1.
func (t *Target) Alone(op *Operator) int {
	same := func(a, b *expr.Expr) bool { return a == b || a != nil && b != nil && a.String() == b.String() }
	return slices.IndexFunc(t.Operators, func(o *Operator) bool {
		if op.Pair == nil || o.Pair != nil || !slices.Equal(o.Formats(), op.Formats()) || !same(o.Meaning, op.Meaning) || !same(o.Domain, op.Domain) {
			return false
		}
		if op.Pair.Merged { // Another library's function, or another spelling, may not be merged.
			return o.Emit == op.Emit && (o.Link == nil) == (op.Link == nil) && (o.Link == nil || o.Link.Target == op.Link.Target)
		}
		return op.TypicalUlps() <= o.TypicalUlps() && (op.Approximate() || !o.Approximate())
	})
}
