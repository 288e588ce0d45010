package protocol

import (
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/target"
)

// FromOperator encodes an operator that has a link, all but its code.
func FromOperator(op *target.Operator) *Operator {
	link := op.Link
	wanted := &Operator{
		Link: link.Name, Library: link.Library, Part: uint32(link.Part), Target: link.Target,
		Result: FromFormat(op.Result), Worker: link.Worker, Init: link.Init, Lanes: uint32(link.Lanes),
	}
	for _, f := range op.Args {
		wanted.Args = append(wanted.Args, FromFormat(f))
	}
	return wanted
}

// Mistake is the error for a link that failed, at the place in its description that is to blame.
func (o *Outcome) Mistake(link *target.Link) error {
	if o.Status == Outcome_BAD_LIBRARY {
		return diag.Errorf(link.LibrarySpan, "cannot load the library: %s", o.Cause)
	}
	return diag.Errorf(link.Span, "%s", o.Cause)
}
