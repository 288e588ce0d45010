// Package source turns the bytes that a user brings into the text that the
// readers of formulas see, and holds the limits on input.
package source

import (
	"fmt"
	"strings"

	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/plaintext"
)

// Decode gives the plain text of a file, with blanks for its tabs.
func Decode(name string, data []byte) (*diag.File, error) {
	text, err := Text(name, data)
	if err != nil {
		return nil, err
	}
	return Untabbed(name, text), nil
}

// Untabbed is a file with a blank for each tab of a text.
func Untabbed(name, text string) *diag.File {
	return &diag.File{Name: name, Text: strings.ReplaceAll(text, "\t", " ")}
}

// Text gives the plain text of a file, with its tabs.
func Text(name string, data []byte) (string, error) {
	if len(data) > MaxBytes {
		return "", &diag.Error{Cause: fmt.Sprintf("%s: the file is too large: the limit is %d MiB", name, MaxBytes>>20)}
	}
	return plaintext.Decode(name, data)
}
