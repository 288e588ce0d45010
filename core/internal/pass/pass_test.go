package pass

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var names = Names{Essential: []string{"sample"}, Optional: []string{"branch"}, Sources: []string{"series"}}

func TestParse(t *testing.T) {
	d, err := Parse("off=branch, off=series,dump=sample,time,check,", names)
	require.NoError(t, err)
	assert.Equal(t, Debug{Off: []string{"branch", "series"}, Dump: []string{"sample"}, Time: true, Check: true}, d)
	for text, want := range map[string]string{
		"off=seires": `no pass or source is called "seires"; did you mean "series"?`,
		"off":        `no pass or source is called ""`,
		"off=sample": `no result without the pass "sample"`,
		"time=1":     `unknown setting "time=1"`,
		"help":       "sources of variants: series",
	} {
		_, err := Parse(text, names)
		assert.ErrorContains(t, err, want)
	}
}

func TestATraceIsSilentUnlessAsked(t *testing.T) {
	runs := 0
	for want, trace := range map[string]*Trace{`^$`: {}, `^== f\nsource series +[\d.]+ ms\n$`: {Debug: Debug{Time: true}}} {
		trace.Timed("source", "series", func() { runs++ })
		trace.Timed("source", "series", func() { runs++ })
		assert.Regexp(t, want, trace.Report("f"))
	}
	assert.Equal(t, 4, runs)
}
