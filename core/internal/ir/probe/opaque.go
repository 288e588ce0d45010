package probe

import (
	"math"

	"github.com/chassis-fp/chassis/internal/expr"
)

// opaque asks an opaque function's reference, if that can take the operands.
func opaque(op expr.Op, x, y, z Number) Number {
	var point [expr.MaxOpaqueArity]float64
	for k, a := range []Number{x, y, z}[:op.Arity()] {
		if a.undefined() || a.err >= lost || !a.fits() {
			return Unknown()
		}
		point[k] = a.Float()
	}
	value := expr.Compute(op, point[0], point[1], point[2])
	if !(math.Abs(value) >= minNormal && math.Abs(value) <= math.MaxFloat64) {
		return Unknown()
	}
	result := Exact(value)
	err := math.Ldexp(2, -op.Reference().Result.Sig)
	for k, a := range []Number{x, y, z}[:op.Arity()] {
		if a.err > 0 {
			err += opaqueCondition(op, point, k, value) * float64(a.err)
		}
	}
	result.err = float32(capped(err))
	return result
}

// opaqueCondition estimates a condition number by a difference. Its step has
// half of the operand's digits, which balances the function's curvature against its noise.
func opaqueCondition(op expr.Op, point [expr.MaxOpaqueArity]float64, k int, value float64) float64 {
	step := math.Ldexp(1, -op.Reference().Args[k].Sig/2)
	point[k] *= 1 - step
	if c := math.Abs(expr.Compute(op, point[0], point[1], point[2])/value-1) / step; c < Huge {
		return c
	}
	return Huge
}
