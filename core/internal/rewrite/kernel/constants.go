package kernel

import (
	"context"
	"math"
	"math/big"
	"sync"

	"github.com/chassis-fp/chassis/core/internal/rewrite/fit"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// constantBits is enough to reduce the largest binary64 value modulo π.
const constantBits = 1400

var (
	// Machin's formula: π = 16·atan(1/5) - 4·atan(1/239).
	pi = sync.OnceValue(func() *big.Rat {
		return new(big.Rat).Sub(scale(arctangent(5, -1), 4), scale(arctangent(239, -1), 2))
	})
	// log 2 = 2·atanh(1/3).
	ln2 = sync.OnceValue(func() *big.Rat { return scale(arctangent(3, 1), 1) })
)

// arctangent is atan(1/n) if sign is -1, and atanh(1/n) if it is +1.
func arctangent(n, sign int64) *big.Rat {
	unit := new(big.Int).Lsh(big.NewInt(1), constantBits)
	sum, power := new(big.Int), new(big.Int).Quo(unit, big.NewInt(n))
	for k := int64(1); power.Sign() != 0; k += 2 {
		sum.Add(sum, new(big.Int).Quo(power, big.NewInt(k)))
		power.Quo(power, big.NewInt(sign*n*n))
	}
	return new(big.Rat).SetFrac(sum, unit)
}

// scale is r·2^e.
func scale(r *big.Rat, e int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(e, -e))))
	if e < 0 {
		power.Inv(power)
	}
	return power.Mul(power, r)
}

// nearest is the integer nearest to r.
func nearest(r *big.Rat) *big.Rat {
	up := new(big.Rat).Add(r, big.NewRat(1, 2))
	return new(big.Rat).SetInt(new(big.Int).Div(up.Num(), up.Denom()))
}

// takePiece subtracts its leading bits from rest, and returns them.
func takePiece(rest *big.Rat, bits int) float64 {
	piece := ieee.Format{Exp: ieee.Binary64.Exp, Sig: bits}.RoundRat(rest)
	rest.Sub(rest, new(big.Rat).SetFloat64(piece))
	return piece
}

// memo computes each value once, for all the searches of a process.
type memo[K comparable, V any] struct{ entries sync.Map }

func (m *memo[K, V]) get(key K, compute func() V) V {
	entry, ok := m.entries.Load(key)
	if !ok {
		entry, _ = m.entries.LoadOrStore(key, sync.OnceValue(compute))
	}
	return entry.(func() V)()
}

// curve is a fit.Curve with its formulas in x as text.
type curve struct {
	arg, value, weight string
	lo, hi             float64
	rational           bool
}

type fitKey struct {
	curve
	format ieee.Format
	bits   int
}

var (
	tables memo[curve, fit.Table]
	ratios memo[fitKey, fit.Ratio]
)

// maxTerms is more than any curve here needs.
const maxTerms = 26

// fitted returns the shortest fit to c whose error is below 2^-bits. The caller
// must not change it.
func fitted(c curve, format ieee.Format, bits int) fit.Ratio {
	table := tables.get(c, func() fit.Table {
		read := func(text string) value { return expr.MustRead(text, "x") }
		// This takes milliseconds and is shared, so no one caller's context may cut it short.
		t, _ := fit.Tabulate(context.Background(),
			fit.Curve{Arg: read(c.arg), Value: read(c.value), Weight: read(c.weight), Lo: c.lo, Hi: c.hi})
		return t
	})
	return ratios.get(fitKey{c, format, bits}, func() fit.Ratio {
		best := fit.Ratio{Num: []float64{0}, Den: []float64{1}}
		for terms := 1; terms <= maxTerms; terms++ {
			num, den := terms, 1
			if c.rational {
				num, den = (terms+1)/2, terms/2+1
			}
			if r, ok := table.Minimax(num, den, format); ok {
				if best = r; r.Error < math.Ldexp(1, -bits) {
					break
				}
			}
		}
		return best
	})
}

// coefficients are those of the polynomial that fits c to the builder's accuracy.
func (b *builder) coefficients(c curve) []float64 { return fitted(c, b.format, b.bits).Num }
