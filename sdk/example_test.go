package sdk_test

import (
	"fmt"
	"math"
	"testing/fstest"

	"github.com/chassis-fp/chassis/plugins/libm/builtin"
	"github.com/chassis-fp/chassis/sdk"
)

const description = `
target "acme" {
  extends = ["arith"]
  operator "rsqrt" {
    formats = [binary64]
    approx  = 1 / sqrt(x)
    link    = "rsqrt"
    emit    = "acme_rsqrt(${x})"
  }
}`

// A whole plugin. A real one embeds its description with go:embed.
func ExampleServe() {
	operators := sdk.Funcs{"rsqrt": func(out []float64, args [][]float64) error {
		for i, x := range args[0] {
			out[i] = 1 / math.Sqrt(x)
		}
		return nil
	}}
	sdk.Serve(sdk.Plugin{
		HCL:     fstest.MapFS{"acme.hcl": {Data: []byte(description)}},
		Extends: []sdk.Plugin{builtin.Plugin()},
		Open:    operators.Open,
	})
}

// One function can serve an operator in every format.
func ExampleBackend() {
	backend := sdk.Backend{Link: func(op sdk.Operator) (sdk.Func, error) {
		return func(out []float64, args [][]float64) error {
			for i, x := range args[0] {
				out[i] = op.Result.Round(1 / x)
			}
			return nil
		}, nil
	}}
	half := sdk.Format{Exp: 5, Sig: 11}
	reciprocal, _ := backend.Link(sdk.Operator{Link: "rcp", Args: []sdk.Format{half}, Result: half})
	out := make([]float64, 2)
	err := reciprocal(out, [][]float64{{3, 0x1p-20}})
	fmt.Println(half, out, err)
	// Output: binary16 [0.333251953125 +Inf] <nil>
}

func ExampleRounding() {
	plain, _ := sdk.Rounding("e4m3", false)
	saturating, _ := sdk.Rounding("e4m3", true)
	fmt.Println(plain(300), plain(500), saturating(500))
	// Output: 288 NaN 448
}
