package core

import (
	"context"

	"github.com/chassis-fp/chassis/internal/emit"
)

// tidy has the target's plugin lay out the code of all the result's programs.
func (j *job) tidy(ctx context.Context) error {
	r := j.result
	var codes []*string
	if r.Input != nil {
		codes = append(codes, &r.Input.Code)
	}
	for _, programs := range [][]Program{r.Frontier, r.Alts} {
		for i := range programs {
			codes = append(codes, &programs[i].Code)
		}
	}
	sources := make([]string, len(codes))
	for i, code := range codes {
		sources[i] = *code
	}
	tidied, missing, err := j.target.session.Tidy(context.WithoutCancel(ctx), sources) // It is brief, and the timeout must not lose a finished result.
	if err != nil {
		return err
	} else if missing != "" {
		r.Warnings = append(r.Warnings, "the code is not formatted: "+missing)
	}
	for i, code := range codes {
		*code = tidied[i]
	}
	return nil
}

// JoinsAsText reports whether programs' code can simply be put one after another in a file.
// If not, as where a file has one package line, Join does it.
func (t *Target) JoinsAsText() bool { return !t.session.Target().Language.PreambleOnce }

// Join makes one file of programs' code. Each may have a Comment before it, which then stands before its function.
func (t *Target) Join(ctx context.Context, codes ...string) (string, error) {
	file := emit.Join(t.session.Target(), codes...)
	if t.JoinsAsText() {
		return file, nil
	}
	tidied, _, err := t.session.Tidy(ctx, []string{file}) // Each result has warned of a missing tool.
	if err != nil {
		return "", err
	}
	return tidied[0], nil
}
