package identity

import (
	"math"
	"math/big"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

// value is the polynomial of a formula that is defined.
func (r *ring) value(e *expr.Expr) poly {
	if e.Op == expr.Num {
		return number(e.Value)
	}
	// An arm of a conditional need not be defined, so nothing may be learned from it.
	if !e.Op.Numeric() && e.Op != expr.E {
		return r.leaf(e)
	}
	z, ok := r.values[e]
	if !ok {
		r.spend(stepCost)
		var args [3]poly
		for i, arg := range e.Args {
			args[i] = r.value(arg)
		}
		z = r.apply(e.Op, args[0], args[1], args[2])
		r.values[e] = z
	}
	return z
}

// definitions are those of the table that have no conditional, and some that it lacks or that suit us better.
var definitions = func() (all [expr.NumOps]*expr.Expr) {
	for op := range expr.NumOps {
		if d := op.Formulas().Definition; d != nil && !slices.ContainsFunc(expr.Postorder(d), func(e *expr.Expr) bool { return e.Op.Lazy() }) {
			all[op] = d
		}
	}
	all[expr.Tanh] = expr.MustRead("(/ (sinh a) (cosh a))", "a")
	all[expr.Asinh] = expr.MustRead("(log (+ a (sqrt (+ (* a a) 1))))", "a")
	all[expr.Acos] = expr.MustRead("(- (/ PI 2) (asin a))", "a")
	return all
}()

// apply is the value of an operator, which must be defined.
func (r *ring) apply(op expr.Op, a, b, c poly) poly {
	switch op {
	case expr.Pi:
		return r.leaf(r.node(op))
	case expr.Add:
		return r.add(a, b)
	case expr.Sub:
		return r.sub(a, b)
	case expr.Neg:
		return r.neg(a)
	case expr.Mul:
		return r.times(a, b)
	case expr.Div:
		return r.times(a, r.raise(r.wrap(b), -1))
	case expr.Fabs:
		return r.abs(a)
	case expr.Sqrt:
		return r.sqrt(a)
	case expr.Cbrt:
		return r.cbrt(a)
	case expr.Pow:
		return r.pow(a, b)
	}
	switch {
	case r.level == plain && !op.Derived():
	case op == expr.Exp:
		return r.exp(a)
	case op == expr.Log:
		return r.log(a)
	case op == expr.Sin:
		return r.turn(a).sin
	case op == expr.Cos:
		return r.turn(a).cos
	case definitions[op] != nil:
		exactly := func(x float64) poly { return number(new(big.Rat).SetFloat64(x)) }
		return expr.Algebra[poly]{Number: exactly, Apply: r.apply}.Eval(definitions[op], a, b, c)
	}
	return r.function(op, []poly{a, b, c}[:op.Arity()]...)
}

// times is a product that expands nothing, but for a number times a sum.
func (r *ring) times(a, b poly) poly {
	if len(a) == 1 && len(a[0].m) == 0 || len(b) == 1 && len(b[0].m) == 0 {
		return r.mul(a, b)
	}
	return r.mul(r.wrap(a), r.wrap(b))
}

// function is the value of an operator as an atom: an earlier one, if their operands are equal.
func (r *ring) function(op expr.Op, args ...poly) poly {
	key, entry := r.key(op, args...), op.Entry()
	if x := r.named[key]; x != nil {
		return x.poly()
	}
	if len(args) == 1 && entry.MPFR != "" && !math.IsNaN(entry.Through[0]) { // Only a primitive states a point that it goes through.
		if c := r.constant(args[0]); c != nil && c.Cmp(new(big.Rat).SetFloat64(entry.Through[0])) == 0 {
			return number(new(big.Rat).SetFloat64(entry.Through[1]))
		}
	}
	equal := func(a, b poly) bool { return len(r.sub(a, b)) == 0 || is(r.ratio(a, b), 1) }
	for x := range r.all(op) {
		if len(args) == 1 {
			if c := r.ratio(args[0], x.args[0]); is(c, 1) {
				return x.poly()
			} else if is(c, -1) && entry.Parity != 0 {
				return r.mul(x.poly(), fraction(int64(entry.Parity), 1))
			}
		} else if slices.EqualFunc(args, x.args, equal) || entry.Commutes && equal(args[0], x.args[1]) && equal(args[1], x.args[0]) {
			return x.poly()
		}
	}
	x := r.create(op, args...)
	switch a := args[0]; op {
	case expr.Fabs:
		x.degree, x.equals = 2, r.times(a, a)
	case expr.Sqrt:
		x.degree, x.equals = 2, a
	case expr.Cbrt:
		x.degree, x.equals, x.sign = 3, a, a.sign()
	}
	r.named[key] = x
	return x.poly()
}

// all lists the atoms of a function that have not been put in terms of others.
func (r *ring) all(op expr.Op) func(func(*atom) bool) {
	return func(yield func(*atom) bool) {
		r.spend(int64(len(r.atoms)))
		for _, x := range r.atoms {
			if x.op == op && x.degree != 1 && !yield(x) {
				return
			}
		}
	}
}

func is(c *big.Rat, n int64) bool { return c != nil && c.Cmp(big.NewRat(n, 1)) == 0 }

// small returns c as n/d, if neither is above a limit. Otherwise, or if c is nil, d is 0.
func small(c *big.Rat, limit int64) (n, d int) {
	if bound := big.NewInt(limit); c == nil || c.Num().CmpAbs(bound) > 0 || c.Denom().Cmp(bound) > 0 {
		return 0, 0
	}
	return int(c.Num().Int64()), int(c.Denom().Int64())
}
