package expr

import (
	"iter"
	"math"
	"strings"
)

// Op is an operator over the reals or over truth values. table.go has its Entry.
type Op uint8

// Entry is all that Chassis knows about an operator, but for its rewrite rules.
//
// A part that an entry leaves out comes from its Definition. So the least entry is
// a Name, an Arity, a Class and a Definition. One with an MPFR function is a
// primitive, and must state its own domain, range, derivative and series.
//
// Formulas are in FPCore, over the operands a, b and c.
type Entry struct {
	Name      string // In FPCore. Var, Num, Const, Call and Array have none.
	Arity     int    // That of a Call is up to the target.
	Class     Class
	Spellings string // Its other names in pasted code, with blanks between.

	// An Extension is not in FPCore 2.0. A user's core or a target's operator of the
	// same name comes first. The reader spells it out if it is a Shorthand.
	Extension bool

	// Definition has exactly the operator's value and domain over the reals.
	Definition string
	// Stable has them too, and no part that overflows or cancels where the whole does not.
	// It takes the Definition's place in ground truth, in ranges and among the Fallbacks.
	Stable string
	// Fallbacks are ways to compute it on a target that lacks it, the best first.
	// They only start the search, which repairs what they lose. Nil is the Definition.
	Fallbacks []string
	// ByLibrary computes it to a few ulps from other library functions, and may rely on its roundings.
	// A target that has those takes it before a kernel or a fallback.
	ByLibrary string

	MPFR  string                        // The true value: mpfr_NAME, which mpfr/interval.h must list, or the one that its method builds on.
	Float func(a, b, c float64) float64 // The value in binary64, with C's infinities and signed zeros.

	Domain Span   // Of the first operand,
	Except string // but for where this holds.
	Range  Span

	// Derivatives are by each operand. In them, y is the operator's value.
	Derivatives []string
	// Slope is about the size of a derivative that no operator can express.
	Slope  string
	Series Series

	// Of a function of one operand. If it is even, Shape and Inverse are for a >= 0.
	Shape   Shape
	Parity  int        // Odd, Even or 0.
	Through [2]float64 // An operand and its exact value, or NaN if there is none.
	Inverse string     // If it is given, a :pre on the result narrows the operand.

	// Convention says that the test in its Definition is all that sets it apart from plain arithmetic, and is no limit.
	// A program keeps that test as it does its author's.
	Convention bool

	Commutes bool
	Exact    bool // The result needs no rounding in the operands' format.
}

// Class is the kind of an operator.
type Class uint8

// The classes.
const (
	Structure  Class = iota + 1 // Variables, numbers, calls, casts and conditionals.
	Constant                    // Such as π.
	Arithmetic                  // An instruction or two.
	Rounding                    // To an integer.
	Algebraic                   // From here to Special, a library's function.
	Elementary
	Special
	Comparison // From here on, the result is a truth value.
	Predicate  // Of a number, or of nothing.
	Logic      // Of truth values.
)

// Shape says how a function's range over an interval is found.
type Shape uint8

// The shapes. Those that are not monotone need a method in each kind of interval.
const (
	Irregular Shape = iota
	Rising
	Falling
	Periodic
)

// Series says where an operator's series comes from.
type Series uint8

// The ways to a series.
const (
	ByDefinition Series = iota
	ByDerivative        // Its integral; at a singularity, the Definition if there is one.
	Builtin             // Package series has a method for it.
)

// The parities.
const (
	Odd  = -1
	Even = 1
)

// Span is an interval. An end that is no float is rounded outward.
type Span struct {
	Lo, Hi float64
	Open   bool // Whether the finite ends are left out.
}

// Bounded reports whether either end is finite.
func (s Span) Bounded() bool { return !math.IsInf(s.Lo, 0) || !math.IsInf(s.Hi, 0) }

// NumOps is the number of operators, with the places that are kept for opaque ones.
const NumOps = firstOpaque + unaryPlaces + binaryPlaces + ternaryPlaces

// Entry returns the operator's entry, which the caller must not change.
func (op Op) Entry() *Entry { return &table[op] }

// String is the operator's name in FPCore.
func (op Op) String() string {
	if op.Opaque() {
		return op.Reference().Name
	}
	return table[op].Name
}

// Arity is the number of operands.
func (op Op) Arity() int { return table[op].Arity }

// Class is the operator's kind.
func (op Op) Class() Class { return table[op].Class }

// Boolean reports whether the result is a truth value. That of an If is up to its arms.
func (op Op) Boolean() bool { return op.Class() >= Comparison }

// Compares reports whether the operator is one of the six comparisons.
func (op Op) Compares() bool { return op.Class() == Comparison }

// Numeric reports whether the operator takes numbers to a number.
func (op Op) Numeric() bool { return op.Class() >= Arithmetic && op.Class() <= Special }

// Library reports whether the operator is a library's function.
func (op Op) Library() bool { return op.Class() >= Algebraic && op.Class() <= Special }

// Lazy reports whether the first operand decides which others must be defined.
func (op Op) Lazy() bool { return op == If || op == And || op == Or }

// Derived reports whether even the operator's true value comes from its Definition.
func (op Op) Derived() bool { return table[op].Definition != "" && table[op].MPFR == "" }

// Shorthand reports whether the operator is an extension that is as good as its Definition.
func (op Op) Shorthand() bool { return table[op].Extension && op.Derived() && op.Class() != Special }

// SpecialFunction reports whether the operator is an extension that stays in a formula. A library
// computes it with care, which its Definition need not show.
func (op Op) SpecialFunction() bool { return table[op].Extension && op.Class() == Special }

// Monotone reports whether the operator's Shape is Rising or Falling.
func (op Op) Monotone() bool { return table[op].Shape == Rising || table[op].Shape == Falling }

// Price is about the operator's time, in additions, on no target in particular.
func (op Op) Price() int {
	// A cheaper division would put rational fits in the place of faster polynomials.
	const division, function = 6, 12
	switch {
	case op == Var || op == Num || op.Class() == Constant:
		return 0
	case op == Div || op == Sqrt:
		return division
	case op.Class() == Arithmetic:
		return 1
	}
	return function
}

// Ops lists the operators of the table that pass a test, such as Op.Numeric.
func Ops(passes func(Op) bool) iter.Seq[Op] {
	return func(yield func(Op) bool) {
		for op := range firstOpaque {
			if passes(op) && !yield(op) {
				return
			}
		}
	}
}

// Lookup finds the operator with a name and a number of operands.
func Lookup(name string, arity int) (Op, bool) {
	for op := range NumOps {
		if name != "" && table[op].Name == name && table[op].Arity == arity {
			return op, true
		}
	}
	return 0, false
}

// Spellings gives the name of the operator that other languages mean by each of theirs.
func Spellings() map[string]string {
	names := map[string]string{}
	for op := range NumOps {
		for spelling := range strings.FieldsSeq(table[op].Spellings) {
			names[spelling] = op.String()
		}
	}
	return names
}

// Applied is the operator on the variables in order.
func (op Op) Applied() *Expr {
	e := New(op)
	for i := range op.Arity() {
		e.Args = append(e.Args, Variable(i))
	}
	return e
}
