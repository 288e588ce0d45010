package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"github.com/chassis-fp/chassis/core"
)

func init() { subcommands = append(subcommands, benchCommand) }

func benchCommand() *cobra.Command {
	var b batch
	cmd := &cobra.Command{
		Use:   "bench [FILE... | -] [-e EXPR]",
		Short: "Compare the programs' costs with their measured times",
		Long: `Bench compiles each formula, builds its frontier with the target's tool chain, and
prints each program's measured time beside its cost. Last comes their rank
correlation over all the programs. It needs an idle machine.`,
		Example: `  chassis bench kernels.fpcore --target avx`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			var (
				quiet        sync.RWMutex // Nothing is compiled while anything is timed.
				costs, times []float64
			)
			err := b.run(cmd, paths, task{
				work: func(ctx context.Context, t *core.Target, f *core.Formula, o core.Options) outcome {
					quiet.RLock()
					r := t.Compile(ctx, f, o)
					quiet.RUnlock()
					if r.Status != statusOK {
						return outcome{result: r}
					}
					quiet.Lock()
					defer quiet.Unlock()
					if err := t.Bench(ctx, f, r, o); err != nil {
						fail(r, "%v", err)
						return outcome{result: r}
					}
					for _, p := range r.Frontier {
						costs, times = append(costs, p.Cost), append(times, p.Nanoseconds)
					}
					return outcome{result: r}
				},
				print: printBench,
			})
			if cmd.Context().Err() != nil {
				return err
			}
			quiet.Lock()
			defer quiet.Unlock()
			summary := cmd.OutOrStdout()
			if b.format.value == "json" {
				summary = os.Stderr
			}
			if rho := spearman(costs, times); !math.IsNaN(rho) {
				fmt.Fprintf(summary, "\nSpearman rank correlation of cost and time: %.3f over %d programs\n", rho, len(costs))
			}
			return err
		},
	}
	b.add(cmd)
	return cmd
}

func printBench(p *page, o outcome) {
	r := o.result
	if r.Status != statusOK {
		return
	}
	printHeading(p, r)
	p.printf("\n%10s  %10s  %s\n", "cost", "time (ns)", "function")
	for _, program := range r.Frontier {
		p.printf("%10s  %10s  %s\n", markOf(program)+costText(program.Cost), costText(program.Nanoseconds), program.Symbol)
	}
	if markOf(r.Frontier...) != "" {
		p.printf("%s\n", p.yellow(guessNote))
	}
}

// spearman is the correlation of the ranks. It is NaN if either list has no two
// values that differ.
func spearman(xs, ys []float64) float64 {
	xs, ys = centredRanks(xs), centredRanks(ys)
	var xy, xx, yy float64
	for i := range xs {
		xy, xx, yy = xy+xs[i]*ys[i], xx+xs[i]*xs[i], yy+ys[i]*ys[i]
	}
	return xy / math.Sqrt(xx*yy)
}

// centredRanks have a mean of 0. Equal values share the mean of their ranks.
func centredRanks(values []float64) []float64 {
	sorted := slices.Sorted(slices.Values(values))
	ranks := make([]float64, len(values))
	for i, x := range values {
		below, _ := slices.BinarySearch(sorted, x)
		notAbove, _ := slices.BinarySearch(sorted, math.Nextafter(x, math.Inf(1)))
		ranks[i] = float64(below+notAbove-len(values)) / 2
	}
	return ranks
}
