package dag

import (
	"sync"

	"github.com/chassis-fp/chassis/internal/expr"
)

// definitions gives ways to write an operator that a target lacks, the best first.
// They only start the search, which repairs what they lose.
var definitions = sync.OnceValue(func() (all [expr.NumOps][]*expr.Expr) {
	const (
		large = "(fmax (fabs a) (fabs b))"
		ratio = "(/ (fmin (fabs a) (fabs b)) " + large + ")"
	)
	for op, texts := range map[expr.Op][]string{
		expr.Sub:      {"(+ a (- b))"},
		expr.Neg:      {"(* a -1)", "(- 0 a)"},
		expr.Fma:      {"(+ (* a b) c)"},
		expr.Fabs:     {"(fmax a (- a))", "(if (< a 0) (- a) a)"},
		expr.Fmin:     {"(if (< a b) a b)"},
		expr.Fmax:     {"(if (> a b) a b)"},
		expr.Fdim:     {"(fmax (- a b) 0)"},
		expr.Copysign: {"(if (< b 0) (- (fabs a)) (fabs a))"},
		expr.Hypot:    {"(if (== " + large + " 0) 0 (* " + large + " (sqrt (+ 1 (* " + ratio + " " + ratio + ")))))"},
		expr.Cbrt:     {"(copysign (pow (fabs a) 1/3) a)"},
		expr.Pow:      {"(exp (* b (log a)))"},

		expr.Exp:   {"(exp2 (* a (/ 1 (log 2))))"},
		expr.Exp2:  {"(exp (* a (log 2)))"},
		expr.Expm1: {"(- (exp a) 1)"},
		expr.Log:   {"(* (log2 a) (log 2))"},
		expr.Log2:  {"(* (log a) (/ 1 (log 2)))"},
		expr.Log10: {"(* (log a) (/ 1 (log 10)))"},
		expr.Log1p: {"(log (+ 1 a))"},

		expr.Tan:   {"(/ (sin a) (cos a))"},
		expr.Cos:   {"(sin (- (/ PI 2) (fabs a)))"},
		expr.Asin:  {"(atan2 a (sqrt (* (- 1 a) (+ 1 a))))"},
		expr.Acos:  {"(atan2 (sqrt (* (- 1 a) (+ 1 a))) a)"},
		expr.Atan:  {"(atan2 a 1)"},
		expr.Sinh:  {"(* 1/2 (- (expm1 a) (expm1 (- a))))"},
		expr.Cosh:  {"(* 1/2 (+ (exp a) (exp (- a))))"},
		expr.Tanh:  {"(copysign (/ (expm1 (* -2 (fabs a))) (+ (expm1 (* -2 (fabs a))) 2)) a)"},
		expr.Asinh: {"(copysign (log (+ (fabs a) (hypot a 1))) a)"},
		expr.Acosh: {"(log (+ a (* (sqrt (- a 1)) (sqrt (+ a 1)))))"},
		expr.Atanh: {"(* 1/2 (- (log1p a) (log1p (- a))))"},
		expr.Erf:   {"(- 1 (erfc a))"},
		expr.Erfc:  {"(- 1 (erf a))"},

		expr.Ceil:  {"(- (floor (- a)))"},
		expr.Floor: {"(- (ceil (- a)))"},
		expr.Trunc: {"(copysign (floor (fabs a)) a)"},
		expr.Round: {"(+ (trunc a) (trunc (* 2 (- a (trunc a)))))"},
	} {
		for _, text := range texts {
			all[op] = append(all[op], expr.MustRead(text, "a", "b", "c"))
		}
	}
	return all
})
