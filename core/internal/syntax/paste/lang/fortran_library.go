package lang

import (
	"regexp"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang/fortran"
)

// Fortran has the intrinsics of Fortran 2008, and the older names for each precision.
var Fortran = &Language{
	Name: "Fortran", ID: "fortran", Extensions: []string{".f90", ".f95", ".f03", ".f08", ".f", ".for"}, Parse: fortran.Parse, FirstIndex: 1,
	Declares: regexp.MustCompile(`(?im)^[ \t\d]*(?:end *(?:function|subroutine|module|program)\b|implicit +\w|subroutine +\w|double +precision\b|` +
		`(?:real|integer) *(?:\*\d+|\([^=\n]*\)|\(kind *=.*\))? *(?:::|, *\w|function\b)|(?:pure|elemental) +\w)`),
	Suggests: regexp.MustCompile(`(?i)\.(?:and|or|not|[lg][te]|eq|ne)\.|\bthen\b|\b(?:dsqrt|dexp|dlog|dabs|dble)\(`),
	Implicit: fortran.Implicit,
	Types: types(map[string]Scalar{
		"doubleprecision dble dfloat 8 real64 dp c_double": Double, "real sngl float 4 real32 sp c_float": Single, "10 16 real128 qp c_long_double": wide,
		"integer": signed(32), "logical": Bool, "complex cmplx dcmplx": complexNumber,
	}, implicitTypes()),
	Operators: merged(arithmetic, map[string]string{
		"//2": "(quotient a b)", "**/2": "(power a b)", "/=/2 .ne./2": "(!= a b)", ".eq./2": "(== a b)", ".not./1": "(not a)",
		".lt./2": "(< a b)", ".le./2": "(<= a b)", ".gt./2": "(> a b)", ".ge./2": "(>= a b)", ".neqv./2": "(bitxor a b)", ".eqv./2": "(not (bitxor a b))",
	}),
	Functions: merged(
		prefixed("d", "a", "abs sqrt exp log log10 sin cos tan asin acos atan sinh cosh tanh erf erfc gamma"),
		map[string]string{
			"sign dsign isign": "(copysign a b)", "mod dmod amod": "(fmod a b)", "modulo": "(modulo a b)", "dim ddim": "(fdim a b)", "merge": "(if c a b)",
			"int/1 ifix idint": "(int a)", "nint/1 idnint": "(int (round a))", "floor/1": "(int (floor a))", "ceiling/1": "(int (ceil a))",
			"aint/1 dint": "(trunc a)", "anint/1 dnint": "(round a)", "iabs": "(fabs a)", "alog": "(log a)", "alog10": "(log10 a)", "atan/2 datan2": "(atan2 a b)",
			"dmax1/2 amax1/2 max0/2": "(fmax a b)", "dmin1/2 amin1/2 min0/2": "(fmin a b)", "log_gamma algama dlgama": "(lgamma a)", "erfc_scaled": "(erfcx a)",
			"bessel_j0 besj0": "(j0 a)", "bessel_j1 besj1": "(j1 a)", "bessel_y0 besy0": "(y0 a)", "bessel_y1 besy1": "(y1 a)", "scale": ldexp,
			"epsilon": "(epsilon a)", "huge": "(huge a)", "tiny": "(tiny a)", "ieee_is_nan": "(isnan a)", "ieee_is_finite": "(isfinite a)", "size/1": "(length a)",
			"sum product dot_product norm2 matmul maxval minval": "?it works on a whole array, which is a loop", "aimag conjg": "?complex numbers are not supported",
		}),
	Spelling: Spelling{RealPoint: "d0", Convert: "dble($a)", Mixes: true, Names: merged(map[string]string{
		"pow": "$a**$b", "fabs": "abs($a)", "fmin": "min($a, $b)", "fmax": "max($a, $b)", "copysign": "sign($a, $b)", "tgamma": "gamma($a)",
		"lgamma": "log_gamma($a)", "PI": "acos(-1d0)", "E": "exp(1d0)",
		"fma expm1 log1p cbrt exp2 log2 fdim trunc round nearbyint fmod remainder ceil floor": "",
	})},
}

// implicitTypes are those that hold without an implicit statement.
func implicitTypes() map[string]Scalar {
	table := map[string]Scalar{}
	for letter := byte('a'); letter <= 'z'; letter++ {
		if table[fortran.Implicit(letter)] = Single; 'i' <= letter && letter <= 'n' {
			table[fortran.Implicit(letter)] = signed(32)
		}
	}
	return table
}
