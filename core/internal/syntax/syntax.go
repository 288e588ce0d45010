// Package syntax takes a user's bytes to checked formulas: it decodes them, finds
// out their notation or their language, and runs the reader for it.
package syntax

import (
	"errors"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/infix"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// Options apply to every formula of a text.
type Options struct {
	Pre       []string
	Precision string
}

// Check reports an option that could suit no formula.
func (o Options) Check() error {
	_, err := o.forReader(&target.Target{})
	return err
}

// Entry is one formula of a text, or else what is wrong with it.
type Entry struct {
	fpcore.Entry
	Class    string // Of a method.
	Language string // Of pasted code, named as a target's is.
}

// Read gives an Entry for each formula of src. An error is one of the whole text.
func Read(t *target.Target, name string, src []byte, o Options) ([]Entry, error) {
	options, err := o.forReader(t)
	if err != nil {
		return nil, err
	}
	text, err := source.Text(name, src)
	if err != nil {
		return nil, err
	}
	r := reading{name: name, text: text, options: options}
	entries, err := r.entries()
	if err == nil && len(entries) == 0 {
		err = &diag.Error{Cause: name + ": there is no formula: the text is empty, or has only comments"}
	}
	return entries, err
}

// readForms tells three notations apart: whole cores, a bare FPCore expression, and infix.
func readForms(t *target.Target, file *diag.File) []sexp.Form {
	if sexp.HasForms(file) || sexp.Blank(file) {
		return sexp.ReadForms(file)
	}
	bare, err := sexp.ReadOne(file)
	if err == nil && fpcore.Plausible(t, bare) {
		return []sexp.Form{{Datum: fpcore.Wrap(bare)}}
	}
	forms := infix.ReadForms(file, t)
	switch {
	case len(forms) == 0 || forms[0].Err == nil || !sexp.StartsWithCall(file):
		return forms
	case err != nil:
		return []sexp.Form{{Err: err}}
	}
	return []sexp.Form{{Datum: fpcore.Wrap(bare)}}
}

// readCondition is readForms for a precondition on these arguments.
func readCondition(t *target.Target, file *diag.File, args []program.Arg) (*sexp.Datum, *diag.Error) {
	bare, bareErr := sexp.ReadOne(file)
	if bareErr == nil && fpcore.Plausible(t, bare) {
		return bare, nil
	}
	condition, err := infix.ReadCondition(file, t, args)
	if err != nil && sexp.StartsWithCall(file) {
		return bare, bareErr
	}
	return condition, err
}

func (o Options) forReader(t *target.Target) (fpcore.Options, error) {
	precision, err := readPrecision(o.Precision)
	options := fpcore.Options{Target: t, Precision: precision}
	for _, text := range o.Pre {
		file, decodeErr := source.Decode("--pre", []byte(text))
		err = errors.Join(err, decodeErr)
		options.Pre = append(options.Pre, func(args []program.Arg) (*sexp.Datum, *diag.Error) {
			return readCondition(t, file, args)
		})
	}
	return options, err
}

func readPrecision(text string) (f ieee.Format, _ error) {
	if text == "" {
		return f, nil
	}
	d, err := sexp.ReadOne(&diag.File{Name: "--precision", Text: strings.TrimSpace(text)})
	if err == nil {
		f, err = fpcore.Precision(d)
	}
	if err != nil {
		return f, err
	}
	return f, nil
}
