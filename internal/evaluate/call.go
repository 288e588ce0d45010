package evaluate

import (
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

// Call is the batch that applies one operator to a column for each of its arguments. Node k is argument k.
func Call(operator int, args []ieee.Format, result ieee.Format, columns [][]float64) program.Batch {
	b := program.Batch{Points: len(columns[0]) / Stride(args[0]), Inputs: columns, Outputs: []int{len(args)}}
	call := program.Node{Op: expr.Call, Index: operator, Format: result}
	for k, f := range args {
		b.Nodes, call.Args = append(b.Nodes, program.Node{Op: expr.Var, Index: k, Format: f}), append(call.Args, k)
	}
	b.Nodes = append(b.Nodes, call)
	return b
}
