package policy

import (
	"cmp"
	"slices"
)

// Preference is what a user wants most of the recommended program.
type Preference int

// The preferences.
const (
	PreferSimple Preference = iota
	PreferAccuracy
	PreferSpeed
	Preferences // How many there are.
)

// MaxPrograms is the most programs on a frontier.
const MaxPrograms = 24

// Choice is the choice among one formula's programs.
type Choice struct {
	Programs []*Figures
	Input    *Figures // One of the Programs, or nil if the target cannot run the formula as written.
	Overhead float64  // The cost of any call.
	SIMD     bool     // Whether the target's rivals are vector libraries.
}

// Recommend returns the program for a preference.
func (c Choice) Recommend(prefer Preference) *Figures {
	switch {
	case prefer == PreferSpeed:
		return c.fastest()
	case prefer == PreferSimple && c.SIMD:
		return c.libraryGrade()
	case prefer == PreferSimple:
		return c.simplest()
	}
	best, _ := c.Accurate()
	// For vectors even the default may be a function written out, so the most accurate may be one too.
	if c.SIMD {
		if usual := c.libraryGrade(); usual.Score() < best.Score()-tolerance {
			return usual
		}
	}
	return best
}

// Repairable returns the program that only harm keeps from being recommended, if it is
// well ahead of the one that is. Otherwise it returns nil.
func (c Choice) Repairable(prefer Preference) *Figures {
	switch prefer {
	case PreferSimple:
		return c.repairableSimple()
	case PreferAccuracy:
		return c.repairableAccurate()
	default: // A repair would cost the speed.
		return nil
	}
}

func (c Choice) time(p *Figures) float64 { return c.Overhead + p.Cost.Mean() }

// within reports whether neither of p's mean errors exceeds the input's by more than so many bits.
func (c Choice) within(p *Figures, bits float64) bool {
	return p.Error[0] <= c.Input.Error[0]+bits && p.Error[1] <= c.Input.Error[1]+bits
}

// least is the first program with the least key, of those that pass a test, or nil.
func least(programs []*Figures, key func(*Figures) float64, passes func(*Figures) bool) *Figures {
	passed := slices.DeleteFunc(slices.Clone(programs), func(p *Figures) bool { return !passes(p) })
	if len(passed) == 0 {
		return nil
	}
	return slices.MinFunc(passed, func(a, b *Figures) int { return cmp.Compare(key(a), key(b)) })
}

func mostAccurate(programs []*Figures, passes func(*Figures) bool) *Figures {
	return least(programs, (*Figures).Score, passes)
}

// Dominates reports whether p is no worse than q in both costs and in both means.
func (p *Figures) Dominates(q *Figures) bool {
	return p.Cost[0] <= q.Cost[0] && p.Cost[1] <= q.Cost[1] && p.Error[0] <= q.Error[0] && p.Error[1] <= q.Error[1]
}
