// Package target is what Chassis knows about a target: its operators, their
// meanings and their costs, with all imports and overrides resolved.
package target

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/internal/diag"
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
	Name        string
	Description string      // One line, for a list of targets.
	Operators   []*Operator // In a fixed order; programs refer to them by index.
	Language    *Language

	Conditionals   Conditionals
	IfCost         float64 // Of a conditional, with one comparison.
	MispredictCost float64 // Of one mispredicted jump, where Conditionals is Predicted.
	VariableCost   float64 // Of each argument that a program uses.
	CallCost       float64 // Of calling a function that does nothing.
	Window         float64 // How many operations the processor has under way at once, or 0 if costs add up.

	// LiteralCost has a key for each format that the target can compute in.
	LiteralCost map[ieee.Format]float64

	// Flush has the formats whose subnormal numbers count as zero in comparisons, and
	// in each operator that does not say otherwise.
	Flush ieee.Set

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

	// Table is how many of the last Args are the entries of a table. They have the
	// result's format, and a program gives literals for them.
	Table int

	Meaning *expr.Expr // Over the reals; Var i is argument i. That of a cast is Var 0.
	Domain  *expr.Expr // Where the operator may be used; nil for everywhere.

	// Reference is set if the operator is opaque. Its link gives the function's true values, which
	// exist only in its Domain. It may be the operator's own link.
	Reference *Operator

	Cost float64
	Timing

	// IEEE promises the result of IEEE 754, special values included, and no
	// exception, but for what Flush and Saturates say.
	IEEE bool

	Flush     ieee.Set // The formats in which a subnormal operand or result counts as zero.
	OwnFlush  bool     // Whether that is the operator's choice, and not its target's.
	Saturates bool     // Whether it gives the largest value in place of an infinity.

	Ulps     float64  // The largest error, which a proof may rely on; 0 if there is no such claim.
	AbsError float64  // Likewise. A result may keep to either bound.
	Moderate Moderate // Tighter than Ulps, or zero.
	Mostly   float64  // The ulps that it keeps to at 95% of everyday points, or 0. Only plugin check reads it.

	// Worst says that Ulps is the worst case of one link, and no model of its everyday
	// results. The search then goes by Usual, which is 0 if that is not declared.
	Worst bool
	Usual float64

	CostUnknown bool     // No cost was given or measured, so Cost is 1.
	ArgNames    []string // As the description has them.
	Emit        Template // Hole i is argument i.
	EmitFor     string   // The language of the target that gave Emit, if that had one.
	Link        *Link    // Nil if the operator is evaluated from its meaning.

	Pair *Pair // Set if the operator is one of the two results of a call.

	// Into computes the operator in the array of an operand, which is the hole after
	// the arguments'. Update is a statement that leaves the result in the first argument.
	// An operator with Into promises that Emit makes a new array.
	Into, Update Template

	// ConstantFlags are needed where an operand is constant. They keep a compiler
	// from computing the operator in a way of its own.
	ConstantFlags []string

	// Folds says that the tool chain computes the operator ahead of time if all its
	// operands are constant.
	Folds bool

	// Shortcuts are the cases in which the tool chain treats one constant operand
	// specially; the first that applies counts. Nil leaves open which there are.
	Shortcuts []Shortcut
}

// Shortcut is what a tool chain computes in place of an operator with a certain literal operand.
type Shortcut struct {
	Arg        int
	Value      float64
	Named      *expr.Expr // If not nil, the operand must be this constant, which Value only rounds.
	PowerOfTwo bool       // Instead of Value: any of either sign that is normal, and has a normal reciprocal.

	// Is has the operator's meaning in this case, and its arguments as variables.
	// It is nil where only ConstantFlags can say what is computed.
	Is *expr.Expr
}

// Applies reports whether the shortcut is taken where its argument is x, in the format f.
func (s Shortcut) Applies(x float64, f ieee.Format) bool {
	if !s.PowerOfTwo {
		return x == s.Value || s.Named != nil && x == f.Round(s.Value)
	}
	fraction, exponent := math.Frexp(math.Abs(x))
	return fraction == 0.5 && max(exponent-1, 1-exponent) <= -f.MinExp()
}

