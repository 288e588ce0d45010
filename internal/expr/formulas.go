package expr

import "cmp"

// Formulas are those of an Entry, read. One that the entry lacks is nil.
type Formulas struct {
	Definition, Except, Inverse *Expr // Var i is operand i.
	Stable                      *Expr // The Definition, if the entry has no other.
	Fallbacks                   []*Expr
	ByLibrary                   *Expr

	// Derivatives has the Slope if there is no other. Var 2 is the operator's value.
	Derivatives []*Expr
}

var formulas = func() (all [NumOps]Formulas) {
	read := func(text string) *Expr {
		if text == "" {
			return nil
		}
		return MustRead(text, "a", "b", "c")
	}
	for op := range NumOps {
		e, f := op.Entry(), &all[op]
		f.Definition, f.Except, f.Inverse = read(e.Definition), read(e.Except), read(e.Inverse)
		f.Stable, f.ByLibrary = cmp.Or(read(e.Stable), f.Definition), read(e.ByLibrary)
		for _, text := range e.Fallbacks {
			f.Fallbacks = append(f.Fallbacks, read(text))
		}
		if e.Fallbacks == nil && f.Definition != nil {
			f.Fallbacks = []*Expr{f.Stable}
		}
		for _, text := range e.Derivatives {
			f.Derivatives = append(f.Derivatives, MustRead(text, "a", "b", "y"))
		}
		if e.Slope != "" {
			f.Derivatives = []*Expr{read(e.Slope)}
		}
	}
	return all
}()

// Formulas returns those of the operator's entry, which the caller must not change.
func (op Op) Formulas() *Formulas { return &formulas[op] }

// An Algebra is one kind of value that operators can be applied to: intervals,
// series, steps of a tape. Apply ignores operands past the operator's arity.
type Algebra[T any] struct {
	Number func(float64) T
	Apply  func(op Op, a, b, c T) T
}

// Eval evaluates one of the Formulas, whose numbers are all short floats. It
// computes both arms of a conditional.
func (in Algebra[T]) Eval(e *Expr, a, b, c T) T {
	switch e.Op {
	case Var:
		return [...]T{a, b, c}[e.Index]
	case Num:
		return in.Number(float64(e.Value.Num().Int64()) / float64(e.Value.Denom().Int64()))
	}
	var args [3]T
	for i, arg := range e.Args {
		args[i] = in.Eval(arg, a, b, c)
	}
	return in.Apply(e.Op, args[0], args[1], args[2])
}

// Define applies an operator by its Definition, in its Stable form. It is what an algebra does where it
// has no method of its own, so an operator without one is a fault of the table.
func (in Algebra[T]) Define(op Op, a, b, c T) T {
	if formulas[op].Definition == nil {
		panic("the operator " + op.String() + " needs a Definition, or a method here")
	}
	return in.Eval(formulas[op].Stable, a, b, c)
}

// Defined is a real formula with its Definition for each special function that has one. It is e itself if there is none.
func Defined(e *Expr) *Expr {
	return Rewrite(e, func(e *Expr) *Expr {
		if definition := formulas[e.Op].Definition; e.Op.SpecialFunction() && definition != nil {
			return Substitute(Defined(definition), e.Args)
		}
		return e
	})
}
