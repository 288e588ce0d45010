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
	Convert   string            // Makes the integer $a real, where that matters.
	Mixes     bool              // An integer beside a real number needs no conversion.

	// Dialects replace words of the result. The one whose sign is nearest counts, and of those the first.
	Dialects []Dialect
}

// Dialect is a library with other names.
type Dialect struct {
	Sign  *regexp.Regexp // Nil for the one that is left.
	Local bool           // The sign must be in the function, and not only in its file.
	File  *regexp.Regexp // What the file must have too, if anything.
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
	case e.Op == expr.Cast && strings.HasSuffix(s.Convert, "($a)"):
		return layout{s.Convert, levelAtom, levelAny, 0}, true
	case e.Op == expr.Cast && s.Convert != "":
		return layout{s.Convert, levelAtom, levelAtom, 0}, true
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

// Speller writes formulas in the place of a piece of code.
type Speller struct {
	Spelling
	words    *strings.Replacer
	function string
}

// At picks the dialect of a piece of code in a function.
func (s Spelling) At(code, function diag.Span) Speller {
	return Speller{s, s.wordsAt(code, function), function.Text()}
}

func (s Spelling) wordsAt(code, function diag.Span) *strings.Replacer {
	file := code.File.Text
	possible := slices.DeleteFunc(slices.Clone(s.Dialects), func(d Dialect) bool { return d.File != nil && !d.File.MatchString(file) })
	for _, near := range []string{code.Text(), function.Text()} {
		for _, d := range possible {
			if d.Sign != nil && d.Sign.MatchString(near) {
				return d.Words
			}
		}
	}
	for _, d := range possible {
		if !d.Local && (d.Sign == nil || d.Sign.MatchString(file)) {
			return d.Words
		}
	}
	return strings.NewReplacer()
}

// Variable is a piece of the user's code that a formula has as an operand.
type Variable struct {
	Text  string
	Class Class
}

// converted has a Cast wherever an operator would otherwise be one of integers. It also gives the type of the result.
func (s Speller) converted(e *expr.Expr, variables []Variable) (*expr.Expr, Class) {
	if e.Op == expr.Var {
		v := variables[e.Index]
		// A type that the text does not declare may show in its own conversions.
		if !s.Mixes && (v.Class == Integer || v.Class == Unknown && strings.Contains(s.function, strings.Trim(strings.ReplaceAll(s.Convert, "$a", v.Text), "()"))) {
			return expr.New(expr.Cast, e), Real
		}
		return e, v.Class
	}
	own, classes := &expr.Expr{Op: e.Op, Value: e.Value, Name: e.Name}, []Class{}
	isCall := infix[e.Op].text == ""
	for _, a := range e.Args {
		a, class := s.converted(a, variables)
		if class == Integer && isCall {
			a, class = expr.New(expr.Cast, a), Real
		}
		own.Args, classes = append(own.Args, a), append(classes, class)
	}
	switch {
	case e.Op == expr.Neg:
		return own, classes[0]
	case isCall || !s.Mixes || slices.Contains(classes, Real):
	case e.Op == expr.Div || !slices.Contains(classes, Unknown): // A product of integers may overflow.
		own.Args[0] = expr.New(expr.Cast, own.Args[0])
	default:
		return own, Unknown
	}
	return own, Real
}

// Spell writes a formula. It fails if the language lacks an operator.
func (s Speller) Spell(e *expr.Expr, variables []Variable) (text string, ok bool) {
	ok = true
	var write func(e *expr.Expr, need int) string
	write = func(e *expr.Expr, need int) (text string) {
		level := levelAtom
		if last := len(e.Args) - 1; e.Op == expr.Add && e.Args[last].Op == expr.Num && e.Args[last].Value.Sign() < 0 {
			e = expr.New(expr.Sub, e.Args[0], expr.Rat(new(big.Rat).Neg(e.Args[last].Value)))
		}
		switch e.Op {
		case expr.Var:
			text, level = variables[e.Index].Text, levelOf(variables[e.Index].Text)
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
			text, level, ok = strings.NewReplacer(operands...).Replace(s.words.Replace(l.text)), l.level, ok && has
		}
		if level < need {
			return "(" + text + ")"
		}
		return text
	}
	if s.Convert != "" {
		e, _ = s.converted(e, variables)
	}
	text = write(e, levelAny)
	return text, ok
}
