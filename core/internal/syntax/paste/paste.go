// Package paste reads functions as people have them in their code.
//
// A language of package lang parses the text and lowers it to the tree of package ast.
// Package execute then finds the formula of each function, or the expressions for a scan.
package paste

import (
	"regexp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/execute"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/target"
)

// Code is a text that has been parsed in one language.
type Code struct {
	Language *lang.Language
	Broken   *ast.Node // Its first syntax error, or nil.
	tree     *ast.Node
}

// Parse reads a file whose tabs have been kept, since they may indent it.
func Parse(language *lang.Language, file *diag.File) Code {
	tree := language.Parse(file)
	return Code{language, ast.FirstBroken(tree), tree}
}

// Formulas lists what the functions compute, in the text's order. Loose statements count if loose is set or there is no function.
// With onePrecision, no formula states the format of its parts.
func (c Code) Formulas(t *target.Target, loose, onePrecision bool) []execute.Formula {
	m := execute.Load(c.Language, t, c.tree)
	all := m.Functions(onePrecision)
	for _, err := range m.Errors() { // A function may be lost in one.
		all = append(all, execute.Formula{Form: sexp.Form{Err: err}, At: err.Span.Start})
	}
	// Beside a syntax error, what looks like a loose statement may be a piece of something else.
	if loose && c.Broken == nil || len(all) == 0 {
		all = append(all, m.Loose(onePrecision)...)
	}
	slices.SortStableFunc(all, func(a, b execute.Formula) int { return a.At - b.At })
	return all
}

// Expressions lists what a scan measures. A gap is the first syntax error or limit, at which some may have been lost.
func (c Code) Expressions(t *target.Target) (found []execute.Expression, gap *diag.Error) {
	if found, gap = execute.Load(c.Language, t, c.tree).Expressions(); c.Broken != nil {
		gap = diag.Errorf(c.Broken.Span, "%s", c.Broken.Text)
	}
	return found, gap
}

// Detect parses a text in the first language that shows signs in it, and in which it has no syntax error.
// Failing that, it takes the one in which the error comes latest. It gives false if none shows a sign.
func Detect(file *diag.File, signs func(*lang.Language) *regexp.Regexp) (best Code, ok bool) {
	code := remark.ReplaceAllString(file.Text, "")
	for _, language := range lang.All {
		if signs(language) == nil || !signs(language).MatchString(code) {
			continue
		}
		c := Parse(language, file)
		if c.Broken == nil {
			return c, true
		}
		if !ok || c.Broken.Span.Start > best.Broken.Span.Start {
			best, ok = c, true
		}
	}
	return best, ok
}

// Declared picks the signs of a definition, for Detect.
func Declared(l *lang.Language) *regexp.Regexp { return l.Declares }

// Suggested picks the weaker signs, which a loose expression may show.
func Suggested(l *lang.Language) *regexp.Regexp { return l.Suggests }

var (
	// Comments, whose words are no sign of a language.
	remark = regexp.MustCompile(`(?s:/\*.*?\*/|""".*?""")|(?m:^\s*(?://|# |! ).*$)`)
	fence  = regexp.MustCompile("(?m)^ *```.*$")
	prompt = regexp.MustCompile(`^(?:>>>|\.\.\.|julia>)(?: |$)`)
	// The first line of a pasted transcript.
	transcript = regexp.MustCompile(`^\s*(?:>>>|julia>) `)
)

// Clean takes away what comes with code that was copied from a page or a terminal: fences, prompts and answers, and typeset dashes.
// Every line keeps its number.
func Clean(text string) string {
	text = strings.ReplaceAll(text, "–", "-")
	if strings.HasPrefix(strings.TrimSpace(text), "```") {
		text = fence.ReplaceAllString(text, "")
	}
	if !transcript.MatchString(text) {
		return text
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if lines[i] = prompt.ReplaceAllString(line, ""); lines[i] == line && !strings.HasPrefix(line, "    ") {
			lines[i] = ""
		}
	}
	return strings.Join(lines, "\n")
}
