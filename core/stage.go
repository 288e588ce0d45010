package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/pass"
	"github.com/chassis-fp/chassis/core/internal/search"
	"github.com/chassis-fp/chassis/core/internal/spare"
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
)

// A stage is one pass of a pipeline. It has run, or else search.
type stage struct {
	name   string
	run    func(*job, context.Context) error
	search search.Pass // For a pass that needs only the search, and so can serve an arm too.
	mode   mode
	each   bool // With several results, it runs on the job for each of them.
}

type mode int

const (
	essential    mode = iota // It runs even past the timeout, with what has been found.
	untilTimeout             // It ends at the timeout.
	optional                 // It ends at the timeout, and can be switched off.
)

// grace is how long the essential passes may run past the timeout.
const grace = 700 * time.Millisecond

// debugNames are what CHASSIS_DEBUG can name.
func debugNames() pass.Names {
	names := pass.Names{Sources: search.SourceNames()}
	for _, s := range compiling {
		if s.mode == optional {
			names.Optional = append(names.Optional, s.name)
		} else {
			names.Essential = append(names.Essential, s.name)
		}
	}
	return names
}

func (j *job) runStages(ctx context.Context) error {
	defer spare.Occupy()()
	hard, cancel := context.WithCancel(ctx)
	defer cancel()
	soft, expire := context.WithCancel(hard)
	if j.expire = expire; j.options.Timeout > 0 {
		defer time.AfterFunc(j.options.Timeout, expire).Stop()
		defer time.AfterFunc(max(j.options.Timeout, j.options.Timeout+grace), cancel).Stop()
	}
	if len(j.trace.Off) > 0 {
		j.result.Warnings = append(j.result.Warnings, pass.Variable+" switched off "+strings.Join(j.trace.Off, ", "))
	}
	defer func() { fmt.Fprint(os.Stderr, j.trace.Report(cmp.Or(j.result.Name, j.result.Formula))) }()

	j.core = j.given.Canonical(j.target.knowledge().catalog.Commutative())
	j.graph = dag.New(hard, j.target.knowledge().catalog, j.core.Args)
	j.graph.SetNative(j.core.Body, j.core.Precision)
	for _, s := range j.stages {
		var err error
		switch {
		case j.trace.IsOff(s.name):
			continue
		case s.mode == essential:
			err = j.runStage(hard, s)
		case soft.Err() == nil:
			err = j.runStage(soft, s)
		}
		switch {
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case s.mode != essential && soft.Err() != nil:
			if !j.timedOut {
				for _, part := range append(j.parts, j) {
					part.timedOut = true
				}
				j.result.Warnings = append(j.result.Warnings,
					fmt.Sprintf("the timeout of %v cut the search short: there may be better programs, and worse errors than those found", j.options.Timeout))
			}
		case err != nil && hard.Err() != nil:
			return errors.New("the timeout came before any program could be measured\ngive a longer --timeout")
		case err != nil:
			return err
		}
	}
	return nil
}

func (j *job) runStage(ctx context.Context, s stage) (err error) {
	if s.each && j.parts != nil {
		return j.eachPart(func(_ int, part *job) error { return part.runStage(ctx, s) })
	}
	j.trace.Timed("pass", s.name, func() {
		if s.search != nil {
			err = s.search(j.search, ctx)
		} else {
			err = s.run(j, ctx)
		}
	})
	if err != nil {
		return err
	}
	if j.trace.Dumps(s.name) {
		j.dump(s.name)
	}
	// A pass that the timeout cut short may leave the search half done.
	if j.trace.Check && !j.timedOut {
		if err := j.check(ctx); err != nil {
			return fmt.Errorf("checking after the pass %s: %w", s.name, err)
		}
	}
	return nil
}

// check names the first invariant that is broken. Those of types are checked on
// every batch that goes to the target.
func (j *job) check(ctx context.Context) error {
	err := j.graph.Check()
	if err == nil && j.search != nil {
		err = j.search.Check(ctx)
	}
	if err == nil && j.holdout != nil {
		err = j.holdout.Check()
	}
	return err
}

// dump prints the latest programs that there are: the tested ones, the candidates or the input.
func (j *job) dump(pass string) {
	switch {
	case j.holdout != nil && len(j.holdout.Entries) > 0:
		for _, e := range j.holdout.Entries {
			p := j.figures(e)
			harm := fmt.Sprintf("harm at %d points", len(e.Harms))
			if e.Harmful {
				last := e.Harms[len(e.Harms)-1]
				harm += fmt.Sprintf(", such as %v with %.0f bits lost of %v", j.holdout.Points.Row(last), e.Bits[last], j.holdout.Points.Truth[last])
			}
			j.trace.Printf("%s: cost %.2f, error %.2f, everyday %.2f, worst %.2f, burden %.2f %.0f, %s: %s",
				pass, p.Cost, p.ErrorBits, p.EverydayErrorBits, p.WorstErrorBits, j.holdout.Burden(e), e.Misses, harm, j.text(e.ID))
		}
	case j.search != nil:
		j.search.Dump(pass)
	case j.input != dag.None:
		j.trace.Printf("%s: %s", pass, j.text(j.input))
	default:
		j.trace.Printf("%s: the target cannot run the formula as written", pass)
	}
}

// text is a program's body in FPCore.
func (j *job) text(id dag.ID) string {
	if j.presenter == nil {
		return fpcore.WriteBody(j.core.Args, j.core.Precision, j.graph.Target, j.graph.Program(id))
	}
	return fpcore.WriteBody(j.given.Args, j.core.Precision, j.graph.Target, j.presenter.Program(id, nil))
}
