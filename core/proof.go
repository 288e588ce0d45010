package core

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// Proof bounds the distance between what the target computes for a program and the real formula, at every
// input that meets the precondition and at which the formula has a value. docs/proofs.md has the method.
type Proof struct {
	// A bound that could not be proved is nil, and Notes say why.
	Abs  *float64 `json:"abs"`
	Rel  *float64 `json:"rel"`  // As a share of the real result's size, or of RelFloor if that is larger.
	Ulps *float64 `json:"ulps"` // In units of the real result's last place.

	// RelFloor is the least normal number if the real result may be below that, as it is next to a zero. Otherwise it is 0.
	RelFloor float64 `json:"rel_floor,omitempty"`

	Method  string   `json:"method"`           // ByAnalysis or ByExhaustion.
	Inputs  int64    `json:"inputs,omitempty"` // How many were run, for the second.
	Assumes []string `json:"assumes"`          // What the bounds take on trust about the target.
	Notes   []string `json:"notes,omitempty"`  // Why a bound is missing or may be loose, and what would help.
}

// The methods of a Proof.
const (
	ByAnalysis   = "analysis"   // From the errors that the target declares.
	ByExhaustion = "exhaustion" // By running every input.
)

// Found reports whether there is any bound.
func (p *Proof) Found() bool { return p.Abs != nil || p.Rel != nil || p.Ulps != nil }

// weaken makes p hold for another result too.
func (p *Proof) weaken(other *Proof) {
	larger := func(a, b *float64) *float64 {
		if a == nil || b == nil {
			return nil
		}
		return new(max(*a, *b))
	}
	p.Abs, p.Rel, p.Ulps, p.RelFloor = larger(p.Abs, other.Abs), larger(p.Rel, other.Rel), larger(p.Ulps, other.Ulps), max(p.RelFloor, other.RelFloor)
	if p.Inputs = min(p.Inputs, other.Inputs); other.Method != p.Method {
		p.Method = ByAnalysis
	}
	for _, claim := range other.Assumes {
		if !slices.Contains(p.Assumes, claim) {
			p.Assumes = append(p.Assumes, claim)
		}
	}
	if p.Rel == nil {
		p.RelFloor = 0
	}
	if !p.Found() {
		p.Assumes = []string{}
	}
}

// String words the bounds, rounded up.
func (p *Proof) String() string {
	if p.Abs != nil && *p.Abs == 0 {
		return "exact"
	}
	var parts []string
	if p.Abs != nil {
		parts = append(parts, "absolute error <= "+upward(*p.Abs))
	}
	if p.Rel != nil {
		parts = append(parts, "relative error <= "+upward(*p.Rel))
	}
	if p.Ulps != nil {
		parts = append(parts, "ulps <= "+upward(*p.Ulps))
	}
	if parts == nil {
		return "no bound"
	}
	return strings.Join(parts, ", ")
}

// upward writes a bound in three digits, and never as less than it is.
func upward(x float64) string {
	const digits = 3
	text := strconv.FormatFloat(x, 'e', digits-1, 64)
	if shown, _ := new(big.Rat).SetString(text); shown.Cmp(new(big.Rat).SetFloat64(x)) < 0 {
		fraction, exponent, _ := strings.Cut(text, "e")
		whole, _ := strconv.Atoi(strings.Replace(fraction, ".", "", 1))
		power, _ := strconv.Atoi(exponent)
		text = strconv.Itoa(whole+1) + "e" + strconv.Itoa(power-digits+1)
	}
	const exactEnough = 64 // Unlike a float64, this holds three digits at either end of the range.
	value, _, _ := big.ParseFloat(text, 10, exactEnough, big.ToNearestEven)
	return value.Text('g', digits)
}
