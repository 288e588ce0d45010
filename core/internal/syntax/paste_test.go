package syntax

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/infix"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

var (
	update         = flag.Bool("update", false, "rewrite what the examples of pasted code expect")
	mutationSeed   = flag.Uint64("mutation.seed", 1, "the seed for mangling the examples")
	mutationRounds = flag.Int("mutation.rounds", 1, "how many times the usual number of mangled examples to try")
)

// An example is code, and what it must be read as. In its file, each line of that starts with the mark, and a line of dashes ends it.
type example struct{ code, want string }

const wantMark, exampleEnd = "==> ", "----\n"

func examples(t testing.TB) map[string][]example {
	paths, err := filepath.Glob("testdata/paste/*.txt")
	require.NoError(t, err)
	all := map[string][]example{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		for part := range strings.SplitSeq(string(text), exampleEnd) {
			code, want, _ := strings.Cut(part, "\n"+wantMark)
			all[path] = append(all[path], example{strings.TrimSuffix(code, "\n") + "\n", wantMark + want})
		}
	}
	return all
}

func inInfix(text string) string {
	d, _ := sexp.ReadOne(&diag.File{Text: text})
	return infix.Write(d)
}

// reading of a text, for people to check: each formula in infix, its warnings, or its error.
func described(name, text string) string {
	entries, err := Read(&target.Target{}, name, []byte(text), Options{})
	if err != nil {
		return wantMark + diag.Headline(err.Error()) + "\n"
	}
	var lines []string
	for _, e := range entries {
		if e.Err != nil {
			lines = append(lines, strings.TrimPrefix(e.Name+" refused: "+strings.TrimPrefix(diag.Headline(e.Err.Error()), name+":"), " "))
			continue
		}
		var args []string
		for _, arg := range e.Core.Args {
			if args = append(args, arg.Name); arg.Format != e.Core.Precision {
				args[len(args)-1] += " in " + arg.Format.String()
			}
		}
		line := e.Name + "(" + strings.Join(args, ", ") + ")"
		if e.Core.Precision != ieee.Binary64 {
			line += " in " + e.Core.Precision.String()
		}
		if line += " = " + inInfix(fpcore.WriteFormula(e.Core)); e.Core.Pre != nil {
			line += " where " + inInfix(fpcore.WriteExpr(e.Core.Args, e.Core.Pre))
		}
		lines = append(lines, line)
		for _, warning := range e.Core.Warnings {
			lines = append(lines, "  warning: "+strings.TrimPrefix(diag.Headline(warning), name+":"))
		}
	}
	return wantMark + strings.Join(lines, "\n"+wantMark) + "\n"
}

// Each example is pasted, so its language must be found out too.
func TestPastedCode(t *testing.T) {
	for path, all := range examples(t) {
		var parts []string
		for _, e := range all {
			got := described("-e", e.code)
			if parts = append(parts, e.code+got); !*update {
				assert.Equal(t, e.want, got, "%s:\n%s", path, e.code)
			}
		}
		if *update {
			require.NoError(t, os.WriteFile(path, []byte(strings.Join(parts, exampleEnd)), 0o644))
		}
	}
}
