package measure

import (
	"math"
	"sync"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Scored is a program with its losses on some Set.
type Scored struct {
	ID   dag.ID
	Cost dag.Cost
	Uses dag.Uses
	Loss []Loss

	views     [Views][]Loss
	sums      [Views][Kinds]float64
	extreme   float64        // The part of the misses at Hard points that are not moderate.
	felt      [Kinds]float64 // Sums of policy.Felt, which follows the Views in their table.
	gross     int            // The everyday points with over policy.GrossBits.
	Regresses bool           // Whether it does harm at an ordinary point.
}

// The ways in which objectives count a loss.
const (
	plainView = iota
	tailView
	missView
	Views
)

func view(o policy.Objective) int {
	switch {
	case o.CountsMisses:
		return missView
	case o.Recommends:
		return tailView
	}
	return plainView
}

// viewTables has a table for each format, of each Loss in each view.
var viewTables sync.Map

func viewTable(f ieee.Format) [][Views + 1]Loss {
	if known, ok := viewTables.Load(f); ok {
		return known.([][Views + 1]Loss)
	}
	table, width, lost := make([][Views + 1]Loss, Harm+1), f.Width()*Bit, int(policy.LostBits(f)*Bit)
	for i := range table {
		loss := i
		if loss >= lost {
			loss = max(loss, width)
		}
		tail := loss + policy.TailSlope*max(loss-policy.TailKnee*Bit, 0) - min(loss, Bit)/2
		bits := float64(i) / Bit
		table[i] = [...]Loss{Loss(min(i, width)), Loss(tail), Loss(policy.Severity(f, bits) * policy.MissBits * Bit), Loss(policy.Felt(f, bits) * Bit)}
	}
	table[Signal] = [Views + 1]Loss{plainView: Loss(width)}
	viewTables.Store(f, table)
	return table
}

// Tally must be called once Loss is set or changed. It uses the memory of spare,
// which has room for a column in each of the Views, or is nil.
func (c *Scored) Tally(s *Set, f ieee.Format, spare []Loss) {
	n, table := len(c.Loss), viewTable(f)
	if spare == nil {
		spare = make([]Loss, Views*n)
	}
	plain, tail, miss := spare[:n], spare[n:2*n], spare[2*n:3*n]
	c.extreme, c.gross, c.Regresses = 0, 0, false
	for k := range Kinds {
		start, end := s.Span(k)
		var plains, tails, misses, felt int
		for p := start; p < end; p++ {
			v := table[c.Loss[p]]
			switch {
			case v[missView] == 0:
			case c.Loss[p] == Harm && s.Points.Ordinary[p]:
				c.Regresses, v[missView] = true, Harm
			case k == Everyday && c.Loss[p] > policy.GrossBits*Bit:
				c.gross++
			case k == Hard && !IsModerate(s.Points, p, f):
				v[missView] /= 1 / policy.ExtremeShare
				c.extreme += float64(v[missView])
			}
			plain[p], tail[p], miss[p] = v[plainView], v[tailView], v[missView]
			plains, tails, misses = plains+int(v[plainView]), tails+int(v[tailView]), misses+int(v[missView])
			felt += int(v[Views])
		}
		c.sums[plainView][k], c.sums[tailView][k], c.sums[missView][k] = float64(plains), float64(tails), float64(misses)
		c.felt[k] = float64(felt)
	}
	c.views = [Views][]Loss{plain, tail, miss}
}

// Losses returns the losses as an objective counts them.
func (c *Scored) Losses(o policy.Objective) []Loss { return c.views[view(o)] }

// Weights returns the weight of one point of each kind, per unit of loss.
func (s *Set) Weights(o policy.Objective) (w [Kinds]float64) {
	if w[Uniform] = o.Uniform / float64(s.uniform); s.everyday > 0 {
		w[Everyday] = o.Everyday / float64(s.everyday)
	} else {
		w[Uniform] += o.Everyday / float64(s.uniform)
	}
	w[Hard] = o.Hard
	for k := range w {
		w[k] /= Bit
	}
	return w
}

// Error is the first part of the Score.
func (s *Set) Error(o policy.Objective, c *Scored) (sum float64) {
	if o.CountsMisses {
		return o.Inaccuracy(new(s.SimpleFigures(c)))
	}
	for k, w := range s.Weights(o) {
		sum += w * c.sums[view(o)][k]
	}
	return sum
}

// Score is an objective's value for a program. The overhead is that of a Meter.
func (s *Set) Score(o policy.Objective, c *Scored, overhead float64) float64 {
	if !o.CountsMisses {
		return s.Error(o, c) + o.TimeWeight*math.Log(overhead+o.Time(c.Cost)) + o.Length(c.Uses)
	}
	figures := s.SimpleFigures(c)
	if c.Regresses {
		return o.Burden(&figures, overhead) + policy.HarmBurden
	}
	return o.Burden(&figures, overhead)
}

// hardPoints is about how many a pool has. The misses at fewer are scaled up to that.
const hardPoints = 512

// Misses counts a program's.
func (s *Set) Misses(c *Scored) policy.Misses {
	const total = policy.MissBits * Bit
	sums, scale := c.sums[missView], max(1, hardPoints/float64(max(s.Len()-s.uniform-s.everyday, 1)))
	return policy.Misses{
		Extreme:  (sums[Uniform]*policy.UniformPoints/float64(s.uniform) + scale*c.extreme) / total,
		Everyday: sums[Everyday] * policy.EverydayPoints / float64(max(s.everyday, 1)) / total,
		Gross:    float64(c.gross) * policy.EverydayPoints / float64(max(s.everyday, 1)),
		Moderate: scale * (sums[Hard] - c.extreme) / total,
	}
}

// SimpleFigures is what the Burden needs.
func (s *Set) SimpleFigures(c *Scored) policy.Figures {
	f := policy.Figures{Cost: c.Cost, Uses: c.Uses, Misses: s.Misses(c)}
	f.Felt[0] = c.felt[Uniform] / float64(s.uniform) / Bit
	if f.Felt[1] = f.Felt[0]; s.everyday > 0 {
		f.Felt[1] = c.felt[Everyday] / float64(s.everyday) / Bit
	}
	return f
}

// Figures has a program's cost and mean errors.
func (s *Set) Figures(c *Scored) *policy.Figures {
	return &policy.Figures{Cost: c.Cost, Uses: c.Uses, Error: [2]float64{s.Error(policy.Means[0], c), s.Error(policy.Means[1], c)}}
}
