// Package target is what Chassis knows about a target: its operators, their
// meanings and their costs, with all imports and overrides resolved.
package target

import (
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Conditionals says what a conditional costs besides its test and IfCost.
type Conditionals string

// The ways to pay for a conditional.
const (
	Scalar    Conditionals = "scalar"    // The dearer arm.
	Vector    Conditionals = "vector"    // Both arms, which are both computed.
	Predicted Conditionals = "predicted" // Each arm by its share of the inputs, plus mispredictions.
)

// Target is a resolved description. Its costs share one unit.
type Target struct {
	Name      string
	Operators []*Operator // In a fixed order; programs refer to them by index.

	Conditionals   Conditionals
	IfCost         float64 // Of a conditional, with one comparison.
	MispredictCost float64 // Of one mispredicted jump, where Conditionals is Predicted.
	VariableCost   float64 // Of each argument that a program uses.
	CallCost       float64 // Of calling a function that does nothing.

	// LiteralCost has a key for each format that the target can compute in.
	LiteralCost map[ieee.Format]float64

	// Raises is set if some operator can give program.Raised.
	Raises bool
}

// Operator is one instruction or function at one signature.
type Operator struct {
	// Name spells the operator in FPCore and in --without. Operators that differ
	// in their formats may share one. A name of FPCore's own, such as "-", "exp"
	// or "cast", marks what a formula run as written uses for that operator.
	Name   string
	Args   []ieee.Format
	Result ieee.Format

	Meaning *expr.Expr // Over the reals; Var i is argument i. That of a cast is Var 0.
	Domain  *expr.Expr // Where the operator may be used; nil for everywhere.
	Cost    float64

	// IEEE promises the result of IEEE 754, special values included, and no
	// exception. The host may then compute the operator itself while it searches.
	IEEE bool
}
