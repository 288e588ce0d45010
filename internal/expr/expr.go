// Package expr holds formulas over the real numbers, with their source ranges,
// and the one table of operators. The table is here, and not in the core, because
// the SDK reads formulas too; so it names MPFR's functions, and links none.
//
// An Expr is an immutable DAG: a shared subexpression is one pointer. Walk it
// with Postorder or Rewrite, since plain recursion can take exponential time.
package expr

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Expr is an operator applied to operands. Arities are fixed: readers fold
// FPCore's variadic forms and inline its lets and calls.
type Expr struct {
	Op      Op
	Args    []*Expr
	Value   *big.Rat // Of a Num.
	Index   int      // Of a Var.
	Name    string   // Of a Const or Call.
	Label   string   // The name that the user gave this value, if any.
	Meaning *Expr    // Of a Const or Call; its Var i stands for Args[i].

	// Format is what the result is rounded to when the formula is run as
	// written. The real value does not depend on it.
	Format ieee.Format
	Span   diag.Span

	interned
}

// New applies op to args.
func New(op Op, args ...*Expr) *Expr { return &Expr{Op: op, Args: args} }

// Variable refers to argument number index.
func Variable(index int) *Expr { return &Expr{Op: Var, Index: index} }

// Rat is the number r, which the caller must not change afterwards.
func Rat(r *big.Rat) *Expr { return &Expr{Op: Num, Value: r} }

// Int is the number n.
func Int(n int64) *Expr { return Rat(big.NewRat(n, 1)) }

// Float is the exact value of x, which must be finite.
func Float(x float64) *Expr { return Rat(new(big.Rat).SetFloat64(x)) }

// Results lists the elements of an Array, or else e alone.
func Results(e *Expr) []*Expr {
	if e.Op == Array {
		return e.Args
	}
	return []*Expr{e}
}

// Postorder lists each distinct subexpression of the roots once, operands first.
func Postorder(roots ...*Expr) []*Expr {
	var order []*Expr
	seen := map[*Expr]bool{}
	var visit func(e *Expr)
	visit = func(e *Expr) {
		if seen[e] {
			return
		}
		seen[e] = true
		for _, a := range e.Args {
			visit(a)
		}
		order = append(order, e)
	}
	for _, e := range roots {
		visit(e)
	}
	return order
}

// Variables lists the index of each variable in e once, in the order of Postorder.
func Variables(e *Expr) (indices []int) {
	seen := map[int]bool{}
	for _, e := range Postorder(e) {
		if e.Op == Var && !seen[e.Index] {
			seen[e.Index], indices = true, append(indices, e.Index)
		}
	}
	return indices
}

// Conjuncts lists the distinct conditions that e joins with And, left to right.
func Conjuncts(e *Expr) []*Expr {
	var all []*Expr
	seen := map[*Expr]bool{}
	var visit func(e *Expr)
	visit = func(e *Expr) {
		switch {
		case seen[e]:
		case e.Op == And:
			visit(e.Args[0])
			visit(e.Args[1])
		default:
			all = append(all, e)
		}
		seen[e] = true
	}
	visit(e)
	return all
}

// Rewrite rebuilds e from the leaves up, keeping what is shared. It calls f once
// for each subexpression, with the operands already rewritten.
func Rewrite(e *Expr, f func(*Expr) *Expr) *Expr {
	done := map[*Expr]*Expr{}
	for _, old := range Postorder(e) {
		next := old
		for i, a := range old.Args {
			if done[a] == a {
				continue
			}
			if next == old {
				clone := *old
				clone.Args, clone.interned = append([]*Expr(nil), old.Args...), interned{}
				next = &clone
			}
			next.Args[i] = done[a]
		}
		done[old] = f(next)
	}
	return done[e]
}

// Substitute replaces each Var i of e by args[i].
func Substitute(e *Expr, args []*Expr) *Expr {
	return Rewrite(e, func(e *Expr) *Expr {
		if e.Op == Var {
			return args[e.Index]
		}
		return e
	})
}

// InTermsOf writes e as a formula in Var 0, which stands for one of its parts. It fails if e has a variable elsewhere.
func InTermsOf(e, part *Expr) (f *Expr, ok bool) {
	done, ok := map[*Expr]*Expr{part: Variable(0)}, true
	var visit func(e *Expr) *Expr
	visit = func(e *Expr) *Expr {
		if done[e] == nil {
			clone := *e
			clone.Args, clone.interned, ok = nil, interned{}, ok && e.Op != Var
			for _, a := range e.Args {
				clone.Args = append(clone.Args, visit(a))
			}
			done[e] = &clone
		}
		return done[e]
	}
	f = visit(e)
	return f, ok
}

// Real returns the meaning of e over the reals, with no Const, Call or Cast.
func Real(e *Expr) *Expr {
	return Rewrite(e, func(e *Expr) *Expr {
		switch e.Op {
		case Const, Call:
			return Substitute(Real(e.Meaning), e.Args)
		case Cast:
			return e.Args[0]
		}
		return e
	})
}

// String writes e as an S-expression over x0, x1 and so on. It repeats what is
// shared, so it suits tests and small formulas only.
func (e *Expr) String() string {
	name := e.Op.String()
	switch e.Op {
	case Var:
		return "x" + strconv.Itoa(e.Index)
	case Num:
		return e.Value.RatString()
	case Const, Call:
		name = e.Name
	}
	if len(e.Args) == 0 {
		return name
	}
	parts := []string{name}
	for _, a := range e.Args {
		parts = append(parts, a.String())
	}
	return "(" + strings.Join(parts, " ") + ")"
}

// ReadsSign reports whether a formula has an operator that tells 0 from -0 in floating point.
func ReadsSign(e *Expr) bool {
	return slices.ContainsFunc(Postorder(e), func(e *Expr) bool { return e.Op == Copysign || e.Op == Atan2 || e.Op == Signbit })
}
