package kernel

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/rewrite/fit"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

func having(ops ...expr.Op) func(expr.Op) bool {
	return func(op expr.Op) bool { return op >= expr.Add && op <= expr.Div || slices.Contains(ops, op) }
}

var (
	bare    = having(expr.Sqrt)
	rich    = having(expr.Sqrt, expr.Fma, expr.Neg, expr.Fabs, expr.Copysign, expr.Fmin, expr.Fmax, expr.Nearbyint)
	formats = []ieee.Format{ieee.Binary64, ieee.Binary32}
)

// each runs f for every function, format and kind of machine.
func each(t *testing.T, f func(t *testing.T, op expr.Op, o Options)) {
	for _, op := range slices.Sorted(maps.Keys(recipes)) {
		for _, format := range formats {
			for i, has := range []func(expr.Op) bool{bare, having(expr.Sqrt, expr.Fma, expr.Neg, expr.Fabs), rich, having(ingredients...)} {
				lacking := func(other expr.Op) bool { return other != op && has(other) }
				t.Run(fmt.Sprint(op, "/", format, "/", i), func(t *testing.T) { f(t, op, Options{Format: format, Has: lacking}) })
			}
		}
	}
}

// accurateBits is what the best kernels must reach.
func accurateBits(op expr.Op) float64 {
	switch {
	case op == expr.Pow:
		return 8 // Its logarithm has few bits to spare, and y magnifies their error.
	case op == expr.Erfc:
		return 3
	case op >= expr.Ceil:
		return 0
	}
	return 2.6
}

// reducesAny reports whether k has a small absolute error in its angle.
func reducesAny(op expr.Op, k Kernel) bool {
	return k.Valid == interval.All() && op >= expr.Sin && op <= expr.Tan
}

func TestKernelsAreAsAccurateAsTheySay(t *testing.T) {
	each(t, func(t *testing.T, op expr.Op, o Options) {
		kernels := For(op, o)
		require.NotEmpty(t, kernels)
		assert.LessOrEqual(t, kernels[0].ErrorBits, accurateBits(op))
		samples := map[interval.Interval]sample{}
		for _, k := range kernels {
			if samples[k.Valid].cols == nil {
				samples[k.Valid] = newSample(op, o.Format, k.Valid, 600, 1)
			}
			s := samples[k.Valid]
			slack := 1.5
			if op == expr.Pow || reducesAny(op, k) {
				slack = 7 // The worst case grows with the sample.
			}
			assert.LessOrEqual(t, fit.Worst(o.Format, fit.Run(k.Expr, o.Format, s.cols...), s.wanted), k.ErrorBits+slack)
			for _, n := range expr.Postorder(k.Expr) {
				if n.Op == expr.Num {
					assert.Zero(t, n.Value.Cmp(expr.Float(o.Format.RoundRat(n.Value)).Value))
				} else {
					assert.True(t, o.Has(n.Op) || slices.Contains([]expr.Op{expr.Var, expr.If, expr.Less, expr.Greater}, n.Op), "%v", n.Op)
				}
			}
		}
	})
}

// checkAt compares a kernel with the truth wherever both are defined.
func checkAt(t *testing.T, op expr.Op, format ieee.Format, k Kernel, bits float64, cols ...[]float64) {
	want, status, err := exact.New(expr.New(op, []value{x, y}[:op.Arity()]...), nil, format).Eval(t.Context(), len(cols[0]), cols)
	require.NoError(t, err)
	for i, got := range fit.Run(k.Expr, format, cols...) {
		if status[i] == exact.Defined && k.Valid.Contains(cols[0][i]) {
			assert.LessOrEqual(t, format.ErrorBits(got, want[i]), bits,
				"%v(%g, %g) = %g, not %g", op, cols[0][i], cols[len(cols)-1][i], got, want[i])
		}
	}
}

// awkward lists the ends of the format, the borders of overflow, ties, and zeros of the functions.
func awkward(format ieee.Format) []float64 {
	overflow := math.Log(format.Max())
	var all []float64
	for _, v := range []float64{
		format.FromOrdinal(2), format.MinNormal(), 0x1p-30, 0.5, 0.75, 1, 1.5, 2, 2.5, math.Sqrt2, math.Pi / 4, math.Pi / 2,
		math.Pi, 22, 355, overflow - 0.3, overflow, overflow + 0.5, overflow + 15, math.Ldexp(1, format.Sig-1),
		format.FromOrdinal(format.Ordinal(format.Max()) - 1),
	} {
		for step := int64(-1); step <= 1; step++ {
			v := format.FromOrdinal(format.Ordinal(format.Round(v)) + step)
			all = append(all, v, -v)
		}
	}
	return append(all, 0)
}