// Link says what evaluates an operator.
type Link struct {
	Name    string   // What the back end calls it.
	Library string   // The shared library that has Name as a symbol, if any.
	Worker  []string // Otherwise, the command of the worker that knows Name, if any.

	Init  []string // Symbols of Library to call once, before anything else.
	Lanes int      // How many values Name takes and returns in a vector, or 0 for a scalar.
	Flush ieee.Set // What it flushes by itself. The host sees to the rest of its operator's Flush.

	Plugin string // The executable that the description came from; empty for a plain file.
	Part   int    // Which of the plugins built into that executable.
	Target string // The target whose block gave the link.

	Span, LibrarySpan diag.Span
}

// Standard returns FPCore's own operator of this name and arity, if there is one.
func (o *Operator) Standard() (expr.Op, bool) {
	op, ok := expr.Lookup(o.Name, len(o.Args))
	return op, ok && op != expr.If && !op.Boolean() && !op.Entry().Extension
}

// Key tells the operator from all others of its target, and names it in a file
// of costs: "pow(binary64, binary64) binary64", or "lookup(binary32, binary32[8]) binary32".
func (o *Operator) Key() string {
	args := make([]string, o.Inputs())
	for i := range args {
		args[i] = o.Args[i].String()
	}
	if o.Table > 0 {
		args = append(args, o.Result.String()+"["+strconv.Itoa(o.Table)+"]")
	}
	return o.Name + "(" + strings.Join(args, ", ") + ") " + o.Result.String()
}

// Valid is the condition under which a call gives a value of the meaning, or nil for everywhere.
func (o *Operator) Valid() *expr.Expr {
	if o.Reference != nil {
		return o.Reference.Domain
	}
	return o.Domain
}

// Takes reports whether a point, which gives each argument by its place, is in the Domain.
func (o *Operator) Takes(point func(k int) float64) bool {
	return o.Domain == nil || o.Domain.Compute(o.Args[0], point) == 1
}

// At spells a value for each of the first arguments: "x = 1, y = 0.5".
func (o *Operator) At(values []float64) string {
	args := make([]string, len(values))
	for i, x := range values {
		args[i] = o.ArgNames[i] + " = " + o.Args[i].Spell(x)
	}
	return strings.Join(args, ", ")
}

// Formats lists the formats of the arguments and then that of the result.
func (o *Operator) Formats() []ieee.Format { return append(slices.Clip(o.Args), o.Result) }

// Wide reports whether an argument or the result is in a wide format.
func (o *Operator) Wide() bool {
	return o.Result.Wide() || slices.ContainsFunc(o.Args, ieee.Format.Wide)
}

// OnSign reports whether the operator only copies or changes a sign, which needs no arithmetic.
func (o *Operator) OnSign() bool {
	standard, ok := o.Standard()
	return ok && (standard == expr.Neg || standard == expr.Fabs || standard == expr.Copysign)
}

// Saturates reports whether no operator can overflow to an infinity or NaN in a format, and some would but for saturation.
func (t *Target) Saturates(f ieee.Format) (some bool) {
	for _, op := range t.Operators {
		if op.Result != f {
			continue
		}
		widens := op.Meaning.Op == expr.Var && f.Contains(op.Args[0])
		if !op.Saturates && !widens && !op.Meaning.Op.Entry().Exact {
			return false
		}
		some = some || op.Saturates
	}
	return some
}

// Selects reports whether a conditional can be written so that it takes no jump.
func (t *Target) Selects() bool {
	if t.Language == nil || t.Language.Templates["if"] == "" {
		return true
	}
	for f := range t.LiteralCost {
		if t.Language.Template("select", f) != "" {
			return true
		}
	}
	return false
}

// SIMD reports whether a program works on the lanes of a register. One that broadcasts works on whole arrays.
func (t *Target) SIMD() bool {
	return t.Conditionals == Vector && t.Language.Templates["broadcast"] == ""
}
