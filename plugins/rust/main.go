// Command rust is the plugin for the target rust.
package main

import (
	"embed"
	"fmt"
	"strings"

	"github.com/chassis-fp/chassis/sdk"
)

//go:embed *.hcl
var descriptions embed.FS

const variable = "CHASSIS_RUSTC"

var (
	types = map[sdk.Format]string{{Exp: 8, Sig: 24}: "f32", {Exp: 11, Sig: 53}: "f64"}

	// stableSince has the minor version of Rust 1 that brought a method.
	stableSince = map[string]int{"round_ties_even": 77}
)

// export puts an operator's code in a module, beside a function that C can call.
func export(op sdk.Operator, symbol, version string) (string, error) {
	var minor int
	if _, err := fmt.Sscanf(version, "rustc 1.%d", &minor); err == nil && minor < stableSince[op.Link] {
		return "", sdk.ErrUnsupported
	}
	var params, names []string
	for i, f := range op.Args {
		params, names = append(params, fmt.Sprintf("x%d: %s", i, types[f])), append(names, fmt.Sprint("x", i))
	}
	return fmt.Sprintf("mod %[1]s {\n%[2]s}\n#[no_mangle]\npub extern \"C\" fn %[1]s(%[3]s) -> %[4]s { %[1]s::chassis_operator(%[5]s) }\n",
		symbol, op.Code, strings.Join(params, ", "), types[op.Result], strings.Join(names, ", ")), nil
}

func main() {
	compiler := sdk.Compiler{
		Variable: variable,
		Programs: []string{"rustc"},
		File:     "operators.rs",
		Args:     []string{"-O", "--edition=2021", "--crate-type=cdylib", "-Cstrip=symbols", "-o", "operators.so", "operators.rs"},
		Export:   export,
	}
	sdk.Serve(sdk.Plugin{HCL: descriptions, Open: compiler.Open, Tidy: tidy})
}
