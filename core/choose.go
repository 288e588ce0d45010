package core

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Preference says which program to recommend. The frontier is the same for each.
type Preference string

// The preferences. The empty one is PreferSimple.
const (
	// PreferSimple is the program that an expert would merge: accurate, short, portable and
	// about as fast as the input. On a SIMD target it is the fastest that is as accurate as a vector library.
	PreferSimple Preference = "simple"
	// PreferAccuracy is the most accurate, at any length. It may use wider formats.
	PreferAccuracy Preference = "accuracy"
	// PreferSpeed is the fastest that is no less accurate than the input.
	PreferSpeed Preference = "speed"
)

var preferences = [policy.Preferences]Preference{
	policy.PreferSimple: PreferSimple, policy.PreferAccuracy: PreferAccuracy, policy.PreferSpeed: PreferSpeed,
}

// Preferences lists them all, the default first.
func Preferences() []Preference { return slices.Clone(preferences[:]) }

func (p Preference) check() error {
	if p != "" && !slices.Contains(preferences[:], p) {
		return fmt.Errorf("the preference %q is none of %v", p, preferences)
	}
	return nil
}

func (j *job) choose(ctx context.Context) (err error) {
	if err := j.verify(ctx); err != nil { // The timeout may have cut that pass short.
		return err
	}
	preferred := j.holdout.Recommend()
	chosen := slices.Clone(preferred[:])
	if j.budgeting.fitting == nil {
		if err := j.checkUsable(preferred[policy.PreferAccuracy]); err != nil && !j.hasBudget() {
			return err
		}
	} else if !j.hasBudget() {
		chosen[policy.PreferSimple] = j.budgeting.fitting
	}
	for prefer, e := range chosen {
		if j.input == dag.None && !e.Usable(j.core.Precision) && e != j.budgeting.fitting {
			chosen[prefer] = preferred[policy.PreferAccuracy]
		}
	}
	best := slices.Index(preferences[:], cmp.Or(j.options.Prefer, PreferSimple))
	if j.hasBudget() {
		e, err := j.budgeted(ctx, j.contenders())
		if err != nil {
			return err
		}
		chosen, best = append(chosen, e), len(chosen)
	}
	bare := slices.Clone(chosen) // A program without its fence stays on the frontier.
	for i, e := range bare {
		if j.options.Prove && j.hasBudget() && e == bare[best] { // It is this very program that was proved.
			continue
		}
		if chosen[i], err = j.fence(ctx, e); err != nil {
			return err
		}
	}
	entries := j.holdout.Frontier(slices.Concat(chosen, bare)...)
	place := func(i int) int {
		return slices.IndexFunc(entries, func(shown *frontier.Entry) bool { return shown.ID == chosen[i].ID })
	}
	j.result.Preferred = map[Preference]int{}
	for prefer, name := range preferences {
		j.result.Preferred[name] = place(prefer)
	}
	j.shown = entries
	return j.report(ctx, entries, place(best))
}

// checkUsable fails if the target lacks an operator, and even the most accurate program is no stand-in.
func (j *job) checkUsable(e *frontier.Entry) error {
	if j.input != dag.None || e.Usable(j.core.Precision) {
		return nil
	}
	for _, body := range expr.Results(j.core.Body) {
		if part := transform.Unsupported(j.graph, body, j.core.Precision, dag.NewRanges(j.holdout.Sampler.Ranges())); part != nil {
			j.missing = part
			return j.lacks(fmt.Sprintf("the best program without it has %.0f bits of error", max(e.Error[0], e.Error[1])))
		}
	}
	return nil
}