func TestAwkwardArguments(t *testing.T) {
	each(t, func(t *testing.T, op expr.Op, o Options) {
		values := awkward(o.Format)
		cols := [][]float64{values}
		if op.Arity() == 2 {
			cols = make([][]float64, 2)
			for i, a := range values {
				for j := i % 5; j < len(values); j += 5 {
					cols[0], cols[1] = append(cols[0], a), append(cols[1], values[j])
				}
			}
		}
		covered := map[interval.Interval]bool{}
		for _, k := range For(op, o) {
			bits := accurateBits(op)
			if reducesAny(op, k) {
				bits = 5 // The largest binary64 value is within 0.005 of a multiple of π.
			}
			if !covered[k.Valid] {
				checkAt(t, op, o.Format, k, bits, cols...)
			}
			covered[k.Valid] = true
		}
	})
}

func TestNarrowRangesAreCoveredToTheirEnds(t *testing.T) {
	ends := rapid.Custom(func(t *rapid.T) float64 {
		return math.Ldexp(rapid.Float64Range(-1, 1).Draw(t, "fraction"), rapid.IntRange(-3, 12).Draw(t, "exponent"))
	})
	seed := 0
	each(t, func(t *testing.T, op expr.Op, o Options) {
		for range 2 {
			seed += 2
			a, b := o.Format.Round(ends.Example(seed))+0, o.Format.Round(ends.Example(seed+1))+0 // The reals have no -0.
			o.Range = interval.Interval{Lo: min(a, b), Hi: max(a, b)}
			points := []float64{a, b, o.Format.Round(a/2 + b/2)}
			if kernels := For(op, o); len(kernels) > 0 {
				checkAt(t, op, o.Format, kernels[0], accurateBits(op), [][]float64{points, {3, -0.25, 7}}[:op.Arity()]...)
			} else {
				assert.True(t, interval.Apply(op, o.Range).Empty() || o.Range.Hi == 0, "%v", o.Range)
			}
		}
	})
}

func TestANarrowRangeSavesWork(t *testing.T) {
	for _, op := range []expr.Op{expr.Exp, expr.Log, expr.Cbrt, expr.Sin} {
		size := func(r interval.Interval) int {
			k := For(op, Options{Format: ieee.Binary64, Has: bare, Range: r})[0]
			assert.True(t, k.Valid.Contains(3))
			return len(expr.Postorder(k.Expr))
		}
		assert.Less(t, size(interval.Interval{Lo: 0.5, Hi: 3}), size(interval.All()), "%v", op)
	}
}

func TestCoarseRoundsUp(t *testing.T) {
	for seed := range 500 {
		v := rapid.Float64().Example(seed)
		assert.GreaterOrEqual(t, coarse(v), v)
	}
}

func TestCosineOfATinyNumberIsOne(t *testing.T) {
	for _, format := range formats {
		for _, has := range []func(expr.Op) bool{bare, rich} {
			for _, k := range For(expr.Cos, Options{Format: format, Has: has}) {
				assert.Equal(t, []float64{1, 1, 1}, fit.Run(k.Expr, format, []float64{0, 0x1p-100, -0x1p-100}))
			}
		}
	}
}

func TestWhatIsNotOffered(t *testing.T) {
	everything := func(expr.Op) bool { return true }
	assert.Empty(t, For(expr.Log, Options{Format: ieee.Binary64, Has: everything}), "slower than a library")
	assert.NotEmpty(t, For(expr.Sin, Options{Format: ieee.Binary64, Has: everything}))
	assert.Empty(t, For(expr.Asin, Options{Format: ieee.Binary64, Has: having()}), "needs a square root")
	assert.Empty(t, For(expr.Tgamma, Options{Format: ieee.Binary64, Has: rich}))
	assert.Empty(t, For(expr.Exp, Options{Format: ieee.Binary16, Has: rich}))
	assert.Empty(t, For(expr.Exp, Options{Format: ieee.Binary80, Has: rich}))
	assert.Empty(t, For(expr.Exp, Options{Format: ieee.Binary64, Has: rich, Range: interval.None()}))
	assert.Empty(t, For(expr.Log, Options{Format: ieee.Binary64, Has: rich, Range: interval.Interval{Lo: -2, Hi: -1}}))
}

func TestOtherFormats(t *testing.T) {
	for op := range recipes {
		kernels := For(op, Options{Format: ieee.Format{Exp: 10, Sig: 37}, Has: bare})
		require.NotEmpty(t, kernels)
		assert.LessOrEqual(t, kernels[0].ErrorBits, accurateBits(op), "%v", op)
	}
}

func TestConcurrentCallsShareOneResult(t *testing.T) {
	var results [4][]Kernel
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() {
			results[i] = For(expr.Tanh, Options{Format: ieee.Binary64, Has: having(expr.Fmin)})
		})
	}
	group.Wait()
	for _, r := range results[1:] {
		assert.Same(t, results[0][0].Expr, r[0].Expr)
	}
}

func BenchmarkFirstUse(b *testing.B) {
	for _, op := range []expr.Op{expr.Sin, expr.Exp, expr.Atan2, expr.Pow} {
		b.Run(op.String(), func(b *testing.B) {
			for b.Loop() {
				built.entries.Clear()
				ratios.entries.Clear()
				tables.entries.Clear()
				For(op, Options{Format: ieee.Binary64, Has: rich})
			}
		})
	}
}
