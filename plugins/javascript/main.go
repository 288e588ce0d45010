// Command javascript is the plugin for the target javascript.
package main

import (
	"embed"

	"github.com/chassis-fp/chassis/sdk"
)

//go:embed *.hcl
var descriptions embed.FS

//go:embed worker.mjs
var script string

func main() {
	worker := sdk.Worker{
		Variable:   "CHASSIS_NODE",
		Programs:   []string{"node", "nodejs"},
		Args:       []string{"--input-type=module", "-e", script},
		DriverArgs: []string{"program.mjs"},
	}
	sdk.Serve(sdk.Plugin{HCL: descriptions, Open: worker.Open})
}
