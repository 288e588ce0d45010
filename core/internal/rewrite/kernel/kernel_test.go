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

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/rewrite/fit"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

// A kind is a sort of machine, in any format.
type kind struct {
	ops []expr.Op
	own func(ieee.Format) []*target.Operator
}

var (
	bare      = kind{ops: []expr.Op{expr.Sqrt}}
	fused     = kind{ops: []expr.Op{expr.Sqrt, expr.Fma, expr.Neg, expr.Fabs}}
	rich      = kind{ops: []expr.Op{expr.Sqrt, expr.Fma, expr.Neg, expr.Fabs, expr.Copysign, expr.Fmin, expr.Fmax, expr.Nearbyint}}
	library   = kind{ops: ingredients}
	shifting  = kind{slices.DeleteFunc(slices.Clone(rich.ops), func(op expr.Op) bool { return op == expr.Neg }), byShifts}
	scaling   = kind{rich.ops, byScaling}
	formats   = []ieee.Format{ieee.Binary64, ieee.Binary32}
	wholeLine = interval.All()
)

func operator(f ieee.Format, name, meaning, domain string, arity int) *target.Operator {
	op := &target.Operator{Name: name, Args: slices.Repeat([]ieee.Format{f}, arity), Result: f, Meaning: expr.MustRead(meaning, "a", "b", "c", "d", "e")}
	if domain != "" {
		op.Domain = expr.MustRead(domain, "a", "b")
	}
	return op
}

// byShifts is what integer instructions can do.
func byShifts(f ieee.Format) []*target.Operator {
	bias := int64(3)<<(f.Sig-2) + int64(f.MaxExp())
	return []*target.Operator{
		operator(f, "power", fmt.Sprintf("(pow 2 (- a %d))", bias), fmt.Sprintf("(and (<= %d a) (<= a %d))", bias+int64(f.MinExp()), bias+int64(f.MaxExp())), 1),
		operator(f, "octaves", "(floor (log2 (* a 3/2)))", fmt.Sprintf("(>= a (pow 2 %d))", f.MinExp()), 1),
		operator(f, "within", "(/ a (pow 2 (floor (log2 (* a 3/2)))))", fmt.Sprintf("(>= a (pow 2 %d))", f.MinExp()), 1),
		operator(f, "flip", "(if (== (fmod b 2) 0) a (- a))", "(> b 0)", 2),
		operator(f, "sign", "(if (< b 0) (- a) a)", "", 2),
	}
}

// byScaling has instructions for the job, a table, and estimates.
func byScaling(f ieee.Format) []*target.Operator {
	ops := []*target.Operator{
		operator(f, "inverse", "(/ 1 a)", "", 1), operator(f, "root", "(/ 1 (sqrt a))", "", 1),
		operator(f, "scale", "(* a (exp2 (floor b)))", "", 2),
		operator(f, "octaves", "(floor (log2 (fabs a)))", "", 1),
		operator(f, "within", "(/ (fabs a) (exp2 (floor (log2 (/ (fabs a) 3/4)))))", "", 1),
		operator(f, "table", "(if (< (fmod a 4) 2) (if (< (fmod a 4) 1) b c) (if (< (fmod a 4) 3) d e))", "(> a 0)", 5),
	}
	ops[0].Ulps, ops[1].Ulps = math.Ldexp(1, f.Sig-14), math.Ldexp(1, f.Sig-14)
	return ops
}

// in is a machine that lacks some operators. One with operators on bits works on vectors.
func (k kind) in(f ieee.Format, lacking ...expr.Op) Machine {
	t := &target.Target{LiteralCost: map[ieee.Format]float64{f: 0}, Language: &target.Language{}}
	for _, op := range append([]expr.Op{expr.Add, expr.Sub, expr.Mul, expr.Div}, k.ops...) {
		if !slices.Contains(lacking, op) {
			t.Operators = append(t.Operators, &target.Operator{Name: op.String(), Args: slices.Repeat([]ieee.Format{f}, op.Arity()), Result: f, Meaning: op.Applied()})
		}
	}
	if k.own != nil {
		t.Operators, t.Conditionals = append(t.Operators, k.own(f)...), target.Vector
	}
	return On(dag.NewCatalog(t), f)
}

// everywhere runs f for every function, format and kind of machine.
func everywhere(t *testing.T, f func(t *testing.T, op expr.Op, m Machine)) {
	for _, format := range formats {
		for i, kind := range []kind{bare, fused, rich, library, shifting, scaling} {
			m := kind.in(format)
			for _, op := range slices.Sorted(maps.Keys(recipes)) {
				lacking := m
				lacking.has[op] = false
				t.Run(fmt.Sprint(op, "/", format, "/", i), func(t *testing.T) { f(t, op, lacking) })
			}
		}
	}
}

