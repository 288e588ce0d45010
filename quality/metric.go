package main

import (
	"fmt"
	"math"

	"github.com/chassis-fp/chassis/core"
)

// A metric is one figure of a result. Less is better.
type metric struct {
	name string
	of   func(core.Result) float64

	// The figures of a ratio are averaged and compared by their logarithms.
	ratio bool
	// margin is the least change in a group's mean that counts, in bits or as a
	// fraction. It covers a rare turn in one or two formulas, which a few seeds miss.
	margin float64
}

var metrics = []metric{
	{name: "error", margin: 0.08, of: func(r core.Result) float64 { return best(r).ErrorBits }},
	{name: "everyday", margin: 0.08, of: func(r core.Result) float64 { return best(r).EverydayErrorBits }},
	{name: "worst", margin: 3, of: func(r core.Result) float64 { return best(r).WorstErrorBits }},
	{name: "least", margin: 0.08, of: func(r core.Result) float64 { return preferred(core.PreferAccuracy)(r).ErrorBits }},
	{name: "size", ratio: true, margin: 0.1, of: func(r core.Result) float64 { return float64(max(best(r).Size, 1)) }},
	{name: "cost", ratio: true, margin: 0.08, of: func(r core.Result) float64 { return best(r).Cost }},
	{name: "fast", ratio: true, margin: 0.08, of: fastCost},
	{name: "rough", ratio: true, margin: 0.08, of: roughCost},
}

func best(r core.Result) core.Program { return r.Frontier[r.Best] }

func preferred(prefer core.Preference) func(core.Result) core.Program {
	return func(r core.Result) core.Program { return r.Frontier[r.Preferred[prefer]] }
}

// fastCost is the least cost of a program that loses two bits at most, on both means.
func fastCost(r core.Result) float64 { return leastCost(r, 2) }

// roughCost is that of one which keeps about 21 bits of a binary64, or 11 of a binary32.
func roughCost(r core.Result) float64 {
	if r.Precision == "binary32" {
		return leastCost(r, 13)
	}
	return leastCost(r, 32)
}

// leastCost is the recommended program's cost if no cheaper one is within bits.
func leastCost(r core.Result, bits float64) float64 {
	cost := best(r).Cost
	for _, p := range r.Frontier {
		if max(p.ErrorBits, p.EverydayErrorBits) <= bits {
			cost = min(cost, p.Cost)
		}
	}
	return cost
}

// scale maps a figure to where it is averaged, and unscale maps it back.
func (m metric) scale(x float64) float64 {
	if m.ratio {
		return math.Log(x)
	}
	return x
}

func (m metric) unscale(x float64) float64 {
	if m.ratio {
		return math.Exp(x)
	}
	return x
}

// change words a difference of scaled figures.
func (m metric) change(d float64) string {
	if m.ratio {
		return fmt.Sprintf("%+.1f%%", 100*math.Expm1(d))
	}
	return fmt.Sprintf("%+.2f", d)
}

func mean(xs []float64) (sum float64) {
	for _, x := range xs {
		sum += x
	}
	return sum / float64(len(xs))
}

// deviation is the sample standard deviation.
func deviation(xs []float64) float64 {
	centre, squares := mean(xs), 0.0
	for _, x := range xs {
		squares += (x - centre) * (x - centre)
	}
	return math.Sqrt(squares / float64(max(len(xs)-1, 1)))
}
