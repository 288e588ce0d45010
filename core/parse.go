package core

import (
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
	core   *fpcore.Core
	err    error
	name   string
	symbol string // What its recommended function is called.
}

// ParseOptions apply to every formula of a source.
type ParseOptions struct {
	Pre       []string // Further preconditions, in FPCore or infix.
	Precision string   // Such as "binary32". It replaces each formula's own.
}

// Check reports an option that could suit no formula.
func (o ParseOptions) Check() error { return syntax.Options(o).Check() }

// Parse reads FPCore or infix text in any common encoding; messages call it by
// name. It returns at least one Formula, and a mistake in one spares the others.
func (t *Target) Parse(name string, src []byte, o ParseOptions) []*Formula {
	entries, err := syntax.Read(t.session.Target(), name, src, syntax.Options(o))
	if err != nil {
		return []*Formula{{err: err}}
	}
	formulas := make([]*Formula, len(entries))
	for i, e := range entries {
		if e.Err != nil {
			formulas[i] = &Formula{name: e.Name, err: e.Err}
		} else {
			formulas[i] = &Formula{name: e.Name, core: e.Core, symbol: emit.Symbol(t.session.Target(), e.Name)}
		}
	}
	return formulas
}
