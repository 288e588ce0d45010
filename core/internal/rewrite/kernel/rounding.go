package kernel

import "github.com/chassis-fp/chassis/internal/expr"

// nearestSize rounds a number that is not negative to an integer, with ties to even.
func (b *builder) nearestSize(size value) value {
	integral := b.twoTo(b.format.Sig - 1)
	return pick(less(size, integral), sub(add(size, integral), integral), size)
}

// rounding returns the builder of a function that rounds to an integer.
func rounding(op expr.Op) func(*builder) []Kernel {
	return func(b *builder) []Kernel {
		size := b.abs(x)
		near := b.nearestSize(size)
		down := func(near, a value) value { return pick(greater(near, a), sub(near, b.num(1)), near) }
		switch signed := b.signed(near, x); op {
		case expr.Floor:
			return whole(down(signed, x))
		case expr.Ceil:
			return whole(pick(less(signed, x), add(signed, b.num(1)), signed))
		case expr.Trunc:
			return whole(b.signed(down(near, size), x))
		case expr.Round:
			return whole(b.signed(pick(less(sub(size, near), b.num(0.5)), near, add(near, b.num(1))), x))
		default:
			return whole(signed)
		}
	}
}
