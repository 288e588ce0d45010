// Package diag reports mistakes in a user's text: where, why, and what to try.
//
// The first line of a message stands alone, since scripts read only that one.
package diag

import (
	"fmt"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// File is a named text, already decoded to UTF-8.
type File struct {
	Name string
	Text string

	// Places are found from the nearest mark, so that a long file with many
	// mistakes does not take quadratic time.
	marked sync.Once
	marks  []place
}

// place counts the lines before some byte, and the characters before it on its line.
type place struct{ line, column int }

const markEvery = 4096 // Bytes.

func (p place) after(text string) place {
	for i := range len(text) {
		if text[i] == '\n' {
			p = place{line: p.line + 1}
		} else if utf8.RuneStart(text[i]) {
			p.column++
		}
	}
	return p
}

func (f *File) placeOf(offset int) place {
	f.marked.Do(func() {
		f.marks = []place{{}}
		for end := markEvery; end <= len(f.Text); end += markEvery {
			f.marks = append(f.marks, f.marks[len(f.marks)-1].after(f.Text[end-markEvery:end]))
		}
	})
	return f.marks[offset/markEvery].after(f.Text[offset-offset%markEvery : offset])
}

// Span is a range of bytes in a File. The zero Span is nowhere.
type Span struct {
	File       *File
	Start, End int
}

// To is the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.File, s.Start, last.End} }

// Contains reports whether another span lies within s, in the same file.
func (s Span) Contains(other Span) bool {
	return s.File == other.File && s.Start <= other.Start && other.End <= s.End
}

// Text is the source that s covers.
func (s Span) Text() string { return s.File.Text[s.Start:s.End] }

// Position is the line and the column, in characters, at which s starts. Both count from 1.
func (s Span) Position() (line, column int) {
	at := s.File.placeOf(s.Start)
	return at.line + 1, at.column + 1
}

// Error is a mistake at a place. Its message has the place and the cause on
// the first line, then the marked source line and the hint.
type Error struct {
	Span  Span
	Cause string
	Hint  string
}

// Errorf makes an Error with no hint.
func Errorf(at Span, format string, args ...any) *Error {
	return &Error{Span: at, Cause: fmt.Sprintf(format, args...)}
}

// WithHint sets the hint and returns e.
func (e *Error) WithHint(format string, args ...any) *Error {
	e.Hint = fmt.Sprintf(format, args...)
	return e
}

// A long line is clipped to this many characters on each side of where the mark starts.
const clipBefore, clipAfter = 48, 72

func (e *Error) Error() string {
	cause, hint := Printable(e.Cause), Printable(e.Hint)
	if e.Span.File == nil {
		return strings.TrimSuffix(cause+"\n"+hint, "\n")
	}
	text := e.Span.File.Text
	start := min(max(e.Span.Start, 0), len(text))
	before, after := keepLast(text[:start], clipBefore), keepFirst(text[start:], clipAfter)
	before = before[strings.LastIndexByte(before, '\n')+1:]
	after, _, _ = strings.Cut(after, "\n")
	after = strings.TrimSuffix(after, "\r")
	marked := after[:min(max(e.Span.End-start, 0), len(after))]
	before = Printable(before)
	mark := strings.Repeat(" ", columns(before)) + strings.Repeat("^", max(columns(Printable(marked)), 1))
	at := e.Span.File.placeOf(start)
	return fmt.Sprintf("%s:%d:%d: %s\n%s\n%s", Printable(e.Span.File.Name), at.line+1, at.column+1,
		cause, before+Printable(after), strings.TrimRight(mark+" "+hint, " "))
}

// Headline is the first line of a message, which has the place and the cause.
func Headline(message string) string {
	line, _, _ := strings.Cut(message, "\n")
	return line
}

// Printable makes a user's text safe for one line of a terminal: white space
// becomes a blank, and anything else that could steer the terminal a visible mark.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsGraphic(r):
			return utf8.RuneError
		}
		return r
	}, text)
}

// Quote puts a user's word in quotes for a message, and clips a long one.
func Quote(word string) string { return fmt.Sprintf("%q", keepFirst(word, 40)) }

func keepFirst(s string, runes int) string {
	for i := range s {
		if runes--; runes < 0 {
			return s[:i] + "..."
		}
	}
	return s
}

func keepLast(s string, runes int) string {
	i := len(s)
	for ; i > 0 && runes > 0; runes-- {
		_, size := utf8.DecodeLastRuneInString(s[:i])
		i -= size
	}
	if i == 0 {
		return s
	}
	return "..." + s[i:]
}

// columns is the room that s takes on a terminal.
func columns(s string) (n int) {
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
