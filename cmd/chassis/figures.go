package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/diag"
)

func bitsText(bits float64) string { return strconv.FormatFloat(bits, 'f', 2, 64) }

func costText(cost float64) string {
	return strconv.FormatFloat(math.Round(cost*100)/100, 'f', -1, 64)
}

// guessMark comes before a figure that rests on a guessed cost, and guessNote explains it.
const guessMark, guessNote = "?", "? rests on a guessed cost"

// markOf is what comes before a figure that is made of these programs' costs.
func markOf(programs ...core.Program) string {
	if slices.ContainsFunc(programs, func(p core.Program) bool { return len(p.GuessedCosts) > 0 }) {
		return guessMark
	}
	return ""
}

// beyond writes x with enough places to show on which side of limit it is.
func beyond(x, limit float64) string {
	for places := 2; ; places++ {
		text := strconv.FormatFloat(x, 'f', places, 64)
		if shown, _ := strconv.ParseFloat(text, 64); (shown > limit) == (x > limit) {
			return text
		}
	}
}

// pointText writes an input, with the arguments in order.
func pointText(r *core.Result, point map[string]float64) string {
	var parts []string
	for _, arg := range r.Variables() {
		if x, ok := point[arg]; ok {
			size := 64
			if r.Precision == "binary32" && float64(float32(x)) == x {
				size = 32
			}
			parts = append(parts, diag.Printable(arg)+" = "+strconv.FormatFloat(x, 'g', -1, size))
		}
	}
	return strings.Join(parts, ", ")
}

// worstText words the largest error found, and where.
func worstText(r *core.Result, p core.Program) string {
	text := bitsText(p.WorstErrorBits) + " bits"
	if at := pointText(r, p.WorstInput); at != "" && p.WorstErrorBits > 0 {
		text += ", at " + at
	}
	if r.Undecided != "" {
		text += "; unknown where " + diag.Printable(r.Undecided)
	}
	return text
}

// usualReliableBits is for a stored result without that field.
const usualReliableBits = 8

// reliabilityText says where a program holds.
func reliabilityText(r *core.Result, p core.Program) string {
	at, over := pointText(r, p.UnreliableInput), fmt.Sprintf("over %d bits", cmp.Or(r.ReliableBits, usualReliableBits))
	switch sizes := p.ReliableSizes; {
	case p.IllConditioned:
		return "the formula itself is ill-conditioned near " + pointText(r, rounded(p.UnreliableInput)) + ", and " + over + " are lost there"
	case sizes == nil && at == "":
		return "an error " + over + " was found"
	case sizes == nil:
		return "an error " + over + " was found at everyday sizes, such as " + at
	case isPowerOfTen(sizes[0]) && isPowerOfTen(sizes[1]):
		return "no error " + over + " found for sizes from " + sizeText(sizes[0]) + " to " + sizeText(sizes[1])
	case isPowerOfTen(sizes[0]):
		return "no error " + over + " found for sizes from " + sizeText(sizes[0]) + " up"
	case isPowerOfTen(sizes[1]):
		return "no error " + over + " found for sizes up to " + sizeText(sizes[1])
	case r.Undecided != "":
		return "no error " + over + " found where the true result is decided"
	}
	return "no error " + over + " found at any size"
}

// rounded keeps the digits of a point that say where it is.
func rounded(point core.Point) core.Point {
	near := core.Point{}
	for name, x := range point {
		near[name], _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 6, 64), 64)
	}
	return near
}

// isPowerOfTen tells a bound that a failure set from an end of the format.
func isPowerOfTen(size float64) bool { return strings.HasPrefix(sizeText(size), "1e") }

func sizeText(size float64) string {
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(size, 'e', -1, 64), "e")
	n, _ := strconv.Atoi(exponent)
	return digits + "e" + strconv.Itoa(n)
}

func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// failsEveryday reports whether a program that looks cheap would be wrong for
// inputs of ordinary size: on average it loses an eighth of its bits there, and
// clearly more than the input does.
func failsEveryday(r *core.Result, p core.Program) bool {
	limit := 8.0
	if r.Precision != "binary64" {
		limit = 4
	}
	return p.EverydayErrorBits > limit && (r.Input == nil || p.EverydayErrorBits > r.Input.EverydayErrorBits+1)
}

// clip shortens text to at most width characters.
func clip(text string, width int) string {
	if runes := []rune(text); len(runes) > width {
		return string(runes[:width-3]) + "..."
	}
	return text
}
