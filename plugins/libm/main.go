// Command libm is the plugin for the targets c, arith and arith-fma.
package main

import (
	"github.com/chassis-fp/chassis/plugins/libm/builtin"
	"github.com/chassis-fp/chassis/sdk"
)

func main() {
	sdk.Serve(builtin.Plugin())
}
