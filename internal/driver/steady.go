package driver

import (
	"math"
	"math/rand/v2"
	"time"
)

const (
	// lap is how long one timing aims to be: long beside the clock's step, and
	// short enough that some timings are not interrupted.
	lap        = 100 * time.Microsecond
	maxRepeats = 1 << 12

	// A figure is steady after minRounds, if the least of its even rounds and the
	// least of its odd ones are within tolerance.
	minRounds = 6
	tolerance = 0.01
)

// Trial is something to time. Run goes over all the points, repeats times.
type Trial struct {
	Points int
	Run    func(repeats int) (time.Duration, error)
}

// Trial times function i at the points.
func (h *Harness) Trial(i int, cols [][]float64, points int) Trial {
	return Trial{points, func(repeats int) (time.Duration, error) {
		answer, err := h.ask(i, cols, points, repeats)
		if err != nil {
			return 0, err
		}
		return time.Duration(answer[0]), nil
	}}
}

// Steady returns the least time that each trial took for a point, in nanoseconds.
//
// The trials take shuffled turns, so that a slow spell of the machine hits them
// alike. All of them go on for half of patience, which outlasts such spells.
// Those that are not yet steady get the other half.
func Steady(trials []Trial, patience time.Duration) ([]float64, error) {
	type record struct {
		repeats int
		least   [2]float64
	}
	records := make([]record, len(trials))
	for i := range records {
		records[i] = record{1, [2]float64{math.Inf(1), math.Inf(1)}}
	}
	random := rand.New(rand.NewPCG(1, 1))
	var start time.Time
	for round, busy := 0, true; busy; round++ {
		if round == 1 { // The first round may have had to compile.
			start = time.Now()
		}
		busy = false
		for _, i := range random.Perm(len(trials)) {
			r, spent := &records[i], time.Since(start)
			steady := math.Abs(r.least[0]-r.least[1]) <= tolerance*r.least[0]
			if round >= minRounds && (spent > patience || steady && spent > patience/2) {
				continue
			}
			elapsed, err := trials[i].Run(r.repeats)
			if err != nil {
				return nil, err
			}
			busy = true
			pass := float64(max(elapsed, 1)) / float64(r.repeats)
			r.least[round%2] = min(r.least[round%2], pass/float64(trials[i].Points))
			r.repeats = int(min(float64(lap)/pass+1, maxRepeats))
		}
	}
	times := make([]float64, len(trials))
	for i, r := range records {
		times[i] = min(r.least[0], r.least[1])
	}
	return times, nil
}
