package fpcore

import (
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

var (
	numberStart  = regexp.MustCompile(`^[-+]?[.,]?\d`)
	decimal      = regexp.MustCompile(`^(?i)([-+]?(?:\d+\.?\d*|\.\d+))(?:[ef]([-+]?\d+))?$`)
	hexadecimal  = regexp.MustCompile(`^(?i)([-+]?0x(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+))(?:p([-+]?\d+))?$`)
	rational     = regexp.MustCompile(`^([-+]?\d+)/(\d+)$`)
	decimalComma = regexp.MustCompile(`^(?i)[-+]?\d*,\d+(e[-+]?\d+)?$`)
	imaginary    = regexp.MustCompile(`^(?i)[-+\d._ef/]+(?:i|j|im)$`)
	// Herbie's files mark an exponent with f, but these are types in Rust and C++.
	typed = regexp.MustCompile(`^(?i)[-+\d.]+f(?:16|32|64|128)$`)
)

// maxBits is source.MaxExponent as a power of two.
var maxBits = int(math.Ceil(source.MaxExponent * math.Log2(10)))

// number reads an atom that starts like a number.
func number(d *sexp.Datum) (*big.Rat, *diag.Error) {
	if typed.MatchString(d.Text) {
		return nil, diag.Errorf(d.Span, "%s is ambiguous: its suffix could be a type or an exponent", diag.Quote(d.Text)).
			WithHint("leave out a type, or write e for an exponent")
	}
	if m := decimal.FindStringSubmatch(d.Text); m != nil {
		mantissa, _ := new(big.Rat).SetString(m[1])
		return scale(d, mantissa, big.NewInt(10), m[2])
	}
	if m := hexadecimal.FindStringSubmatch(d.Text); m != nil {
		mantissa, _ := new(big.Rat).SetString(m[1] + "p0")
		return scale(d, mantissa, big.NewInt(2), m[2])
	}
	if m := rational.FindStringSubmatch(d.Text); m != nil {
		// Rat.SetString would take a leading zero for octal.
		p, _ := new(big.Int).SetString(m[1], 10)
		q, _ := new(big.Int).SetString(m[2], 10)
		if q.Sign() == 0 {
			return nil, diag.Errorf(d.Span, "the fraction %s has a zero denominator", diag.Quote(d.Text))
		}
		return new(big.Rat).SetFrac(p, q), nil
	}
	if decimalComma.MatchString(d.Text) {
		return nil, diag.Errorf(d.Span, "%s has a decimal comma", diag.Quote(d.Text)).
			WithHint("write %s, and no separator between thousands", strings.Replace(d.Text, ",", ".", 1))
	}
	if strings.Contains(d.Text, ",") {
		return nil, diag.Errorf(d.Span, "the number %s has a comma", diag.Quote(d.Text)).
			WithHint("write a decimal point, and separate operands by blanks")
	}
	if imaginary.MatchString(d.Text) {
		return nil, diag.Errorf(d.Span, "%s is imaginary, and complex numbers are not supported", diag.Quote(d.Text))
	}
	return nil, diag.Errorf(d.Span, "malformed number %s", diag.Quote(d.Text)).
		WithHint("FPCore has 12, 1.5e-3, 1/6 and 0x1.8p3, and a name cannot start with a digit")
}

// digits reads (digits m e b), which is m·b^e.
func digits(d *sexp.Datum) (*big.Rat, *diag.Error) {
	var parts []*big.Int
	for _, item := range d.Items[1:] {
		if n, ok := new(big.Int).SetString(item.Text, 10); ok && item.Kind == sexp.Atom {
			parts = append(parts, n)
		}
	}
	if len(d.Items) != 4 || len(parts) != 3 || parts[2].Cmp(big.NewInt(2)) < 0 {
		return nil, diag.Errorf(d.Span, "digits takes three integers: a mantissa, an exponent, and a base of at least 2")
	}
	return scale(d, new(big.Rat).SetInt(parts[0]), parts[2], d.Items[2].Text)
}

// scale multiplies r by base^exponent. An empty exponent is zero.
func scale(d *sexp.Datum, r *big.Rat, base *big.Int, exponent string) (*big.Rat, *diag.Error) {
	if exponent == "" {
		return r, nil
	}
	// The first test spares us a huge power; the second is the limit itself.
	if e, err := strconv.ParseInt(exponent, 10, 32); err == nil && max(e, -e)*int64(base.BitLen()) <= 4*int64(maxBits) {
		power := new(big.Rat).SetInt(new(big.Int).Exp(base, big.NewInt(max(e, -e)), nil))
		if e < 0 {
			power.Inv(power)
		}
		r.Mul(r, power)
		if bits := r.Num().BitLen() - r.Denom().BitLen(); max(bits, -bits) <= maxBits {
			return r, nil
		}
	}
	return nil, diag.Errorf(d.Span, "this number's exponent is too large: the limit is 1e-%d to 1e%[1]d", source.MaxExponent)
}

// spell writes r exactly: as a decimal, unless another form is much shorter.
func spell(r *big.Rat) string {
	const handicap = 20 // Characters; every binary64 value has a decimal that short.
	best := r.Num().String() + "/" + r.Denom().String()
	if twos := int(r.Denom().TrailingZeroBits()); twos == r.Denom().BitLen()-1 {
		zeros := r.Num().TrailingZeroBits()
		odd := new(big.Int).Rsh(r.Num(), zeros)
		hex := strings.Replace("0x"+odd.Text(16), "0x-", "-0x", 1) + "p" + strconv.Itoa(int(zeros)-twos)
		if len(hex)+handicap < len(best) {
			best = hex
		}
	}
	if places, exact := r.FloatPrec(); exact {
		if text := compact(r.FloatString(places)); len(text) <= len(best)+handicap {
			return text
		}
	}
	return best
}

// compact gives a plain decimal an exponent if it has many leading or trailing zeros.
func compact(plain string) string {
	unsigned := strings.TrimPrefix(plain, "-")
	whole, fraction, _ := strings.Cut(unsigned, ".")
	significant := strings.TrimLeft(whole+fraction, "0")
	exponent := len(significant) - len(fraction) - 1
	significant = strings.TrimRight(significant, "0")
	if significant == "" || exponent >= -4 && exponent < len(significant)+5 {
		return plain
	}
	mantissa := strings.TrimSuffix(significant[:1]+"."+significant[1:], ".")
	return plain[:len(plain)-len(unsigned)] + mantissa + "e" + strconv.Itoa(exponent)
}

// With up to coarseSig bits, the shortest decimal would mislead: it is 0.8 for 0.75.
const coarseSig = 4

// shortest finds the decimal with the fewest digits that rounds to value + tail in f, or for a coarse format in binary64.
func shortest(f ieee.Format, value, tail float64) *big.Rat {
	r := new(big.Rat)
	switch {
	case f.Wide():
		sum := new(big.Float).SetPrec(uint(f.Sig)).Add(big.NewFloat(value), big.NewFloat(tail))
		r.SetString(sum.Text('e', -1))
	case f == ieee.Binary64 || f.Sig <= coarseSig:
		r.SetString(strconv.FormatFloat(value, 'e', -1, 64))
	default:
		for places := range 17 {
			if r.SetString(strconv.FormatFloat(value, 'e', places, 64)); f.RoundRat(r) == value {
				break
			}
		}
	}
	return r
}
