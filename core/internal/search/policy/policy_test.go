package policy

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
)

func program(cost, uniform, everyday, worst float64) *Figures {
	return &Figures{Cost: dag.Cost{cost, cost}, Error: [2]float64{uniform, everyday}, Worst: worst}
}

func (p *Figures) with(traits dag.Trait) *Figures {
	p.Traits = traits
	return p
}

// choice takes the first program for the input.
func choice(programs ...*Figures) Choice {
	return Choice{Programs: programs, Input: programs[0], Overhead: 1}
}

func TestWhatIsRecommendedForAccuracy(t *testing.T) {
	harmful := program(3, 0, 0, 60)
	harmful.Harmful = true
	poor := program(2, 30, 2, 60)
	for name, c := range map[string]struct {
		programs []*Figures
		want     int
	}{
		"the least score":                     {[]*Figures{poor, program(3, 5, 1, 60), program(9, 1, 1, 9)}, 2},
		"the cheaper of two that are close":   {[]*Figures{poor, program(8.9, 1.04, 1, 9), program(9, 1, 1, 9)}, 1},
		"nothing worse on one mean":           {[]*Figures{poor, program(3, 0, 2.2, 60), program(9, 9, 2, 60)}, 2},
		"nothing that does harm":              {[]*Figures{poor, harmful, program(9, 9, 2, 60)}, 2},
		"no function written out":             {[]*Figures{poor, program(3, 0, 0, 1).with(dag.Inline), program(9, 9, 2, 60)}, 2},
		"no comparison left out":              {[]*Figures{poor, program(3, 0, 0, 1).with(dag.DropsComparison)}, 0},
		"an accurate input, unchanged":        {[]*Figures{program(2, 0.3, 0.4, 2), program(1.9, 0.1, 0.1, 1), program(9, 0, 0, 0)}, 0},
		"a clear saving on an accurate input": {[]*Figures{program(2, 0.3, 0.4, 2), program(1, 0.3, 0.4, 2)}, 1},
		"no wide format for a small gain":     {[]*Figures{poor, program(7, 0.1, 0.4, 60), program(6, 0, 0, 40).with(dag.Wide)}, 1},
		"a wide format for a cure":            {[]*Figures{poor, program(7, 0.1, 0.4, 60), program(6, 0, 0, 1).with(dag.Wide)}, 2},
		"no dear way to save half a rounding": {[]*Figures{poor, program(3, 0.2, 0.4, 2), program(9, 0, 0, 0)}, 1},
	} {
		assert.Same(t, c.programs[c.want], choice(c.programs...).Recommend(PreferAccuracy), name)
	}
}

func TestOnlyAClearLeadIsWorthRepair(t *testing.T) {
	harmful := program(3, 1, 1, 60)
	harmful.Harmful = true
	assert.Same(t, harmful, choice(program(2, 30, 2, 60), harmful).Repairable(PreferAccuracy))
	assert.Nil(t, choice(program(2, 1.1, 1, 60), harmful).Repairable(PreferAccuracy))
}

func TestTheSearchAimsAtNothingThatCannotBeRecommended(t *testing.T) {
	for trait := dag.Trait(1); trait != 0; trait <<= 1 {
		p := program(1, 0, 0, 0).with(trait)
		assert.Equal(t, choice(program(2, 30, 2, 60), p).eligible(p), Best.Allows(p.Uses), trait)
		assert.Equal(t, choice(program(2, 30, 2, 60), p).readable(p), Simple.Allows(p.Uses), trait)
	}
}

// sized is a program with so many operations and misses, and the errors that go with those.
func sized(operations int, misses Misses) *Figures {
	p := program(float64(operations), misses.Extreme/20, 0.3+misses.Everyday/20, 60)
	p.Operations, p.Misses, p.Felt = operations, misses, p.Error
	return p
}

func (p *Figures) branching(n float64) *Figures {
	p.Branches = n
	return p
}

func TestWhatIsRecommendedForSimplicity(t *testing.T) {
	overflows, cancels := Misses{Extreme: 250}, Misses{Extreme: 250, Everyday: 60, Gross: 40, Moderate: 80}
	regresses, harmsExtremes := sized(4, Misses{}), sized(4, Misses{Extreme: 1})
	regresses.Harmful, regresses.Regresses, harmsExtremes.Harmful = true, true, true
	for name, c := range map[string]struct {
		programs []*Figures
		want     int
	}{
		"one more operation for all of the range":  {[]*Figures{sized(2, overflows), sized(3, Misses{}), sized(10, Misses{}).branching(2)}, 1},
		"one guard for most of it":                 {[]*Figures{sized(5, overflows), sized(10, Misses{Extreme: 30}).branching(1)}, 1},
		"no second program for it":                 {[]*Figures{sized(10, overflows), sized(36, Misses{}).branching(1)}, 0},
		"any fair length for everyday inputs":      {[]*Figures{sized(5, cancels), sized(24, overflows).branching(1)}, 1},
		"no range at the price of moderate inputs": {[]*Figures{sized(9, cancels), sized(15, overflows), sized(18, Misses{Moderate: 20})}, 1},
		"no wider format":                          {[]*Figures{sized(5, overflows), sized(5, Misses{}).with(dag.Foreign)}, 0},
		"no double-word arithmetic":                {[]*Figures{sized(5, cancels), sized(12, Misses{}).with(dag.DoubleWord)}, 0},
		"no guard that hides undefined inputs":     {[]*Figures{sized(8, overflows), sized(12, Misses{Extreme: 80}).with(dag.Hides)}, 0},
		"no harm at an ordinary point":             {[]*Figures{sized(4, overflows), regresses}, 0},
		"but harm at an extreme one":               {[]*Figures{sized(4, overflows), harmsExtremes}, 1},
		"the input, over a program that only ties": {[]*Figures{sized(4, Misses{Extreme: 1}), sized(4, Misses{Extreme: 0.9})}, 0},
	} {
		assert.Same(t, c.programs[c.want], choice(c.programs...).Recommend(PreferSimple), name)
	}
}

func TestTheFastestIsNoLessAccurateThanTheInput(t *testing.T) {
	harmful := program(1, 1, 1, 3)
	harmful.Harmful = true
	programs := []*Figures{program(9, 1, 1, 3), program(0.5, 1, 1.2, 3), program(0.7, 1, 1, 9), harmful, program(4, 1, 1, 3).with(dag.Inline), program(5, 0, 0, 0)}
	assert.Same(t, programs[4], choice(programs...).Recommend(PreferSpeed))
}

func TestOnSIMDTheSimplestIsTheFastestWithinFourUlps(t *testing.T) {
	c := choice(program(9, 1, 1, 1), program(2, 1, 1, 2.6), program(4, 1, 1, 2.3).with(dag.Inline))
	assert.NotSame(t, c.Programs[2], c.Recommend(PreferSimple))
	c.SIMD = true
	assert.Same(t, c.Programs[2], c.Recommend(PreferSimple))
}
