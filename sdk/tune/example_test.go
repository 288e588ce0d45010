package tune_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"testing/fstest"

	"github.com/chassis-fp/chassis/plugins/libm/builtin"
	"github.com/chassis-fp/chassis/sdk"
	"github.com/chassis-fp/chassis/sdk/tune"
)

// A simulator counts its cycles, and those become the costs.
func ExamplePlugin() {
	cycles := 0
	simulator := sdk.Funcs{"exp2": func(out []float64, args [][]float64) error {
		for i, x := range args[0] {
			out[i] = math.Exp2(x)
			cycles += 14
		}
		return nil
	}}
	plugin := sdk.Plugin{Open: simulator.Open, Extends: []sdk.Plugin{builtin.Plugin()}, HCL: fstest.MapFS{"chip.hcl": {Data: []byte(`
		target "chip" {
		  language "c" {}
		  operator "exp2" {
		    formats = [binary64]
		    link    = "exp2"
		  }
		}`)}}}

	costs, err := tune.Plugin(context.Background(), plugin, tune.Options{Clock: func() float64 { return float64(cycles) }})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", costs.HCL)
	// Output:
	// version = 1
	//
	// costs "chip" {
	//   operators = {
	//     "exp2(binary64) binary64" = 14
	//   }
	// }
}
