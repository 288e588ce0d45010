package exact

import (
	"math"

	"github.com/chassis-fp/chassis/core/internal/ir/tape"
	"github.com/chassis-fp/chassis/core/internal/truth/exact/mpfr"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

const (
	// ReferenceUlps is how far an error of one ulp in the reference of an opaque function may move a
	// result. Beyond that, the result is Undecided. It is half of the 8 bits from which an error counts as gross.
	ReferenceUlps = 16

	// referenceWork is about the time of a round trip to a reference.
	referenceWork = 5000

	// A function counts as straight between neighbouring points if its second difference there is at most
	// this share of the first, or this many of its ulps, which a library's own noise reaches.
	straightShare, noiseUlps = 1.0 / 256, 4096
)

type point = [expr.MaxOpaqueArity]float64

// opaque sets z to an opaque function of operands. Its reference takes only floats. Between those the
// function is taken to be straight, and where the neighbours show that it is not, z is Undecided.
func (p *precise) opaque(op expr.Op, z *cell, operands [3]*cell) {
	r := op.Reference()
	var center point
	var inexact []int
	z.status = Undecided
	for k, f := range r.Args {
		a := operands[k]
		center[k] = a.Lo().Round(f)
		if math.IsInf(center[k], 0) && a.Hi().Round(f) == center[k] {
			z.stuck = true
			return
		}
		if f.Ulps(center[k], a.Hi().Round(f)) > 1 || math.IsInf(center[k], 0) {
			z.stuck = a.stuck
			return
		}
		if p.scratch[0].Set(center[k], center[k]); !a.IsPoint() || a.Lo().Cmp(p.scratch[0].Lo()) != 0 {
			inexact = append(inexact, k)
		}
	}
	points := []point{center}
	for _, k := range inexact {
		for _, step := range []int64{-1, 1} {
			neighbour := center
			neighbour[k] = r.Args[k].FromOrdinal(r.Args[k].Ordinal(center[k]) + step)
			points = append(points, neighbour)
		}
	}
	values, err := r.Eval(p.ctx, points...)
	if z.stuck = true; err != nil {
		p.failure, p.cancelled = err, true
		return
	}
	if allNaN(values) {
		z.status, z.stuck = Undefined, false
		return
	}
	if !p.interpolate(z, r, operands, inexact, points, values) {
		return
	}
	z.status, z.stuck = Defined, false
	for _, k := range inexact {
		z.stuck = z.stuck || operands[k].stuck
	}
	if p.doubted == z {
		p.nudge(z.Interval, values[0], r.Result)
	}
}

func allNaN(values []float64) bool {
	for _, y := range values {
		if y == y {
			return false
		}
	}
	return true
}

// interpolate reports whether the function is finite and straight. The points are the
// center, and then its two neighbours along each inexact operand.
func (p *precise) interpolate(z *cell, r *expr.Reference, operands [3]*cell, inexact []int, points []point, values []float64) bool {
	y := values[0]
	if !(math.Abs(y) <= math.MaxFloat64) {
		return false
	}
	z.Set(y, y)
	own := mpfr.NewIntervals(3)
	defer mpfr.Free(own)
	number, term, sum := &own[0], &own[1], &own[2]
	for i, k := range inexact {
		left, right := points[2*i+1][k], points[2*i+2][k]
		below, above := values[2*i+1], values[2*i+2]
		// At a power of two, the neighbours are not equally far.
		bend := y - below - (above-below)*((points[0][k]-left)/(right-left))
		if !(math.Abs(bend) <= straightShare*math.Abs(above-below)+noiseUlps*ulp(y, r.Result)) || math.IsInf(above-below, 0) {
			return false
		}
		number.Set(points[0][k], points[0][k])
		p.apply(expr.Sub, term, operands[k].Interval, number)
		number.Set(above-below, above-below)
		p.apply(expr.Mul, sum, term, number)
		number.Set(right-left, right-left)
		p.apply(expr.Div, term, sum, number)
		p.apply(expr.Add, sum, z.Interval, term)
		z.Unary(expr.Cast, p.prec, sum.Lo(), sum.Hi())
	}
	return true
}

func ulp(y float64, f ieee.Format) float64 { return math.Ldexp(1, f.LastPlace(y)) }

// nudge moves z by one ulp of y.
func (p *precise) nudge(z *mpfr.Interval, y float64, f ieee.Format) {
	own := mpfr.NewIntervals(2)
	defer mpfr.Free(own)
	own[0].Set(ulp(y, f), ulp(y, f))
	p.apply(expr.Add, &own[1], z, &own[0])
	z.Unary(expr.Cast, p.prec, own[1].Lo(), own[1].Hi())
}

// opaqueSteps lists the calls of opaque functions that a step depends on.
func opaqueSteps(t *tape.Tape, root int) (steps []int) {
	for _, i := range t.Cone(root) {
		if t.Steps[i].Op.Opaque() {
			steps = append(steps, i)
		}
	}
	return steps
}

// hangsOnReference reports whether a root's value at the current point moves by more than
// ReferenceUlps, if one of its opaque calls is off by an ulp. The value is then no truth.
func (p *precise) hangsOnReference(r root, value float64, f ieee.Format) bool {
	for _, i := range r.opaque {
		c := &p.cells[i]
		p.doubted, c.computed = c, 0
		moved, status := p.round(r.step, f)
		if p.doubted, c.computed = nil, 0; status != Defined || f.Ulps(value, moved) > ReferenceUlps {
			return true
		}
	}
	return false
}
