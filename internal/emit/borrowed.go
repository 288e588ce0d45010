package emit

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// defaultsFrom is the language whose spellings the defaults are.
const defaultsFrom = "c"

var (
	// libraryDefaults name something of C's library, so they are wrong in nearly any other language.
	libraryDefaults = []string{"infinity", "nan", "isfinite", "isinf", "isnan", "isnormal", "signbit"}

	// syntaxDefaults suit many languages. Those that suit nearly all, such as "less", are not listed.
	syntaxDefaults = []string{"comment", "true", "false", "not", "and", "or", "not_equal"}
)

// Borrowed is what a target writes in the words of another language than its own, or has no words for.
type Borrowed struct {
	Untyped   []string // The formats that have no type, in a language whose functions need one.
	Templates []string // The slots that are left to a default.
	Operators []string // Those whose inherited template has a word of another language.
}

// BorrowedBy returns all that a target's code could borrow.
func BorrowedBy(t *target.Target) (b Borrowed) {
	for _, op := range t.Operators {
		b.addOperator(t, op)
	}
	for _, slot := range slices.Concat(libraryDefaults, syntaxDefaults) {
		for f := range t.LiteralCost {
			b.addSlot(t, slot, f)
		}
	}
	for f := range t.LiteralCost {
		b.addSelect(t, f)
		b.addType(t, f)
	}
	slices.Sort(b.Untyped)
	return b
}

// BorrowedIn returns the foreign words in the code of some programs.
func BorrowedIn(t *target.Target, programs ...*program.Program) (b Borrowed) {
	for _, p := range programs {
		for _, node := range p.Nodes {
			b.addType(t, node.Format)
			switch {
			case node.Op == expr.Call:
				b.addOperator(t, t.Operators[node.Index])
			case node.Op == expr.If:
				b.addSelect(t, node.Format)
			case node.Op == expr.Num && math.IsInf(node.Value, 0):
				b.addSlot(t, "infinity", node.Format)
			case node.Op == expr.Num && math.IsNaN(node.Value):
				b.addSlot(t, "nan", node.Format)
			case slices.Contains(libraryDefaults, truthSlots[node.Op]):
				b.addSlot(t, truthSlots[node.Op], p.Nodes[node.Args[0]].Format)
			}
		}
	}
	return b
}

func (b *Borrowed) addSlot(t *target.Target, slot string, f ieee.Format) {
	if l := t.Language; !l.Is(defaultsFrom) && l.Template(slot, f) == "" && !slices.Contains(b.Templates, slot) {
		b.Templates = append(b.Templates, slot)
	}
}

func (b *Borrowed) addType(t *target.Target, f ieee.Format) {
	_, holes := t.Language.Template("function", f).Split()
	typed := slices.Contains(holes, slices.Index(target.Slots["function"], "type"))
	if f != anyFormat && typed && t.Language.Template("type", f) == "" && !slices.Contains(b.Untyped, f.String()) {
		b.Untyped = append(b.Untyped, f.String())
	}
}

// addSelect notes that a language has no way to write a conditional.
func (b *Borrowed) addSelect(t *target.Target, f ieee.Format) {
	if f != anyFormat && !dialectOf(t).branches && t.Language.Template("choose", f) == "" {
		b.addSlot(t, "select", f)
	}
}

func (b *Borrowed) addOperator(t *target.Target, op *target.Operator) {
	text, _ := op.Emit.Split()
	wordy := strings.ContainsFunc(strings.Join(text, ""), unicode.IsLetter)
	if wordy && !t.Language.Is(op.EmitFor) && !slices.Contains(b.Operators, op.Name) {
		b.Operators = append(b.Operators, op.Name)
	}
}

// Describe says what a language lacks, or returns "" if that is nothing.
func (b Borrowed) Describe(language string) string {
	var parts []string
	if len(b.Untyped) > 0 {
		parts = append(parts, "has no format block with a type for "+strings.Join(b.Untyped, ", "))
	}
	if len(b.Templates) > 0 {
		parts = append(parts, "has no template for "+strings.Join(b.Templates, ", ")+", so defaults in the style of C are used")
	}
	if len(b.Operators) > 0 {
		parts = append(parts, "has no emit for "+strings.Join(b.Operators, ", ")+", so that of another language is inherited")
	}
	if parts == nil {
		return ""
	}
	return "language \"" + language + "\" " + strings.Join(parts, "; and it ")
}
