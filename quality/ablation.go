package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// ablation prints what is lost without each of some passes and sources of
// variants, or else without each that there is. The last row shows what chance alone does.
func ablation(out io.Writer, names []string) (err error) {
	if len(names) == 0 {
		if names, err = switches(); err != nil {
			return err
		}
	}
	b, err := readBaseline(baselinePath)
	if err != nil {
		return err
	}
	whole, err := measureCorpus(1)
	if err != nil {
		return err
	}
	columns := slices.Concat([]string{"Without"}, header()[3:], []string{"Failed", "Worse", "Better", "Guard"})
	printHeading(out, columns...)
	compared := func(label string, seed int, env ...string) error {
		rows, err := measureCorpus(seed, env...)
		if err != nil {
			return err
		}
		c, err := b.compare(rows)
		if err != nil {
			return err
		}
		cells := []string{label}
		for k, m := range metrics {
			cells = append(cells, m.change(meanChange(whole, rows, k)))
		}
		guard := "passes"
		if len(c.losses()) > 0 {
			guard = "fails"
		}
		printRow(out, append(cells, fmt.Sprint(len(c.failed)), fmt.Sprint(c.count(true)), fmt.Sprint(c.count(false)), guard)...)
		return nil
	}
	for _, name := range names {
		if err := compared("`"+name+"`", 1, "CHASSIS_DEBUG=off="+name); err != nil {
			return err
		}
	}
	return compared("Nothing, but another seed", baselineSeeds+1)
}

var switchList = regexp.MustCompile(`(?m)^\s*(?:optional passes|sources of variants): (.*)$`)

// switches asks the command what can be switched off.
func switches() (names []string, err error) {
	cmd := exec.Command(chassis, "-e", "x")
	cmd.Env = append(os.Environ(), "CHASSIS_DEBUG=help")
	help, err := cmd.CombinedOutput()
	for _, match := range switchList.FindAllStringSubmatch(string(help), -1) {
		names = append(names, strings.Split(match[1], ", ")...)
	}
	if names == nil {
		return nil, fmt.Errorf("chassis listed nothing to switch off: %w\n%s", err, help)
	}
	return names, nil
}

// meanChange is over the formulas that both runs compiled.
func meanChange(before, after []row, k int) float64 {
	var changes []float64
	for i, r := range after {
		if r.figures != nil && before[i].figures != nil {
			changes = append(changes, metrics[k].scale(r.figures[k])-metrics[k].scale(before[i].figures[k]))
		}
	}
	return mean(changes)
}

// count is the number of formulas with a figure that has moved one way.
func (c comparison) count(lost bool) int {
	subjects := map[string]bool{}
	for _, s := range c.formulas {
		if s.lost() == lost {
			subjects[s.subject] = true
		}
	}
	return len(subjects)
}

// printHeading starts a table in Markdown.
func printHeading(out io.Writer, cells ...string) {
	printRow(out, cells...)
	fmt.Fprintln(out, strings.Repeat("|---", len(cells))+"|")
}

func printRow(out io.Writer, cells ...string) {
	fmt.Fprintln(out, "| "+strings.Join(cells, " | ")+" |")
}
