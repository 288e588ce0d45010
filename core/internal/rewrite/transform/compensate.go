package transform

import (
	"math/big"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Compensate carries each rounding error along as a second number, in a whole
// program or under one sum or function. It uses the error-free transformations
// of Knuth (two-sum) and Dekker (two-product).
func Compensate(g *dag.Graph, root dag.ID) (variants []dag.ID) {
	calls := Calls(g, root)
	if len(calls) > 400 {
		return nil
	}
	for i, site := range first(calls) {
		if op := g.Does(site); g.Format(site).Wide() || i > 0 && (op == expr.Mul || op == expr.Div || op == expr.Neg) {
			continue
		}
		deep := 5
		if i == 0 {
			deep = len(calls)
		}
		for _, depth := range []int{2, deep} {
			c := compensator{g: g, format: g.Format(site), done: map[dag.ID]pair{}}
			p := c.pair(site, depth, true)
			whole := c.sum(p.hi, p.lo)
			if op := g.Does(site); p.lo != zero && (op == expr.Add || op == expr.Sub || op == expr.Fma) {
				g.Mark(whole, dag.DoubleWord) // Products has the plain way to mend a sum.
			}
			variants = append(variants, g.Replace(root, dag.Edit{Old: site, New: whole}))
		}
	}
	return variants
}

// A pair stands for hi + lo.
type pair struct{ hi, lo dag.ID }

// zero is a lo that is known to be nothing.
const zero dag.ID = -2

type compensator struct {
	g      *dag.Graph
	format ieee.Format
	done   map[dag.ID]pair
}

func (c *compensator) do(op expr.Op, args ...dag.ID) dag.ID { return c.g.Do(op, c.format, args...) }

func (c *compensator) sum(a, b dag.ID) dag.ID {
	switch {
	case a == zero:
		return b
	case b == zero:
		return a
	}
	return c.do(expr.Add, a, b)
}

func (c *compensator) neg(a dag.ID) dag.ID {
	if a == zero {
		return a
	}
	return c.do(expr.Neg, a)
}

func (c *compensator) difference(a, b dag.ID) dag.ID {
	if a == zero || b == zero {
		return c.sum(a, c.neg(b))
	}
	return c.do(expr.Sub, a, b)
}

// plus is a·b + d, where b or d may be zero.
func (c *compensator) plus(a, b, d dag.ID) dag.ID {
	switch {
	case b == zero:
		return d
	case d == zero:
		return c.do(expr.Mul, a, b)
	}
	return c.do(expr.Fma, a, b, d)
}

// pair compensates a node down to some depth. The last needs no lo of its own.
func (c *compensator) pair(id dag.ID, depth int, last bool) pair {
	g := c.g
	if p, ok := c.done[id]; ok {
		return p
	}
	p := pair{id, zero}
	if value, ok := g.Value(id); ok {
		if rest := g.Approximate(g.Meaning(id)); rest != nil && value-value == 0 {
			if rest = new(big.Rat).Sub(rest, new(big.Rat).SetFloat64(value)); rest.Sign() != 0 {
				p = pair{g.Number(value, c.format), g.Number(c.format.RoundRat(rest), c.format)}
			}
		}
	} else if depth > 0 && g.Node(id).Op == expr.Call && g.Format(id) == c.format && g.Does(id) != expr.Cast {
		var args []pair
		for _, a := range g.Operands(id) {
			args = append(args, c.pair(a, depth-1, false))
		}
		p = c.formula(g.Meanings[g.Node(id).Index], args, last)
	}
	c.done[id] = p
	return p
}

func (c *compensator) formula(e *expr.Expr, vars []pair, last bool) pair {
	switch {
	case e.Op == expr.Var:
		return vars[e.Index]
	case len(e.Args) == 0:
		if id := c.g.Constant(e, c.format); id != dag.None {
			return c.pair(id, 0, false)
		}
		return pair{dag.None, zero}
	}
	args := make([]pair, len(e.Args))
	for i, a := range e.Args {
		args[i] = c.formula(a, vars, false)
	}
	return c.apply(e.Op, args, last)
}

func (c *compensator) apply(op expr.Op, args []pair, last bool) pair {
	a, b := args[0], args[len(args)-1]
	switch op {
	case expr.Neg:
		return pair{c.neg(a.hi), c.neg(a.lo)}
	case expr.Add, expr.Sub:
		return c.add(op, a, b, last)
	case expr.Mul:
		return c.mul(a, b)
	case expr.Fma:
		return c.add(expr.Add, c.mul(a, args[1]), b, last)
	case expr.Div:
		q := c.do(expr.Div, a.hi, b.hi)
		rest := c.plus(c.neg(q), b.lo, c.difference(a.lo, c.residual(q, b.hi, a.hi)))
		return pair{q, c.do(expr.Div, rest, b.hi)}
	case expr.Sqrt:
		r := c.do(expr.Sqrt, a.hi)
		// The floor keeps the root of zero from giving 0/0.
		twice := c.do(expr.Fmax, c.do(expr.Add, r, r), c.g.Number(c.format.MinNormal(), c.format))
		return pair{r, c.do(expr.Div, c.difference(a.lo, c.residual(r, r, a.hi)), twice)}
	}
	if len(args) == 1 && a.lo != zero {
		switch op {
		case expr.Exp:
			y := c.do(op, a.hi)
			return pair{y, c.do(expr.Mul, y, a.lo)}
		case expr.Log:
			return pair{c.do(op, a.hi), c.do(expr.Div, a.lo, a.hi)}
		case expr.Sin, expr.Cos, expr.Tan:
			// The lo of a huge angle is not small, so this takes the whole sum of angles.
			return pair{c.g.Lower(angleSums[op], c.format, a.hi, a.lo), zero}
		}
	}
	rounded := make([]dag.ID, len(args))
	for i, p := range args {
		rounded[i] = c.sum(p.hi, p.lo)
	}
	return pair{c.do(op, rounded...), zero}
}

var angleSums = map[expr.Op]*expr.Expr{
	expr.Sin: expr.MustRead("(+ (* (sin a) (cos b)) (* (cos a) (sin b)))", "a", "b"),
	expr.Cos: expr.MustRead("(- (* (cos a) (cos b)) (* (sin a) (sin b)))", "a", "b"),
	expr.Tan: expr.MustRead("(/ (+ (tan a) (tan b)) (- 1 (* (tan a) (tan b))))", "a", "b"),
}

func (c *compensator) add(op expr.Op, a, b pair, last bool) pair {
	s, join := c.do(op, a.hi, b.hi), c.sum
	if op == expr.Sub {
		join = c.difference
	}
	lo := join(a.lo, b.lo)
	if last { // A sum that cancels is exact, and any other is accurate enough.
		return pair{s, lo}
	}
	// ofB is what b added to the sum, and so a − (s − ofB) and ±b − ofB were lost.
	ofB := c.do(expr.Sub, s, a.hi)
	lostA := c.g.Mark(c.do(expr.Sub, a.hi, c.do(expr.Sub, s, ofB)), dag.Compensated|dag.DoubleWord)
	lostB := c.do(map[expr.Op]expr.Op{expr.Add: expr.Sub, expr.Sub: expr.Add}[op], b.hi, ofB)
	p := pair{s, c.sum(c.do(op, lostA, lostB), lo)}
	if lo == zero {
		return p
	}
	// After cancellation lo may be the larger, and later steps need it small.
	hi := c.do(expr.Add, p.hi, p.lo)
	return pair{hi, c.do(expr.Sub, p.lo, c.do(expr.Sub, hi, p.hi))}
}

func (c *compensator) mul(a, b pair) pair {
	p, lo := c.do(expr.Mul, a.hi, b.hi), zero
	if !c.scales(a.hi) && !c.scales(b.hi) {
		lo = c.residual(a.hi, b.hi, p)
	}
	return pair{p, c.plus(a.hi, b.lo, c.plus(b.hi, a.lo, lo))}
}

// scales reports whether multiplying by a node is exact: it is a power of two.
func (c *compensator) scales(id dag.ID) bool {
	if id == dag.None {
		return false
	}
	x, ok := c.g.Value(id)
	return ok && x == x && big.NewFloat(x).MinPrec() == 1
}

// residual is a·b − near, exactly if near is close to the product.
func (c *compensator) residual(a, b, near dag.ID) dag.ID {
	if c.g.Has(expr.Fma, c.format) {
		return c.g.Mark(c.do(expr.Fma, a, b, c.neg(near)), dag.Compensated)
	}
	splitter := c.g.Number(float64(int64(1)<<((c.format.Sig+1)/2)+1), c.format)
	split := func(x dag.ID) (hi, lo dag.ID) {
		scaled := c.do(expr.Mul, x, splitter)
		hi = c.do(expr.Sub, scaled, c.do(expr.Sub, scaled, x))
		return hi, c.g.Mark(c.do(expr.Sub, x, hi), dag.Compensated|dag.DoubleWord)
	}
	ah, al := split(a)
	bh, bl := split(b)
	return c.plus(al, bl, c.plus(al, bh, c.plus(ah, bl, c.do(expr.Sub, c.do(expr.Mul, ah, bh), near))))
}
