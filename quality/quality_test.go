package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func committed(t *testing.T) (b baseline, rows []row) {
	t.Helper()
	b, err := readBaseline("baseline.csv")
	require.NoError(t, err)
	for _, seeds := range b {
		rows = append(rows, row{formula: seeds[0].formula, seed: 1, figures: slices.Clone(seeds[0].figures)})
	}
	slices.SortFunc(rows, func(a, b row) int { return strings.Compare(a.String(), b.String()) })
	return b, rows
}

func TestOnlyALossFails(t *testing.T) {
	column := func(name string) int {
		return slices.IndexFunc(metrics, func(m metric) bool { return m.name == name })
	}
	everyday, cost := column("everyday"), column("cost")
	for name, c := range map[string]struct {
		change func(figures []float64)
		loss   string
	}{
		"nothing":      {func([]float64) {}, ""},
		"a gain":       {func(f []float64) { f[cost] /= 2 }, ""},
		"a little":     {func(f []float64) { f[everyday] += 0.01 }, ""},
		"a bit more":   {func(f []float64) { f[everyday]++ }, "angles: everyday"},
		"a third more": {func(f []float64) { f[cost] *= 1.33 }, "angles: cost"},
	} {
		b, rows := committed(t)
		for _, r := range rows {
			if r.group == "angles" {
				c.change(r.figures)
			}
		}
		got, err := b.compare(rows)
		require.NoError(t, err)
		if c.loss == "" {
			assert.Empty(t, got.losses(), name)
		} else if assert.NotEmpty(t, got.losses(), name) {
			assert.Contains(t, got.losses()[0], c.loss)
		}
	}
}

func TestWhatMovedIsNamed(t *testing.T) {
	b, rows := committed(t)
	rows[0].figures[0] += 20
	rows[1].figures, rows[1].failure = nil, "no program"
	got, err := b.compare(rows)
	require.NoError(t, err)
	var text strings.Builder
	got.print(&text)
	assert.Contains(t, text.String(), "WORSE   "+rows[0].String()+": error")
	assert.Contains(t, got.losses(), rows[1].String()+" failed: no program")
	assert.Equal(t, 2, got.changed)
}

func TestTheCorpusAndTheBaselineMustAgree(t *testing.T) {
	b, rows := committed(t)
	_, err := b.compare(rows[1:])
	require.ErrorContains(t, err, "run make baseline")
	rows[0].name = "new"
	_, err = b.compare(rows)
	require.ErrorContains(t, err, "lacks "+rows[0].group+": new")
}

func TestABrokenBaselineIsRefused(t *testing.T) {
	path, head := filepath.Join(t.TempDir(), "b.csv"), strings.Join(header(), ",")+"\n"
	for text, want := range map[string]string{
		"":                                 "b.csv:1: the columns",
		head + "g,f,2,0,0,0,0,1,1,1,1\n":   "b.csv:2: expected seed 1",
		head + "g,f,1,0,NaN,0,0,1,1,1,1\n": `b.csv:2: "NaN" is not a number`,
		head + "g,f,1,0\n":                 "line 2: wrong number of fields",
	} {
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
		_, err := readBaseline(path)
		assert.ErrorContains(t, err, want)
	}
}
