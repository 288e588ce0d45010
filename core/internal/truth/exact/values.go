package exact

import (
	"cmp"
	"context"
	"math"

	"github.com/chassis-fp/chassis/core/internal/ir/tape"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Far is where exponents saturate. A Value with an Exp of Far or -Far gives only
// a sign, and says that the magnitude is at least that extreme.
const Far = 1 << 29

// negligible is the exponent below which a number that cannot be told from
// zero counts as zero: no product with a float64 brings it back into range.
const negligible = -2200

// Value is the number (Hi + Lo) * 2^Exp. The magnitude of Hi is in [1, 2],
// unless the number is zero or infinite. A truth value is 0 or 1.
type Value struct {
	Hi, Lo float64
	Exp    int
	Known  bool // False where the number is undefined or undecided.
}

// Float64 is about the nearest float64 to v, or NaN if v is not known.
func (v Value) Float64() float64 {
	if !v.Known {
		return math.NaN()
	}
	return math.Ldexp(v.Hi, v.Exp)
}

// Values returns values[root][point], each with a relative error of about
// 2^-bits, for bits up to 106. What the roots share is computed once. Its
// errors are those of Machine.Eval.
func Values(ctx context.Context, roots []*expr.Expr, points int, cols [][]float64, bits int) ([][]Value, error) {
	return ValuesWithin(ctx, roots, points, cols, bits, math.MaxInt64)
}

// ValuesWithin is Values for as many of the points as some work allows, in the unit of Machine.Work. The rest are not Known.
func ValuesWithin(ctx context.Context, roots []*expr.Expr, points int, cols [][]float64, bits int, work int64) ([][]Value, error) {
	values, err := evaluate(ctx, roots, points, cols, bits, work)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	return values, nil
}

// Constant is the Value of a formula without variables. The end of ctx stops only one that takes long,
// so work that is being cancelled still sees the constants that it is used to.
func Constant(ctx context.Context, e *expr.Expr, bits int) Value {
	values, err := evaluate(ctx, []*expr.Expr{e}, 1, nil, bits, math.MaxInt64)
	if err != nil {
		return Value{}
	}
	return values[0][0]
}

// evaluate gives an error only if it was cut short.
func evaluate(ctx context.Context, roots []*expr.Expr, points int, cols [][]float64, bits int, work int64) ([][]Value, error) {
	t := tape.New(ieee.Binary64)
	steps, values := make([]int, len(roots)), make([][]Value, len(roots))
	for i, root := range roots {
		steps[i], values[i] = t.Add(byTails(root)), make([]Value, points)
	}
	p := newPrecise(ctx, t, cols)
	defer p.close()
	q, all, wanted := newQuick(t), newRoute(t, steps...), accurateTo(bits)
	tolerance := math.Ldexp(1, -bits)
	var open []int
	for row := 0; row < points && p.work < work && !p.cancelled; row++ {
		q.run(all.steps, cols, row)
		p.spend(all.work)
		open = open[:0]
		for i, step := range steps {
			if hi, lo, rad, exp, ok := q.balls[step].Parts(); ok && rad <= tolerance*math.Abs(hi) && max(exp, -exp) < Far {
				values[i][row] = Value{hi, lo, int(exp), true}
			} else if !q.balls[step].Undefined() {
				open = append(open, step)
			}
		}
		if len(open) == 0 {
			continue
		}
		p.moveTo(row)
		p.refine(open, wanted)
		for i, step := range steps {
			if !values[i][row].Known && !q.balls[step].Undefined() {
				values[i][row] = p.cells[step].value(bits)
			}
		}
	}
	if p.cancelled {
		return nil, cmp.Or(p.failure, ctx.Err())
	}
	return values, nil
}

func accurateTo(bits int) goal {
	return func(c *cell, slack int64) int64 {
		switch {
		case c.value(bits).Known:
			return 0
		case c.Accuracy() > 0:
			return int64(bits) + guard - c.Accuracy()
		}
		return slack
	}
}

func (c *cell) value(bits int) Value {
	if c.status != Defined {
		return Value{}
	}
	switch {
	case c.IsPoint() && (c.HasZero() || c.Lo().IsInf()):
	case c.Bottom() > Far:
		return Value{Hi: float64(c.Lo().Sign()), Exp: Far, Known: true}
	case c.Top() < -Far && !straddles(c.Interval):
		return Value{Hi: math.Copysign(1, float64(c.Lo().Sign())), Exp: -Far, Known: true}
	case c.HasZero():
		return Value{Known: c.Top() < negligible}
	case c.Accuracy() < int64(bits):
		return Value{}
	}
	hi, lo, exp := c.Lo().Split()
	return Value{hi, lo, int(exp), true}
}
