package recognize

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/internal/expr"
)

const (
	// A relation must hold at so many points, which is twice its unknowns. They are picked among benchPoints.
	points, benchPoints = 12, 64
	// A function shows its shape where its argument is within so many octaves of 1: it is neither
	// linear nor flat there. Past farOctaves a variable is rescaled to bring it nearer.
	nearOctaves, farOctaves = 2, 4
)

// A column has a value for each point.
type column [points]float64

// A rescaling multiplies one variable by a power of two.
type rescaling struct{ variable, octaves int }

// A bench is points at which to compare formulas. An identity holds beyond a variable's range, and a
// narrow range would hide its absence. So most points keep only to the signs of the ranges.
type bench struct {
	f      *finder
	scaled rescaling
	known  map[*expr.Expr][]probe.Number
}

func (f *finder) bench(scaled rescaling) *bench {
	if f.benches[scaled] == nil {
		f.benches[scaled] = &bench{f, scaled, map[*expr.Expr][]probe.Number{}}
	}
	return f.benches[scaled]
}

func (b *bench) variable(v int) []probe.Number {
	lo, hi := math.Inf(-1), math.Inf(1)
	if v < b.f.Vars {
		in := b.f.Ranges.Of(b.f.reals.Variable(v))
		lo, hi = in.Lo, in.Hi
	}
	random, values := rand.New(rand.NewPCG(uint64(v), 0)), make([]float64, benchPoints)
	for p := range values {
		x := math.Exp2(nearOctaves * (1.75*random.Float64() - 1))
		if hi <= 0 || lo < 0 && random.IntN(2) == 0 {
			x = -x
		}
		switch {
		case v == b.scaled.variable && b.scaled.octaves != 0:
			x = math.Ldexp(x, b.scaled.octaves)
		case p >= benchPoints*3/4 && (x < lo || x > hi): // For a formula that has no value elsewhere.
			x = min(max(min(max(0, lo), hi)*(1+random.Float64()), lo), hi)
		}
		values[p] = x
	}
	return probe.Column(values)
}

func (b *bench) values(e *expr.Expr) []probe.Number {
	return probe.Columns(e, benchPoints, b.variable, b.known)
}

// defined reports whether a formula has a value at some point.
func (f *finder) defined(e *expr.Expr) bool {
	return slices.ContainsFunc(f.bench(rescaling{}).values(f.reals.Of(e)), func(v probe.Number) bool { return !math.IsNaN(v.Float()) })
}

// A sample is the points of a bench that suit one formula.
type sample struct {
	*bench
	picks  []int
	octave float64 // How far from 1 the argument of a function is, at worst.
}

func (b *bench) sample(e *expr.Expr, calls []call) sample {
	far, picks := make([]float64, benchPoints), make([]int, benchPoints)
	for p, v := range b.values(e) {
		if picks[p], far[p] = p, nearOctaves; !v.Known() || v.Zero() || math.IsInf(v.Float(), 0) {
			far[p] = math.Inf(1)
		}
		for _, c := range calls {
			far[p] = max(far[p], math.Abs(float64(b.values(c.arg)[p].Exponent())))
		}
	}
	slices.SortStableFunc(picks, func(p, q int) int { return cmp.Compare(far[p], far[q]) })
	return sample{b, picks[:points], far[picks[points-1]]}
}

// sample reports false if the formula has too few points with a value.
func (f *finder) sample(e *expr.Expr, calls []call) (sample, bool) {
	best := f.bench(rescaling{}).sample(e, calls)
	if best.octave > farOctaves && len(calls) > 0 {
		arg := calls[max(slices.IndexFunc(calls, func(c call) bool { return c.kin != rational }), 0)].arg
		v, octaves := expr.Variables(arg)[0], best.values(arg)[0].Exponent()
		for _, power := range []int{1, -1, 2, -2} {
			if s := f.bench(rescaling{v, -octaves / power}).sample(e, calls); s.octave < best.octave {
				best = s
			}
		}
	}
	return best, !math.IsInf(best.octave, 0)
}

func (s sample) column(e *expr.Expr) (c column) {
	values := s.values(e)
	for i, p := range s.picks {
		c[i] = values[p].Float()
	}
	return c
}

// at is a formula at one point, as a constant.
func (s sample) at(e *expr.Expr, i int) *expr.Expr {
	return expr.Rewrite(e, func(e *expr.Expr) *expr.Expr {
		if e.Op == expr.Var {
			return expr.Float(s.values(s.f.reals.Variable(e.Index))[s.picks[i]].Float())
		}
		return e
	})
}

// A step is a node of a formula that is evaluated very often. Its operands are earlier steps.
type step struct {
	op    expr.Op
	args  [3]int // For a variable, its index.
	value float64
}

func stepsOf(e *expr.Expr) (steps []step) {
	order := expr.Postorder(e)
	for _, e := range order {
		s := step{op: e.Op, args: [3]int{e.Index}}
		for i, a := range e.Args {
			s.args[i] = slices.Index(order, a)
		}
		if e.Op == expr.Num {
			s.value = float(e.Value)
		}
		steps = append(steps, s)
	}
	return steps
}

// run evaluates steps in binary64, in the room given. It reports whether all results are finite.
func run(steps []step, operands []column, room []float64) (c column, finite bool) {
	for p := range c {
		for i, s := range steps {
			switch s.op {
			case expr.Var:
				room[i] = operands[s.args[0]][p]
			case expr.Num:
				room[i] = s.value
			default:
				room[i] = expr.Compute(s.op, room[s.args[0]], room[s.args[1]], room[s.args[2]])
			}
		}
		if c[p] = room[len(steps)-1]; c[p]-c[p] != 0 {
			return c, false
		}
	}
	return c, true
}
