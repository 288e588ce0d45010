package emit

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/chassis-fp/chassis/internal/target"
)

// Even in a comment, C reads trigraphs, Python a file's declared encoding, and Go the conditions for building it.
var (
	trigraph   = regexp.MustCompile(`\?\?+[=/'()!<>-]`)
	encoding   = regexp.MustCompile(`coding([:=])`)
	constraint = regexp.MustCompile(`^(\s*\+)build`)
)

// Comment returns text as comment lines, each of which ends in a newline.
// Whatever the text holds, it stays a comment.
func Comment(t *target.Target, text string) string {
	d := dialectOf(t)
	return d.wrap(d.comment(text))
}

func (d *dialect) comment(text string) string {
	template := d.template("comment", anyFormat)
	// The brackets of a block comment could end it, or nest. Those of C and Julia
	// are broken up in any case, so that a user can comment the code out.
	brackets := []string{"/*", "*/", "#=", "=#"}
	if around, _ := template.Split(); len(around) > 1 && strings.TrimSpace(around[len(around)-1]) != "" {
		brackets = append(brackets, strings.TrimSpace(around[0]), strings.TrimSpace(around[len(around)-1]))
	}
	var b strings.Builder
	for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)) {
		b.WriteString(strings.TrimSpace(template.Fill(defuse(line, brackets))) + "\n")
	}
	return b.String()
}

// isComment reports whether a line of code is nothing else.
func (d *dialect) isComment(line string) bool {
	marks, _ := d.template("comment", anyFormat).Split()
	return marks[0] != "" && strings.HasPrefix(line[len(indentOf(line)):], marks[0])
}

func defuse(line string, brackets []string) string {
	var b strings.Builder
	for _, r := range strings.TrimRightFunc(line, unicode.IsSpace) {
		switch {
		case r == '\t':
			b.WriteByte(' ')
		case unicode.IsGraphic(r):
			b.WriteRune(r)
		default: // Controls, other line ends, and marks that reorder text on screen.
			fmt.Fprintf(&b, "<U+%04X>", r)
		}
	}
	line = trigraph.ReplaceAllStringFunc(b.String(), spaced)
	line = encoding.ReplaceAllString(line, "coding $1")
	line = constraint.ReplaceAllString(line, "$1 build")
	for _, bracket := range brackets {
		if len(bracket) == 1 {
			line = strings.ReplaceAll(line, bracket, fmt.Sprintf("<U+%04X>", bracket[0]))
		}
		for spaced(bracket) != bracket && strings.Contains(line, bracket) {
			line = strings.ReplaceAll(line, bracket, spaced(bracket))
		}
	}
	if strings.HasSuffix(line, `\`) { // It would join the next line to this one.
		line += "."
	}
	return line
}

// spaced puts a space between the characters of s.
func spaced(s string) string { return strings.Join(strings.Split(s, ""), " ") }
