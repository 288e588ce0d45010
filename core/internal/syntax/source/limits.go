package source

import "github.com/chassis-fp/chassis/internal/diag"

// The limits on input, which docs/input.md states. They keep the time and
// memory of reading small, whatever the file holds.
const (
	MaxBytes      = 8 << 20   // In one file.
	MaxFormulas   = 50_000    // In one file.
	MaxFileNodes  = 1_000_000 // In one file, after inlining.
	MaxFileTokens = 1_000_000 // In one file.
	MaxTokens     = 500_000   // In one formula.
	MaxNodes      = 50_000    // In one formula, after inlining.
	MaxDepth      = 5_000     // Of brackets and calls.
	MaxVariables  = 256       // Of one formula, with each element of an array as one.
	MaxResults    = 32        // Of one formula.
	MaxExponent   = 10_000    // Of a literal, as a power of ten.
	MaxWord       = 10_000    // Bytes in one literal or name.
)

// PastLimit reports input that has more of something than the limit allows.
func PastLimit(at diag.Span, what string, limit int) *diag.Error {
	return diag.Errorf(at, "too many %s: the limit is %d", what, limit)
}
