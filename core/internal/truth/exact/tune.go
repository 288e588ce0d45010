package exact

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/truth/exact/mpfr"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Precisions and slack are in bits.
const (
	firstPrecision = 127
	maxPrecision   = 10240
	// MPFR's gamma and error functions take seconds at the full precision.
	maxSpecialPrecision = 1400
	guard               = 12 // Asked for beyond the estimate, to make one more pass rare.
)

// goal says by how many bits a Defined cell must narrow: zero if it is good
// enough, and slack if there is no telling.
type goal func(c *cell, slack int64) int64

// refine raises precisions until each root is undefined or meets the goal, or
// until that is hopeless. As in Herbie's evaluator, Rival, each step has its
// own precision. Here it comes from the widths that the last pass saw.
func (p *precise) refine(roots []int, wanted goal) {
	var slack, spent int64
	for p.retries = 0; ; p.retries++ {
		p.pass++
		p.visited = p.visited[:0]
		for _, i := range roots {
			p.update(i)
		}
		depth := p.survey()
		slack = max(depth.guess(), 2*slack, int64(min(p.retries, 2))*256)
		done := true
		for _, i := range roots {
			c, width := &p.cells[i], int64(mpfr.Beyond)
			if c.status == Defined {
				width = c.Width()
			}
			stalled := p.retries > 0 && width > c.lastWidth-guard && spent >= depth.limit()
			switch c.lastWidth = width; {
			case c.shrink > 0: // A root that is listed twice.
			case c.stuck || stalled || c.status == Undefined:
			case c.status == Undecided:
				c.shrink = slack
			default:
				c.shrink = wanted(c, slack)
			}
			done = done && c.shrink == 0
		}
		if done || spent > maxPrecision {
			return
		}
		for k := len(p.visited) - 1; k >= 0; k-- {
			p.tune(p.visited[k], slack)
		}
		spent += slack
	}
}

// depth tells how deep a cancellation may go: as deep as the smallest part that
// some step absorbed, be it an addend or the second term of a series.
type depth struct {
	bits       int64 // Of the deepest part that is within reach.
	bottomless bool  // Whether some part is out of reach.
	vagueAngle bool  // Whether an angle is too vague, which explains a wide result without cancellation.
}

func (p *precise) survey() (d depth) {
	for _, i := range p.visited {
		s := &p.steps[i]
		a, b := &p.cells[s.Args[0]], &p.cells[s.Args[1]]
		if s.Op.Arity() == 0 || a.status != Defined {
			continue
		}
		var bits int64
		switch {
		case (s.Op == expr.Add || s.Op == expr.Sub) && b.status == Defined && !isZero(a.Interval) && !isZero(b.Interval):
			bits = max(a.Top()-b.Top(), b.Top()-a.Top())
		case isPeriodic(s.Op) && a.Width() > 0:
			d.vagueAngle = d.vagueAngle || !p.cells[i].stuck
		case (isElementary(s.Op) || s.Op.Class() == expr.Special) && !isZero(a.Interval):
			bits = -2 * a.Top()
		case s.Op.Class() == expr.Rounding:
			bits = a.Top()
		}
		if bits < maxPrecision {
			d.bits = max(d.bits, bits)
		} else {
			d.bottomless = true
		}
	}
	return d
}

// guess is the slack to try next.
func (d depth) guess() int64 {
	const least, most = 64, 2200
	if d.vagueAngle {
		return least
	}
	return min(d.bits, most) + least
}

// limit is the total slack after which a result that does not narrow is given up.
func (d depth) limit() int64 {
	if d.bottomless {
		return d.bits + 64
	}
	return 4*d.bits + 512
}

// tune raises the precision of step i as far as its shrink needs, and passes
// the demand on to the operands that widen it.
func (p *precise) tune(i int, slack int64) {
	c, s := &p.cells[i], &p.steps[i]
	if c.shrink <= 0 || c.stuck || c.status == Undefined || c.status == Defined && c.IsPoint() {
		return
	}
	if c.status == Defined && !s.Op.Boolean() {
		prec := min(c.shrink+c.Accuracy()+4, precisionLimit(s.Op, &p.cells[s.Args[0]]))
		if prec > int64(c.prec) {
			c.prec, c.computed = int(prec|63), 0
		}
	}
	inherited := false
	for _, a := range s.Operands() {
		inherited = inherited || p.cells[a].pass == p.pass && p.cells[a].status == Undecided
	}
	for k, index := range s.Operands() {
		switch a := &p.cells[index]; {
		case a.pass != p.pass:
		case a.status != Defined:
			a.shrink = slack
		case inherited && (k > 0 || !s.Op.Lazy()):
		case c.status != Defined || s.Op.Boolean():
			a.shrink = max(a.shrink, slack+amplified(s.Op, a))
		default:
			other := &p.cells[s.Args[1-min(k, 1)]]
			a.shrink = max(a.shrink, c.shrink-leeway(s.Op, k, c, a, other)+amplified(s.Op, a))
		}
	}
}

