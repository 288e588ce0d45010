package exact

import (
	"context"
	"math/bits"

	"github.com/chassis-fp/chassis/core/internal/ir/tape"
	"github.com/chassis-fp/chassis/core/internal/truth/exact/mpfr"
	"github.com/chassis-fp/chassis/internal/expr"
)

// cell is what is known about one step at the current point.
type cell struct {
	*mpfr.Interval // Meaningful only if the status is Defined.
	status         Status
	stuck          bool // Whether the exponent range, not the precision, is what limits it.
	prec           int
	shrink         int64 // By how many bits the next pass should narrow it.
	lastWidth      int64 // Of a root, in the pass before.

	point, pass int // When it was last visited.
	computed    int // When it was last computed; zero if it must be again.
}

// precise evaluates a tape on MPFR intervals, one point at a time. It visits
// only the arms that are taken, and keeps constants from point to point.
type precise struct {
	calculator
	ctx     context.Context
	steps   []tape.Step
	cells   []cell
	memory  []mpfr.Interval
	visited []int // In this pass, operands first.

	cols        [][]float64
	row         int
	point, pass int
	retries     int // Passes before this one, at this point.
	clock       int
	work        int64
	polled      int64 // The work at the last look at ctx.
	cancelled   bool

	failure error // That of an opaque function's reference, which also cancels.
	doubted *cell // The call of an opaque function that is made to be off by an ulp, if any.
}

// newPrecise returns an evaluator that the caller must close. It takes memory only when first used.
func newPrecise(ctx context.Context, t *tape.Tape, cols [][]float64) *precise {
	return &precise{ctx: ctx, steps: t.Steps, cols: cols}
}

func (p *precise) allocate() {
	n := len(p.steps)
	p.cells, p.memory = make([]cell, n), mpfr.NewIntervals(n+calculatorIntervals)
	p.calculator = newCalculator(p.memory[n:])
	for i := range p.cells {
		p.cells[i] = cell{Interval: &p.memory[i], prec: firstPrecision}
	}
}

func (p *precise) close() { mpfr.Free(p.memory) }

// moveTo makes a row of the columns the current point.
func (p *precise) moveTo(row int) {
	if p.memory == nil {
		p.allocate()
	}
	p.row = row
	p.point++
}

// update brings step i up to date with the point and the precisions.
func (p *precise) update(i int) *cell {
	c, s := &p.cells[i], &p.steps[i]
	if c.pass == p.pass {
		return c
	}
	if c.point != p.point && s.Varies {
		c.prec, c.computed = firstPrecision, 0
	}
	c.point, c.pass, c.shrink = p.point, p.pass, 0

	var operands [3]*cell
	stale := c.computed == 0
	for k, a := range s.Operands() {
		if k > 0 && !needs(s.Op, k, operands[0]) {
			continue
		}
		operands[k] = p.update(a)
		stale = stale || operands[k].computed > c.computed
	}
	if stale {
		p.compute(c, s, operands)
		p.clock++
		c.computed = p.clock
	}
	p.visited = append(p.visited, i)
	return c
}

// needs reports whether operand k matters, given the first.
func needs(op expr.Op, k int, first *cell) bool {
	switch {
	case first.status == Undefined:
		return false
	case !op.Lazy():
		return true
	case first.status != Defined:
		return false
	case op == expr.Or || k == 2:
		return first.Lo().Sign() == 0
	}
	return first.Hi().Sign() > 0
}

