package transform

import (
	"math/big"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Periodic reduces the argument of each function of π·q·t before it is scaled.
// The period of t is then rational, so the reduction is exact at any size, and so
// is a reflection that keeps the result accurate near its zeros.
func Periodic(g *dag.Graph, root dag.ID) (variants []dag.ID) {
	for _, reduce := range []bool{true, false} {
		var edits []dag.Edit
		for _, site := range Calls(g, root) {
			if id := reduced(g, site, reduce); id != dag.None {
				edits = append(edits, dag.Edit{Old: site, New: id})
			}
		}
		if len(edits) > 0 {
			variants = append(variants, g.Replace(root, edits...))
		}
	}
	return variants
}

// The argument r lies within half a period h of zero.
var reflections = map[expr.Op]*expr.Expr{
	expr.Sin: expr.MustRead("(sin (* (/ PI h) (fmax (fmin r (- h r)) (- (- h) r))))", "r", "h"),
	expr.Cos: expr.MustRead("(sin (* (/ PI h) (- (/ h 2) (fabs r))))", "r", "h"),
}

var nearestPeriod = expr.MustRead("(remainder t (* 2 h))", "t", "h")

func reduced(g *dag.Graph, site dag.ID, reduce bool) dag.ID {
	op, e := g.Does(site), g.Meaning(site)
	if op != expr.Sin && op != expr.Cos && op != expr.Tan {
		return dag.None
	}
	q, pis, t := factor(g, e.Args[0])
	if pis != 1 || t == nil || q.Sign() == 0 {
		return dag.None
	}
	if q.Sign() < 0 {
		q, t = q.Neg(q), expr.New(expr.Neg, t)
	}
	half := q.Inv(q)
	if _, exact := half.Float64(); !exact {
		return dag.None
	}
	args := []*expr.Expr{t, expr.Rat(half)}
	if reduce {
		args[0] = expr.Substitute(nearestPeriod, args)
	}
	if op == expr.Tan {
		e = expr.New(expr.Div, reflections[expr.Sin], reflections[expr.Cos])
	} else {
		e = reflections[op]
	}
	return g.Lower(expr.Substitute(e, args), g.Format(site), g.Vars()...)
}

// factor writes e as q·π^pis·rest, where rest is nil for 1.
func factor(g *dag.Graph, e *expr.Expr) (q *big.Rat, pis int, rest *expr.Expr) {
	work := 64
	var split func(e *expr.Expr) (*big.Rat, int, *expr.Expr)
	split = func(e *expr.Expr) (*big.Rat, int, *expr.Expr) {
		switch work--; {
		case e.Op == expr.Num:
			return new(big.Rat).Set(e.Value), 0, nil
		case e.Op == expr.Pi:
			return big.NewRat(1, 1), 1, nil
		case work < 0:
		case e.Op == expr.Neg:
			q, pis, rest := split(e.Args[0])
			return q.Neg(q), pis, rest
		case e.Op == expr.Add && e.Args[0] == e.Args[1]:
			q, pis, rest := split(e.Args[0])
			return q.Add(q, q), pis, rest
		case e.Op == expr.Mul || e.Op == expr.Div && !g.Reals.Varies(e.Args[1]):
			qa, pa, a := split(e.Args[0])
			qb, pb, b := split(e.Args[1])
			if e.Op == expr.Div {
				if b != nil || qb.Sign() == 0 {
					break
				}
				qb, pb = qb.Inv(qb), -pb
			}
			if a == nil {
				a = b
			} else if b != nil {
				a = expr.New(expr.Mul, a, b)
			}
			return qa.Mul(qa, qb), pa + pb, a
		}
		return big.NewRat(1, 1), 0, e
	}
	return split(e)
}
