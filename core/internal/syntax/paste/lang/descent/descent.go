// Package descent has what parsers by recursive descent share: a stream of tokens, the limit on
// nesting, and a way out of a statement that cannot be parsed.
package descent

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
)

// Kind tells what a Token is.
type Kind uint8

// The kinds. A line's end is the Sign "\n".
const (
	End Kind = iota
	Name
	Number
	String
	Sign
	Blank // It makes no token.
)

// Token is a word of the text.
type Token struct {
	Kind   Kind
	Text   string
	Span   diag.Span
	Spaced bool // A blank comes before it.
}

// Is reports whether it is one of these names or signs.
func (t Token) Is(texts ...string) bool { return t.Kind != String && slices.Contains(texts, t.Text) }

// Stream is tokens that are being parsed.
type Stream struct {
	Tokens []Token // The last one is the End.
	At     int
	depth  int
}

// Lex cuts text, which is as long as that of the file, into tokens. The function measures the one at the start of rest.
func Lex(file *diag.File, text string, next func(rest string, last Token) (Kind, int)) (*Stream, *ast.Node) {
	s, last, spaced := &Stream{}, Token{}, false
	for at := 0; at < len(text); {
		kind, length := next(text[at:], last)
		span := diag.Span{File: file, Start: at, End: at + length}
		if len(s.Tokens) == source.MaxFileTokens {
			return nil, ast.PastLimit(span, "tokens in one file", source.MaxFileTokens)
		}
		if kind != Blank {
			last = Token{kind, text[at:span.End], span, spaced}
			s.Tokens = append(s.Tokens, last)
		}
		at, spaced = span.End, kind == Blank
	}
	s.Tokens = append(s.Tokens, Token{Span: diag.Span{File: file, Start: len(text), End: len(text)}})
	return s, nil
}

// Ahead is the token so many places on. It may look back too.
func (s *Stream) Ahead(places int) Token { return s.Tokens[min(max(s.At+places, 0), len(s.Tokens)-1)] }

// Peek is the next token.
func (s *Stream) Peek() Token { return s.Ahead(0) }

// Next takes the next token.
func (s *Stream) Next() Token {
	t := s.Peek()
	s.At = min(s.At+1, len(s.Tokens)-1)
	return t
}

// Accept takes the next token if it is one of these.
func (s *Stream) Accept(texts ...string) bool {
	found := s.Peek().Is(texts...)
	if found {
		s.Next()
	}
	return found
}

// Skip takes all the next tokens that are one of these.
func (s *Stream) Skip(texts ...string) {
	for s.Peek().Is(texts...) {
		s.Next()
	}
}

// Expect takes a token that must be there.
func (s *Stream) Expect(text string) {
	if !s.Accept(text) {
		s.Unexpected(diag.Quote(text))
	}
}

// Word takes a name that must be there.
func (s *Stream) Word() Token {
	if s.Peek().Kind != Name {
		s.Unexpected("a name")
	}
	return s.Next()
}

// Since is the span from start to the last token that was taken.
func (s *Stream) Since(start diag.Span) diag.Span {
	start.End = max(start.Start, s.Ahead(-1).Span.End)
	return start
}

// bailout carries a syntax error to Attempt.
type bailout struct{ broken *ast.Node }

// Unexpected gives up on the next token.
func (s *Stream) Unexpected(wanted string) {
	t, found := s.Peek(), diag.Quote(s.Peek().Span.Text())
	if t.Kind == End || t.Is("\n") {
		found = "the end of the line"
	}
	panic(bailout{ast.New(ast.Broken, t.Span, "syntax error: expected "+wanted+", not "+found)})
}

// Deeper counts levels of nesting until the function that it returns is called. A loop that builds
// a chain, such as a + b + c, calls it in each round and keeps the first function.
func (s *Stream) Deeper() (leave func()) {
	depth := s.depth
	if s.depth++; s.depth > source.MaxDepth {
		at := s.Peek().Span
		panic(bailout{ast.PastLimit(at, "levels of nesting", source.MaxDepth)})
	}
	return func() { s.depth = depth }
}

// Chain parses operands with signs between them, and groups them leftwards.
func (s *Stream) Chain(operand func() *ast.Node, signs func() bool, join func(at diag.Span, sign string, a, b *ast.Node) *ast.Node) *ast.Node {
	start, depth := s.Peek().Span, s.depth
	defer func() { s.depth = depth }()
	left := operand()
	for signs() {
		s.Deeper()
		sign := s.Next().Text
		right := operand()
		left = join(s.Since(start), sign, left, right)
	}
	return left
}

// Attempt gives what parse does, or else the syntax error that ended it.
func (s *Stream) Attempt(parse func() *ast.Node) (n *ast.Node, ok bool) {
	depth := s.depth
	defer func() {
		if cause := recover(); cause != nil {
			out, isBailout := cause.(bailout)
			if !isBailout {
				panic(cause)
			}
			n, s.depth = out.broken, depth
		}
	}()
	return parse(), true
}
