// Package extract selects a target's instructions from an e-graph.
//
// An operator implements a class wherever its meaning matches. One algorithm
// then finds the best term for each class and format, under different ideas of
// best: the cheapest, the most accurate by a first-order model of rounding at the
// probe points, or the cheapest that is right at just one point.
package extract

import (
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/rewrite/egraph"
	"github.com/chassis-fp/chassis/core/internal/rewrite/rules"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Instructions are a target's operators as patterns. Searches share them.
type Instructions struct {
	Rules *egraph.Rules // All rules, with those that expose this target's operators.

	patterns  []*egraph.Pattern
	operators [][]int // The shapes that mean each pattern.
	arity     []int
	shapes    []shape
	plain     []shape // Of each operator as it is, also one that no pattern stands for.
}

// A shape is an operator's signature, by places in Catalog.Formats, and its error.
type shape struct {
	operator int
	operands []*expr.Expr // Those of a derived form, or nil.
	args     []int
	result   int
	cost     float32
	error    float32 // Relative.
	sum      bool    // It adds or subtracts, with correct rounding.
	partial  bool    // It has a domain.
}

// NewInstructions compiles the operators of a catalog.
func NewInstructions(c *dag.Catalog) *Instructions {
	in := &Instructions{}
	places := map[*expr.Expr]int{}
	var reals expr.Reals
	var meanings []*expr.Expr
	add := func(meaning *expr.Expr, s shape) {
		place, ok := places[meaning]
		if !ok {
			p := egraph.Compile(meaning)
			if p == nil || !p.Binds(len(s.args)) {
				return
			}
			place, places[meaning] = len(in.patterns), len(in.patterns)
			in.patterns, in.operators, in.arity = append(in.patterns, p), append(in.operators, nil), append(in.arity, len(s.args))
			if s.operands == nil {
				meanings = append(meanings, meaning)
			}
		}
		if len(s.args) == in.arity[place] {
			in.operators[place], in.shapes = append(in.operators[place], len(in.shapes)), append(in.shapes, s)
		}
	}
	for i, op := range c.Target.Operators {
		meaning := reals.Of(c.Meanings[i])
		whole := shapeOf(c, i, meaning)
		in.plain = append(in.plain, whole)
		if c.OnlyForKernels(i) || c.Shadowed(i) {
			continue
		}
		add(meaning, whole)
		if _, standard := op.Standard(); standard || op.Domain != nil {
			continue
		}
		for _, f := range derivedForms(meaning, len(op.Args)) {
			s := whole
			s.operands, s.args = f.operands, nil
			for _, arg := range f.args {
				s.args = append(s.args, whole.args[arg])
			}
			// Undoing a sign or a shift costs about an addition.
			if add, ok := c.Plain(expr.Add, op.Result); ok && len(f.args) == len(op.Args) {
				s.cost += float32(c.Target.Operators[add].Cost)
			}
			add(reals.Of(f.meaning), s)
		}
	}
	in.Rules = egraph.CompileRules(rules.For(meanings))
	return in
}

func shapeOf(c *dag.Catalog, operator int, meaning *expr.Expr) shape {
	op := c.Target.Operators[operator]
	s := shape{operator: operator, result: slices.Index(c.Formats, op.Result), cost: float32(op.Cost), partial: op.Domain != nil}
	for _, f := range op.Args {
		s.args = append(s.args, slices.Index(c.Formats, f))
	}
	ulps := max(op.TypicalUlps(), 0.75)
	switch {
	case slices.Contains([]expr.Op{expr.Neg, expr.Fabs, expr.Copysign, expr.Fmin, expr.Fmax}, meaning.Op):
		ulps = 0
	case op.IEEE:
		ulps, s.sum = 0.5, (meaning.Op == expr.Add || meaning.Op == expr.Sub) && len(op.Args) == 2
	}
	s.error = float32(math.Ldexp(ulps, -op.Result.Sig))
	return s
}

// A choice is a match of one pattern.
type choice struct {
	class      egraph.Class
	pattern    int32
	match      int32 // Where its registers start in Extractor.registers,
	args       int32 // its operands in Extractor.args,
	conditions int32 // and its condition numbers, or -1 until they are needed.
	height     int32
	ends       [2]egraph.Class // Its first and last operands.
	arity      uint8
	scales     bool // It multiplies or divides by a power of two, or doubles, which is exact.
}

// Extractor holds the ways to implement each class of one e-graph. It can be
// Reset for another, to reuse its memory.
type Extractor struct {
	in      *Instructions
	g       *dag.Graph
	eg      *egraph.Graph
	leaves  []dag.ID
	points  int
	classes []egraph.Class
	choices []choice // Lowest first, so that operands tend to come before their users.

	unsorted   []choice
	registers  []egraph.Class
	args       []egraph.Class
	conditions []float32
	table
}

// Reset finds the choices in a saturated graph, whose Var i is leaves[i].
func (x *Extractor) Reset(in *Instructions, g *dag.Graph, eg *egraph.Graph, leaves []dag.ID, points int) {
	x.in, x.g, x.eg, x.leaves, x.points = in, g, eg, leaves, points
	x.choices, x.registers, x.args, x.conditions = x.choices[:0], x.registers[:0], x.args[:0], x.conditions[:0]
	x.classes = x.classes[:0]
	for c := range egraph.Class(eg.Len()) {
		if eg.Find(c) == c {
			x.classes = append(x.classes, c)
		}
	}
	const perNode = 6
	eg.Matches(in.patterns, perNode, func(pattern int, m egraph.Match) {
		if eg.Constant(m[0]) != nil {
			return
		}
		c := choice{class: m[0], pattern: int32(pattern), match: int32(len(x.registers)), args: int32(len(x.args)), conditions: -1, arity: uint8(in.arity[pattern])}
		for i := range in.arity[pattern] {
			x.args = append(x.args, in.patterns[pattern].Arg(m, i))
		}
		c.ends = [2]egraph.Class{x.args[c.args], x.args[len(x.args)-1]}
		c.scales = x.scales(in.patterns[pattern].Op(), x.operands(&c))
		x.choices, x.registers = append(x.choices, c), append(x.registers, m...)
	})
	x.sortChoices()
	x.conditions = slices.Grow(x.conditions, len(x.args)*points)
}

func (x *Extractor) operands(c *choice) []egraph.Class {
	return x.args[c.args:][:c.arity]
}

func (x *Extractor) scales(op expr.Op, operands []egraph.Class) bool {
	powerOfTwo := func(c egraph.Class) bool {
		in := x.eg.Range(c)
		fraction, _ := math.Frexp(in.Lo)
		return in.Lo == in.Hi && math.Abs(fraction) == 0.5
	}
	return len(operands) == 2 && (op == expr.Mul && powerOfTwo(operands[0]) || (op == expr.Mul || op == expr.Div) && powerOfTwo(operands[1]) ||
		op == expr.Add && operands[0] == operands[1])
}

func (x *Extractor) isLeaf(c egraph.Class) bool {
	_, variable := x.eg.Variable(c)
	return variable || x.eg.Constant(c) != nil
}

// sortChoices orders the choices by the least depth that a term of each can
// have, and drops those that can have no term.
func (x *Extractor) sortChoices() {
	const unreached = math.MaxInt32 - 1
	heights := make([]int32, x.eg.Len())
	for c := range heights {
		if !x.isLeaf(egraph.Class(c)) {
			heights[c] = unreached
		}
	}
	for changed := true; changed; {
		changed = false
		for i := range x.choices {
			c := &x.choices[i]
			c.height = 0
			for _, a := range x.operands(c) {
				c.height = max(c.height, heights[a]+1)
			}
			if c.height < heights[c.class] {
				heights[c.class], changed = c.height, true
			}
		}
	}
	// Plain integers sort several times as fast as the choices would.
	x.keys, x.unsorted = x.keys[:0], append(x.unsorted[:0], x.choices...)
	for i := range x.choices {
		if height := x.choices[i].height; height <= unreached {
			x.keys = append(x.keys, uint64(height)<<32|uint64(i))
		}
	}
	slices.Sort(x.keys)
	x.choices = x.choices[:0]
	for _, key := range x.keys {
		x.choices = append(x.choices, x.unsorted[uint32(key)])
	}
}

// conditionsOf returns a choice's condition numbers, by operand and then point.
func (x *Extractor) conditionsOf(c *choice) []float32 {
	n := int(c.arity) * x.points
	if c.conditions < 0 {
		c.conditions = int32(len(x.conditions))
		x.conditions = x.conditions[:len(x.conditions)+n]
		x.eg.Conditions(x.in.patterns[c.pattern], x.registers[c.match:], x.conditions[c.conditions:])
	}
	return x.conditions[c.conditions:][:n]
}

// inDomain reports whether an operator's domain surely holds a choice's operands.
func (x *Extractor) inDomain(shape int, c *choice) bool {
	operator := x.in.shapes[shape].operator
	if x.g.Target.Operators[operator].Domain == nil {
		return true
	}
	var ranges []interval.Interval
	for _, a := range x.operands(c) {
		ranges = append(ranges, x.eg.Range(a))
	}
	return x.g.InDomain(operator, ranges)
}
