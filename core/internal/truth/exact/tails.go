package exact

import (
	"math/big"

	"github.com/chassis-fp/chassis/internal/expr"
)

// byTails spares a formula the hundreds of bits that cancel where erf nears ±1, or in the logarithm of
// a beta function. MPFR takes milliseconds for those.
func byTails(e *expr.Expr) *expr.Expr {
	isOne := func(e *expr.Expr) bool { return e.Op == expr.Num && e.Value.Cmp(big.NewRat(1, 1)) == 0 }
	var reals expr.Reals
	return expr.Rewrite(e, func(e *expr.Expr) *expr.Expr {
		if e.Op == expr.Call && e.Meaning.Op.SpecialFunction() {
			return expr.Substitute(e.Meaning, e.Args)
		}
		if e.Op == expr.Log && e.Args[0].Op == expr.Ndtr {
			return expr.New(expr.LogNdtr, e.Args[0].Args[0])
		}
		if e.Op != expr.Add && e.Op != expr.Sub {
			return e
		}
		switch a, b := e.Args[0], e.Args[1]; {
		case e.Op == expr.Sub && isOne(a) && b.Op == expr.Erf:
			return expr.New(expr.Erfc, b.Args[0])
		case e.Op == expr.Add && isOne(a) && b.Op == expr.Erf:
			return expr.New(expr.Erfc, expr.New(expr.Neg, b.Args[0]))
		case e.Op == expr.Add && isOne(b) && a.Op == expr.Erf:
			return expr.New(expr.Erfc, expr.New(expr.Neg, a.Args[0]))
		case e.Op == expr.Sub && isOne(a) && b.Op == expr.Ndtr:
			return expr.New(expr.Ndtr, expr.New(expr.Neg, b.Args[0]))
		case e.Op == expr.Sub && a.Op == expr.Add && b.Op == expr.Lgamma && a.Args[0].Op == expr.Lgamma && a.Args[1].Op == expr.Lgamma:
			x, y := a.Args[0].Args[0], a.Args[1].Args[0]
			if sum := reals.Of(b.Args[0]); sum == reals.New(expr.Add, x, y) || sum == reals.New(expr.Add, y, x) {
				return expr.New(expr.Lbeta, x, y)
			}
		}
		return e
	})
}
