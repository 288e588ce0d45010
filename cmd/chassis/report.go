package main

import (
	"bytes"
	"math"

	"github.com/spf13/cobra"

	"github.com/chassis-fp/chassis/cmd/chassis/internal/report"
	"github.com/chassis-fp/chassis/core"
)

func init() { subcommands = append(subcommands, reportCommand) }

func reportCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "report [-o FILE] RESULTS.jsonl...",
		Short: "Make a web page of results",
		Long: `Report turns the output of --format json into one page that works offline: a
sortable table of formulas and, for each, plots of cost against error and of
error against each variable. Results for several targets appear side by side.`,
		Example: `  chassis formulas.fpcore --format json -o c.jsonl
  chassis formulas.fpcore --format json -o avx.jsonl --target avx
  chassis report -o report.html c.jsonl avx.jsonl`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 && !piped() {
				return usagef("no results given: name the files that --format json wrote")
			}
			if err := checkOutput(output, paths); err != nil {
				return err
			}
			results, err := readResults(cmd, paths)
			if err != nil {
				return err
			}
			var page bytes.Buffer
			if err := report.Write(&page, results); err != nil {
				return err
			}
			if output != "-" {
				return writeFile(output, page.Bytes())
			}
			_, err = page.WriteTo(cmd.OutOrStdout())
			return err
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "-", "write to `FILE`, replacing it in one step")
	return cmd
}

func readResults(cmd *cobra.Command, paths []string) ([]core.Result, error) {
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	var all []core.Result
	for _, path := range paths {
		data, err := readArgument(cmd, path, math.MaxInt32)
		if err != nil {
			return nil, err
		}
		results, err := report.Read(displayName(path), data)
		if err != nil {
			return nil, err
		}
		all = append(all, results...)
	}
	return all, nil
}
