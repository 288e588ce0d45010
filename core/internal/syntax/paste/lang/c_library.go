package lang

import "regexp"

// C and CPP share their tables, but for abs and the precision of the library. Pasted text that
// could be either is taken for C++.
var (
	C = &Language{
		Name: "C", ID: "c", Extensions: []string{".c"}, Parse: parseC, Widens: true,
		Types: cTypes, Operators: cOperators, Libraries: cLibraries, Constants: cConstants, Spelling: cSpelling,
		Functions: merged(cFunctions, map[string]string{"abs labs llabs": "(fabs (int a))"}),
	}
	CPP = &Language{
		Name: "C or C++", ID: "c++", Extensions: []string{".cpp", ".cc", ".cxx", ".c++", ".h", ".hpp", ".hh", ".hxx", ".cu", ".cuh"}, Parse: parseCPP, Promotes: true,
		Declares: regexp.MustCompile(`(?m)^\s*(?:#\s*(?:include|define)\b|template\s*<)|\b(?:double|float|void|auto|int)\b[\s*&]+[\w:]+\s*[(=\[]|` +
			`\w[\s*&]+[\w:]+\s*\([^;{}]*\)[\w\s>-]*\{`),
		Suggests: regexp.MustCompile(`::|->|\bM_PI\b|\((?:double|float|int)\)|\bif *\(|\bfor *\(`),
		Types:    cTypes, Operators: cOperators, Libraries: cLibraries, Constants: cConstants, Spelling: cSpelling,
		Functions: merged(cFunctions, map[string]string{"labs llabs": "(fabs (int a))"}), OpenClasses: true, Selves: []string{"this"},
	}
)

var (
	cTypes = types(map[string]Scalar{
		"double double_t float64_t": Double, "float float_t float32_t": Single, "_Float16 __half": half, "__float128 _Float128": wide,
		"int int32_t": signed(32), "short int16_t": signed(16), "char int8_t": signed(8), "long int64_t ptrdiff_t ssize_t": Long,
		"unsigned uint32_t": unsigned(32), "uint16_t": unsigned(16), "uint8_t": unsigned(8), "size_t uint64_t": unsigned(64),
		"bool _Bool": Bool, "complex": complexNumber, "void": void,
	})
	cOperators = merged(arithmetic, truncating, map[string]string{"not/1": "(not a)"})
	cLibraries = merged(map[string]string{"std boost.math": "", "std.numbers": "numbers", "boost.math.constants": "boost"})
	cConstants = merged(map[string]string{
		"numbers.e numbers.e_v": "(E)", "numbers.pi_v": "(PI)", "numbers.sqrt2 numbers.sqrt2_v": "(SQRT2)", "numbers.ln2 numbers.ln2_v": "(LN2)",
		"numbers.ln10": "(LN10)", "numbers.log2e": "(LOG2E)", "numbers.log10e": "(LOG10E)", "numbers.sqrt3": "(sqrt 3)",
		"numbers.inv_pi": "(M_1_PI)", "numbers.inv_sqrtpi": "(/ 1 (sqrt (PI)))", "numbers.egamma": eulerGamma, "HUGE_VALF": "(INFINITY)",
		"I _Complex_I": "?complex numbers are not supported",
	})
	cFunctions = merged(inquiries, map[string]string{
		"gamma": "?in C it is the logarithm on some systems: write tgamma or lgamma", "ldexp scalbn": ldexp,
		"lround llround": "(int (round a))", "lrint llrint": "(int (nearbyint a))", "lerp": "(+ a (* c (- b a)))",
		"make_pair make_tuple/2": "(array a b)", "make_tuple/3": "(array a b c)", "swap": "(store b a)", "sincos/3": "(store (sin a) (cos a))",
		"boost.pi": "(PI)", "boost.two_pi": "(* 2 (PI))", "boost.half_pi": "(PI_2)", "boost.root_two": "(SQRT2)", "boost.ln_two": "(LN2)",
		"cexp clog csqrt cabs cpow creal cimag conj polar": "?complex numbers are not supported",
	})
	cSpelling = Spelling{RealPoint: ".0", Convert: "(double)$a", Mixes: true, Names: map[string]string{"PI": "M_PI", "E": "M_E"}}
)