func TestOperatorsAreFoundByTheirMeanings(t *testing.T) {
	own := shifting.in(ieee.Binary32).own
	assert.Equal(t, "power", own.PowerOfTwo.Name)
	assert.InDelta(t, 12583039, own.PowerOfTwo.Bias, 0)
	assert.InDelta(t, 2.0/3, own.Significand.Least, 1e-7)
	assert.InDelta(t, own.Significand.Least, own.Exponent.Least, 0)
	assert.False(t, own.Exponent.Subnormals)
	assert.Equal(t, []string{"flip", "sign"}, []string{own.NegateOdd.Name, own.MulSign.Name})
	assert.Nil(t, own.Scale.Operator)

	own = scaling.in(ieee.Binary64).own
	assert.True(t, own.Scale.Floors && own.Exponent.Subnormals)
	assert.Equal(t, []float64{1, 0.75}, []float64{own.Exponent.Least, own.Significand.Least})
	assert.Equal(t, []string{"table", "inverse", "root"}, []string{own.Lookups[2].Name, own.Reciprocal.Name, own.ReciprocalRoot.Name})

	nearly := kind{own: func(f ieee.Format) []*target.Operator {
		return []*target.Operator{
			operator(f, "thrice", "(* a (pow 3 (floor b)))", "", 2), operator(f, "decades", "(floor (log10 a))", "", 1),
			operator(f, "few", "(exp2 a)", "(<= (fabs a) 10)", 1), operator(f, "late", "(if (< b 1) (- a) a)", "", 2),
		}
	}}
	assert.Zero(t, nearly.in(ieee.Binary32).own)
}

// accurateBits is what the best kernels must reach.
func accurateBits(op expr.Op) float64 {
	switch {
	case op == expr.Pow:
		return 8 // Its logarithm has few bits to spare, and y magnifies their error.
	case op == expr.Erfc || op.SpecialFunction():
		return 3
	case op >= expr.Ceil:
		return 0
	}
	return 2.6
}

// accurateRange is where they must. Beside its negative roots, digamma has only a small absolute error.
func accurateRange(op expr.Op) interval.Interval {
	if op == expr.Digamma {
		return interval.Interval{Hi: math.Inf(1)}
	}
	return wholeLine
}

// reducesAny reports whether k has a small absolute error in its angle.
func reducesAny(op expr.Op, k Kernel) bool {
	return k.Valid == interval.All() && op >= expr.Sin && op <= expr.Tan
}

