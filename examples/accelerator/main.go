// Command accelerator is the plugin for an imaginary accelerator, simulated in C.
//
// As `accelerator run FILE` it is also that accelerator's tool chain, and runs
// the kernels that Chassis emits.
package main

import (
	"embed"
	"fmt"
	"os"

	"github.com/chassis-fp/chassis/sdk"
)

//go:embed npu.hcl
var description embed.FS

var plugin = sdk.Plugin{HCL: description, Open: func(string) (*sdk.Backend, error) {
	return &sdk.Backend{Link: func(op sdk.Operator) (sdk.Func, error) { return instruction(op.Link) }}, nil
}}

func main() {
	if len(os.Args) != 3 || os.Args[1] != "run" {
		sdk.Serve(plugin)
	}
	if err := run(os.Args[2], os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
