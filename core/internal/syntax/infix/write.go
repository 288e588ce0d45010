package infix

import (
	"cmp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// How tightly a piece of text holds together.
const (
	levelChoice = iota
	levelOr
	levelAnd
	levelComparison
	levelSum
	levelProduct
	levelSign
	levelPower
	levelAtom
)

var binary = map[string]struct {
	text  string
	level int
}{
	"or": {" or ", levelOr}, "and": {" and ", levelAnd},
	"<": {" < ", levelComparison}, "<=": {" <= ", levelComparison}, "==": {" == ", levelComparison},
	">": {" > ", levelComparison}, ">=": {" >= ", levelComparison}, "!=": {" != ", levelComparison},
	"+": {" + ", levelSum}, "-": {" - ", levelSum}, "*": {"*", levelProduct}, "/": {"/", levelProduct},
}

// Write gives the infix for what package fpcore wrote: an expression, or the
// body of a core. It keeps the order of operations and their precisions, but
// leaves out casts, which would bury the rest, unless one names a format to round an argument to.
func Write(d *sexp.Datum) string {
	w := writer{aliases: map[string]*sexp.Datum{}}
	if d.Head() == sexp.Keyword {
		w.formats = argumentFormats(d)
		d = d.Items[len(d.Items)-1]
	}
	if d.Head() == "let*" && len(d.Items) == 3 {
		for _, binding := range d.Items[1].Items {
			if len(binding.Items) != 2 {
				continue
			}
			if value := w.uncast(binding.Items[1]); isLeaf(value) {
				w.aliases[binding.Head()] = value
			} else {
				w.write(binding.Head(), " = ", operand{value, levelChoice}, "; ")
			}
		}
		d = d.Items[2]
	}
	w.expression(d, levelChoice)
	return w.String()
}

type writer struct {
	strings.Builder
	aliases map[string]*sexp.Datum // The names that stand for a mere cast of an atom.
	formats map[string]ieee.Format // Of the core's arguments.
}

func argumentFormats(core *sexp.Datum) map[string]ieee.Format {
	formats, usual := map[string]ieee.Format{}, ieee.Binary64
	if i := slices.IndexFunc(core.Items, func(d *sexp.Datum) bool { return d.Is(":precision") }); i >= 0 && i+1 < len(core.Items) {
		usual, _ = fpcore.Precision(core.Items[i+1])
	}
	if i := slices.IndexFunc(core.Items, func(d *sexp.Datum) bool { return d.Kind == sexp.List }); i >= 0 {
		for _, arg := range core.Items[i].Items {
			if arg.Head() == "!" && len(arg.Items) >= 4 {
				formats[arg.Items[3].Text], _ = fpcore.Precision(arg.Items[2])
			} else {
				formats[cmp.Or(arg.Head(), arg.Text)] = usual
			}
		}
	}
	return formats
}

// isLeaf reports whether d is an atom, or an element of an argument.
func isLeaf(d *sexp.Datum) bool { return d.Kind == sexp.Atom || d.Head() == "ref" && len(d.Items) == 3 }

// narrows reports whether a precision form rounds an argument.
func (w *writer) narrows(d, atom *sexp.Datum) bool {
	from, isArgument := w.formats[atom.Text]
	if atom.Head() == "ref" {
		from, isArgument = w.formats[atom.Items[1].Text]
	}
	to, err := fpcore.Precision(d.Items[2])
	return isArgument && err == nil && d.Items[3].Head() == "cast" && !to.Contains(from)
}

// uncast passes over the casts at the top of d, and the precision of a lone atom.
func (w *writer) uncast(d *sexp.Datum) *sexp.Datum {
	switch {
	case d.Kind == sexp.Atom && w.aliases[d.Text] != nil:
		return w.aliases[d.Text]
	case d.Head() == "cast" && len(d.Items) == 2:
		return w.uncast(d.Items[1])
	case d.Head() == "!" && len(d.Items) == 4:
		if inner := w.uncast(d.Items[3]); isLeaf(inner) && !w.narrows(d, inner) {
			return inner
		}
	}
	return d
}

// operand is an expression in a place that needs at least this level.
type operand struct {
	*sexp.Datum
	level int
}

// write writes strings and operands.
func (w *writer) write(parts ...any) {
	for _, part := range parts {
		switch part := part.(type) {
		case string:
			w.WriteString(part)
		case operand:
			w.expression(part.Datum, part.level)
		}
	}
}

func (w *writer) expression(d *sexp.Datum, need int) {
	level, parts := layout(w.uncast(d))
	if level < need {
		parts = append(append([]any{"("}, parts...), ")")
	}
	w.write(parts...)
}

func layout(d *sexp.Datum) (level int, parts []any) {
	if len(d.Items) == 0 {
		return atomLevel(d.Text), []any{d.Text}
	}
	head, args := d.Head(), d.Items[1:]
	switch op, isBinary := binary[head]; {
	case head == "and" && len(args) == 2 && isRange(args[0], args[1]):
		_, low := layout(args[0])
		_, high := layout(args[1])
		return levelComparison, append(low, high[1:]...)
	case isBinary && len(args) == 2 && op.level == levelComparison:
		return op.level, []any{operand{args[0], levelSum}, op.text, operand{args[1], levelSum}}
	case isBinary && len(args) == 2:
		return op.level, []any{operand{args[0], op.level}, op.text, operand{args[1], op.level + 1}}
	case head == "-" && len(args) == 1 && isDigit(args[0].Text, 0):
		return levelSign, []any{"-(", args[0].Text, ")"} // -2 would be one literal.
	case head == "-" && len(args) == 1:
		return levelSign, []any{"-", operand{args[0], levelPower}}
	case head == "not" && len(args) == 1:
		return levelSign, []any{"!", operand{args[0], levelAtom}}
	case head == "pow" && len(args) == 2:
		return levelPower, []any{operand{args[0], levelAtom}, "^", operand{args[1], levelAtom}}
	case head == "if" && len(args) == 3:
		return levelChoice, []any{operand{args[0], levelOr}, " ? ", operand{args[1], levelOr}, " : ", operand{args[2], levelChoice}}
	case head == "ref" && len(args) == 2:
		return levelAtom, []any{operand{args[0], levelAtom}, "[", operand{args[1], levelChoice}, "]"}
	case head == "array":
		head = ""
	case head == "!" && len(args) == 3:
		head, args = strings.Join(strings.Fields(strings.Trim(args[1].Span.Text(), "()")), "_"), args[2:]
	}
	parts = []any{head, "("}
	for i, arg := range args {
		if i > 0 {
			parts = append(parts, ", ")
		}
		parts = append(parts, operand{arg, levelChoice})
	}
	return levelAtom, append(parts, ")")
}

func atomLevel(text string) int {
	switch unsigned := strings.TrimPrefix(text, "-"); {
	case !isDigit(unsigned, 0):
	case strings.Contains(text, "/"):
		return levelProduct
	case unsigned != text:
		return levelSign
	}
	return levelAtom
}

// isRange reports whether two tests are the halves of one such as 0 <= x < 1.
func isRange(low, high *sexp.Datum) bool {
	ascends := func(d *sexp.Datum) bool { return len(d.Items) == 3 && (d.Head() == "<" || d.Head() == "<=") }
	return ascends(low) && ascends(high) && low.Items[2].Kind == sexp.Atom && high.Items[1].Is(low.Items[2].Text)
}
