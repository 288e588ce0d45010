package emit

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// constant writes a Num.
func (d *dialect) constant(n program.Node) code {
	return literal(d.fill("constant", n.Format, d.number(n, "number")))
}

// typed writes a Num where no other operand gives it a type.
func (d *dialect) typed(n program.Node) code {
	if d.template("typed_number", n.Format) != "" {
		return literal(d.fill("constant", n.Format, d.number(n, "typed_number")))
	}
	return d.shape(d.template("typed", n.Format)).apply(d.constant(n))
}

func literal(text string) code {
	return code{text: text, level: shapeOf(target.Template(text), grammar{}).level, free: true}
}

// number writes a Num as a bare number, as the entry of a table is. The slot is for one that has digits.
func (d *dialect) number(n program.Node, slot string) (text string) {
	size := math.Abs(n.Value)
	switch named := slices.IndexFunc(d.Constants[n.Format], func(c target.Constant) bool { return c.Value == size }); {
	case math.IsNaN(n.Value):
		return d.fill("nan", n.Format)
	case size == 0 && math.Signbit(n.Value) && d.template("negative_zero", n.Format) != "":
		return d.fill("negative_zero", n.Format)
	case math.IsInf(size, 0):
		text = d.fill("infinity", n.Format)
	case named >= 0:
		text = d.Constants[n.Format][named].Name
	default:
		mantissa, exponent := spell(shortest(n))
		double := strings.TrimSuffix(digitsOf(spell(strconv.FormatFloat(size, 'e', -1, 64))), ".0")
		text = d.fill(slot, n.Format, digitsOf(mantissa, exponent), mantissa, strconv.Itoa(exponent), double)
	}
	if math.Signbit(n.Value) {
		text = "-" + text
	}
	return text
}

func digitsOf(mantissa string, exponent int) string {
	if exponent == 0 {
		return mantissa
	}
	return strings.TrimSuffix(mantissa, ".0") + "e" + strconv.Itoa(exponent)
}

// shortest returns the magnitude of a finite Num as d.ddde±dd, in the fewest
// digits that read back exactly. A format that is narrower than binary32 is
// written exactly, because languages often keep it in a wider type.
func shortest(n program.Node) string {
	x := math.Abs(n.Value)
	switch {
	case n.Format.Wide() && x != 0:
		sum := new(big.Float).SetPrec(uint(n.Format.Sig)).SetFloat64(n.Value)
		sum.Abs(sum.Add(sum, big.NewFloat(n.Tail)))
		// Text's own shortest form can miss by one ulp just above a power of two.
		for digits := 0; ; digits++ {
			text := sum.Text('e', digits)
			exact, _ := new(big.Rat).SetString(text)
			if new(big.Float).SetPrec(sum.Prec()).SetRat(exact).Cmp(sum) == 0 {
				return text
			}
		}
	case n.Format == ieee.Binary32:
		// Python reads a literal as a double first, and rounding twice can differ.
		text := strconv.FormatFloat(x, 'e', -1, 32)
		if double, err := strconv.ParseFloat(text, 64); err == nil && n.Format.Round(double) == x {
			return text
		}
		return strconv.FormatFloat(x, 'e', 8, 64)
	}
	return strconv.FormatFloat(x, 'e', -1, 64)
}

// spell moves the point of d.ddde±dd to where a person would put it. The
// mantissa always has a point, so that no language takes it for an integer.
func spell(scientific string) (mantissa string, exponent int) {
	mantissa, power, _ := strings.Cut(scientific, "e")
	exponent, _ = strconv.Atoi(power)
	digits := strings.Replace(mantissa, ".", "", 1)
	whole := 1 // Digits before the point.
	switch zeros := exponent + 1 - len(digits); {
	case -4 <= exponent && exponent < 0:
		digits, exponent = strings.Repeat("0", -exponent)+digits, 0
	case 0 <= exponent && exponent < 16 && zeros <= 4:
		digits, whole, exponent = digits+strings.Repeat("0", max(zeros, 0)), exponent+1, 0
	}
	if whole == len(digits) {
		digits += "0"
	}
	return digits[:whole] + "." + digits[whole:], exponent
}
