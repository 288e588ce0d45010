// Package builtin has the targets c, arith and arith-fma, for other plugins to
// extend and for a program to carry within itself.
package builtin

import (
	"embed"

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
func Serve() { sdk.ServeBuiltin(Plugin(), link) }
