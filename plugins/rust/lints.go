package main

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// lints are those of rustc and Clippy that a correct program can raise. Their advice would change a signature,
// a user's name, or the very operations that were measured.
var lints = []struct {
	name    string
	applies func(function string) bool
}{
	{"non_snake_case", regexp.MustCompile(`(?:fn |let |\(|, )\w*[A-Z]\w*(?:\(|: | =)`).MatchString},
	{"clippy::too_many_arguments", regexp.MustCompile(`^pub fn \w+\((?:[^,)]+, ){7}`).MatchString},
	{"clippy::approx_constant", nearsConstant},
	{"clippy::eq_op", repeatsOperand},
	{"clippy::if_same_then_else", repeatsArm},
	{"clippy::ifs_same_cond", repeatsTest},
	{"clippy::neg_multiply", regexp.MustCompile(`-1\.0 \*|\* -1\.0\b`).MatchString},

	// The forms that these suggest treat NaN differently. An old Clippy does not know the last.
	{"clippy::neg_cmp_op_on_partial_ord", regexp.MustCompile(`!\(`).MatchString},
	{"clippy::manual_range_contains", testsRange},
	{"unknown_lints, clippy::manual_clamp", regexp.MustCompile(`\.max\([^()]*\)\.min\(|\.min\([^()]*\)\.max\(`).MatchString},
}

var (
	function = regexp.MustCompile(`(?ms)^pub fn .*?^}`)
	comment  = regexp.MustCompile(`//.*`)
)

// allowLints puts before each function an attribute for the lints that it would raise.
func allowLints(source string) string {
	return function.ReplaceAllStringFunc(source, func(text string) string {
		var allowed []string
		code := comment.ReplaceAllString(text, "")
		for _, lint := range lints {
			if lint.applies(code) {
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

var (
	token      = regexp.MustCompile(`[\w.:]+|[<>=!]=|&&|\|\||\S`)
	precedence = map[string]int{"||": 1, "&&": 2, "<": 3, "<=": 3, ">": 3, ">=": 3, "==": 3, "!=": 3, "+": 4, "-": 4, "*": 5, "/": 5, "%": 5}
)

// repeatsOperand finds such as x / x. A value that is used twice has a name, so only names can repeat.
func repeatsOperand(function string) bool {
	tokens := token.FindAllString(function, -1)
	for i := 2; i < len(tokens)-2; i++ {
		own := precedence[tokens[i]]
		whole := precedence[tokens[i-2]] < own && precedence[tokens[i+2]] <= own
		if whole && tokens[i-1] == tokens[i+1] && tokens[i-1] != "(" && !strings.Contains("+*%", tokens[i]) {
			return true
		}
	}
	return false
}

var (
	boundAfter  = regexp.MustCompile(`(\w+) ([<>]=?) -?(?:\d|std::|f\d\d::)`)
	boundBefore = regexp.MustCompile(`(?:\b\d[\d.e-]*|::\w+) ([<>]=?) ([A-Za-z]\w*)`)
	mirrored    = strings.NewReplacer("<", ">", ">", "<")
)

// testsRange finds a line that holds a name in or out of a range which includes its start.
func testsRange(function string) bool {
	for line := range strings.Lines(function) {
		tests := map[string][]string{}
		for _, match := range boundAfter.FindAllStringSubmatch(line, -1) {
			tests[match[1]] = append(tests[match[1]], match[2])
		}
		for _, match := range boundBefore.FindAllStringSubmatch(line, -1) {
			tests[match[2]] = append(tests[match[2]], mirrored.Replace(match[1]))
		}
		for _, of := range tests {
			has := func(test string) bool { return slices.Contains(of, test) }
			if strings.Contains(line, "&&") && has(">=") && (has("<") || has("<=")) || strings.Contains(line, "||") && has("<") && (has(">") || has(">=")) {
				return true
			}
		}
	}
	return false
}

var (
	arm     = regexp.MustCompile(`\{([^{}]*)\}( else )?`)
	binding = regexp.MustCompile(`let (\w+)`)
	test    = regexp.MustCompile(`(else )?if .* \{`)
)

// repeatsArm finds two arms in a row that differ only in the names of their own temporaries.
func repeatsArm(function string) bool {
	var last string
	for _, match := range arm.FindAllStringSubmatch(function, -1) {
		tokens := token.FindAllString(strings.ReplaceAll(match[1], ".", " . "), -1)
		for k, bound := range binding.FindAllStringSubmatch(match[1], -1) {
			for i := range tokens {
				if tokens[i] == bound[1] {
					tokens[i] = "#" + strconv.Itoa(k)
				}
			}
		}
		text := strings.Join(tokens, " ")
		if text == last {
			return true
		} else if last = ""; match[2] != "" {
			last = text
		}
	}
	return false
}

func repeatsTest(function string) bool {
	var earlier []string
	for _, match := range test.FindAllString(function, -1) {
		own, chained := strings.CutPrefix(match, "else ")
		if chained && slices.Contains(earlier, own) {
			return true
		}
		earlier = append(earlier, own)
	}
	return false
}
