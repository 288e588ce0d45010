package lang

import (
	"regexp"
	"strings"
)

// Python takes in math, NumPy, SciPy, PyTorch and JAX. An array is read as one of its elements.
var Python = &Language{
	Name: "Python", ID: "python", Extensions: []string{".py"}, Parse: parsePython,
	Declares: regexp.MustCompile(`(?m)^\s*(?:(?:async\s+)?def\s+\S+ *[(\[]|from +[\w.]+ +import\b|import +(?:numpy|math|torch|jax|scipy)\b)`),
	Suggests: regexp.MustCompile(`\b(?:np|numpy|jnp|jax|torch|F|sc|special|scipy|cmath|self)\.|\bmath\.[a-z]|\blambda\b|[\w)]\.[a-z]\w*\(|(?m)^\s*(?:if|for|while) .*:$`),
	Dynamic:  true, Assigns: Locally, Methods: true, Elementwise: true, ValueLogic: true, Selves: []string{"self", "cls"},
	Types: types(map[string]Scalar{
		"float float64 double float_": Double, "float32 single": Single, "float16 half": half, "longdouble float128": wide,
		"int int64 long intp": Long, "int32": signed(32), "uint32": unsigned(32), "uint64": unsigned(64), "bool bool_": Bool,
		"complex complex64 complex128 cfloat cdouble": complexNumber,
	}),
	Operators: merged(arithmetic, map[string]string{
		"**/2": "(pow a b)", "///2": "(floor (/ a b))", "%/2": "(modulo a b)", "not/1": "(not a)", "~/1": "(bitnot a)",
		"@/2": "?a product of matrices is not supported", "is/2": "(same a b)", "is-not/2": "(not (same a b))",
	}),
	Libraries: map[string]string{
		"math": "math", "builtins": "", "cmath": "cmath", "sys.float_info": "limits",
		"numpy": "numpy", "jax.numpy": "numpy", "jax.lax": "lax numpy", "cupy": "numpy", "xp": "numpy", "numpy.linalg": "numpy", "torch.linalg": "numpy",
		"tensorflow": "numpy", "tensorflow.math": "numpy",
		"scipy.special": "special", "jax.scipy.special": "special", "scipy.constants": "math",
		"scipy.stats.norm": "normal", "jax.scipy.stats.norm": "normal", "jax.nn": "nn",
		"torch": "torch numpy", "torch.special": "special torch", "torch.nn.functional": "functional nn",
	},
	Imports: merged(map[string]string{
		"np": "numpy", "jnp": "jax.numpy", "lax": "jax.lax", "sc special sps": "scipy.special", "F": "torch.nn.functional",
		"tf": "tensorflow", "cp": "cupy", "stats": "scipy.stats", "norm": "scipy.stats.norm",
	}),
	Constants: merged(map[string]string{
		"math.e numpy.e": "(E)", "math.tau": "(* 2 (PI))", "numpy.euler_gamma": eulerGamma,
		"limits.epsilon": "0x1p-52", "limits.max": "0x1.fffffffffffffp1023", "limits.min": "0x1p-1022",
	}),
	Functions: merged(inquiries, map[string]string{
		"round/1 numpy.around/1": "(nearbyint a)", "math.log/2 log/2": "(/ (log a) (log b))", "numpy.log/2": "?the second operand of NumPy's log is where it writes",
		"numpy.mod numpy.remainder": "(modulo a b)", "numpy.floor_divide": "(floor (/ a b))", "numpy.true_divide numpy.div/2": "(/ a b)",
		"math.remainder": "(remainder a b)", "lax.rem": "(fmod a b)", "lax.round/1": "(round a)",
		"remainder mod": "?it is ambiguous without its library: math and NumPy give it different signs",
		"numpy.mul/2":   "(* a b)", "numpy.sub/2": "(- a b)", "numpy.neg": "(- a)", "numpy.frac": "(- a (trunc a))",
		"numpy.greater numpy.gt": "(> a b)", "numpy.less numpy.lt": "(< a b)", "numpy.equal numpy.eq": "(== a b)",
		"numpy.greater_equal numpy.ge": "(>= a b)", "numpy.less_equal numpy.le": "(<= a b)", "numpy.not_equal numpy.ne": "(!= a b)",
		"numpy.select/3": "?a list of conditions is not supported", "lax.select": "(if a b c)", "method.where": "(if b a c)",
		"lax.clamp": "(fmin (fmax b a) c)", "numpy.clamp_min": "(fmax a b)", "numpy.clamp_max": "(fmin a b)", "relu": "(fmax a 0)",
		"numpy.heaviside": "(if (< a 0) 0 (if (== a 0) b 1))", "numpy.lerp": "(+ a (* c (- b a)))", "ldexp": ldexp,
		"numpy.logaddexp2": "(log2 (+ (exp2 a) (exp2 b)))", "divmod": "(array (floor (/ a b)) (modulo a b))",

		"numpy.asarray/1 numpy.asanyarray/1 numpy.array/1 numpy.tensor/1 numpy.as_tensor/1 numpy.atleast_1d/1 numpy.copy/1 numpy.stack/1 " +
			"method.detach method.clone method.item method.contiguous lax.stop_gradient": "a",
		"numpy.empty_like/1": "(NAN)", "numpy.ones_like/1": "1", "numpy.zeros_like/1": "0", "numpy.full_like/2": "b", "numpy.asarray/2 numpy.array/2 method.astype/2 method.to/2 method.type/2": "(convert a b)",
		"method.float": "(single a)", "method.double": "(double a)", "len": "(length a)", "math.modf": "(array (- a (trunc a)) (trunc a))",
		"sum/1 math.fsum": "(total a)",

		"numpy.max numpy.min numpy.sum numpy.mean numpy.prod numpy.dot numpy.any numpy.all numpy.cumsum numpy.std numpy.var numpy.norm " +
			"numpy.softmax nn.softmax special.softmax special.logsumexp numpy.logsumexp": "?it works on a whole array, which is a loop",
		"torch.max/2": "(fmax a (tensor b))", "torch.min/2": "(fmin a (tensor b))", "numpy.polyval": "(horner b (reversed a))",

		"functional.softplus/1": "(if (> a 20) a (softplus a))", "nn.log_sigmoid nn.logsigmoid": "(log_expit a)",
		"functional.gelu/1": "(* a (ndtr a))", "nn.leaky_relu/1": "(if (< a 0) (* 1/100 a) a)", "nn.leaky_relu/2": "(if (< a 0) (* b a) a)",
		"nn.silu nn.swish": "(* a (expit a))", "nn.elu/1": "(if (> a 0) a (expm1 a))",
		"special.beta": "(/ (* (tgamma a) (tgamma b)) (tgamma (+ a b)))", "special.rgamma": "(/ 1 (tgamma a))", "special.cosm1": "(* -2 (pow (sin (/ a 2)) 2))",
		"special.entr": "(- (xlogy a a))", "special.powm1": "(expm1 (* b (log a)))", "special.bessel_j0": "(j0 a)", "special.bessel_j1": "(j1 a)",
		"special.bessel_y0": "(y0 a)", "special.bessel_y1": "(y1 a)", "special.boxcox": "(if (== b 0) (log a) (/ (expm1 (* b (log a))) b))",
		"factorial special.factorial/1": "(tgamma (+ a 1))",
	}, normalDistribution()),
	Spelling: Spelling{Prefix: "np.", Special: "special.", Dialects: pythonDialects, Names: merged(map[string]string{
		"pow": "$a**$b", "fabs": "abs($a)", "fmin": "np.minimum($a, $b)", "fmax": "np.maximum($a, $b)",
		"asin": "np.arcsin($a)", "acos": "np.arccos($a)", "atan": "np.arctan($a)", "atan2": "np.arctan2($a, $b)",
		"asinh": "np.arcsinh($a)", "acosh": "np.arccosh($a)", "atanh": "np.arctanh($a)", "nearbyint": "np.rint($a)",
		"erf": "special.erf($a)", "erfc": "special.erfc($a)", "tgamma": "special.gamma($a)", "lgamma": "special.gammaln($a)",
		"lbeta": "special.betaln($a, $b)", "softplus": "np.logaddexp(0, $a)", "logaddexp": "np.logaddexp($a, $b)", "sinc": "np.sinc($a)", "log1m": "np.log1p(-($a))", "PI": "np.pi", "E": "np.e",
		"fma fdim remainder round": "",
	})},
}

