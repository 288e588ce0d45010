package recognize_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/recognize"
	"github.com/chassis-fp/chassis/core/internal/syntax/infix"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/testkit/fixture"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/plugins/libm/builtin"
)

func TestMain(m *testing.M) {
	builtin.Serve()
	m.Run()
}

// forms lists in infix what a formula becomes on a target with one more operator, f. Its block has some attributes.
func forms(t *testing.T, attributes, formula string, continued bool) (all []string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "vendor.hcl")
	hcl := fmt.Sprintf("target \"vendor\" {\n extends = [\"c\"]\n operator \"f\" {\n formats = [binary64]\n cost = 1\n%s\n }\n}", attributes)
	require.NoError(t, os.WriteFile(path, []byte(hcl), 0o600))
	f := fixture.New(t, path, formula)
	for _, form := range recognize.New(f.Graph, f.Core.Precision).Forms(recognize.Formula{
		Real: f.Reals.Of(f.Core.Body), Vars: len(f.Args), Ranges: dag.NewRanges(f.Sampler.Ranges()), Guesses: 20_000,
		Agree: func(_, _ *expr.Expr) bool { return continued },
	}) {
		lowering := dag.Lowering{Graph: f.Graph, Format: f.Core.Precision, Leaves: f.Vars(), Calls: true}
		d, err := sexp.ReadOne(&diag.File{Text: f.Text(lowering.Lower(form))})
		require.Nil(t, err)
		all = append(all, infix.Write(d))
	}
	return all
}

func TestAnOperatorIsFoundInDisguise(t *testing.T) {
	const (
		tail    = "approx = erfc(x / sqrt(2)) / 2"
		exprel  = "approx = (exp(x) - 1) / x"
		sinc    = "approx = sin(x) / x"
		sigmoid = "approx = 1 / (1 + exp(-x))"
	)
	for _, c := range []struct{ operator, formula, want string }{
		{tail, "0.5*erfc(x/sqrt(2))", "f(x)"},
		{tail, "3*erfc(x*sqrt(0.5))", "6*f(x)"},
		{tail, "y + 0.5 - 0.5*erf(x*0.7071067811865476)", "y + f(x)"},
		{tail, "erfc(1e-9*x/sqrt(2))/2", "f(1e-9*x)"},
		{exprel, "x/expm1(x)", "1/f(x)"},
		{exprel, "(1 - exp(-r*t))/r", "t*f(-(r*t))"},
		{sinc, "y*sin(x)/x", "y*f(x)"},
		{sinc, "sin(x)*cos(x)/x", "f(2*x)"},
		{sinc, "sin(x)*sin(y)/(x*y)", "f(x)*f(y)"},
		{"approx = x == 0 ? 1 : sin(PI * x) / (PI * x)", "x/sin(x)", "1/f(0.3183098861837907*x)"},
		{sigmoid, "exp(x)/(1 + exp(x))", "f(x)"},
		{sigmoid, "(1 + tanh(x/2))/2", "f(x)"},
		{"approx = log(1 + exp(x))", "-log(1/(1 + exp(-x)))", "f(-x)"},
		{"approx = log(1 + x) - x", "x + y - log1p(x)", "y - f(x)"},
		{"approx = x * (1 + erf(x / sqrt(2))) / 2", "x*erfc(-x/sqrt(2))", "2*f(x)"},
		{"approx = x / (1 + fabs(x))", "x/(2 + abs(x))", "f(0.5*x)"},
		{"approx = 1 / (1 + x * x)", "4/(x^2 + 4)", "f(0.5*x)"},
		{"args = [x, y, z]\napprox = sqrt(x * x + y * y + z * z)", "sqrt(4*x^2 + y^2 + z^2)", "f(2*x, y, z)"},
		{"args = [x, y]\napprox = tgamma(x + y) / tgamma(x)", "tgamma(a)/tgamma(b + a)", "1/f(a, b)"},
	} {
		assert.Contains(t, forms(t, c.operator, c.formula, true), c.want, "%s in %s", c.operator, c.formula)
	}
}

func TestWhatOnlyResemblesAMeaningIsLeftAlone(t *testing.T) {
	assert.Empty(t, forms(t, "approx = log(1 + exp(x))", "log(1.000001 + exp(x)*x)", true))
	// On so narrow a range, any smooth function is linear.
	assert.Empty(t, forms(t, "approx = log(cosh(x))", "(FPCore (x) :pre (< 1 x 1.0000001) (log (+ x (exp x))))", true))
}

func TestACallGetsTheTestsThatItNeeds(t *testing.T) {
	const exprel = "approx = (exp(x) - 1) / x"
	assert.Contains(t, forms(t, exprel, "exp(x) - 1", true), "x*f(x)")
	assert.Equal(t, "x == 0 ? 0 : x*f(x)", forms(t, exprel, "exp(x) - 1", false)[0])
	assert.Contains(t, forms(t, exprel, "(FPCore (x) :pre (> x 1) (- (exp x) 1))", false), "x*f(x)")
	assert.Contains(t, forms(t, exprel, "x/(exp(x) - 1)", false), "1/f(x)", "the formula has no value at 0 either")

	const bounded = "approx = log(cosh(x))\ndomain = x < 5"
	assert.Equal(t, "x < 5 ? f(x) : log(cosh(x))", forms(t, bounded, "log(cosh(x))", true)[0])
	assert.Equal(t, "f(x)", forms(t, bounded, "(FPCore (x) :pre (< x 4) (log (cosh x)))", true)[0])
}
