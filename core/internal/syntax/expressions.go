package syntax

import (
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/execute"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/target"
)

// Expression is a piece of arithmetic in a source file.
type Expression struct {
	*fpcore.Core
	execute.Site
	Inputs   []execute.Input // For each argument.
	Spelling *lang.Spelling
}

// IsSource reports whether a file's name is that of a language that can be read.
func IsSource(name string) bool { return lang.OfFile(name) != nil }

// Expressions lists those of a source file. A gap says where some may have been lost, and why.
func Expressions(t *target.Target, name string, src []byte) (all []Expression, gap *diag.Error, err error) {
	language := lang.OfFile(name)
	if language == nil {
		return nil, nil, &diag.Error{Cause: name + ": its name does not show a language that can be read"}
	}
	text, err := source.Text(name, src)
	if err != nil {
		return nil, nil, err
	}
	found, gap := paste.Parse(language, &diag.File{Name: name, Text: paste.Clean(text)}).Expressions(t)
	for _, e := range found {
		entry := fpcore.Read([]sexp.Form{e.Form}, fpcore.Options{Target: t})[0]
		if entry.Err == nil {
			all = append(all, Expression{entry.Core, e.Site, e.Inputs, &language.Spelling})
		} else if gap == nil {
			gap = entry.Err
		}
	}
	return all, gap, nil
}
