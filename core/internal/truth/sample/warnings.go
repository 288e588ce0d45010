package sample

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
)

// The shares of the bit patterns from which a gap in the measurement is worth a warning.
const (
	muchUndefined = 0.25
	muchUndecided = 0.05
	muchOverflow  = 0.2
)

// fewPoints is the size of sample below which a mean error can be off by bits.
const fewPoints = 500

// Warnings says what the points so far leave unmeasured.
func (s *Sampler) Warnings() []string {
	var warnings []string
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	if share := s.undefinedShare(); share >= muchUndefined {
		warn("the formula is undefined for %s of the inputs, which are not measured; :pre can exclude them", percent(share))
	}
	if region := s.Undecided(); region != "" {
		amount := "some"
		if share := s.undecidedShare(); share >= muchUndecided {
			amount = percent(share) + " of the"
		}
		warn("the true result is undecided for %s inputs, found where %s; no error is measured there, not even the worst", amount, region)
	}
	if share := ratio(s.seen.infinite, s.seen.valid); share >= muchOverflow {
		correct := "infinity"
		if s.problem.Saturates {
			correct = "the largest value"
		} else if !s.problem.Format.HasInf() {
			correct = "NaN"
		}
		warn("the true result overflows %s for %s of the valid inputs, where %s counts as correct", s.problem.Format, percent(share), correct)
	}
	if s.thin || s.alike {
		warn("valid inputs are too rare to draw uniformly, so the mean errors weigh them unevenly")
	}
	if s.given < min(s.asked/2, fewPoints) {
		warn("valid inputs are rare or costly to evaluate: only %d of %d were found, so the errors are rough", s.given, s.asked)
	}
	return warnings
}

func ratio(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

func percent(share float64) string {
	if share > 0.975 {
		return "nearly all"
	}
	return fmt.Sprintf("about %.0f%%", 5*math.Round(20*share))
}

// undefinedShare estimates how much of what :pre allows is outside the domain.
func (s *Sampler) undefinedShare() float64 {
	const draws, least = 512, 32
	r, holds, defined := *s.cover.region, s.cover.constraints[0], s.cover.constraints[1]
	whole := r.whole()
	if _, always := r.test(defined, whole); always {
		return 0
	}
	rng, b := rand.New(rand.NewPCG(0, surveyStream)), r.whole()
	allowed, undefined := 0, 0
	for k, limit := 0, r.work+20*millisecond; k < draws && (k < least || r.work < limit); k++ {
		for v, a := range r.axes {
			b[v] = interval.Point(a.draw(rng, a.inward(whole[v])))
		}
		if never, _ := r.test(holds, b); never {
			continue
		}
		allowed++
		if never, _ := r.test(defined, b); never {
			undefined++
		}
	}
	return ratio(undefined, max(allowed, least))
}
