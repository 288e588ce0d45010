package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/diag"
)

type row struct {
	mark, label string
	program     core.Program
	paint       func(string) string // May be nil.
}

// frontierRow labels a program by its number, and by the preferences that pick it.
func frontierRow(r *core.Result, i int) row {
	var words []string
	for _, prefer := range core.Preferences() {
		if at, ok := r.Preferred[prefer]; ok && at == i {
			words = append(words, string(prefer))
		}
	}
	if len(words) == len(core.Preferences()) {
		words = []string{"all three"}
	}
	return row{label: strings.TrimSpace(strconv.Itoa(i+1) + " " + strings.Join(words, ", ")), program: r.Frontier[i]}
}

const (
	// A short table has up to so many trades, besides the preferences.
	maxTrades = 3
	// A trade gains so much ErrorScore on each cheaper row, and is so many times as fast as each that is more accurate.
	tradeGain, tradeSpeedUp = 0.5, 1.15
)

// shownPrograms picks the rows of a table. A short one has the recommended program, the three
// preferences, and the real trades between them, the largest gain first.
func shownPrograms(r *core.Result, all bool) []int {
	shown := []int{r.Best}
	for _, i := range r.Preferred {
		shown = append(shown, i)
	}
	for i := range r.Frontier {
		if all {
			shown = append(shown, i)
		}
	}
	for range maxTrades {
		next, most := -1, tradeGain
		for i := slices.Min(shown); i < slices.Max(shown); i++ {
			if gain := tradeGainOf(r, r.Frontier[i], shown); gain > most {
				next, most = i, gain
			}
		}
		if next >= 0 {
			shown = append(shown, next)
		}
	}
	slices.Sort(shown)
	return slices.Compact(shown)
}

// tradeGainOf is the least that p gains in accuracy on the rows which are about as fast or faster.
func tradeGainOf(r *core.Result, p core.Program, shown []int) float64 {
	if failsEveryday(r, p) {
		return 0
	}
	var gains []float64
	for _, i := range shown {
		if other := r.Frontier[i]; other.Cost < tradeSpeedUp*p.Cost || other.Cost <= p.Cost {
			gains = append(gains, other.ErrorScore()-p.ErrorScore())
		}
	}
	return slices.Min(gains)
}

func printTable(p *page, r *core.Result, rows []row) {
	width := len("input")
	for _, row := range rows {
		width = max(width, len(row.label))
	}
	layout := "%1s %-" + strconv.Itoa(width) + "s%6s%8s%10s"
	const errors = "%8s%10s%7s  "
	p.printf("%s\n", p.faint(fmt.Sprintf(layout, "", "", "", "", "")+"  ---- bits of error ----"))
	p.printf("%s\n", p.faint(fmt.Sprintf(layout+errors, "", "", "size", "cost", "speed-up", "mean", "everyday", "worst")+"program"))
	guessed := false
	for _, row := range rows {
		program, speedUp := row.program, "-"
		cost := markOf(program) + fmt.Sprintf("%.2f", program.Cost)
		guessed = guessed || markOf(program) != ""
		if r.Input != nil && program.Cost > 0 {
			speedUp = markOf(program, *r.Input) + fmt.Sprintf("%.2fx", r.Input.Cost/program.Cost)
		}
		line := fmt.Sprintf(layout+errors, row.mark, row.label, strconv.Itoa(program.Size), cost, speedUp,
			bitsText(program.ErrorBits), bitsText(program.EverydayErrorBits), bitsText(program.WorstErrorBits))
		line += clip(diag.Printable(core.Infix(program.FPCore)), max(lineWidth-len(line), 20))
		if row.paint != nil {
			line = row.paint(line)
		}
		p.printf("%s\n", line)
	}
	if guessed {
		p.printf("%s\n", p.yellow(guessNote))
	}
}
