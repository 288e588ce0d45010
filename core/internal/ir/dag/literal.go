package dag

import (
	"math"
	"math/big"
	"strconv"

	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// A literal remembers the constant that it rounds, so that a wider copy of its
// program gets more digits.
type literal struct {
	value, tail float64
	meaning     *expr.Expr
	exact       bool
	long        bool // It has many digits, or an extreme size.
	drifted     bool // It was computed from rounded operands, and is not the nearest to its meaning.
}

type rounding struct {
	meaning *expr.Expr
	format  ieee.Format
	drift   [2]float64 // The value and tail of a drifted literal.
	drifted bool
}

// Constant is the literal nearest to a formula without variables. It is None if
// the formula's value cannot be found.
func (g *Graph) Constant(e *expr.Expr, f ieee.Format) ID {
	key := rounding{meaning: g.Reals.Of(e), format: f}
	id, ok := g.rounded[key]
	if !ok {
		id = None
		if l, ok := g.round(key.meaning, f); ok {
			id = g.addLiteral(l, f)
		}
		g.rounded[key] = id
	}
	return id
}

func (g *Graph) addLiteral(l literal, f ieee.Format) ID {
	const shortDigits, shortSize = 4, 1e30
	short, _ := strconv.ParseFloat(strconv.FormatFloat(l.value, 'g', shortDigits, 64), 64)
	size := math.Abs(l.value)
	l.long = f.Round(short) != l.value || size > shortSize || size != 0 && size < 1/shortSize
	g.literals = append(g.literals, l)
	return g.add(Node{Op: expr.Num, Index: int32(len(g.literals) - 1)}, f)
}

// standingFor is a literal with the value of l, and another meaning.
func (g *Graph) standingFor(meaning *expr.Expr, l literal, f ieee.Format) ID {
	if id := g.Constant(meaning, f); id != None && g.literalOf(id).value == l.value && g.literalOf(id).tail == l.tail {
		return id
	}
	key := rounding{meaning, f, [2]float64{l.value, l.tail}, true}
	if _, ok := g.rounded[key]; !ok {
		g.rounded[key] = g.addLiteral(literal{value: l.value, tail: l.tail, meaning: meaning, drifted: true}, f)
	}
	return g.rounded[key]
}

// signed is the negation or the absolute value of a literal. That is a literal too, even if its meaning cannot be evaluated again.
func (g *Graph) signed(op expr.Op, id ID) ID {
	meaning, l, f := g.Reals.New(op, g.Meaning(id)), g.literalOf(id), g.Format(id)
	if nearest := g.Constant(meaning, f); nearest != None {
		return nearest
	}
	if op == expr.Neg || math.Signbit(l.value) {
		l.value, l.tail = f.Fit(-l.value, false), -l.tail
	}
	return g.standingFor(meaning, l, f)
}

// Number is the literal nearest to x.
func (g *Graph) Number(x float64, f ieee.Format) ID {
	switch {
	case math.IsInf(x, 1):
		return g.Constant(expr.New(expr.Infinity), f)
	case math.IsInf(x, -1):
		return g.Constant(expr.New(expr.Neg, expr.New(expr.Infinity)), f)
	}
	return g.Constant(expr.Float(x), f)
}

// Value returns the value of a literal, to binary64's precision.
func (g *Graph) Value(id ID) (float64, bool) {
	if n := &g.nodes[id]; n.Op == expr.Num {
		return g.literals[n.Index].value, true
	}
	return 0, false
}

func (g *Graph) literalOf(id ID) literal { return g.literals[g.nodes[id].Index] }

func (g *Graph) isExact(id ID) bool { return g.literalOf(id).exact }

func (g *Graph) drifted(id ID) bool { return g.literalOf(id).drifted }

func (g *Graph) round(e *expr.Expr, f ieee.Format) (literal, bool) {
	switch {
	case e.Op == expr.NaN:
		return literal{value: math.NaN(), meaning: e, exact: true}, true
	case e.Op == expr.Infinity:
		return literal{value: f.Fit(math.Inf(1), false), meaning: e, exact: f.HasInf()}, true
	case e.Op == expr.Neg && e.Args[0].Op == expr.Infinity:
		return literal{value: f.Fit(math.Inf(-1), false), meaning: e, exact: f.HasInf()}, true
	}
	r := g.Approximate(e)
	if r == nil {
		return literal{}, false
	}
	x, fits := ieee.Nearest(r)
	l := literal{meaning: e}
	if !f.Wide() {
		l.value = f.Fit(f.RoundRat(r), false)
		l.exact = fits && l.value == x && e.Op == expr.Num
		return l, true
	}
	if !fits && (math.IsInf(x, 0) || math.Abs(x) < 0x1p-1000) {
		return l, false // Two float64s cannot hold it.
	}
	wide := new(big.Float).SetPrec(uint(f.Sig)).SetRat(r)
	l.exact = wide.Acc() == big.Exact && e.Op == expr.Num
	l.value, _ = wide.Float64()
	l.tail, _ = wide.Sub(wide, big.NewFloat(l.value)).Float64()
	return l, true
}

// Approximate returns a constant formula's value to about 100 bits, or nil.
func (g *Graph) Approximate(e *expr.Expr) *big.Rat {
	if e.Op == expr.Num {
		return e.Value
	}
	v := exact.Constant(g.ctx, e, 100)
	if !v.Known || math.IsInf(v.Hi, 0) || v.Hi != v.Hi {
		return nil
	}
	const farthest = 1 << 15 // Past the range of every format.
	sum := new(big.Float).SetPrec(128).SetFloat64(v.Hi)
	sum.Add(sum, big.NewFloat(v.Lo))
	r, _ := sum.SetMantExp(sum, min(max(v.Exp, -farthest), farthest)).Rat(nil)
	return r
}
