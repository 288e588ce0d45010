// Package kernel writes elementary functions out as straight-line arithmetic.
//
// Inline code gives exp, log and sin to a target that has none, and it can outrun
// a library that has them: it makes no call, has no branch to mispredict, and need
// not serve arguments that cannot occur. Each kernel reduces its argument to a short
// interval, evaluates a minimax approximation there, and undoes the reduction.
//
// A kernel uses the target's operators on the bits of a float where it has them; see
// dag.Representation. Without them it does the same by rounding. Adding 1.5·2^(Sig-1)
// rounds to an integer, a rough power of two is rounded to an exact one, and exponents
// are found by bisection. Either way it is right only if it is lowered operator for operator.
//
// For gives a few kernels that serve any search. An Occasion gives many, made for one
// place in one formula, among which only measurement can choose.
package kernel

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/rewrite/fit"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

// Machine is what a kernel may use.
type Machine struct {
	catalog *dag.Catalog
	format  ieee.Format
	has     [expr.NumOps]bool // Of the ingredients and the functions. Comparisons and If are taken for granted.
	own     dag.Representation
	blends  bool // A select is an instruction like any other.
}

// On is the machine that a target has for one format.
func On(c *dag.Catalog, f ieee.Format) Machine {
	m := Machine{catalog: c, format: f, own: c.Representation(f), blends: c.Target.Language != nil && c.Target.SIMD()}
	for op := range expr.Ops(expr.Op.Numeric) {
		m.has[op] = c.Has(op, f)
	}
	m.has[expr.Fma] = c.Fuses(f)
	return m
}

// serves reports whether the format has the range that the methods need.
func (m Machine) serves() bool { return !m.format.Wide() && m.format.Contains(ieee.Binary32) }

// Kernel is an implementation in Var 0, and in Var 1 for a second operand. Its
// numbers are values of the format, and each If is meant as a select.
type Kernel struct {
	Expr  *expr.Expr
	Valid interval.Interval // Of Var 0. Outside it, and for a NaN, the result can be anything.

	ErrorBits float64 // The worst on a sample of Valid. Only For fills it.
	Bits      int     // To which its approximations are right. Only an Occasion fills it.
	Shares    bool    // It pays only beside another such kernel, whose reduction it shares.
}

// recipe is how to build one function.
type recipe struct {
	build func(*builder) []Kernel
	// rivals says that the kernels can beat a C library's function at any argument. The others are
	// only for targets that lack it, and for an Occasion.
	rivals bool
	takes  Extras
	// rivalsByBits says that they can if the target has operators on bits.
	rivalsByBits bool
}

var recipes = map[expr.Op]recipe{
	expr.Sin:   {build: (*builder).sin, rivals: true, takes: Unit},
	expr.Cos:   {build: (*builder).cos, rivals: true, takes: Unit},
	expr.Tan:   {build: (*builder).tan, rivals: true},
	expr.Asin:  {build: (*builder).asin, rivals: true},
	expr.Acos:  {build: (*builder).acos, rivals: true},
	expr.Atan:  {build: (*builder).atan, rivals: true},
	expr.Atan2: {build: (*builder).atan2, rivals: true},
	expr.Sinh:  {build: (*builder).sinh, rivals: true},
	expr.Cosh:  {build: (*builder).cosh, rivals: true},
	expr.Tanh:  {build: (*builder).tanh, rivals: true, takes: Unit},
	expr.Exp:   {build: (*builder).exp, rivals: true, takes: Unit | Product | Factor},
	expr.Expm1: {build: (*builder).expm1, rivals: true, takes: Unit},
	expr.Hypot: {build: (*builder).hypot, rivals: true},
	expr.Cbrt:  {build: (*builder).cbrt, rivals: true},
	expr.Log10: {build: (*builder).log10, rivals: true, takes: Factor},

	expr.Exp2:      {build: (*builder).exp2, rivalsByBits: true},
	expr.Pow:       {build: (*builder).pow},
	expr.Log:       {build: (*builder).log, takes: Factor, rivalsByBits: true},
	expr.Log2:      {build: (*builder).log2, takes: Factor, rivalsByBits: true},
	expr.Log1p:     {build: (*builder).log1p, takes: Factor, rivalsByBits: true},
	expr.Asinh:     {build: (*builder).asinh},
	expr.Acosh:     {build: (*builder).acosh},
	expr.Atanh:     {build: (*builder).atanh},
	expr.Erf:       {build: (*builder).erf, takes: Unit},
	expr.Erfc:      {build: (*builder).erfc, takes: Unit},
	expr.Erfcx:     {build: (*builder).erfcx},
	expr.Erfinv:    {build: (*builder).erfinv},
	expr.Erfcinv:   {build: (*builder).erfcinv},
	expr.Digamma:   {build: (*builder).digamma},
	expr.Floor:     {build: rounding(expr.Floor)},
	expr.Ceil:      {build: rounding(expr.Ceil)},
	expr.Trunc:     {build: rounding(expr.Trunc)},
	expr.Round:     {build: rounding(expr.Round)},
	expr.Nearbyint: {build: rounding(expr.Nearbyint)},
}

