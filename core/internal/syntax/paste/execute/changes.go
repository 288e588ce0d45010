package execute

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/internal/diag"
)

// Site is the function in which an Expression stands. It says which code can be moved within it.
type Site struct {
	Function string
	Within   diag.Span // Its helpers lie outside.
	body     *ast.Node
}

// Changes reports whether a text that meant something at the end of one place may mean something else at the start
// of a later one: a variable in it is assigned, hidden or out of scope. An assignment of that first place itself counts if own is set.
func (s Site) Changes(text string, from, to diag.Span, own bool) (changes bool) {
	isNamed := func(target *ast.Node) bool {
		return target.Kind != ast.Tuple && Mentions(text, array(target).Span.Text())
	}
	ast.Walk(s.body, func(n *ast.Node) {
		if changes || !slices.Contains([]ast.Kind{ast.Assign, ast.Declare, ast.Address, ast.Block, ast.Unsupported}, n.Kind) {
			return
		}
		at := extent(n)
		between, around := from.End <= at.End && at.End <= to.Start, at.Start <= from.Start && from.End <= at.End
		switch n.Kind {
		case ast.Address:
			changes = between && slices.ContainsFunc(n.Kids, isNamed)
		case ast.Block:
			changes = between && around && slices.ContainsFunc(declared(n), isNamed)
		case ast.Unsupported: // It may be a loop, whose earlier rounds have run.
			changes = !around && from.End <= at.Start && at.Start <= to.Start && slices.ContainsFunc(targets(n), isNamed)
		default:
			changes = between && (own || !around) && slices.ContainsFunc(targets(n), isNamed)
		}
	})
	return changes
}

// array is what an assignment changes: any element of an array may be any other.
func array(target *ast.Node) *ast.Node {
	for n := target; n.Kind == ast.Index || n.Kind == ast.Member; n = n.Kids[0] {
		if n.Kind == ast.Index {
			target = n.Kids[0]
		}
	}
	return target
}

// declared lists the variables whose scope is a block.
func declared(block *ast.Node) (all []*ast.Node) {
	for _, n := range block.Kids {
		if n.Kind == ast.Group {
			all = append(all, declared(n)...)
		} else if n.Kind == ast.Declare && n.Storage != ast.Hoisted {
			all = append(all, targets(n)...)
		}
	}
	return all
}

// Mentions reports whether some code has a name in it, or a longer piece of code, as whole words.
func Mentions(code, name string) bool {
	for i := range code {
		if name == "" || !strings.HasPrefix(code[i:], name) {
			continue
		}
		before, _ := utf8.DecodeLastRuneInString(code[:i])
		after, _ := utf8.DecodeRuneInString(code[i+len(name):])
		if before != '.' && !inWord(before) && !inWord(after) {
			return true
		}
	}
	return false
}

func inWord(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsNumber(r) }

// acting matches a call or an increment. That of an unknown function may draw a number or take an element away.
var acting = regexp.MustCompile(`[\pL\pN_\])>] *\(|\+\+|--`)

// counting matches the calls that only ask for a length.
var counting = regexp.MustCompile(`\b(?:len|length|size)\(`)

func (r *run) acts(text string) bool {
	// In Fortran that is mostly an element, and a compiler may leave out a call anyway.
	return r.language.Implicit == nil && acting.MatchString(counting.ReplaceAllString(text, "("))
}
