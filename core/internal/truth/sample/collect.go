package sample

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
)

// Each use of a seed has its own stream of random numbers.
const (
	uniformStream = iota + 1
	everydayStream
	pilotStream
	surveyStream
)

// Budgets are of work, whose unit is roughly a nanosecond.
const (
	microsecond = 1000
	millisecond = 1000 * microsecond

	// enough is the number of points for which a request may overrun its budget.
	enough = 32
	// steady is that number for a large sample, whose means are reported. They are then good to about a bit at worst.
	steady = 1024
	// hopeless is the number of draws without a valid point that ends a request.
	hopeless = 4096
	// rowsKept is enough undecided points to outline their region.
	rowsKept = 512
)

// Budget is the work that n points may cost.
func (s *Sampler) Budget(n int) int64 {
	perPoint := min(25*microsecond+len(s.cover.tape.Steps)*microsecond/4, 200*microsecond)
	return 20*millisecond + int64(n*len(s.machines))*int64(perPoint)
}

// Work is the effort spent so far, in the unit of exact.Machine.Work.
func (s *Sampler) Work() int64 {
	work := s.cover.work
	for _, machine := range s.machines {
		work += machine.Work()
	}
	for _, t := range s.ties {
		work += t.formula.Work()
	}
	return work
}

// request asks for n valid points among those that draw proposes.
type request struct {
	n      int
	least  int  // With fewer than these, it may overrun its budget.
	finite bool // Whether to reject a point whose result is infinite.
	far    bool // Whether to use the far tier of ground truth.
	draw   func(row []float64) bool
}

// tally counts what became of draws.
type tally struct{ drawn, valid, undecided, infinite int }

func (t *tally) add(u tally) {
	*t = tally{t.drawn + u.drawn, t.valid + u.valid, t.undecided + u.undecided, t.infinite + u.infinite}
}

func (s *Sampler) noPoints(room int) Points {
	points := Points{Cols: columns(len(s.problem.Args), 0, room), Truth: make([]float64, 0, room), Ordinary: make([]bool, 0, room)}
	points.Beside = append(points.Beside, columns(len(s.problem.Beside), 0, room)...)
	return points
}

// batchSize is how many more draws to evaluate before looking at the budget again.
func batchSize(done int, spent, left int64) int {
	const first, most = 4, 1024
	return int(min(int64(first+3*done), most, 1+max(left, 0)*int64(done+1)/(spent+1)))
}

func (s *Sampler) collect(ctx context.Context, r request) (Points, tally, error) {
	points, start, row := s.noPoints(r.n), s.Work(), make([]float64, len(s.problem.Args))
	var seen tally
	for points.Len() < r.n && (points.Len() > 0 || seen.drawn < hopeless) {
		budget := s.Budget(r.n)
		if points.Len() > 0 && points.Len() < max(enough, r.least) {
			budget += 500 * millisecond
		}
		spent := s.Work() - start
		if spent > budget {
			break
		}
		expected := (r.n - points.Len()) * (seen.drawn + 1) / (points.Len() + 1)
		size := min(batchSize(seen.drawn, spent, budget-spent), expected)
		cols, count := columns(len(row), size, size), 0
		for range size {
			if r.draw(row) {
				for v, x := range row {
					cols[v][count] = x
				}
				count++
			}
		}
		s.cover.work += stepWork * int64(size*len(row))
		for _, t := range s.ties {
			values, _, err := t.formula.Eval(ctx, count, cols)
			if err != nil {
				return Points{}, seen, err
			}
			cols[t.variable] = values
		}
		batch, err := s.keepValid(ctx, &points, r, count, cols)
		if err != nil {
			return Points{}, seen, err
		}
		batch.drawn = size
		seen.add(batch)
	}
	return points, seen, ctx.Err()
}

