package taylor

import (
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/truth/exact/ball"
	"github.com/chassis-fp/chassis/internal/expr"
)

var one, half = ball.Exact(1), ball.Exact(0.5)

// longestProduct is the highest power that is multiplied out. That serves a base which may be 0.
const longestProduct = 64

func (s *Space) algebra() expr.Algebra[Model] {
	return expr.Algebra[Model]{Number: func(x float64) Model { return s.constant(ball.Exact(x)) }, Apply: s.apply}
}

// at is a function's value at one number.
func (s *Space) at(op expr.Op, a ball.Ball) ball.Ball {
	*s.work += functionWork
	return ball.Apply(op, &a, &a, &a)
}

// apply models any operator. A truth value is a constant, 0 or 1.
func (s *Space) apply(op expr.Op, a, b, c Model) Model {
	args := []Model{a, b, c}[:op.Arity()]
	switch {
	case op == expr.If && a != nil && a[0].IsZero():
		return c
	case op == expr.If && a != nil:
		return b
	case op == expr.And:
		return s.apply(expr.If, a, b, a)
	case op == expr.Or:
		return s.apply(expr.If, a, a, b)
	case op.Opaque() || slices.ContainsFunc(args, func(m Model) bool { return m == nil }):
		return nil
	case op == expr.Lgamma:
		return s.lgamma(a)
	case op == expr.Tgamma:
		return s.apply(expr.Exp, s.lgamma(a), nil, nil)
	case !slices.ContainsFunc(args, func(m Model) bool { return !m.isConstant() }):
		var values [3]ball.Ball
		for i, m := range args {
			values[i] = m[0]
		}
		*s.work += functionWork
		return s.constant(ball.Apply(op, &values[0], &values[1], &values[2])).checked()
	}
	*s.work += termWork * int64(len(a)) / 2
	return s.varying(op, a, b, c).checked()
}

// varying models an operator of which some operand is not constant.
func (s *Space) varying(op expr.Op, a, b, c Model) Model {
	switch op {
	case expr.Add:
		return a.add(b)
	case expr.Sub:
		return a.Sub(b)
	case expr.Neg:
		return a.neg()
	case expr.Mul:
		return s.mul(a, b)
	case expr.Div:
		return s.Div(a, b)
	case expr.Fabs:
		return s.abs(a)
	case expr.Fmin:
		return a.add(b).Sub(s.abs(a.Sub(b))).times(half)
	case expr.Fmax:
		return a.add(b).add(s.abs(a.Sub(b))).times(half)
	case expr.Less, expr.LessEq, expr.Equal:
		sign := b.Sub(a).sign()
		if sign == 0 {
			return nil
		}
		if sign > 0 && op != expr.Equal {
			return s.constant(one)
		}
		return s.constant(ball.Ball{})
	case expr.Sqrt:
		return s.power(a, half, s.at(op, a[0]))
	case expr.Cbrt:
		return s.power(a, one.Div(ball.Exact(3)), s.at(op, a[0]))
	case expr.Pow:
		return s.pow(a, b)
	case expr.Exp:
		value := s.at(op, a[0])
		return s.cyclic(a, []ball.Ball{value}, value.Mul(s.at(op, a.spread().Size())))
	case expr.Sin, expr.Cos:
		sin, cos := s.at(expr.Sin, a[0]), s.at(expr.Cos, a[0])
		if op == expr.Cos {
			sin, cos = cos, sin.Neg()
		}
		return s.cyclic(a, []ball.Ball{sin, cos, sin.Neg(), cos.Neg()}, one)
	case expr.Tan, expr.Sinh, expr.Cosh: // Their derivatives lead back to them.
		return s.algebra().Define(op, a, b, c)
	}
	switch entry := op.Entry(); {
	case entry.Class == expr.Rounding:
		lo, hi := a.ends()
		if value := s.at(op, lo); value.Sub(s.at(op, hi)).IsZero() {
			return s.constant(value)
		}
	case len(entry.Derivatives) == 1 && !op.SpecialFunction(): // Those of a special function lead back to it.
		return s.integral(op, a)
	case entry.Definition != "":
		return s.algebra().Define(op, a, b, c)
	}
	return nil
}

