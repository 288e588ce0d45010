package emit

import (
	"regexp"
	"strings"

	"github.com/chassis-fp/chassis/internal/target"
)

// level says how tightly an expression binds. The order is the one on which C,
// Python, Julia and their kin agree. Any other operator is treated as unknown:
// its operands and its result all get parentheses.
type level int

const (
	loose level = iota
	disjunction
	conjunction
	comparison
	sum
	product
	unary
	primary
	atom // A name or a constant, which may be repeated for free.
)

var infix = map[string]level{
	"?": loose, ":": loose, "if": loose, "else": loose,
	"||": disjunction, "or": disjunction, "&&": conjunction, "and": conjunction,
	"<": comparison, "<=": comparison, ">": comparison, ">=": comparison, "==": comparison, "!=": comparison,
	".or.": disjunction, ".and.": conjunction, "===": comparison, "!==": comparison, "/=": comparison,
	"+": sum, "-": sum, "*": product, "/": product,
}

var prefix = map[string]level{"-": unary, "!": unary, "~": unary, "not": conjunction, ".not.": conjunction}

// code is an expression.
type code struct {
	text  string
	level level
	free  bool // A constant, which is not worth a temporary.
}

// shape is a template, with what it asks of its operands and offers to its user.
type shape struct {
	text  []string
	holes []int
	needs []level // For each of holes.
	alone []bool  // Whether nothing beside that hole gives a literal in it a type.
	level level
}

// apply fills the holes, with parentheses where they are needed.
func (s *shape) apply(operands ...code) code {
	var b strings.Builder
	for i, hole := range s.holes {
		b.WriteString(s.text[i])
		x := operands[hole]
		// GCC warns of && inside || without parentheses.
		mixed := x.level == conjunction && s.needs[i] == disjunction
		fused := strings.HasSuffix(s.text[i], "-") && strings.HasPrefix(x.text, "-")
		if x.level < s.needs[i] || mixed || fused {
			x.text = "(" + x.text + ")"
		}
		b.WriteString(x.text)
	}
	b.WriteString(s.text[len(s.holes)])
	if len(s.holes) == 1 && s.text[0]+s.text[1] == "" {
		return operands[s.holes[0]]
	}
	return code{text: b.String(), level: s.level}
}

// repeats reports whether operand i is written more than once.
func (s *shape) repeats(i int) bool {
	n := 0
	for _, hole := range s.holes {
		if hole == i {
			n++
		}
	}
	return n > 1
}

// isAlone reports whether operand i must bring its own type.
func (s *shape) isAlone(i int) bool {
	for k, hole := range s.holes {
		if hole == i && s.alone[k] {
			return true
		}
	}
	return false
}

const holeToken = "\x00"

var tokenPattern = regexp.MustCompile(`\x00|\d[\d.]*[eEf][-+]\d\w*|(?:[\w.]|::)+|<=|>=|===?|!==?|/=|&&|\|\||\*\*|//|<<|>>|\S`)

func opens(token string) bool  { return token == "(" || token == "[" || token == "{" }
func closes(token string) bool { return token == ")" || token == "]" || token == "}" }

// isMember reports whether token names a field or a method of what it follows.
func isMember(token string) bool { return token[0] == '.' && isOperand(token) }

// isOperand reports whether token is a hole, a name or a number.
func isOperand(token string) bool {
	_, isInfix := infix[token]
	_, isPrefix := prefix[token]
	return token == holeToken || !isInfix && !isPrefix && strings.ContainsFunc(token, func(r rune) bool {
		return r == '.' || isIdentifierRune(r)
	})
}

// grammar is what differs between languages in reading a template.
type grammar struct {
	parenthesize bool            // See target.Rules.
	types        map[string]bool // Their names, which convert a value if they are called.
}

func shapeOf(t target.Template, g grammar) *shape {
	s := &shape{}
	s.text, s.holes = t.Split()
	// Brackets at both ends give every token two neighbours.
	tokens := tokenPattern.FindAllString("("+strings.Join(s.text, holeToken)+")", -1)
	for i, token := range tokens {
		if token != holeToken {
			continue
		}
		need := max(needAfter(tokens[:i]), needBefore(tokens[i+1]))
		if g.parenthesize && (infix[tokens[i-1]] >= sum || infix[tokens[i+1]] >= sum) {
			need = primary
		}
		converted := i > 1 && g.types[tokens[i-2]] && tokens[i-1] == "(" && tokens[i+1] == ")"
		s.needs, s.alone = append(s.needs, need), append(s.alone, converted || isMember(tokens[i+1]))
	}
	s.level = levelOf(tokens)
	return s
}

// needAfter is the least level of an operand that follows these tokens.
func needAfter(tokens []string) level {
	last := tokens[len(tokens)-1]
	if opens(last) || last == "," {
		return loose
	}
	if closes(last) { // A cast.
		return unary
	}
	before := tokens[len(tokens)-2]
	l, known := infix[last]
	switch {
	case !known || !isOperand(before) && !closes(before):
		return primary
	case l == conjunction || l == disjunction:
		return l
	}
	return l + 1
}

// needBefore is the least level of an operand that this token follows.
func needBefore(next string) level {
	if closes(next) || next == "," {
		return loose
	}
	l, known := infix[next]
	switch {
	case !known:
		return primary
	case l == loose || l == comparison: // These do not associate to the left.
		return l + 1
	}
	return l
}

// levelOf is the level of the loosest operator inside the outermost brackets.
func levelOf(tokens []string) level {
	least, depth := primary, 0
	for i := 1; i < len(tokens)-1; i++ {
		token, before := tokens[i], tokens[i-1]
		follows := isOperand(before) || closes(before)
		switch {
		case opens(token):
			depth++
		case closes(token):
			depth--
		case depth > 0 || isMember(token) && follows:
		case isOperand(token) && closes(before): // A cast.
			least = min(least, unary)
		case isOperand(token) && follows:
			least = loose
		case isOperand(token):
		case follows:
			least = min(least, infix[token])
		default:
			least = min(least, prefix[token])
		}
	}
	return least
}