// normalDistribution gives the methods of scipy.stats.norm, each also with its location b and its scale c.
func normalDistribution() map[string]string {
	table := map[string]string{"normal.ppf/3": "(+ b (* c (ndtri a)))", "normal.isf/3": "(- b (* c (ndtri a)))", "normal.ppf/1": "(ndtri a)", "normal.isf/1": "(- (ndtri a))"}
	for name, meaning := range map[string]string{
		"cdf": "(ndtr Z)", "sf": "(ndtr (- Z))", "logcdf": "(log_ndtr Z)", "logsf": "(log_ndtr (- Z))",
		"pdf": "(/ (exp (/ (pow Z 2) -2)) AREA)", "logpdf": "(- (/ (pow Z 2) -2) (log AREA))",
	} {
		table["normal."+name+"/1"] = strings.NewReplacer("Z", "a", "AREA", "(sqrt (* 2 (PI)))").Replace(meaning)
		table["normal."+name+"/3"] = strings.NewReplacer("Z", "(/ (- a b) c)", "AREA", "(* c (sqrt (* 2 (PI))))").Replace(meaning)
	}
	return table
}

var (
	pythonDialects = []Dialect{
		{Sign: regexp.MustCompile(`\bmath\.`), Local: true, Words: plainPython},
		{Sign: regexp.MustCompile(`(?:^|[^.\w])(?:exp|log|sqrt|pow|erf|a?(?:sin|cos|tan)h?)\(`), Local: true, File: regexp.MustCompile(`\bfrom +math +import\b`), Words: plainPython},
		{Sign: regexp.MustCompile(`\bjnp\.`), Words: strings.NewReplacer("np.", "jnp.")},
		{Sign: regexp.MustCompile(`\btorch\.`), Words: strings.NewReplacer(
			"np.maximum($a, $b)", "torch.clamp($a, min=$b)", "np.minimum($a, $b)", "torch.clamp($a, max=$b)", // These take a plain number too.
			"np.logaddexp(0,", "torch.logaddexp(torch.zeros_like($a),", "np.rint", "torch.round", "np.", "torch.", "special.", "torch.special.")},
		{Sign: regexp.MustCompile(`\b(?:np|numpy|sc)\b`), File: regexp.MustCompile(`\bsc\.`), Words: strings.NewReplacer("special.", "sc.")},
		{Sign: regexp.MustCompile(`\b(?:np|numpy)\b`), Words: strings.NewReplacer()},
		{Words: plainPython},
	}
	plainPython = strings.NewReplacer(
		"np.arc", "math.a", "np.minimum", "min", "np.maximum", "max", "np.rint", "round", "np.logaddexp", "np.logaddexp", "np.sinc", "np.sinc", "np.", "math.",
		"special.gammaln", "math.lgamma", "special.gamma(", "math.gamma(", "special.erf(", "math.erf(", "special.erfc(", "math.erfc(")
)

// Meanings that several languages have.
const (
	eulerGamma = "0.57721566490153286060651209008240243104215933593992"
	ldexp      = "(* a (exp2 b))"
	sincos     = "(array (sin a) (cos a))"
)

// inquiryPrefix starts the names by which a lowering asks about a format. No program can write such a name.
const inquiryPrefix = "the-"

var inquiries = map[string]string{
	inquiryPrefix + "epsilon": "(epsilon a)", inquiryPrefix + "huge": "(huge a)", inquiryPrefix + "tiny": "(tiny a)", inquiryPrefix + "infinity": "(INFINITY)", inquiryPrefix + "nan": "(NAN)",
}
