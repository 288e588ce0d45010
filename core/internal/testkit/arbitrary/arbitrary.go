// Package arbitrary makes random numbers and formulas for the tests of ground truth.
package arbitrary

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

// Variables is how many arguments a Formula may read.
const Variables = 3

// Source is a seeded generator.
type Source struct{ *rand.Rand }

// New returns the Source for a seed.
func New(seed uint64) Source { return Source{rand.New(rand.NewPCG(seed, 0))} }

// Float is a finite number: of any size, of moderate size, simple, or nearly simple.
func (s Source) Float() float64 {
	sign := float64(1 - 2*s.IntN(2))
	simple := []float64{0, 1, 1, 2, 3, 0.5, 1.5, 10, math.Pi, math.Pi / 2, 710, 745}[s.IntN(12)]
	switch s.IntN(8) {
	case 0, 1:
		return sign * math.Ldexp(1+s.Float64(), s.IntN(2098)-1075)
	case 2:
		return sign * math.Ldexp(1+s.Float64(), s.IntN(140)-70)
	case 3:
		return sign*simple + 0
	case 4:
		return sign*simple + math.Ldexp(s.Float64()-0.5, -s.IntN(56))
	}
	return sign * math.Ldexp(1+s.Float64(), s.IntN(14)-9)
}

// Columns gives each variable a value at n points. Some are nearly equal.
func (s Source) Columns(n int) [][]float64 {
	cols := make([][]float64, Variables)
	for v := range cols {
		for i := range n {
			x := s.Float()
			if v > 0 && s.IntN(8) == 0 {
				x = cols[v-1][i] * (1 - math.Ldexp(s.Float64(), -s.IntN(60)))
			}
			cols[v] = append(cols[v], x)
		}
	}
	return cols
}

// Operator is any operator from numbers to a number.
func (s Source) Operator() expr.Op { return numeric[s.IntN(len(numeric))] }

var numeric = slices.Collect(expr.Ops(expr.Op.Numeric))

// Formula is a number-valued formula up to a depth, with some subexpressions shared.
func (s Source) Formula(depth int) *expr.Expr {
	var made []*expr.Expr
	var build func(depth int) *expr.Expr
	build = func(depth int) *expr.Expr {
		var op expr.Op
		switch kind := s.IntN(20); {
		case depth == 0 || kind == 0:
			return s.leaf()
		case kind < 3 && len(made) > 0:
			return made[s.IntN(len(made))]
		case kind == 3:
			return expr.New(expr.If, s.Condition(depth-1), build(depth-1), build(depth-1))
		case kind < 12:
			op = []expr.Op{expr.Add, expr.Sub, expr.Mul, expr.Div}[s.IntN(4)]
		default:
			op = s.Operator()
		}
		e := expr.New(op)
		for range op.Arity() {
			e.Args = append(e.Args, build(depth-1))
		}
		made = append(made, e)
		return e
	}
	return build(depth)
}

// Condition is a truth-valued formula that compares formulas up to a depth.
func (s Source) Condition(depth int) *expr.Expr {
	switch s.IntN(8) {
	case 0:
		return expr.New(expr.And, s.Condition(depth), s.Condition(depth))
	case 1:
		return expr.New(expr.Or, s.Condition(depth), s.Condition(depth))
	case 2:
		return expr.New(expr.Not, s.Condition(depth))
	}
	op := []expr.Op{expr.Less, expr.LessEq, expr.Greater, expr.GreaterEq, expr.NotEqual}[s.IntN(5)]
	return expr.New(op, s.Formula(depth), s.Formula(0))
}

func (s Source) leaf() *expr.Expr {
	switch s.IntN(12) {
	case 0:
		return expr.New(expr.Pi)
	case 1:
		return expr.Int(1)
	case 2, 3:
		return expr.Rat(big.NewRat(s.Int64N(13)-4, 1+s.Int64N(4)))
	}
	return expr.Variable(s.IntN(Variables))
}
