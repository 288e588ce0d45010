package exact

import (
	"github.com/chassis-fp/chassis/core/internal/exact/mpfr"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Precisions and slack are in bits.
const (
	firstPrecision = 127
	maxPrecision   = 10240
	// MPFR's gamma and error functions take seconds at the full precision.
	maxSpecialPrecision = 2400
	firstSlack          = 256
	guard               = 12 // Asked for beyond the estimate, to make one more pass rare.
)

// goal says by how many bits a Defined cell must narrow: zero if it is good
// enough, and slack if there is no telling.
type goal func(c *cell, slack int64) int64

// refine raises precisions until each root is undefined or meets the goal, or
// until that is hopeless. As in Herbie's evaluator, Rival, each step has its
// own precision. Here it comes from the widths that the last pass saw.
func (p *precise) refine(roots []int, wanted goal) {
	for slack := int64(firstSlack); ; slack *= 2 {
		p.pass++
		p.visited = p.visited[:0]
		for _, i := range roots {
			p.update(i)
		}
		done := true
		for _, i := range roots {
			c := &p.cells[i]
			switch {
			case c.stuck || c.status == Undefined:
			case c.status == Undecided:
				c.shrink = slack
			default:
				c.shrink = wanted(c, slack)
			}
			done = done && c.shrink == 0
		}
		if done || slack > maxPrecision {
			return
		}
		for k := len(p.visited) - 1; k >= 0; k-- {
			p.tune(p.visited[k], slack)
		}
	}
}

// tune raises the precision of step i as far as its shrink needs, and passes
// the demand on to the operands that widen it.
func (p *precise) tune(i int, slack int64) {
	c, s := &p.cells[i], &p.steps[i]
	if c.shrink <= 0 || c.stuck || c.status == Undefined || c.status == Defined && c.IsPoint() {
		return
	}
	if c.status == Defined && !s.Op.Boolean() {
		prec := min(c.shrink+c.Accuracy()+4, precisionLimit(s.Op))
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
		case inherited:
		case c.status != Defined || s.Op.Boolean():
			a.shrink = max(a.shrink, slack+amplified(s.Op, a))
		default:
			other := &p.cells[s.Args[1-min(k, 1)]]
			a.shrink = max(a.shrink, c.shrink-spare(s.Op, k, c, a, other)+amplified(s.Op, a))
		}
	}
}

func precisionLimit(op expr.Op) int64 {
	if op >= expr.Erf && op <= expr.Lgamma {
		return maxSpecialPrecision
	}
	return maxPrecision
}

// spare is how many bits lie between the width of z and the share of it that
// comes from a, which is operand k.
func spare(op expr.Op, k int, z, a, other *cell) int64 {
	share := a.Width()
	switch {
	case z.Width() == mpfr.Beyond:
		return 0
	case op == expr.Add, op == expr.Sub, op == expr.Fmin, op == expr.Fmax,
		op == expr.Sin, op == expr.Atan, op == expr.Tanh, op == expr.Asinh:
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

// amplified is how many bits a must narrow before the result of op begins to.
func amplified(op expr.Op, a *cell) int64 {
	switch op {
	case expr.Sin, expr.Cos, expr.Tan, expr.Exp, expr.Exp2, expr.Expm1, expr.Sinh, expr.Cosh, expr.Tanh, expr.Erf, expr.Erfc:
		if a.Width() < maxPrecision {
			return max(a.Width(), 0)
		}
	}
	return 0
}

// isStuck guesses whether more precision would be wasted on z, which has just
// been computed from Defined operands. A wrong guess can only lose a point.
func isStuck(op expr.Op, z *cell, operands [3]*cell) bool {
	a, b := operands[0], operands[1]
	switch {
	case z.status == Undefined || z.status == Defined && z.IsPoint():
		return false
	case z.status == Defined && z.Accuracy() == 0 && (z.Bottom() > mpfr.MaxExp/2 || z.Top() < -mpfr.MaxExp/2):
		return true
	case (op == expr.Sin || op == expr.Cos || op == expr.Tan) && a.Bottom() > maxPrecision:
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
