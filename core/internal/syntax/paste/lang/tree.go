package lang

import (
	"regexp"
	"unsafe"

	sitter "github.com/tree-sitter/go-tree-sitter"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
)

// node is a copy of a node of tree-sitter's, so that a lowering need not cross to C or free anything.
// The methods take nil for a part that is absent.
type node struct {
	kind, role string // The role is its field in its parent.
	named      bool
	kids       []*node
	span       diag.Span
	fault      *ast.Node // Set if it or one of its own kids is a syntax error.
}

const (
	// The parser reports after each hundred steps. Real code takes under five steps for a byte, but
	// recovery from errors can take quadratic time.
	stepsPerReport, stepsPerByte, spareSteps = 100, 10, 100_000
	// The binding copies each piece of text that it is given, and asks again after each step back.
	chunkBytes = 512
	// A token and the nodes above it.
	nodesPerToken = 2
)

// parse gives the tree of text, which is the file's from an offset, but for blanks in place of some parts and a semicolon at its end.
// If it fails, the root has only a fault.
func parse(grammar unsafe.Pointer, file *diag.File, text string, offset int) *node {
	failed := func(cause string) *node {
		at := diag.Span{File: file, Start: offset, End: offset}
		return &node{span: at, named: true, fault: ast.New(ast.Broken, at, cause)}
	}
	parser := sitter.NewParser()
	defer parser.Close()
	if err := parser.SetLanguage(sitter.NewLanguage(grammar)); err != nil {
		return failed(err.Error())
	}
	steps := spareSteps + stepsPerByte*len(text)
	tree := parser.ParseWithOptions(
		func(at int, _ sitter.Point) []byte {
			return []byte(text[min(at, len(text)):min(at+chunkBytes, len(text))])
		},
		nil, &sitter.ParseOptions{ProgressCallback: func(sitter.ParseState) bool { steps -= stepsPerReport; return steps < 0 }})
	if tree == nil {
		return failed("the text has too many syntax errors to be parsed")
	}
	defer tree.Close()
	if tree.RootNode().DescendantCount() > nodesPerToken*source.MaxFileTokens {
		return failed(source.PastLimit(diag.Span{}, "tokens in one file", source.MaxFileTokens).Cause)
	}
	cursor := tree.Walk()
	defer cursor.Close()
	return copyTree(cursor, diag.Span{File: file, Start: offset}, 0)
}

// copyTree copies the node at the cursor, without its comments.
func copyTree(cursor *sitter.TreeCursor, origin diag.Span, depth int) *node {
	from := cursor.Node()
	n := &node{kind: from.Kind(), role: cursor.FieldName(), named: from.IsNamed()}
	within := func(offset uint) int { return min(origin.Start+int(offset), len(origin.File.Text)) }
	n.span = diag.Span{File: origin.File, Start: within(from.StartByte()), End: within(from.EndByte())}
	switch {
	case from.IsMissing() && n.kind == ";" && endsBlock.MatchString(origin.File.Text[n.span.End:]):
		return nil // Leaving it out changes nothing, and a loose expression has none.
	case from.IsMissing():
		n.fault = ast.New(ast.Broken, n.span, "syntax error: "+diag.Quote(n.kind)+" is missing")
	case from.IsError():
		n.fault, n.named = ast.New(ast.Broken, n.span, "syntax error at "+diag.Quote(diag.Headline(n.text()))), true
	case from.IsExtra():
		return nil
	}
	if depth > source.MaxDepth {
		n.fault = ast.PastLimit(n.span, "levels of nesting", source.MaxDepth)
		return n
	}
	if !cursor.GotoFirstChild() {
		return n
	}
	for more := true; more; more = cursor.GotoNextSibling() {
		if kid := copyTree(cursor, origin, depth+1); kid != nil {
			n.kids = append(n.kids, kid)
			if n.fault == nil && !containers[n.kind] {
				n.fault = kid.leakedFault()
			}
		}
	}
	cursor.GotoParent()
	return n
}

var endsBlock = regexp.MustCompile(`^\s*(?:\}|$)`)

// containers are lists of statements or members. A syntax error in one spares its neighbours.
var containers = set("module translation_unit program source_file block compound_statement statement_block declaration_list " +
	"field_declaration_list class_body preproc_if preproc_ifdef preproc_else preproc_elif")

// leakedFault is the fault that makes the node above n unreadable.
func (n *node) leakedFault() *ast.Node {
	if containers[n.kind] {
		return nil
	}
	return n.fault
}

func (n *node) text() string {
	if n == nil {
		return ""
	}
	return n.span.Text()
}

// field is the first kid with one of these roles.
func (n *node) field(roles ...string) *node {
	for _, role := range roles {
		if all := n.fields(role); len(all) > 0 {
			return all[0]
		}
	}
	return nil
}

func (n *node) fields(role string) []*node {
	return n.where(func(kid *node) bool { return kid.role == role })
}

// parts are the kids that are not punctuation or keywords.
func (n *node) parts() []*node { return n.where(func(kid *node) bool { return kid.named }) }

// part counts from the end if i is negative.
func (n *node) part(i int) *node {
	parts := n.parts()
	if i < 0 {
		i += len(parts)
	}
	if i < 0 || i >= len(parts) {
		return nil
	}
	return parts[i]
}

// kid is the first of a kind. That of a keyword is the keyword.
func (n *node) kid(kind string) *node {
	if all := n.where(func(kid *node) bool { return kid.kind == kind }); len(all) > 0 {
		return all[0]
	}
	return nil
}

func (n *node) is(kind string) bool { return n != nil && n.kind == kind }

func (n *node) where(holds func(*node) bool) (kids []*node) {
	if n != nil {
		for _, kid := range n.kids {
			if holds(kid) {
				kids = append(kids, kid)
			}
		}
	}
	return kids
}
