// Command fortran is the plugin for the target fortran.
package main

import (
	"embed"
	"fmt"
	"strings"

	"github.com/chassis-fp/chassis/sdk"
)

//go:embed *.hcl
var descriptions embed.FS

var kinds = map[sdk.Format]string{{Exp: 8, Sig: 24}: "c_float", {Exp: 11, Sig: 53}: "c_double"}

// export renames an operator's module, and wraps its function in one that takes values.
func export(op sdk.Operator, symbol, _ string) (string, error) {
	var names []string
	var declarations strings.Builder
	for i, f := range op.Args {
		names = append(names, fmt.Sprint("x", i))
		fmt.Fprintf(&declarations, "  real(%s), value :: x%d\n", kinds[f], i)
	}
	return fmt.Sprintf(`%[1]s
function %[2]s(%[3]s) bind(c)
  use, intrinsic :: iso_c_binding
  use %[2]s_code_m
%[4]s  real(%[5]s) :: %[2]s
  %[2]s = %[2]s_code(%[3]s)
end function
`, strings.ReplaceAll(op.Code, "chassis_operator", symbol+"_code"), symbol, strings.Join(names, ", "), &declarations, kinds[op.Result]), nil
}

func main() {
	compiler := sdk.Compiler{
		Variable: "CHASSIS_GFORTRAN",
		Programs: []string{"gfortran"},
		File:     "operators.f90",
		Args:     []string{"-O2", "-shared", "-fPIC", "-fno-semantic-interposition", "-o", "operators.so", "operators.f90"},
		Export:   export,
	}
	sdk.Serve(sdk.Plugin{HCL: descriptions, Open: compiler.Open})
}
