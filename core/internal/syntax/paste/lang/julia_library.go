package lang

import (
	"regexp"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang/julia"
)

// Julia has Base, SpecialFunctions and LogExpFunctions.
var Julia = &Language{
	Name: "Julia", ID: "julia", Extensions: []string{".jl"}, Parse: julia.Parse, Dynamic: true, Promotes: true, Assigns: Enclosing, FirstIndex: 1,
	Declares: regexp.MustCompile(`(?m)^\s*(?:@\S+ +)*function\b|\) +where\b|\w::(?:Float|Real|Int|Number|Abstract|T\b)|^\s*using +[A-Z]\w*\s*(?:$|[:,])|` +
		`^\s*(?:@(?:inline|fastmath)|const +[^\s:=]+ *=[^;]*$)|= *(?:begin|let)\b`),
	Suggests: regexp.MustCompile(`(?m)\b(?:one|zero|oftype|evalpoly|eps)\(|@\w|\bend$|\bim\b`),
	Types: types(map[string]Scalar{
		"Float64 Cdouble": Double, "Real Number AbstractFloat": {Class: Real}, "Float32 Cfloat": Single, "Float16": half, "BigFloat": wide, "Bool": Bool,
		"Int Int64 Integer Signed": Long, "Int32 Cint": signed(32), "UInt UInt64 Unsigned": unsigned(64), "UInt32": unsigned(32),
		"Complex ComplexF64 ComplexF32 complex": complexNumber,
	}),
	Operators: merged(arithmetic, map[string]string{
		"^/2": "(pow a b)", "%/2": "(fmod a b)", "÷/2": "(trunc (/ a b))", "\\/2": "(/ b a)", "///2": "(/ a b)", "⊻/2": "(bitxor a b)",
		"√/1": "(sqrt a)", "∛/1": "(cbrt a)", "≤/2": "(<= a b)", "≥/2": "(>= a b)", "≠/2": "(!= a b)", "===/2": "(same a b)", "!==/2": "(not (same a b))",
	}),
	Libraries: merged(map[string]string{"Base Base.Math Base.MathConstants MathConstants SpecialFunctions LogExpFunctions StatsFuns NaNMath": ""}),
	Constants: merged(map[string]string{
		"im": "?complex numbers are not supported", "Inf32 Inf64": "(INFINITY)", "NaN32 NaN64": "(NAN)", "twoπ": "(* 2 (PI))", "halfπ": "(PI_2)",
		"sqrt2": "(SQRT2)", "invsqrt2": "(SQRT1_2)", "logtwo": "(LN2)", "log2π": "(log (* 2 (PI)))", "sqrt2π": "(sqrt (* 2 (PI)))",
	}),
	Functions: merged(map[string]string{
		"round/1": "(nearbyint a)", "log/2": "(/ (log b) (log a))", "atan/2": "(atan2 a b)", "mod": "(modulo a b)", "rem/2": "(fmod a b)",
		"div/2": "(trunc (/ a b))", "fld": "(floor (/ a b))", "cld": "(ceil (/ a b))", "sincos": sincos, "ldexp": ldexp, "erf/2": "(- (erf b) (erf a))",
		"one oneunit": "(convert 1 a)", "zero": "(convert 0 a)", "oftype convert": "(convert b a)", "float real": "(floating a)", "typeof eltype": "(typeof a)",
		"floor/2": "(convert (floor b) a)", "ceil/2": "(convert (ceil b) a)", "trunc/2": "(convert (trunc b) a)", "round/2": "(convert (nearbyint b) a)",
		"eps/0": "0x1p-52", "eps/1": "(epsilon (type a))", "floatmax": "(huge a)", "floatmin": "(tiny a)", "promote/2": "(array a b)", "promote/3": "(array a b c)",
		"iszero": "(== a 0)", "isone": "(== a 1)", "iseven": "(== (fmod a 2) 0)", "isodd": "(!= (fmod a 2) 0)", "isinteger": "(== a (floor a))",
		"flipsign": "(if (signbit b) (- a) a)", "minmax": "(array (fmin a b) (fmax a b))", "evalpoly": "(horner a b)", "length": "(length a)",
		"fourthroot": "(sqrt (sqrt a))", "factorial": "(tgamma (+ a 1))", "mod2pi": "(modulo a (* 2 (PI)))", "SVector/2": "(array a b)", "SVector/3": "(array a b c)",
		"log1mexp": "(log (- (expm1 a)))", "logexpm1": "(log (expm1 a))", "xlogx": "(xlogy a a)", "normcdf/1": "(ndtr a)", "normlogcdf/1": "(log_ndtr a)",
		"normccdf/1": "(ndtr (- a))", "norminvcdf/1": "(ndtri a)", "beta/2": "(/ (* (tgamma a) (tgamma b)) (tgamma (+ a b)))",
		"sum prod maximum minimum/1 norm dot map": "?it works on a whole array, which is a loop",
	}),
	Spelling: Spelling{Dialects: []Dialect{broadcasting}, Names: merged(map[string]string{
		"pow": "$a^$b", "fabs": "abs($a)", "fmin": "min($a, $b)", "fmax": "max($a, $b)", "atan2": "atan($a, $b)", "tgamma": "gamma($a)", "lgamma": "loggamma($a)",
		"nearbyint": "round($a)", "fmod": "rem($a, $b)", "PI": "π", "E": "ℯ", "fdim round remainder": "",
	})},
}

// broadcasting is for code whose operands may be arrays.
var broadcasting = Dialect{
	Sign: regexp.MustCompile(`\.[-+*/^(]`), Local: true,
	Words: strings.NewReplacer("(", ".(", " + ", " .+ ", " - ", " .- ", "*", " .* ", "/", " ./ ", "^", " .^ "),
}
