package emit

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

// Signature is how to call a function that Function defined.
type Signature struct {
	Symbol string
	Args   []ieee.Format
	Result ieee.Format
}

// Harness wraps code in the program that package driver talks to, which can
// call each of the functions. It returns "" if the language has no harness.
func Harness(t *target.Target, code string, functions []Signature) string {
	d := dialectOf(t)
	var cases []string
	for i, f := range functions {
		var types, args []string
		for k, format := range f.Args {
			types = append(types, d.fill("type", format))
			args = append(args, d.fill("harness_arg", format, strconv.Itoa(k), types[k]))
		}
		cases = append(cases, strings.TrimSuffix(d.fill("harness_case", f.Result,
			strconv.Itoa(i), f.Symbol, d.fill("type", f.Result),
			cmp.Or(strings.Join(types, ", "), d.fill("no_params", anyFormat)),
			strings.Join(args, ", "), strconv.Itoa(len(args))), "\n"))
	}
	return d.fill("harness", anyFormat, d.join("", []string{code}), strings.Join(cases, "\n"))
}
