package fortran

import (
	"bytes"
	"path/filepath"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang/descent"
	"github.com/chassis-fp/chassis/internal/diag"
)

// The columns of fixed form, counted from 0.
const continuationColumn, fixedWidth = 5, 72

var (
	fixedComment = regexp.MustCompile(`^[cC*!]`)
	// A line of fixed form: blank, a comment, or with nothing but a label before its sixth column.
	fixedLine = regexp.MustCompile(`^(?:\s*$|[cC*!#]|[ \d]{5}|[ \d]*\t| *!)`)
	fixedMark = regexp.MustCompile(`(?m)^(?:[cC*](?:[ *=-]|$)| {5}[^ 0a-zA-Z!])`)
)

func isFixedForm(file *diag.File) bool {
	for line := range strings.SplitSeq(file.Text, "\n") {
		if !fixedLine.MatchString(line) || !fixedComment.MatchString(line) && strings.HasSuffix(strings.TrimSpace(line), "&") {
			return false
		}
	}
	extension := strings.ToLower(filepath.Ext(file.Name))
	return extension == ".f" || extension == ".for" || fixedMark.MatchString(file.Text)
}

// joined is the text in lower case, with blanks for its comments and for the breaks within a statement.
func joined(file *diag.File) string {
	text, fixed := []byte(file.Text), isFixedForm(file)
	blank := func(part []byte) { copy(part, bytes.Repeat([]byte{' '}, len(part))) }
	start, end, continued := 0, 0, false // The last line with code ends at end.
	for line := range bytes.SplitSeq([]byte(file.Text), []byte{'\n'}) {
		line, at := text[start:start+len(line)], start
		start += len(line) + 1
		if fixed && fixedComment.Match(line) {
			blank(line)
		} else if fixed && len(line) > fixedWidth && utf8.RuneStart(line[fixedWidth]) {
			blank(line[fixedWidth:])
		}
		if fixed && len(line) > continuationColumn && !bytes.ContainsAny(line[:continuationColumn+1], "\t") && !bytes.Contains(line[:continuationColumn], []byte{'!'}) {
			continued = line[continuationColumn] != ' ' && line[continuationColumn] != '0'
			line[continuationColumn] = ' '
		}
		blank(line[lowerCode(line):])
		code := bytes.TrimSpace(line)
		if len(code) == 0 {
			continue
		}
		if continued {
			if blank(text[end:at]); code[0] == '&' {
				code[0] = ' '
			}
		}
		if end, continued = at+len(line), code[len(code)-1] == '&'; continued {
			code[len(code)-1] = ' '
		}
	}
	return string(text)
}

// lowerCode puts a line in lower case, and returns where its comment starts.
func lowerCode(line []byte) int {
	var quote byte
	for i, c := range line {
		switch {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '!':
			return i
		case c == '"' || c == '\'':
			quote = c
		case 'A' <= c && c <= 'Z':
			line[i] += 'a' - 'A'
		}
	}
	return len(line)
}

var (
	name   = regexp.MustCompile(`^[a-z]\w*`)
	dotted = regexp.MustCompile(`^\.[a-z]+\.`)
	whole  = regexp.MustCompile(`^\d+`)
	number = regexp.MustCompile(`^(?:\d+\.?\d*|\.\d+)(?:[edq][-+]?\d+)?(?:_\w+)?`)
	sign   = regexp.MustCompile(`^(?:\*\*|==|/=|<=|>=|=>|::|\(/|/\))`)
	quoted = regexp.MustCompile(`^(?:"[^"\n]*"|'[^'\n]*')`)
)

// next measures the token at the start of a text.
func next(rest string, _ descent.Token) (descent.Kind, int) {
	if rest[0] == ' ' || rest[0] == '\t' {
		return descent.Blank, 1
	}
	if digits := whole.FindString(rest); digits != "" && dotted.MatchString(rest[len(digits):]) { // As in 1.eq.n.
		return descent.Number, len(digits)
	}
	for _, token := range []struct {
		kind    descent.Kind
		pattern *regexp.Regexp
	}{{descent.Name, name}, {descent.Number, number}, {descent.Sign, dotted}, {descent.Sign, sign}, {descent.String, quoted}} {
		if word := token.pattern.FindString(rest); word != "" {
			return token.kind, len(word)
		}
	}
	_, size := utf8.DecodeRuneInString(rest)
	return descent.Sign, size
}
