package dag

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// fusedForms are the meanings of fma with its product or its addend negated.
var fusedForms = map[string][2]bool{
	"(- (* x0 x1) x2)":     {false, true},
	"(- x2 (* x0 x1))":     {true, false},
	"(+ (- (* x0 x1)) x2)": {true, false},
	"(+ (* (- x0) x1) x2)": {true, false},
	"(- (- (* x0 x1)) x2)": {true, true},
	"(- (* (- x0) x1) x2)": {true, true},
}

type fusedKey struct {
	negated [2]bool
	format  ieee.Format
}

// unsigned strips a negation, also one written as a product with -1.
func (g *Graph) unsigned(id ID) (operand ID, negated bool) {
	switch args := g.Operands(id); g.Does(id) {
	case expr.Neg:
		return args[0], true
	case expr.Mul:
		if x, ok := g.Value(args[1]); ok && x == -1 && g.isExact(args[1]) {
			return args[0], true
		}
	}
	return id, false
}

// absorbSigns does op with fewer changes of sign and the same rounding, or returns None.
func (g *Graph) absorbSigns(op expr.Op, f ieee.Format, args []ID) ID {
	if op != expr.Add && op != expr.Sub && op != expr.Neg && op != expr.Fabs && op != expr.Fma || slices.Contains(args, None) {
		return None
	}
	var plain [3]ID
	var negated [3]bool
	for i, a := range args {
		plain[i], negated[i] = g.unsigned(a)
	}
	switch {
	case op == expr.Fabs && g.Does(args[0]) == expr.Fabs:
		return g.Convert(args[0], f)
	case len(args) == 1 && g.nodes[args[0]].Op == expr.Num && g.Format(args[0]) == f:
		return g.signed(op, args[0])
	case negated == [3]bool{}:
	case op == expr.Neg:
		return g.Convert(plain[0], f)
	case op == expr.Fabs:
		return g.apply(op, f, plain[0])
	case op == expr.Add && negated[1]:
		return g.apply(expr.Sub, f, args[0], plain[1])
	case op == expr.Add:
		return g.apply(expr.Sub, f, args[1], plain[0])
	case op == expr.Sub && negated[1]:
		return g.apply(expr.Add, f, args[0], plain[1])
	case op == expr.Fma:
		if i, ok := g.fused[fusedKey{[2]bool{negated[0] != negated[1], negated[2]}, f}]; ok {
			return g.Call(i, plain[:]...)
		}
	}
	return None
}