// keepValid appends to points those of cols that r accepts.
func (s *Sampler) keepValid(ctx context.Context, points *Points, r request, count int, cols [][]float64) (tally, error) {
	var seen tally
	far, open := r.far || s.onlyFar, &s.beyond
	if far {
		open = &s.undecided
	}
	values, status, err := s.evaluate(ctx, far, count, cols)
	for i := range status {
		switch {
		case status[i] == exact.Undecided:
			if seen.undecided++; len(*open) < rowsKept && isFinite(cols, i) {
				*open = append(*open, rowOf(cols, i))
			}
		case status[i] == exact.Defined && isFinite(cols, i):
			seen.valid++
			size := 0.0
			for _, col := range values {
				size = max(size, math.Abs(col[i]))
			}
			if math.IsInf(size, 0) || s.problem.Saturates && size == s.problem.Format.Max() {
				seen.infinite++
			}
			if points.Len() < r.n && (!r.finite || !math.IsInf(size, 0)) {
				points.push(cols, values, i, s.ordinary(cols, i))
			}
		}
	}
	return seen, err
}

// OrdinarySizes are those that people really have. An argument is also ordinary
// if it is zero, or at an end that :pre gives it.
var OrdinarySizes = interval.Interval{Lo: 1e-6, Hi: 1e6}

func (s *Sampler) ordinary(cols [][]float64, i int) bool {
	for v, col := range cols {
		if size := math.Abs(col[i]); size != 0 && !OrdinarySizes.Contains(size) && !s.cover.axes[v].statesEnd(col[i]) {
			return false
		}
	}
	return true
}

func isFinite(cols [][]float64, i int) bool {
	for _, col := range cols {
		if !(math.Abs(col[i]) <= math.MaxFloat64) {
			return false
		}
	}
	return true
}

func (s *Sampler) uniform(rng *rand.Rand, n int) request {
	c := s.cover
	if s.alike {
		return request{n: n, draw: func(row []float64) bool { return c.drawAlike(rng, row) }}
	}
	if !s.thin {
		return request{n: n, draw: func(row []float64) bool { return c.draw(rng, row) }}
	}
	return request{n: n, draw: func(row []float64) bool {
		return c.drawInTurn(rng, c.tiles[pick(rng, c.cumulative)].box, row, func(v int, within interval.Interval) (float64, bool) {
			return c.axes[v].draw(rng, c.axes[v].inward(within)), true
		})
	}}
}

// Uniform draws n valid points, uniform over bit patterns, so a small range
// repeats them. A whole argument is about log-uniform too. If they are rare or costly it returns fewer, but never none.
func (s *Sampler) Uniform(ctx context.Context, seed uint64, n int) (Points, error) {
	r := s.uniform(rand.New(rand.NewPCG(seed, uniformStream)), n)
	if n >= 2*steady {
		r.least = steady
	}
	points, seen, err := s.collect(ctx, r)
	if err != nil {
		return Points{}, err
	}
	s.seen.add(seen)
	if n > s.asked {
		s.asked, s.given = n, points.Len()
	}
	if points.Len() == 0 && n > 0 {
		return s.witness.Select([]int{0}), nil
	}
	return points, nil
}

// Check returns the valid points of cols, in order and with their results. It
// first rounds each argument to its format. If the points are very costly, it
// drops the last ones.
func (s *Sampler) Check(ctx context.Context, points int, cols [][]float64) (Points, error) {
	valid, _, err := s.check(ctx, points, cols)
	return valid, err
}

func (s *Sampler) check(ctx context.Context, points int, cols [][]float64) (Points, tally, error) {
	var seen tally
	valid, start := s.noPoints(points), s.Work()
	budget := s.Budget(points)
	for done := 0; done < points && s.Work()-start <= budget; {
		spent := s.Work() - start
		size := min(batchSize(done, spent, budget-spent), points-done)
		batch := columns(len(s.problem.Args), size, size)
		for v, arg := range s.problem.Args {
			for i := range size {
				batch[v][i] = arg.Format.Round(cols[v][done+i])
			}
		}
		outcomes, err := s.keepValid(ctx, &valid, request{n: points, far: true}, size, batch)
		if err != nil {
			return Points{}, seen, err
		}
		seen.add(outcomes)
		done += size
	}
	return valid, seen, ctx.Err()
}
