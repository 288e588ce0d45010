package syntax

import (
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// reading is one text, which several readers may be tried on.
type reading struct {
	name, text string
	options    fpcore.Options
}

// entries picks the reader. A text is code if its file's name or a definition in it says so. Any other is
// FPCore or infix. If that fails, it may yet be loose code.
func (r reading) entries() ([]Entry, error) {
	file, language := &diag.File{Name: r.name, Text: paste.Clean(r.text)}, lang.OfFile(r.name)
	if plain := source.Untabbed(r.name, r.text); sexp.HasForms(plain) && (language == nil || strings.HasPrefix(strings.TrimSpace(r.text), "(")) {
		return r.formulas(plain)
	}
	if language != nil {
		return r.definitions(paste.Parse(language, file), file, false)
	}
	if code, isCode := paste.Detect(file, paste.Declared); isCode {
		return r.definitions(code, file, true)
	}
	entries, err := r.formulas(source.Untabbed(r.name, file.Text))
	if failures(entries) == 0 {
		return entries, err
	}
	if code, isCode := paste.Detect(file, paste.Suggested); isCode && code.Broken == nil {
		// Where both fail, infix's message stands if it has the same place, since it knows the slips of mathematical notation.
		if pasted, err := r.pasted(code, true); len(pasted) > 0 && (failures(pasted) == 0 || !failsAlike(entries, pasted)) {
			return pasted, err
		}
	}
	return entries, nil
}

// definitions reads code. If that has a syntax error or an unknown function, and infix takes all of it, it is infix, with a warning.
func (r reading) definitions(code paste.Code, file *diag.File, loose bool) ([]Entry, error) {
	entries, err := r.pasted(code, loose)
	var doubt *diag.Error
	if i := slices.IndexFunc(entries, func(e Entry) bool { return e.Err != nil && strings.HasPrefix(e.Err.Cause, "unknown function") }); i >= 0 {
		doubt = entries[i].Err
	}
	if code.Broken != nil {
		doubt = diag.Errorf(code.Broken.Span, "%s", code.Broken.Text)
	}
	if doubt == nil {
		return entries, err
	}
	plain, plainErr := r.formulas(source.Untabbed(r.name, file.Text))
	if isInfix := plainErr == nil && len(plain) > 0 && failures(plain) == 0; !isInfix {
		return entries, err
	}
	warning := diag.Errorf(doubt.Span, "this is not %s, so the text is read as infix, where 1/2 is a half and ^ a power", code.Language.Name).WithHint("%s", doubt.Cause)
	for _, e := range plain {
		e.Core.Warnings = append(e.Core.Warnings, warning.Error())
	}
	return plain, nil
}

func failures(entries []Entry) (count int) {
	for _, e := range entries {
		if e.Err != nil {
			count++
		}
	}
	return count
}

// failsAlike reports whether the first mistake of one reading lies within that of another, which has no more to say.
func failsAlike(inner, outer []Entry) bool {
	failed := func(e Entry) bool { return e.Err != nil }
	a, b := inner[slices.IndexFunc(inner, failed)].Err, outer[slices.IndexFunc(outer, failed)].Err
	knowsMore := strings.Contains(b.Cause, "complex") && !strings.Contains(a.Cause, "complex")
	return b.Span.Start <= a.Span.Start && a.Span.End <= b.Span.End && len(inner) == len(outer) && !knowsMore
}

// formulas reads FPCore or infix.
func (r reading) formulas(file *diag.File) ([]Entry, error) {
	return r.checked(readForms(r.options.Target, file))
}

func (r reading) checked(forms []sexp.Form) ([]Entry, error) {
	if len(forms) > source.MaxFormulas {
		return nil, source.PastLimit(diag.Span{}, "formulas in "+r.name, source.MaxFormulas)
	}
	var entries []Entry
	for _, e := range fpcore.Read(forms, r.options) {
		entries = append(entries, Entry{Entry: e})
	}
	return entries, nil
}

func (r reading) pasted(code paste.Code, loose bool) ([]Entry, error) {
	formulas := code.Formulas(r.options.Target, loose, r.options.Precision != ieee.Format{})
	forms := make([]sexp.Form, len(formulas))
	for i, f := range formulas {
		forms[i] = f.Form
	}
	entries, err := r.checked(forms)
	for i := range entries {
		e, f := &entries[i], formulas[i]
		if e.Name, e.Class, e.Language = f.Name, f.Class, code.Language.ID; e.Core != nil {
			for _, warning := range f.Warnings {
				e.Core.Warnings = append(e.Core.Warnings, warning.Error())
			}
		}
	}
	return entries, err
}
