package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/scaffold"
)

func init() { subcommands = append(subcommands, pluginCommand) }

func pluginCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plugin",
		Short: "Start or check a plugin, which adds a target",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(pluginNewCommand(), pluginCheckCommand())
	return cmd
}

func pluginNewCommand() *cobra.Command {
	var clone string
	cmd := &cobra.Command{
		Use:     "new NAME",
		Short:   "Write a working plugin in Go into the folder NAME",
		Example: "  chassis plugin new acme",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			plan, err := scaffold.New(args[0], clone)
			if err != nil {
				return usageError{err}
			}
			if err := plan.Write(); err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), `Wrote %s. Next:
  cd %[1]s
  go build -o %[2]s .
  go test ./...
  chassis --plugin ./%[2]s -e '1 / sqrt(x)' --pre 'x > 0'
`, args[0], plan.Name)
			return err
		},
	}
	cmd.Flags().StringVar(&clone, "sdk", "", "the `PATH` of a clone of Chassis (default the one that this command was built from)")
	return cmd
}

func pluginCheckCommand() *cobra.Command {
	var options core.TargetOptions
	cmd := &cobra.Command{
		Use:   "check [PATH]",
		Short: "Test a plugin's operators against their meanings and their emitted code",
		Long: `Test each target of a plugin or an HCL file, or one installed target.

For each operator this prints the largest error found, in ulps, on everyday
arguments and on all. It fails if an operator does not match its meaning, is not
deterministic, is marked ieee and is not exact, or differs from its emitted code.

It also compiles the meaning of each of the target's own operators, as it is and
in disguise. A note, which is no fault, says where the operator is not chosen.`,
		Example: "  chassis plugin check ./acme\n  chassis plugin check sleef.hcl\n  chassis plugin check --target avx",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 {
				options.Plugin = args[0]
			} else if options.Name == "" {
				return usagef("give the PATH of a plugin, or --target")
			}
			checks, err := core.Check(cmd.Context(), options)
			var report strings.Builder
			faults := 0
			for _, check := range checks {
				faults += printCheck(&report, check)
			}
			if _, unwritten := io.WriteString(cmd.OutOrStdout(), report.String()); unwritten != nil {
				return unwritten
			}
			if err == nil && faults > 0 {
				return errReported
			}
			if errors.Is(err, core.ErrOptions) {
				return usageError{err}
			}
			return err
		},
	}
	cmd.Flags().StringVar(&options.Name, "target", "", "check only the target of this `NAME`")
	return cmd
}

// printCheck writes one target's table, and returns its number of faults.
func printCheck(w *strings.Builder, c core.TargetCheck) (faults int) {
	remarks := func(indent string, found, notes []string) {
		faults += len(found)
		for _, fault := range found {
			fmt.Fprintf(w, "%sFAULT: %s\n", indent, strings.ReplaceAll(fault, "\n", "\n  "+indent))
		}
		for _, note := range notes {
			fmt.Fprintf(w, "%snote: %s\n", indent, note)
		}
	}
	width := 0
	for _, op := range c.Operators {
		width = max(width, len(op.Operator))
	}
	if width > 0 {
		fmt.Fprintf(w, "%-*s  %9s  %9s\n", width, "error in ulps", "everyday", "worst")
	}
	for _, op := range c.Operators {
		fmt.Fprintf(w, "%-*s  %9s  %9s\n", width, op.Operator, spellUlps(op.EverydayUlps), spellUlps(op.WorstUlps))
		remarks("    ", op.Faults, op.Notes)
	}
	remarks("", c.Faults, c.Notes)
	if faults > 0 {
		fmt.Fprintf(w, "target %s failed; faults: %d\n", c.Target, faults)
	} else {
		fmt.Fprintf(w, "target %s passed: %d operators\n", c.Target, len(c.Operators))
	}
	return faults
}

func spellUlps(ulps float64) string {
	switch {
	case math.IsNaN(ulps):
		return "-"
	case ulps == 0:
		return "exact"
	case math.IsInf(ulps, 0):
		return "NaN"
	case ulps >= 1e6:
		return fmt.Sprintf("%.1e", ulps)
	case ulps >= 100:
		return fmt.Sprintf("%.0f", math.Ceil(ulps))
	}
	return fmt.Sprintf("%.2f", ulps)
}
