package core

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/search"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

// So many of the finalists may be repaired, each with so many patches. More rarely succeed.
const maxRepairs, maxPatches = 3, 2

// repair keeps a few harmful points from costing all that the search has gained.
func (j *job) repair(ctx context.Context) error {
	for _, way := range []struct {
		prefer policy.Preference
		cure   func(context.Context, *frontier.Entry) error
	}{{policy.PreferSimple, j.rethink}, {policy.PreferAccuracy, j.cure}} {
		for range maxRepairs {
			harmful := j.holdout.Repairable(way.prefer)
			if harmful == nil {
				break
			}
			if err := way.cure(ctx, harmful); err != nil {
				return err
			}
			if slices.Contains(j.holdout.Entries, harmful) {
				break
			}
		}
	}
	return nil
}

// rethink shows the search where the simplest program does harm, and tests its next choice instead.
// A patch would make it no longer simple.
func (j *job) rethink(ctx context.Context, e *frontier.Entry) error {
	holdout := *j.holdout
	next, err := j.search.Rethink(ctx, holdout.Release(e), holdout.IDs())
	if err == nil && next != nil {
		_, err = j.replace(ctx, holdout, e, next)
	}
	return err
}

// cure tries ever blunter ways to rid a program of harm.
func (j *job) cure(ctx context.Context, e *frontier.Entry) (err error) {
	for range maxPatches {
		holdout := *j.holdout
		points := holdout.Release(e)
		if points.Len() == 0 {
			break
		}
		patched, err := j.search.Patch(ctx, j.origins[e.ID], points, holdout.IDs())
		if err != nil {
			return err
		}
		if patched.ID == e.ID {
			break
		}
		if e, err = j.replace(ctx, holdout, e, patched); err != nil || !e.Harmful {
			return err
		}
	}
	for _, guard := range []struct {
		apply  func(g *dag.Graph, root, input dag.ID) dag.ID
		action string
	}{
		{guardEach, "fall back on the input where the two disagree wildly"},
		{j.onlyAtExtremes, "fall back on the input for arguments of ordinary size"},
	} {
		guarded := &search.Candidate{
			Scored: measure.Scored{ID: guard.apply(j.graph, e.ID, j.input)},
			Origin: search.Origin{From: j.origins[e.ID], Action: guard.action},
		}
		if guarded.ID == dag.None {
			break
		}
		if e, err = j.replace(ctx, *j.holdout, e, guarded); err != nil || !e.Harmful {
			return err
		}
	}
	return nil
}

func guardEach(g *dag.Graph, root, input dag.ID) dag.ID {
	return g.EachResult(root, func(i int, result dag.ID) dag.ID { return transform.Guard(g, result, g.Results(input)[i]) })
}

func (j *job) onlyAtExtremes(g *dag.Graph, root, input dag.ID) dag.ID {
	return transform.Within(g, input, root, j.holdout.Sampler.Ranges(), sample.OrdinarySizes)
}

// replace tests a candidate in an entry's place, and returns the new entry. The job's
// holdout changes only if that succeeds.
func (j *job) replace(ctx context.Context, holdout frontier.Holdout, old *frontier.Entry, c *search.Candidate) (*frontier.Entry, error) {
	ids := holdout.IDs()
	at := slices.Index(ids, old.ID)
	ids[at], j.origins[c.ID] = c.ID, c
	if err := holdout.Enter(ctx, ids, j.input); err != nil {
		return nil, err
	}
	if err := holdout.Study(ctx); err != nil {
		return nil, err
	}
	j.holdout = &holdout
	return holdout.Entries[at], nil
}