func TestKernelsAreAsAccurateAsTheySay(t *testing.T) {
	everywhere(t, func(t *testing.T, op expr.Op, m Machine) {
		kernels := m.For(op, accurateRange(op))
		require.NotEmpty(t, kernels)
		assert.LessOrEqual(t, kernels[0].ErrorBits, accurateBits(op))
		samples := map[interval.Interval]sample{}
		for _, k := range kernels {
			if samples[k.Valid].cols == nil {
				samples[k.Valid] = newSample(op, m.format, k.Valid, 600, 1)
			}
			s := samples[k.Valid]
			slack := 1.5
			if op == expr.Pow || reducesAny(op, k) {
				slack = 7 // The worst case grows with the sample.
			}
			assert.LessOrEqual(t, fit.Worst(m.format, fit.Run(k.Expr, m.format, s.cols...), s.wanted), k.ErrorBits+slack)
			for _, n := range expr.Postorder(k.Expr) {
				if n.Op == expr.Num {
					assert.Zero(t, n.Value.Cmp(expr.Float(m.format.RoundRat(n.Value)).Value))
				} else {
					assert.True(t, m.has[n.Op] || slices.Contains([]expr.Op{expr.Call, expr.Signbit, expr.Var, expr.If, expr.Less, expr.Greater}, n.Op), "%v", n.Op)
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
	everywhere(t, func(t *testing.T, op expr.Op, m Machine) {
		values := awkward(m.format)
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
		for _, k := range m.For(op, accurateRange(op)) {
			bits := accurateBits(op)
			if reducesAny(op, k) {
				bits = 5 // The largest binary64 value is within 0.005 of a multiple of π.
			}
			if !covered[k.Valid] {
				checkAt(t, op, m.format, k, bits, cols...)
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
	everywhere(t, func(t *testing.T, op expr.Op, m Machine) {
		for range 2 {
			seed += 2
			a, b := m.format.Round(ends.Example(seed))+0, m.format.Round(ends.Example(seed+1))+0 // The reals have no -0.
			if accurateRange(op) != wholeLine {
				a, b = math.Abs(a), math.Abs(b)
			}
			in := interval.Interval{Lo: min(a, b), Hi: max(a, b)}
			points := []float64{a, b, m.format.Round(a/2 + b/2)}
			if kernels := m.For(op, in); len(kernels) > 0 {
				checkAt(t, op, m.format, kernels[0], accurateBits(op), [][]float64{points, {3, -0.25, 7}}[:op.Arity()]...)
			} else {
				assert.True(t, interval.Apply(op, in).Empty() || in.Hi == 0, "%v", in)
			}
		}
	})
}

func TestDigammaIsReflected(t *testing.T) {
	for _, format := range formats {
		for _, kind := range []kind{bare, library} {
			k := kind.in(format).For(expr.Digamma, wholeLine)[0]
			checkAt(t, expr.Digamma, format, k, accurateBits(expr.Digamma), []float64{-0x1p-100, -0.25, -0.75, -3 - 0x1p-20, -7.375, -1000.25, -0x1p21 - 0.5, 2})
		}
	}
}

func TestANarrowRangeSavesWork(t *testing.T) {
	for _, op := range []expr.Op{expr.Exp, expr.Log, expr.Cbrt, expr.Sin} {
		size := func(r interval.Interval) int {
			k := bare.in(ieee.Binary64).For(op, r)[0]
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
		for _, kind := range []kind{bare, rich, shifting} {
			for _, k := range kind.in(format).For(expr.Cos, wholeLine) {
				assert.Equal(t, []float64{1, 1, 1}, fit.Run(k.Expr, format, []float64{0, 0x1p-100, -0x1p-100}))
			}
		}
	}
}

func TestWhatIsNotOffered(t *testing.T) {
	everything := kind{ops: slices.Collect(expr.Ops(func(op expr.Op) bool { return op.Numeric() && !op.Entry().Extension }))}
	assert.Empty(t, everything.in(ieee.Binary64).For(expr.Log, wholeLine), "slower than a library")
	assert.NotEmpty(t, everything.in(ieee.Binary64).For(expr.Sin, wholeLine))
	assert.Empty(t, (kind{}).in(ieee.Binary64).For(expr.Asin, wholeLine), "needs a square root")
	assert.Empty(t, rich.in(ieee.Binary64).For(expr.Tgamma, wholeLine))
	assert.Empty(t, rich.in(ieee.Binary16).For(expr.Exp, wholeLine))
	assert.Empty(t, rich.in(ieee.Binary80).For(expr.Exp, wholeLine))
	assert.Empty(t, rich.in(ieee.Binary64).For(expr.Exp, interval.None()))
	assert.Empty(t, rich.in(ieee.Binary64).For(expr.Log, interval.Interval{Lo: -2, Hi: -1}))
}

func TestOtherFormats(t *testing.T) {
	for op := range recipes {
		kernels := bare.in(ieee.Format{Exp: 10, Sig: 37}).For(op, accurateRange(op))
		require.NotEmpty(t, kernels)
		assert.LessOrEqual(t, kernels[0].ErrorBits, accurateBits(op), "%v", op)
	}
}

func TestConcurrentCallsShareOneResult(t *testing.T) {
	var results [4][]Kernel
	var group sync.WaitGroup
	m := (kind{ops: []expr.Op{expr.Fmin}}).in(ieee.Binary64)
	for i := range results {
		group.Go(func() { results[i] = m.For(expr.Tanh, wholeLine) })
	}
	group.Wait()
	for _, r := range results[1:] {
		assert.Same(t, results[0][0].Expr, r[0].Expr)
	}
}

func TestAMemoWithALimitForgets(t *testing.T) {
	m, computed := memo[int, int]{limit: 4}, 0
	for _, key := range []int{1, 2, 3, 1, 4, 4, 1} {
		assert.Equal(t, -key, m.get(key, func() int { computed++; return -key }))
	}
	assert.Equal(t, 5, computed, "only the last 1 is computed again")
}

func BenchmarkFirstUse(b *testing.B) {
	for _, op := range []expr.Op{expr.Sin, expr.Exp, expr.Atan2, expr.Pow} {
		b.Run(op.String(), func(b *testing.B) {
			for b.Loop() {
				built.entries.Clear()
				shared.ratios.entries.Clear()
				shared.tables.entries.Clear()
				rich.in(ieee.Binary64).For(op, wholeLine)
			}
		})
	}
}
