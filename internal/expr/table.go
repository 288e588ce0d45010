package expr

import "math"

// The operators that code refers to. One that no code names needs no constant.
const (
	Var   Op = iota // Argument number Index.
	Num             // The rational Value.
	Const           // A named constant, such as LN2, that stands for Meaning.
	Call            // A target's own operator, which stands for Meaning.
	Cast            // Rounds to Format; over the reals, the identity.
	If

	Pi
	E
	Infinity
	NaN

	Add
	Sub
	Mul
	Div
	Neg
	Fabs
	Sqrt
	Cbrt
	Fma
	Hypot
	Pow
	Exp
	Exp2
	Expm1
	Log
	Log2
	Log10
	Log1p
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
	Atan2
	Sinh
	Cosh
	Tanh
	Asinh
	Acosh
	Atanh
	Erf
	Erfc
	Tgamma
	Lgamma
	Ceil
	Floor
	Trunc
	Round
	Nearbyint
	Fmod
	Remainder
	Fmin
	Fmax
	Fdim
	Copysign

	True
	False
	Less
	LessEq
	Greater
	GreaterEq
	Equal
	NotEqual
	IsFinite
	IsInf
	IsNaN
	IsNormal
	Signbit
	Not
	And
	Or

	// A new operator goes here. The numbers of those above seed the samples that choose among kernels.

	Array // The results of a formula that has several. It is never an operand of arithmetic.
)

var (
	inf      = math.Inf(1)
	pi       = math.Nextafter(math.Pi, inf)
	line     = Span{Lo: -inf, Hi: inf}
	fromZero = Span{Lo: 0, Hi: inf}
	fromOne  = Span{Lo: 1, Hi: inf}
	positive = Span{Lo: 0, Hi: inf, Open: true}
	unit     = Span{Lo: -1, Hi: 1}
	halfTurn = Span{Lo: -pi / 2, Hi: pi / 2}

	// nowhere is the Through of a function that has no exact value.
	nowhere = [2]float64{math.NaN(), math.NaN()}

	// none is for a Definition that is too inexact in floating point to start from.
	none = []string{}
	flat = []string{"0"}
)

// Parts of formulas.
const (
	larger     = "(fmax (fabs a) (fabs b))"
	aspect     = "(/ (fmin (fabs a) (fabs b)) " + larger + ")"
	signedPi   = "(if (< a 0) (- PI) PI)"
	atPoles    = "(and (<= a 0) (== a (floor a)))"
	digammaish = "(+ (/ 1 (fabs a)) (log1p (fabs a)))"
)

