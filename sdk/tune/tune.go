// Package tune measures what a target's operators cost, from a vendor's own program or test.
// It needs neither MPFR nor the chassis command.
//
// By default it does what `chassis tune` does: it times emitted code, or else the
// operators' links, in nanoseconds. A simulator's speed says nothing of its chip's, so
// Options.Clock puts the simulator's own count in place of all that.
//
// The back end runs in this process, as do its workers until this process ends. An error or a
// panic in an operator is reported under its name, but C code that aborts ends the process.
package tune

import (
	"cmp"
	"context"
	"time"

	"github.com/chassis-fp/chassis/internal/autotune"
	"github.com/chassis-fp/chassis/internal/target"
	"github.com/chassis-fp/chassis/sdk"
	"github.com/chassis-fp/chassis/sdk/internal/local"
)

// Options say what to measure, and how. The zero value times the first target by the wall clock.
type Options struct {
	// Target names one of the plugin's targets. If it is empty, the first is taken.
	Target string

	// Clock, if set, reads a counter that never goes back, such as a simulator's cycles. An
	// operator's cost is then exactly how far it advances, for each point, while the operator's
	// link runs once over 2,048 typical points, which are always the same. No code is built, and
	// conditionals, literals and calls keep the description's costs.
	Clock func() float64

	// Patience is the most to spend on steady figures without a Clock. Zero is 20 seconds.
	Patience time.Duration

	// Executable is the path of the built plugin, for a description that uses self or folder.
	// Without it, folder is the current one, and a driver that runs self is not used.
	Executable string
}

// Costs are the figures for one target.
type Costs struct {
	// Operators has the cost for one point, by a key such as "exp(binary32) binary32".
	Operators map[string]float64

	// Unmeasured says why each of the other operators has no figure, by its key.
	Unmeasured map[string]error

	// HCL is a file with a costs block, which a plugin can embed or `chassis --costs` load.
	// It also has all else that was measured, such as latencies and the cost of a conditional.
	HCL []byte
}

// Plugin measures one of p's targets.
//
// If measuring some operators fails, the error names them, and the others' Costs are returned
// with it. An operator that has nothing to time, such as no link under a Clock, is no failure:
// it is only Unmeasured. If the back end is not on this machine, the error wraps sdk.ErrMissing.
func Plugin(ctx context.Context, p sdk.Plugin, o Options) (*Costs, error) {
	t, err := local.Resolve(p, o.Target, o.Executable)
	if err != nil {
		return nil, err
	}
	return measure(ctx, p, t, o)
}

// File is Plugin for a target in a plain HCL file. It can extend the targets of the plugins
// given, and use their languages: builtin.Plugin() has c, arith and the language C.
func File(ctx context.Context, path string, o Options, extends ...sdk.Plugin) (*Costs, error) {
	p := sdk.Plugin{Extends: extends}
	t, err := local.ResolveFile(p, path, o.Target)
	if err != nil {
		return nil, err
	}
	return measure(ctx, p, t, o)
}

func measure(ctx context.Context, p sdk.Plugin, t *target.Target, o Options) (*Costs, error) {
	session, err := local.Link(ctx, p, t)
	if err != nil {
		return nil, err
	}
	var found *autotune.Result
	if o.Clock != nil {
		found, err = autotune.ByClock(ctx, t, session, o.Clock)
	} else {
		found, err = autotune.All(ctx, t, session, cmp.Or(o.Patience, autotune.Patience))
	}
	if err != nil {
		return nil, err
	}
	return &Costs{Operators: found.Operators, Unmeasured: found.Gaps, HCL: found.HCL()}, found.Gaps.Err()
}
