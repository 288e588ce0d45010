package alltargets

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// loops is the code that testdata/arrays.c calls, and its flags. The names are those of the loop's own variables.
func loops(t *testing.T, tg *target.Target) (code string, flags []string) {
	t.Helper()
	for symbol, f := range map[string]ieee.Format{"doubles": ieee.Binary64, "floats": ieee.Binary32} {
		p := writtenIn(t, tg, f, "(- (* (/ 1 x) (/ y x)) (copysign (* y y) x))")
		p.Args[0].Name, p.Args[1].Name = "n", "out"
		source := emit.WriteArray(tg, p, symbol)
		code, flags = code+source.Code, emit.FlagsOf(tg, source)
	}
	return code, flags
}

func TestALoopOverArrays(t *testing.T) {
	t.Parallel()
	driver, err := os.ReadFile("testdata/arrays.c")
	require.NoError(t, err)
	avx512 := openAVX512(t)
	for tg, runs := range map[*target.Target]bool{openNative(t, "avx").Target(): true, avx512.Target(): !avx512.Emulated()} {
		code, flags := loops(t, tg)
		for _, compiler := range compilers {
			// Pasted into a shared library, without the flag against contraction.
			pasted := append(slices.DeleteFunc(slices.Clone(flags), func(flag string) bool { return flag == "-ffp-contract=off" }), "-fPIC")
			functions := assembly(t, compiler, code, pasted...)
			for _, name := range []string{"doubles", "doubles_array", "floats", "floats_array"} {
				assert.Contains(t, functions[name], "vdiv", "%s %s: %s", tg.Name, compiler, name)
				assert.NotRegexp(t, calls, functions[name], "%s %s: %s", tg.Name, compiler, name)
				assert.NotRegexp(t, fused, functions[name], "%s %s: %s", tg.Name, compiler, name)
			}
			path := filepath.Join(t.TempDir(), "arrays")
			build := exec.CommandContext(t.Context(), compiler, slices.Concat(
				[]string{"-O2", "-Wall", "-Wextra", "-Wshadow", "-Werror", "-o", path, "-x", "c", "-"}, flags)...)
			build.Stdin = strings.NewReader(code + string(driver))
			output, err := build.CombinedOutput()
			require.NoError(t, err, string(output))
			if runs {
				output, err = exec.CommandContext(t.Context(), path).CombinedOutput()
				assert.NoError(t, err, "%s %s: %s", tg.Name, compiler, output)
			}
		}
	}
}

// Code that works in place must do what plain expressions do, whatever it is given.
func TestNumPyInPlace(t *testing.T) {
	t.Parallel()
	tg := openNative(t, "numpy").Target()
	plain, language := *tg, *tg.Language
	plain.Language, language.Templates = &language, maps.Clone(language.Templates)
	delete(language.Templates, "release")
	random := rand.New(rand.NewPCG(*seed, 0))
	var code strings.Builder
	var pairs []string
	add := func(p *program.Program) {
		n := len(pairs)
		code.WriteString(emit.Function(tg, p, fmt.Sprint("f", n)) + emit.Function(&plain, p, fmt.Sprint("g", n)))
		pairs = append(pairs, fmt.Sprintf("(f%d, g%d, %d)", n, n, len(p.Args)))
	}
	add(writtenIn(t, tg, ieee.Binary64, "(/ y (exp (- 1 (* x (+ 2 (* x (+ 3 (* x (+ 4 (* x y))))))))))"))
	for i := range *count {
		p := randomProgram(random, tg, 3+i%4)
		p.Names = map[int]string{random.IntN(len(p.Nodes)): "given", random.IntN(len(p.Nodes)): "t1"}
		add(p)
	}
	driver, err := os.ReadFile("testdata/in_place.py")
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "program.py")
	require.NoError(t, os.WriteFile(path, fmt.Appendf(driver, "\n%s\ncheck([%s])\n", &code, strings.Join(pairs, ", ")), 0o600))
	for _, python := range []string{tg.Language.Driver.Run[0], tool(t, "python")} { // NumPy 1 and 2.
		output, err := exec.CommandContext(t.Context(), python, "-Werror", path).CombinedOutput()
		assert.NoError(t, err, "%s: %s", python, output)
	}
}

func TestNamingAnArrayLeavesNotesAlone(t *testing.T) {
	t.Parallel()
	tg := openNative(t, "numpy").Target()
	p := writtenIn(t, tg, ieee.Binary64, "(/ y (exp (- 1 (sqrt (+ 2 (* x y))))))")
	root := len(p.Nodes) - 1
	exp := p.Nodes[root].Args[1]
	p.Names, p.Notes = map[int]string{exp: "decay"}, map[int]string{p.Nodes[exp].Args[0]: "where t1 overflows"}
	code := emit.Function(tg, p, "f")
	assert.Contains(t, code, "# where t1 overflows")
	assert.Contains(t, code, "decay += ")
}
