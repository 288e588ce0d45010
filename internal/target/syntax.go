package target

import (
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/internal/ieee"
)

// Template is source code with numbered holes. It states no precedence: the
// emitter reads from its shape where parentheses are needed.
type Template string

// Holes are marked by private-use characters, which no language's syntax has.
const holeOpen, holeClose = "\uE000", "\uE001"

// Hole is the text that stands for value number i in a Template.
func Hole(i int) string { return holeOpen + strconv.Itoa(i) + holeClose }

// Split returns the holes in order, and the pieces of text around them.
func (t Template) Split() (text []string, holes []int) {
	pieces := strings.Split(string(t), holeOpen)
	text = pieces[:1:1]
	for _, piece := range pieces[1:] {
		digits, rest, _ := strings.Cut(piece, holeClose)
		if i, err := strconv.Atoi(digits); err == nil && i >= 0 {
			text, holes = append(text, rest), append(holes, i)
		}
	}
	return text, holes
}

// Fill puts values into the holes.
func (t Template) Fill(values ...string) string {
	text, holes := t.Split()
	var b strings.Builder
	for i, hole := range holes {
		b.WriteString(text[i])
		if hole < len(values) {
			b.WriteString(values[hole])
		}
	}
	return b.String() + text[len(holes)]
}

// Language says how to write a program, apart from its operators.
//
// When one target extends another, the lists accumulate, a helper replaces the
// one of the same name, and everything else is replaced slot by slot. A Language
// with another Name starts afresh.
type Language struct {
	Name  string   // Such as "c" or "python".
	Bases []string // The names of those that it extends.

	Templates map[string]Template                 // By slot; see Slots.
	Formats   map[ieee.Format]map[string]Template // What differs for one format.

	Preamble []string // Lines that start every file. Repeating them must do no harm.
	Flags    []string // What the compiler and linker always need.
	Helpers  []Helper

	// Reserved matches the names that neither a variable nor a function may have,
	// and Globals those that only a function may not. An entry holds regular
	// expressions with spaces between them. Every word of a template is reserved.
	Reserved, Globals []string

	Rules
	Constants map[ieee.Format][]Constant

	Tidier *Tidier // Nil if code is finished as the templates give it.
	Driver *Driver // Nil if this language cannot be run here.
}

// Rules are what a language asks of its code besides the spelling.
type Rules struct {
	IgnoresCase  bool // Names that differ only in case are one.
	CamelCase    bool // A function that is named after a title joins its words so.
	Parenthesize bool // Only parentheses fix the order of arithmetic, and no sign may follow an operator.
	SingleExit   bool // A function ends in an if statement, and not in a row of early returns.
	PreambleOnce bool // The preamble and each helper may stand only once, at the top of a file.
	LineLength   int  // Longer lines are continued. Zero is no limit.

	// StrictConstants says that an operation on literals alone is checked or computed by other rules than
	// at run time, and that a variable takes its type from its value.
	StrictConstants bool
}

// Constant is a positive number that a language has a name for.
type Constant struct {
	Name  string
	Value float64
}

// Tidier is the plugin that lays out a language's code.
type Tidier struct {
	Plugin string // As in a Link.
	Part   int
}

// Is reports whether the language has a name, or extends the one that has.
func (l *Language) Is(name string) bool { return l.Name == name || slices.Contains(l.Bases, name) }

// Helper is a definition, an import or only some flags. It is used if one of its
// Words occurs in a program's code, or in another helper that is used.
type Helper struct {
	Name  string
	Also  []string // Other words that call for it.
	Code  string
	Flags []string

	// Replaces is a function that operators' templates call. They call Name instead.
	Replaces string
}

// Words lists the words that call for the helper.
func (h Helper) Words() []string { return append([]string{h.Name}, h.Also...) }

// Driver runs source code with the language's real tool chain, in an empty
// folder. The code is wrapped in the slots that start with "harness".
type Driver struct {
	File  string   // What to call the source file.
	Build []string // The command that compiles it, if any. The code's flags follow.
	Run   []string // The command that runs it.
}

