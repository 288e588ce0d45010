package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"strconv"
	"syscall"
	"time"
)

// A timing is what a run took.
type timing struct {
	seconds   float64 // For each formula.
	megabytes int64   // At the peak, in the largest process.
}

func timed(args ...string) (timing, error) {
	start := time.Now()
	done, err := compileAll(nil, args...)
	if err != nil {
		return timing{}, err
	}
	return timing{time.Since(start).Seconds() / float64(len(done.results)), done.state.SysUsage().(*syscall.Rusage).Maxrss / 1024}, nil
}

func compileTime(out io.Writer) error {
	printHeading(out, "Formulas", "Jobs", "Seconds a formula", "Peak MB")
	for _, c := range []struct {
		name, jobs string
		args       []string
	}{
		{"The corpus", "1", corpusFiles(families...)},
		{"The corpus", "2", corpusFiles(families...)},
		{"`sqrt(x+1) - sqrt(x)`, with start-up", "1", []string{"-e", "sqrt(x+1) - sqrt(x)"}},
		{"Random, of 12 operators", "1", randomFormulas(10, 12)},
		{"Random, of 120 operators", "1", randomFormulas(10, 120)},
		{"Random, of 2,000 operators", "1", randomFormulas(2, 2000)},
	} {
		t, err := timed(append(c.args, "--jobs", c.jobs)...)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "| %s | %s | %.2f | %d |\n", c.name, c.jobs, t.seconds, t.megabytes)
	}
	return nil
}

// randomFormulas gives the flags for n formulas that are defined almost everywhere.
func randomFormulas(n, operators int) (args []string) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(words ...string) string { return words[random.IntN(len(words))] }
	var formula func(operators int) string
	formula = func(operators int) string {
		switch {
		case operators == 0:
			return pick("x", "y", "z", "x", "y", "z", "2", "0.3")
		case random.IntN(5) == 0:
			return "(" + pick("sin", "atan", "fabs", "cbrt") + " " + formula(operators-1) + ")"
		}
		left := random.IntN(operators)
		return "(" + pick("+", "-", "*") + " " + formula(left) + " " + formula(operators-1-left) + ")"
	}
	for range n {
		args = append(args, "-e", "(FPCore (x y z) :pre (and (<= 0.1 x 9) (<= 0.1 y 9) (<= 0.1 z 9)) "+formula(operators)+")")
	}
	return args
}

var passTime = regexp.MustCompile(`(?m)^pass +(\S+) +([\d.]+) ms$`)

// passTimes prints the mean time of each pass over the corpus.
func passTimes(out io.Writer) error {
	done, err := compileAll([]string{"CHASSIS_DEBUG=time"}, append(corpusFiles(families...), "--jobs", "1")...)
	if err != nil {
		return err
	}
	var names []string
	sums := map[string]float64{}
	for _, match := range passTime.FindAllStringSubmatch(done.stderr, -1) {
		ms, err := strconv.ParseFloat(match[2], 64)
		if err != nil {
			return err
		}
		if _, ok := sums[match[1]]; !ok {
			names = append(names, match[1])
		}
		sums[match[1]] += ms
	}
	heading, cells := []string{"Pass"}, []string{"ms"}
	for _, name := range names {
		heading, cells = append(heading, "`"+name+"`"), append(cells, fmt.Sprintf("%.0f", sums[name]/float64(len(done.results))))
	}
	printHeading(out, heading...)
	printRow(out, cells...)
	return nil
}
