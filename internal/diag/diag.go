// Package diag reports mistakes in a user's text: where, why, and what to try.
package diag

// File is a named text, already decoded to UTF-8.
type File struct {
	Name string
	Text string
}

// Span is a range of bytes in a File. The zero Span is nowhere.
type Span struct {
	File       *File
	Start, End int
}

// Error is a mistake at a place. Its message has the place and the cause on
// the first line, then the marked source line and the hint.
type Error struct {
	Span  Span
	Cause string
	Hint  string
}

func (e *Error) Error() string { return e.Cause }
