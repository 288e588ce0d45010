package expr

import (
	"math/big"
	"slices"
)

// Reals makes equal real formulas one pointer, by hash-consing. Its formulas have
// no Const, Call or Cast, and no format or span. Its zero value is ready to use.
type Reals struct {
	unique map[realKey]*Expr
	known  map[*Expr]*Expr // For formulas from elsewhere.
}

// interned is what a Reals notes in each of its formulas.
type interned struct {
	owner *Reals
	id    int
	vars  uint64
}

type realKey struct {
	op     Op
	index  int
	number NumberKey
	args   [3]*Expr
}

// Of returns the one pointer for the real meaning of e.
func (r *Reals) Of(e *Expr) *Expr {
	if e.owner == r {
		return e
	}
	unique, ok := r.known[e]
	if ok {
		return unique
	}
	switch e.Op {
	case Const, Call:
		unique = r.Of(Substitute(e.Meaning, e.Args))
	case Cast:
		unique = r.Of(e.Args[0])
	case Var:
		unique = r.Variable(e.Index)
	case Num:
		unique = r.Number(e.Value)
	default:
		unique = r.New(e.Op, e.Args...)
	}
	r.known[e] = unique
	return unique
}

// Variable is the one pointer for an argument.
func (r *Reals) Variable(index int) *Expr { return r.intern(realKey{op: Var, index: index}, nil) }

// Number is the one pointer for a number, which the caller must not change afterwards.
func (r *Reals) Number(value *big.Rat) *Expr {
	return r.intern(realKey{op: Num, number: KeyOf(value)}, value)
}

// New is the one pointer for an operator of the table on some operands.
func (r *Reals) New(op Op, args ...*Expr) *Expr {
	key := realKey{op: op}
	for i, a := range args {
		key.args[i] = r.Of(a)
	}
	if op == Cast {
		return key.args[0]
	}
	return r.intern(key, nil)
}

func (r *Reals) intern(key realKey, value *big.Rat) *Expr {
	if e, ok := r.unique[key]; ok {
		return e
	}
	if r.unique == nil {
		r.unique, r.known = map[realKey]*Expr{}, map[*Expr]*Expr{}
	}
	e := &Expr{Op: key.op, Index: key.index, Value: value, interned: interned{owner: r, id: len(r.unique)}}
	if e.Args = append(e.Args, key.args[:key.op.Arity()]...); key.op == Var {
		e.vars = VarBit(key.index)
	}
	for _, a := range e.Args {
		e.vars |= a.vars
	}
	r.unique[key] = e
	return e
}

// Len is the number of formulas, and a bound on their IDs.
func (r *Reals) Len() int { return len(r.unique) }

// ID numbers the formulas from 0.
func (r *Reals) ID(e *Expr) int { return r.Of(e).id }

// VarBit stands for a variable in a set. Those from number 63 on share one.
func VarBit(index int) uint64 { return 1 << min(index, 63) }

// Vars is the set of the variables in e.
func (r *Reals) Vars(e *Expr) uint64 { return r.Of(e).vars }

// Varies reports whether e has a variable.
func (r *Reals) Varies(e *Expr) bool { return r.Vars(e) != 0 }

// Dear reports whether e has a function, a quotient or a root that varies.
func (r *Reals) Dear(e *Expr) bool {
	return slices.ContainsFunc(Postorder(e), func(e *Expr) bool { return e.Op.Numeric() && e.Op.Price() > 1 && r.Varies(e) })
}
