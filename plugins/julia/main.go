// Command julia is the plugin for the target julia. It must not be installed on
// PATH, where it would shadow Julia itself.
package main

import (
	"embed"

	"github.com/chassis-fp/chassis/plugins/libm/builtin"
	"github.com/chassis-fp/chassis/sdk"
)

//go:embed *.hcl
var descriptions embed.FS

//go:embed worker.jl
var script string

func main() {
	worker := sdk.Worker{
		Variable:   "CHASSIS_JULIA",
		Programs:   []string{"julia"},
		Args:       []string{"--startup-file=no", "-e", script},
		DriverArgs: []string{"--startup-file=no", "program.jl"},
	}
	sdk.Serve(sdk.Plugin{HCL: descriptions, Extends: []sdk.Plugin{builtin.Plugin()}, Open: worker.Open})
}
