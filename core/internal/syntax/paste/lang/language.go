// Package lang describes each language that can be pasted: how it is lowered to
// the common tree, and what its operators, types and libraries mean.
//
// Python, C, C++, Java, Rust and JavaScript are parsed by tree-sitter, and Go by go/parser.
// The build cannot count on a Go module with a grammar for Julia or Fortran, so those
// two have small parsers of their own, in packages julia and fortran.
package lang

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/names"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Language is all that the reader knows of one.
//
// A meaning in its tables is FPCore over the operands a, b and c, in which / is real division.
// It may also use (int a), which truncates to an integer, the inquiries (epsilon a), (huge a) and (tiny a)
// about a's format, and the operators of package paste such as (modulo a b). One that starts with ? is a refusal.
type Language struct {
	Name       string // For people.
	ID         string // As a target's language is named.
	Extensions []string
	Parse      func(*diag.File) *ast.Node

	// Declares matches text that defines a function or a typed variable in this language.
	// Suggests matches a loose expression that may be in it.
	Declares, Suggests *regexp.Regexp

	Types     map[string]Scalar
	Operators map[string]string // By sign and count of operands, such as "-/1".
	// Libraries gives, for each prefix of a path, the families whose entries it takes first.
	Libraries map[string]string
	Imports   map[string]string // The usual short names of libraries, for text that leaves out its imports.
	// Functions are by FAMILY.NAME or NAME, each with or without /COUNT. A name that is not here means
	// what it does in infix. A method is a function of its object, of the family "method".
	Functions map[string]string
	Constants map[string]string
	Selves    []string // The names by which a method knows its object.

	Assigns     Reach
	Dynamic     bool // Types need not be stated, and a division never truncates.
	OpenClasses bool // A method sees the members of its class by their bare names.
	Methods     bool // Numbers have methods, as in x.sqrt().
	Widens      bool // A library function computes in binary64, unless its name says otherwise.
	Promotes    bool // A real number that is made of integers and constants alone is a binary64.
	Saturates   bool // A conversion to an integer stops at the ends of its type.
	Elementwise bool // A number may be an array of them, which a mask can index and an update changes in place.
	Untyped     bool // A constant takes the type of the other operand, even an integer's.
	ValueLogic  bool // "and" and "or" give one of their operands.
	FirstIndex  int
	// Implicit, if set, names the type of a variable that is not declared, by its first letter.
	Implicit func(letter byte) string
	Spelling Spelling
}

// Reach says which variables an assignment can change. Where it finds none, it makes one in the function.
type Reach uint8

// The reaches.
const (
	Anywhere  Reach = iota
	Enclosing       // Those of the function and of the functions around it.
	Locally
)

// Class is the kind of a Scalar.
type Class uint8

// The classes.
const (
	Unknown Class = iota
	Real
	Integer
	Boolean
	Complex
	Void
)

// Scalar is the type of one value. A literal that takes its type from its use has no Format and no Bits.
type Scalar struct {
	Class    Class
	Format   ieee.Format // Of a Real.
	Bits     int         // Of an Integer.
	Unsigned bool
}

// The types that every language has.
var (
	Single = Scalar{Class: Real, Format: ieee.Binary32}
	Double = Scalar{Class: Real, Format: ieee.Binary64}
	Bool   = Scalar{Class: Boolean}
	Long   = signed(64)

	wide          = Scalar{Class: Real, Format: ieee.Binary80} // It stands for any format past binary64.
	half          = Scalar{Class: Real, Format: ieee.Binary16}
	complexNumber = Scalar{Class: Complex}
	void          = Scalar{Class: Void}
)

func signed(bits int) Scalar   { return Scalar{Class: Integer, Bits: bits} }
func unsigned(bits int) Scalar { return Scalar{Class: Integer, Bits: bits, Unsigned: true} }

// types adds the names that the lowerings give to the types of literals.
func types(own ...map[string]Scalar) map[string]Scalar {
	return merged(map[string]Scalar{"binary32": Single, "binary64": Double, "binary80": wide, ast.AnyReal: {Class: Real}, ast.Whole: {Class: Integer}}, merged(own...))
}

// merged is a table with the entries of each in turn.
func merged[T any](tables ...map[string]T) map[string]T {
	all := map[string]T{}
	for _, table := range tables {
		maps.Copy(all, names.Table(table))
	}
	return all
}

// prefixed gives the functions whose names differ from infix's only by a prefix and by capitals.
func prefixed(prefix, operands, functions string) map[string]string {
	table := map[string]string{}
	for name := range strings.FieldsSeq(functions) {
		table[prefix+name] = "(" + strings.ToLower(name) + " " + operands + ")"
	}
	return table
}

// arithmetic has the operators that all languages share.
var arithmetic = map[string]string{
	"+/2": "(+ a b)", "-/2": "(- a b)", "*/2": "(* a b)", "//2": "(/ a b)", "-/1": "(- a)", "+/1": "a", "!/1": "(not a)",
	"</2": "(< a b)", "<=/2": "(<= a b)", ">/2": "(> a b)", ">=/2": "(>= a b)", "==/2": "(== a b)", "!=/2": "(!= a b)",
	"&/2": "(bitand a b)", "|/2": "(bitor a b)", "^/2": "(bitxor a b)",
	"<</2": "(shift a b)", ">>/2": "(shift a (- b))",
}

// truncating has the division of C and its heirs.
var truncating = map[string]string{"//2": "(quotient a b)", "%/2": "(fmod a b)"}

// All lists the languages. Where a text could be in several, the first is tried first.
var All = []*Language{Fortran, Rust, Python, Go, JavaScript, Julia, Java, CPP, C}

// OfFile is the language that a file's name stands for, or nil.
func OfFile(path string) *Language {
	extension := strings.ToLower(filepath.Ext(path))
	if i := slices.IndexFunc(All, func(l *Language) bool { return slices.Contains(l.Extensions, extension) }); i >= 0 {
		return All[i]
	}
	return nil
}

// Lookup finds an entry of Functions or Constants. Its families are separated by blanks.
func Lookup(table map[string]string, families, name, count string) (meaning string, ok bool) {
	for _, family := range append(strings.Fields(families), "") {
		key := strings.TrimPrefix(family+"."+name, ".")
		for _, key := range []string{key + "/" + count, key} {
			if meaning, ok := table[key]; ok {
				return meaning, true
			}
		}
	}
	return "", false
}
