package measure

import (
	"math"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
)

// Objective is one trade between error and time. Its score for a program is the
// weighted mean error in bits, plus Haste times the logarithm of the time.
type Objective struct {
	Uniform, Everyday float64 // The weights of those kinds of points.
	Haste             float64

	// Within, if set, rules out a program that takes more than this share of the
	// time of the most accurate one.
	Within float64
	// Shuns rules out the programs with some devices.
	Shuns dag.Device

	// Careful makes one rounding count half, large errors several times over, and
	// harm far more. It also gives weight to each Hard point. As the result is
	// for people to read, it charges for length.
	Careful bool
}

// hardWeight makes one total failure cost about a third of a bit, which pays for a branch.
const hardWeight = 1.0 / 640

// Weights returns the weight of one point of each kind, per unit of loss.
func (o Objective) Weights(s *Set) (w [Kinds]float64) {
	if w[Uniform] = o.Uniform / float64(s.uniform); s.everyday > 0 {
		w[Everyday] = o.Everyday / float64(s.everyday)
	} else {
		w[Uniform] += o.Everyday / float64(s.uniform)
	}
	if o.Careful {
		w[Hard] = hardWeight
	}
	for k := range w {
		w[k] /= Bit
	}
	return w
}

// Allows reports whether a program is of a kind that the objective can use.
func (o Objective) Allows(c *Scored) bool { return !c.Uses.Has(o.Shuns) }

// Length is the score of so many nodes.
func (o Objective) Length(nodes int) float64 {
	if o.Careful {
		return 0.12 * math.Log(float64(8+nodes))
	}
	return 0
}

// Time is a cost as the objective sees it.
func (o Objective) Time(c dag.Cost) float64 {
	return (o.Uniform*c[Uniform] + o.Everyday*c[Everyday]) / (o.Uniform + o.Everyday)
}

// Scored is a program with its losses on some Set.
type Scored struct {
	ID   dag.ID
	Cost dag.Cost
	Uses dag.Uses
	Loss []Loss

	// The first of each is plain and the second careful.
	views [2][]Loss
	sums  [2][Kinds]float64
}

// Tally must be called once Loss is set or changed. It uses the memory of spare,
// which has room for two columns or is nil.
func (c *Scored) Tally(s *Set, width int, spare []Loss) {
	const knee, steepness = 5 * Bit / 2, 3
	n := len(c.Loss)
	if spare == nil {
		spare = make([]Loss, 2*n)
	}
	plain, careful := spare[:n], spare[n:2*n]
	for k := range Kinds {
		start, end := s.Span(k)
		var sums [2]int
		for p := start; p < end; p++ {
			loss := int(c.Loss[p])
			a, b := min(loss, width*Bit), loss+steepness*max(loss-knee, 0)-min(loss, Bit)/2
			plain[p], careful[p], sums[0], sums[1] = Loss(a), Loss(b), sums[0]+a, sums[1]+b
		}
		c.sums[0][k], c.sums[1][k] = float64(sums[0]), float64(sums[1])
	}
	c.views = [2][]Loss{plain, careful}
}

func (o Objective) view() int {
	if o.Careful {
		return 1
	}
	return 0
}

// Losses returns the losses as the objective counts them.
func (o Objective) Losses(c *Scored) []Loss { return c.views[o.view()] }

// Error is the first part of the score.
func (o Objective) Error(s *Set, c *Scored) (sum float64) {
	for k, w := range o.Weights(s) {
		sum += w * c.sums[o.view()][k]
	}
	return sum
}

// Score is lower for a better program. The overhead is that of a Meter.
func (o Objective) Score(s *Set, c *Scored, overhead float64) float64 {
	return o.Error(s, c) + o.Haste*math.Log(overhead+o.Time(c.Cost)) + o.Length(c.Uses.Nodes)
}

// Price is the score that one unit of cost adds to a program like c.
func (o Objective) Price(c *Scored, overhead float64) float64 {
	return o.Haste / (overhead + o.Time(c.Cost))
}
