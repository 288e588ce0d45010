package syntax

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

// altName is what messages call the text of a program that was given beside a formula.
const altName = "--alt"

// WithAlts returns a core that has these programs in place of its :alt ones. Unlike a
// property, each was asked for, so a mistake in one is an error.
func WithAlts(ctx context.Context, t *target.Target, given *fpcore.Core, texts []string) (*fpcore.Core, error) {
	c := new(*given)
	c.Alts, c.Warnings = nil, slices.Clip(c.Warnings)
	for _, text := range texts {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		alt, err := readAlt(t, c, text)
		if err != nil {
			return nil, err
		}
		body, err := overArguments(c, alt)
		if err != nil {
			return nil, err
		}
		c.Alts, c.Warnings = append(c.Alts, body), append(c.Warnings, alt.Warnings...)
	}
	return c, nil
}

// readAlt reads one program, in any notation, to be run in the precision of c.
func readAlt(t *target.Target, c *fpcore.Core, text string) (*fpcore.Core, *diag.Error) {
	text, err := source.Text(altName, []byte(text))
	var entries []Entry
	if err == nil {
		entries, err = reading{name: altName, text: text, options: fpcore.Options{Target: t, Precision: c.Precision}}.entries()
	}
	switch {
	case err != nil:
		return nil, &diag.Error{Cause: diag.Headline(err.Error())}
	case len(entries) == 0:
		return nil, &diag.Error{Cause: altName + ": there is no program: the text is empty, or has only comments"}
	}
	last := entries[len(entries)-1] // Those before it are its helpers.
	return last.Core, last.Err
}

// overArguments returns the body of alt, with each variable replaced by the argument of c that has its name.
func overArguments(c, alt *fpcore.Core) (*expr.Expr, *diag.Error) {
	if has, needs := len(expr.Results(alt.Body)), len(expr.Results(c.Body)); has != needs {
		return nil, diag.Errorf(alt.Span, "this must have as many results as the formula, %d, but has %d", needs, has)
	}
	// Where no array is declared, infix calls u[0] the variable u.0.
	plain := strings.NewReplacer("[", ".", "]", "").Replace
	var names []string
	for _, arg := range c.Args {
		names = append(names, arg.Name)
	}
	var err *diag.Error
	body := expr.Rewrite(alt.Body, func(e *expr.Expr) *expr.Expr {
		if e.Op != expr.Var {
			return e
		}
		name := alt.Args[e.Index].Name
		i := slices.IndexFunc(names, func(known string) bool { return plain(known) == plain(name) })
		if i < 0 {
			err = cmp.Or(err, diag.Unknown(e.Span, "variable", name, names).WithHint("the formula has %s", cmp.Or(strings.Join(names, ", "), "no argument")))
			return e
		}
		return &expr.Expr{Op: expr.Var, Index: i, Format: c.Args[i].Format, Span: e.Span}
	})
	return body, err
}
