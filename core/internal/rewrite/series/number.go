package series

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

const (
	maxNumberBits = 4096    // Of a coefficient's numerator and denominator together.
	maxExponent   = 1 << 14 // Of an exponent's numerator or denominator.
)

// number is an exact rational. It is n/d in lowest terms where that fits, which
// is nearly always, and costs no allocation then.
type number struct {
	n, d int64
	big  *big.Rat
}

func integer(n int64) number { return number{n: n, d: 1} }

func ratio(n, d int64) number {
	if d == 1 {
		return integer(n)
	}
	g := gcd(n, d)
	if d < 0 {
		g = -g
	}
	return number{n: n / g, d: d / g}
}

func fromRat(r *big.Rat) number {
	n, d := r.Num().BitLen(), r.Denom().BitLen()
	if n < 63 && d < 63 {
		return number{n: r.Num().Int64(), d: r.Denom().Int64()}
	}
	if n+d > maxNumberBits {
		panic(intractable)
	}
	return number{big: r}
}

func (a number) rat() *big.Rat {
	if a.big != nil {
		return a.big
	}
	return big.NewRat(a.n, a.d)
}

func (a number) sign() int {
	if a.big != nil {
		return a.big.Sign()
	}
	return cmp.Compare(a.n, 0)
}

func (a number) is(n int64) bool { return a.d == 1 && a.n == n }

func (a number) equal(b number) bool {
	if a.big != nil && b.big != nil {
		return a.big.Cmp(b.big) == 0
	}
	return a == b
}

// weight is the work of an operation on a, in operations on small numbers.
func (a number) weight() int {
	if a.big == nil {
		return 1
	}
	return 4 + (a.big.Num().BitLen()+a.big.Denom().BitLen())/16
}

func (a number) neg() number {
	if a.big != nil {
		return number{big: new(big.Rat).Neg(a.big)}
	}
	return number{n: -a.n, d: a.d}
}

func (a number) abs() number {
	if a.sign() < 0 {
		return a.neg()
	}
	return a
}

func (a number) inverse() number {
	switch {
	case a.sign() == 0:
		panic(intractable)
	case a.big != nil:
		return number{big: new(big.Rat).Inv(a.big)}
	case a.n < 0:
		return number{n: -a.d, d: -a.n}
	}
	return number{n: a.d, d: a.n}
}

func (a number) add(b number) number {
	if a.big == nil && b.big == nil {
		g := gcd(a.d, b.d)
		if p, q := b.d/g, a.d/g; fits(a.n, p) && fits(b.n, q) && fits(a.d, p) {
			return ratio(a.n*p+b.n*q, a.d*p)
		}
	}
	return fromRat(new(big.Rat).Add(a.rat(), b.rat()))
}

func (a number) mul(b number) number {
	switch {
	case a.is(1):
		return b
	case b.is(1):
		return a
	case a.big == nil && b.big == nil && fits(a.n, b.n) && fits(a.d, b.d):
		return ratio(a.n*b.n, a.d*b.d)
	}
	return fromRat(new(big.Rat).Mul(a.rat(), b.rat()))
}

func (a number) pow(k int) number {
	if k < 0 {
		a, k = a.inverse(), -k
	}
	return raise(a, uint64(k), integer(1))
}

// raise is aᵏ, by squaring.
func raise[T interface{ mul(T) T }](a T, k uint64, one T) T {
	result := one
	for ; k > 0; k >>= 1 {
		if k&1 == 1 {
			result = result.mul(a)
		}
		if k > 1 {
			a = a.mul(a)
		}
	}
	return result
}

func fromFloat(x float64) number { return fromRat(new(big.Rat).SetFloat64(x)) }

// exponent converts a, if it is simple enough to be worth tracking as a power.
func (a number) exponent() (exponent, bool) {
	if a.big != nil || a.d > 64 || max(a.n, -a.n) > 1024 {
		return exponent{}, false
	}
	return exponent{int32(a.n), int32(a.d)}, true
}

// exactRoot returns the kth root of a positive n, if that is an integer.
func exactRoot(n int64, k int) (int64, bool) {
	root := int64(math.Round(math.Pow(float64(n), 1/float64(k))))
	return root, integer(root).pow(k).is(n)
}

// fits reports whether a product is small enough for two such to be added.
func fits(a, b int64) bool {
	return bits.Len64(uint64(max(a, -a)))+bits.Len64(uint64(max(b, -b))) <= 61
}

func gcd[T int | int32 | int64](a, b T) T {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

func lcm(a, b int) int { return a / gcd(a, b) * b }

// exponent is a small fraction in lowest terms.
type exponent struct{ n, d int32 }

var half = exponent{1, 2}

func whole(n int) exponent { return fraction(n, 1) }

func fraction(n, d int) exponent {
	if d != 1 {
		g := gcd(n, d)
		if d < 0 {
			g = -g
		}
		n, d = n/g, d/g
	}
	if max(n, -n, d) > maxExponent {
		panic(intractable)
	}
	return exponent{int32(n), int32(d)}
}

func (a exponent) add(b exponent) exponent { return fraction(int(a.n*b.d+b.n*a.d), int(a.d*b.d)) }
func (a exponent) sub(b exponent) exponent { return a.add(b.neg()) }
func (a exponent) mul(b exponent) exponent { return fraction(int(a.n*b.n), int(a.d*b.d)) }
func (a exponent) div(b exponent) exponent { return fraction(int(a.n*b.d), int(a.d*b.n)) }
func (a exponent) neg() exponent           { return exponent{-a.n, a.d} }
func (a exponent) abs() exponent           { return exponent{max(a.n, -a.n), a.d} }
func (a exponent) cmp(b exponent) int      { return cmp.Compare(a.n*b.d, b.n*a.d) }
func (a exponent) number() number          { return number{n: int64(a.n), d: int64(a.d)} }

func (a exponent) floor() int {
	if a.n < 0 {
		return int((a.n - a.d + 1) / a.d)
	}
	return int(a.n / a.d)
}

// gcd is the largest exponent of which both a and b are whole multiples.
func (a exponent) gcd(b exponent) exponent {
	return fraction(int(gcd(a.n*b.d, b.n*a.d)), int(a.d*b.d))
}

// anySign reports whether a negative base can be raised to a, with cube roots alone.
func (a exponent) anySign() bool {
	for a.d%3 == 0 {
		a.d /= 3
	}
	return a.d == 1
}
