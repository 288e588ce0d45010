package autotune

import (
	"slices"
	"strconv"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// builder makes a program whose arguments and result are never wide.
type builder struct {
	t *target.Target
	program.Program
	values map[ieee.Format][]int // The arguments of each format, as nodes.
	failed bool                  // The target lacks an operator that the program needs.
}

// newBuilder gives a program count arguments of each format.
func newBuilder(t *target.Target, count int, formats ...ieee.Format) *builder {
	b := &builder{t: t, values: map[ieee.Format][]int{}}
	for _, f := range formats {
		for f = narrow(f); len(b.values[f]) < count; {
			b.values[f] = append(b.values[f], b.newArg(f))
		}
	}
	return b
}

func (b *builder) newArg(f ieee.Format) int {
	b.Args = append(b.Args, program.Arg{Name: "x" + strconv.Itoa(len(b.Args)), Format: f})
	return b.add(program.Node{Op: expr.Var, Format: f, Index: len(b.Args) - 1})
}

// narrow is the format in which values of f enter and leave a program.
func narrow(f ieee.Format) ieee.Format {
	if f.Wide() {
		return ieee.Binary64
	}
	return f
}

func (b *builder) add(n program.Node) int {
	b.Nodes = append(b.Nodes, n)
	return len(b.Nodes) - 1
}

// arg returns argument k of a format, counting round.
func (b *builder) arg(f ieee.Format, k int) int {
	if b.values[f] == nil {
		for _, n := range b.values[narrow(f)] {
			b.values[f] = append(b.values[f], b.widen(f, n))
		}
	}
	return b.values[f][k%len(b.values[f])]
}

// widen casts n, and fills the new bits. A compiler would otherwise see that
// some operators can work in the narrow format.
func (b *builder) widen(f ieee.Format, n int) int {
	nearOne := b.add(program.Node{Op: expr.Num, Format: f, Value: 1 + 0x1p-20})
	return b.apply(expr.Mul, f, b.apply(expr.Cast, f, n), nearOne)
}

// call applies an operator to its inputs, and to a sample table if it has one. Of two results it gives the difference.
func (b *builder) call(operator int, args ...int) int {
	op := b.t.Operators[operator]
	for i := range op.Table {
		args = append(args, b.add(program.Node{Op: expr.Num, Format: op.Result, Value: op.SampleEntry(i)}))
	}
	n := b.add(program.Node{Op: expr.Call, Index: operator, Format: op.Result, Args: args})
	// A compiler would leave out the work on a result that is not used, and for a sum that of telling them apart.
	if mate := b.t.Mate(op); mate >= 0 && find(b.t, expr.Sub, op.Result, op.Result, op.Result) >= 0 {
		return b.apply(expr.Sub, op.Result, n, b.add(program.Node{Op: expr.Call, Index: mate, Format: op.Result, Args: args}))
	}
	return n
}

// instance applies an operator to the arguments from k on.
func (b *builder) instance(operator, k int) int {
	var args []int
	op := b.t.Operators[operator]
	for i, f := range op.Args[:op.Inputs()] {
		args = append(args, b.arg(f, k+i))
	}
	return b.call(operator, args...)
}

// apply calls one of FPCore's own operators.
func (b *builder) apply(op expr.Op, result ieee.Format, args ...int) int {
	var formats []ieee.Format
	for _, a := range args {
		formats = append(formats, b.Nodes[a].Format)
	}
	if i := find(b.t, op, result, formats...); i >= 0 {
		return b.call(i, args...)
	}
	b.failed = true
	return args[0]
}

// sum adds up count terms.
func (b *builder) sum(count int, term func(k int) int) int {
	total := term(0)
	for k := 1; k < count; k++ {
		total = b.apply(expr.Add, b.Nodes[total].Format, total, term(k))
	}
	return total
}

// chain takes steps from argument k, each of which needs the last.
func (b *builder) chain(f ieee.Format, k, steps int) int {
	n := b.arg(f, k)
	for i := range steps {
		n = b.apply([]expr.Op{expr.Mul, expr.Add}[(k+i)%2], f, n, b.arg(f, k+i+1))
	}
	return n
}

// choose is an If on whether argument k is less than the next. An eager one is never mispredicted.
func (b *builder) choose(f ieee.Format, k int, eager bool, then, otherwise int) int {
	other := b.arg(f, k+1)
	if eager && b.t.Conditionals == target.Predicted && !b.t.Selects() { // It will be a jump, and mispredictions have their own cost.
		other = b.add(program.Node{Op: expr.Num, Format: f, Value: f.Max()})
	}
	test := b.add(program.Node{Op: expr.Less, Args: []int{b.arg(f, k), other}})
	return b.add(program.Node{Op: expr.If, Format: f, Eager: eager, Args: []int{test, then, otherwise}})
}

// finish returns the program that computes node n, or nil if there is none.
func (b *builder) finish(n int) *program.Program {
	if f := b.Nodes[n].Format; f.Wide() {
		n = b.apply(expr.Cast, narrow(f), n)
	}
	if b.failed {
		return nil
	}
	return &program.Program{Args: b.Args, Nodes: slices.Clip(b.Nodes[:n+1])}
}

func formatsOf(p *program.Program) (formats []ieee.Format) {
	for _, arg := range p.Args {
		formats = append(formats, arg.Format)
	}
	return formats
}
