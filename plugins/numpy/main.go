// Command numpy is the plugin for the targets numpy, scipy and python.
package main

import (
	"embed"

	"github.com/chassis-fp/chassis/plugins/libm/builtin"
	"github.com/chassis-fp/chassis/sdk"
)

//go:embed *.hcl
var descriptions embed.FS

//go:embed worker.py
var worker string

// With -c, Python would import modules from the current folder.
const safePath = "import sys; sys.path[:] = filter(None, sys.path)\n"

func open(target string) (*sdk.Backend, error) {
	return sdk.Worker{
		Variable:   "CHASSIS_PYTHON",
		Programs:   []string{"python3", "/usr/bin/python3"}, // The first may lack NumPy or SciPy.
		Args:       []string{"-c", safePath + worker, target},
		DriverArgs: []string{"program.py"},
	}.Open(target)
}

func main() {
	sdk.Serve(sdk.Plugin{HCL: descriptions, Extends: []sdk.Plugin{builtin.Plugin()}, Open: open})
}
