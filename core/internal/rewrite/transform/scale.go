package transform

import (
	"math/bits"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

// maxScaled is the most variables that are scaled together. Each costs three operations.
const maxScaled = 4

// Scale factors the largest of some variables out of e, where e is homogeneous in them.
// Their squares and products then stay in range. E must be one of reals.
func Scale(reals *expr.Reals, e *expr.Expr) (forms []*expr.Expr) {
	var tried []uint64
	for _, part := range slices.Backward(expr.Postorder(e)) {
		set := reals.Vars(part)
		if n := bits.OnesCount64(set); part != e && part.Op != expr.Add && part.Op != expr.Sub && part.Op != expr.Fma ||
			n < 2 || n > maxScaled || slices.Contains(tried, set) {
			continue
		}
		tried = append(tried, set)
		degree, highest, ok := homogeneity(reals, e, set)
		if !ok || highest <= max(degree, 1) || degree != 0 && degree != 1 && degree != -1 {
			continue
		}
		var largest *expr.Expr
		for _, v := range expr.Variables(part) {
			if size := expr.New(expr.Fabs, expr.Variable(v)); largest == nil {
				largest = size
			} else {
				largest = expr.New(expr.Fmax, largest, size)
			}
		}
		scaled := expr.Rewrite(e, func(e *expr.Expr) *expr.Expr {
			if e.Op == expr.Var && set&expr.VarBit(e.Index) != 0 {
				return expr.New(expr.Div, e, largest)
			}
			return e
		})
		if op, ok := map[float64]expr.Op{1: expr.Mul, -1: expr.Div}[degree]; ok {
			scaled = expr.New(op, scaled, largest)
		}
		forms = append(forms, scaled)
	}
	return forms
}

// homogeneity finds the power of m by which e grows when a set of its variables grow by m, and the highest of any part.
func homogeneity(reals *expr.Reals, e *expr.Expr, set uint64) (degree, highest float64, ok bool) {
	degrees := map[*expr.Expr]float64{}
	for _, part := range expr.Postorder(e) {
		var of [3]float64
		for i, a := range part.Args {
			of[i] = degrees[a]
		}
		switch degree, ok = of[0], true; part.Op {
		case expr.Var:
			degree = float64(min(reals.Vars(part)&set, 1))
		case expr.Neg, expr.Fabs, expr.Copysign:
		case expr.Add, expr.Sub, expr.Hypot, expr.Fmin, expr.Fmax:
			ok = of[0] == of[1]
		case expr.Atan2:
			degree, ok = 0, of[0] == of[1]
		case expr.Mul:
			degree += of[1]
		case expr.Div:
			degree -= of[1]
		case expr.Fma:
			degree, ok = of[2], of[0]+of[1] == of[2]
		case expr.Sqrt:
			degree /= 2
		default:
			if ok = of == [3]float64{}; part.Op == expr.Pow && part.Args[1].Op == expr.Num {
				power, _ := part.Args[1].Value.Float64()
				degree, ok = degree*power, true
			}
		}
		if !ok {
			return 0, 0, false
		}
		degrees[part], highest = degree, max(highest, degree)
	}
	return degree, highest, true
}
