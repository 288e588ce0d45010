package protocol

import "github.com/chassis-fp/chassis/internal/target"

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
