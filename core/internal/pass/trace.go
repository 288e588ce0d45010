package pass

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// Trace gathers one formula's debugging output, so that it can be printed in one
// piece whatever runs beside it.
type Trace struct {
	Debug
	text  strings.Builder
	times []*timer
}

type timer struct {
	kind, name string
	spent      time.Duration
}

// Printf adds a line.
func (t *Trace) Printf(format string, args ...any) { fmt.Fprintf(&t.text, format+"\n", args...) }

// Timed runs f, and adds its time to that of a name. The kind is "pass" or "source".
func (t *Trace) Timed(kind, name string, f func()) {
	if !t.Time {
		f()
		return
	}
	i := slices.IndexFunc(t.times, func(old *timer) bool { return old.name == name })
	if i < 0 {
		i, t.times = len(t.times), append(t.times, &timer{kind: kind, name: name})
	}
	start := time.Now()
	f()
	t.times[i].spent += time.Since(start)
}

// Report returns the lines and the times under a title, or nothing if there are none.
// A source's time is part of the passes', and it stands under the first that used it.
func (t *Trace) Report(title string) string {
	text := t.text.String()
	for _, timer := range t.times {
		text += fmt.Sprintf("%-6s %-14s %9.2f ms\n", timer.kind, timer.name, timer.spent.Seconds()*1000)
	}
	if text == "" {
		return ""
	}
	return "== " + title + "\n" + text
}
