package policy

import "github.com/chassis-fp/chassis/internal/ieee"

// Coarse reports whether a format has so few digits that a few roundings leave none, as those of 8 bits have.
// No rounding is negligible there, and no error can reach GrossBits.
func Coarse(f ieee.Format) bool { return f.Sig < GrossBits }

// oneUlp is the error in bits of a neighbour of the true result, and a little more.
const oneUlp = 1.01

// ReliableBits is the most error within a program's reliable sizes.
func ReliableBits(f ieee.Format) int {
	if Coarse(f) {
		return int(LostBits(f))
	}
	return GrossBits
}
