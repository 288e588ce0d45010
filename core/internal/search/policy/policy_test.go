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
func choice(programs ...*Figures) Choice { return Choice{programs, programs[0], 1} }

func TestWhatIsRecommended(t *testing.T) {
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
		best, _ := choice(c.programs...).Recommend()
		assert.Same(t, c.programs[c.want], best, name)
	}
}

func TestOnlyAClearLeadIsWorthRepair(t *testing.T) {
	harmful := program(3, 1, 1, 60)
	harmful.Harmful = true
	assert.Same(t, harmful, choice(program(2, 30, 2, 60), harmful).Repairable())
	assert.Nil(t, choice(program(2, 1.1, 1, 60), harmful).Repairable())
}

func TestTheSearchAimsAtNothingThatCannotBeRecommended(t *testing.T) {
	for trait := dag.Trait(1); trait != 0; trait <<= 1 {
		p := program(1, 0, 0, 0).with(trait)
		assert.Equal(t, choice(program(2, 30, 2, 60), p).eligible(p), Best.Allows(p.Uses), trait)
	}
}
