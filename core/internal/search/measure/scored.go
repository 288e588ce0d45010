package measure

import (
	"math"
	"slices"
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
	Each []Loss // With several results, the losses of all of them at each point in turn.

	views     [Views][]Loss
	sums      [Views][Kinds]float64
	felt      [Kinds]float64 // Sums of policy.Felt.
	counts    policy.Misses  // Those that are no sum of a view, not yet scaled. Extreme is of the Hard points alone.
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

// A reading is one Loss in each view, and as it is felt.
type reading struct{ plain, tail, miss, felt Loss }

// readings has a table for each format.
var readings sync.Map

func readingsFor(f ieee.Format) []reading {
	if known, ok := readings.Load(f); ok {
		return known.([]reading)
	}
	table, width, lost := make([]reading, Harm+1), f.Width()*Bit, int(policy.LostBits(f)*Bit)
	for i := range table {
		loss, bits := i, float64(i)/Bit
		if loss >= lost && i != int(Harm) {
			loss = width
		}
		tail := loss + policy.TailSlope*max(loss-policy.TailKnee*Bit, 0) - min(loss, Bit)/2
		table[i] = reading{Loss(min(i, width)), Loss(tail), Loss(policy.Severity(f, bits) * totalMiss), Loss(policy.Felt(f, bits) * Bit)}
	}
	table[Signal] = reading{plain: Loss(width)}
	readings.Store(f, table)
	return table
}

const totalMiss = policy.MissBits * Bit

// Tally must be called once Loss is set or has grown. It takes in the points that it has not seen. The
// first time it uses the memory of spare, which has room for a column in each of the Views, or is nil.
func (c *Scored) Tally(s *Set, f ieee.Format, spare []Loss) {
	seen, n, table := len(c.views[plainView]), len(c.Loss), readingsFor(f)
	for v, old := range c.views {
		if spare != nil {
			old = spare[v*n:][:0:n]
		}
		c.views[v] = slices.Grow(old, n-seen)[:n]
	}
	s.classify(f)
	for k := range Kinds {
		start, end := s.Span(k)
		if start = max(start, seen); start < end {
			c.tally(s, f, table, k, start, end)
		}
	}
}

// tally takes in some points of one kind.
func (c *Scored) tally(s *Set, f ieee.Format, table []reading, k Kind, start, end int) {
	losses := c.Loss[start:end]
	plain, tail, miss := c.views[plainView][start:][:len(losses)], c.views[tailView][start:][:len(losses)], c.views[missView][start:][:len(losses)]
	var plains, tails, misses, felt int
	for p, loss := range losses {
		r := &table[loss]
		plain[p], tail[p], miss[p] = r.plain, r.tail, r.miss
		plains, tails, misses, felt = plains+int(r.plain), tails+int(r.tail), misses+int(r.miss), felt+int(r.felt)
	}
	if len(c.Each) > 0 && k != Hard {
		misses, felt = c.tallyResults(s, f, table, k, start, end)
	} else if misses > 0 {
		for p, ordinary := range s.Points.Ordinary[start:end] {
			if (k != Uniform || ordinary) && miss[p] != 0 {
				before := table[losses[p]]
				r := c.count(s, f, k, start+p, c.worstResult(start+p), 1, before)
				miss[p], misses, felt = r.miss, misses+int(r.miss)-int(before.miss), felt+int(r.felt)-int(before.felt)
			}
		}
	}
	c.sums[plainView][k] += float64(plains)
	c.sums[tailView][k] += float64(tails)
	c.sums[missView][k] += float64(misses)
	c.felt[k] += float64(felt)
}

// count notes a miss of one result at point p, or a share of one, and returns its reading there.
func (c *Scored) count(s *Set, f ieee.Format, k Kind, p, result int, share float64, r reading) reading {
	loss := c.Loss[p]
	if len(c.Each) > 0 {
		loss = c.resultsAt(p)[result]
	}
	switch ordinary := s.Points.Ordinary[p]; {
	case !ordinary && k == Hard && s.scales[p] != moderate:
		if s.scales[p] == scattered {
			r.miss /= 1 / policy.ExtremeShare
		} else if policy.Plausible(f, float64(loss)/Bit) {
			r.miss *= policy.PlausibleMisses
		}
		c.counts.Extreme += share * float64(r.miss)
		return r
	case !ordinary:
	case loss == Harm:
		c.Regresses, r.miss = true, Harm
	case loss == Broken:
		c.counts.Broken += share
		r.miss *= brokenMisses
	case policy.Amplified(s.Want(result*s.Len()+p), float64(loss)/Bit):
		r.miss, r.felt = r.miss/(1/policy.AmplifiedShare), r.felt/(1/policy.AmplifiedShare)
		return r
	}
	if k == Everyday && loss > policy.GrossBits*Bit {
		c.counts.Gross += share
	}
	return r
}

// brokenMisses is how many misses a Broken result counts as. That shows covers and branches what the Burden makes of it.
const brokenMisses = 3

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
	sums, scale := c.sums[missView], max(1, hardPoints/float64(max(s.Len()-s.uniform-s.everyday, 1)))
	return policy.Misses{
		Extreme:  (sums[Uniform]*policy.UniformPoints/float64(s.uniform) + scale*c.counts.Extreme) / totalMiss,
		Everyday: sums[Everyday] * policy.EverydayPoints / float64(max(s.everyday, 1)) / totalMiss,
		Gross:    c.counts.Gross * policy.EverydayPoints / float64(max(s.everyday, 1)),
		Moderate: scale * (sums[Hard] - c.counts.Extreme) / totalMiss,
		Broken:   c.counts.Broken,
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
