package expr

import "math"

// The special functions that code refers to. They follow the rest of the table.
const (
	J0 = Op(len(named)) + iota
	J1
	Y0
	Y1
	Digamma
	Erfcx
	Erfinv
	Erfcinv
	Lbeta
	Ndtr
	LogNdtr
)

// Parts of formulas.
const (
	halfRootPi = "(/ (sqrt PI) 2)"
	// softExcess is how far log(1 + exp(a)) is above max(a, 0).
	softExcess = "(log1p (exp (- (fabs a))))"
	// withinTurn is a less the nearest even number, and withinQuarter has the same sin(π·a) and a size up to 1/2.
	withinTurn    = "(- a (* 2 (nearbyint (* 1/2 a))))"
	withinQuarter = "(copysign (fmin (fabs " + withinTurn + ") (- 1 (fabs " + withinTurn + "))) " + withinTurn + ")"

	logNdtrAbove = "(log1p (* -1/2 (erfc (* a (sqrt 1/2)))))"
	// logNdtrFar is the asymptotic series, for where erfc underflows. From 37 on it is right to 2e-18.
	logNdtrFar = "(- (- (/ (- (/ (+ (/ (- (/ (+ (/ -4081/5 (* a a)) 353/4) (* a a)) 37/3) (* a a)) 5/2) (* a a)) 1) (* a a))" +
		" (log (* a (- (sqrt (* 2 PI)))))) (* (* 1/2 a) a))"
)

// lbetaByStirling takes the large terms of Stirling's formula together, so that they cannot cancel.
var lbetaByStirling = func() string {
	const p, q, from = "(fmin a b)", "(fmax a b)", "10"
	// rest is what log Γ has beyond that formula. From 10 on it is right to 3e-17.
	rest := func(x string) string {
		z, sum := "(/ 1 (* "+x+" "+x+"))", "1/156"
		for _, c := range []string{"-691/360360", "1/1188", "-1/1680", "1/1260", "-1/360", "1/12"} {
			sum = "(+ (* " + z + " " + sum + ") " + c + ")"
		}
		return "(/ " + sum + " " + x + ")"
	}
	growth := "(log1p (/ " + p + " " + q + "))"
	shared := "(- (- " + rest(q) + " " + rest("(+ a b)") + ") (* (- " + q + " 1/2) " + growth + "))"
	oneLarge := "(+ (- (lgamma " + p + ") (* " + p + " (log (+ a b)))) (+ " + shared + " " + p + "))"
	bothLarge := "(- (+ " + shared + " (+ " + rest(p) + " (* 1/2 (log (/ (* 2 PI) " + p + "))))) (* " + p + " (log1p (/ " + q + " " + p + "))))"
	return "(if (< (fmin " + q + " (+ a b)) " + from + ") (- (+ (lgamma a) (lgamma b)) (lgamma (+ a b)))" +
		" (if (< " + p + " " + from + ") " + oneLarge + " " + bothLarge + "))"
}()

