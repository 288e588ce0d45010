package core

import (
	"context"
	"fmt"
	"time"

	"github.com/chassis-fp/chassis/internal/autotune"
)

// Tune measures the target's costs on this machine, and spends up to patience on
// making the figures steady. It returns a file for TargetOptions.Costs, and
// leaves the open target as it is.
//
// If measuring some operators fails, the error names them, and the file of the
// others' costs is returned with it.
func (t *Target) Tune(ctx context.Context, patience time.Duration) ([]byte, error) {
	if err := t.needBackend(); err != nil {
		return nil, err
	}
	costs, err := autotune.All(ctx, t.session.Target(), t.session, patience)
	if err != nil {
		return nil, err
	}
	return costs.HCL(), costs.Gaps.Err()
}

// fillCosts measures the costs that the description leaves out, and notes why any stays a guess.
func (t *Target) fillCosts(ctx context.Context) (err error) {
	if !t.session.Emulated() {
		t.guesses, err = autotune.Fill(ctx, t.session.Target(), t.session, t.session.Files())
		return err
	}
	t.guesses = autotune.Gaps{}
	for _, op := range t.session.Target().Operators {
		if op.CostUnknown {
			t.guesses[op.Key()] = t.needBackend()
		}
	}
	return nil
}

func (t *Target) needBackend() error {
	if t.session.Emulated() {
		return fmt.Errorf("target %q cannot be timed here: %s", t.session.Target().Name, t.session.Missing())
	}
	return nil
}
