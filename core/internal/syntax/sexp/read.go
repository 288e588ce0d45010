package sexp

import (
	"regexp"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
)

// Keyword starts every form of a file. Forms do not nest, so the reader finds
// its footing again at the next one after a mistake.
const Keyword = "FPCore"

var (
	formStart = regexp.MustCompile(`^[(\[][ \n]*(?i:` + Keyword + `)(?:[ \n()\[\];]|$)`)
	// An operator and a blank, or else a word and an operand.
	callStart = regexp.MustCompile(`^[(\[]\s*([-+*/<>=!^]+\s|(let\*|while\*|[\pL_][\pL\d_]*)\s+([\pL\d_(\[.]|-\S))`)
	// A string that runs into one of these has lost its closing quote.
	formOnNewLine = regexp.MustCompile(`\n *\(` + Keyword + `[ \n(]`)
)

type reader struct {
	file     *diag.File
	pos      int
	tokens   int
	unquoted int // No string closes before here, so the search need not be repeated.
}

// HasForms reports whether the file has an (FPCore ...) outside its comments.
func HasForms(file *diag.File) bool {
	r := reader{file: file}
	r.skipToForm()
	return r.rest() != ""
}

// Blank reports whether the file has nothing but white space and comments.
func Blank(file *diag.File) bool {
	r := reader{file: file}
	return r.skipBlank(0) == nil && r.rest() == ""
}

// StartsWithCall reports whether the file starts in a way that suits prefix
// notation better than infix. It decides whose message a mistake gets.
func StartsWithCall(file *diag.File) bool {
	r := reader{file: file}
	return r.skipBlank(0) == nil && callStart.MatchString(r.rest())
}

// ReadForms reads each (FPCore ...) of a file. Other text between them gives a
// Form with an error.
func ReadForms(file *diag.File) []Form {
	r := reader{file: file}
	var forms []Form
	for total := 0; len(forms) <= source.MaxFormulas; r.tokens = 0 {
		if total > source.MaxFileTokens {
			return []Form{{Err: source.PastLimit(r.span(r.pos, 0), "tokens in one file", source.MaxFileTokens)}}
		}
		var form Form
		if form.Err = r.skipBlank(0); form.Err != nil {
			return append(forms, form)
		}
		if r.rest() == "" {
			break
		}
		if !r.atForm() {
			forms = r.stray(forms)
			continue
		}
		if form.Datum, form.Err = r.datum(0); form.Err != nil {
			r.skipToForm()
		}
		forms, total = append(forms, form), total+r.tokens
	}
	return forms
}

// ReadOne reads a file that holds exactly one Datum.
func ReadOne(file *diag.File) (*Datum, *diag.Error) {
	r := reader{file: file}
	if err := r.skipBlank(0); err != nil {
		return nil, err
	}
	d, err := r.datum(0)
	if err == nil {
		err = r.skipBlank(0)
	}
	if err == nil && r.rest() != "" {
		err = diag.Errorf(r.span(r.pos, 1), "unexpected %s after the end of the expression", diag.Quote(firstLine(r.rest())))
	}
	return d, err
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return strings.TrimRight(line, " ")
}

func (r *reader) rest() string { return r.file.Text[r.pos:] }

func (r *reader) span(start, length int) diag.Span {
	return diag.Span{File: r.file, Start: start, End: start + length}
}

func (r *reader) atForm() bool {
	rest := r.rest()
	if rest == "" || rest[0] != '(' && rest[0] != '[' {
		return false
	}
	word := strings.TrimLeft(rest[1:], " \n")
	return len(word) >= len(Keyword) && strings.EqualFold(word[:len(Keyword)], Keyword) && formStart.MatchString(rest)
}

// skipToForm passes over text that cannot be trusted to have paired quotes or
// brackets, and returns the place of a closing bracket too many, or -1.
func (r *reader) skipToForm() (extra int) {
	extra, depth := -1, 0
	for ; r.rest() != "" && !r.atForm(); r.pos++ {
		switch r.rest()[0] {
		case ';':
			r.pos += len(firstLine(r.rest())) - 1
		case '(', '[':
			depth++
		case ')', ']':
			if depth--; depth < 0 && extra < 0 {
				extra = r.pos
			}
		}
	}
	return extra
}

