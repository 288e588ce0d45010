package ball

import "github.com/chassis-fp/chassis/internal/expr"

// trustBits is how near the root its estimate in binary64 is expected to be. That is then checked.
const trustBits = 44

func (t *tables) erfinv(a Ball) Ball {
	switch {
	case a.isZero():
		return a
	case !a.bounded() || a.hi == 0:
		return failure(a, a)
	case a.exp >= -1:
		return t.erfcinv(one.sub(a.abs())).withSignOf(a)
	}
	root := Exact(expr.Compute(expr.Erfinv, a.approx(), 0, 0))
	return t.newton(root, a.sub(t.erf(root)))
}

func (t *tables) erfcinv(a Ball) Ball {
	switch {
	case !a.bounded() || a.hi == 0:
		return failure(a, a)
	case a.hi < 0:
		return undefined
	case a.approx() > 1.75:
		return t.erfcinv(two.sub(a)).neg()
	case a.approx() > 0.75:
		return t.erfinv(one.sub(a))
	}
	root := Exact(expr.Compute(expr.Erfcinv, a.approx(), 0, 0))
	return t.newton(root, t.erfc(root).sub(a))
}

// newton encloses the point at which erf has grown by gain since root. By the mean value theorem it
// is gain over some slope away, if that stays within the neighbourhood whose slopes were taken.
func (t *tables) newton(root, gain Ball) Ball {
	if !root.bounded() || root.hi == 0 {
		return unknown
	}
	reach := root.exp - trustBits
	step := gain.div(t.bell(root.add(around(reach))).scale(1))
	if !step.isZero() && (!step.bounded() || step.exp > reach-2) {
		return unknown
	}
	return root.add(step)
}
