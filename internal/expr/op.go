package expr

// Op is an operator over the reals or over truth values.
type Op uint8

// The operators. Those of FPCore have the meaning that C11 gives them.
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

	// NumOps is the number of operators.
	NumOps
)

var table = [NumOps]struct {
	name  string
	arity int
}{
	Cast: {"cast", 1}, If: {"if", 3},
	Pi: {"PI", 0}, E: {"E", 0}, Infinity: {"INFINITY", 0}, NaN: {"NAN", 0},
	Add: {"+", 2}, Sub: {"-", 2}, Mul: {"*", 2}, Div: {"/", 2}, Neg: {"-", 1},
	Fabs: {"fabs", 1}, Sqrt: {"sqrt", 1}, Cbrt: {"cbrt", 1},
	Fma: {"fma", 3}, Hypot: {"hypot", 2}, Pow: {"pow", 2},
	Exp: {"exp", 1}, Exp2: {"exp2", 1}, Expm1: {"expm1", 1},
	Log: {"log", 1}, Log2: {"log2", 1}, Log10: {"log10", 1}, Log1p: {"log1p", 1},
	Sin: {"sin", 1}, Cos: {"cos", 1}, Tan: {"tan", 1},
	Asin: {"asin", 1}, Acos: {"acos", 1}, Atan: {"atan", 1}, Atan2: {"atan2", 2},
	Sinh: {"sinh", 1}, Cosh: {"cosh", 1}, Tanh: {"tanh", 1},
	Asinh: {"asinh", 1}, Acosh: {"acosh", 1}, Atanh: {"atanh", 1},
	Erf: {"erf", 1}, Erfc: {"erfc", 1}, Tgamma: {"tgamma", 1}, Lgamma: {"lgamma", 1},
	Ceil: {"ceil", 1}, Floor: {"floor", 1}, Trunc: {"trunc", 1},
	Round: {"round", 1}, Nearbyint: {"nearbyint", 1},
	Fmod: {"fmod", 2}, Remainder: {"remainder", 2},
	Fmin: {"fmin", 2}, Fmax: {"fmax", 2}, Fdim: {"fdim", 2}, Copysign: {"copysign", 2},
	True: {"TRUE", 0}, False: {"FALSE", 0},
	Less: {"<", 2}, LessEq: {"<=", 2}, Greater: {">", 2}, GreaterEq: {">=", 2},
	Equal: {"==", 2}, NotEqual: {"!=", 2},
	IsFinite: {"isfinite", 1}, IsInf: {"isinf", 1}, IsNaN: {"isnan", 1},
	IsNormal: {"isnormal", 1}, Signbit: {"signbit", 1},
	Not: {"not", 1}, And: {"and", 2}, Or: {"or", 2},
}

// String is the operator's name in FPCore. Var, Num, Const and Call have none.
func (op Op) String() string { return table[op].name }

// Arity is the number of operands. That of a Call is up to the target.
func (op Op) Arity() int { return table[op].arity }

// Boolean reports whether the result is a truth value. That of an If is up to its arms.
func (op Op) Boolean() bool { return op >= True }

// Compares reports whether the operator is one of the six comparisons.
func (op Op) Compares() bool { return op >= Less && op <= NotEqual }

// Library reports whether the operator is a library's function, and not an instruction or two.
func (op Op) Library() bool {
	return op == Cbrt || op >= Hypot && op <= Lgamma || op == Fmod || op == Remainder
}

// Lookup finds the operator with an FPCore name and a number of operands.
func Lookup(name string, arity int) (Op, bool) {
	for op := Cast; op < NumOps; op++ {
		if table[op].name == name && table[op].arity == arity {
			return op, true
		}
	}
	return 0, false
}
