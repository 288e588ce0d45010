package main

import (
	"cmp"
	"slices"

	"github.com/chassis-fp/chassis/core"
)

// budget is the most error and cost that the user will accept.
type budget struct{ bits, cost bound }

// meanError is the figure that --max-error bounds.
func meanError(p core.Program) float64 { return max(p.ErrorBits, p.EverydayErrorBits) }

// least returns the first of the programs with the least key.
func least(programs []core.Program, key func(core.Program) float64) core.Program {
	return slices.MinFunc(programs, func(a, b core.Program) int { return cmp.Compare(key(a), key(b)) })
}

func (b budget) given() bool { return b.bits.given || b.cost.given }

// affordable returns the start of a frontier that is within the limit on cost.
func (b budget) affordable(frontier []core.Program) []core.Program {
	if i := slices.IndexFunc(frontier, func(p core.Program) bool { return !b.cost.allows(p.Cost) }); i >= 0 {
		return frontier[:i]
	}
	return frontier
}

// choose returns the index of the program that suits the budget, or -1.
func (b budget) choose(frontier []core.Program) int {
	programs := b.affordable(frontier)
	if b.bits.given || len(programs) == 0 {
		return slices.IndexFunc(programs, func(p core.Program) bool { return b.bits.allows(meanError(p)) })
	}
	best := least(programs, core.Program.ErrorScore).ErrorScore()
	return slices.IndexFunc(programs, func(p core.Program) bool { return p.ErrorScore() == best })
}

// enforce fails r if no program suits the budget, and says how near one came.
func (b budget) enforce(r *core.Result) {
	if r.Status != statusOK || !b.given() {
		return
	}
	if i := b.choose(r.Frontier); i >= 0 {
		if p := r.Frontier[i]; failsEveryday(r, p) {
			r.Warnings = append(r.Warnings, "the program for this budget fails on everyday inputs, with "+bitsText(p.EverydayErrorBits)+" bits of error")
		}
		return
	}
	programs := b.affordable(r.Frontier)
	if len(programs) == 0 {
		fail(r, "no program is within --max-cost %s: the nearest costs %s", &b.cost, markOf(r.Frontier[0])+beyond(r.Frontier[0].Cost, b.cost.limit))
		return
	}
	limits, nearest := "--max-error "+b.bits.String(), least(programs, meanError)
	if b.cost.given {
		limits += " and --max-cost " + b.cost.String()
	}
	fail(r, "no program is within %s: the nearest has %s, at a cost of %s",
		limits, meanErrors(nearest, b.bits.limit), markOf(nearest)+costText(nearest.Cost))
}

// meanErrors words the two figures that a limit applies to.
func meanErrors(p core.Program, limit float64) string {
	return "a mean error of " + beyond(p.ErrorBits, limit) + " bits, and " + beyond(p.EverydayErrorBits, limit) + " on everyday inputs"
}
