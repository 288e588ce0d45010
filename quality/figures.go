package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/expr"
)

// figures prints the tables of docs/figures.md that need no rival. Those of time
// need an idle machine.
func figures(out io.Writer, _ []string) error {
	for _, table := range []func(io.Writer) error{accuracy, ownOperators, compileTime, passTimes} {
		if err := table(out); err != nil {
			return err
		}
		fmt.Fprintln(out)
	}
	return nil
}

// compileAll is compile for a run in which no formula may fail.
func compileAll(env []string, args ...string) (run, error) {
	done, err := compile(env, args...)
	for _, r := range done.results {
		if r.Status != "ok" {
			return done, fmt.Errorf("%s failed: %s", r.Name, r.Error)
		}
	}
	return done, err
}

// failureBits of error at one point count as a failure.
const failureBits = 8

func accuracy(out io.Writer) error {
	all, err := compileAll(nil, corpusFiles(families...)...)
	if err != nil {
		return err
	}
	printHeading(out, "Program", "Mean bits", "Everyday bits", fmt.Sprintf("Over %d bits somewhere", failureBits),
		"Size over the input's", "Cost over the input's", "With `long double`")
	summarise := func(name string, pick func(core.Result) core.Program) {
		var uniform, everyday, sizes, costs []float64
		var failures, long int
		for _, r := range all.results {
			p := pick(r)
			uniform, everyday = append(uniform, p.ErrorBits), append(everyday, p.EverydayErrorBits)
			sizes = append(sizes, math.Log(float64(max(p.Size, 1))/float64(max(r.Input.Size, 1))))
			costs = append(costs, math.Log(p.Cost/r.Input.Cost))
			if p.WorstErrorBits > failureBits {
				failures++
			}
			if strings.Contains(p.Code, "long double") {
				long++
			}
		}
		fmt.Fprintf(out, "| %s | %.2f | %.2f | %d | %.2f | %.2f | %d |\n",
			name, mean(uniform), mean(everyday), failures, math.Exp(mean(sizes)), math.Exp(mean(costs)), long)
	}
	summarise("The input", func(r core.Result) core.Program { return *r.Input })
	for _, prefer := range core.Preferences() {
		summarise("`--prefer "+string(prefer)+"`", preferred(prefer))
	}
	return nil
}

// ownOperators holds each target against itself without the operators that FPCore lacks.
func ownOperators(out io.Writer) error {
	printHeading(out, "Target", "Formulas", "Within 2 bits", "Within 32 bits, or 13 in binary32")
	for _, target := range []string{"avx", "fdlibm", "vdt"} {
		own, err := ownNames(target)
		if err != nil {
			return err
		}
		args := append(corpusFiles(families...), "--target", target)
		with, err := compile(nil, args...)
		if err != nil {
			return err
		}
		without, err := compile(nil, append(args, "--without", strings.Join(own, ","))...)
		if err != nil {
			return err
		}
		var fast, rough []float64
		for i, r := range with.results {
			if plain := without.results[i]; r.Status == "ok" && plain.Status == "ok" {
				fast, rough = append(fast, math.Log(fastCost(plain)/fastCost(r))), append(rough, math.Log(roughCost(plain)/roughCost(r)))
			}
		}
		fmt.Fprintf(out, "| `%s` | %d | %.2f | %.2f |\n", target, len(fast), math.Exp(mean(fast)), math.Exp(mean(rough)))
	}
	return nil
}

func ownNames(name string) (names []string, err error) {
	if err := os.Setenv("CHASSIS_PLUGIN_PATH", plugins); err != nil {
		return nil, err
	}
	defer os.Unsetenv("CHASSIS_PLUGIN_PATH")
	target, err := core.Open(context.Background(), core.TargetOptions{Name: name})
	if err != nil {
		return nil, err
	}
	defer target.Close()
	for _, op := range target.Describe().Operators {
		if _, known := expr.Lookup(op.Name, len(op.Args)); !known && !slices.Contains(names, op.Name) {
			names = append(names, op.Name)
		}
	}
	return names, nil
}
