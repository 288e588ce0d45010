package kernel

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/chassis-fp/chassis/core/internal/rewrite/fit"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// A server meets new ranges for as long as it runs, and the kernels for one take tens of kilobytes.
// What is forgotten comes out the same when it is made again.
const remembered = 512

// memo computes each value once, but forgets them all when it has too many.
type memo[K comparable, V any] struct {
	entries sync.Map
	limit   int64 // Zero for the usual one.
	added   atomic.Int64
}

func (m *memo[K, V]) get(key K, compute func() V) V {
	entry, ok := m.entries.Load(key)
	if !ok {
		if m.added.Add(1)%cmp.Or(m.limit, remembered) == 0 {
			m.entries.Clear()
		}
		entry, _ = m.entries.LoadOrStore(key, sync.OnceValue(compute))
	}
	return entry.(func() V)()
}

// curve is a fit.Curve with its formulas as text. They are in x, and in the constants u and f, which are 1 if left out.
type curve struct {
	arg, value, weight string
	u, f               string
	lo, hi             float64
	rational           bool
}

type fitKey struct {
	curve
	format ieee.Format
	terms  int
}

// Fits remembers the approximations that kernels have asked for.
type Fits struct {
	ctx context.Context // Once it ends, all new fits are 0.

	tables    memo[curve, fit.Table]
	ratios    memo[fitKey, *fit.Ratio]
	constants memo[string, *big.Rat]
}

// NewFits serves the kernels of one formula, until ctx ends.
func NewFits(ctx context.Context) *Fits {
	return &Fits{ctx: ctx, ratios: memo[fitKey, *fit.Ratio]{limit: remembered * maxTerms}}
}

// maxTerms is more than any curve here needs.
const maxTerms = 26

func (f *Fits) table(c curve) fit.Table {
	c.rational = false
	return f.tables.get(c, func() fit.Table {
		args := []value{x, expr.MustRead(cmp.Or(c.u, "1")), expr.MustRead(cmp.Or(c.f, "1"))}
		read := func(text string) value { return expr.Substitute(expr.MustRead(text, "x", "u", "f"), args) }
		t, _ := fit.Tabulate(f.ctx, fit.Curve{Arg: read(c.arg), Value: read(c.value), Weight: read(c.weight), Lo: c.lo, Hi: c.hi})
		return t
	})
}

// shortest returns the shortest fit to c whose error is below 2^-bits, or else the best. The caller must not change it.
func (f *Fits) shortest(c curve, format ieee.Format, bits int) fit.Ratio {
	best := fit.Ratio{Num: []float64{0}, Den: []float64{1}, Error: math.Inf(1)}
	const patience = 5 // Past so many terms that gain nothing, the equations are too ill-conditioned.
	for terms, gained := 1, 1; terms <= min(maxTerms, gained+patience) && best.Error >= math.Ldexp(1, -bits); terms++ {
		r := f.ratios.get(fitKey{c, format, terms}, func() *fit.Ratio {
			num, den := terms, 1
			if c.rational {
				num, den = (terms+1)/2, terms/2+1
			}
			table := f.table(c)
			if f.ctx.Err() != nil {
				return nil
			}
			if r, ok := table.Minimax(num, den, format); ok {
				return &r
			}
			return nil
		})
		if r != nil && r.Error < best.Error {
			best, gained = *r, terms
		}
	}
	return best
}

// constant is the value of a formula without variables, to knownBits.
func (f *Fits) constant(e value) *big.Rat {
	return f.constants.get(e.String(), func() *big.Rat {
		v := exact.Constant(context.Background(), e, knownBits)
		sum := new(big.Rat).SetFloat64(v.Hi)
		return scale(sum.Add(sum, new(big.Rat).SetFloat64(v.Lo)), v.Exp)
	})
}
