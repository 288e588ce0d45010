package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/atomicfile"
)

const (
	baselinePath = "quality/baseline.csv"
	// baselineSeeds are enough to estimate how much a figure varies by chance.
	baselineSeeds = 5
)

// A row is one formula's figures, in one group and with one seed.
type row struct {
	formula
	seed    int
	figures []float64 // For each metric; nil if the formula failed.
	failure string
}

type formula struct{ group, name string }

func (f formula) String() string { return f.group + ": " + f.name }

// figureText has the digits that the baseline keeps.
func figureText(x float64) string { return strconv.FormatFloat(x, 'f', 3, 64) }

func newRow(group string, seed int, r core.Result) row {
	made := row{formula: formula{group, r.Name}, seed: seed, failure: r.Error}
	if r.Status == "ok" {
		for _, m := range metrics {
			rounded, _ := strconv.ParseFloat(figureText(m.of(r)), 64)
			made.figures = append(made.figures, rounded)
		}
	}
	return made
}

func header() []string {
	names := []string{"group", "formula", "seed"}
	for _, m := range metrics {
		names = append(names, m.name)
	}
	return names
}

func record(out io.Writer, _ []string) error {
	records := [][]string{header()}
	for seed := 1; seed <= baselineSeeds; seed++ {
		fmt.Fprintf(out, "seed %d of %d\n", seed, baselineSeeds)
		rows, err := measureCorpus(seed)
		if err != nil {
			return err
		}
		for _, r := range rows {
			if r.figures == nil {
				return fmt.Errorf("%s failed: %s", r.formula, r.failure)
			}
			fields := []string{r.group, r.name, strconv.Itoa(r.seed)}
			for _, x := range r.figures {
				fields = append(fields, figureText(x))
			}
			records = append(records, fields)
		}
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(records); err != nil {
		return err
	}
	return atomicfile.Write(baselinePath, text.Bytes())
}

// A baseline has each formula's rows, by seed.
type baseline map[formula][]row

func readBaseline(path string) (baseline, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	records, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(records) == 0 || !slices.Equal(records[0], header()) {
		return nil, fmt.Errorf("%s:1: the columns are not %v; run make baseline", path, header())
	}
	b := baseline{}
	for i, fields := range records[1:] {
		r := row{formula: formula{fields[0], fields[1]}, seed: len(b[formula{fields[0], fields[1]}]) + 1}
		if fields[2] != strconv.Itoa(r.seed) {
			return nil, fmt.Errorf("%s:%d: expected seed %d of %s", path, i+2, r.seed, r.formula)
		}
		for _, field := range fields[3:] {
			x, err := strconv.ParseFloat(field, 64)
			if err != nil || x-x != 0 {
				return nil, fmt.Errorf("%s:%d: %q is not a number", path, i+2, field)
			}
			r.figures = append(r.figures, x)
		}
		b[r.formula] = append(b[r.formula], r)
	}
	return b, nil
}
