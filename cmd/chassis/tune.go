package main

import (
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/chassis-fp/chassis/internal/autotune"
)

func init() { subcommands = append(subcommands, tuneCommand) }

func tuneCommand() *cobra.Command {
	var (
		flags    targetFlags
		output   string
		patience = duration(autotune.Patience)
	)
	cmd := &cobra.Command{
		Use:   "tune [--target NAME] [-o FILE]",
		Short: "Measure a target's costs on this machine",
		Long: `Tune times each of a target's operators, prints the costs in nanoseconds, and saves
them in a file that --costs loads. It takes under a minute, and needs an idle machine.`,
		Example: `  chassis tune --target avx
  chassis --target avx --costs avx.costs.hcl formulas.fpcore`,
		RunE: func(cmd *cobra.Command, extra []string) error {
			if len(extra) > 0 {
				return usagef("tune takes no arguments; name the target with --target")
			}
			target, err := flags.open(cmd.Context())
			if err != nil {
				return err
			}
			defer target.Close()
			if !cmd.Flags().Changed("output") {
				output = target.Describe().Name + ".costs.hcl"
			}
			if err := checkOutput(output, []string{flags.options.Plugin}); err != nil {
				return err
			}
			costs, err := target.Tune(cmd.Context(), time.Duration(patience))
			if err != nil && costs != nil {
				_, _ = cmd.OutOrStdout().Write(costs) // The failure matters more.
				return fmt.Errorf("%w\nthe other costs are printed, but not saved; --without leaves an operator out", err)
			} else if err != nil {
				return err
			}
			if output != "-" {
				if err := writeFile(output, costs); err != nil {
					return err
				}
				defer fmt.Fprintf(os.Stderr, "saved in %s, which --costs loads\n", output)
			}
			_, err = cmd.OutOrStdout().Write(costs)
			return err
		},
	}
	flags.add(cmd)
	cmd.Flags().StringVarP(&output, "output", "o", "", "save the costs in `FILE`, or with - nowhere (default NAME.costs.hcl)")
	cmd.Flags().Var(&patience, "time", "spend up to this `DURATION` on steady figures; a busy machine needs more")
	return cmd
}
