package alltargets

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/internal/target"
)

// searched are compiled, and scored are taken as written. Together they have what each linter is known to mind.
const (
	searched = `
(FPCore (a b c) :name "A root: x'' = 0" (/ (- (sqrt (- (* b b) (* 4 (* a c)))) b) (* 2 a)))
(FPCore softplus (x) :precision binary32 (log (+ 1 (exp x))))
(FPCore turn ((u 2) t) (array (- (* (ref u 0) (cos t)) (* (ref u 1) (sin t))) (if (< t 0) PI (sin t))))`
	scored = `
(FPCore main (A a type fn self unused None Math dp) (+ (* A a) (* type fn) self None (pow 2.5 Math) (pow dp -1.5)))
(FPCore MAIN (x) (if (and (>= x 0) (<= x 0.7854)) (* 3.14 x) (if (not (< x 5)) (fmin (fmax x 6) 7) (/ x x))))
(FPCore arms (x y) (* y (if (< x 0) (+ (sqrt y) 1) (if (> x 9) (+ (sqrt y) 1) (if (< x 0) 2 3)))))
(FPCore constants (x) :precision binary32 (+ (* x 1e-45) (if (< x 1) INFINITY (/ x 3.4028235e38))))
(FPCore a_name_that_is_long_enough_to_need_a_continuation (first_of_many_arguments second_of_many_arguments third_of_many_arguments)
 (/ (+ first_of_many_arguments second_of_many_arguments) third_of_many_arguments))`
)

// fileOf has all the programs of those formulas.
func fileOf(t *testing.T, name string) string {
	t.Helper()
	tg, err := core.Open(t.Context(), core.TargetOptions{Name: name})
	require.NoError(t, err)
	defer tg.Close()
	formulas := tg.Parse("test", []byte(searched+scored), core.ParseOptions{})
	core.Distinguish(formulas)
	var codes []string
	for i, f := range formulas {
		run := tg.Score
		if i < strings.Count(searched, "FPCore") {
			run = tg.Compile
		}
		r := run(t.Context(), f, core.Options{})
		require.Equal(t, "ok", r.Status, r.Error)
		require.NotContains(t, strings.Join(r.Warnings, "\n"), "not formatted")
		for _, p := range r.Frontier {
			codes = append(codes, "\n"+tg.Comment(r.Name+": "+r.Formula+r.Formula)+p.Code)
		}
	}
	codes[0] = codes[0][1:]
	file, err := tg.Join(t.Context(), codes...)
	require.NoError(t, err)
	return file
}

// inFolderWith runs a command beside one file, and returns what it prints.
func inFolderWith(t *testing.T, name, text string, command ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), command[0], append(command[1:], name)...)
	cmd.Dir = t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(cmd.Dir, name), []byte(text), 0o600))
	output, err := cmd.CombinedOutput()
	require.NoError(t, err, "%v: %s", command, output)
	return string(output)
}

func TestEachLanguagesLintersPassItsCode(t *testing.T) {
	for name, checks := range map[string][]string{
		"go":         {"f.go", "gofmt -d", "go vet"},
		"rust":       {"f.rs", "rustfmt --check --edition 2021", "clippy-driver --edition 2021 --crate-type lib --emit metadata"},
		"javascript": {"f.mjs", "node"},
		"fortran":    {"f.f90", "gfortran -std=f2008 -Wall -O1 -c"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			file := fileOf(t, name)
			for _, command := range checks[1:] {
				assert.Empty(t, inFolderWith(t, checks[0], file, strings.Fields(command)...), command)
			}
			for line := range strings.Lines(file) {
				assert.False(t, name == "fortran" && len(line) > 132, "the standard limits comments too: %s", line)
			}
		})
	}
}

func TestGoFusesNothingOnARM(t *testing.T) {
	t.Parallel()
	tg := *openNative(t, "go").Target()
	tg.Operators = slices.DeleteFunc(slices.Clone(tg.Operators), func(op *target.Operator) bool { return !op.OnSign() && len(op.Name) > 1 && op.Name != "cast" })
	random := rand.New(rand.NewPCG(*seed, 0))
	var codes []string
	for i := range *count {
		codes = append(codes, emit.Function(&tg, randomProgram(random, &tg, 2+i%5), fmt.Sprint("program", i)))
	}
	assembly := func(file string) string {
		return inFolderWith(t, "f.go", file, "env", "GOARCH=arm64", "go", "build", "-gcflags=-S")
	}
	const fused = `FN?M(ADD|SUB)`
	assert.NotRegexp(t, fused, assembly(emit.Join(&tg, codes...)))
	assert.Regexp(t, fused, assembly("package f\nfunc F(x, y float64) float64 { t := x * y; return t + x }"))
}
