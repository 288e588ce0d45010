package autotune

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/chassis-fp/chassis/internal/describe"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/driver"
)

// Gaps says why operators have no figure, by their keys.
type Gaps map[string]error

// untimeable is a gap that lies in the description or the machine. Any other is a failure.
type untimeable string

func (u untimeable) Error() string { return string(u) }

const (
	errNoLink    untimeable = "it has no link to time, and its emitted code was not run"
	errNoCasts   untimeable = "the target lacks the casts and products that timing a wide format takes"
	errNotFinite untimeable = "it has no finite result on the inputs that were tried"
	errNoUnit    untimeable = "no operator with a given cost could be timed beside it, so the description's unit is unknown"
	errOffClock  untimeable = "it belongs to another plugin, and does not advance the clock"
)

// Err names each operator whose measurement failed. It is nil if none did.
func (g Gaps) Err() error {
	var failures []error
	for _, key := range slices.Sorted(maps.Keys(g)) {
		if !errors.As(g[key], new(untimeable)) {
			failures = append(failures, fmt.Errorf("measuring %s failed: %w", key, g[key]))
		}
	}
	return errors.Join(failures...)
}

// Result is what was measured, and what was not.
type Result struct {
	*describe.Costs
	Gaps Gaps
}

// HCL writes a file of costs, which ends with a comment on each gap.
func (r *Result) HCL() []byte {
	text := r.Costs.HCL()
	if len(r.Gaps) > 0 {
		text = append(text, "\n# Not measured. These keep the description's costs, in its unit.\n"...)
	}
	for _, key := range slices.Sorted(maps.Keys(r.Gaps)) {
		text = fmt.Appendf(text, "#   %s: %s\n", key, diag.Headline(r.Gaps[key].Error()))
	}
	return text
}

// leaveOut notes why an operator has no figure.
func (m *meter) leaveOut(operator int, cause error) { m.gaps[m.Operators[operator].Key()] = cause }

// sparing runs an experiment on some operators. They share one program, so if that does not
// build or run, it finds those that are to blame, and runs the others without them.
func (m *meter) sparing(ctx context.Context, operators []int, patience time.Duration, run func([]int, time.Duration) error) error {
	err := run(operators, patience)
	if err == nil || ctx.Err() != nil || errors.Is(err, driver.ErrNoDriver) {
		return err
	}
	if err := run(nil, 0); err != nil {
		return err // No operator is to blame.
	}
	var sift func(suspects []int) (sound []int)
	sift = func(suspects []int) (sound []int) {
		for half := range slices.Chunk(suspects, max((len(suspects)+1)/2, 1)) {
			switch err := run(half, 0); {
			case err == nil || ctx.Err() != nil:
				sound = append(sound, half...)
			case len(half) == 1:
				m.leaveOut(half[0], fmt.Errorf("its emitted code does not build or run: %w", err))
			default:
				sound = append(sound, sift(half)...)
			}
		}
		return sound
	}
	return run(sift(operators), patience)
}