// ingredients are the operators that a kernel may ask for.
var ingredients = []expr.Op{
	expr.Add, expr.Sub, expr.Mul, expr.Div, expr.Neg, expr.Fabs, expr.Sqrt, expr.Fma,
	expr.Copysign, expr.Fmin, expr.Fmax, expr.Nearbyint, expr.Exp, expr.Log,
}

type request struct {
	Machine
	op   expr.Op
	span interval.Interval
}

var (
	built memo[request, []Kernel]
	// These take milliseconds and serve all searches, so no one caller's context may cut them short.
	shared = NewFits(context.Background())
)

// For returns kernels for op where Var 0 is in a range, in three grades of falling accuracy. In each,
// one that covers only moderate arguments comes before those that cover more. If the target has op,
// those that could not be faster are left out. For is safe for concurrent use, and remembers its results.
func (m Machine) For(op expr.Op, in interval.Interval) []Kernel {
	r, ok := recipes[op]
	rivals := r.rivals || r.rivalsByBits && m.splits() && m.scales()
	if !ok || !m.serves() || in.Empty() || m.has[op] && !rivals {
		return nil
	}
	key := request{m, op, interval.Interval{Lo: -coarse(-in.Lo), Hi: coarse(in.Hi)}}
	return slices.Clone(built.get(key, key.kernels))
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

func (r request) kernels() []Kernel {
	var kernels []Kernel
	b := r.builder(r.op, r.span, shared)
	if b.library && r.splits() {
		if b.has[expr.Log] = false; r.op.Entry().Domain.Lo == 0 { // The call serves subnormals.
			b.span = b.span.Meet(interval.Interval{Lo: r.format.MinNormal(), Hi: r.format.Max()})
		}
	}
	samples := map[interval.Interval]sample{}
	for _, b.bits = range []int{r.format.Sig, r.format.Sig * 3 / 4, r.format.Sig * 2 / 5} {
		for _, k := range r.stock(b, samples) {
			size, possible := b.size(k.Expr)
			// A kernel that is less accurate has to be shorter.
			if !possible || k.Valid.Meet(r.span).Empty() || slices.ContainsFunc(kernels, func(o Kernel) bool {
				other, _ := b.size(o.Expr)
				return o.Valid == k.Valid && other <= size
			}) {
				continue
			}
			kernels = append(kernels, k)
		}
	}
	return kernels
}

// stock builds the kernels of one grade. Against a library, each gives way to the cheapest variant that is about as accurate.
func (r request) stock(b *builder, samples map[interval.Interval]sample) []Kernel {
	const slackBits = 0.6
	measured := func(k Kernel) Kernel {
		s, ok := samples[k.Valid]
		if !ok {
			s = newSample(r.op, r.format, k.Valid, samplePoints, 0)
			samples[k.Valid] = s
		}
		k.ErrorBits = fit.Worst(r.format, fit.Run(k.Expr, r.format, s.cols...), s.wanted)
		return k
	}
	kernels := slices.DeleteFunc(recipes[r.op].build(b), func(k Kernel) bool { return k.Valid.Meet(r.span).Empty() })
	for i, k := range kernels {
		kernels[i] = measured(k)
	}
	if !b.library || len(kernels) == 0 {
		return kernels
	}
	g := dag.New(context.Background(), r.catalog, []program.Arg{{Format: r.format}, {Format: r.format}})
	cost := func(k Kernel) float64 {
		if id := g.Verbatim(k.Expr, r.format, g.Vars()...); id != dag.None {
			return g.Cost(id, nil).Mean()
		}
		return math.Inf(1)
	}
	varied := *b
	varied.varied = true
	variants := varied.styles(recipes[r.op])
	slices.SortStableFunc(variants, func(a, b Kernel) int { return cmp.Compare(cost(a), cost(b)) })
	for i, k := range kernels {
		for _, v := range variants {
			if v.Valid != k.Valid || v.Shares || cost(v) >= cost(k) {
				continue
			}
			if v = measured(v); v.ErrorBits <= max(k.ErrorBits+slackBits, float64(r.format.Sig-b.bits)) {
				kernels[i] = v
				break
			}
		}
	}
	return kernels
}

// size counts the operators of e, and reports whether the machine has them all.
func (m Machine) size(e *expr.Expr) (size int, possible bool) {
	for _, n := range expr.Postorder(e) {
		if slices.Contains(ingredients, n.Op) && !m.has[n.Op] {
			return 0, false
		}
		size += min(len(n.Args), 1)
	}
	return size, true
}
