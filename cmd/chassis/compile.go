package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/diag"
)

func compileCommand() *cobra.Command {
	var (
		b      batch
		limits budget
		all    bool
		choice recommendation
	)
	cmd := &cobra.Command{
		Use: "chassis [FILE... | -] [-e EXPR]",
		Long: `Chassis compiles a formula over the real numbers to floating-point code for a
target. It returns programs from the fastest to the most accurate, measures each
on the target, and recommends one. A formula is infix, FPCore, or a function in
Python, C, C++, Java, Rust, Go, JavaScript, Julia or Fortran.

Exit status: 0 if every formula compiled, 1 if some did not, 2 for bad usage.`,
		Example: `  chassis -e 'sqrt(x+1) - sqrt(x)' --pre 'x >= 0'
  chassis -e 'np.log(1 + np.exp(x))' --target numpy
  chassis -e 'wave(t) = exp(-t) * sin(t)' --pre '0 <= t <= 1' --max-abs 1e-6 --format code -o wave.c
  chassis model.py --function log_density --target scipy
  chassis formulas.fpcore --format json -o results.jsonl`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if err := choice.check(cmd, limits.given()); err != nil {
				return err
			}
			printers := map[string]func(*page, *core.Result, bool){"text": printText, "fpcore": printFPCore, "code": printCode, "gappa": printGappa}
			return b.run(cmd, paths, task{
				work: func(ctx context.Context, t *core.Target, f *core.Formula, o core.Options) outcome {
					if o = choice.apply(o); limits.given() {
						o.Choose = limits.choose
					}
					r := t.Compile(ctx, f, o)
					limits.enforce(r)
					return outcome{result: r}
				},
				print: func(p *page, o outcome) {
					if o.result.Status == statusOK {
						printers[b.format.value](p, o.result, all)
					}
				},
			})
		},
	}
	b.add(cmd, "fpcore", "code", "gappa")
	choice.add(cmd)
	addProve(cmd, &b)
	b.array.add(cmd)
	cmd.Flags().BoolVar(&all, "all", false, "print the whole frontier, not only the recommended program")
	cmd.Flags().Var(&limits.bits, "max-error", "recommend the cheapest program whose two mean errors are within `BITS`")
	cmd.Flags().Var(&limits.cost, "max-cost", "recommend the most accurate program that costs at most `C`")
	return cmd
}

// chosen returns the recommended program, or all.
func chosen(r *core.Result, all bool) []core.Program {
	if all {
		return r.Frontier
	}
	return r.Frontier[r.Best : r.Best+1]
}

func printFPCore(p *page, r *core.Result, all bool) {
	for _, program := range chosen(r, all) {
		for _, line := range proofFields(program.Proved) {
			p.printf("; %s: %s\n", line[0], diag.Printable(line[1]))
		}
		p.printf("%s\n", program.FPCore)
	}
}
