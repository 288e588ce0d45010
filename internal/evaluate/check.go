package evaluate

import (
	"errors"
	"fmt"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

// Check names the first rule of package program that a batch breaks.
func (m *Machine) Check(b program.Batch) error {
	for n := range b.Nodes {
		if err := m.checkNode(b, n); err != nil {
			return fmt.Errorf("node %d of a batch: %w", n, err)
		}
	}
	for _, n := range b.Outputs {
		if n < 0 || n >= len(b.Nodes) {
			return fmt.Errorf("a batch has no node %d to output", n)
		}
	}
	return nil
}

func (m *Machine) checkNode(b program.Batch, n int) error {
	node := &b.Nodes[n]
	for _, a := range node.Args {
		if a < 0 || a >= n {
			return fmt.Errorf("operand %d is not an earlier node", a)
		}
	}
	var truth ieee.Format
	args, result := make([]ieee.Format, 0, 3), node.Format
	switch op := node.Op; {
	case op == expr.Var:
		if node.Index < 0 || node.Index >= len(b.Inputs) || len(b.Inputs[node.Index]) != b.Points*Stride(result) {
			return fmt.Errorf("input %d is not a column of %d points", node.Index, b.Points)
		}
	case op == expr.Num:
	case op == expr.Call:
		if node.Index < 0 || node.Index >= len(m.Operators) {
			return fmt.Errorf("there is no operator %d", node.Index)
		}
		args, result = m.Operators[node.Index].Args, m.Operators[node.Index].Result
	case op == expr.If:
		args = append(args, truth, result, result)
	case op < expr.NumOps && op.Boolean():
		operand := truth
		if op.Class() != expr.Logic && len(node.Args) > 0 {
			operand = b.Nodes[node.Args[0]].Format
		}
		args, result = append(args, operand, operand)[:op.Arity()], truth
	default:
		return errors.New("arithmetic must be a call")
	}
	if len(node.Args) != len(args) || node.Format != result {
		return fmt.Errorf("it must take %d operands and give %v", len(args), result)
	}
	for i, a := range node.Args {
		if b.Nodes[a].Format != args[i] {
			return fmt.Errorf("operand %d is %v, not %v", i, b.Nodes[a].Format, args[i])
		}
	}
	return nil
}
