package emit

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// Flags returns what the compiler and linker need for the programs to have their
// errors and their costs. It is never nil.
func Flags(t *target.Target, programs ...*program.Program) []string {
	sources := make([]Source, len(programs))
	for i, p := range programs {
		sources[i] = Write(t, p, Symbol(t, ""))
	}
	return FlagsOf(t, sources...)
}

// FlagsOf is Flags for programs that have been written.
func FlagsOf(t *target.Target, sources ...Source) []string {
	flags := []string{}
	// A helper's flags stay together, since one may be the value of another, as in -I DIR.
	var lists [][]string
	for _, source := range sources {
		for _, flag := range constantFlags(t, source.program) {
			if !slices.Contains(flags, flag) {
				flags = append(flags, flag)
			}
		}
		for _, h := range source.helpers {
			if !slices.ContainsFunc(lists, func(list []string) bool { return slices.Equal(list, h.Flags) }) {
				lists = append(lists, h.Flags)
			}
		}
	}
	flags = append(append(flags, dialectOf(t).Flags...), slices.Concat(lists...)...)
	for _, source := range sources {
		for _, flag := range mergingFlags(t, source.program) {
			if !slices.Contains(flags, flag) {
				flags = append(flags, flag)
			}
		}
	}
	return flags
}

// constantFlags returns the flags that keep a compiler from replacing the calls
// in p that have an operand which it can know.
func constantFlags(t *target.Target, p *program.Program) (flags []string) {
	constant := make([]bool, len(p.Nodes))
	isConstant := func(n int) bool { return constant[n] }
	for i, node := range p.Nodes {
		if node.Op == expr.If { // A compiler can move the user of an If into its arms.
			constant[i] = slices.ContainsFunc(node.Args[1:], isConstant)
			continue
		}
		constant[i] = node.Op != expr.Var && !slices.ContainsFunc(node.Args, func(n int) bool { return !constant[n] })
		if node.Op != expr.Call || !slices.ContainsFunc(node.Args, isConstant) {
			continue
		}
		op := t.Operators[node.Index]
		mayApply := func(s target.Shortcut) bool {
			operand := p.Nodes[node.Args[s.Arg]]
			return constant[node.Args[s.Arg]] && (operand.Op != expr.Num || s.Applies(operand.Value, operand.Format))
		}
		if constant[i] || op.Shortcuts == nil || slices.ContainsFunc(op.Shortcuts, mayApply) {
			flags = append(flags, op.ConstantFlags...)
		}
	}
	return flags
}
