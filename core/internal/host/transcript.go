package host

import (
	"slices"
	"strings"
	"sync"

	"github.com/chassis-fp/chassis/internal/diag"
)

const (
	keptBytes            = 16 << 10
	headLines, tailLines = 8, 24
	lineBytes            = 240
)

// transcript keeps the start and the end of what a process writes.
type transcript struct {
	mu   sync.Mutex
	text []byte
}

func (t *transcript) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text = append(t.text, p...)
	if len(t.text) > 4*keptBytes {
		t.text = slices.Delete(t.text, keptBytes, len(t.text)-2*keptBytes)
	}
	return len(p), nil
}

// lines returns the part worth showing, made safe for a terminal.
func (t *transcript) lines() []string {
	t.mu.Lock()
	text := string(t.text)
	t.mu.Unlock()

	// When Go crashes it prints every goroutine. The first is the culprit, unless C is.
	const goroutine, inC = "\n\ngoroutine ", "signal arrived during cgo execution"
	if before, _, found := strings.Cut(text, inC); found {
		text = before + inC
	} else if parts := strings.SplitN(text, goroutine, 3); len(parts) == 3 {
		culprit := strings.SplitN(parts[1], "\n", headLines+2)
		text = parts[0] + goroutine + strings.Join(culprit[:min(len(culprit), headLines+1)], "\n")
	}
	var lines []string
	for line := range strings.Lines(text) {
		if line = strings.TrimRight(diag.Printable(line[:min(len(line), lineBytes)]), " "); line != "" {
			lines = append(lines, line)
		}
	}
	if len(lines) > headLines+tailLines {
		lines = slices.Replace(lines, headLines, len(lines)-tailLines, "...")
	}
	return lines
}
