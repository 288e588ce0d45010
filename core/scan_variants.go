package core

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/present"
	"github.com/chassis-fp/chassis/core/internal/search"
	"github.com/chassis-fp/chassis/core/internal/search/frontier"
	"github.com/chassis-fp/chassis/core/internal/syntax"
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/expr"
)

// proposing is the start of compiling. It needs no test points, since a scan has its own.
var proposing = []stage{
	{name: "lower", run: (*job).lower},
	{name: "sample", run: func(j *job, ctx context.Context) error {
		sampler, err := j.newSampler(ctx)
		j.holdout = &frontier.Holdout{Sampler: sampler}
		return err
	}},
	{name: "start", run: (*job).start},
	{name: "improve", search: (*search.Search).Improve},
}

// maxVariants is how many of the shortest a scan measures.
const maxVariants = 300

// variants gives the plain forms of a formula that a search proposes, up to some operations. Most are not right everywhere.
func (s *Scanner) variants(ctx context.Context, c *fpcore.Core, operations int) ([]*expr.Expr, error) {
	key := fmt.Sprint(c.Args, fpcore.WriteFormula(c), c.Pre, operations)
	propose, _ := s.searched.LoadOrStore(key, sync.OnceValues(func() ([]*expr.Expr, error) { return s.propose(ctx, c, operations) }))
	return propose.(func() ([]*expr.Expr, error))()
}

func (s *Scanner) propose(ctx context.Context, c *fpcore.Core, operations int) (forms []*expr.Expr, _ error) {
	j := s.target.run(ctx, &Formula{core: c}, Options{Seed: s.examiner.Seed}, proposing)
	switch {
	case strings.HasPrefix(j.result.Error, internalError):
		return nil, errors.New(j.result.Error)
	case j.result.Status != "ok": // Such as a formula that has no valid point on its own.
		return nil, ctx.Err()
	}
	g := j.graph
	short := slices.DeleteFunc(j.search.Proposed(), func(id dag.ID) bool {
		u := g.Uses(id)
		return u.Operations > operations || u.Branches > 0 || u.Has(dag.Wide|dag.Inline|dag.Compensated|dag.DoubleWord|dag.Foreign|dag.Obscure)
	})
	slices.SortStableFunc(short, func(a, b dag.ID) int { return g.Uses(a).Operations - g.Uses(b).Operations })
	presenter := present.New(g, j.core, sample.Points{})
	for _, id := range short[:min(len(short), maxVariants)] {
		text := fpcore.WriteProgram(c, g.Target, presenter.Program(id, nil))
		if read, err := syntax.Read(g.Target, "", []byte(text), syntax.Options{}); err == nil && read[0].Err == nil {
			forms = append(forms, read[0].Core.Body)
		}
	}
	return forms, nil
}
