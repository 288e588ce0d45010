// Package kernel writes elementary functions out as straight-line arithmetic.
//
// Inline code gives exp, log and sin to a target that has none, and it can outrun
// a library that has them: it makes no call, sets no errno, and has no branch to
// mispredict. Each kernel reduces its argument to a short interval, evaluates a
// minimax polynomial there, and undoes the reduction.
//
// Formulas cannot reach the bits of a float, so what libraries do with integers
// is done here by rounding. Adding 1.5·2^(Sig-1) rounds to an integer, a rough
// power of two is rounded to an exact one, and exponents are found by bisection.
// A kernel is therefore right only if it is lowered operator for operator.
// Bisection is slow, so kernels that need it call the target's log if it has one.
//
// Coefficients and constants are computed at first use, for any format.
package kernel

import (
	"math"
	"math/bits"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/rewrite/fit"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Options say what a kernel may use, and what it must cover.
type Options struct {
	Format ieee.Format
	Has    func(expr.Op) bool // Less, Greater and If are taken for granted.
	Range  interval.Interval  // Of Var 0. A narrow one can save work. The zero value is the whole line.
}

// Kernel is an implementation in Var 0, and in Var 1 for a second operand. Its
// numbers are values of the format, and each If is meant as a select.
type Kernel struct {
	Expr      *expr.Expr
	Valid     interval.Interval // Of Var 0. Outside it, and for a NaN, the result can be anything.
	ErrorBits float64           // The worst on a sample of Valid.
}

// recipe is how to build one function.
type recipe struct {
	build func(*builder) []Kernel
	// rivals says that the kernels can beat a C library's function. The others are
	// only for targets that lack it.
	rivals bool
}

var recipes = map[expr.Op]recipe{
	expr.Sin: {(*builder).sin, true}, expr.Cos: {(*builder).cos, true}, expr.Tan: {(*builder).tan, true},
	expr.Asin: {(*builder).asin, true}, expr.Acos: {(*builder).acos, true},
	expr.Atan: {(*builder).atan, true}, expr.Atan2: {(*builder).atan2, true},
	expr.Sinh: {(*builder).sinh, true}, expr.Cosh: {(*builder).cosh, true}, expr.Tanh: {(*builder).tanh, true},
	expr.Exp: {(*builder).exp, true}, expr.Expm1: {(*builder).expm1, true}, expr.Hypot: {(*builder).hypot, true},
	expr.Cbrt: {(*builder).cbrt, true}, expr.Log10: {(*builder).log10, true},

	expr.Exp2: {build: (*builder).exp2}, expr.Pow: {build: (*builder).pow},
	expr.Log: {build: (*builder).log}, expr.Log2: {build: (*builder).log2}, expr.Log1p: {build: (*builder).log1p},
	expr.Asinh: {build: (*builder).asinh}, expr.Acosh: {build: (*builder).acosh}, expr.Atanh: {build: (*builder).atanh},
	expr.Erf: {build: (*builder).erf}, expr.Erfc: {build: (*builder).erfc},
	expr.Floor: {build: rounding(expr.Floor)}, expr.Ceil: {build: rounding(expr.Ceil)},
	expr.Trunc: {build: rounding(expr.Trunc)}, expr.Round: {build: rounding(expr.Round)},
	expr.Nearbyint: {build: rounding(expr.Nearbyint)},
}

// ingredients are the operators that a kernel may ask for.
var ingredients = []expr.Op{
	expr.Add, expr.Sub, expr.Mul, expr.Div, expr.Neg, expr.Fabs, expr.Sqrt, expr.Fma,
	expr.Copysign, expr.Fmin, expr.Fmax, expr.Nearbyint, expr.Exp, expr.Log,
}

type request struct {
	op expr.Op
	machine
}

var built memo[request, []Kernel]

// For returns kernels for op, in three grades of falling accuracy. In each, one
// that covers only moderate arguments comes before those that cover more. If the target has op, those that could not be faster are
// left out. Formats narrower than binary32 have too little range for the methods,
// and get none. For is safe for concurrent use, and remembers its results.
func For(op expr.Op, o Options) []Kernel {
	r, ok := recipes[op]
	if !ok || o.Format.Wide() || !o.Format.Contains(ieee.Binary32) || o.Range.Empty() || o.Has(op) && !r.rivals {
		return nil
	}
	m := machine{format: o.Format, library: o.Has(op), span: interval.Interval{Lo: -coarse(-o.Range.Lo), Hi: coarse(o.Range.Hi)}}
	if o.Range == (interval.Interval{}) {
		m.span = interval.All()
	}
	for _, other := range ingredients {
		m.has[other] = other != op && o.Has(other)
	}
	return slices.Clone(built.get(request{op, m}, func() []Kernel { return m.kernels(op) }))
}

// coarse rounds up to one of few values, so that similar ranges share kernels.
func coarse(v float64) float64 {
	if v == 0 || math.IsInf(v, 0) {
		return v
	}
	m, e := math.Frexp(v)
	if m <= 0.5 {
		e--
	}
	unit := float64(int(1) << max(bits.Len(uint(max(e, -e)))-3, 0))
	steps := math.Copysign(math.Ceil(float64(e)/math.Copysign(unit, v)), float64(e))
	return math.Copysign(math.Ldexp(1, int(steps*unit)), v)
}

func (m machine) kernels(op expr.Op) []Kernel {
	var kernels []Kernel
	samples := map[interval.Interval]sample{}
	for _, bits := range []int{m.format.Sig, m.format.Sig * 3 / 4, m.format.Sig * 2 / 5} {
		for _, k := range recipes[op].build(&builder{m, bits}) {
			size, possible := m.size(k.Expr)
			// A kernel that is less accurate has to be shorter.
			if !possible || k.Valid.Meet(m.span).Empty() || slices.ContainsFunc(kernels, func(o Kernel) bool {
				other, _ := m.size(o.Expr)
				return o.Valid == k.Valid && other <= size
			}) {
				continue
			}
			s, ok := samples[k.Valid]
			if !ok {
				s = newSample(op, m.format, k.Valid, samplePoints, 0)
				samples[k.Valid] = s
			}
			k.ErrorBits = fit.Worst(m.format, fit.Run(k.Expr, m.format, s.cols...), s.wanted)
			kernels = append(kernels, k)
		}
	}
	return kernels
}

// size counts the operators of e, and reports whether the machine has them all.
func (m machine) size(e *expr.Expr) (size int, possible bool) {
	for _, n := range expr.Postorder(e) {
		if slices.Contains(ingredients, n.Op) && !m.has[n.Op] {
			return 0, false
		}
		size += min(len(n.Args), 1)
	}
	return size, true
}
