package emit

import (
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

func TestFortranFixesTheOrderOfArithmetic(t *testing.T) {
	tg := shipped(t, "fortran")
	for text, want := range map[string]string{
		"(+ (+ x y) 1)":       "f = (x + y) + 1.0_dp",
		"(* x (- y))":         "f = x * (-y)",
		"(pow x -1.5)":        "f = x**(-1.5_dp)",
		"(- (/ x y) (/ y x))": "f = (x / y) - (y / x)",

		"(if (and (not (< x -1)) (or (!= x y) (> y 0))) x y)": "if (.not. (x < -1.0_dp) .and. (x /= y .or. y > 0.0_dp)) then",
	} {
		assert.Contains(t, Function(tg, lower(tg, ieee.Binary64, text, false), "f"), want)
	}
}

func TestGoLeavesNoArithmeticToItsConstants(t *testing.T) {
	tg := shipped(t, "go")
	assert.Contains(t, Function(tg, lower(tg, ieee.Binary64, "(/ 1 3)", false), "f"), "t1 := 1.0\n\treturn t1 / 3\n")
	assert.Contains(t, Function(tg, lower(tg, ieee.Binary32, "(pow x 0.1)", false), "f"), "float64(float32(0.1))")
	d := dialectOf(tg)
	assert.Equal(t, "math.Copysign(0, -1)", d.constant(program.Node{Value: math.Copysign(0, -1), Format: ieee.Binary64}).text)
	assert.Equal(t, "-math.Pi", d.constant(program.Node{Value: -math.Pi, Format: ieee.Binary64}).text)
	assert.Equal(t, "timeToHeight", Symbol(tg, "Time to Height"))
	assert.Equal(t, "my_kernel", Symbol(tg, "my_kernel"))
}

func TestNamesThatDifferInCaseAreOneInFortran(t *testing.T) {
	tg := shipped(t, "fortran")
	names := newNamer(dialectOf(tg), "f").arguments([]program.Arg{{Name: "X"}, {Name: "x"}, {Name: "F"}, {Name: "SQRT"}, {Name: "f_M"}})
	assert.Equal(t, []string{"X", "x_", "F_", "SQRT_", "f_M_"}, names)
	assert.Equal(t, "f_Sum", Symbol(tg, "Sum"))
}

func TestJoinHasOnePackageLineAndEachHelperOnce(t *testing.T) {
	tg := shipped(t, "go")
	code := func(text, symbol string) string { return Function(tg, lower(tg, ieee.Binary64, text, false), symbol) }
	file := Join(tg, Comment(tg, "package formula\n\n")+code("(+ x y)", "f"), "\n"+code("(lgamma (+ x y))", "g"), "\n"+code("(lgamma (- x y))", "h"))
	assert.Regexp(t, `^package formula\n\nimport "math"\n\n// lgamma is (?s:.*)\n\n// package formula\n//\nfunc f\(`, file)
	for _, once := range []string{"\npackage ", "\nimport ", "\nfunc lgamma", "\nfunc h("} {
		assert.Equal(t, 1, strings.Count("\n"+file, once), once)
	}
}

func TestASecondResultThatIsReadElsewhereIsMarkedUnused(t *testing.T) {
	tg := shipped(t, "go")
	p := lower(tg, ieee.Binary64, "(if (< x y) (sin x) (cos x))", false)
	for i, node := range p.Nodes {
		if node.Op == expr.Call {
			name := "sincos." + tg.Operators[node.Index].Name
			p.Nodes[i].Index = slices.IndexFunc(tg.Operators, func(op *target.Operator) bool { return op.Name == name })
		}
	}
	assert.Regexp(t, `t1, t2 = math.Sincos\(x\)\n\t\t_ = t2\n\t\treturn t1\n`, Function(tg, p, "f"))
}

func TestANoteCallsForNoImport(t *testing.T) {
	tg := shipped(t, "go")
	p := lower(tg, ieee.Binary64, "(if (< x y) x y)", false)
	p.Notes = map[int]string{len(p.Nodes) - 1: "Otherwise math would overflow."}
	code := Function(tg, p, "f")
	assert.Contains(t, code, "// Otherwise math")
	assert.NotContains(t, code, "import")
}

func TestAWrappedCommentKeepsItsTextAndItsLimit(t *testing.T) {
	tg := shipped(t, "fortran")
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOfN(rapid.RuneFrom([]rune("ab &é   ")), 0, 600, -1).Draw(t, "text")
		if rapid.Bool().Draw(t, "unbroken") {
			text = strings.Repeat(strings.ReplaceAll(text, " ", ""), 9)
		}
		comment := Comment(tg, text)
		for line := range strings.Lines(comment) {
			require.True(t, strings.HasPrefix(line, "!") && utf8.ValidString(line), line)
			require.LessOrEqual(t, len(line)-1, tg.Language.LineLength)
		}
		bare := strings.NewReplacer(" ", "", "!", "", "\n", "")
		require.Equal(t, bare.Replace(text), bare.Replace(comment))
	})
}
