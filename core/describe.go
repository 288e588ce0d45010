package core

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/host"
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/internal/program"
)

// Installed is a target that Open finds by its name, or a plugin that is broken.
type Installed struct {
	Name    string
	Aliases []string
	Err     error // If set, Name is that of the plugin's file.

	Language, Summary string // As in its Description. They are empty if that has a mistake, which Open reports.
}

// Targets lists what is installed. It starts every plugin, but no back end.
func Targets(ctx context.Context) []Installed {
	var list []Installed
	for _, t := range host.List(ctx) {
		list = append(list, Installed{t.Name, t.Aliases, t.Err, t.Language, t.Summary})
	}
	return list
}

// Description is what Chassis knows about a target. All its costs share one unit.
type Description struct {
	Name, Summary, Language string

	// Missing says why the target is emulated. It is empty if the back end is here.
	Missing string

	Conditionals                     string // "scalar", "vector" or "predicted".
	IfCost, MispredictCost, CallCost float64
	LiteralCosts                     map[string]float64 // By format.

	Operators []Operator
}

// Operator is one of a target's instructions or functions, at one signature.
type Operator struct {
	Name            string
	Args            []string // Their names.
	Formats         []string // Those of the arguments, and then that of the result.
	Meaning, Domain string   // In FPCore. Domain is empty for everywhere.

	Cost        float64
	CostUnknown bool // The cost was neither given nor measured.
}

// Describe returns the target's description.
func (t *Target) Describe() Description {
	from := t.session.Target()
	d := Description{
		Name: from.Name, Summary: from.Description, Language: from.Language.Name, Missing: t.session.Missing(),
		Conditionals: string(from.Conditionals), LiteralCosts: map[string]float64{},
		IfCost: from.IfCost, MispredictCost: from.MispredictCost, CallCost: from.CallCost,
	}
	for f, cost := range from.LiteralCost {
		d.LiteralCosts[f.String()] = cost
	}
	for _, op := range from.Operators {
		o := Operator{Name: op.Name, Args: slices.Clone(op.ArgNames), Cost: op.Cost, CostUnknown: op.CostUnknown}
		for _, f := range op.Formats() {
			o.Formats = append(o.Formats, f.String())
		}
		var args []program.Arg
		for _, name := range op.ArgNames {
			args = append(args, program.Arg{Name: name})
		}
		if o.Meaning = fpcore.WriteExpr(args, op.Meaning); op.Domain != nil {
			o.Domain = fpcore.WriteExpr(args, op.Domain)
		}
		d.Operators = append(d.Operators, o)
	}
	return d
}
