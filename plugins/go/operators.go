package main

import (
	"fmt"
	"math"

	"github.com/chassis-fp/chassis/sdk"
)

var unary = map[string]func(float64) float64{
	"neg": func(x float64) float64 { return -x }, "cast": func(x float64) float64 { return x },
	"Sqrt": math.Sqrt, "Abs": math.Abs, "Floor": math.Floor, "Ceil": math.Ceil, "Trunc": math.Trunc, "Round": math.Round, "RoundToEven": math.RoundToEven,
	"Cbrt": math.Cbrt, "Exp": math.Exp, "Exp2": math.Exp2, "Expm1": math.Expm1, "Log": math.Log, "Log2": math.Log2, "Log10": math.Log10, "Log1p": math.Log1p,
	"Sin": math.Sin, "Cos": math.Cos, "Tan": math.Tan, "Asin": math.Asin, "Acos": math.Acos, "Atan": math.Atan,
	"Sinh": math.Sinh, "Cosh": math.Cosh, "Tanh": math.Tanh, "Asinh": math.Asinh, "Acosh": math.Acosh, "Atanh": math.Atanh,
	"Erf": math.Erf, "Erfc": math.Erfc, "Erfinv": math.Erfinv, "Gamma": math.Gamma, "J0": math.J0, "J1": math.J1, "Y0": math.Y0, "Y1": math.Y1,
	"Lgamma":     func(x float64) float64 { y, _ := math.Lgamma(x); return y },
	"Sincos.sin": func(x float64) float64 { y, _ := math.Sincos(x); return y },
	"Sincos.cos": func(x float64) float64 { _, y := math.Sincos(x); return y },
}

// A float64 has over twice the digits of a float32, so arithmetic that is rounded to both gives the float32's own result.
var binary = map[string]func(x, y float64) float64{
	"+": func(x, y float64) float64 { return x + y }, "-": func(x, y float64) float64 { return x - y },
	"*": func(x, y float64) float64 { return x * y }, "/": func(x, y float64) float64 { return x / y },
	"Copysign": math.Copysign, "Mod": math.Mod, "Remainder": math.Remainder, "Min": math.Min, "Max": math.Max, "Dim": math.Dim,
	"Hypot": math.Hypot, "Pow": math.Pow, "Atan2": math.Atan2,
}

var single = sdk.Format{Exp: 8, Sig: 24}

func link(op sdk.Operator) (sdk.Func, error) {
	inDoubles := loop(op.Link, len(op.Args))
	if inDoubles == nil {
		return nil, fmt.Errorf("the plugin has no function %q of %d arguments", op.Link, len(op.Args))
	}
	return func(out []float64, args [][]float64) error {
		if inDoubles(out, args); op.Result == single {
			for i, y := range out {
				out[i] = float64(float32(y))
			}
		}
		return nil
	}, nil
}

func loop(name string, arity int) func(out []float64, args [][]float64) {
	switch f, g := unary[name], binary[name]; {
	case arity == 1 && f != nil:
		return func(out []float64, args [][]float64) {
			for i, x := range args[0] {
				out[i] = f(x)
			}
		}
	case arity == 2 && g != nil:
		return func(out []float64, args [][]float64) {
			for i, x := range args[0] {
				out[i] = g(x, args[1][i])
			}
		}
	case arity == 3 && name == "FMA":
		return func(out []float64, args [][]float64) {
			for i, x := range args[0] {
				out[i] = math.FMA(x, args[1][i], args[2][i])
			}
		}
	}
	return nil
}
