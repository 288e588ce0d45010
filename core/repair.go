package core

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/search"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
)

// repair keeps a few harmful points from costing all that the search has gained.
// It tries to branch around them, and failing that guards the whole program.
func (j *job) repair(ctx context.Context) error {
	for attempt := range 6 {
		trial := *j.trial
		blocked := trial.Blocked()
		if blocked == nil {
			return nil
		}
		points := trial.Disclose(blocked)
		if points.Len() == 0 {
			break
		}
		patched, err := j.search.Patch(ctx, j.origins[blocked.ID], points)
		if err != nil {
			return err
		}
		if patched.ID == blocked.ID {
			break
		}
		if err := j.replace(ctx, trial, blocked, patched, attempt == 0); err != nil {
			return err
		}
	}
	blocked := j.trial.Blocked()
	if blocked == nil {
		return nil
	}
	guarded := &search.Candidate{
		Scored: measure.Scored{ID: transform.Guard(j.graph, blocked.ID, j.input)},
		From:   j.origins[blocked.ID], Action: "fall back on the input where the two disagree wildly",
	}
	return j.replace(ctx, *j.trial, blocked, guarded, false)
}

// replace tests a candidate in an entry's place. The job's trial changes only if that succeeds.
func (j *job) replace(ctx context.Context, trial frontier.Trial, old *frontier.Entry, c *search.Candidate, attack bool) error {
	ids := trial.IDs()
	ids[slices.Index(ids, old.ID)], j.origins[c.ID] = c.ID, c
	if err := trial.Enter(ctx, ids, j.input); err != nil {
		return err
	}
	if j.trial = &trial; attack {
		return trial.Attack(ctx, j.seed(forTesting)+1)
	}
	return nil
}
