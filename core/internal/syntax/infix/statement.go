package infix

import (
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/source"
)

// statement is the tokens up to a semicolon, a brace or the end of a line that
// nothing continues. Its last token is of the kind end.
type statement struct {
	tokens []token
	indent int // The column of its first token, if that starts a line; else -1.
}

// splitter cuts a text into statements.
type splitter struct {
	lexer
	peeked *token
}

func (s *splitter) pull() token {
	if t := s.peeked; t != nil {
		s.peeked = nil
		return *t
	}
	return s.next()
}

// indentOf is the column of a token that starts its line, or else -1.
func indentOf(t token) int {
	before := t.span.File.Text[:t.span.Start]
	if trimmed := strings.TrimRight(before, " "); trimmed == "" || strings.HasSuffix(trimmed, "\n") {
		return len(before) - len(trimmed)
	}
	return -1
}

// statement returns the next one, or false at the end of the text.
func (s *splitter) statement() (st statement, ok bool) {
	t := s.pull()
	for t.kind == newline || t.is(";") || t.is("{") {
		t = s.pull()
	}
	if t.kind == end {
		return st, false
	}
	st.indent = indentOf(t)
	for depth, last := 0, t; ; t = s.pull() {
		if t.kind == newline {
			for t = s.pull(); t.kind == newline && indentOf(t) < 0; { // A line of comment.
				t = s.pull()
			}
			if !continues(st, last, t, depth) {
				s.peeked = &t
				break
			}
		}
		if t.kind == end || t.is(";") || t.is("{") || t.is("}") && len(st.tokens) > 0 {
			s.peeked = &t
			break
		}
		switch last = t; {
		case t.is("("), t.is("["):
			depth++
		case t.is(")"), t.is("]"):
			depth--
		}
		if len(st.tokens) == source.MaxTokens {
			t.kind, t.text = mistake, source.PastLimit(t.span, "tokens in one formula", source.MaxTokens).Cause
			st.tokens, s.pos, s.ahead = []token{t}, len(s.file.Text), nil
			break
		}
		if st.tokens = append(st.tokens, t); t.is("}") {
			break
		}
	}
	after := st.tokens[len(st.tokens)-1].span
	after.Start = after.End
	st.tokens = append(st.tokens, token{kind: end, span: after})
	return st, true
}

// continues reports whether the line that starts with next goes on with a
// statement whose last token so far is last. A blank line never does.
func continues(st statement, last, next token, depth int) bool {
	switch {
	case next.kind == end, next.kind == newline:
		return false
	case depth > 0:
		return true
	case last.is(":") && st.tokens[0].kind == name && keywords[st.tokens[0].text]:
		return st.tokens[0].is("return")
	case last.kind == symbol && !last.is(")") && !last.is("]"), last.is("and"), last.is("or"):
		return true
	case st.tokens[0].is("function"):
		return false
	case next.is("-"): // A new formula can start so too, but not indented or with a blank after it.
		return indentOf(next) > max(st.indent, 0) || strings.HasPrefix(next.span.File.Text[next.span.End:], " ")
	}
	return slices.ContainsFunc([]string{"+", "*", "/", "^", "?", ":", "&&", "||"}, next.is)
}

// keywords start statements in the languages that we read.
var keywords = map[string]bool{
	"def": true, "function": true, "return": true, "end": true,
	"if": true, "else": true, "elif": true, "elseif": true, "for": true, "while": true, "switch": true,
}
