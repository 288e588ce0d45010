package transform

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

// Shift factors the largest exponential out of each sum in e, so that none of the others
// can overflow. For the logarithm of a sum this is log-sum-exp. It returns nil if e has no such sum.
func Shift(reals *expr.Reals, e *expr.Expr) *expr.Expr {
	s := shifter{reals: reals, known: map[*expr.Expr]shifted{}}
	whole := s.of(e)
	if !s.gained {
		return nil
	}
	return whole.value()
}

// shifted is rest·exp(power). Nil stands for a rest of 1, and for a power of 0.
type shifted struct{ rest, power *expr.Expr }

func orInt(e *expr.Expr, n int64) *expr.Expr {
	if e == nil {
		return expr.Int(n)
	}
	return e
}

func (a shifted) value() *expr.Expr {
	if a.power == nil {
		return orInt(a.rest, 1)
	}
	return join(expr.Mul, a.rest, expr.New(expr.Exp, a.power))
}

// join applies an operator whose operands may be nil for its unit.
func join(op expr.Op, a, b *expr.Expr) *expr.Expr {
	switch {
	case b == nil:
		return a
	case a != nil:
		return expr.New(op, a, b)
	case op == expr.Sub:
		return expr.New(expr.Neg, b)
	case op == expr.Div:
		return expr.New(op, expr.Int(1), b)
	}
	return b
}

type shifter struct {
	reals  *expr.Reals
	known  map[*expr.Expr]shifted
	gained bool
}

// exponentials has the functions that are a sum of them, each as its rest and its power.
var exponentials = map[expr.Op][2]*expr.Expr{
	expr.Cosh:  {expr.MustRead("(* 1/2 (+ 1 (exp (* -2 (fabs a)))))", "a"), expr.MustRead("(fabs a)", "a")},
	expr.Sinh:  {expr.MustRead("(* 1/2 (copysign (expm1 (* -2 (fabs a))) a))", "a"), expr.MustRead("(fabs a)", "a")},
	expr.Expm1: {expr.MustRead("(copysign (expm1 (- (fabs a))) a)", "a"), expr.MustRead("(fmax a 0)", "a")},
}

func (s *shifter) of(e *expr.Expr) shifted {
	result, ok := s.known[e]
	if !ok {
		result = s.find(e)
		s.known[e] = result
	}
	return result
}

func (s *shifter) find(e *expr.Expr) shifted {
	if !s.reals.Varies(e) {
		if e == s.reals.Of(expr.Int(1)) {
			return shifted{}
		}
		return shifted{rest: e}
	}
	if parts, ok := exponentials[e.Op]; ok {
		s.gained = true
		return shifted{expr.Substitute(parts[0], e.Args), expr.Substitute(parts[1], e.Args)}
	}
	switch e.Op {
	case expr.Exp:
		return shifted{power: e.Args[0]}
	case expr.Neg:
		a := s.of(e.Args[0])
		return shifted{expr.New(expr.Neg, orInt(a.rest, 1)), a.power}
	case expr.Mul:
		a, b := s.of(e.Args[0]), s.of(e.Args[1])
		return shifted{join(expr.Mul, a.rest, b.rest), join(expr.Add, a.power, b.power)}
	case expr.Div:
		a, b := s.of(e.Args[0]), s.of(e.Args[1])
		if a.power != nil && b.power != nil && s.reals.Of(a.power) == s.reals.Of(b.power) {
			a.power, b.power = nil, nil
		}
		return shifted{join(expr.Div, a.rest, b.rest), join(expr.Sub, a.power, b.power)}
	case expr.Pow:
		if a := s.of(e.Args[0]); a.power != nil && e.Args[1].Op == expr.Num {
			return shifted{expr.New(expr.Pow, orInt(a.rest, 1), e.Args[1]), expr.New(expr.Mul, e.Args[1], a.power)}
		}
	case expr.Sqrt:
		if a := s.of(e.Args[0]); a.power != nil {
			return shifted{expr.New(expr.Sqrt, orInt(a.rest, 1)), expr.New(expr.Div, a.power, expr.Int(2))}
		}
	case expr.Log1p:
		return s.of(s.reals.Of(expr.New(expr.Log, expr.New(expr.Add, expr.Int(1), e.Args[0]))))
	case expr.Log:
		if a := s.of(e.Args[0]); a.power != nil {
			return shifted{rest: expr.New(expr.Add, a.power, expr.New(expr.Log, orInt(a.rest, 1)))}
		}
	case expr.Add, expr.Sub, expr.Fma:
		return s.sum(s.terms(e))
	}
	return shifted{rest: e}
}

func (s *shifter) terms(e *expr.Expr) []shifted {
	switch e.Op {
	case expr.Add:
		return append(s.terms(e.Args[0]), s.terms(e.Args[1])...)
	case expr.Sub:
		return append(s.terms(e.Args[0]), s.of(s.reals.New(expr.Neg, e.Args[1])))
	case expr.Fma:
		return append(s.terms(e.Args[2]), s.of(s.reals.New(expr.Mul, e.Args[0], e.Args[1])))
	}
	return []shifted{s.of(e)}
}

func (s *shifter) sum(terms []shifted) (sum shifted) {
	if !slices.ContainsFunc(terms, func(t shifted) bool { return t.power != nil }) {
		for _, t := range terms {
			sum.rest = join(expr.Add, sum.rest, t.value())
		}
		return sum
	}
	s.gained = true
	// Terms without a coefficient can be sorted. The largest is then exactly 1, and needs no exp.
	sortable := !slices.ContainsFunc(terms, func(t shifted) bool { return t.rest != nil })
	sum.power = orInt(terms[0].power, 0)
	var lesser []shifted
	for _, t := range terms[1:] {
		power := orInt(t.power, 0)
		lesser, sum.power = append(lesser, shifted{power: expr.New(expr.Fmin, sum.power, power)}), expr.New(expr.Fmax, sum.power, power)
	}
	if sortable {
		terms = lesser
	}
	for _, t := range terms {
		sum.rest = join(expr.Add, sum.rest, shifted{t.rest, join(expr.Sub, t.power, sum.power)}.value())
	}
	if sortable {
		sum.rest = expr.New(expr.Add, expr.Int(1), sum.rest)
	}
	return sum
}