// named is the one table of operators. Those of FPCore have the meaning that C11 gives them.
var named = [...]Entry{
	Var: {Class: Structure}, Num: {Class: Structure}, Const: {Class: Structure}, Call: {Class: Structure},
	Cast: {Name: "cast", Arity: 1, Class: Structure, Definition: "a"},
	If: {
		Name: "if", Arity: 3, Class: Structure, Spellings: "where ifelse",
		Float: func(a, b, c float64) float64 { return choose(a == 1, b, c) },
	},

	Pi:       {Name: "PI", Class: Constant, MPFR: "const_pi", Float: constant(math.Pi)},
	E:        {Name: "E", Class: Constant, Definition: "(exp 1)", Float: constant(math.E)},
	Infinity: {Name: "INFINITY", Class: Constant, Float: constant(inf)},
	NaN:      {Name: "NAN", Class: Constant, Float: constant(math.NaN())},

	Add: {
		Name: "+", Arity: 2, Class: Arithmetic, Spellings: "add", Commutes: true,
		MPFR: "add", Float: func(a, b, _ float64) float64 { return a + b },
		Domain: line, Range: line, Derivatives: []string{"1", "1"}, Series: Builtin,
	},
	Sub: {
		Name: "-", Arity: 2, Class: Arithmetic, Spellings: "subtract", Fallbacks: []string{"(+ a (- b))"},
		MPFR: "sub", Float: func(a, b, _ float64) float64 { return a - b },
		Domain: line, Range: line, Derivatives: []string{"1", "-1"}, Series: Builtin,
	},
	Mul: {
		Name: "*", Arity: 2, Class: Arithmetic, Spellings: "multiply", Commutes: true,
		MPFR: "mul", Float: func(a, b, _ float64) float64 { return a * b },
		Domain: line, Range: line, Derivatives: []string{"b", "a"}, Series: Builtin,
	},
	Div: {
		Name: "/", Arity: 2, Class: Arithmetic, Spellings: "divide",
		MPFR: "div", Float: func(a, b, _ float64) float64 { return a / b },
		Domain: line, Except: "(== b 0)", Range: line, Derivatives: []string{"(/ 1 b)", "(- (/ y b))"}, Series: Builtin,
	},
	Neg: {
		Name: "-", Arity: 1, Class: Arithmetic, Spellings: "negative", Fallbacks: []string{"(* a -1)", "(- 0 a)"},
		MPFR: "neg", Float: func(a, _, _ float64) float64 { return -a }, Exact: true,
		Domain: line, Range: line, Derivatives: []string{"-1"}, Series: Builtin,
		Shape: Falling, Parity: Odd, Inverse: "(- a)",
	},
	Fabs: {
		Name: "fabs", Arity: 1, Class: Arithmetic, Spellings: "abs absolute", Fallbacks: []string{"(fmax a (- a))", "(if (< a 0) (- a) a)"},
		MPFR: "abs", Float: unary(math.Abs), Exact: true,
		Domain: line, Range: fromZero, Derivatives: []string{"(copysign 1 a)"}, Series: Builtin,
		Shape: Rising, Parity: Even, Inverse: "a",
	},
	Sqrt: {
		Name: "sqrt", Arity: 1, Class: Arithmetic, MPFR: "sqrt", Float: unary(math.Sqrt),
		Domain: fromZero, Range: fromZero, Derivatives: []string{"(/ 1/2 y)"}, Series: Builtin,
		Shape: Rising, Inverse: "(pow a 2)",
	},
	Cbrt: {
		Name: "cbrt", Arity: 1, Class: Algebraic, Fallbacks: []string{"(copysign (pow (fabs a) 1/3) a)"},
		MPFR: "cbrt", Float: unary(math.Cbrt),
		Domain: line, Range: line, Derivatives: []string{"(/ y (* 3 a))"}, Series: Builtin,
		Shape: Rising, Parity: Odd, Inverse: "(pow a 3)",
	},
	Fma: {Name: "fma", Arity: 3, Class: Arithmetic, Spellings: "muladd", Definition: "(+ (* a b) c)", Float: math.FMA},
	Hypot: {
		Name: "hypot", Arity: 2, Class: Algebraic, Definition: "(sqrt (+ (* a a) (* b b)))", Float: binary(math.Hypot), Commutes: true,
		Fallbacks: []string{"(if (== " + larger + " 0) 0 (* " + larger + " (sqrt (+ 1 (* " + aspect + " " + aspect + ")))))"},
	},
	Pow: {
		Name: "pow", Arity: 2, Class: Elementary, Spellings: "power float_power", Fallbacks: []string{"(exp (* b (log a)))"},
		MPFR: "pow", Float: binary(math.Pow),
		Domain: line, Except: "(or (and (< a 0) (!= b (floor b))) (and (== a 0) (< b 0)))", Range: line,
		Derivatives: []string{"(* (/ b a) y)", "(* (log (fabs a)) y)"}, Series: Builtin,
	},

	Exp: {
		Name: "exp", Arity: 1, Class: Elementary, Fallbacks: []string{"(exp2 (* a (/ 1 (log 2))))"},
		MPFR: "exp", Float: unary(exp),
		Domain: line, Range: fromZero, Derivatives: []string{"y"}, Series: Builtin,
		Shape: Rising, Through: [2]float64{0, 1}, Inverse: "(log a)",
	},
	Exp2: {
		Name: "exp2", Arity: 1, Class: Elementary, Definition: "(pow 2 a)", Fallbacks: []string{"(exp (* a (log 2)))"},
		MPFR: "exp2", Float: unary(math.Exp2), Domain: line, Range: fromZero,
		Shape: Rising, Through: [2]float64{0, 1}, Inverse: "(log2 a)",
	},
	Expm1: {
		Name: "expm1", Arity: 1, Class: Elementary, Definition: "(- (exp a) 1)", MPFR: "expm1", Float: unary(math.Expm1),
		Domain: line, Range: Span{Lo: -1, Hi: inf}, Derivatives: []string{"(exp a)"},
		Shape: Rising, Inverse: "(log1p a)", ByLibrary: "(* (tanh (* 1/2 a)) (+ (exp a) 1))",
	},
	Log: {
		Name: "log", Arity: 1, Class: Elementary, Spellings: "ln", Fallbacks: []string{"(* (log2 a) (log 2))"},
		MPFR: "log", Float: unary(log),
		Domain: positive, Range: line, Derivatives: []string{"(/ 1 a)"}, Series: Builtin,
		Shape: Rising, Through: [2]float64{1, 0}, Inverse: "(exp a)",
	},
	Log2: {
		Name: "log2", Arity: 1, Class: Elementary, Definition: "(/ (log a) (log 2))", Fallbacks: []string{"(* (log a) (/ 1 (log 2)))"},
		MPFR: "log2", Domain: positive, Range: line,
		Shape: Rising, Through: [2]float64{1, 0}, Inverse: "(exp2 a)",
	},
	Log10: {
		Name: "log10", Arity: 1, Class: Elementary, Definition: "(/ (log a) (log 10))", Fallbacks: []string{"(* (log a) (/ 1 (log 10)))"},
		MPFR: "log10", Domain: positive, Range: line,
		Shape: Rising, Through: [2]float64{1, 0}, Inverse: "(pow 10 a)",
	},
	Log1p: {
		Name: "log1p", Arity: 1, Class: Elementary, Definition: "(log (+ 1 a))", MPFR: "log1p", Float: unary(math.Log1p),
		Domain: Span{Lo: -1, Hi: inf, Open: true}, Range: line, Derivatives: []string{"(/ 1 (+ 1 a))"},
		Shape: Rising, Inverse: "(expm1 a)",
		// Kahan's: log(u) / (u - 1) varies so slowly that the rounding of u = 1 + a does not matter to it.
		ByLibrary: "(if (== (+ 1 a) 1) a (* (log (+ 1 a)) (/ a (- (+ 1 a) 1))))",
	},

	Sin: {
		Name: "sin", Arity: 1, Class: Elementary, MPFR: "sin", Float: unary(math.Sin),
		Domain: line, Range: unit, Derivatives: []string{"(cos a)"}, Series: Builtin,
		Shape: Periodic, Parity: Odd,
	},
	Cos: {
		Name: "cos", Arity: 1, Class: Elementary, Fallbacks: []string{"(sin (- (/ PI 2) (fabs a)))"},
		MPFR: "cos", Float: unary(math.Cos),
		Domain: line, Range: unit, Derivatives: []string{"(- (sin a))"}, Series: Builtin,
		Shape: Periodic, Parity: Even, Through: [2]float64{0, 1},
	},
	Tan: {
		Name: "tan", Arity: 1, Class: Elementary, Definition: "(/ (sin a) (cos a))", MPFR: "tan", Float: unary(math.Tan),
		Domain: line, Except: "(== (cos a) 0)", Range: line, Derivatives: []string{"(+ 1 (* y y))"}, Series: Builtin,
		Shape: Periodic, Parity: Odd,
	},
	Asin: {
		Name: "asin", Arity: 1, Class: Elementary, Spellings: "arcsin", Fallbacks: []string{"(atan2 a (sqrt (* (- 1 a) (+ 1 a))))"},
		MPFR: "asin", Float: unary(asin),
		Domain: unit, Range: halfTurn, Derivatives: []string{"(pow (- 1 (* a a)) -1/2)"}, Series: ByDerivative,
		Shape: Rising, Parity: Odd, Inverse: "(sin a)",
	},
	Acos: {
		Name: "acos", Arity: 1, Class: Elementary, Spellings: "arccos", Fallbacks: []string{"(atan2 (sqrt (* (- 1 a) (+ 1 a))) a)"},
		MPFR: "acos", Float: unary(acos),
		Domain: unit, Range: Span{Lo: 0, Hi: pi}, Derivatives: []string{"(- (pow (- 1 (* a a)) -1/2))"}, Series: ByDerivative,
		Shape: Falling, Through: [2]float64{1, 0}, Inverse: "(cos a)",
	},
	Atan: {
		Name: "atan", Arity: 1, Class: Elementary, Spellings: "arctan", Fallbacks: []string{"(atan2 a 1)"},
		MPFR: "atan", Float: unary(math.Atan),
		Domain: line, Range: halfTurn, Derivatives: []string{"(/ 1 (+ 1 (* a a)))"}, Series: Builtin,
		Shape: Rising, Parity: Odd, Inverse: "(tan a)",
	},
	Atan2: {
		Name: "atan2", Arity: 2, Class: Elementary, Spellings: "arctan2", Float: binary(atan2), Series: Builtin,
		// It divides by the larger operand, so that only the origin is undefined.
		Definition: "(if (< (fabs a) (fabs b)) (if (< b 0) (+ (atan (/ a b)) " + signedPi + ") (atan (/ a b)))" +
			" (- (* " + signedPi + " 1/2) (atan (/ b a))))",
		Fallbacks: none,
	},

	Sinh: {
		Name: "sinh", Arity: 1, Class: Elementary, Definition: "(* 1/2 (- (expm1 a) (expm1 (- a))))", MPFR: "sinh", Float: unary(sinh),
		Domain: line, Range: line, Derivatives: []string{"(cosh a)"}, Series: Builtin,
		Shape: Rising, Parity: Odd, Inverse: "(asinh a)",
	},
	Cosh: {
		Name: "cosh", Arity: 1, Class: Elementary, Definition: "(* 1/2 (+ (exp a) (exp (- a))))", MPFR: "cosh", Float: unary(cosh),
		Domain: line, Range: fromOne, Derivatives: []string{"(sinh a)"}, Series: Builtin,
		Shape: Rising, Parity: Even, Through: [2]float64{0, 1}, Inverse: "(acosh a)",
	},
	Tanh: {
		Name: "tanh", Arity: 1, Class: Elementary,
		Fallbacks: []string{"(copysign (/ (expm1 (* -2 (fabs a))) (+ (expm1 (* -2 (fabs a))) 2)) a)"},
		MPFR:      "tanh", Float: unary(math.Tanh),
		Domain: line, Range: unit, Derivatives: []string{"(/ 1 (* (cosh a) (cosh a)))"}, Series: Builtin,
		Shape: Rising, Parity: Odd, Inverse: "(atanh a)",
	},
	Asinh: {
		Name: "asinh", Arity: 1, Class: Elementary, Spellings: "arcsinh",
		Definition: "(* (copysign 1 a) (log (+ (fabs a) (sqrt (+ (* a a) 1)))))",
		Fallbacks:  []string{"(copysign (log (+ (fabs a) (hypot a 1))) a)"},
		MPFR:       "asinh", Float: unary(math.Asinh),
		Domain: line, Range: line, Derivatives: []string{"(pow (+ (* a a) 1) -1/2)"}, Series: ByDerivative,
		Shape: Rising, Parity: Odd, Inverse: "(sinh a)",
	},
	Acosh: {
		Name: "acosh", Arity: 1, Class: Elementary, Spellings: "arccosh",
		Definition: "(log (+ a (sqrt (- (* a a) 1))))",
		Fallbacks:  []string{"(log (+ a (* (sqrt (- a 1)) (sqrt (+ a 1)))))"},
		MPFR:       "acosh", Float: unary(math.Acosh),
		Domain: fromOne, Range: fromZero, Derivatives: []string{"(pow (- (* a a) 1) -1/2)"}, Series: ByDerivative,
		Shape: Rising, Through: [2]float64{1, 0}, Inverse: "(cosh a)",
	},
	Atanh: {
		Name: "atanh", Arity: 1, Class: Elementary, Spellings: "arctanh",
		Definition: "(* 1/2 (log (/ (+ 1 a) (- 1 a))))",
		Fallbacks:  []string{"(* 1/2 (- (log1p a) (log1p (- a))))"},
		MPFR:       "atanh", Float: unary(math.Atanh),
		Domain: Span{Lo: -1, Hi: 1, Open: true}, Range: line, Derivatives: []string{"(pow (- 1 (* a a)) -1)"}, Series: ByDerivative,
		Shape: Rising, Parity: Odd, Inverse: "(tanh a)",
	},

	Erf: {
		Name: "erf", Arity: 1, Class: Special, Fallbacks: []string{"(- 1 (erfc a))"}, MPFR: "erf", Float: unary(math.Erf),
		Domain: line, Range: unit, Derivatives: []string{"(* 2 (* (pow PI -1/2) (exp (- (* a a)))))"}, Series: Builtin,
		Shape: Rising, Parity: Odd,
	},
	Erfc: {
		Name: "erfc", Arity: 1, Class: Special, Definition: "(- 1 (erf a))", MPFR: "erfc", Float: unary(math.Erfc),
		Domain: line, Range: Span{Lo: 0, Hi: 2}, Derivatives: []string{"(* -2 (* (pow PI -1/2) (exp (- (* a a)))))"},
		Shape: Falling, Through: [2]float64{0, 1},
	},
	Tgamma: {
		Name: "tgamma", Arity: 1, Class: Special, Spellings: "gamma", MPFR: "gamma", Float: unary(math.Gamma),
		Domain: line, Except: atPoles, Range: line, Slope: "(* (tgamma a) " + digammaish + ")", Series: Builtin,
		Through: [2]float64{1, 1},
	},
	Lgamma: {
		Name: "lgamma", Arity: 1, Class: Special, Spellings: "gammaln loggamma", MPFR: "lgamma", Float: unary(lgamma),
		Domain: line, Except: atPoles, Range: line, Slope: digammaish, Series: Builtin,
		Through: [2]float64{1, 0},
	},

	Ceil: {
		Name: "ceil", Arity: 1, Class: Rounding, Definition: "(- (floor (- a)))",
		MPFR: "rint_ceil", Float: unary(math.Ceil), Exact: true,
		Domain: line, Range: line, Derivatives: flat, Series: Builtin, Shape: Rising,
	},
	Floor: {
		Name: "floor", Arity: 1, Class: Rounding, Fallbacks: []string{"(- (ceil (- a)))"},
		MPFR: "rint_floor", Float: unary(math.Floor), Exact: true,
		Domain: line, Range: line, Derivatives: flat, Series: Builtin, Shape: Rising,
	},
	Trunc: {
		Name: "trunc", Arity: 1, Class: Rounding, Spellings: "fix", Definition: "(copysign (floor (fabs a)) a)",
		MPFR: "rint_trunc", Float: unary(math.Trunc), Exact: true,
		Domain: line, Range: line, Derivatives: flat, Series: Builtin, Shape: Rising,
	},
	Round: {
		Name: "round", Arity: 1, Class: Rounding, Definition: "(+ (trunc a) (trunc (* 2 (- a (trunc a)))))",
		MPFR: "rint_round", Float: unary(math.Round), Exact: true,
		Domain: line, Range: line, Derivatives: flat, Series: Builtin, Shape: Rising,
	},
	Nearbyint: {
		Name: "nearbyint", Arity: 1, Class: Rounding, Spellings: "rint",
		MPFR: "rint_roundeven", Float: unary(math.RoundToEven), Exact: true,
		Domain: line, Range: line, Derivatives: flat, Series: Builtin, Shape: Rising,
	},
	// These two state the bound |b|, which holds even where the quotient is too large to know.
	Fmod: {
		Name: "fmod", Arity: 2, Class: Algebraic, Spellings: "rem", Float: binary(math.Mod), Exact: true,
		Definition: "(fmin (fmax (- a (* b (trunc (/ a b)))) (- (fabs b))) (fabs b))", Fallbacks: none,
	},
	Remainder: {
		Name: "remainder", Arity: 2, Class: Algebraic, Float: binary(math.Remainder), Exact: true,
		Definition: "(fmin (fmax (- a (* b (nearbyint (/ a b)))) (- (fabs b))) (fabs b))", Fallbacks: none,
	},
	Fmin: {
		Name: "fmin", Arity: 2, Class: Arithmetic, Spellings: "min minimum", Definition: "(if (< a b) a b)", Commutes: true,
		MPFR: "min", Float: func(a, b, _ float64) float64 { return choose(a != a || b < a, b, a) }, Exact: true,
		Domain: line, Range: line,
	},
	Fmax: {
		Name: "fmax", Arity: 2, Class: Arithmetic, Spellings: "max maximum", Definition: "(if (> a b) a b)", Commutes: true,
		MPFR: "max", Float: func(a, b, _ float64) float64 { return choose(a != a || b > a, b, a) }, Exact: true,
		Domain: line, Range: line,
	},
	Fdim: {
		Name: "fdim", Arity: 2, Class: Arithmetic, Definition: "(fmax (- a b) 0)",
		Float: func(a, b, _ float64) float64 { return choose(a <= b, 0, a-b) },
	},
	Copysign: {
		Name: "copysign", Arity: 2, Class: Arithmetic, Definition: "(if (< b 0) (- (fabs a)) (fabs a))",
		Float: binary(math.Copysign), Exact: true, Series: Builtin,
	},

	// Over the reals nothing is NaN and zero has no sign, so these have a Float of their own.
	True:      {Name: "TRUE", Class: Predicate, Definition: "1"},
	False:     {Name: "FALSE", Class: Predicate, Definition: "0"},
	Less:      {Name: "<", Arity: 2, Class: Comparison, Float: test(func(a, b float64) bool { return a < b })},
	LessEq:    {Name: "<=", Arity: 2, Class: Comparison, Float: test(func(a, b float64) bool { return a <= b })},
	Greater:   {Name: ">", Arity: 2, Class: Comparison, Definition: "(< b a)"},
	GreaterEq: {Name: ">=", Arity: 2, Class: Comparison, Definition: "(<= b a)"},
	Equal:     {Name: "==", Arity: 2, Class: Comparison, Float: test(func(a, b float64) bool { return a == b })},
	NotEqual:  {Name: "!=", Arity: 2, Class: Comparison, Definition: "(not (== a b))", Float: test(func(a, b float64) bool { return a != b })},
	IsFinite:  {Name: "isfinite", Arity: 1, Class: Predicate, Definition: "(< (fabs a) INFINITY)"},
	IsInf: {
		Name: "isinf", Arity: 1, Class: Predicate, Definition: "(not (isfinite a))",
		Float: test(func(a, _ float64) bool { return math.IsInf(a, 0) }),
	},
	IsNaN: {Name: "isnan", Arity: 1, Class: Predicate, Definition: "(< (fabs a) 0)", Float: test(func(a, _ float64) bool { return a != a })},
	IsNormal: { // It depends on a format, which its users see to.
		Name: "isnormal", Arity: 1, Class: Predicate,
		Float: test(func(a, _ float64) bool { return math.Abs(a) >= 0x1p-1022 && math.Abs(a) < inf }),
	},
	Signbit: {Name: "signbit", Arity: 1, Class: Predicate, Definition: "(< a 0)", Float: test(func(a, _ float64) bool { return math.Signbit(a) })},
	Not:     {Name: "not", Arity: 1, Class: Logic, Spellings: "logical_not", Float: func(a, _, _ float64) float64 { return 1 - a }, Inverse: "(not a)"},
	And:     {Name: "and", Arity: 2, Class: Logic, Spellings: "logical_and", Float: binary(math.Min)},
	Or:      {Name: "or", Arity: 2, Class: Logic, Spellings: "logical_or", Float: binary(math.Max)},

	Array: {Class: Structure},

	// The extensions that have their names from C23. special.go has the others.
	{Name: "exp10", Arity: 1, Class: Elementary, Extension: true, Definition: "(pow 10 a)"},
	{Name: "log10p1", Arity: 1, Class: Elementary, Extension: true, Definition: "(/ (log1p a) (log 10))"},
	{Name: "exp2m1", Arity: 1, Class: Elementary, Extension: true, Definition: "(expm1 (* a (log 2)))"},
}
