package main

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// lints are those of rustc and Clippy whose advice would change a signature, a user's name or a result.
var lints = []struct {
	name    string
	applies func(function string) bool
}{
	{"non_snake_case", regexp.MustCompile(`(?:fn |let |\(|, )\w*[A-Z]\w*(?:\(|: | =)`).MatchString},
	{"clippy::too_many_arguments", regexp.MustCompile(`^pub fn \w+\((?:[^,)]+, ){7}`).MatchString},
	{"clippy::approx_constant", nearsConstant},
	{"clippy::eq_op", repeatsOperand},
	{"clippy::if_same_then_else", repeatsArm},

	// The forms that these suggest treat NaN differently.
	{"clippy::neg_cmp_op_on_partial_ord", regexp.MustCompile(`!\(`).MatchString},
	{"clippy::manual_range_contains", testsRange},
	{"clippy::manual_clamp", regexp.MustCompile(`\.max\([^()]*\)\.min\(|\.min\([^()]*\)\.max\(`).MatchString},
}

var (
	function = regexp.MustCompile(`(?ms)^pub fn .*?^}`)
	comment  = regexp.MustCompile(`//.*`)
)

// allowLints puts before each function an attribute for the lints that it would raise.
func allowLints(source string) string {
	return function.ReplaceAllStringFunc(source, func(text string) string {
		var allowed []string
		for _, lint := range lints {
			if lint.applies(comment.ReplaceAllString(text, "")) {
				allowed = append(allowed, lint.name)
			}
		}
		if allowed == nil {
			return text
		}
		return "#[allow(" + strings.Join(allowed, ", ") + ")]\n" + text
	})
}

var (
	decimal   = regexp.MustCompile(`\b\d\.\d{2,}`)
	constants = []float64{
		math.Pi, 2 * math.Pi, math.Pi / 2, math.Pi / 3, math.Pi / 4, math.Pi / 6, math.Pi / 8, 1 / math.Pi, 2 / math.Pi, 2 / math.SqrtPi,
		math.Sqrt2, 1 / math.Sqrt2, math.E, math.Ln2, math.Ln10, math.Log2E, math.Log10E, math.Ln10 / math.Ln2, math.Ln2 / math.Ln10,
	}
)

// nearsConstant finds a number that starts as one of std's constants does, but has another value, or it would have that name.
func nearsConstant(function string) bool {
	return slices.ContainsFunc(decimal.FindAllString(function, -1), func(digits string) bool {
		x, _ := strconv.ParseFloat(digits, 64)
		lastPlace := math.Pow10(len("0.") - len(digits))
		return slices.ContainsFunc(constants, func(c float64) bool { return math.Abs(x-c) < lastPlace && (len(digits) > len("3.14") || c > 3) })
	})
}

// A value that is used twice has a name, so only names can repeat.
var (
	sameOperands = regexp.MustCompile(`(?:[^\w.])(\w+) (?:[-/]|[<>]=?|[=!]=|&&|\|\|) (\w+)`)
	comparedName = regexp.MustCompile(`(\w+) [<>]=? -?(?:\d|std::|f\d\d::)|(?:[\d.]|::\w+) [<>]=? ([A-Za-z]\w*)`)
	arm          = regexp.MustCompile(`\{([^{}]*)\}( else )?`)
)

func repeatsOperand(function string) bool {
	for rest := function; ; {
		at := sameOperands.FindStringSubmatchIndex(rest)
		if at == nil {
			return false
		} else if rest[at[2]:at[3]] == rest[at[4]:at[5]] {
			return true
		}
		rest = rest[at[3]:]
	}
}

// testsRange finds a line that compares one name with two constants.
func testsRange(function string) bool {
	for line := range strings.Lines(function) {
		seen := map[string]bool{}
		for _, match := range comparedName.FindAllStringSubmatch(line, -1) {
			name := match[1] + match[2]
			if seen[name] {
				return true
			}
			seen[name] = true
		}
	}
	return false
}

func repeatsArm(function string) bool {
	arms := arm.FindAllStringSubmatch(function, -1)
	for i := 1; i < len(arms); i++ {
		if arms[i-1][2] != "" && strings.TrimSpace(arms[i-1][1]) == strings.TrimSpace(arms[i][1]) {
			return true
		}
	}
	return false
}
