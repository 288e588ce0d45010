package fit

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

const (
	gridSteps = 128
	valueBits = 96
)

// Curve is an approximation problem whose form the caller has chosen: find the R
// that minimises the largest |Weight·(R(Arg) - Value)| as Var 0 runs from Lo to Hi.
// Arg must be monotonic there. Points at which a formula is undefined are skipped.
type Curve struct {
	Arg, Value, Weight *expr.Expr
	Lo, Hi             float64
}

// Ratio is a quotient of polynomials, constant terms first. Den starts with 1.
type Ratio struct {
	Num, Den []float64
	Error    float64 // The weighted error, before the coefficients were rounded.
}

// Table holds a Curve's values, for fits of any size.
type Table struct{ problem *problem }

// Tabulate evaluates c on a grid. The only error is that of ctx.
func Tabulate(ctx context.Context, c Curve) (Table, error) {
	xs := chebyshev(c.Lo, c.Hi, 2*gridSteps)
	values, err := exact.Values(ctx, []*expr.Expr{c.Arg, c.Value, c.Weight}, len(xs), [][]float64{xs}, valueBits)
	if err != nil {
		return Table{}, err
	}
	z, value, weight := make([]double, len(xs)), make([]double, len(xs)), make([]float64, len(xs))
	for i := range xs {
		z[i], value[i], weight[i] = fromValue(values[0][i]), fromValue(values[1][i]), values[2][i].Float64()
	}
	return Table{newProblem(z, value, weight)}, nil
}

// Minimax returns the best Ratio with these numbers of terms, and coefficients
// in the format. A polynomial has one term below.
func (t Table) Minimax(numTerms, denTerms int, format ieee.Format) (Ratio, bool) {
	s, ok := t.problem.minimax(numTerms, denTerms)
	if !ok {
		return Ratio{}, false
	}
	num, den, ok := t.problem.round(s, format)
	return Ratio{num, den, s.err}, ok
}

// chebyshev returns points from lo to hi that crowd toward both, as the peaks of
// a minimax error do.
func chebyshev(lo, hi float64, steps int) []float64 {
	xs := make([]float64, steps+1)
	for k := range xs {
		s := math.Sin(math.Pi / 2 * float64(2*k-steps) / float64(steps))
		xs[k] = min(max(lo/2+hi/2+s*(hi/2-lo/2), lo), hi)
	}
	xs[0], xs[steps] = lo, hi
	return xs
}

// of writes r in z by Horner's rule.
func (r Ratio) of(z *expr.Expr) *expr.Expr {
	if len(r.Den) == 1 {
		return horner(r.Num, z)
	}
	return expr.New(expr.Div, horner(r.Num, z), horner(r.Den, z))
}

func horner(c []float64, z *expr.Expr) *expr.Expr {
	var sum *expr.Expr
	for _, c := range slices.Backward(c) {
		switch {
		case sum == nil && c == 0:
		case sum == nil:
			sum = expr.Float(c)
		case c == 0:
			sum = times(z, sum)
		default:
			sum = expr.New(expr.Add, expr.Float(c), times(z, sum))
		}
	}
	if sum == nil {
		return expr.Int(0)
	}
	return sum
}

func isOne(e *expr.Expr) bool { return e.Op == expr.Num && e.Value.Num().Cmp(e.Value.Denom()) == 0 }

func times(a, b *expr.Expr) *expr.Expr {
	switch {
	case isOne(a):
		return b
	case isOne(b):
		return a
	}
	return expr.New(expr.Mul, a, b)
}

// minus writes e - c.
func minus(e *expr.Expr, c float64) *expr.Expr {
	switch {
	case c == 0:
		return e
	case c < 0:
		return expr.New(expr.Add, e, expr.Float(-c))
	}
	return expr.New(expr.Sub, e, expr.Float(c))
}
