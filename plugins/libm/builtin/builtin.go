// Package builtin has the targets c, arith and arith-fma, for other plugins to
// extend and for a program to carry within itself.
package builtin

import (
	"embed"
	"os"

	"github.com/chassis-fp/chassis/internal/evaluate"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/protocol"
	"github.com/chassis-fp/chassis/sdk"
)

//go:embed *.hcl
var descriptions embed.FS

// Plugin evaluates the three targets with the system's C library.
func Plugin() sdk.Plugin {
	return sdk.Plugin{
		HCL:  descriptions,
		Open: func(string) (*sdk.Backend, error) { return &sdk.Backend{Link: link}, nil },
	}
}

// Serve lets a program that uses package core start itself as this plugin. Call
// it first in main: it returns at once, unless this process is that plugin.
func Serve() {
	if os.Getenv(protocol.BuiltinVariable) != "" {
		sdk.Serve(Plugin())
	}
	evaluate.Builtin = linkForHost
	protocol.HasBuiltin.Store(true)
}

func linkForHost(name string, args []ieee.Format, result ieee.Format) (func([]float64, [][]float64) error, error) {
	op := sdk.Operator{Link: name, Result: sdk.Format{Exp: result.Exp, Sig: result.Sig}}
	for _, f := range args {
		op.Args = append(op.Args, sdk.Format{Exp: f.Exp, Sig: f.Sig})
	}
	return link(op)
}