// special has the special functions, with the names and the meanings that SciPy gives them.
var special = [...]Entry{
	{
		Name: "j0", Arity: 1, Spellings: "besselj0 bessel_j0", MPFR: "j0", Float: unary(math.J0),
		Domain: line, Range: Span{Lo: -0.41, Hi: 1}, Derivatives: []string{"(- (j1 a))"}, Series: Builtin,
		Parity: Even, Through: [2]float64{0, 1},
	},
	J1 - J0: {
		Name: "j1", Arity: 1, Spellings: "besselj1 bessel_j1", MPFR: "j1", Float: unary(j1),
		Domain: line, Range: Span{Lo: -0.59, Hi: 0.59}, Derivatives: []string{"(if (== a 0) 1/2 (- (j0 a) (/ (j1 a) a)))"}, Series: Builtin,
		Parity: Odd,
	},
	Y0 - J0: {
		Name: "y0", Arity: 1, Spellings: "bessely0 bessel_y0", MPFR: "y0", Float: unary(y0),
		Domain: positive, Range: Span{Lo: -inf, Hi: 0.53}, Derivatives: []string{"(- (y1 a))"}, Series: Builtin, Through: nowhere,
	},
	Y1 - J0: {
		Name: "y1", Arity: 1, Spellings: "bessely1 bessel_y1", MPFR: "y1", Float: unary(math.Y1),
		Domain: positive, Range: Span{Lo: -inf, Hi: 0.42}, Derivatives: []string{"(- (y0 a) (/ y a))"}, Series: Builtin, Through: nowhere,
	},
	Digamma - J0: {
		Name: "digamma", Arity: 1, Spellings: "psi", MPFR: "digamma", Float: unary(digamma),
		Domain: line, Except: atPoles, Range: line, Series: Builtin, Through: nowhere,
		Slope: "(if (> a 0) (/ (+ 1 (/ 1 a)) a) (pow (/ PI (sin (* PI a))) 2))",
	},
	Erfcx - J0: {
		Name: "erfcx", Arity: 1, Definition: "(* (exp (* a a)) (erfc a))", Fallbacks: none, MPFR: "erfcx", Float: unary(erfcx),
		Domain: line, Range: fromZero, Slope: "(if (< a 0) (* (erfcx a) (- 1 (* 2 a))) (/ (erfcx a) (+ 1 a)))", Series: Builtin,
		Shape: Falling, Through: [2]float64{0, 1},
	},
	Erfinv - J0: {
		Name: "erfinv", Arity: 1, Spellings: "erf_inv", MPFR: "erfinv", Float: unary(erfinv),
		Domain: Span{Lo: -1, Hi: 1, Open: true}, Range: line, Derivatives: []string{"(* " + halfRootPi + " (exp (* y y)))"}, Series: Builtin,
		Shape: Rising, Parity: Odd, Inverse: "(erf a)",
	},
	Erfcinv - J0: {
		Name: "erfcinv", Arity: 1, Spellings: "erfc_inv", Definition: "(erfinv (- 1 a))", Fallbacks: none, MPFR: "erfcinv", Float: unary(erfcinv),
		Domain: Span{Lo: 0, Hi: 2, Open: true}, Range: line, Derivatives: []string{"(- (* " + halfRootPi + " (exp (* y y))))"},
		Shape: Falling, Through: [2]float64{1, 0}, Inverse: "(erfc a)",
	},
	Lbeta - J0: {
		Name: "lbeta", Arity: 2, Spellings: "betaln logbeta", Definition: "(- (+ (lgamma a) (lgamma b)) (lgamma (+ a b)))",
		Fallbacks: []string{lbetaByStirling}, MPFR: "lgamma", Commutes: true, Domain: line, Range: line,
		Except:      "(or " + atPoles + " (or (and (<= b 0) (== b (floor b))) (and (<= (+ a b) 0) (== (+ a b) (floor (+ a b))))))",
		Derivatives: []string{"(- (digamma a) (digamma (+ a b)))", "(- (digamma b) (digamma (+ a b)))"},
	},

	Ndtr - J0: {Name: "ndtr", Arity: 1, Spellings: "normcdf", Definition: "(* 1/2 (erfc (* a (- (sqrt 1/2)))))", Inverse: "(ndtri a)"},
	LogNdtr - J0: {
		Name: "log_ndtr", Arity: 1, Spellings: "normlogcdf", Definition: "(log (ndtr a))",
		Derivatives: []string{"(/ (sqrt (/ 2 PI)) (erfcx (* a (- (sqrt 1/2)))))"},
		Stable:      "(if (< a 0) (- (log (* 1/2 (erfcx (* a (- (sqrt 1/2)))))) (* 1/2 (* a a))) " + logNdtrAbove + ")",
		Fallbacks:   []string{"(if (< a -37) " + logNdtrFar + " (if (< a 0) (log (ndtr a)) " + logNdtrAbove + "))"},
	},
	{Name: "ndtri", Arity: 1, Spellings: "norminvcdf normcdfinv", Definition: "(* (- (sqrt 2)) (erfcinv (* 2 a)))"},

	{Name: "expit", Arity: 1, Spellings: "sigmoid logistic inv_logit", Definition: "(/ 1 (+ 1 (exp (- a))))"},
	{
		Name: "logit", Arity: 1, Definition: "(log (/ a (- 1 a)))",
		Stable: "(if (< a 1/4) (log (/ a (- 1 a))) (log1p (/ (- (* 2 a) 1) (- 1 a))))",
	},
	{
		Name: "log_expit", Arity: 1, Spellings: "logsigmoid log_sigmoid loglogistic log_inv_logit", Definition: "(- (log1p (exp (- a))))",
		Stable: "(- (fmin a 0) " + softExcess + ")",
	},
	{Name: "xlogy", Arity: 2, Definition: "(if (== a 0) 0 (* a (log b)))", Convention: true},
	{Name: "xlog1py", Arity: 2, Definition: "(if (== a 0) 0 (* a (log1p b)))", Convention: true},
	{Name: "log1m", Arity: 1, Definition: "(log1p (- a))"},
	{Name: "softplus", Arity: 1, Spellings: "log1pexp log1p_exp", Definition: "(log1p (exp a))", Stable: "(+ (fmax a 0) " + softExcess + ")"},
	{
		Name: "logaddexp", Arity: 2, Definition: "(log (+ (exp a) (exp b)))",
		Stable: "(+ (fmax a b) (log1p (exp (- (fabs (- a b))))))", Commutes: true,
	},
	{Name: "exprel", Arity: 1, Definition: "(if (== a 0) 1 (/ (expm1 a) a))"},
	{
		Name: "sinc", Arity: 1, Definition: "(if (== a 0) 1 (/ (sin (* PI a)) (* PI a)))",
		Stable: "(if (== a 0) 1 (/ (sin (* PI " + withinQuarter + ")) (* PI a)))", Parity: Even,
	},
}