func (p *precise) compute(c *cell, s *tape.Step, operands [3]*cell) {
	c.status, c.stuck = Defined, false
	for _, a := range operands {
		if a != nil && a.status != Defined && c.status != Undefined {
			c.status, c.stuck = a.status, c.stuck || a.stuck
		}
	}
	if c.status != Defined {
		if first := operands[0]; s.Op.Lazy() && first.status == Defined && !first.IsPoint() {
			c.status, c.stuck = Undecided, first.stuck // The faulty arm may not be taken.
		} else if c.status == Undecided {
			c.stuck = c.stuck || hasUnbounded(s.Op, operands)
		}
		return
	}
	a, b := operands[0], operands[1]
	if p.spend(cost(s.Op, c.prec, a.interval())); p.cancelled {
		c.status, c.stuck = Undecided, true
		return
	}
	if p.prec = c.prec; s.Op.Opaque() {
		p.opaque(s.Op, c, operands)
		return
	}
	switch s.Op {
	case expr.Var:
		if x := p.cols[s.Index][p.row]; x == x {
			c.Set(x, x)
		} else {
			c.status = Undefined
		}
	case expr.Num:
		c.SetRat(s.Value, c.prec)
	case expr.If:
		p.choose(c, b, operands[2])
	case expr.And, expr.Or:
		p.connect(s.Op, c, a, b)
	default:
		c.status = p.apply(s.Op, c.Interval, a.interval(), b.interval())
	}
	c.stuck = isStuck(s.Op, c, operands)
}

func (c *cell) interval() *mpfr.Interval {
	if c == nil {
		return nil
	}
	return c.Interval
}

// choose joins the arms that may be taken; the others are nil.
func (p *precise) choose(c, then, otherwise *cell) {
	if then == nil {
		then = otherwise
	} else if otherwise == nil {
		otherwise = then
	}
	p.join(c.Interval, then.Interval, otherwise.Interval)
}

func (p *precise) connect(op expr.Op, c, a, b *cell) {
	if b == nil {
		b = a
	}
	pick := expr.Fmin
	if op == expr.Or {
		pick = expr.Fmax
	}
	p.apply(pick, c.Interval, a.Interval, b.Interval)
}

// spend counts work, and now and then looks at the context.
func (p *precise) spend(work int64) {
	const pollEvery = 1 << 20
	if p.work += work; p.work-p.polled > pollEvery {
		p.polled, p.cancelled = p.work, p.cancelled || p.ctx.Err() != nil
	}
}

func isElementary(op expr.Op) bool { return op.Class() == expr.Elementary }

func isPeriodic(op expr.Op) bool { return op.Entry().Shape == expr.Periodic }

// cost is a rough model of the time that op takes on a, in nanoseconds.
func cost(op expr.Op, prec int, a *mpfr.Interval) int64 {
	words := int64(prec+63) / 64
	switch {
	case op.Opaque():
		return referenceWork
	case op == expr.Digamma && isVast(a, prec):
		return 2 * cost(expr.Log, prec, a)
	case op == expr.Lbeta || op == expr.Digamma:
		return 3 * cost(expr.Lgamma, prec, a)
	case isBessel(op) && op < expr.Y0 && a.Top() < -int64(prec)/16:
		return 2000 + 200*words
	case op == expr.Erfinv || op == expr.Erfcinv:
		return 6 * cost(expr.Erf, prec, a)
	case op == expr.Tgamma || op == expr.Lgamma || isBessel(op):
		words += int64(a.Lo().Bits()) / 64 // Near a root, MPFR works at the length of the operand too.
		return 10000 + 2000*words*words
	case op.Class() == expr.Special: // Until it has saturated, MPFR's series for erf takes about a² terms.
		terms := int64(0)
		if top := a.Top(); top > 1 && 2*top <= int64(bits.Len(uint(prec))) {
			terms = 1 << (2 * top)
		}
		return 3000 + 500*words*words + 20*terms*words
	case isElementary(op) && op != expr.Pow && op != expr.Log && (a.Top() < -int64(prec)/16 || a.Top() > maxPrecision):
		return 1000 + 100*words
	case op == expr.Asin || op == expr.Acos || op == expr.Atan:
		return 2500*words + 50*words*words
	case isElementary(op):
		return 1000 + 500*words + 20*words*words
	case op == expr.Mul || op == expr.Div || op == expr.Sqrt || op == expr.Cbrt:
		return 120 + 10*words + words*words/2
	}
	return 120 + 3*words
}
