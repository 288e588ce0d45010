package core

import (
	"fmt"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
)

// guessedCosts lists the operators of some programs whose cost was neither given nor measured.
func (j *job) guessedCosts(programs ...dag.ID) (keys []string) {
	if len(j.target.guesses) == 0 {
		return nil
	}
	for _, id := range programs {
		for _, node := range j.graph.Program(id).Nodes {
			if node.Op != expr.Call {
				continue
			}
			if op := j.graph.Target.Operators[node.Index]; op.CostUnknown {
				keys = append(keys, op.Key())
			}
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// warnOfGuesses says, once for each of these operators, why its cost is a guess and what to do.
func (j *job) warnOfGuesses(keys []string) {
	for _, key := range keys {
		cause := diag.Headline(j.target.guesses[key].Error())
		warning := fmt.Sprintf("the cost of %s is a guess, as it could not be measured: %s\n"+
			"the costs and speed-ups that count it may be far off, and so may the recommendation; give it a `cost` in the target's HCL", key, cause)
		if !slices.Contains(j.result.Warnings, warning) {
			j.result.Warnings = append(j.result.Warnings, warning)
		}
	}
}
