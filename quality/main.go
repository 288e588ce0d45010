// Command quality measures Chassis on the project's own corpus of formulas.
//
//	quality check      compares with the baseline, and fails on a loss
//	quality baseline   records a new baseline
//	quality ablation   switches off each pass and source of variants in turn
//	quality figures    prints the figures of docs/figures.md
//
// It runs in the root of a clone that has been built; the Makefile sees to both.
package main

import (
	"fmt"
	"io"
	"os"

	"github.com/chassis-fp/chassis/plugins/libm/builtin"
)

var commands = map[string]func(out io.Writer, args []string) error{
	"check": check, "baseline": record, "ablation": ablation, "figures": figures,
}

func main() {
	builtin.Serve() // For opening targets that extend c.
	if len(os.Args) < 2 || commands[os.Args[1]] == nil {
		fmt.Fprintln(os.Stderr, "usage: quality check [SEED] | baseline | ablation [NAME...] | figures")
		os.Exit(2)
	}
	if err := commands[os.Args[1]](os.Stdout, os.Args[2:]); err != nil {
		fmt.Fprintln(os.Stderr, "quality:", err)
		os.Exit(1)
	}
}
