package syntax

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/infix"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

// checkRead requires of any text that each formula is refused with a cause, or
// else that printing and reading it again gives the same formula.
func checkRead(t *testing.T, text string, o Options) { checkNamed(t, "f", text, o) }

func checkNamed(t *testing.T, name, text string, o Options) {
	entries, err := Read(&target.Target{}, name, []byte(text), o)
	if err != nil {
		require.NotEmpty(t, err.Error())
		return
	}
	require.NotEmpty(t, entries)
	for _, e := range entries {
		if e.Err != nil {
			require.NotEmpty(t, e.Err.Cause)
			require.NotContains(t, e.Err.Error(), "\x1b")
			continue
		}
		var args []string
		for _, arg := range e.Core.Args {
			if arg.Length == 0 {
				args = append(args, fmt.Sprintf("(! :precision %s %s)", arg.Format, arg.Name))
			} else if arg.Element == 0 {
				args = append(args, fmt.Sprintf("(! :precision %s %s %d)", arg.Format, arg.Array, arg.Length))
			}
		}
		body := fpcore.WriteExpr(e.Core.Args, e.Core.Body)
		printed := fmt.Sprintf("(FPCore (%s) (! :precision %s %s))", strings.Join(args, " "), e.Core.Body.Format, body)
		again, err := Read(&target.Target{}, "printed", []byte(printed), Options{})
		require.NoError(t, err)
		require.Len(t, again, 1, printed)
		require.Nil(t, again[0].Err, printed)
		require.Equal(t, body, fpcore.WriteExpr(again[0].Core.Args, again[0].Core.Body))
	}
}

func FuzzFPCore(f *testing.F) {
	f.Add(`(FPCore f (x (! :precision binary32 y)) :name "a \"b\"" :pre (<= -1/2 x 0x1p3) :alt y (let* ([t (+ x y 1e-3)]) (if (!= t x y) (cast t) PI)))`)
	f.Add("(FPCore g (t) :precision (float 5 16) :spec t (/ (digits 3 -1 2))) ; why\n#| c |# (FPCore () (g #;x -inf.0))")
	f.Add("(let ([a b] [b LN2]) (! :precision binary80 (fma a b (- c))))")
	f.Fuzz(func(t *testing.T, text string) { checkRead(t, text, Options{}) })
}

func FuzzInfix(f *testing.F) {
	f.Add("np.sqrt(x+1.0f) - 2x² * -y**3 / v[0]", "0 <= x < pi, not y > 1e3")
	f.Add("float f(float a, double b) {\n const float t = (double)a; // c\n return t > b && !(a == 0x1p3) ? max(a, b, 1) : sec(t);\n}", "")
	f.Add("def g(x: float) -> float:\n  x += 1\n  return x if x < 0 else math.log(x, 2)\nlambda a, b: g(a)", "")
	f.Add("function h(θ::Float32)\n √θ .* ℯ\nend\nk(z) = h(z); y = k(2)", "(< 1 2)")
	f.Fuzz(func(t *testing.T, text, pre string) {
		checkRead(t, text, Options{Pre: slices.DeleteFunc([]string{pre}, func(s string) bool { return s == "" })})
	})
}

// formula draws FPCore with every operator but cast and the extensions, which the reader spells out.
func formula(t *rapid.T, depth int, boolean bool) string {
	if depth <= 0 && !boolean {
		return rapid.SampledFrom([]string{"x", "y", "θ", "2", "-3", "0.1", "1e-300", "PI", "LN2"}).Draw(t, "leaf")
	}
	var ops []expr.Op
	for op := expr.If; !op.Opaque(); op++ {
		if op.Arity() > 0 && !op.Entry().Extension && op.Boolean() == boolean && (depth > 0 || op.Class() != expr.Logic) {
			ops = append(ops, op)
		}
	}
	if !boolean { // Precedence is a matter of these.
		ops = append(ops, slices.Repeat([]expr.Op{expr.Add, expr.Sub, expr.Mul, expr.Div, expr.Neg, expr.Pow, expr.If}, 10)...)
	}
	op := rapid.SampledFrom(ops).Draw(t, "operator")
	text := "(" + op.String()
	for i := range op.Arity() {
		text += " " + formula(t, depth-rapid.IntRange(1, 2).Draw(t, "step"), op.Class() == expr.Logic || op == expr.If && i == 0)
	}
	return text + ")"
}

func TestInfixForPeopleShowsPrecisionsButNoCasts(t *testing.T) {
	d, err := sexp.ReadOne(&diag.File{Text: "(FPCore (x) (let* ([t0 (! :precision binary80 (cast x))] [t1 (sin x)]) (* t1 (cast (! :precision binary80 (/ 1/3 t0))))))"})
	require.Nil(t, err)
	require.Equal(t, "t1 = sin(x); t1*binary80(1/3/x)", infix.Write(d))
}

func TestPrintingThenReadingIsTheIdentity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := formula(t, 5, false)
		want := []string{"f(x y θ) " + text}
		require.Equal(t, want, outcomes("(FPCore f (x y θ) "+text+")", Options{}))

		d, err := sexp.ReadOne(&diag.File{Text: text})
		require.Nil(t, err)
		require.Equal(t, want, outcomes("f(x, y, θ) = "+infix.Write(d), Options{}), infix.Write(d))
	})
}
