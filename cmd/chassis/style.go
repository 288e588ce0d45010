package main

import (
	"os"
	"regexp"
	"strings"
)

// style colours text for one stream. The zero style leaves it plain.
type style struct{ colour bool }

// styleOf follows https://no-color.org.
func styleOf(file *os.File) style { return style{isTerminal(file) && os.Getenv("NO_COLOR") == ""} }

func (s style) paint(code, text string) string {
	if !s.colour || text == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

func (s style) bold(text string) string   { return s.paint("1", text) }
func (s style) faint(text string) string  { return s.paint("2", text) }
func (s style) red(text string) string    { return s.paint("1;31", text) }
func (s style) green(text string) string  { return s.paint("32", text) }
func (s style) yellow(text string) string { return s.paint("33", text) }

var (
	// located matches a message that starts with a file, a line and a column.
	located = regexp.MustCompile(`^[^\n]*?:\d+:\d+: `)
	marks   = regexp.MustCompile(`(?m)^ *\^+( .*)?$`)
)

func (s style) failure(message string) string { return s.labelled(s.red("error: "), message) }
func (s style) warning(message string) string { return s.labelled(s.yellow("warning: "), message) }

// labelled puts a label after the message's place, where editors expect it.
func (s style) labelled(label, message string) string {
	place := located.FindString(message)
	return s.bold(place) + label + s.marked(strings.TrimPrefix(message, place)) + "\n"
}

// marked colours the carets under a line of source.
func (s style) marked(message string) string { return marks.ReplaceAllStringFunc(message, s.green) }
