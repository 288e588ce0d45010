package main

import (
	"context"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/chassis-fp/chassis/core"
)

func init() { subcommands = append(subcommands, scoreCommand) }

func scoreCommand() *cobra.Command {
	var (
		b      batch
		limits budget
		worst  core.Budget
		alts   []string
	)
	cmd := &cobra.Command{
		Use:   "score [FILE... | -] [-e EXPR]",
		Short: "Measure a program as it is written",
		Long: `Score measures each formula as it is written, with no search: its cost on the
target, its errors in bits, and the worst input found. It also measures a core's
:alt programs, or those of --alt, against the formula's true value. With a limit,
it exits 1 if the formula itself is past it.`,
		Example: `  chassis score -e 'log(1 + x)'
  chassis score -e 'log(1 + x)' --pre 'abs(x) < 0.01' --alt 'x - x*x/2'
  chassis score kernels.fpcore --target vdt --max-error 2`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			return b.run(cmd, paths, task{
				work: func(ctx context.Context, t *core.Target, f *core.Formula, o core.Options) outcome {
					o.Budget, o.Alts = worst, alts
					r := t.Score(ctx, f, o)
					limits.guard(r)
					return outcome{result: r}
				},
				print: func(p *page, o outcome) {
					if b.format.value != "gappa" {
						printScore(p, o)
					} else if o.result.Status == statusOK {
						printGappa(p, o.result, false)
					}
				},
			})
		},
	}
	b.add(cmd, "gappa")
	cmd.Flags().StringArrayVar(&alts, "alt", nil, "a program `EXPR` to measure against the formula, in place of its :alt programs")
	cmd.Flags().Var(&limits.bits, "max-error", "fail if either mean error is above `BITS`")
	cmd.Flags().Var(&limits.cost, "max-cost", "fail if the cost is above `C`")
	addLimits(cmd, &worst, "fail if the worst %s is above %s")
	addProve(cmd, &b)
	return cmd
}

// guard fails r if its input is past the budget.
func (b budget) guard(r *core.Result) {
	switch p := r.Input; {
	case r.Status != statusOK || !b.given():
	case p == nil:
		fail(r, "the target cannot express this formula as it is written, so its limits cannot be checked")
	case !b.bits.allows(meanError(*p)):
		fail(r, "above --max-error %s: the program has %s", &b.bits, meanErrors(*p, b.bits.limit))
	case !b.cost.allows(p.Cost):
		fail(r, "above --max-cost %s: the program costs %s", &b.cost, markOf(*p)+beyond(p.Cost, b.cost.limit))
	}
}

func printScore(p *page, o outcome) {
	r := o.result
	var rows []row
	if r.Input != nil {
		rows = append(rows, row{label: "input", program: *r.Input})
	}
	for i, alt := range r.Alts {
		rows = append(rows, row{label: "alt " + strconv.Itoa(i+1), program: alt})
	}
	if len(rows) == 0 {
		return
	}
	printHeading(p, r)
	printTable(p, r, rows)
	p.printf("\nWorst errors found (not proved bounds):\n")
	for _, row := range rows {
		p.printf("  %s: %s\n", row.label, worstText(r, row.program))
	}
	if r.Input != nil {
		p.printf("For the input, %s.\n", reliabilityText(r, r.Frontier[r.Best]))
	}
	if r.Budget != nil {
		printBudget(p, r)
	}
	for _, row := range rows {
		printProof(p, strings.Replace(row.label, "input", "the input", 1), row.program.Proved)
	}
}
