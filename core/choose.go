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

func (j *job) choose(ctx context.Context) error {
	preferred := j.holdout.Recommend()
	if err := j.checkUsable(preferred[policy.PreferAccuracy]); err != nil {
		return err
	}
	var bare []*frontier.Entry // A program without its fence stays on the frontier.
	for prefer, e := range preferred {
		if j.input == dag.None && !e.Usable(j.core.Precision) {
			e = j.holdout.Recommend()[policy.PreferAccuracy]
		}
		fenced, err := j.fence(ctx, e)
		if err != nil {
			return err
		}
		preferred[prefer], bare = fenced, append(bare, e)
	}
	entries := j.holdout.Frontier(append(preferred[:], bare...)...)
	j.result.Preferred = map[Preference]int{}
	for prefer, e := range preferred {
		j.result.Preferred[preferences[prefer]] = slices.IndexFunc(entries, func(shown *frontier.Entry) bool { return shown.ID == e.ID })
	}
	return j.report(ctx, entries, j.result.Preferred[cmp.Or(j.options.Prefer, PreferSimple)])
}

// checkUsable fails if the target lacks an operator, and even the most accurate program is no stand-in.
func (j *job) checkUsable(e *frontier.Entry) error {
	if j.input != dag.None || e.Usable(j.core.Precision) {
		return nil
	}
	if part := transform.Unsupported(j.graph, j.core.Body, j.core.Precision, dag.NewRanges(j.holdout.Sampler.Ranges())); part != nil {
		j.missing = part
		return j.lacks(fmt.Sprintf("the best program without it has %.0f bits of error", max(e.Error[0], e.Error[1])))
	}
	return nil
}