// precisionLimit is lower for a dear function. Some are quick at a tiny operand, where the deepest cancellations are.
func precisionLimit(op expr.Op, a *cell) int64 {
	const tiny = -maxSpecialPrecision / 8
	quick := op == expr.J0 || op == expr.J1 || op == expr.Erfinv || op == expr.Erfcx
	if op.Class() == expr.Special && (!quick || a.Top() > tiny) {
		return maxSpecialPrecision
	}
	return maxPrecision
}

// leeway is how many bits lie between the width of z and the share of it that
// comes from a, which is operand k. Where that is not known, 0 asks for all of them.
func leeway(op expr.Op, k int, z, a, other *cell) int64 {
	share := a.Width()
	switch {
	case z.Width() == mpfr.Beyond:
		return 0
	case (op == expr.Fmin || op == expr.Fmax) && share < z.Width()+maxPrecision:
		return z.Width() - share // Negative if the other operand hides how wide a is.
	case op == expr.Add, op == expr.Sub, op == expr.Sin, op == expr.Atan, op == expr.Tanh, op == expr.Asinh:
	case op == expr.Cos:
		share += min(a.Top(), 0)
	case op == expr.Mul:
		share += other.Top()
	case op == expr.Div && k == 0:
		share += 1 - other.Bottom()
	case op == expr.Div:
		share += 1 + z.Top() - a.Bottom()
	case op == expr.Exp || op == expr.Cosh:
		share += z.Top()
	default:
		return 0
	}
	return max(z.Width()-share-1, 0)
}

// amplified is how many bits a must narrow before the result of op begins to. A
// transcendental function of the whole line needs a width below 1, unless it
// flattens out as slowly as a power does.
func amplified(op expr.Op, a *cell) int64 {
	e := op.Entry()
	if op.Library() && e.Class != expr.Algebraic && e.Shape != expr.Irregular && !e.Domain.Bounded() &&
		op != expr.Atan && op != expr.Asinh && a.Width() < maxPrecision {
		return max(a.Width(), 0)
	}
	return 0
}

// hasUnbounded reports whether an operand of arithmetic could be anything, and will stay so.
func hasUnbounded(op expr.Op, operands [3]*cell) bool {
	return (op == expr.Add || op == expr.Sub || op == expr.Mul || op == expr.Div) && slices.ContainsFunc(operands[:], func(a *cell) bool {
		return a != nil && a.stuck && a.status == Defined && a.HasZero() && a.Width() == mpfr.Beyond
	})
}

// isStuck guesses whether more precision would be wasted on z, which has just
// been computed from Defined operands. A wrong guess can only lose a point.
func isStuck(op expr.Op, z *cell, operands [3]*cell) bool {
	a, b := operands[0], operands[1]
	switch {
	case z.status == Undefined || z.status == Defined && z.IsPoint():
		return false
	case z.status == Defined && z.Accuracy() == 0 && (z.Bottom() > mpfr.MaxExp/4 || z.Top() < -mpfr.MaxExp/4):
		return true
	case isPeriodic(op) && a.Bottom() > maxPrecision, hasUnbounded(op, operands):
		return true
	case z.status == Undecided && op == expr.Div:
		return b.stuck
	case z.status == Defined && (op == expr.Add || op == expr.Sub):
		return a.stuck && a.Width() >= z.Width()-1 || b.stuck && b.Width() >= z.Width()-1
	case z.status == Defined && z.Accuracy() > int64(z.prec)-guard:
		return false
	}
	// The least accurate operand decides; of equals, one that may improve.
	var worst *cell
	for _, a := range operands {
		if a != nil && (worst == nil || a.Accuracy() < worst.Accuracy() || a.Accuracy() == worst.Accuracy() && !a.stuck) {
			worst = a
		}
	}
	return worst != nil && worst.stuck
}
