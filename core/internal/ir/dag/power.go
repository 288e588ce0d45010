package dag

import (
	"math"

	"github.com/chassis-fp/chassis/internal/expr"
)

// powerByLogarithm is base^exponent on a target that lacks it. The table's fallback serves only a
// positive base, so tests for the other cases are added where the arguments' ranges allow those.
func (g *Graph) powerByLogarithm(l *Lowering, base, exponent ID) ID {
	f := l.Format
	ofPositive := func(base ID) ID {
		inner := *l
		inner.Leaves = []ID{base, exponent}
		return inner.Lower(expr.Pow.Formulas().Fallbacks[0])
	}
	id := ofPositive(base)
	if g.ranges == nil || id == None {
		return id
	}
	bases, exponents := g.ranges.Of(g.Meaning(base)), g.ranges.Of(g.Meaning(exponent))
	zero, one := g.Number(0, f), g.Number(1, f)
	if least := math.Ceil(exponents.Lo); bases.Lo < 0 && least <= exponents.Hi {
		size := ofPositive(g.Size(base))
		signed := g.Do(expr.Neg, f, size)
		switch {
		case exponents.Lo != exponents.Hi:
			even := g.isWhole(g.Do(expr.Mul, f, exponent, g.Number(0.5, f)))
			signed = g.ifBecause("An even power is positive.", even, size, signed)
			signed = g.ifBecause("A negative base has only whole powers.", g.isWhole(exponent), signed, g.Constant(expr.New(expr.NaN), f))
		case math.Mod(least, 2) == 0:
			signed = size
		}
		id = g.ifBecause("A negative base has no logarithm.", g.Test(expr.Less, base, zero), signed, size)
	}
	if !bases.Contains(0) || exponents.Hi < 0 {
		return id
	}
	// The logarithm of 0 is an infinity, which serves every exponent but 0, unless it raises an exception.
	if g.Target.Raises {
		vanishes := g.Test(expr.And, g.Test(expr.Equal, base, zero), g.Test(expr.Greater, exponent, zero))
		id = g.ifBecause("Zero has no logarithm.", vanishes, zero, id)
	}
	if exponents.Contains(0) {
		id = g.ifBecause("Any base to the power 0 is 1, even 0.", g.Test(expr.Equal, exponent, zero), one, id)
	}
	return id
}

func (g *Graph) ifBecause(reason string, test, then, otherwise ID) ID {
	g.SetReason(test, reason)
	return g.If(test, then, otherwise, false)
}

// SetReason notes what a test is for.
func (g *Graph) SetReason(test ID, reason string) {
	if g.reasons == nil {
		g.reasons = map[ID]string{}
	}
	g.reasons[test] = reason
}

// Reason says what a test is for, if that was known when it was made, as for one that stands in for an operator.
func (g *Graph) Reason(test ID) string { return g.reasons[test] }

// isWhole tests whether a value is an integer.
func (g *Graph) isWhole(x ID) ID {
	if x == None {
		return None
	}
	f := g.Format(x)
	for _, op := range []expr.Op{expr.Floor, expr.Trunc, expr.Nearbyint, expr.Ceil, expr.Round} {
		if g.Has(op, f) {
			return g.Test(expr.Equal, g.Do(op, f, x), x)
		}
	}
	// From this size on all values are whole, so adding it to a smaller one rounds that to an integer.
	size, whole := g.Size(x), g.Number(math.Ldexp(1, f.Sig-1), f)
	rounded := g.Do(expr.Sub, f, g.Do(expr.Add, f, size, whole), whole)
	return g.Test(expr.Or, g.Test(expr.GreaterEq, size, whole), g.Test(expr.Equal, rounded, size))
}
