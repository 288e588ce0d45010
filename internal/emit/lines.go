package emit

import (
	"strings"
	"unicode/utf8"

	"github.com/chassis-fp/chassis/internal/target"
)

func indentOf(line string) string { return line[:len(line)-len(strings.TrimLeft(line, " \t"))] }

// fillLines is Fill for values of many lines, which all get the indent of their hole. A line with nothing left in it is dropped.
func fillLines(t target.Template, values ...string) string {
	var b strings.Builder
	for line := range strings.Lines(strings.TrimSpace(string(t)) + "\n") {
		indent := indentOf(line)
		text := target.Template(line[len(indent):]).Fill(values...)
		if text == "\n" && line != text {
			continue
		}
		for part := range strings.Lines(text) {
			if part != "\n" {
				b.WriteString(indent)
			}
			b.WriteString(part)
		}
	}
	return strings.TrimSuffix(b.String(), "\n")
}

// wrap breaks the lines that are too long. Code breaks only at a space, and a comment anywhere if it must.
func (d *dialect) wrap(code string) string {
	if d.LineLength == 0 {
		return code
	}
	marks, _ := d.template("comment", anyFormat).Split()
	var b strings.Builder
	for line := range strings.Lines(code) {
		indent := indentOf(line)
		end, next, comment := d.fill("continuation", anyFormat), strings.Repeat(d.fill("indent", anyFormat), 2), d.isComment(line)
		if comment {
			end, next = marks[len(marks)-1], marks[0]+next
		}
		next = indent[:min(len(indent), d.LineLength/2)] + next
		for start := len(indent); len(line)-1 > d.LineLength; start = len(next) {
			at := breakIn(line, max(start, len(next)), d.LineLength-len(end), comment)
			if at < 0 {
				break
			}
			b.WriteString(strings.TrimRight(line[:at], " ") + end + "\n")
			line = next + strings.TrimLeft(line[at:], " ")
		}
		b.WriteString(line)
	}
	return b.String()
}

// breakIn finds the last place after start that keeps a line within a limit, or else the first beyond, or else -1.
func breakIn(line string, start, limit int, anywhere bool) int {
	if limit = max(limit, start+utf8.UTFMax); limit >= len(line)-1 {
		return -1
	}
	if at := strings.LastIndexByte(line[:limit+1], ' '); at > start {
		return at
	}
	if anywhere {
		for !utf8.RuneStart(line[limit]) {
			limit--
		}
		return limit
	}
	if at := strings.IndexByte(line[limit:], ' '); at >= 0 {
		return limit + at
	}
	return -1
}