func (s *Space) abs(a Model) Model {
	if sign := a.sign(); sign != 0 {
		return a.times(ball.Exact(float64(sign)))
	}
	return s.constant(a[0].Blur().Add(a.spread()))
}

func (s *Space) pow(a, b Model) Model {
	if !b.isConstant() {
		return s.apply(expr.Exp, s.apply(expr.Mul, b, s.apply(expr.Log, a, nil, nil), nil), nil, nil)
	}
	if n, hi := b[0].Ends(); n == hi && n == math.Trunc(n) && 0 <= n && n <= longestProduct {
		z := s.constant(one)
		for bit := longestProduct; bit > 0; bit /= 2 {
			if z = s.mul(z, z); int(n)&bit != 0 {
				z = s.mul(z, a)
			}
		}
		return z
	}
	*s.work += functionWork
	return s.power(a, b[0], ball.Apply(expr.Pow, &a[0], &b[0], &b[0]))
}

// compose models f(a), given the series of f about a's constant term. Its last coefficient must cover
// all that follow it, within the reach of a's other terms.
func (s *Space) compose(a Model, series func(reach ball.Ball) []ball.Ball) Model {
	terms := series(a.spread().Size())
	if terms == nil {
		return nil
	}
	offset := slices.Clone(a)
	offset[0] = ball.Ball{}
	z := s.constant(terms[len(terms)-1])
	for _, term := range slices.Backward(terms[:len(terms)-1]) {
		z = s.mul(z, offset)
		z[0] = term
	}
	return z.checked()
}

// cyclic is for a function whose derivatives repeat some values, and stay within a bound. Its remainder is Lagrange's.
func (s *Space) cyclic(a Model, derivatives []ball.Ball, bound ball.Ball) Model {
	return s.compose(a, func(ball.Ball) []ball.Ball {
		terms, scale := make([]ball.Ball, s.order+2), one
		for k := range s.order + 1 {
			terms[k], scale = derivatives[k%len(derivatives)].Mul(scale), scale.Div(ball.Exact(float64(k+1)))
		}
		terms[s.order+1] = bound.Mul(scale).Blur()
		return terms
	})
}

// power is the binomial series, given its first term. A geometric series bounds the rest.
func (s *Space) power(a Model, exponent, value ball.Ball) Model {
	return s.compose(a, func(reach ball.Ball) []ball.Ball {
		terms, step, last := make([]ball.Ball, s.order+2), one.Div(a[0]), s.order+1
		terms[0] = value
		for k := range last {
			terms[k+1] = terms[k].Mul(step).Mul(exponent.Sub(ball.Exact(float64(k)))).Div(ball.Exact(float64(k + 1)))
		}
		_, size := exponent.Size().Ends()
		ratio := step.Mul(reach).Size().Mul(ball.Exact(max(size, 1)).Add(ball.Exact(float64(last)))).Div(ball.Exact(float64(last + 1)))
		if one.Sub(ratio).Sign() <= 0 {
			return nil
		}
		terms[last] = terms[last].Div(one.Sub(ratio)).Blur()
		return terms
	})
}

// integral models the derivative in one dimension, and integrates that term by term. The mean
// value theorem keeps each coefficient within its ball, since a power of t has one sign from 0 to t.
func (s *Space) integral(op expr.Op, a Model) Model {
	return s.compose(a, func(reach ball.Ball) []ball.Ball {
		line := &Space{monomials: monomialsOf(1, s.order), work: s.work}
		x := line.constant(a[0])
		x[1] = reach
		slope := line.algebra().Eval(op.Formulas().Derivatives[0], x, nil, nil)
		if slope == nil {
			return nil
		}
		terms, scale := []ball.Ball{s.at(op, a[0])}, one
		for k, c := range slope {
			terms, scale = append(terms, c.Div(scale.Mul(ball.Exact(float64(k+1))))), scale.Mul(reach)
		}
		last := s.order + 1
		terms[last] = terms[last].Add(terms[last+1].Mul(reach).Blur())
		return terms[:last+1]
	})
}
