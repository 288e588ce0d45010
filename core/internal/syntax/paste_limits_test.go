package syntax

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/target"
)

// extensions gives the name of a source file for each file of examples.
var extensions = map[string]string{
	"c": "f.cpp", "fortran": "f.f90", "go": "f.go", "java": "f.java", "javascript": "f.js", "julia": "f.jl", "python": "f.py", "rust": "f.rs",
}

var sourceNames = []string{"f.c", "f.cpp", "f.f90", "f.f", "f.go", "f.java", "f.js", "f.jl", "f.py", "f.rs", "-e"}

func sourceName(examples string) string {
	return extensions[strings.TrimSuffix(filepath.Base(examples), ".txt")]
}

// checkSource requires of any text that it is read or refused with a cause, and that a scan gets through it.
func checkSource(t *testing.T, name, text string) {
	checkNamed(t, name, text, Options{})
	if expressions, _, err := Expressions(&target.Target{}, name, []byte(text)); err == nil {
		for _, e := range expressions {
			require.Len(t, e.Inputs, len(e.Args), text)
		}
	}
}

func FuzzPasted(f *testing.F) {
	for path, all := range examples(f) {
		for _, e := range all {
			f.Add(uint8(slices.Index(sourceNames, sourceName(path))), e.code)
		}
	}
	f.Fuzz(func(t *testing.T, name uint8, text string) {
		checkSource(t, sourceNames[int(name)%len(sourceNames)], text)
	})
}

var word = regexp.MustCompile(`\w+|\s+|.`)

// Swapping whole tokens reaches the lowerings far more often than changing bytes does.
func TestMangledCodeIsReadOrRefused(t *testing.T) {
	const mutantsEach = 12
	for path, all := range examples(t) {
		rng := rand.New(rand.NewPCG(*mutationSeed, 0))
		var pool []string
		for _, e := range all {
			pool = append(pool, word.FindAllString(e.code, -1)...)
		}
		for _, e := range all {
			for range mutantsEach * *mutationRounds {
				tokens := word.FindAllString(e.code, -1)
				for range 1 + rng.IntN(3) {
					i, from := rng.IntN(len(tokens)), rng.IntN(len(pool))
					tokens = slices.Replace(tokens, i, min(i+rng.IntN(3), len(tokens)-1), pool[from:min(from+rng.IntN(4), len(pool))]...)
				}
				text := strings.Join(tokens, "")
				require.NotPanics(t, func() { checkSource(t, sourceName(path), text) }, text)
			}
		}
	}
}

func TestSourceFilesAsPeopleSaveThem(t *testing.T) {
	inUTF16 := func(text string) string {
		data := []byte{0xff, 0xfe}
		for _, unit := range utf16.Encode([]rune(text)) {
			data = append(data, byte(unit), byte(unit>>8))
		}
		return string(data)
	}
	replacing := func(old, with string) func(string) string {
		return func(text string) string { return strings.ReplaceAll(text, old, with) }
	}
	place := regexp.MustCompile(`\d+:\d+: `)
	for path, all := range examples(t) {
		for _, e := range all {
			name := sourceName(path)
			want := place.ReplaceAllString(described(name, e.code), "")
			for how, save := range map[string]func(string) string{
				"CRLF": replacing("\n", "\r\n"), "CR": replacing("\n", "\r"), "UTF-16": inUTF16, "no-break spaces": replacing(" ", "\u00a0"),
				"trailing blanks": replacing("\n", "  \n"), "typeset minus": replacing(" - ", " \u2212 "),
				"byte-order mark": func(text string) string { return "\ufeff" + text },
				"no last newline": func(text string) string { return strings.TrimSuffix(text, "\n") },
				"tabs": func(text string) string {
					return regexp.MustCompile(`(?m)^(?:    )+\S`).ReplaceAllStringFunc(text, replacing("    ", "\t"))
				},
			} {
				assert.Equal(t, want, place.ReplaceAllString(described(name, save(e.code)), ""), "%s:\n%s", how, e.code)
			}
		}
	}
}

func TestPastedCodeKeepsTheLimits(t *testing.T) {
	functions := map[string]string{
		"f.c": "double f%d(double x) { return %s; }\n", "f.cpp": "double f%d(double x) { return %s; }\n", "f.java": "double f%d(double x) { return %s; }\n",
		"f.go": "func f%d(x float64) float64 { return %s }\n", "f.js": "function f%d(x) { return %s }\n", "f.jl": "f%d(x) = %s\n",
		"f.py": "def f%d(x):\n  return %s\n", "f.rs": "fn f%d(x: f64) -> f64 { %s }\n", "f.f90": "function f%d(x) result(y)\ny = %s\nend\n",
	}
	last := func(name, text string) string {
		lines := strings.Split(strings.TrimSpace(described(name, text)), "\n")
		return lines[len(lines)-1]
	}
	for name, function := range functions {
		deep := source.MaxDepth + 1
		assert.Contains(t, last(name, fmt.Sprintf(function, 0, "x"+strings.Repeat("+x", deep))), "levels of nesting", name)
		assert.Contains(t, last(name, fmt.Sprintf(function, 0, strings.Repeat("(1+", deep)+"x"+strings.Repeat(")", deep))), "levels of nesting", name)
		assert.Contains(t, last(name, fmt.Sprintf(function, 0, "x*1e99999")), "exponent is too large", name)
	}
	// Each helper calls the next ten times, and all languages share the code that inlines them.
	growing := "def f0(x):\n  return x\n"
	for i := range 5 {
		growing += fmt.Sprintf(functions["f.py"], i+1, strings.Repeat(fmt.Sprintf("f%d(x) + ", i), 10)+"1")
	}
	assert.Contains(t, last("f.py", growing), "too many nodes in one formula")
}
