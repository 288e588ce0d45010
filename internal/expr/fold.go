package expr

import "math/big"

// Fold applies an operator of one or two operands to numbers. It returns nil if
// the result is undefined, irrational or very long, or the operator is not
// arithmetic. An operator of one operand ignores b.
func Fold(op Op, a, b *big.Rat) *big.Rat {
	const longest = 4096
	size := func(r *big.Rat) int64 { return int64(r.Num().BitLen() + r.Denom().BitLen()) }
	if size(a) > longest || op.Arity() == 2 && size(b) > longest {
		return nil
	}
	r := new(big.Rat)
	switch {
	case op == Add:
		return r.Add(a, b)
	case op == Sub:
		return r.Sub(a, b)
	case op == Mul:
		return r.Mul(a, b)
	case op == Div && b.Sign() != 0:
		return r.Quo(a, b)
	case op == Neg:
		return r.Neg(a)
	case op == Fabs:
		return r.Abs(a)
	case op == Sqrt && a.Sign() >= 0:
		r.SetFrac(new(big.Int).Sqrt(a.Num()), new(big.Int).Sqrt(a.Denom()))
		if new(big.Rat).Mul(r, r).Cmp(a) == 0 {
			return r
		}
	case op == Pow && a.Sign() != 0 && b.IsInt() && b.Num().BitLen() < 12:
		n := new(big.Int).Abs(b.Num())
		if n.Int64()*size(a) > longest {
			return nil
		}
		if r.SetFrac(new(big.Int).Exp(a.Num(), n, nil), new(big.Int).Exp(a.Denom(), n, nil)); b.Sign() < 0 {
			r.Inv(r)
		}
		return r
	}
	return nil
}

// NumberKey is a number that can be compared, and so be the key of a map.
type NumberKey struct {
	num, den int64
	text     string // Of a number too long for those.
}

// KeyOf returns the key of r.
func KeyOf(r *big.Rat) NumberKey {
	switch {
	case r.IsInt() && r.Num().IsInt64():
		return NumberKey{num: r.Num().Int64(), den: 1}
	case r.Num().IsInt64() && r.Denom().IsInt64():
		return NumberKey{num: r.Num().Int64(), den: r.Denom().Int64()}
	}
	return NumberKey{num: int64(r.Sign()), den: int64(r.Num().BitLen()), text: string(r.Num().Bytes()) + string(r.Denom().Bytes())}
}
