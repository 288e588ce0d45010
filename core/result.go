package core

import (
	"encoding/json"
	"strconv"

	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/program"
)

// ResultVersion is the version of the JSON form of a Result.
const ResultVersion = 1

// Result is what compiling one formula gave. It is also the JSON that the
// command prints; docs/json.md describes each field.
type Result struct {
	Version int    `json:"version"`
	Name    string `json:"name"`
	Status  string `json:"status"`          // "ok" or "error".
	Error   string `json:"error,omitempty"` // The cause is on its first line.

	Target     string   `json:"target"`
	Language   string   `json:"language"`
	Flags      []string `json:"flags"`      // What the compiler and linker need.
	Evaluation string   `json:"evaluation"` // "native" or "emulated".

	Args      []string `json:"args"`
	Lengths   []int    `json:"lengths,omitempty"` // For each argument, 0 or the length of its array. Nil if none is one.
	Outputs   int      `json:"outputs,omitempty"` // The number of results, if there are several.
	Precision string   `json:"precision"`
	Formula   string   `json:"formula"`       // The input's body, in FPCore.
	Pre       string   `json:"pre,omitempty"` // Its precondition, in FPCore.

	Input    *Program  `json:"input"`          // Nil if the target cannot express it.
	Alts     []Program `json:"alts,omitempty"` // The :alt programs; only Score fills it.
	Frontier []Program `json:"frontier"`       // Cheapest first.
	Best     int       `json:"best"`           // Index of the program to recommend.

	// Preferred has the index of the program for each preference. Only Compile and Explain fill it.
	Preferred map[Preference]int `json:"preferred,omitempty"`

	// Budget is set if the Options had one. It is about the recommended program.
	Budget *BudgetCheck `json:"budget,omitempty"`

	// Undecided says where inputs were found whose true value is not known, such as
	// "x >= 7100". No error covers them. It is empty if none was found.
	Undecided string `json:"undecided,omitempty"`

	// ReliableBits is the error that ReliableSizes are about: 8, or less in a format with fewer digits than that.
	ReliableBits int `json:"reliable_bits,omitempty"`

	Profiles []Profile `json:"profiles,omitempty"`
	Warnings []string  `json:"warnings,omitempty"` // What was not measured.
}

// Variables lists the names that a Point has, in order. An array has one for each element, as in "u[0]".
func (r *Result) Variables() (names []string) {
	for i, arg := range r.Args {
		if i >= len(r.Lengths) || r.Lengths[i] == 0 {
			names = append(names, arg)
			continue
		}
		for k := range min(r.Lengths[i], source.MaxVariables) {
			names = append(names, program.ElementName(arg, k))
		}
	}
	return names
}

// Program is one implementation of a formula, measured on the target. With several
// results, the error at a point is that of the worst.
type Program struct {
	Cost              float64 `json:"cost"`
	Size              int     `json:"size"`                  // Its distinct operations, tests and casts included.
	Nanoseconds       float64 `json:"nanoseconds,omitempty"` // Per point; only Bench fills it.
	ErrorBits         float64 `json:"error_bits"`
	EverydayErrorBits float64 `json:"everyday_error_bits"`
	WorstErrorBits    float64 `json:"worst_error_bits"` // Found, not proved.
	WorstInput        Point   `json:"worst_input"`

	// GuessedCosts lists its operators whose cost was neither given nor measured. If there are any,
	// Cost is a guess, and so is a speed-up of or over this program. The Result's Warnings say why.
	GuessedCosts []string `json:"guessed_costs,omitempty"`

	// ReliableSizes is a range of sizes. No error over the result's ReliableBits was found where each argument is 0 or in it.
	// It is nil if one was found at everyday sizes, such as at UnreliableInput.
	ReliableSizes   *[2]float64 `json:"reliable_sizes"`
	UnreliableInput Point       `json:"unreliable_input,omitempty"`
	// IllConditioned says that the formula itself explains those errors. It is tried for the recommended program.
	IllConditioned bool `json:"ill_conditioned,omitempty"`

	Proved *Proof `json:"proved,omitempty"` // Set if the Options ask to Prove.
	Gappa  string `json:"gappa,omitempty"`  // The script that they ask for.

	FPCore string   `json:"fpcore"`
	Code   string   `json:"code"`
	Symbol string   `json:"symbol"`
	Flags  []string `json:"flags"` // What the compiler and linker need for this program alone.

	// Caveats say what it does where the formula is undefined or overflows, if that may surprise.
	Caveats []string `json:"caveats,omitempty"`

	// Curves has one for each of the Result's Profiles, if the Options ask for them.
	Curves []Curve `json:"curves,omitempty"`

	// Heading is a comment to put above Code, on its formula, range and errors. Only the command fills it.
	Heading string `json:"heading,omitempty"`

	timed *program.Program // What Bench times in its place, if no harness can call it.
}

// ErrorScore weighs the three errors as the recommendation does. Less is better.
// It is for comparing programs, and its scale may change.
func (p Program) ErrorScore() float64 {
	return (&policy.Figures{Error: [2]float64{p.ErrorBits, p.EverydayErrorBits}, Worst: p.WorstErrorBits}).Score()
}

// Point gives each argument's value by its name.
type Point map[string]float64

// MarshalJSON gives a large value an exponent. Written out in digits, it would be
// read by some languages as an integer, and a slightly different one.
func (p Point) MarshalJSON() ([]byte, error) {
	if p == nil {
		return []byte("null"), nil
	}
	numbers := make(map[string]json.Number, len(p))
	for name, x := range p {
		numbers[name] = json.Number(strconv.FormatFloat(x, 'g', -1, 64))
	}
	return json.Marshal(numbers)
}

// Profile shows how the error varies with one argument. The test points are
// sorted by that argument and cut into groups of equal size.
type Profile struct {
	Arg      string    `json:"arg"`
	At       []float64 `json:"at"`                 // The argument's median in each group.
	Input    []float64 `json:"input,omitempty"`    // Mean bits of error of the input in each group.
	Best     []float64 `json:"best"`               // The same for the best program.
	Branches []float64 `json:"branches,omitempty"` // Where the best program branches on this argument.
}

// Curve is any one program's line in a Profile.
type Curve struct {
	Bits     []float64 `json:"bits"`               // Its mean error in each group.
	Branches []float64 `json:"branches,omitempty"` // Where it branches on the argument.
}

// Explanation says what is wrong with a formula, and how it was improved.
type Explanation struct {
	Result   Result    `json:"result"`
	Findings []Finding `json:"findings"` // The most serious first.
	Steps    []Step    `json:"steps"`    // From the input to the best program.
}

// Finding is a subexpression that loses accuracy or could cost less.
type Finding struct {
	// Cause is "cancellation", "overflow", "underflow", "ill-conditioned",
	// "approximation" (an operator that is itself inexact) or "cost".
	Cause string `json:"cause"`
	// Message has the place and the cause on its first line, then the marked source.
	Message   string  `json:"message"`
	ErrorBits float64 `json:"error_bits,omitempty"` // Lost here, at Input.
	Input     Point   `json:"input,omitempty"`
	Saving    float64 `json:"saving,omitempty"` // In the target's unit of cost.

	// GuessedCosts makes Saving a guess, as it does a Program's Cost.
	GuessedCosts []string `json:"guessed_costs,omitempty"`
}

// Step is one change on the way to the best program.
type Step struct {
	Action string `json:"action"`
	FPCore string `json:"fpcore"` // The body after the change.
}
