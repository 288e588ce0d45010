package core

import (
	"errors"
	"slices"

	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

// CheckArray says why Options.Array cannot be met on this target, or is nil if it can.
func (t *Target) CheckArray() error { return emit.CheckArray(t.session.Target()) }

// checkArray is CheckArray for the job's formula, which may not have been read.
func (j *job) checkArray() error {
	if !j.options.Array || j.given == nil {
		return nil
	}
	if !j.plainSignature() && !emit.TakesArrays(j.target.session.Target()) {
		return errors.New("there is no loop over arrays for a function with several results or an array argument")
	}
	formats := []ieee.Format{j.given.Precision}
	for _, arg := range j.given.Args {
		formats = append(formats, arg.Format)
	}
	return emit.CheckArray(j.target.session.Target(), formats...)
}

// plainSignature reports whether the function takes numbers, and gives one.
func (j *job) plainSignature() bool {
	return j.given.Body.Op != expr.Array && !slices.ContainsFunc(j.given.Args, func(a program.Arg) bool { return a.Length > 0 })
}

func (j *job) write(p *program.Program, symbol string) emit.Source {
	if j.options.Array {
		return emit.WriteArray(j.graph.Target, p, symbol)
	}
	return emit.Write(j.graph.Target, p, symbol)
}