// Slots lists the templates of a Language, each with the names of its holes in order.
var Slots = map[string][]string{
	// Definitions.
	"function":  {"name", "params", "type"}, // The lines before the body.
	"end":       {},                         // The line after a body or an if.
	"param":     {"name", "type"},
	"no_params": {},
	"type":      {},
	"truth":     {}, // The type of a comparison's result.
	"indent":    {},
	"comment":   {"text"},
	"guard":     {"name", "code"}, // Lets a helper be defined twice in one file.
	"init":      {"name"},         // Calls a symbol once, before any function runs.

	"module":       {"name", "helpers", "code"}, // Wraps all of a program's functions.
	"end_function": {"name"},                    // In place of "end", if given.
	"continuation": {},                          // Ends a line that the next one continues.

	// For a language that declares all variables before the first statement. Its signatures have only names.
	"declare_params": {"type", "params"},
	"declare_locals": {"type", "names"},

	// Lines before and just inside a function in which a compiler could fuse a product with a sum.
	"unfused_before": {},
	"unfused_inside": {},

	// Statements. A language without "if" computes both arms and uses "select".
	"enter":   {"name", "type"}, // Prepares an argument.
	"convert": {"name", "type"}, // If given, an argument that lacks the result's format has no type, and gets this.
	"unused":  {"name"},         // Silences the warning about an unused argument.
	"let":     {"name", "type", "value"},
	"declare": {"name", "type"},
	"assign":  {"name", "value"},
	"return":  {"value", "name"},
	"if":      {"test"},
	"else_if": {"test"},
	"else":    {},
	"release": {"names"}, // Frees arrays that are no longer needed. With it, operators work in place.

	// An if statement that has a value, in place of "declare" and "assign".
	"let_if":  {"name", "type", "test"},
	"yield":   {"value"},
	"let_end": {},

	// Expressions.
	"number":        {"digits", "mantissa", "exponent", "double"}, // Without a sign, such as 1.5e-7, 1.5 and -7.
	"typed_number":  {"digits", "mantissa", "exponent", "double"}, // In place of "typed" around a "number".
	"negative_zero": {},
	"rounded":       {"value"}, // Wraps a product that must not be fused with a sum.
	"infinity":      {},
	"nan":           {},
	"constant":      {"value"},                     // Wraps any of those three, and its sign.
	"typed":         {"value"},                     // Wraps a constant where no other operand gives the type.
	"choose":        {"test", "then", "otherwise"}, // Computes one arm.
	"select":        {"test", "then", "otherwise"}, // Takes two computed arms, without a jump.
	"call":          {"name", "args"},              // Of a function that the emitter defined.
	"broadcast":     {"value", "args"},             // A result that ignores some arguments.

	// Truth values.
	"true": {}, "false": {}, "not": {"x"}, "and": {"x", "y"}, "or": {"x", "y"},
	"both": {"x", "y"}, "either": {"x", "y"}, // And and or of two comparisons, without a jump.
	"less": {"x", "y"}, "less_equal": {"x", "y"}, "equal": {"x", "y"},
	"greater": {"x", "y"}, "greater_equal": {"x", "y"}, "not_equal": {"x", "y"},
	"isfinite": {"x"}, "isinf": {"x"}, "isnan": {"x"}, "isnormal": {"x"}, "signbit": {"x"},

	// A function with several results. It stores them in a last parameter, or else returns them together.
	"results_function": {"name", "params", "type", "types", "length"},
	"results_param":    {"name", "type", "length"},
	"results_store":    {"name", "index", "value"},
	"results_return":   {"values", "name"},

	// An argument that is an array.
	"elements_function": {"name", "params", "type"}, // In place of "function", if given.
	"elements_param":    {"name", "type", "length"},
	"element":           {"name", "index", "type"}, // Reads one, and does what "enter" does for a number.
	"first_index":       {},

	// A function that applies a vector's function to whole arrays.
	"array":       {"name", "params", "whole", "tail", "n", "i", "out", "mask"},
	"array_param": {"name"},
	"array_load":  {"name", "i"},         // An argument of the call whole.
	"array_tail":  {"name", "i", "mask"}, // An argument of the call tail.
	"inline":      {},                    // The line before the function that both call.

	// The program that a Driver builds; package driver says what it must do.
	"harness":      {"code", "cases"},
	"harness_case": {"index", "name", "type", "types", "args", "arity"},
	"harness_arg":  {"index", "type"},
}

// RequiredSlots are those that every Language must have, for each of its formats.
var RequiredSlots = []string{"function", "let", "return"}

// Template returns a slot's template for a format, or "" if there is none.
func (l *Language) Template(slot string, f ieee.Format) Template {
	if t, ok := l.Formats[f][slot]; ok {
		return t
	}
	return l.Templates[slot]
}
