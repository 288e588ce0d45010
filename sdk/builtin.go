package sdk

import (
	"os"

	"github.com/chassis-fp/chassis/internal/evaluate"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/protocol"
)

// ServeBuiltin lets a program that uses package core carry p within itself, and start itself
// as that plugin. Call it once, first in main: it returns at once, unless this process is the plugin.
//
// If direct is not nil, it is asked for each operator of a target, and if it has them all the
// program calls them in its own process, which is faster. Unlike a Backend's, its functions must
// be safe for concurrent use, and must neither crash nor hang.
func ServeBuiltin(p Plugin, direct func(op Operator) (Func, error)) {
	if os.Getenv(protocol.BuiltinVariable) != "" {
		Serve(p)
	}
	if direct != nil {
		evaluate.Builtin = func(link string, args []ieee.Format, result ieee.Format) (func([]float64, [][]float64) error, error) {
			return direct(newOperator(link, args, result))
		}
	}
	protocol.HasBuiltin.Store(true)
}
