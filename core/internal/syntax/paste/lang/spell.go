package lang

import (
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Spelling says how a formula is written in a language, for the replacements of a scan.
type Spelling struct {
	Prefix    string            // Of a function that Names lacks.
	Title     bool              // Such a function starts with a capital.
	Method    bool              // It is a method of its first operand.
	Names     map[string]string // By the operator's name: text with $a, $b and $c, or "" if the language lacks it.
	Special   string            // The prefix of the special functions, or "" if it lacks them.
	RealPoint string            // What follows a whole number to make it real, where that matters.

	// Dialects replace words of the result, for a text that shows a sign. The first that does counts.
	Dialects []Dialect
}

// Dialect is a library with other names.
type Dialect struct {
	Sign  *regexp.Regexp
	Local bool // The sign must be in the very text that is replaced, and not only in its file.
	Words *strings.Replacer
}

// How tightly a piece of text holds together.
const (
	levelAny = iota
	levelSum
	levelProduct
	levelSign
	levelPower
	levelAtom
)

type layout struct {
	text         string
	level        int
	first, other int // What its operands need.
}

var infix = map[expr.Op]layout{
	expr.Add: {"$a + $b", levelSum, levelSum, levelProduct}, expr.Sub: {"$a - $b", levelSum, levelSum, levelProduct},
	expr.Mul: {"$a*$b", levelProduct, levelProduct, levelPower}, expr.Div: {"$a/$b", levelProduct, levelProduct, levelPower},
	expr.Neg: {"-$a", levelSign, levelPower, 0},
}

func (s Spelling) layout(e *expr.Expr) (l layout, ok bool) {
	name := e.Op.String()
	text, own := s.Names[name]
	operands := []string{"$a", "$b", "$c"}[:len(e.Args)]
	switch {
	case infix[e.Op].text != "":
		return infix[e.Op], true
	case own && (text == "$a**$b" || text == "$a^$b"):
		return layout{text, levelPower, levelAtom, levelAtom}, true
	case own && strings.HasPrefix(text, "$a."):
		return layout{text, levelAtom, levelAtom, levelAny}, true
	case own:
		return layout{text, levelAtom, levelAny, levelAny}, text != ""
	case !e.Op.Numeric() || e.Op.Entry().Extension && (s.Special == "" || !e.Op.SpecialFunction()):
		return l, false
	case e.Op.Entry().Extension:
		name = s.Special + name
	case s.Method:
		return layout{"$a." + name + "(" + strings.Join(operands[1:], ", ") + ")", levelAtom, levelAtom, levelAny}, true
	case s.Title:
		name = s.Prefix + strings.ToUpper(name[:1]) + name[1:]
	default:
		name = s.Prefix + name
	}
	return layout{name + "(" + strings.Join(operands, ", ") + ")", levelAtom, levelAny, levelAny}, true
}

// Without its bracketed parts, a text that holds together as one name does.
var (
	innermost = regexp.MustCompile(`\([^()]*\)|\[[^\[\]]*\]`)
	oneName   = regexp.MustCompile(`^[\pL\pN_.%]*$`)
)

func levelOf(text string) int {
	for shorter := ""; shorter != text; {
		shorter, text = text, innermost.ReplaceAllString(text, "")
	}
	if oneName.MatchString(strings.NewReplacer("->", ".", "::", ".").Replace(text)) {
		return levelAtom
	}
	return levelAny
}

// byPi gives a formula in π for a constant that has been folded from one, or nil.
func byPi(x float64) *expr.Expr {
	pi := expr.New(expr.Pi)
	return map[float64]*expr.Expr{
		math.Pi: pi, -math.Pi: expr.New(expr.Neg, pi), 2 * math.Pi: expr.New(expr.Mul, expr.Int(2), pi),
		math.Pi / 2: expr.New(expr.Div, pi, expr.Int(2)), 1 / math.Pi: expr.New(expr.Div, expr.Int(1), pi),
	}[x]
}

// At is the spelling with only the dialect of a piece of code.
func (s Spelling) At(code diag.Span) Spelling {
	i := slices.IndexFunc(s.Dialects, func(d Dialect) bool {
		return d.Sign.MatchString(code.Text()) || !d.Local && d.Sign.MatchString(code.File.Text)
	})
	s.Dialects = s.Dialects[max(i, 0) : i+1]
	return s
}

// Spell writes a formula in the first dialect, with the given text for each variable. It fails if the language lacks an operator.
func (s Spelling) Spell(e *expr.Expr, variables []string) (text string, ok bool) {
	words := strings.NewReplacer()
	if len(s.Dialects) > 0 {
		words = s.Dialects[0].Words
	}
	ok = true
	var write func(e *expr.Expr, need int) string
	write = func(e *expr.Expr, need int) (text string) {
		level := levelAtom
		if last := len(e.Args) - 1; e.Op == expr.Add && e.Args[last].Op == expr.Num && e.Args[last].Value.Sign() < 0 {
			e = expr.New(expr.Sub, e.Args[0], expr.Rat(new(big.Rat).Neg(e.Args[last].Value)))
		}
		switch e.Op {
		case expr.Var:
			text, level = variables[e.Index], levelOf(variables[e.Index])
		case expr.Num:
			x, _ := e.Value.Float64()
			if named := byPi(x); named != nil {
				return write(named, need)
			}
			if text = strconv.FormatFloat(x, 'g', -1, 64); !strings.ContainsAny(text, ".e") {
				text += s.RealPoint
			} else if s.RealPoint == "d0" { // Any other Fortran literal has single precision.
				text = strings.Replace(text+map[bool]string{false: "e0"}[strings.Contains(text, "e")], "e", "d", 1)
			}
			if x < 0 {
				level = levelSign
			}
		default:
			l, has := s.layout(e)
			var operands []string
			for i, a := range e.Args {
				operands = append(operands, "$"+string(rune('a'+i)), write(a, []int{l.first, l.other}[min(i, 1)]))
			}
			text, level, ok = strings.NewReplacer(operands...).Replace(words.Replace(l.text)), l.level, ok && has
		}
		if level < need {
			return "(" + text + ")"
		}
		return text
	}
	text = write(e, levelAny)
	return text, ok
}
