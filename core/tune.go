package core

import (
	"context"
	"fmt"
	"time"

	"github.com/chassis-fp/chassis/internal/tune"
)

// Tune measures the target's costs on this machine, and spends up to patience on
// making the figures steady. It returns a file for TargetOptions.Costs, and
// leaves the open target as it is.
func (t *Target) Tune(ctx context.Context, patience time.Duration) ([]byte, error) {
	if err := t.needBackend(); err != nil {
		return nil, err
	}
	costs, err := tune.All(ctx, t.session.Target(), t.session, patience)
	if err != nil {
		return nil, err
	}
	return costs.HCL(), nil
}

func (t *Target) needBackend() error {
	if t.session.Emulated() {
		return fmt.Errorf("target %q cannot be timed here: %s", t.session.Target().Name, t.session.Missing())
	}
	return nil
}
