package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
)

// check takes the seed as its one argument. One that the baseline lacks shows
// what chance alone does.
func check(out io.Writer, args []string) (err error) {
	seed := 1
	if len(args) > 0 {
		if seed, err = strconv.Atoi(args[0]); err != nil || seed < 1 {
			return fmt.Errorf("the seed must be a positive integer, not %q", args[0])
		}
	}
	b, err := readBaseline(baselinePath)
	if err != nil {
		return err
	}
	rows, err := measureCorpus(seed)
	if err != nil {
		return err
	}
	c, err := b.compare(rows)
	if err != nil {
		return err
	}
	c.print(out)
	if losses := c.losses(); len(losses) > 0 {
		return fmt.Errorf("results are worse than the baseline:\n  %s", strings.Join(losses, "\n  "))
	}
	fmt.Fprintf(out, "\nNo loss. %d of %d results differ from the baseline's.\n", c.changed, len(rows))
	return nil
}

func (c comparison) print(out io.Writer) {
	for _, s := range c.formulas {
		fmt.Fprintf(out, "%-6s  %s\n", verdict(s), s)
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "\ngroup\t%s\n", strings.Join(header()[3:], "\t"))
	for _, shifts := range c.groups {
		cells := []string{shifts[0].subject}
		for _, s := range shifts {
			cell := fmt.Sprintf("%.2f", s.unscale(s.now))
			if s.moved() {
				cell += fmt.Sprintf(" %s (%s)", verdict(s), s.change(s.now-s.was))
			}
			cells = append(cells, cell)
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	table.Flush()
}

func verdict(s shift) string {
	if s.lost() {
		return "WORSE"
	}
	return "better"
}
