// Package sdk is all that the author of a Chassis plugin imports.
//
// A plugin is a description and a back end. The description is HCL, which says
// what each operator means, what it costs and how it is written; Chassis reads
// it. The back end gives each operator's link a function over columns of
// numbers. The SDK does the rest: the handshake, the protocol, literals,
// comparisons and conditionals.
//
// A plugin must leave its standard input and output alone. What it writes to
// standard error is shown to the user if it fails. The SDK never calls two of a
// plugin's functions at once.
package sdk

import (
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

// Plugin is one or more targets and the means to evaluate their operators.
type Plugin struct {
	// HCL holds the descriptions: every file at its root that ends in ".hcl",
	// in the order of their names. A helper block may name any other file at its
	// root. It is usually an embed.FS.
	HCL fs.FS

	// Extends are the plugins whose targets these extend. What is inherited from
	// them is evaluated in this process.
	Extends []Plugin

	// Open starts the back end for the links that the named target's own blocks
	// give. It is called at most once for each target, and only if one of those
	// links is needed. An error that wraps ErrMissing makes Chassis emulate the
	// operators; any other is reported to the user.
	Open func(target string) (*Backend, error)

	// Tidy lays out the finished code of a language that says tidy = true, as a formatter
	// does. It returns one text for each, and must not change what any computes. If it lacks a tool, it
	// also returns an error that wraps ErrMissing, which becomes a warning. The texts may then be nil.
	Tidy func(sources []string) ([]string, error)
}

// Backend evaluates operators. Only Link is required.
type Backend struct {
	// Link finds the function for an operator. An error that wraps
	// ErrUnsupported drops the operator; any other is a mistake in the description.
	Link func(op Operator) (Func, error)

	// Flush lets a back end with slow round trips do many calls in one. If it is
	// set, a Func may just note its columns, and out need only be filled when
	// Flush returns. No call between two flushes reads the result of another.
	Flush func() error

	// Time runs op over the columns args, repeats times in a hot loop, and
	// returns how long that took. If it is nil, the SDK times the operator's Func.
	Time func(op Operator, args [][]float64, repeats int) (time.Duration, error)

	// Flags are added to the language's, for paths known only at run time.
	Flags []string

	// Driver, if set, replaces the run command of the language's driver.
	Driver []string

	// Compiler, if set, replaces the program of that driver's build command.
	Compiler string
}

// Operator is what a back end is told about an operator.
type Operator struct {
	Link   string // The description's link attribute.
	Args   []Format
	Result Format

	// Code is complete source in the target's language that defines the operator
	// as the function chassis_operator, for a back end that interprets it.
	Code string

	// Formats has the name of each argument's format, and then that of the result's, as
	// Rounding takes them. Only a name tells e4m3 from (float 4 8), which has the same widths.
	Formats []string
}

func newOperator(link string, args []ieee.Format, result ieee.Format) Operator {
	op := Operator{Link: link, Result: Format{result.Exp, result.Sig}}
	for _, f := range args {
		op.Args, op.Formats = append(op.Args, Format{f.Exp, f.Sig}), append(op.Formats, f.String())
	}
	op.Formats = append(op.Formats, result.String())
	return op
}

// Func sets out[i] to the operator's result at args[0][i], args[1][i] and so on.
// Each value is exact in its format, and each result must be. A value in
// binary80 takes two elements, which hold a C long double.
//
// A Func is given any values, also outside the operator's domain. It must set all
// of out, and must not change args, nor keep the slices.
type Func func(out []float64, args [][]float64) error

// Format is a binary floating-point format of IEEE 754's kind: Exp bits of exponent and
// Sig bits of significand, the hidden one included. For e4m3, use Rounding.
type Format struct{ Exp, Sig int }

// Round returns the value of f nearest to x, with ties to even.
func (f Format) Round(x float64) float64 { return f.ieee().Round(x) }

// String spells the format as FPCore does, such as "binary32" or "(float 5 8)".
func (f Format) String() string { return f.ieee().String() }

func (f Format) ieee() ieee.Format { return ieee.Format{Exp: f.Exp, Sig: f.Sig} }

// Rounding returns the function that rounds to the format of a name, such as "e4m3", "bfloat16" or
// "(float 4 8)". An overflow gives the largest value if saturate is set, and otherwise an infinity, or NaN in e4m3.
func Rounding(format string, saturate bool) (func(float64) float64, error) {
	f, ok, err := ieee.Parse(format)
	if err != nil {
		return nil, err
	} else if !ok || f.Wide() {
		return nil, fmt.Errorf("cannot round to the format %q", format)
	}
	return func(x float64) float64 { return f.Fit(f.Round(x), saturate) }, nil
}

var (
	// ErrMissing says that a back end is not on this machine.
	ErrMissing = errors.New("back end missing")

	// ErrUnsupported says that this version of a back end lacks an operator.
	ErrUnsupported = errors.New("operator not supported")
)

// Raised is the result to give where the target's language raises an exception.
// It is a NaN that no later operator absorbs. The description must say
// raises = true.
func Raised() float64 { return program.Raised() }

// Funcs is the simplest back end: a function for each link.
type Funcs map[string]Func

// Open suits Plugin.Open.
func (f Funcs) Open(string) (*Backend, error) {
	return &Backend{Link: func(op Operator) (Func, error) {
		if fn, ok := f[op.Link]; ok {
			return fn, nil
		}
		return nil, fmt.Errorf("the plugin has no function %q", op.Link)
	}}, nil
}
