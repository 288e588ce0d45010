package main

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/chassis-fp/chassis/core"
)

func tradeOffs() *core.Result {
	return &core.Result{
		Status: statusOK, Target: "c", Evaluation: "native", Precision: "binary64", Args: []string{"x"}, Formula: "(- (exp x) 1)", Best: 2,
		Preferred: map[core.Preference]int{core.PreferSimple: 2, core.PreferAccuracy: 2, core.PreferSpeed: 1},
		Input:     &core.Program{Size: 2, Cost: 6, ErrorBits: 38, EverydayErrorBits: 2, WorstErrorBits: 62, WorstInput: map[string]float64{"x": 1e-17}, FPCore: "(FPCore (x) (- (exp x) 1))"},
		Frontier: []core.Program{
			{Cost: 2, ErrorBits: 1, EverydayErrorBits: 50, WorstErrorBits: 63, FPCore: "(FPCore (x) x)"},
			{Size: 2, Cost: 3, ErrorBits: 3, EverydayErrorBits: 2, WorstErrorBits: 40, FPCore: "(FPCore (x) (fma x (* x 0.5) x))"},
			{Size: 1, ReliableSizes: &[2]float64{1e-150, 1e150}, Cost: 8, ErrorBits: 0.001, WorstErrorBits: 1, WorstInput: map[string]float64{"x": 0.5}, FPCore: "(FPCore (x) (expm1 x))", Code: "the code\n"},
		},
	}
}

func atMost(limit float64) bound { return bound{limit, true} }

func TestABudgetChoosesOrSaysHowNearWeCame(t *testing.T) {
	for _, c := range []struct {
		budget budget
		choice int
		miss   string
	}{
		{budget{bits: atMost(50)}, 0, ""},
		{budget{bits: atMost(3)}, 1, ""},
		{budget{bits: atMost(2.5)}, 2, ""},
		{budget{cost: atMost(7)}, 1, ""},
		{budget{cost: atMost(8)}, 2, ""},
		{budget{bits: atMost(60), cost: atMost(8)}, 0, ""},
		{budget{cost: atMost(1)}, -1, "no program is within --max-cost 1: the nearest costs 2.00"},
		{budget{bits: atMost(0)}, -1, "no program is within --max-error 0: the nearest has a mean error of 0.001 bits, and 0.00 on everyday inputs, at a cost of 8"},
		{budget{bits: atMost(1), cost: atMost(4)}, -1, "no program is within --max-error 1 and --max-cost 4: the nearest has a mean error of 3.00 bits, and 2.00 on everyday inputs, at a cost of 3"},
	} {
		r := tradeOffs()
		assert.Equal(t, c.choice, c.budget.choose(r.Frontier), c.budget)
		c.budget.enforce(r)
		assert.Equal(t, c.miss, r.Error)
		assert.Equal(t, c.choice == 0, len(r.Warnings) > 0, "only the cheapest program fails on everyday inputs")
	}
}
