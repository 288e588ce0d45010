package main

import (
	"fmt"
	"slices"
)

// Any change to the search sends it down other paths, much as another seed does.
// So a figure has moved only if it is far from what the baseline's seeds gave.
const (
	// A group's mean may stray by so many standard deviations, and its metric's margin.
	groupDeviations = 3
	// One formula may stray from the range of its seeds by so many margins.
	formulaMargins = 6
	// The whole corpus is over ten groups, and so strays by about a third of a margin.
	corpusMargins = 1.0 / 3
)

// A shift is how one figure stands to the baseline, on its metric's scale.
type shift struct {
	metric
	subject        string // A group or a formula.
	was, now, room float64
}

func (s shift) lost() bool { return s.now > s.was+s.room }

func (s shift) moved() bool { return s.lost() || s.now < s.was-s.room }

func (s shift) String() string {
	return fmt.Sprintf("%s: %s %.2f -> %.2f", s.subject, s.name, s.unscale(s.was), s.unscale(s.now))
}

// A comparison holds a run against the baseline.
type comparison struct {
	groups   [][]shift // For each group and then the whole corpus, and each metric.
	formulas []shift   // Only those that moved.
	failed   []row
	changed  int // Formulas with any figure other than the baseline's for that seed.
}

// compare needs the baseline to have exactly the formulas of the run.
func (b baseline) compare(rows []row) (c comparison, err error) {
	var names []string
	byGroup := map[string][]row{}
	for _, r := range rows {
		old := b[r.formula]
		if len(old) != baselineSeeds {
			return c, fmt.Errorf("the baseline lacks %s; run make baseline", r.formula)
		}
		if r.seed > len(old) || !slices.Equal(r.figures, old[r.seed-1].figures) {
			c.changed++
		}
		if r.figures == nil {
			c.failed = append(c.failed, r)
			continue
		}
		if byGroup[r.group] == nil {
			names = append(names, r.group)
		}
		byGroup[r.group] = append(byGroup[r.group], r)
		for k := range metrics {
			if s := b.formulaShift(r, k); s.moved() {
				c.formulas = append(c.formulas, s)
			}
		}
	}
	if len(rows) != len(b) {
		return c, fmt.Errorf("the baseline has %d results, and this run %d; run make baseline", len(b), len(rows))
	}
	var compiled []row
	for _, name := range names {
		c.groups = append(c.groups, b.shifts(name, byGroup[name], 1))
		compiled = append(compiled, byGroup[name]...)
	}
	c.groups = append(c.groups, b.shifts("all", compiled, corpusMargins))
	return c, nil
}

func (b baseline) formulaShift(r row, k int) shift {
	m := metrics[k]
	var seen []float64
	for _, old := range b[r.formula] {
		seen = append(seen, m.scale(old.figures[k]))
	}
	lo, hi := slices.Min(seen), slices.Max(seen)
	return shift{m, r.String(), (lo + hi) / 2, m.scale(r.figures[k]), (hi-lo)/2 + formulaMargins*m.margin}
}

// shifts compares the means of some rows, for each metric.
func (b baseline) shifts(subject string, rows []row, margins float64) (all []shift) {
	for k, m := range metrics {
		now, seeds := 0.0, make([]float64, baselineSeeds)
		for _, r := range rows {
			now += m.scale(r.figures[k]) / float64(len(rows))
			for i, old := range b[r.formula] {
				seeds[i] += m.scale(old.figures[k]) / float64(len(rows))
			}
		}
		all = append(all, shift{m, subject, mean(seeds), now, groupDeviations*deviation(seeds) + margins*m.margin})
	}
	return all
}

// losses lists what fails the check.
func (c comparison) losses() (all []string) {
	for _, r := range c.failed {
		all = append(all, fmt.Sprintf("%s failed: %s", r.formula, r.failure))
	}
	for _, s := range slices.Concat(c.groups...) {
		if s.lost() {
			all = append(all, fmt.Sprintf("%s, past the limit of %.2f", s, s.unscale(s.was+s.room)))
		}
	}
	return all
}
