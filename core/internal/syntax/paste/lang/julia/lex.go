package julia

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang/descent"
)

var (
	name   = regexp.MustCompile(`^(?:@\.|@?[\pL_∂∇∞][\pL\pN\pM_′∂∇]*)`)
	number = regexp.MustCompile(`^(?:0x[\da-fA-F_]+(?:\.[\da-fA-F]*p[-+]?\d+|p[-+]?\d+)?|0[bo][\d_]+|(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:[eEf][-+]?\d+)?)`)
	sign   = regexp.MustCompile(`^(?:\.\.\.|\.?(?:===|!==|&&|\|\||\|>|->|=>|<:|>:|::|<<|>>>?|//|[-+*/\\^%÷<>=!&|]=?|[≤≥≠√∛]))`)
	letter = regexp.MustCompile(`^'(?:\\.[\da-fA-F]*|[^'\\])'`)
)

// next measures the token at the start of a text.
func next(rest string, last descent.Token) (descent.Kind, int) {
	switch {
	case rest[0] == ' ' || rest[0] == '\t':
		return descent.Blank, 1
	case strings.HasPrefix(rest, "#="):
		return descent.Blank, nestedComment(rest)
	case rest[0] == '#':
		line, _, _ := strings.Cut(rest, "\n")
		return descent.Blank, len(line)
	case rest[0] == '"' || rest[0] == '`':
		return descent.String, quoted(rest)
	case rest[0] == '\'' && last.Kind != descent.Name && letter.MatchString(rest):
		return descent.String, len(letter.FindString(rest))
	}
	if word := name.FindString(rest); word != "" {
		if after := rest[len(word):]; strings.HasPrefix(after, "!") && !strings.HasPrefix(after, "!=") {
			word += "!"
		}
		return descent.Name, len(word)
	}
	if digits := number.FindString(rest); digits != "" {
		return descent.Number, len(digits)
	}
	_, size := utf8.DecodeRuneInString(rest)
	return descent.Sign, max(size, len(sign.FindString(rest)))
}

func nestedComment(text string) int {
	depth := 0
	for i := 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "#=":
			depth, i = depth+1, i+1
		case "=#":
			if depth, i = depth-1, i+1; depth == 0 {
				return i + 1
			}
		}
	}
	return len(text)
}

// quoted measures a string. Quotes within $(...) do not end it.
func quoted(text string) int {
	quote := text[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(text, triple) {
		quote = triple
	}
	brackets := 0
	for i := len(quote); i < len(text); i++ {
		switch {
		case text[i] == '\\':
			i++
		case text[i] == '\n':
			brackets = 0
		case text[i] == '(' && (brackets > 0 || text[i-1] == '$'):
			brackets++
		case text[i] == ')' && brackets > 0:
			brackets--
		case brackets == 0 && strings.HasPrefix(text[i:], quote):
			return i + len(quote)
		}
	}
	return len(text)
}
