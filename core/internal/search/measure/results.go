package measure

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// The values of a program with several results are one list: see sample.Points.Want. Its loss at
// a point is that of its worst result. Harm is judged for each result, against the same one of the input.

// eachJoined is each for programs of which some have several results.
func (m *Meter) eachJoined(ctx context.Context, ids []dag.ID, points int, cols [][]float64, room []float64, use func(int, []float64)) error {
	var joined []float64
	done := 0
	return m.each(ctx, m.Graph.Results(ids...), points, cols, room, func(_ int, values []float64) {
		if joined = append(joined, values...); len(joined) < points*m.Graph.Width(ids[done]) {
			return
		}
		use(done, joined)
		if done, joined = done+1, joined[:0]; room == nil { // The caller keeps them.
			joined = nil
		}
	})
}

// Losses scores a program's values against the truth, a little roughly. It fills out, which has room for each
// point or else for each value. The input's losses are those of each value, and may be nil.
func Losses(f ieee.Format, got []float64, at sample.Points, input, out []Loss) {
	n := at.Len()
	if len(got) <= n {
		losses(f, got, at, input, out)
		return
	}
	each := out
	if len(out) < len(got) {
		each = make([]Loss, len(got))
	}
	for start := 0; start < len(got); start += n {
		var own []Loss
		if input != nil {
			own = input[start:][:n]
		}
		losses(f, got[start:][:n], at.Of(start/n), own, each[start:][:n])
	}
	if len(out) < len(got) {
		worst(each, out[:n])
	}
}

// worst sets the loss at each point to the largest of its results'.
func worst(each, out []Loss) {
	copy(out, each)
	for result := range slices.Chunk(each[len(out):], len(out)) {
		for p, loss := range result {
			out[p] = max(out[p], loss)
		}
	}
}

// Of returns the same points, with the truth of one result alone.
func (s *Set) Of(result int) *Set {
	points := s.Points.Of(result)
	return &Set{Points: points, uniform: s.uniform, everyday: s.everyday}
}

// Score appends a program's losses at some more points. The input's are as for Losses.
func (c *Scored) Score(f ieee.Format, got []float64, at sample.Points, input []Loss) {
	each := make([]Loss, len(got))
	Losses(f, got, at, input, each)
	c.Append(each, at.Len())
}

// Append is Score, given the loss of each value at so many points.
func (c *Scored) Append(each []Loss, points int) {
	for p := range points {
		worst := Loss(0)
		for i := p; i < len(each); i += points {
			if worst = max(worst, each[i]); len(each) > points {
				c.Each = append(c.Each, each[i])
			}
		}
		c.Loss = append(c.Loss, worst)
	}
}

// resultsAt lists the losses of several results at point p.
func (c *Scored) resultsAt(p int) []Loss {
	results := len(c.Each) / len(c.Loss)
	return c.Each[p*results:][:results]
}

func (c *Scored) worstResult(p int) int {
	if len(c.Each) == 0 {
		return 0
	}
	return max(slices.Index(c.resultsAt(p), c.Loss[p]), 0)
}

// tallyResults counts misses, and errors as they are felt, by their mean over the results. The Burden is made for
// one result: by the worst of several it would buy too much, and nothing for a result where another fails.
// That is for random points. A Hard one was picked for the sake of some result, and counts by the worst.
func (c *Scored) tallyResults(s *Set, f ieee.Format, table []reading, k Kind, start, end int) (misses, felt int) {
	results := len(c.Each) / len(c.Loss)
	for p := start; p < end; p++ {
		sum, harm := 0, false
		for result, loss := range c.resultsAt(p) {
			r := table[loss]
			if (k != Uniform || s.Points.Ordinary[p]) && r.miss != 0 {
				r = c.count(s, f, k, p, result, 1/float64(results), r)
			}
			sum, felt, harm = sum+int(r.miss), felt+int(r.felt), harm || r.miss == Harm
		}
		if sum /= results; harm {
			sum = int(Harm)
		}
		c.views[missView][p], misses = Loss(sum), misses+sum
	}
	return misses, felt / results
}

// uses is the graph's, but for the Branches of several results: see policy.JointBranches.
func (m *Meter) uses(id dag.ID) dag.Uses {
	g := m.Graph
	u := g.Uses(id)
	if u.Branches > 0 && g.Width(id) > 1 {
		most := 0.0
		for _, result := range g.Results(id) {
			most = max(most, g.Uses(result).Branches)
		}
		u.Branches = policy.JointBranches(u.Branches, most)
	}
	return u
}
