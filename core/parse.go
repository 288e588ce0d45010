package core

import (
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax"
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/emit"
)

// MaxSourceBytes is the size of the largest source that Parse accepts.
const MaxSourceBytes = source.MaxBytes

// Formula is one formula of a source, checked for one Target. It may hold a
// mistake instead, which compiling it reports.
type Formula struct {
	core     *fpcore.Core
	err      error
	name     string
	class    string // Of a method.
	language string
	symbol   string // What its recommended function is called.

	ignoresCase bool // The target's language does.
}

// Names lists what the formula is called: the name of its Result, and for a method also
// that with and without its class. It is empty for a formula without a name.
func (f *Formula) Names() []string {
	method := strings.TrimPrefix(f.name, f.class+".")
	switch {
	case f.name == "":
		return nil
	case f.class == "":
		return []string{f.name}
	case method == f.name:
		return []string{f.name, f.class + "." + method}
	}
	return []string{f.name, method}
}

// Variables lists its arguments as Result.Variables does. It is empty for a formula with a mistake.
func (f *Formula) Variables() (names []string) {
	if f.core != nil {
		for _, arg := range f.core.Args {
			names = append(names, arg.Name)
		}
	}
	return names
}

// Err is the mistake that the formula holds, or nil.
func (f *Formula) Err() error { return f.err }

// Language is that of the code that the formula was read from, such as "python". It is empty for FPCore and infix.
func (f *Formula) Language() string { return f.language }

// ParseOptions apply to every formula of a source.
type ParseOptions struct {
	Pre       []string // Further preconditions, in FPCore or infix.
	Precision string   // Such as "binary32". It replaces each formula's own.
}

// Check reports an option that could suit no formula.
func (o ParseOptions) Check() error { return syntax.Options(o).Check() }

// Parse reads FPCore, infix or code in any common encoding. Messages call it by name, whose
// extension may tell its language. It returns at least one Formula, and a mistake in one spares the others.
func (t *Target) Parse(name string, src []byte, o ParseOptions) []*Formula {
	entries, err := syntax.Read(t.session.Target(), name, src, syntax.Options(o))
	if err != nil {
		return []*Formula{{err: err}}
	}
	formulas := make([]*Formula, len(entries))
	for i, e := range entries {
		f := &Formula{name: e.Name, class: e.Class, language: e.Language, ignoresCase: t.session.Target().Language.IgnoresCase}
		if formulas[i] = f; e.Err != nil {
			f.err = e.Err
		} else {
			f.core, f.symbol = e.Core, emit.Symbol(t.session.Target(), e.Name)
		}
	}
	return formulas
}
