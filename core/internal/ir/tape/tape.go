// Package tape flattens real formulas for the evaluators of ground truth.
//
// Equal subexpressions become one step, and derived operators are spelled out, so
// that each evaluator needs only the primitives.
//
// It is a representation beyond the three, and earns its place by
// BenchmarkRepresentationTape: values are kept in a slice by step, where a formula
// needs a map, and that makes an evaluation several times as fast.
package tape

import (
	"math/big"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Step is an operator applied to earlier steps. Its Op is never Const, Call,
// IsNormal or one that is Derived. A square is a Mul of one step by itself.
type Step struct {
	Op     expr.Op
	Args   [3]int
	Index  int      // Of a Var.
	Value  *big.Rat // Of a Num.
	Varies bool     // Whether it depends on a variable.
}

// Operands lists the steps that s reads.
func (s *Step) Operands() []int { return s.Args[:s.Op.Arity()] }

// IsSquare reports whether s multiplies a number by itself.
func (s *Step) IsSquare() bool { return s.Op == expr.Mul && s.Args[0] == s.Args[1] }

// Tape is a list of steps, operands first.
type Tape struct {
	Steps []Step

	format  ieee.Format
	steps   map[Step]int
	numbers map[expr.NumberKey]*big.Rat
	added   map[*expr.Expr]int
}

// New returns an empty tape. The format gives isnormal its meaning where the
// operand has no format of its own.
func New(format ieee.Format) *Tape {
	return &Tape{format: format, steps: map[Step]int{}, numbers: map[expr.NumberKey]*big.Rat{}, added: map[*expr.Expr]int{}}
}

// Add appends what is new in the real meaning of e, and returns e's step.
func (t *Tape) Add(e *expr.Expr) int {
	if i, ok := t.added[e]; ok {
		return i
	}
	var i int
	switch e.Op {
	case expr.Var:
		i = t.intern(Step{Op: expr.Var, Index: e.Index, Varies: true})
	case expr.Num:
		i = t.number(e.Value)
	case expr.Const, expr.Call:
		i = t.Add(expr.Substitute(e.Meaning, e.Args))
	case expr.IsNormal:
		i = t.isNormal(t.Add(e.Args[0]), e.Args[0].Format)
	default:
		var args [3]int
		for k, a := range e.Args {
			args[k] = t.Add(a)
		}
		i = t.lower(e.Op, args[0], args[1], args[2])
	}
	t.added[e] = i
	return i
}

// Cone lists the steps that the roots depend on, themselves included, in order.
func (t *Tape) Cone(roots ...int) []int {
	used := make([]bool, len(t.Steps))
	for _, i := range roots {
		used[i] = true
	}
	for i := len(used) - 1; i >= 0; i-- {
		for _, a := range t.Steps[i].Operands() {
			used[a] = used[a] || used[i]
		}
	}
	var cone []int
	for i := range used {
		if used[i] {
			cone = append(cone, i)
		}
	}
	return cone
}

func (t *Tape) intern(s Step) int {
	i, ok := t.steps[s]
	if !ok {
		i = len(t.Steps)
		t.steps[s] = i
		t.Steps = append(t.Steps, s)
	}
	return i
}

func (t *Tape) apply(op expr.Op, args ...int) int {
	s := Step{Op: op}
	for k, a := range args[:op.Arity()] {
		s.Args[k] = a
		s.Varies = s.Varies || t.Steps[a].Varies
	}
	return t.intern(s)
}

func (t *Tape) number(r *big.Rat) int {
	key := expr.KeyOf(r)
	if t.numbers[key] == nil {
		t.numbers[key] = r
	}
	return t.intern(Step{Op: expr.Num, Value: t.numbers[key]})
}

func (t *Tape) float(x float64) int { return t.number(new(big.Rat).SetFloat64(x)) }

// is reports whether step i is the number x.
func (t *Tape) is(i int, x float64) bool {
	if t.Steps[i].Op != expr.Num {
		return false
	}
	value, exact := t.Steps[i].Value.Float64()
	return exact && value == x
}

// Variables lists the arguments that the steps of a cone read.
func (t *Tape) Variables(cone []int) []int {
	var variables []int
	for _, i := range cone {
		if t.Steps[i].Op == expr.Var {
			variables = append(variables, t.Steps[i].Index)
		}
	}
	return variables
}