// stray reports text outside any form. If it has a bracket too many, the form
// before it may have ended too early, and is not to be trusted.
func (r *reader) stray(forms []Form) []Form {
	start := r.pos
	extra := r.skipToForm()
	if last := len(forms) - 1; extra >= 0 && last >= 0 && forms[last].Err == nil {
		gap := r.file.Text[forms[last].Datum.Span.End:start]
		if extra == start || !strings.Contains(gap, "\n") || strings.HasSuffix(gap, " ") {
			forms[last].Err = diag.Errorf(r.span(extra, 1), "this %q has no opening bracket", r.span(extra, 1).Text())
			return forms
		}
	}
	line := firstLine(r.file.Text[start:r.pos])
	err := diag.Errorf(r.span(start, len(line)), "stray text outside any (FPCore ...) form: %s", diag.Quote(line))
	return append(forms, Form{Err: err.WithHint("a comment starts with ;")})
}

// skipBlank passes over white space and comments, Racket's #| |# and #; included.
func (r *reader) skipBlank(depth int) *diag.Error {
	for {
		r.pos = len(r.file.Text) - len(strings.TrimLeft(r.rest(), " \n"))
		switch rest := r.rest(); {
		case strings.HasPrefix(rest, ";"):
			r.pos += len(firstLine(rest))
		case strings.HasPrefix(rest, "#|"):
			length := strings.Index(rest[2:], "|#")
			if length < 0 {
				open := r.span(r.pos, 2)
				r.pos = len(r.file.Text)
				return diag.Errorf(open, "this comment is never closed by |#")
			}
			r.pos += length + len("#||#")
		case strings.HasPrefix(rest, "#;"):
			r.pos = len(r.file.Text) - len(strings.TrimLeft(rest[2:], " \n"))
			if _, err := r.datum(depth + 1); err != nil {
				return err
			}
		default:
			return nil
		}
	}
}

func (r *reader) datum(depth int) (*Datum, *diag.Error) {
	rest, here := r.rest(), r.span(r.pos, 1)
	if rest == "" {
		return nil, diag.Errorf(r.span(r.pos, 0), "the text ends where an expression should be")
	}
	if r.tokens++; r.tokens > source.MaxTokens {
		return nil, source.PastLimit(here, "tokens in one formula", source.MaxTokens)
	}
	switch rest[0] {
	case '(', '[':
		return r.list(depth)
	case ')', ']':
		return nil, diag.Errorf(here, "this %q has no opening bracket", rest[:1])
	case '"':
		return r.quoted()
	}
	length := strings.IndexAny(rest, " \n()[]\";")
	if length < 0 {
		length = len(rest)
	}
	at := r.span(r.pos, length)
	r.pos += length
	if length > source.MaxWord {
		return nil, source.PastLimit(at, "characters in one number or name", source.MaxWord)
	}
	// Word processors turn a minus into an en dash.
	return NewAtom(at, strings.ReplaceAll(at.Text(), "–", "-")), nil
}

func (r *reader) list(depth int) (*Datum, *diag.Error) {
	open := r.span(r.pos, 1)
	list, closer := NewList(open), ")"
	if open.Text() == "[" {
		closer = "]"
	}
	r.pos++
	if depth >= source.MaxDepth {
		return nil, source.PastLimit(open, "levels of nesting", source.MaxDepth)
	}
	for {
		if err := r.skipBlank(depth); err != nil {
			return list, err
		}
		switch rest := r.rest(); {
		case rest == "" || r.atForm():
			return list, diag.Errorf(open, "this %q is never closed", open.Text()).WithHint("a %q is missing", closer)
		case rest[:1] == closer:
			r.pos++
			list.Span.End = r.pos
			return list, nil
		case rest[0] == ')' || rest[0] == ']':
			return list, diag.Errorf(r.span(r.pos, 1), "this %q closes a %q", rest[:1], open.Text()).WithHint("expected %q", closer)
		}
		item, err := r.datum(depth + 1)
		if err != nil {
			return list, err
		}
		list.Items = append(list.Items, item)
	}
}

var unescape = strings.NewReplacer(`\"`, `"`, `\\`, `\`)

func (r *reader) quoted() (*Datum, *diag.Error) {
	rest, end := r.rest(), 1
	for ; r.pos >= r.unquoted && end < len(rest) && rest[end] != '"'; end++ {
		if rest[end] == '\\' {
			end++
		}
	}
	if r.pos < r.unquoted || end >= len(rest) || formOnNewLine.MatchString(rest[:end]) {
		r.unquoted = max(r.unquoted, r.pos+end)
		return nil, diag.Errorf(r.span(r.pos, 1), "this string is never closed")
	}
	at := r.span(r.pos, end+1)
	r.pos = at.End
	return &Datum{Kind: String, Text: unescape.Replace(rest[1:end]), Span: at}, nil
}
